//! The accumulator: for each pixel, how its coverage differs from that of the pixel before.
//!
//! Cells are integers, so the order of additions does not matter, and neither does how a picture
//! is cut into bands. Reading a cell clears it: between shapes, all of them are zero.
//!
//! There are two layouts. A *dense* window holds a whole small shape, and its rows follow one
//! another with no gap: each sums to zero, so all of it is read in one running sum. A *sparse*
//! window is one band of a large shape, and marks the blocks of cells that edges have touched.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x64, i32x16, u8x64};

use super::area::Areas;
use super::coverage::{Coverage, Grouping};
use crate::raster::pixel_box::PixelBox;
use crate::raster::{FRACTION_BITS, ONE};

/// The cells that one mark stands for.
const BLOCK: usize = 16;

/// The rows that share one look at the marks.
const STRIP: usize = 4;

/// The sum at the start of a row. Half a level rounds, and a little more makes a pixel that is
/// exactly half covered 128 whatever its edge's slope. The -128 lets a signed narrowing saturate.
const BIAS: i32 = (ONE / 2 + ONE / 1024) as i32 - 128 * ONE as i32;

/// Up to 16 steps' additions, between the vector code that finds them and the loop that makes them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Staged {
    differences: [[[i32; 16]; 3]; 2],
    cells: [i32; 16],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    /// Whole blocks, so that vectors are aligned.
    blocks: Vec<Block>,
    /// Sparse only: for each block, whether a step or line starts in it.
    marks: Vec<u8>,
    staged: Vec<Staged>,
    /// One bit for each block of the strip being read.
    touched: Vec<u64>,
    columns: Range<u32>,
    rows: Range<u32>,
    stride: usize,
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Block([i32; BLOCK]);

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

    /// Starts a window that ignores what is above and below it.
    pub(super) fn start_sparse(&mut self, window: PixelBox) {
        let (columns, rows) = (window.columns(), window.rows());
        // An odd number of blocks keeps a column's cells from competing for one cache set.
        let blocks = (columns.len() + 3).div_ceil(BLOCK) | 1;
        self.stride = blocks * BLOCK;
        // One row above and one below take the halves of steps that straddle the band's border.
        self.reserve((rows.len() + 2) * self.stride);
        self.marks.clear();
        self.marks.resize((rows.len() + 2 + STRIP) * blocks + 64, 0);
        self.touched.resize(blocks.div_ceil(64), 0);
        (self.columns, self.rows) = (columns, rows);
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
        [self.rows.start << FRACTION_BITS, self.rows.end << FRACTION_BITS]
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
                    marks[(first + 2) / BLOCK] = 1;
                    marks[first / BLOCK] = 1;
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
        let top = from.min(to).max(self.rows.start << FRACTION_BITS);
        let bottom = from.max(to).min(self.rows.end << FRACTION_BITS);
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
            if SPARSE {
                self.marks[(first + 1) / BLOCK] = 1;
                self.marks[first / BLOCK] = 1;
            }
        };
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
    #[inline(always)]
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

    /// Reads a sparse window as spans.
    #[inline(always)]
    pub(super) fn read_sparse<S: Simd>(
        &mut self,
        simd: S,
        grouping: Grouping,
        coverage: &mut Coverage,
    ) {
        for first in (0..self.rows.len()).step_by(STRIP) {
            self.find_touched(simd, first);
            if grouping == Grouping::Stacks && first + STRIP <= self.rows.len() {
                self.read_rows::<S, STRIP>(simd, first, coverage);
            } else {
                for row in first..(first + STRIP).min(self.rows.len()) {
                    self.read_rows::<S, 1>(simd, row, coverage);
                }
            }
        }
    }

    /// Notes the blocks that any row of a strip must read. A step reaches one row below its mark.
    #[inline(always)]
    fn find_touched<S: Simd>(&mut self, simd: S, first_row: usize) {
        let blocks = self.stride / BLOCK;
        for (word, bits) in self.touched.iter_mut().enumerate() {
            let mut marks = u8x64::splat(simd, 0);
            for row in first_row..=first_row + STRIP {
                marks |= u8x64::from_slice(simd, &self.marks[row * blocks + word * 64..][..64]);
            }
            let in_row = (blocks - word * 64).min(64);
            *bits = marks.simd_ne(0).to_bitmask() & (u64::MAX >> (64 - in_row));
        }
    }

    #[inline(always)]
    fn read_rows<S: Simd, const ROWS: usize>(
        &mut self,
        simd: S,
        first_row: usize,
        coverage: &mut Coverage,
    ) {
        let (y, left, width) =
            (self.rows.start + first_row as u32, self.columns.start, self.columns.len());
        let pitch = self.stride / BLOCK;
        let blocks = &mut self.blocks[(first_row + 1) * pitch..][..ROWS * pitch];
        let mut sums = [i32x16::splat(simd, BIAS); ROWS];
        let mut done = 0;
        for (word, &(mut bits)) in self.touched.iter().enumerate() {
            while bits != 0 {
                let skipped = bits.trailing_zeros();
                let count = (bits >> skipped).trailing_ones() as usize;
                bits &= bits.wrapping_add(1 << skipped);
                let first = word * 64 + skipped as usize;
                let (start, end) =
                    ((first * BLOCK).min(width), ((first + count) * BLOCK).min(width));

                let mut between = [0; ROWS];
                for (level, sum) in between.iter_mut().zip(&sums) {
                    *level = ((sum[0] >> FRACTION_BITS) + 128).clamp(0, 255) as u8;
                }
                if between == [between[0]; ROWS] {
                    coverage.push_uniform(
                        (left + done as u32, y),
                        (start - done, ROWS),
                        between[0],
                    );
                } else {
                    for (level, y) in between.into_iter().zip(y..) {
                        coverage.push_uniform((left + done as u32, y), (start - done, 1), level);
                    }
                }

                let shown = (end - start).div_ceil(BLOCK);
                let (bytes, _) = coverage.room(ROWS * shown * BLOCK).as_chunks_mut::<BLOCK>();
                for column in 0..shown {
                    for (row, sum) in sums.iter_mut().enumerate() {
                        let (low, high) =
                            take_block(simd, &mut blocks[row * pitch + first + column], sum)
                                .split();
                        let (low, high) = low.saturating_narrow(high).split();
                        let signed: i8x16<S> = low.saturating_narrow(high);
                        (signed.to_bytes() ^ 128).store_array(&mut bytes[row * shown + column]);
                    }
                }
                // An edge on the right border leaves cells beyond it.
                for column in first + shown..first + count {
                    (0..ROWS).for_each(|row| blocks[row * pitch + column] = Block::default());
                }
                if start < end {
                    coverage.push_varying((left + start as u32, y), (end - start, ROWS));
                }
                done = end;
            }
        }
    }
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
    #[inline(always)]
    pub(super) fn put<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        first: usize,
        areas: &Areas<S>,
    ) {
        let mut row = areas.row - self.top;
        let mut differences = areas.differences;
        if SPARSE {
            let zero = S::i32s::splat(simd, 0);
            for (values, row) in differences.iter_mut().zip([row, row + 1]) {
                let is_within = row.bitcast::<S::u32s>().simd_lt(self.height);
                for value in values {
                    *value = is_within.select(*value, zero);
                }
            }
            row = (row + 1).max(0).min(self.height as i32);
        }
        let cells = row * self.stride + (areas.column - self.left);
        let lane = first % 16 / S::i32s::LEN * S::i32s::LEN;
        let (staged, lanes) = (&mut self.staged[first / 16], lane..lane + S::i32s::LEN);
        cells.store_slice(&mut staged.cells[lanes.clone()]);
        for (values, slots) in differences.iter().zip(&mut staged.differences) {
            for (value, slot) in values.iter().zip(slots) {
                value.store_slice(&mut slot[lanes.clone()]);
            }
        }
    }
}

/// Clears a block and returns its coverage, less 128. `sum` holds the running sum in every lane.
#[inline(always)]
fn take_block<S: Simd>(simd: S, block: &mut Block, sum: &mut i32x16<S>) -> i32x16<S> {
    let zero = i32x16::splat(simd, 0);
    let mut sums = i32x16::load_array(simd, std::mem::take(block).0);
    sums += zero.slide::<15>(sums);
    sums += zero.slide::<14>(sums);
    sums += zero.slide::<12>(sums);
    sums += zero.slide::<8>(sums);
    let coverage = (sums + *sum) >> FRACTION_BITS;
    *sum += i32x16::splat(simd, sums[15]);
    coverage
}

#[inline(always)]
fn take_group<S: Simd>(simd: S, [a, b, c, d]: &mut [Block; 4], sum: &mut i32x16<S>) -> u8x64<S> {
    let first = take_block(simd, a, sum).saturating_narrow(take_block(simd, b, sum));
    let second = take_block(simd, c, sum).saturating_narrow(take_block(simd, d, sum));
    let signed: i8x64<S> = first.saturating_narrow(second);
    signed.to_bytes() ^ 128
}
