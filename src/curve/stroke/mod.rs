//! Strokes as geometry: from a path and a pen to an outline whose non-zero fill is the stroke.
//!
//! The stroke is a union of simple regions: what each stretch of the path sweeps, the joins and
//! the caps. The outline is the sum of their boundaries, all wound the same way, so its winding
//! number counts the regions over a point and nothing can cancel.
//!
//! The path is read as `segment`s, and `dash` may cut those. `contour` then builds each `side` of
//! the stroke, with `curve` and `offset` for what bends, and `join` for corners and ends.

mod arc;
pub(super) mod arc_length;
mod bend;
mod contour;
mod curve;
mod dash;
mod join;
mod lanes;
mod measure;
mod normal_fit;
mod offset;
mod segment;
mod side;
mod style;
#[cfg(test)]
mod tests;
mod trim;

use fearless_simd::Level;
use kurbo::{BezPath, CubicBez, PathEl, Point, QuadBez, Rect, Shape};

use crate::curve::{check_start, check_tolerance};
use crate::simd::SimdLevel;
use crate::{Error, Result};
use contour::{Buffers, ContourStroker};
use dash::Dasher;
use segment::{Segment, magnitude};
pub use style::{LineCap, LineJoin, Stroke};

/// The most elements in an outline, beyond `ELEMENTS_PER_INPUT` for each one of the path.
const MAX_ELEMENTS: usize = 4_000_000;
const ELEMENTS_PER_INPUT: usize = 16;

/// The largest coordinate or dashed length, in tolerances. Past it, `f64` rounds more coarsely.
const MAX_EXTENT: f64 = 4e15;

/// The largest width, in tolerances.
const MAX_WIDTH: f64 = 1e12;

/// Tolerances are held to this range, in which no power of a length overflows or vanishes.
const TOLERANCES: (f64, f64) = (1e-60, 1e40);

/// The area that an outline for pixels may lose at a fold, in squared tolerances: 0.1 levels.
const SPECK: f64 = 100.0;

/// The part of the tolerance that a shape may spend on turning itself into Béziers.
const CONVERSION_SHARE: f64 = 1.0 / 8.0;

