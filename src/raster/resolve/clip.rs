//! Path elements to monotone edges within the canvas.
//!
//! Whatever lies outside is pressed flat against the canvas's border. That keeps every contour
//! closed and every winding number inside as it was, and costs nothing for its size.

use kurbo::{Affine, CubicBez, PathEl, Point, Size, Vec2};

use crate::curve::check_start;
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::edge::solve_monotone;
use crate::raster::{greater, lesser};
use crate::{Error, Result};

/// The farthest that a transformed point may lie from the origin, in pixels.
pub(super) const MAX_COORDINATE: f64 = 1e15;

/// The most edges that one shape may have within the canvas.
pub(super) const MAX_EDGES: usize = 1 << 23;

#[inline]
pub(super) fn check_edge_count(count: usize) -> Result<()> {
    if count > MAX_EDGES {
        return Err(Error::limit(format!("a shape is past the limit of {MAX_EDGES} edges")));
    }
    Ok(())
}

/// How far a curve may turn back or stick out before it is cut. Far above rounding, far below sight.
const SLACK: f64 = 1e-7;

/// Larger curves are halved before any root is sought, so that roots are precise.
const MAX_CURVE_SIZE: f64 = 2048.0;

/// A taker of monotone edges. Horizontal ones may be left out between them.
pub(super) trait EdgeSink {
    fn push_line(&mut self, from: Point, to: Point);

    fn push_curve(&mut self, curve: CubicBez);

    /// Ends a contour, which has come back to the height where it started.
    fn end_contour(&mut self);

    fn edge_count(&self) -> usize;
}

/// Adds the contours of a path to `sink`, closing any that are open.
pub(super) fn clip_path(
    elements: &[PathEl],
    transform: Affine,
    canvas: Size,
    sink: &mut impl EdgeSink,
) -> Result<()> {
    let mut clipper = Clipper { sink, canvas, along_side: None };
    let place = |point: Point| {
        let placed = transform * point;
        let in_range = placed.x.abs() <= MAX_COORDINATE && placed.y.abs() <= MAX_COORDINATE;
        if in_range { Ok(placed) } else { Err(out_of_range(point, placed)) }
    };
    check_start(elements.first())?;
    let Some(&PathEl::MoveTo(first)) = elements.first() else { return Ok(()) };
    let mut start = place(first)?;
    let mut pen = start;
    // Whether the pen is on the canvas with nothing pending, so that the short way is open.
    let mut is_clear = clipper.contains(pen);
    for element in &elements[1..] {
        if is_clear && let Some(end) = clipper.add_if_plain(pen, element, transform) {
            pen = end;
            continue;
        }
        pen = match *element {
            PathEl::MoveTo(to) => {
                clipper.close(pen, start);
                start = place(to)?;
                start
            }
            PathEl::LineTo(to) => clipper.line(pen, place(to)?),
            PathEl::QuadTo(handle, to) => clipper.curve(raise(pen, place(handle)?, place(to)?)),
            PathEl::CurveTo(first, second, to) => {
                clipper.curve(CubicBez::new(pen, place(first)?, place(second)?, place(to)?))
            }
            PathEl::ClosePath => clipper.line(pen, start),
        };
        is_clear = clipper.contains(pen) & clipper.along_side.is_none();
        check_edge_count(clipper.sink.edge_count())?;
    }
    clipper.close(pen, start);
    check_edge_count(clipper.sink.edge_count())
}

/// A quadratic as the cubic that it is.
#[inline(always)]
pub(super) fn raise(from: Point, handle: Point, to: Point) -> CubicBez {
    CubicBez::new(from, from.lerp(handle, 2.0 / 3.0), to.lerp(handle, 2.0 / 3.0), to)
}

#[cold]
fn out_of_range(point: Point, placed: Point) -> Error {
    let Point { x, y } = point;
    if !point.is_finite() {
        Error::invalid(format!("the point ({x}, {y}) is not finite"))
    } else if placed.is_nan() {
        Error::invalid("the transform is not finite")
    } else {
        Error::limit(format!(
            "the point ({x:e}, {y:e}) lands past the limit of {MAX_COORDINATE:e} pixels from the origin"
        ))
    }
}

