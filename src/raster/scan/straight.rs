//! Lines cut into straight steps of at most a pixel, queued so that the vectors are full.
//!
//! Most chords are steps as they are, and pass eight at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::area::straight_areas;
use super::cells::Cells;
use crate::raster::polyline::{Block, LANES, MAX_LINE, set_bits};
use crate::raster::{FRACTION_BITS, ONE};

/// The queue is emptied at this length, so that it stays in the nearest cache.
const BATCH: usize = 192;

/// A batch, one more line even if it has been turned, and room for whole vectors past their end.
const CAPACITY: usize = BATCH + (MAX_LINE / ONE) as usize * 3 / 2 + 64;

/// A vertical line of up to this many steps is quicker as steps than by its own route.
const SHORT_VERTICAL: i32 = 3;

/// A chain of points in fixed point, and the step from each to the next.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct StraightSteps {
    points: [[i32; CAPACITY]; 2],
    weights: [i32; CAPACITY],
    /// The number of steps. The point after them is `end`.
    len: usize,
    end: [i32; 2],
}

impl Default for StraightSteps {
    fn default() -> Self {
        Self { points: [[0; CAPACITY]; 2], weights: [0; CAPACITY], len: 0, end: [0; 2] }
    }
}

/// One coordinate along eight lines: step `i` starts at `start + whole i + fraction i`.
struct Strides {
    start: [i32; LANES],
    end: [i32; LANES],
    whole: [i32; LANES],
    fraction: [f32; LANES],
}

impl Strides {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn new<S: Simd>(start: i32x8<S>, end: i32x8<S>, counts: i32x8<S>, shares: f32x8<S>) -> Self {
        let whole = i32x8::truncate_from(f32x8::float_from(end - start) * shares);
        let fraction = f32x8::float_from(end - start - whole * counts) * shares;
        Self {
            start: start.to_array(),
            end: end.to_array(),
            whole: whole.to_array(),
            fraction: fraction.to_array(),
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, lane: usize, steps: i32x8<S>) -> i32x8<S> {
        let rest = i32x8::truncate_from(f32x8::float_from(steps) * self.fraction[lane]);
        steps * self.whole[lane] + rest + self.start[lane]
    }

    #[inline(always)]
    fn at_one(&self, lane: usize, step: i32) -> i32 {
        self.start[lane]
            .wrapping_add(step * self.whole[lane] + (step as f32 * self.fraction[lane]) as i32)
    }
}

impl StraightSteps {
    /// Adds the coverage of eight lines to `cells`, by the next [`Self::flush`] at the latest.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn add<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        block: &Block<S>,
        cells: &mut Cells,
    ) {
        let [top, bottom] = cells.heights().map(|y| y as i32 ^ i32::MIN);
        let (least, greatest) = (block.from[1].min(block.to[1]), block.from[1].max(block.to[1]));
        let matters = block.is_real() & least.max(top).simd_lt(greatest.min(bottom));
        let (lanes, [dx, dy]) = (matters.to_bitmask(), block.travel());
        if lanes == 0 {
            return;
        }
        let counts = ((dx.abs().max(dy.abs()) >> FRACTION_BITS) & matters.to_vector()) + 1;
        let [from_x, from_y, to_x, to_y] = [
            block.from[0] ^ i32::MIN,
            block.from[1] ^ i32::MIN,
            block.to[0] ^ i32::MIN,
            block.to[1] ^ i32::MIN,
        ];
        if counts.simd_eq(1).all_true() {
            let first = self.start_at([from_x[0], from_y[0]]);
            from_x.store_slice(&mut self.points[0][first..first + LANES]);
            from_y.store_slice(&mut self.points[1][first..first + LANES]);
            (block.weights & matters.to_vector())
                .store_slice(&mut self.weights[first..first + LANES]);
            let last = lanes.ilog2() as usize % LANES;
            self.end_at::<S, SPARSE>(simd, first + last + 1, [to_x[last], to_y[last]], cells);
            return;
        }
        let shares = f32x8::splat(simd, 1.0) / f32x8::float_from(counts);
        let (xs, ys) = (
            Strides::new(from_x, to_x, counts, shares),
            Strides::new(from_y, to_y, counts, shares),
        );
        let is_vertical = (dx.simd_eq(0) & counts.simd_gt(SHORT_VERTICAL)).to_bitmask();
        let is_cut = ((least.simd_lt(top) | greatest.simd_gt(bottom))
            & counts.simd_gt(LANES as i32))
        .to_bitmask();
        let (counts, weights) = (counts.to_array(), block.weights.to_array());
        for lane in set_bits(lanes & is_vertical) {
            let heights = [ys.start[lane % LANES] as u32, ys.end[lane % LANES] as u32];
            cells.add_vertical::<SPARSE>(
                xs.start[lane % LANES] as u32,
                heights,
                weights[lane % LANES],
            );
        }
        for lane in set_bits(lanes & !is_vertical) {
            let lane = lane % LANES;
            let (mut skipped, mut until) = (0, counts[lane]);
            let (mut start, mut end) =
                ([xs.start[lane], ys.start[lane]], [xs.end[lane], ys.end[lane]]);
            if is_cut >> lane & 1 == 1 {
                (skipped, until) = steps_within([start[1], end[1]], counts[lane], cells.heights());
                start = [xs.at_one(lane, skipped), ys.at_one(lane, skipped)];
                if until < counts[lane] {
                    end = [xs.at_one(lane, until), ys.at_one(lane, until)];
                }
            }
            let mut at = self.start_at(start);
            let (len, mut steps) = (
                at + (until - skipped) as usize,
                i32x8::from_fn(simd, |lane| lane as i32) + skipped,
            );
            loop {
                xs.at(lane, steps).store_slice(&mut self.points[0][at..at + LANES]);
                ys.at(lane, steps).store_slice(&mut self.points[1][at..at + LANES]);
                self.weights[at..at + LANES].fill(weights[lane]);
                (steps, at) = (steps + LANES as i32, at + LANES);
                if at >= len {
                    break;
                }
            }
            self.end_at::<S, SPARSE>(simd, len, end, cells);
        }
    }

