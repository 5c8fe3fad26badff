//! The coverage of a tangle, at a cost that follows its length and not its crossings.
//!
//! A row of pixels at a time, each line is cut to the row. Under the non-zero rule, `certain` finds
//! the pixels that are full beyond doubt, which in a dense tangle are most. Each other pixel gets
//! the parts of the lines that pass through it, and `pixel` measures it along many scanlines.
//!
//! A pixel needs nothing of the lines to its left but their sum. Polygons are closed, so that sum is
//! the winding number at the pixel's top left corner, plus a step wherever a line crosses its left
//! side.

mod certain;
mod pixel;

use std::ops::Range;

use fearless_simd::Simd;

use super::coverage::{Coverage, TILE, Tile, flat_tile};
use crate::raster::pixel_box::PixelBox;
use crate::raster::polyline::{LANES, Polyline, unsigned};
use crate::raster::{FRACTION_BITS, Inside, ONE};
use certain::Certainty;
use pixel::{Fragment, PixelSampler};

/// About the most fragments that are kept at once. A row with more is taken in several parts.
const MAX_FRAGMENTS: usize = 1 << 18;

/// Finding the full pixels pays once a row has this many lines for each pixel.
const DENSE: usize = 3;

/// A line that runs down or level, in fixed point. x is from the window's left.
#[derive(Clone, Copy, Debug)]
struct Line {
    top: [u32; 2],
    bottom: [u32; 2],
    /// How far right it moves for each unit down, with [`SLOPE_BITS`] for fractions.
    slope: i64,
    /// 1 if its polygon runs from its top to its bottom, or -1.
    direction: i32,
}

const SLOPE_BITS: u32 = 32;

/// The part of a line within one row, in fixed point. y is from the row's top.
#[derive(Clone, Copy, Debug)]
struct Part {
    xs: [u32; 2],
    ys: [i32; 2],
    direction: i32,
}

impl Line {
    #[inline(always)]
    fn within(&self, row_top: u32) -> Part {
        let (top, bottom) = (self.top[1].max(row_top), self.bottom[1].min(row_top + ONE));
        let x_at = |y: u32| {
            let travel = self.slope * i64::from(y - self.top[1]) + (1 << (SLOPE_BITS - 1));
            self.top[0].wrapping_add((travel >> SLOPE_BITS) as u32)
        };
        let last = if bottom == self.bottom[1] { self.bottom[0] } else { x_at(bottom) };
        Part {
            xs: [x_at(top), last],
            ys: [(top - row_top) as i32, (bottom - row_top) as i32],
            direction: self.direction,
        }
    }
}

impl Part {
    /// The first and the last pixel that it passes through.
    #[inline(always)]
    fn columns(&self) -> (usize, usize) {
        let [a, b] = [(self.xs[0] / ONE) as usize, (self.xs[1] / ONE) as usize];
        (a.min(b), a.max(b))
    }
}

/// Keeps its buffers between shapes.
#[derive(Clone, Debug, Default)]
pub(super) struct Sampler {
    /// The lines that start in each row, by their indices.
    arrivals: Vec<Vec<u32>>,
    active: Vec<Line>,
    parts: Vec<Part>,
    certainty: Certainty,
    /// For each pixel, how the winding number at its top left corner differs from the one before.
    corners: Vec<i32>,
    /// For each pixel, the first from there on that is not full beyond doubt.
    next_doubtful: Vec<u32>,
    /// Each pixel's fragments are a list: its last one, and for each the one before.
    last_fragments: Vec<u32>,
    fragments: Vec<(Fragment, u32)>,
    pixel: PixelSampler,
    strip: Vec<Tile>,
}

const NO_FRAGMENT: u32 = u32::MAX;

