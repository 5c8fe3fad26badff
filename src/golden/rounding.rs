//! Telling the rounding between two revisions of inkcast from a real change.

use super::distance::Distances;
use super::{Comparison, Criteria, Pixels};
use crate::image::premultiply;

/// How far a premultiplied channel may move from one revision to another.
const ROUNDING: u8 = 2;

/// Whether two images, `found` to be beyond the tolerance, are within it apart from rounding.
pub(super) fn is_only_rounding(
    expected: &Pixels,
    actual: &Pixels,
    criteria: &Criteria,
    found: &Comparison,
) -> bool {
    // inkcast draws 8 bits a channel.
    let is_ours = |pixels: &Pixels| pixels.row8(0).is_some();
    if !found.same_size() || found.passed() || !is_ours(expected) || !is_ours(actual) {
        return false;
    }
    let (mut distances, mut beyond) = (Distances::new(expected, actual, criteria), 0);
    for y in 0..expected.size().1 {
        let Some(levels) = distances.row(y) else { continue };
        let has_moved = |x: u32| {
            let [old, new] =
                [expected, actual].map(|side| premultiply(side.color(x, y).to_array()));
            old.iter().zip(new).any(|(old, new)| old.abs_diff(new) > ROUNDING)
        };
        let differing =
            levels.iter().zip(0..).filter(|(level, _)| **level > found.tolerance.levels);
        beyond += differing.filter(|&(_, x)| has_moved(x)).count() as u64;
        if beyond > found.allowed_pixels() {
            return false;
        }
    }
    true
}