    /// The index for a step from `start`, after a step of no weight that bridges any gap.
    #[inline(always)]
    fn start_at(&self, start: [i32; 2]) -> usize {
        let continues = (self.len == 0) | ((start[0] == self.end[0]) & (start[1] == self.end[1]));
        (self.len + usize::from(!continues)).min(BATCH)
    }

    #[inline(always)]
    fn end_at<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        len: usize,
        end: [i32; 2],
        cells: &mut Cells,
    ) {
        (self.points[0][len], self.points[1][len], self.weights[len]) = (end[0], end[1], 0);
        (self.len, self.end) = (len, end);
        if len >= BATCH {
            self.flush::<S, SPARSE>(simd, cells);
        }
    }

    /// Adds every queued step to `cells`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn flush<S: Simd, const SPARSE: bool>(&mut self, simd: S, cells: &mut Cells) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (len, width) = (std::mem::take(&mut self.len), S::i32s::LEN);
                assert!(len + 2 * width <= CAPACITY);
                let (mut stage, [xs, ys], mut first) = (cells.stage(len), &self.points, 0);
                while first < len {
                    let (lanes, next) = (first..first + width, first + 1..first + 1 + width);
                    let from = [
                        S::i32s::from_slice(simd, &xs[lanes.clone()]),
                        S::i32s::from_slice(simd, &ys[lanes.clone()]),
                    ];
                    let to = [
                        S::i32s::from_slice(simd, &xs[next.clone()]),
                        S::i32s::from_slice(simd, &ys[next]),
                    ];
                    let weights = S::i32s::from_slice(simd, &self.weights[lanes]);
                    stage.put::<S, SPARSE>(simd, first, &straight_areas(simd, from, to, weights));
                    first += width;
                }
                cells.add_staged::<SPARSE>(len);
            },
        );
    }
}

/// The first step of a line that may reach between two heights, and the one after the last.
#[inline(always)]
fn steps_within([from, to]: [i32; 2], count: i32, [top, bottom]: [u32; 2]) -> (i32, i32) {
    // A step's ends are rounded by less than this many units.
    const SLACK: f64 = 3.0;
    let (from, to) = (f64::from(from as u32), f64::from(to as u32));
    let per_unit = f64::from(count) / (to - from);
    let [a, b] = [f64::from(top) - SLACK - from, f64::from(bottom) + SLACK - from]
        .map(|rise| (rise * per_unit) as i32);
    (a.min(b).clamp(0, count - 1), a.max(b).saturating_add(1).clamp(1, count))
}
