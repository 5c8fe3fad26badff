//! Outlines bent through a patch in the plane.

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, PathEl, PathSeg, Point, Rect, Shape, Vec2};

use super::Patch;
use crate::curve::bounds::ink_bounds;
use crate::curve::check_tolerance;
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::elements_of;
use crate::{Error, Result, Scene};

/// The most curves that one shape may turn into.
const MAX_CURVES: usize = 2_000_000;

/// How many steps of a piece are compared with the curve that stands for it.
const PROBES: u32 = 12;

/// A map of the plane that takes a box to a [`Patch`]: x to u and y to v. Past the box it goes
/// on along the patch's tangents.
///
/// ```
/// use inkcast::{Frame, Text, surface::Warp};
///
/// let layout = Text::new("Over the bridge").layout()?;
/// let bent = Warp::arch(layout.line_bounds(), 1.0)?.scene(&layout.to_scene(), 0.001)?;
/// let image = Frame::new().render(&bent)?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Warp {
    source: Rect,
    patch: Patch<Point>,
}

impl Warp {
    /// Maps `source` to the whole of `patch`.
    ///
    /// # Errors
    /// If `source` has no area or is not finite.
    pub fn new(source: Rect, patch: Patch<Point>) -> Result<Self> {
        if !source.area().is_normal() {
            return Err(Error::invalid("the box to warp must be finite and have an area"));
        }
        Ok(Self { source, patch })
    }

    /// Raises the middle of `source` by `bend` times its height.
    ///
    /// # Errors
    /// If `source` has no area, or a number is not finite.
    pub fn arch(source: Rect, bend: f64) -> Result<Self> {
        Self::lifted(source, |_| [4.0 / 3.0 * bend; 2])
    }

    /// Raises the left half of `source` and lowers the right, each by `bend` times half its height.
    ///
    /// # Errors
    /// As for [`Warp::arch`].
    pub fn wave(source: Rect, bend: f64) -> Result<Self> {
        Self::lifted(source, |_| [bend, -bend].map(|lift| lift * 3f64.sqrt()))
    }

    /// Makes the middle of `source` taller by `bend` times its height.
    ///
    /// # Errors
    /// As for [`Warp::arch`].
    pub fn bulge(source: Rect, bend: f64) -> Result<Self> {
        Self::lifted(source, |v| [4.0 / 3.0 * bend * (0.5 - v); 2])
    }

    /// A bicubic patch whose two inner points in the row at `v` are raised by `lifts(v)` heights.
    fn lifted(source: Rect, lifts: impl Fn(f64) -> [f64; 2]) -> Result<Self> {
        let row = |v: f64| {
            let [left, right] = lifts(v);
            [(0.0, v), (1.0 / 3.0, v - left), (2.0 / 3.0, v - right), (1.0, v)].map(|(x, y)| {
                Point::new(source.x0 + x * source.width(), source.y0 + y * source.height())
            })
        };
        let rows = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(row);
        Self::new(source, Patch::bezier(rows.as_flattened(), 4)?)
    }

    /// Where a point goes.
    pub fn point(&self, point: Point) -> Point {
        let (offset, size) = (point - self.source.origin(), self.source.size());
        let [us, vs] = self.patch.domain().map(|range| range.into_inner());
        let [(u, past_u), (v, past_v)] =
            [(us, offset.x / size.width), (vs, offset.y / size.height)].map(
                |((start, end), share)| {
                    let free = start + share * (end - start);
                    (free.clamp(start, end), free - free.clamp(start, end))
                },
            );
        if past_u == 0.0 && past_v == 0.0 {
            return self.patch.eval(u, v);
        }
        let [along_u, along_v] = self.patch.derivatives(u, v).map(Point::to_vec2);
        self.patch.eval(u, v) + along_u * past_u + along_v * past_v
    }

    /// The image of a shape, as cubics within `tolerance` of it. Lines bend too, including the
    /// line of a close. Close a contour that is to be filled.
    ///
    /// # Errors
    /// If `tolerance` is not positive, a point is not finite, or the result needs more than
    /// 2,000,000 curves or more digits than an `f64` has.
    pub fn path(&self, shape: impl Shape, tolerance: f64) -> Result<BezPath> {
        check_tolerance(tolerance)?;
        let mut scratch = Vec::new();
        self.bend(elements_of(&shape, tolerance / 1024.0, &mut scratch)?, tolerance, false)
    }

