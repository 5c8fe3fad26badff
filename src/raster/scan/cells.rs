//! The accumulator: for each pixel, how its coverage differs from that of the pixel before.
//!
//! Cells are integers, so the order of additions does not matter, and neither does how a picture
//! is cut into bands. Reading a cell clears it: between shapes, all of them are zero.
//!
//! There are three layouts. A *dense* window holds a whole small shape, and its rows follow one
//! another with no gap: each sums to zero, so all of it is read in one running sum. A *sparse*
//! window is a box of whole tiles, which ignores what is above and below it. It marks the tiles that
//! edges touch, and only those are read. A *solid* window holds a whole shape that touches most of
//! its tiles, and all of those are read.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u8x16, u8x32};

use super::area::Areas;
use super::coverage::{Coverage, TILE};
use super::sums::{BIAS, BLOCK, Block, take_group, take_tile};
use crate::raster::pixel_box::PixelBox;
use crate::raster::{FRACTION_BITS, Mask, ONE};

/// What a tile's mark can say: that the tile was touched, and with it those beside and below it.
const HERE: u8 = 1;
const RIGHT: u8 = 2;
const BELOW: u8 = 4;
const BELOW_RIGHT: u8 = 8;

/// The marks that are read at once.
const MARKS_AT_ONCE: usize = 32;

/// Up to 16 steps' additions, between the vector code that finds them and the loop that makes them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Staged {
    differences: [[[i32; 16]; 3]; 2],
    cells: [i32; 16],
    /// Sparse only: the index of the mark times 16, plus what it says.
    marks: [i32; 16],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    /// Whole blocks, so that vectors are aligned.
    blocks: Vec<Block>,
    /// Sparse only: a mark for each tile, after one spare mark and a spare strip. Reading clears them.
    marks: Vec<u8>,
    staged: Vec<Staged>,
    columns: Range<u32>,
    rows: Range<u32>,
    stride: usize,
}

impl Cells {
    /// Starts a window that will hold the whole boundary.
    #[inline]
    pub(super) fn start_dense(&mut self, window: PixelBox) {
        let (columns, rows) = (window.columns(), window.rows());
        self.stride = columns.len();
        // A step on the bottom or right border has its block of pixels beyond it.
        self.reserve((rows.len() + 2) * self.stride + 3 + 4 * BLOCK);
        (self.columns, self.rows) = (columns, rows);
    }

    /// Starts a window of whole tiles that will hold the whole boundary.
    #[inline]
    pub(super) fn start_solid(&mut self, window: PixelBox) {
        self.stride = window.width() + 4;
        self.reserve((window.height() + 2) * self.stride + 3);
        (self.columns, self.rows) = (window.columns(), window.rows());
    }

    /// Starts a window of whole tiles that ignores what is above and below it.
    #[inline]
    pub(super) fn start_sparse(&mut self, window: PixelBox) {
        let (columns, rows) = (window.columns(), window.rows());
        // An odd number of blocks keeps a column's cells from competing for one cache set.
        self.stride = ((columns.len() + 4).div_ceil(BLOCK) | 1) * BLOCK;
        // One row above and one below take the halves of steps that straddle the window's border.
        self.reserve((rows.len() + 2) * self.stride);
        (self.columns, self.rows) = (columns, rows);
        if self.marks.len() < self.marks_in_use() + MARKS_AT_ONCE {
            self.marks.resize(self.marks_in_use() + MARKS_AT_ONCE, 0);
        }
    }

    fn marks_in_use(&self) -> usize {
        1 + (self.rows.len() / 4 + 1) * (self.stride / 4)
    }

    #[inline]
    fn reserve(&mut self, cells: usize) {
        if self.blocks.len() * BLOCK < cells {
            self.blocks.resize(cells.div_ceil(BLOCK), Block::default());
        }
    }

    /// The window's top and bottom, in fixed point.
    #[inline(always)]
    pub(super) fn heights(&self) -> [u32; 2] {
        [self.rows.start << FRACTION_BITS, self.rows.end.min(Mask::MAX_SIDE) << FRACTION_BITS]
    }

