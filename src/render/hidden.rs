//! Leaving out what opaque shapes in front of it will hide.

use std::ops::Range;

use crate::raster::{BAND, Coverage, PixelBox, Run, TILE};

const STRIPS: usize = (BAND / TILE) as usize;

/// The tiles of one band that are hidden so far, as its shapes are visited from the front.
#[derive(Clone, Debug, Default)]
pub(super) struct Hidden {
    /// A bit for each tile, strip by strip.
    bits: Vec<u64>,
    words: usize,
    /// The shown parts of the shapes that were visited.
    pub(super) shown: Coverage,
    whole: Vec<Run>,
}

impl Hidden {
    pub(super) fn start(&mut self, width: u32) {
        self.words = (width / TILE) as usize / 64 + 2;
        self.bits.clear();
        self.bits.resize(STRIPS * self.words, 0);
        self.shown.clear();
    }

    /// Whether every tile of `area`, which lies in the band, is hidden.
    pub(super) fn covers(&self, area: PixelBox) -> bool {
        let area = area.in_whole_tiles();
        let columns = (area.left / TILE) as usize..(area.right / TILE) as usize;
        (area.top / TILE..area.bottom / TILE).all(|strip| {
            next(&self.bits[strip as usize % STRIPS * self.words..], columns.clone(), false)
                == columns.end
        })
    }

    /// Cuts what is hidden out of the shown runs from `first` on. If they are opaque, those that are
    /// full then hide their tiles.
    pub(super) fn trim(&mut self, first: usize, is_opaque: bool) {
        self.whole.clear();
        self.whole.extend(self.shown.runs.drain(first..));
        for &run in &self.whole {
            let bits = &mut self.bits[usize::from(run.strip) % STRIPS * self.words..];
            let Range { mut start, end } = run.columns();
            while start < end {
                let shown = next(bits, start..end, false);
                start = next(bits, shown..end, true);
                if shown < start {
                    self.shown.runs.push(run.part(shown..start));
                }
            }
            if is_opaque && run.is_full() {
                set(bits, run.columns());
            }
        }
    }
}

/// The first of `columns` whose bit is `wanted`, or else their end.
#[inline(always)]
fn next(bits: &[u64], Range { mut start, end }: Range<usize>, wanted: bool) -> usize {
    while start < end {
        let word = (if wanted { bits[start / 64] } else { !bits[start / 64] }) >> (start % 64);
        if word != 0 {
            return end.min(start + word.trailing_zeros() as usize);
        }
        start = (start / 64 + 1) * 64;
    }
    end
}

#[inline(always)]
fn set(bits: &mut [u64], Range { mut start, end }: Range<usize>) {
    while start < end {
        let count = (end - start).min(64 - start % 64);
        bits[start / 64] |= u64::MAX >> (64 - count) << (start % 64);
        start += count;
    }
}
