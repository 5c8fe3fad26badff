//! When a golden may be overwritten.

use crate::{Error, Result};

/// The environment variable that sets the policy.
pub(super) const VARIABLE: &str = "INKCAST_UPDATE";

/// Which goldens a test overwrites with its actual image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Update {
    /// None. This is the default.
    #[default]
    None,
    /// Those that are missing, damaged or beyond the tolerance: `INKCAST_UPDATE=failing`.
    Failing,
    /// All, even those that pass: `INKCAST_UPDATE=all`.
    All,
    /// Those from an earlier revision of inkcast that differ by rounding at most: `INKCAST_UPDATE=outdated`.
    /// They are exact again from then on. A picture that fails still fails.
    Outdated,
}

impl Update {
    /// An unknown value is an error, so that `0` or `false` never overwrites anything.
    pub(super) fn from_env() -> Result<Self> {
        let value = std::env::var_os(VARIABLE).unwrap_or_default();
        match value.to_string_lossy().trim().to_ascii_lowercase().as_str() {
            "" | "none" => Ok(Self::None),
            "failing" => Ok(Self::Failing),
            "all" => Ok(Self::All),
            "outdated" => Ok(Self::Outdated),
            other => Err(Error::invalid(format!(
                "{VARIABLE} is {other:?}; expected failing, outdated, all or none"
            ))),
        }
    }
}