    /// Room to queue the additions of `count` steps for [`Self::add_staged`].
    #[inline(always)]
    pub(super) fn stage(&mut self, count: usize) -> Stage<'_> {
        if self.staged.len() * 16 < count {
            self.staged.resize(count.div_ceil(16), Staged::default());
        }
        let (left, top) = (self.columns.start as i32, self.rows.start as i32);
        Stage {
            staged: &mut self.staged,
            left,
            top,
            height: self.rows.len() as u32,
            stride: self.stride as i32,
        }
    }

    /// Makes the queued additions. Neighbouring steps share cells, so this cannot be vector code.
    #[inline(never)]
    pub(super) fn add_staged<const SPARSE: bool>(&mut self, mut remaining: usize) {
        let cells: &mut [i32] = bytemuck::cast_slice_mut(&mut self.blocks);
        let (stride, marks) = (self.stride as u32 as usize, &mut self.marks[..]);
        for staged in &self.staged[..remaining.div_ceil(16)] {
            let [upper, lower] = &staged.differences;
            for lane in 0..remaining.min(16) {
                let first = staged.cells[lane] as u32 as usize;
                let block = &mut cells[first..first + stride + 3];
                for column in 0..3 {
                    block[column] = block[column].wrapping_add(upper[column][lane]);
                    block[stride + column] =
                        block[stride + column].wrapping_add(lower[column][lane]);
                }
                if SPARSE {
                    let mark = staged.marks[lane] as u32;
                    marks[mark as usize / 16] |= mark as u8;
                }
            }
            remaining = remaining.saturating_sub(16);
        }
    }

    /// Adds a vertical line, which gives every whole row the same two numbers.
    #[inline(always)]
    pub(super) fn add_vertical<const SPARSE: bool>(
        &mut self,
        x: u32,
        [from, to]: [u32; 2],
        weight: i32,
    ) {
        let levels = if from < to { 255 * weight } else { -255 * weight };
        let [top, bottom] = self.heights();
        let (top, bottom) = (from.min(to).max(top), from.max(to).min(bottom));
        if top >= bottom {
            return;
        }
        let cells: &mut [i32] = bytemuck::cast_slice_mut(&mut self.blocks);
        let (first_row, last_row) = (top >> FRACTION_BITS, (bottom - 1) >> FRACTION_BITS);
        let column = ((x >> FRACTION_BITS) - self.columns.start) as usize;
        let cell =
            |row: u32| (row - self.rows.start + u32::from(SPARSE)) as usize * self.stride + column;
        let (first, last) = (cell(first_row), cell(last_row));
        let shares = |height: u32| {
            let cover = height as i32 * levels;
            let beyond = ((i64::from(cover) * i64::from(x % ONE)) >> FRACTION_BITS) as i32;
            [cover - beyond, beyond]
        };
        let mut add = |first: usize, [within, beyond]: [i32; 2]| {
            let pair = &mut cells[first..first + 2];
            (pair[0], pair[1]) = (pair[0].wrapping_add(within), pair[1].wrapping_add(beyond));
        };
        if SPARSE {
            let mark = if column % 4 == 3 { HERE | RIGHT } else { HERE };
            for strip in (first_row - self.rows.start) / TILE..=(last_row - self.rows.start) / TILE
            {
                self.marks[1 + (strip as usize + 1) * (self.stride / 4) + column / 4] |= mark;
            }
        }
        let first_end = bottom.min((first_row + 1) << FRACTION_BITS);
        add(first, shares(first_end - top));
        add(last, shares(bottom - first_end.max(last_row << FRACTION_BITS)));
        let (whole, mut next) = (shares(ONE), first + self.stride);
        while next < last {
            add(next, whole);
            next += self.stride;
        }
    }

    /// Reads a dense window into `coverage`, which has its size.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn read_dense<S: Simd>(&mut self, simd: S, coverage: &mut [u8]) {
        let used = (coverage.len() + 2 * self.stride + 3).div_ceil(BLOCK);
        let mut sum = i32x16::splat(simd, BIAS);
        let (whole, rest) = coverage.as_chunks_mut::<64>();
        let (groups, _) = self.blocks.as_chunks_mut::<4>();
        for (bytes, group) in whole.iter_mut().zip(groups.iter_mut()) {
            take_group(simd, group, &mut sum).store_array(bytes);
        }
        let last = take_group(simd, &mut groups[whole.len()], &mut sum);
        rest.copy_from_slice(&last.as_slice()[..rest.len()]);
        for block in self.blocks.iter_mut().take(used).skip(4 * (whole.len() + 1)) {
            *block = Block::default();
        }
    }

    /// Reads every tile of a window from [`Self::start_solid`], and adds a run for each strip.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn read_solid<S: Simd>(&mut self, simd: S, coverage: &mut Coverage) {
        let (pitch, tiles) = (self.stride / 4, self.columns.len() / 4);
        let left = (self.columns.start / TILE) as usize;
        let mut cells: &mut [[i32; 4]] = bytemuck::cast_slice_mut(&mut self.blocks);
        for strip in self.rows.start / TILE..self.rows.end / TILE {
            let (a, rest) = cells.split_at_mut(pitch);
            let (b, rest) = rest.split_at_mut(pitch);
            let (c, rest) = rest.split_at_mut(pitch);
            let (d, rest) = rest.split_at_mut(pitch);
            let mut sums = i32x16::splat(simd, BIAS);
            for (tile, slot) in (0..pitch - 1).zip(coverage.room(tiles)) {
                take_tile(
                    simd,
                    [&mut a[tile], &mut b[tile], &mut c[tile], &mut d[tile]],
                    &mut sums,
                )
                .store_array(slot);
            }
            // An edge on the right border leaves cells in one more tile.
            [a[pitch - 1], b[pitch - 1], c[pitch - 1], d[pitch - 1]] = [[0; 4]; 4];
            coverage.push_varying(strip, left..left + tiles);
            cells = rest;
        }
    }

    /// Reads a sparse window, and adds its runs to `coverage`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn read_sparse<S: Simd>(&mut self, simd: S, coverage: &mut Coverage) {
        let (pitch, left) = (self.stride / 4, (self.columns.start / TILE) as usize);
        // An edge on the right border leaves cells in one more tile.
        let tiles = self.columns.len() / 4 + 1;
        let used = self.marks_in_use();
        let cells: &mut [[i32; 4]] = bytemuck::cast_slice_mut(&mut self.blocks);
        let strips = cells[pitch..].chunks_exact_mut(4 * pitch);
        for (index, (strip, cells)) in
            (self.rows.start / TILE..self.rows.end / TILE).zip(strips).enumerate()
        {
            let (upper, lower) = cells.split_at_mut(2 * pitch);
            let ((first, second), (third, fourth)) =
                (upper.split_at_mut(pitch), lower.split_at_mut(pitch));
            let (mut sums, mut levels, mut done) = (i32x16::splat(simd, BIAS), [0; 4], 0);
            let mut base = 0;
            while base < tiles {
                let mut touched = touched(simd, &self.marks[index * pitch + base..], pitch)
                    & ((1 << (tiles - base).min(MARKS_AT_ONCE)) - 1);
                while touched != 0 {
                    let skipped = touched.trailing_zeros();
                    let (start, len) =
                        (base + skipped as usize, (touched >> skipped).trailing_ones() as usize);
                    touched &= touched + (1 << skipped);
                    coverage.push_flat(strip, left + done..left + start, levels);

                    let (range, mut last) = (start..start + len, u8x16::splat(simd, 0));
                    let [a, b, c, d] = [
                        &mut first[range.clone()],
                        &mut second[range.clone()],
                        &mut third[range.clone()],
                        &mut fourth[range],
                    ];
                    let room = coverage.room(len);
                    for tile in 0..len {
                        last = take_tile(
                            simd,
                            [&mut a[tile], &mut b[tile], &mut c[tile], &mut d[tile]],
                            &mut sums,
                        );
                        last.store_array(&mut room[tile]);
                    }
                    let ends =
                        last.swizzle_dyn_within_blocks(u8x16::from_fn(simd, |byte| byte as u8 | 3));
                    let packed = last.swizzle_dyn_within_blocks(u8x16::from_fn(simd, |byte| {
                        (byte as u8 * 4 + 3) % 16
                    }));
                    levels = [packed[0], packed[1], packed[2], packed[3]];
                    // A last tile that is flat already joins the run after it.
                    done = start + len - usize::from(last.simd_eq(ends).all_true());
                    coverage.push_varying(strip, left + start..left + done);
                }
                base += MARKS_AT_ONCE;
            }
        }
        self.marks[..used].fill(0);
    }
}

