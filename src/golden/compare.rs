//! Adding up the differences between two images.

use super::distance::Distances;
use super::rounding::is_only_rounding;
use super::{Comparison, Criteria, Pixels, Region, Tolerance, WorstPixel};

/// Compares two images, pixel by pixel.
///
/// Two pixels are as far apart as their furthest channel, with straight alpha. If either is fully
/// clear, only alpha counts. A difference between 16-bit samples is rounded up to whole levels.
///
/// ```
/// use inkcast::Image;
/// use inkcast::golden::{Pixels, Tolerance, compare};
///
/// let expected = Pixels::from(&Image::from_rgba(1, 1, [10, 20, 30, 255])?);
/// let actual = Pixels::from(&Image::from_rgba(1, 1, [10, 22, 30, 255])?);
/// assert_eq!(compare(&expected, &actual, Tolerance::EXACT).max_level, 2);
/// assert!(compare(&expected, &actual, Tolerance::EXACT.levels(2)).passed());
/// # Ok::<(), inkcast::Error>(())
/// ```
pub fn compare(expected: &Pixels, actual: &Pixels, tolerance: Tolerance) -> Comparison {
    Criteria::new(tolerance).compare(expected, actual)
}

impl Criteria {
    /// Compares two images as [`compare`] does, apart from the ignored regions.
    pub fn compare(&self, expected: &Pixels, actual: &Pixels) -> Comparison {
        let mut found = measure(expected, actual, self);
        if let (Some(old), Some(new)) = (expected.revision(), actual.revision())
            && old != new
            && is_only_rounding(expected, actual, self, &found)
        {
            found.rounding_between = Some((old, new));
        }
        found
    }
}

fn measure(expected: &Pixels, actual: &Pixels, criteria: &Criteria) -> Comparison {
    let tolerance = criteria.tolerance;
    let mut found = Comparison {
        expected_size: expected.size(),
        actual_size: actual.size(),
        tolerance,
        differing: 0,
        beyond_tolerance: 0,
        max_level: 0,
        bounds: None,
        worst: None,
        ignored: 0,
        rounding_between: None,
    };
    found.ignored = criteria.count_ignored(found.shared_size());
    let mut distances = Distances::new(expected, actual, criteria);
    for y in 0..found.shared_size().1 {
        let Some(levels) = distances.row(y) else { continue };
        let max_level = levels.iter().fold(0, |most, &level| most.max(level));
        if max_level == 0 {
            continue;
        }
        found.differing += count_above(levels, 0);
        found.beyond_tolerance += count_above(levels, tolerance.levels);
        found.bounds = Some(grow(found.bounds, levels, y));
        if max_level > found.max_level {
            let x = levels.iter().take_while(|&&level| level < max_level).count() as u32;
            let (expected, actual) = (expected.color(x, y), actual.color(x, y));
            found.worst = Some(WorstPixel { x, y, expected, actual });
            found.max_level = max_level;
        }
    }
    found
}

/// Counts in runs short enough for a byte, so that a vector holds many counters.
fn count_above(levels: &[u8], limit: u8) -> u64 {
    let count = |run: &[u8]| run.iter().map(|&level| u8::from(level > limit)).sum::<u8>();
    let (runs, rest) = levels.as_chunks::<128>();
    runs.iter().map(|run| u64::from(count(run))).sum::<u64>() + u64::from(count(rest))
}

/// Extends `bounds` down to row `y`, in which some pixel differs.
fn grow(bounds: Option<Region>, levels: &[u8], y: u32) -> Region {
    let (left, right, top) = match bounds {
        Some(old) => (old.x as usize, (old.x + old.width) as usize, old.y),
        None => (levels.len(), 0, y),
    };
    // Only the columns outside the box can widen it, and mostly they do not.
    let (before, after) = (&levels[..left], &levels[right..]);
    let is_same = |level: &&u8| **level == 0;
    let left = match count_above(before, 0) {
        0 => left,
        _ => before.iter().take_while(is_same).count(),
    };
    let right = match count_above(after, 0) {
        0 => right,
        _ => levels.len() - after.iter().rev().take_while(is_same).count(),
    };
    Region { x: left as u32, y: top, width: (right - left) as u32, height: y + 1 - top }
}