impl Sampler {
    /// Adds the coverage in `window`, which is whole tiles, of the polygons that are in `blocks`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn scan<S: Simd>(
        &mut self,
        simd: S,
        (lines, rule): (&Polyline, Inside),
        blocks: impl Iterator<Item = usize>,
        window: PixelBox,
        coverage: &mut Coverage,
    ) {
        self.sort_by_row(lines, blocks, window);
        self.active.clear();
        self.strip.resize(window.width() / 4, [0; 16]);
        for y in window.rows() {
            let top = y << FRACTION_BITS;
            let arriving = &self.arrivals[(y - window.top) as usize];
            self.active.extend(arriving.iter().map(|&index| line(lines, index as usize, window)));
            self.parts.clear();
            self.active.retain(|line| {
                self.parts.push(line.within(top));
                line.bottom[1] - top > ONE
            });
            self.scan_row(simd, rule, (y % TILE) as usize);
            if y % TILE == TILE - 1 {
                push_strip(&self.strip, y / TILE, (window.left / TILE) as usize, coverage);
            }
        }
    }

    fn sort_by_row(
        &mut self,
        lines: &Polyline,
        blocks: impl Iterator<Item = usize>,
        window: PixelBox,
    ) {
        self.arrivals.resize_with(self.arrivals.len().max(window.height()), Vec::new);
        self.arrivals.iter_mut().for_each(Vec::clear);
        for index in blocks.flat_map(|block| block * LANES..(block + 1) * LANES) {
            let [from, to] = [lines.ys[index], lines.ys[index + 1]].map(unsigned);
            let row = (from.min(to) >> FRACTION_BITS).max(window.top);
            if lines.weights[index] != 0
                && row < window.bottom
                && from.max(to) > row << FRACTION_BITS
            {
                self.arrivals[(row - window.top) as usize].push(index as u32);
            }
        }
    }

    /// Fills one row of the strip from the parts.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn scan_row<S: Simd>(&mut self, simd: S, rule: Inside, row: usize) {
        let width = 4 * self.strip.len();
        self.corners.clear();
        self.corners.resize(width + 2, 0);
        let (mut first, mut last, mut length) = (width, 0, 0);
        for part in &self.parts {
            let (left, right) = part.columns();
            (first, last, length) = (first.min(left), last.max(right), length + right + 1 - left);
            self.corners[(part.xs[0] / ONE) as usize + 1] +=
                if part.ys[0] == 0 { part.direction } else { 0 };
        }
        self.next_doubtful.clear();
        self.next_doubtful.extend(0..width as u32 + 3);
        if rule != Inside::ODD && length > DENSE * (last + 1).saturating_sub(first) {
            self.certainty.find(simd, &self.parts, first..last + 1, &mut self.next_doubtful);
        }
        let (mut winding, step) = (0, width.div_ceil(1 + length / MAX_FRAGMENTS));
        for start in (0..width).step_by(step) {
            let columns = start..width.min(start + step);
            self.gather(columns.clone());
            for x in columns {
                winding += self.corners[x];
                let mut next = self.last_fragments[x - start];
                self.strip[x / 4][4 * row + x % 4] = if self.next_doubtful[x] != x as u32 {
                    255
                } else if next == NO_FRAGMENT {
                    255 * u8::from(rule.contains(winding))
                } else {
                    self.pixel.fragments.clear();
                    while let Some(&(fragment, before)) = self.fragments.get(next as usize) {
                        self.pixel.fragments.push(fragment);
                        next = before;
                    }
                    self.pixel.coverage(simd, winding, rule)
                };
            }
        }
    }

    /// Cuts the parts into the fragments of the doubtful pixels among `columns`.
    #[inline(always)]
    fn gather(&mut self, columns: Range<usize>) {
        self.fragments.clear();
        self.last_fragments.clear();
        self.last_fragments.resize(columns.len(), NO_FRAGMENT);
        for part in &self.parts {
            let (first, last) = part.columns();
            let mut x = self.next_doubtful[first.max(columns.start)] as usize;
            while x <= last && x < columns.end {
                let index = self.fragments.len() as u32;
                let before = std::mem::replace(&mut self.last_fragments[x - columns.start], index);
                self.fragments.push((Fragment::of(part, x, (x > first, x < last)), before));
                x = self.next_doubtful[x + 1] as usize;
            }
        }
    }
}

#[inline(always)]
fn line(lines: &Polyline, index: usize, window: PixelBox) -> Line {
    let end = |[x, y]: [i32; 2]| [unsigned(x) - (window.left << FRACTION_BITS), unsigned(y)];
    let (from, to) = (end(lines.vertex(index)), end(lines.vertex(index + 1)));
    let (top, bottom, direction) = if from[1] <= to[1] { (from, to, 1) } else { (to, from, -1) };
    let travel = (i64::from(bottom[0]) - i64::from(top[0])) << SLOPE_BITS;
    Line { top, bottom, slope: travel / i64::from((bottom[1] - top[1]).max(1)), direction }
}

/// Adds a strip of tiles as runs.
fn push_strip(tiles: &[Tile], strip: u32, mut column: usize, coverage: &mut Coverage) {
    let levels = |tile: &Tile| {
        Some([tile[0], tile[4], tile[8], tile[12]]).filter(|&rows| flat_tile(rows) == *tile)
    };
    for run in tiles.chunk_by(|a, b| levels(a) == levels(b)) {
        let columns = column..column + run.len();
        column = columns.end;
        if let Some(levels) = levels(&run[0]) {
            coverage.push_flat(strip, columns, levels);
        } else {
            coverage.room(run.len()).copy_from_slice(run);
            coverage.push_varying(strip, columns);
        }
    }
}
