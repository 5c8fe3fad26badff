//! A boundary of lines that is kept, to be drawn again under other transforms.

use kurbo::{Affine, Point, Rect, Size};

use super::polyline::{Polyline, Vertex, to_vertex, unsigned};
use super::{Boundary, ONE, SimdLevel, dispatch_256, greater, lesser};

/// A resolved boundary. It stays exact under any transform that makes nothing longer.
#[derive(Clone, Debug)]
pub(crate) struct KeptBoundary {
    /// The points in pixels, as columns of x and of y.
    points: [Box<[f64]>; 2],
    weights: Box<[i8]>,
    bounds: Rect,
}

impl KeptBoundary {
    /// `None` unless the boundary is one of lines, with no more than `most` points.
    pub(crate) fn new(boundary: &Boundary, most: usize) -> Option<Self> {
        let (Polyline { xs, ys, weights, len }, bounds) = (&boundary.lines, boundary.bounds());
        let pixels = |column: &[i32]| {
            column[..*len]
                .iter()
                .map(|&value| f64::from(unsigned(value)) / f64::from(ONE))
                .collect()
        };
        ((1..=most).contains(len) && boundary.tangle.is_none()).then(|| Self {
            points: [pixels(xs), pixels(ys)],
            weights: weights[..*len].iter().map(|&weight| weight as i8).collect(),
            bounds: Rect::new(
                bounds.left.into(),
                bounds.top.into(),
                bounds.right.into(),
                bounds.bottom.into(),
            ),
        })
    }

    /// Replaces `boundary` with this one under `transform`. Returns `false` if that lands too far out.
    pub(crate) fn place(&self, transform: Affine, canvas: Size, boundary: &mut Boundary) -> bool {
        let bounds = transform.transform_rect_bbox(self.bounds);
        if !(bounds.is_finite() && bounds.union_pt(Point::ZERO).size().max_side() < 1e9) {
            return false;
        }
        boundary.clear();
        let (lines, [xs, ys], level) =
            (&mut boundary.lines, &self.points, SimdLevel::default().detect());
        // A mirror image has its inside on the other side.
        let sign = if transform.determinant() < 0.0 { -1 } else { 1 };
        if canvas.to_rect().contains_rect(bounds) {
            lines.reserve(xs.len());
            dispatch_256!(level, _simd => {
                let slots = lines.xs.iter_mut().zip(&mut lines.ys);
                for ((new_x, new_y), (&x, &y)) in slots.zip(xs.iter().zip(ys)) {
                    [*new_x, *new_y] = to_vertex(transform * Point::new(x, y));
                }
                lines.weights.iter_mut().zip(&self.weights).for_each(|(new, &weight)| *new = sign * i32::from(weight));
            });
            lines.len = xs.len();
        } else if canvas.to_rect().overlaps(bounds) {
            let mut points = xs.iter().zip(ys).map(|(&x, &y)| transform * Point::new(x, y));
            let mut from = points.next().unwrap_or_default();
            for (to, &weight) in points.zip(&self.weights) {
                if weight != 0 {
                    clip(from, to, canvas, |from, to| {
                        lines.push(from, to, sign * i32::from(weight))
                    });
                }
                from = to;
            }
        }
        lines.seal();
        boundary.finish_lines(level, None);
        true
    }
}

/// Emits a line with whatever is off the canvas pressed against its border.
#[inline(always)]
fn clip(
    from: Point,
    to: Point,
    Size { width, height }: Size,
    mut emit: impl FnMut(Vertex, Vertex),
) {
    let confine = |Point { x, y }| {
        Point::new(lesser(greater(x, 0.0), width), lesser(greater(y, 0.0), height))
    };
    let (start, end) = (confine(from), confine(to));
    if start == from && end == to {
        return emit(to_vertex(from), to_vertex(to));
    } else if start.y == end.y {
        return;
    }
    // The shares of the way at which it passes a border. Between them it is pressed straight.
    let share = |border: f64, from: f64, to: f64| {
        if (from < border) == (to < border) { 1.0 } else { (border - from) / (to - from) }
    };
    let mut shares = [
        share(0.0, from.x, to.x),
        share(width, from.x, to.x),
        share(0.0, from.y, to.y),
        share(height, from.y, to.y),
    ];
    shares.sort_unstable_by(f64::total_cmp);
    let mut pen = to_vertex(start);
    for share in shares.into_iter().take_while(|&share| share < 1.0) {
        let next = to_vertex(confine(from.lerp(to, share)));
        emit(std::mem::replace(&mut pen, next), next);
    }
    emit(pen, to_vertex(end));
}
