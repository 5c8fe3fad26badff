//! Recognizing a path that is an upright rectangle in pixels.

use kurbo::{Affine, PathEl, Point, Size};

use super::clip::MAX_COORDINATE;
use crate::raster::{Boundary, greater, lesser, to_fixed};

/// Replaces `boundary` with that of a path if it is an upright rectangle, and returns whether it is.
#[inline]
pub(crate) fn find_if_rectangle(
    elements: &[PathEl],
    transform: Affine,
    canvas: Size,
    boundary: &mut Boundary,
) -> bool {
    use PathEl::{ClosePath, LineTo, MoveTo};
    let [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ref rest @ ..] = *elements else {
        return false;
    };
    match *rest {
        [] | [ClosePath] => {}
        [LineTo(last)] | [LineTo(last), ClosePath] if last == a => {}
        _ => return false,
    }
    let [a, b, c, d] = [transform * a, transform * b, transform * c, transform * d];
    let others = [Point::new(a.x, c.y), Point::new(c.x, a.y)];
    let is_in_range = [a.x, a.y, c.x, c.y].iter().all(|value| value.abs() <= MAX_COORDINATE);
    if !(is_in_range && ([b, d] == others || [d, b] == others)) {
        return false;
    }
    let fixed = |x: f64, y: f64| {
        [(x, canvas.width), (y, canvas.height)]
            .map(|(value, limit)| to_fixed(lesser(greater(value, 0.0), limit)))
    };
    let least = fixed(lesser(a.x, c.x), lesser(a.y, c.y));
    boundary.set_rectangle(least, fixed(greater(a.x, c.x), greater(a.y, c.y)));
    true
}
