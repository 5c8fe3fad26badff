//! Tight boxes around paths.

use kurbo::{Affine, ParamCurveExtrema, PathEl, Rect};

use super::check_start;
use crate::{Error, Result};

/// The box around two boxes that may not exist.
pub(crate) fn union(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    a.into_iter().chain(b).reduce(|a, b| a.union(b))
}

/// The area that two boxes share, if they exist and share any.
pub(crate) fn common(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    Some(a?.intersect(b?)).filter(|both| both.x0 < both.x1 && both.y0 < both.y1)
}

/// The tight bounds of a transformed path, or `None` if it has no segments.
pub(crate) fn ink_bounds(
    path: impl Iterator<Item = PathEl>,
    transform: Affine,
) -> Result<Option<Rect>> {
    let mut bounds: Option<Rect> = None;
    let mut path = path.map(|element| transform * element).peekable();
    check_start(path.peek())?;
    for segment in kurbo::segments(path) {
        if !segment.is_finite() {
            return Err(Error::invalid("a coordinate is not finite once it is transformed"));
        }
        let next = segment.bounding_box();
        bounds = Some(bounds.map_or(next, |so_far| so_far.union(next)));
    }
    Ok(bounds)
}
