//! Any kurbo shape as path elements that are exact in the final pixels.

use kurbo::{Affine, PathEl, Shape};

use crate::{Error, Result};

/// The most elements that a shape other than a plain path may turn into.
const MAX_ELEMENTS: usize = 1 << 22;

/// How far the curves that stand for a circle or an arc may stray from it, in pixels.
const SHAPE_TOLERANCE: f64 = 2e-4;

/// The tolerance to ask of a shape, so that it is exact under `transform`.
pub(crate) fn shape_tolerance(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let stretch = (a * a + b * b + c * c + d * d).sqrt().max(1e-30);
    (SHAPE_TOLERANCE / stretch).max(1e-30)
}

/// The elements of `shape`: its own if it has them, or else made in `scratch`.
#[inline]
pub(crate) fn elements_of<'a>(
    shape: &'a impl Shape,
    tolerance: f64,
    scratch: &'a mut Vec<PathEl>,
) -> Result<&'a [PathEl]> {
    if let Some(elements) = shape.as_path_slice() {
        return Ok(elements);
    }
    scratch.clear();
    for element in shape.path_elements(tolerance).take(MAX_ELEMENTS + 1) {
        // A shape of infinite size would go on to the limit.
        if !element.is_finite() {
            return Err(Error::invalid("a shape has a coordinate that is not finite"));
        }
        scratch.push(element);
    }
    if scratch.len() > MAX_ELEMENTS {
        return Err(Error::limit(format!(
            "at this size a shape is past the limit of {MAX_ELEMENTS} curves"
        )));
    }
    Ok(scratch)
}
