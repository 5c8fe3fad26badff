//! The one check of a tolerance that a caller gives.

use crate::{Error, Result};

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the tolerance must be a positive, finite number, not {tolerance:?}"
    )))
}