/// A bit for each touched tile of a strip. `marks` starts one before that tile in the strip above.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn touched<S: Simd>(simd: S, marks: &[u8], pitch: usize) -> u64 {
    let (above, own) = (&marks[..MARKS_AT_ONCE + 1], &marks[pitch..][..MARKS_AT_ONCE + 1]);
    let any = (u8x32::from_slice(simd, &own[1..]) & HERE)
        | (u8x32::from_slice(simd, &own[..MARKS_AT_ONCE]) & RIGHT)
        | (u8x32::from_slice(simd, &above[1..]) & BELOW)
        | (u8x32::from_slice(simd, &above[..MARKS_AT_ONCE]) & BELOW_RIGHT);
    !any.simd_eq(0).to_bitmask()
}

/// Where vectors of steps leave their additions.
pub(super) struct Stage<'a> {
    staged: &'a mut [Staged],
    left: i32,
    top: i32,
    height: u32,
    stride: i32,
}

impl Stage<'_> {
    /// Queues a vector of steps. `first` counts steps, and is a multiple of the vector's length.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn put<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        first: usize,
        areas: &Areas<S>,
    ) {
        let mut row = areas.row - self.top;
        let mut differences = areas.differences;
        let (column, lane) = (areas.column - self.left, first % 16 / S::i32s::LEN * S::i32s::LEN);
        let (staged, lanes) = (&mut self.staged[first / 16], lane..lane + S::i32s::LEN);
        if SPARSE {
            let zero = S::i32s::splat(simd, 0);
            for (values, row) in differences.iter_mut().zip([row, row + 1]) {
                let is_within = row.bitcast::<S::u32s>().simd_lt(self.height);
                for value in values {
                    *value = is_within.select(*value, zero);
                }
            }
            row = (row + 1).max(0).min(self.height as i32);

            // A step reaches two cells to the right and one row down, if it adds anything there.
            let [upper, lower] = differences;
            let in_lower = lower[0] | lower[1] | lower[2];
            let reach = (upper[2] | lower[2])
                .simd_eq(0)
                .select(S::i32s::splat(simd, 1), S::i32s::splat(simd, 2));
            let across = ((column & 3) + reach).simd_gt(3).select(
                S::i32s::splat(simd, (HERE | RIGHT).into()),
                S::i32s::splat(simd, HERE.into()),
            );
            let below = ((row & 3).simd_eq(0) & !in_lower.simd_eq(0)).select(across << 2, zero);
            let says =
                (upper[0] | upper[1] | upper[2] | in_lower).simd_eq(0).select(zero, across | below);
            let mark = ((row + 3) >> 2) * (self.stride / 4) + (column >> 2) + 1;
            (mark << 4 | says).store_slice(&mut staged.marks[lanes.clone()]);
        }
        let cells = row * self.stride + column;
        cells.store_slice(&mut staged.cells[lanes.clone()]);
        for (values, slots) in differences.iter().zip(&mut staged.differences) {
            for (value, slot) in values.iter().zip(slots) {
                value.store_slice(&mut slot[lanes.clone()]);
            }
        }
    }
}
