//! Checks that everything which takes a path shares.

use kurbo::PathEl;

use crate::{Error, Result};

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the tolerance must be a positive, finite number, not {tolerance:?}"
    )))
}

/// Refuses a path whose `first` element is not a move. An empty path is fine.
#[inline]
pub(crate) fn check_start(first: Option<&PathEl>) -> Result<()> {
    match first {
        None | Some(PathEl::MoveTo(_)) => Ok(()),
        Some(_) => Err(Error::invalid("a path must start with a move")),
    }
}
