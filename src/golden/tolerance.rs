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
    /// Whether rounding passes where the expected image is from an earlier revision of inkcast.
    pub allows_rounding: bool,
    /// The share of the pixels that may be further off, in billionths, so that it is exact.
    max_share: u32,
}

/// The billionths in one percent.
const PERCENT: f64 = 1e7;

impl Tolerance {
    /// No difference at all.
    pub const EXACT: Self = Self { levels: 0, max_pixels: 0, allows_rounding: false, max_share: 0 };

    /// Lets each channel of any pixel be off by this many levels.
    pub const fn levels(self, levels: u8) -> Self {
        Self { levels, ..self }
    }

    /// Lets this many pixels be further off than the levels allow.
    pub const fn max_pixels(self, max_pixels: u64) -> Self {
        Self { max_pixels, ..self }
    }

    /// Lets a share of the compared pixels be further off than the levels allow. It is held to the
    /// range from 0 to 100. If [`Tolerance::max_pixels`] is set too, the larger number applies.
    pub const fn max_percent(self, percent: f64) -> Self {
        Self { max_share: (percent.clamp(0.0, 100.0) * PERCENT + 0.5) as u32, ..self }
    }

    /// Lets each premultiplied channel be 2 levels off, if inkcast drew the actual image and the
    /// expected one is from an earlier [revision](crate::Image::REVISION).
    /// A [`Golden`](super::Golden) always allows that.
    pub const fn allow_rounding(self, allows_rounding: bool) -> Self {
        Self { allows_rounding, ..self }
    }

    /// The share that [`Tolerance::max_percent`] set.
    pub fn percent(self) -> f64 {
        f64::from(self.max_share) / PERCENT
    }

    /// How many pixels may be beyond the levels, out of `compared`.
    pub(super) fn allowed_pixels(self, compared: u64) -> u64 {
        self.max_pixels.max(compared.saturating_mul(self.max_share.into()) / 1_000_000_000)
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&counted(self.levels.into(), "level"))?;
        let (pixels, percent) = (counted(self.max_pixels, "pixel"), self.percent());
        match (self.max_pixels, self.max_share) {
            (0, 0) => {}
            (_, 0) => write!(f, " with {pixels} beyond")?,
            (0, _) => write!(f, " with {percent}% of the pixels beyond")?,
            _ => write!(f, " with {pixels} or {percent}% beyond")?,
        }
        Ok(())
    }
}

/// A number and its noun, in the singular or the plural.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