impl Stroke {
    /// A path whose non-zero fill is the stroke of `shape`, to within `tolerance`.
    ///
    /// Its contours may overlap each other and themselves. Whichever way the shape runs, they wind
    /// round the ink with a negative [`Shape::winding`], which is anticlockwise with y down. So fill
    /// it by the non-zero rule, or have [`FilledPath`](crate::FilledPath) remove the overlaps. To
    /// stroke under a transform, transform the outline.
    ///
    /// ```
    /// use inkcast::kurbo::{Line, Rect, Shape};
    /// use inkcast::{LineCap, Stroke};
    ///
    /// let line = Line::new((0.0, 0.0), (10.0, 0.0));
    /// let outline = Stroke::new(2.0).cap(LineCap::Square).outline(&line, 0.01)?;
    /// assert_eq!(outline.bounding_box(), Rect::new(-1.0, -1.0, 11.0, 1.0));
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidInput`](crate::ErrorKind::InvalidInput) if the width or a dash is negative, the
    ///   miter limit is under 1, `tolerance` is not positive, any other number is not finite, or
    ///   the path does not start with a move.
    /// - [`LimitExceeded`](crate::ErrorKind::LimitExceeded) past 1,000,000 dashes or about
    ///   4,000,000 segments, or if a coordinate is above 4e15 times `tolerance` or the width above
    ///   1e12 times it.
    pub fn outline(&self, shape: impl Shape, tolerance: f64) -> Result<BezPath> {
        let tolerance = usable_tolerance(tolerance)?;
        let (mut stroker, mut out) = (Stroker::default(), Vec::new());
        if let Some(elements) = shape.as_path_slice() {
            stroker.outline(elements, self, tolerance, None, &mut out)?;
        } else {
            let spent = tolerance * CONVERSION_SHARE;
            let elements: Vec<_> = shape.path_elements(spent).take(MAX_ELEMENTS + 1).collect();
            if elements.len() > MAX_ELEMENTS {
                return Err(too_many_segments(MAX_ELEMENTS));
            }
            stroker.outline(&elements, self, tolerance - spent, None, &mut out)?;
        }
        Ok(BezPath::from_vec(out))
    }
}

/// Outlines strokes. Once its buffers have grown to fit, it allocates nothing.
#[derive(Clone, Debug)]
pub(crate) struct Stroker {
    level: Level,
    buffers: Buffers,
    first_dash: Vec<Segment>,
}

impl Default for Stroker {
    fn default() -> Self {
        Self {
            level: SimdLevel::default().detect(),
            buffers: Buffers::default(),
            first_dash: Vec::new(),
        }
    }
}

impl Stroker {
    /// Overwrites `out` with the outline, which is for pixels if `visible` is given. It is then
    /// right only within that box, and may lack specks of ink.
    ///
    /// Everything is in the path's own space. On an error, `out` is left empty.
    pub(crate) fn outline(
        &mut self,
        elements: &[PathEl],
        stroke: &Stroke,
        tolerance: f64,
        visible: Option<Rect>,
        out: &mut Vec<PathEl>,
    ) -> Result<()> {
        out.clear();
        stroke.validate()?;
        let tolerance = usable_tolerance(tolerance)?;
        check_input(elements, stroke.width, tolerance)?;
        if stroke.width == 0.0 {
            return Ok(());
        }
        let margin = stroke.reach_between_corners() + 4.0 * tolerance;
        let pen = Pen {
            stroke,
            radius: 0.5 * stroke.width,
            tolerance,
            window: visible.map(|visible| visible.abs().inflate(margin, margin)),
            speck: if visible.is_some() { SPECK * tolerance * tolerance } else { 0.0 },
            level: self.level,
            max_elements: MAX_ELEMENTS + ELEMENTS_PER_INPUT * elements.len(),
            folds_matter: folds_matter(elements, stroke),
        };
        let mut solid = ContourStroker::new(pen, &mut self.buffers, out);
        let result = if stroke.dash_period() > 0.0 {
            trace(elements, tolerance, &mut Dasher::new(solid, &mut self.first_dash))
        } else {
            trace(elements, tolerance, &mut solid)
        };
        result.inspect_err(|_| out.clear())
    }
}

/// What stays the same throughout one outline.
#[derive(Clone, Copy)]
struct Pen<'a> {
    stroke: &'a Stroke,
    /// Half the width.
    radius: f64,
    tolerance: f64,
    /// Outside this, only a join can leave ink that shows.
    window: Option<Rect>,
    /// An area that is too small to show.
    speck: f64,
    level: Level,
    max_elements: usize,
    folds_matter: bool,
}

impl Pen<'_> {
    /// A distance that is not worth a segment of its own.
    fn slack(&self) -> f64 {
        0.125 * self.tolerance
    }

    fn is_hidden(&self, bounds: Rect) -> bool {
        self.window.is_some_and(|window| !window.overlaps(bounds))
    }
}

/// A taker of contours, one segment at a time.
trait Contours {
    /// Takes a segment that starts where the last one ended, or starts a contour.
    fn segment(&mut self, segment: &Segment) -> Result<()>;

    /// Ends the contour at `end`. One without segments has length zero.
    fn finish(&mut self, end: Point, is_closed: bool) -> Result<()>;
}

/// Feeds the path to `contours`, without segments that are too short to have a direction.
fn trace(elements: &[PathEl], tolerance: f64, contours: &mut impl Contours) -> Result<()> {
    let (mut start, mut current) = (Point::ZERO, Point::ZERO);
    let mut is_open = false;
    for &element in elements {
        let segment = match element {
            PathEl::MoveTo(point) => {
                if std::mem::take(&mut is_open) {
                    contours.finish(current, false)?;
                }
                (start, current) = (point, point);
                continue;
            }
            PathEl::LineTo(end) => Segment::line(current, end, tolerance),
            PathEl::QuadTo(a, end) => {
                Segment::curve(QuadBez::new(current, a, end).raise(), tolerance)
            }
            PathEl::CurveTo(a, b, end) => {
                Segment::curve(CubicBez::new(current, a, b, end), tolerance)
            }
            PathEl::ClosePath => Segment::line(current, start, tolerance),
        };
        if let Some(segment) = segment {
            contours.segment(&segment)?;
            current = segment.end().point;
        }
        is_open = element != PathEl::ClosePath;
        if !is_open {
            contours.finish(start, true)?;
            current = start;
        }
    }
    if is_open { contours.finish(current, false) } else { Ok(()) }
}

/// Whether the outline must follow the evolute where a curve is tighter than the pen.
///
/// With round joins and caps it need not. The plain offsets then wind round a point once for each
/// stretch of the path that comes within reach of it, which is never negative. The exception is a
/// closed contour that is within reach all the way round.
fn folds_matter(elements: &[PathEl], stroke: &Stroke) -> bool {
    if (stroke.join, stroke.start_cap, stroke.end_cap)
        != (LineJoin::Round, LineCap::Round, LineCap::Round)
    {
        return true;
    }
    let (mut start, mut bounds) = (Point::ZERO, Rect::ZERO);
    elements.iter().any(|&element| {
        let is_small =
            element == PathEl::ClosePath && bounds.size().max_side() <= 1.01 * stroke.width;
        if let PathEl::MoveTo(point) = element {
            start = point;
        }
        bounds = match element.end_point() {
            Some(end) if !matches!(element, PathEl::MoveTo(_)) => bounds.union_pt(end),
            _ => Rect::from_points(start, start),
        };
        is_small
    })
}

fn usable_tolerance(tolerance: f64) -> Result<f64> {
    check_tolerance(tolerance)?;
    Ok(tolerance.clamp(TOLERANCES.0, TOLERANCES.1))
}

fn check_input(elements: &[PathEl], width: f64, tolerance: f64) -> Result<()> {
    check_start(elements.first())?;
    let limit = MAX_EXTENT * tolerance;
    let fits = |point: Point| (point.x.abs() <= limit) & (point.y.abs() <= limit);
    let is_sound = |element: &PathEl| match *element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => fits(a),
        PathEl::QuadTo(a, b) => fits(a) & fits(b),
        PathEl::CurveTo(a, b, c) => fits(a) & fits(b) & fits(c),
        PathEl::ClosePath => true,
    };
    if !elements.iter().all(is_sound) {
        check_size("a coordinate", extent(elements)?, limit)?;
    }
    check_size("a width", width, MAX_WIDTH * tolerance)
}

/// The largest coordinate, if all are finite.
#[cold]
fn extent(elements: &[PathEl]) -> Result<f64> {
    elements.iter().enumerate().try_fold(0.0_f64, |extent, (index, element)| {
        if !element.is_finite() {
            return Err(Error::invalid(format!(
                "element {index} of the path has a coordinate that is not finite"
            )));
        }
        Ok(extent.max(match *element {
            PathEl::MoveTo(a) | PathEl::LineTo(a) => magnitude(&[a]),
            PathEl::QuadTo(a, b) => magnitude(&[a, b]),
            PathEl::CurveTo(a, b, c) => magnitude(&[a, b, c]),
            PathEl::ClosePath => 0.0,
        }))
    })
}

fn check_size(what: &str, size: f64, limit: f64) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{what} of {size:.1e} is too large to follow accurately; the limit here is {limit:.1e}"
    )))
}

fn too_many_segments(limit: usize) -> Error {
    Error::limit(format!("the stroke's outline needs more than {limit} segments"))
}
