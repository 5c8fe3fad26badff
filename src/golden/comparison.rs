//! What a comparison found, and how to say it.

use std::fmt;

use super::tolerance::counted;
use super::{Region, Tolerance};
use crate::Color;

/// What [`compare`](super::compare) found. It displays as a few lines for a person to read.
///
/// Images of different sizes never pass. The counts are then of the part that they share, with
/// their top left corners together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Comparison {
    /// The expected image's width and height.
    pub expected_size: (u32, u32),
    /// The actual image's width and height.
    pub actual_size: (u32, u32),
    /// The tolerance that was applied.
    pub tolerance: Tolerance,
    /// How many pixels differ at all.
    pub differing: u64,
    /// How many pixels differ by more than the tolerance's levels.
    pub beyond_tolerance: u64,
    /// The largest difference in any channel, in levels of 255.
    pub max_level: u8,
    /// The smallest box around the pixels that differ, if any do.
    pub bounds: Option<Region>,
    /// The first pixel, in reading order, that differs by `max_level`, if any differ.
    pub worst: Option<WorstPixel>,
    /// How many pixels lie in ignored regions. They are in none of the other counts.
    pub ignored: u64,
    /// The [revisions](crate::Image::REVISION) of inkcast that drew the expected and the actual
    /// image, if the images are beyond the tolerance only by the rounding between those two.
    pub rounding_between: Option<(u32, u32)>,
}

/// The pixel at which two images are furthest apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WorstPixel {
    /// Its column.
    pub x: u32,
    /// Its row.
    pub y: u32,
    /// Its colour in the expected image, rounded to 8 bits.
    pub expected: Color,
    /// Its colour in the actual image, rounded to 8 bits.
    pub actual: Color,
}

impl Comparison {
    /// Whether the sizes are the same and the difference is within the tolerance.
    pub fn passed(&self) -> bool {
        let is_upgrade = self.rounding_between.is_some_and(|(expected, actual)| expected < actual);
        self.same_size()
            && (self.beyond_tolerance <= self.allowed_pixels()
                || (is_upgrade && self.tolerance.allows_rounding))
    }

    /// How many pixels may be beyond the tolerance's levels.
    pub(super) fn allowed_pixels(&self) -> u64 {
        self.tolerance.allowed_pixels(self.compared())
    }

    fn compared(&self) -> u64 {
        let (width, height) = self.shared_size();
        u64::from(width) * u64::from(height) - self.ignored
    }

    /// Whether the images have the same width and height.
    pub fn same_size(&self) -> bool {
        self.expected_size == self.actual_size
    }

    /// The two tightest tolerances that pass: by levels alone, and by the levels that were applied
    /// with a count of pixels. `None` if the sizes differ, since nothing passes then.
    pub fn passing_tolerances(&self) -> Option<[Tolerance; 2]> {
        let by_levels = Tolerance::EXACT.levels(self.max_level);
        let by_count = self.tolerance.max_percent(0.0).max_pixels(self.beyond_tolerance);
        self.same_size().then_some([by_levels, by_count])
    }

    /// The width and height of the part that both images have.
    pub(super) fn shared_size(&self) -> (u32, u32) {
        let (expected, actual) = (self.expected_size, self.actual_size);
        (expected.0.min(actual.0), expected.1.min(actual.1))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height) = self.shared_size();
        if !self.same_size() {
            let [expected, actual] =
                [self.expected_size, self.actual_size].map(|(w, h)| format!("{w}x{h}"));
            writeln!(f, "the sizes differ: expected {expected}, actual {actual}")?;
            write!(f, "in the {width}x{height} that they share, ")?;
        }
        let ignored = match self.ignored {
            0 => String::new(),
            count => format!(", with {} ignored", counted(count, "pixel")),
        };
        let (Some(bounds), Some(worst)) = (self.bounds, self.worst) else {
            return write!(f, "no pixels differ{ignored}");
        };
        let total = counted(self.compared(), "pixel");
        let verb = if self.differing == 1 { "differs" } else { "differ" };
        let most = counted(self.max_level.into(), "level");
        write!(f, "{} of {total} {verb}, by up to {most}", self.differing)?;
        if self.tolerance.levels > 0 {
            write!(f, " ({} by more than {})", self.beyond_tolerance, self.tolerance.levels)?;
        }
        f.write_str(&ignored)?;
        if let Some((expected, actual)) = self.rounding_between {
            write!(
                f,
                "\nthis is only rounding between revisions {expected} and {actual} of inkcast"
            )?;
        }
        if self.rounding_between.is_some_and(|(expected, actual)| expected > actual) {
            f.write_str(", but it can pass only if the expected image is the earlier one")?;
        }
        write!(f, "\nwhere: {}x{} at ({}, {})", bounds.width, bounds.height, bounds.x, bounds.y)?;
        let [expected, actual] =
            [worst.expected, worst.actual].map(|color| u32::from_be_bytes(color.to_array()));
        write!(f, "\nworst: ({}, {}), ", worst.x, worst.y)?;
        if expected == actual {
            write!(f, "#{expected:08x} in both until read at 16 bits")?;
        } else {
            write!(f, "expected #{expected:08x}, actual #{actual:08x}")?;
        }
        match self.passing_tolerances() {
            Some([by_levels, by_count]) if !self.passed() => {
                write!(f, "\nwould pass with a tolerance of {by_levels}, or of {by_count}")
            }
            _ => Ok(()),
        }
    }
}
