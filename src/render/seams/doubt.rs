//! The pixels of a band that painting by coverage may get wrong.

use std::ops::Range;

use crate::raster::{BAND, CoverageView, Levels, PixelBox, TILE, flat_tile, set_bits};

/// Coverage hides an edge that cuts off under half a level. Where this many shapes have an edge in
/// one tile, those could add up, so all of its pixels are in doubt.
const CROWD: u8 = 6;

/// What a shape does to the pixels that it covers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Paints,
    /// Nothing behind it matters where it covers all of a pixel.
    Hides,
    /// Its edge may be shared by all that it clips.
    Clips,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Doubt {
    /// Whole tiles within one band.
    area: PixelBox,
    /// For each pixel of each tile, how many shapes that show cover it in part.
    partial: Vec<[u8; 16]>,
    /// For each tile, how many shapes have an edge in it.
    edges: Vec<u8>,
    /// The result: a bit for each pixel, from the picture's left side, row after row.
    bits: Vec<u64>,
    words: usize,
    /// A bit for each row of the band that has any.
    rows: u32,
}

impl Doubt {
    pub(super) fn start(&mut self, area: PixelBox) {
        self.area = area.in_whole_tiles();
        let tiles = self.area.width() * self.area.height() / 16;
        self.partial.clear();
        self.partial.resize(tiles, [0; 16]);
        self.edges.clear();
        self.edges.resize(tiles, 0);
    }

    /// The indices of the tiles of some whole tiles in one strip.
    #[inline]
    fn tiles(&self, area: PixelBox) -> Range<usize> {
        let strip = ((area.top - self.area.top) / TILE) as usize;
        let first =
            (strip * self.area.width() + (area.left - self.area.left) as usize) / TILE as usize;
        first..first + area.width() / TILE as usize
    }

    /// Takes the next shape from the back.
    pub(super) fn add(&mut self, coverage: CoverageView<'_>, bounds: PixelBox, role: Role) {
        let (weight, kept) =
            (if role == Role::Clips { 2 } else { 1u8 }, if role == Role::Hides { 0 } else { 255 });
        let add = |counts: &mut [u8; 16], levels: [u8; 16]| {
            // Without branches, so that a tile is one vector.
            for (count, &level) in counts.iter_mut().zip(&levels) {
                let (is_partial, is_full) =
                    (u8::from(level.wrapping_add(1) > 1), u8::from(level == 255));
                *count = count.saturating_add(is_partial.wrapping_neg() & weight)
                    & (is_full.wrapping_sub(1) | kept);
            }
        };
        // A sliver may have no runs at all.
        let is_sliver = bounds.height() <= 2;
        for &run in coverage.runs {
            let shown = run.area().intersect(self.area);
            if shown.is_empty() || (run.is_full() && role != Role::Hides) {
                continue;
            }
            let (tiles, run) = (
                self.tiles(shown),
                run.part((shown.left / TILE) as usize..(shown.right / TILE) as usize),
            );
            let (partial, edges) = (&mut self.partial[tiles.clone()], &mut self.edges[tiles]);
            match coverage.levels(run) {
                _ if run.is_full() => {
                    partial.fill([0; 16]);
                    edges.fill(0);
                }
                Levels::Flat(levels) => {
                    partial.iter_mut().for_each(|counts| add(counts, flat_tile(levels)))
                }
                Levels::Varying(tiles) => {
                    for ((counts, count), levels) in partial.iter_mut().zip(edges).zip(tiles) {
                        add(counts, *levels);
                        *count = count.saturating_add(u8::from(!is_sliver));
                    }
                }
            }
        }
        let shown = if is_sliver {
            bounds.in_whole_tiles().intersect(self.area)
        } else {
            PixelBox::default()
        };
        for top in shown.rows().step_by(TILE as usize).filter(|_| !shown.is_empty()) {
            let tiles = self.tiles(PixelBox { top, ..shown });
            self.edges[tiles].iter_mut().for_each(|count| *count = count.saturating_add(1));
        }
    }

    /// Ends the shapes, and returns whether any pixel is in doubt.
    pub(super) fn finish(&mut self) -> bool {
        (self.words, self.rows) = (self.area.right as usize / 64 + 1, 0);
        self.bits.clear();
        let width = self.area.width() / TILE as usize;
        for (index, (counts, &edges)) in self.partial.iter().zip(&self.edges).enumerate() {
            if u128::from_ne_bytes(*counts) & u128::from_ne_bytes([0xFE; 16]) == 0 && edges < CROWD
            {
                continue;
            }
            self.bits.resize(BAND as usize * self.words, 0);
            let (x, top) = (
                self.area.left as usize + 4 * (index % width),
                (self.area.top % BAND) as usize + 4 * (index / width),
            );
            for (row, counts) in (top..).zip(counts.chunks(4)) {
                let four = counts
                    .iter()
                    .rev()
                    .fold(0, |bits, &count| bits << 1 | u64::from(count > 1 || edges >= CROWD));
                self.bits[row * self.words + x / 64] |= four << (x % 64);
                self.rows |= u32::from(four != 0) << row;
            }
        }
        self.rows != 0
    }

    /// The columns that are in doubt in part of a row, from the left.
    #[inline]
    pub(super) fn columns(
        &self,
        y: u32,
        Range { start, end }: Range<u32>,
    ) -> impl Iterator<Item = u32> {
        let (row, end) = (&self.bits[(y % BAND) as usize * self.words..], end.min(self.area.right));
        (start / 64..end.div_ceil(64)).flat_map(move |word| {
            let below = |limit: u32| !u64::MAX.unbounded_shl(limit.saturating_sub(64 * word));
            set_bits(row[word as usize] & below(end) & !below(start))
                .map(move |bit| 64 * word + bit as u32)
        })
    }

    /// A bit for each row of the band in which a pixel of `area` is in doubt.
    pub(super) fn rows_within(&self, area: PixelBox) -> u32 {
        let rows = area.intersect(self.area).rows().filter(|&y| self.rows >> (y % BAND) & 1 == 1);
        rows.filter(|&y| self.columns(y, area.columns()).next().is_some())
            .fold(0, |bits, y| bits | 1 << (y % BAND))
    }
}
