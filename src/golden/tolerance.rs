//! How much two images may differ.

use std::fmt;

/// How much two images of one size may differ and still pass. The default is not at all.
///
/// ```
/// use inkcast::golden::Tolerance;
///
/// // Any pixel may be 2 levels off, and 10 pixels may be further off than that.
/// let tolerance = Tolerance::EXACT.levels(2).max_pixels(10);
/// assert_eq!((tolerance.levels, tolerance.max_pixels), (2, 10));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub struct Tolerance {
    /// How far each channel of any pixel may be off, in levels of 255.
    pub levels: u8,
    /// How many pixels may be further off than that.
    pub max_pixels: u64,
}

impl Tolerance {
    /// No difference at all.
    pub const EXACT: Self = Self { levels: 0, max_pixels: 0 };

    /// Lets each channel of any pixel be off by this many levels.
    pub const fn levels(self, levels: u8) -> Self {
        Self { levels, ..self }
    }

    /// Lets this many pixels be further off than the levels allow.
    pub const fn max_pixels(self, max_pixels: u64) -> Self {
        Self { max_pixels, ..self }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&counted(self.levels.into(), "level"))?;
        if self.max_pixels > 0 {
            write!(f, " with {} beyond", counted(self.max_pixels, "pixel"))?;
        }
        Ok(())
    }
}

/// A number and its noun, in the singular or the plural.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