    /// The image of a drawing, with its colours and clips. Strokes bend as outlines. A gradient
    /// or bitmap follows the affine map that fits the warp across its shape.
    ///
    /// # Errors
    /// As for [`Warp::path`], or if the scene cannot be drawn.
    pub fn scene(&self, scene: &Scene, tolerance: f64) -> Result<Scene> {
        check_tolerance(tolerance)?;
        scene.map_outlines(|outline| {
            Ok((self.bend(outline.elements(), tolerance, true)?, self.fit(outline.bounding_box())))
        })
    }

    fn fit(&self, bounds: Rect) -> Affine {
        let centre = bounds.center();
        let slope = |way: Vec2, size: f64| {
            (self.point(centre + way * (size / 2.0)) - self.point(centre - way * (size / 2.0)))
                / size
        };
        let x = slope(Vec2::new(1.0, 0.0), bounds.width());
        let y = slope(Vec2::new(0.0, 1.0), bounds.height());
        let linear = Affine::new([x.x, x.y, y.x, y.y, 0.0, 0.0]);
        linear.then_translate(self.point(centre) - linear * centre)
    }

    fn bend(&self, elements: &[PathEl], tolerance: f64, close_all: bool) -> Result<BezPath> {
        ink_bounds(elements.iter().copied(), Affine::IDENTITY)?;
        let mut fitter = Fitter { warp: self, tolerance, path: BezPath::new(), error: None };
        for contour in elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            let PathEl::MoveTo(start) = contour[0] else { continue };
            let close = (close_all && contour.last() != Some(&PathEl::ClosePath))
                .then_some(PathEl::ClosePath);
            fitter.path.move_to(self.point(start));
            let mut pen = start;
            for element in contour[1..].iter().copied().chain(close) {
                let pair = [PathEl::MoveTo(pen), element];
                let pair = match element {
                    PathEl::ClosePath if pen != start => [pair[0], PathEl::LineTo(start)],
                    _ => pair,
                };
                for segment in kurbo::segments(pair) {
                    subdivide(evenly(segment), &mut fitter);
                    pen = segment.end();
                }
                if element == PathEl::ClosePath {
                    fitter.path.close_path();
                }
            }
        }
        fitter.error.map_or(Ok(fitter.path), Err)
    }
}

/// A segment as a cubic. A line keeps its even pace, so that its image has the least degree.
fn evenly(segment: PathSeg) -> CubicBez {
    match segment {
        PathSeg::Line(line) => {
            CubicBez::new(line.p0, line.eval(1.0 / 3.0), line.eval(2.0 / 3.0), line.p1)
        }
        curve => curve.to_cubic(),
    }
}

struct Fitter<'a> {
    warp: &'a Warp,
    tolerance: f64,
    path: BezPath,
    error: Option<Error>,
}

impl Fitter<'_> {
    /// The cubic through the images of four evenly spaced points of `piece`.
    fn image(&self, piece: &CubicBez) -> CubicBez {
        let [a, b, c, d] = [piece.p0, piece.eval(1.0 / 3.0), piece.eval(2.0 / 3.0), piece.p3]
            .map(|point| self.warp.point(point));
        let handle = |end: Point, near: Point, far: Point, other: Point| {
            end + (near - end) * 3.0 - (far - end) * 1.5 + (other - end) / 3.0
        };
        CubicBez::new(a, handle(a, b, c, d), handle(d, c, b, a), d)
    }
}

impl Leaves<CubicBez> for Fitter<'_> {
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        if self.error.is_some() {
            return None;
        }
        let image = self.image(piece);
        let reach = image.p0.x.abs().max(image.p0.y.abs());
        if !image.is_finite() || reach * 1e-13 > self.tolerance {
            self.error = Some(Error::limit("the warped shape is too large for the tolerance"));
        } else if self.path.elements().len() > MAX_CURVES {
            self.error = Some(Error::limit(format!("the warp needs over {MAX_CURVES} curves")));
        }
        // Half of the tolerance is kept for what lies between the probes.
        let strays = |t: f64| {
            let miss = (self.warp.point(piece.eval(t)) - image.eval(t)) / self.tolerance;
            miss.hypot2() > 0.25
        };
        (0..PROBES).any(|i| strays((f64::from(i) + 0.5) / f64::from(PROBES))).then_some(0.5)
    }

    fn accept(&mut self, piece: &CubicBez) {
        if self.error.is_none() {
            let CubicBez { p1, p2, p3, .. } = self.image(piece);
            self.path.curve_to(p1, p2, p3);
        }
    }
}
