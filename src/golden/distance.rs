//! How far apart the pixels of two rows are.
//!
//! The distance of two pixels is the largest difference in any of their four channels. A clear
//! pixel has no colour, so if either is clear only alpha counts.

use fearless_simd::{Level, dispatch};

use super::{Criteria, Pixels};
use crate::image::decode::LEVEL;
use crate::raster::SimdLevel;

/// Pixels in a block, whose differences stay in the first-level cache between two passes.
const BLOCK: usize = 256;

/// Measures two images a row at a time, over the columns that both have.
pub(super) struct Distances<'a> {
    expected: &'a Pixels,
    actual: &'a Pixels,
    criteria: &'a Criteria,
    levels: Vec<u8>,
    simd: Level,
}

impl<'a> Distances<'a> {
    pub(super) fn new(expected: &'a Pixels, actual: &'a Pixels, criteria: &'a Criteria) -> Self {
        let width = expected.size().0.min(actual.size().0) as usize;
        Self {
            expected,
            actual,
            criteria,
            levels: vec![0; width],
            simd: SimdLevel::default().detect(),
        }
    }

    /// The distance in levels at each pixel of row `y`, or `None` if the rows are the same bytes.
    /// Ignored pixels have none.
    pub(super) fn row(&mut self, y: u32) -> Option<&[u8]> {
        let levels = &mut self.levels[..];
        let len = 4 * levels.len();
        if let (Some(expected), Some(actual)) = (self.expected.row8(y), self.actual.row8(y)) {
            let (expected, actual) = (&expected[..len], &actual[..len]);
            if expected == actual {
                return None;
            }
            dispatch!(self.simd, _ => measure8(expected, actual, levels));
        } else {
            measure16(&self.expected.row16(y), &self.actual.row16(y), levels);
        }
        self.criteria.blank_out(levels, y, 0);
        Some(&self.levels)
    }
}

/// Two plain passes, one over bytes and one over words, since the compiler vectorizes each well.
#[inline(always)]
fn measure8(expected: &[u8], actual: &[u8], levels: &mut [u8]) {
    let mut gaps = [0; 4 * BLOCK];
    let blocks = expected.chunks(4 * BLOCK).zip(actual.chunks(4 * BLOCK));
    for ((expected, actual), levels) in blocks.zip(levels.chunks_mut(BLOCK)) {
        for ((gap, e), a) in gaps.iter_mut().zip(expected).zip(actual) {
            *gap = e.abs_diff(*a);
        }
        let pixels = words(expected).zip(words(actual)).zip(words(&gaps));
        for (level, ((e, a), gap)) in levels.iter_mut().zip(pixels) {
            let gap = if e.min(a) >> 24 == 0 { gap & 0xFF00_0000 } else { gap };
            // The greatest of these has the greatest byte on top.
            *level = (gap.max(gap << 8).max(gap << 16).max(gap << 24) >> 24) as u8;
        }
    }
}

/// Each pixel as a word, with alpha on top.
#[inline(always)]
fn words(rgba: &[u8]) -> impl Iterator<Item = u32> {
    rgba.as_chunks().0.iter().map(|&pixel| u32::from_le_bytes(pixel))
}

/// Rounds up, so that a difference of less than a level does not pass for none.
fn measure16(expected: &[u16], actual: &[u16], levels: &mut [u8]) {
    let pixels = expected.as_chunks::<4>().0.iter().zip(actual.as_chunks::<4>().0);
    for (level, (e, a)) in levels.iter_mut().zip(pixels) {
        let [red, green, blue, alpha] = std::array::from_fn(|i| e[i].abs_diff(a[i]));
        let gap = if e[3].min(a[3]) == 0 { alpha } else { red.max(green).max(blue).max(alpha) };
        *level = gap.div_ceil(LEVEL) as u8;
    }
}