struct Clipper<'a, Sink> {
    sink: &'a mut Sink,
    canvas: Size,
    /// Travel along the left or right side that is not yet an edge: all of it makes only one.
    along_side: Option<(Point, Point)>,
}

impl<Sink: EdgeSink> Clipper<'_, Sink> {
    /// The short way, for a segment that is monotone and ends on the canvas. Returns its end.
    ///
    /// These tests fail for a NaN and keep the handles within the ends' box, so no other is needed.
    #[inline(always)]
    fn add_if_plain(&mut self, pen: Point, element: &PathEl, transform: Affine) -> Option<Point> {
        // Two legs of a control polygon agree if neither axis turns back between them.
        let agree =
            |a: Vec2, b: Vec2| (a.x * b.x >= -SLACK * SLACK) & (a.y * b.y >= -SLACK * SLACK);
        let curve = match *element {
            PathEl::LineTo(to) => {
                let to = transform * to;
                return self.contains(to).then(
                    #[inline(always)]
                    || {
                        self.sink.push_line(pen, to);
                        to
                    },
                );
            }
            PathEl::QuadTo(handle, to) => {
                let (handle, to) = (transform * handle, transform * to);
                agree(handle - pen, to - handle).then(|| raise(pen, handle, to))?
            }
            PathEl::CurveTo(first, second, to) => {
                let curve =
                    CubicBez::new(pen, transform * first, transform * second, transform * to);
                let (a, b, c) = (curve.p1 - pen, curve.p2 - curve.p1, curve.p3 - curve.p2);
                (agree(a, b) & agree(b, c) & agree(a, c)).then_some(curve)?
            }
            PathEl::MoveTo(_) | PathEl::ClosePath => return None,
        };
        if !self.contains(curve.p3) {
            return None;
        }
        self.sink.push_curve(curve);
        Some(curve.p3)
    }

    fn close(&mut self, pen: Point, start: Point) {
        self.line(pen, start);
        self.leave_side();
        self.sink.end_contour();
    }

    #[inline]
    fn contains(&self, point: Point) -> bool {
        (point.x >= 0.0)
            & (point.y >= 0.0)
            & (point.x <= self.canvas.width)
            & (point.y <= self.canvas.height)
    }

    fn confine(&self, point: Point) -> Point {
        Point::new(point.x.clamp(0.0, self.canvas.width), point.y.clamp(0.0, self.canvas.height))
    }

    #[inline]
    fn leave_side(&mut self) {
        if let Some((from, to)) = self.along_side.take() {
            self.sink.push_line(from, to);
        }
    }

    /// Adds a line that crosses no border, on whichever side of them it lies.
    fn press_line(&mut self, from: Point, to: Point) {
        let (from, to) = (self.confine(from), self.confine(to));
        if from.y == to.y {
            return;
        }
        let on_side = from.x == to.x && (to.x == 0.0 || to.x == self.canvas.width);
        match &mut self.along_side {
            Some((_, end)) if on_side && end.x == to.x => *end = to,
            _ if on_side => {
                self.leave_side();
                self.along_side = Some((from, to));
            }
            _ => {
                self.leave_side();
                self.sink.push_line(from, to);
            }
        }
    }

    /// Adds a line and returns its end.
    #[inline(never)]
    fn line(&mut self, from: Point, to: Point) -> Point {
        if self.contains(from) & self.contains(to) {
            self.leave_side();
            self.sink.push_line(from, to);
        } else {
            self.cut_line(from, to);
        }
        to
    }

    fn cut_line(&mut self, from: Point, to: Point) {
        let (first_y, last_y) = (self.confine(from).y, self.confine(to).y);
        if first_y == last_y {
            return;
        }
        let at_height = |end: Point, y: f64| {
            if end.y == y { end } else { Point::new(intercept(from, to, y), y) }
        };
        let (mut pen, last) = (at_height(from, first_y), at_height(to, last_y));
        let sides =
            if pen.x < last.x { [0.0, self.canvas.width] } else { [self.canvas.width, 0.0] };
        for x in sides {
            if lesser(pen.x, last.x) < x && x < greater(pen.x, last.x) {
                let y = intercept(Point::new(from.y, from.x), Point::new(to.y, to.x), x);
                let cut = Point::new(x, y.clamp(lesser(pen.y, last.y), greater(pen.y, last.y)));
                self.press_line(pen, cut);
                pen = cut;
            }
        }
        self.press_line(pen, last);
    }

    /// Adds a curve and returns its end.
    fn curve(&mut self, curve: CubicBez) -> Point {
        subdivide(curve, self);
        curve.p3
    }

    /// Each axis's control values, with the canvas's length along it.
    fn axes_with_limits(&self, curve: &CubicBez) -> [([f64; 4], f64); 2] {
        let [xs, ys] = axes(curve);
        [(xs, self.canvas.width), (ys, self.canvas.height)]
    }
}

impl<Sink: EdgeSink> Leaves<CubicBez> for Clipper<'_, Sink> {
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        let axes = self.axes_with_limits(piece);
        let mut size = 0.0;
        for ([a, b, c, d], limit) in axes {
            let low = lesser(lesser(a, b), lesser(c, d));
            let high = greater(greater(a, b), greater(c, d));
            if high <= 0.0 || low >= limit {
                return None;
            }
            size = greater(size, high - low);
        }
        if size > MAX_CURVE_SIZE {
            return Some(0.5);
        }
        let turn = axes.iter().find_map(|&(values, _)| turning_point(values));
        turn.or_else(|| axes.iter().find_map(|&(values, limit)| border_crossing(values, limit)))
    }

    fn accept(&mut self, piece: &CubicBez) {
        let is_outside = self.axes_with_limits(piece).iter().any(|&([from, .., to], limit)| {
            greater(from, to) <= SLACK || lesser(from, to) >= limit - SLACK
        });
        if is_outside {
            self.press_line(piece.p0, piece.p3);
        } else {
            self.leave_side();
            let (p0, p3) = (self.confine(piece.p0), self.confine(piece.p3));
            self.sink.push_curve(CubicBez { p0, p3, ..*piece });
        }
    }
}

#[inline]
fn axes(&CubicBez { p0, p1, p2, p3 }: &CubicBez) -> [[f64; 4]; 2] {
    [[p0.x, p1.x, p2.x, p3.x], [p0.y, p1.y, p2.y, p3.y]]
}

/// Whether control values only rise or only fall, which makes their curve monotone.
#[inline]
fn is_ordered([a, b, c, d]: [f64; 4]) -> bool {
    let (first, second, third) = (b - a, c - b, d - c);
    (lesser(lesser(first, second), third) >= -SLACK)
        | (greater(greater(first, second), third) <= SLACK)
}

/// A parameter at which a cubic with these control values turns back.
fn turning_point(values @ [v0, v1, v2, v3]: [f64; 4]) -> Option<f64> {
    // A turn this near an end overshoots it by the square of this, times the curve's size.
    const MARGIN: f64 = 1e-6;
    if is_ordered(values) {
        return None;
    }
    let (d0, d1, d2) = (v1 - v0, v2 - v1, v3 - v2);
    let (a, half_b) = (d0 - 2.0 * d1 + d2, d1 - d0);
    let discriminant = d1 * d1 - d0 * d2;
    if discriminant <= 0.0 {
        return None;
    }
    // This form of the two roots stays precise where `a` vanishes, as it does for a parabola.
    let q = -(half_b + discriminant.sqrt().copysign(half_b));
    [d0 / q, q / a].into_iter().find(|&t| MARGIN < t && t < 1.0 - MARGIN)
}

/// The parameter at which a monotone cubic passes 0 or `limit`.
fn border_crossing(values @ [from, .., to]: [f64; 4], limit: f64) -> Option<f64> {
    let passes =
        |border: &f64| lesser(from, to) < border - SLACK && greater(from, to) > border + SLACK;
    [0.0, limit].into_iter().find(passes).map(|border| solve_monotone(values, border))
}

/// The x at which the line through two points has height `y`, precise however far off they are.
fn intercept(a: Point, b: Point, y: f64) -> f64 {
    if a.x == b.x {
        return a.x;
    }
    // Kahan's determinant: the products may be huge and cancel. `libm::fma` is exact everywhere.
    let product = b.x * a.y;
    let determinant = libm::fma(a.x, b.y, -product) + libm::fma(-b.x, a.y, product);
    ((determinant + y * (b.x - a.x)) / (b.y - a.y)).clamp(lesser(a.x, b.x), greater(a.x, b.x))
}
