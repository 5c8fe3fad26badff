//! Pieces cut into steps of at most a pixel, queued so that [`areas`] gets full vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u32x8};

use super::area::{StepLanes, areas};
use super::cells::Cells;
use super::piece::Piece;

/// The most steps that one piece may have.
pub(crate) const MAX_PIECE_STEPS: usize = 1280;

/// The queue is emptied at this length, so that it stays in the nearest cache.
const BATCH: usize = 192;

/// A batch, one more piece, and room for whole vectors past their end.
const CAPACITY: usize = BATCH + MAX_PIECE_STEPS + 48;

/// A chain of points, and the step from each to the next.
///
/// Where one piece does not start at the end of the last, a step of no weight bridges the gap.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Steps {
    points: [[i32; CAPACITY]; 2],
    bulges: [[f32; CAPACITY]; 2],
    levels: [f32; CAPACITY],
    /// The number of steps. The point after them is `end`.
    len: usize,
    end: [u32; 2],
}

impl Default for Steps {
    fn default() -> Self {
        Self {
            points: [[0; CAPACITY]; 2],
            bulges: [[0.0; CAPACITY]; 2],
            levels: [0.0; CAPACITY],
            len: 0,
            end: [0; 2],
        }
    }
}

impl Steps {
    /// Adds the coverage of `piece` to `cells`, by the next [`Self::flush`] at the latest.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn add<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        piece: &Piece,
        cells: &mut Cells,
    ) {
        if piece.steps == 0 {
            return cells.add_vertical::<SPARSE>(
                piece.start[0],
                [piece.start[1], piece.end[1]],
                piece.weight.into(),
            );
        }
        let stride = 1.0 / piece.steps as f32;
        let (x, y) = (Axis::new(simd, piece, 0, stride), Axis::new(simd, piece, 1, stride));
        let (skipped, until) = if SPARSE {
            steps_within(simd, piece, &y, stride, cells.heights())
        } else {
            (0, piece.steps)
        };
        let (count, is_whole) = ((until - skipped) as usize, until == piece.steps);
        let continues = (self.len == 0) | ((piece.start == self.end) & (skipped == 0));
        let first = self.len + usize::from(!continues);
        assert!(first <= BATCH && count <= MAX_PIECE_STEPS);
        let levels = f32x8::splat(simd, f32::from(255 * piece.weight));
        let mut index = f32x8::from_fn(simd, |lane| lane as f32) + skipped as f32;
        // A piece that is cut short ends on the point where its next step would start.
        let (mut done, points) = (0, count + usize::from(!is_whole));
        while done < points {
            let (t, lanes) = (index * stride, first + done..first + done + 8);
            let ([point_x, point_y], [bulge_x, bulge_y]) = if piece.is_line {
                ([x.point_on_line(t), y.point_on_line(t)], [f32x8::splat(simd, 0.0); 2])
            } else {
                ([x.point(t), y.point(t)], [x.bulge(t), y.bulge(t)])
            };
            point_x.store_slice(&mut self.points[0][lanes.clone()]);
            point_y.store_slice(&mut self.points[1][lanes.clone()]);
            bulge_x.store_slice(&mut self.bulges[0][lanes.clone()]);
            bulge_y.store_slice(&mut self.bulges[1][lanes.clone()]);
            levels.store_slice(&mut self.levels[lanes]);
            index += 8.0;
            done += 8;
        }
        let len = first + count;
        self.end = if is_whole {
            piece.end
        } else {
            [self.points[0][len] as u32, self.points[1][len] as u32]
        };
        self.points[0][len] = self.end[0] as i32;
        self.points[1][len] = self.end[1] as i32;
        self.levels[len] = 0.0;
        self.len = len;
        if len >= BATCH {
            self.flush::<S, SPARSE>(simd, cells);
        }
    }

    /// Adds every queued step to `cells`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn flush<S: Simd, const SPARSE: bool>(&mut self, simd: S, cells: &mut Cells) {
        let len = std::mem::take(&mut self.len);
        assert!(len <= BATCH + MAX_PIECE_STEPS);
        let width = S::f32s::LEN;
        let mut stage = cells.stage(len);
        let mut first = 0;
        while first < len {
            let (lanes, next) = (first..first + width, first + 1..first + 1 + width);
            let steps = StepLanes::<S> {
                from: [
                    S::i32s::from_slice(simd, &self.points[0][lanes.clone()]),
                    S::i32s::from_slice(simd, &self.points[1][lanes.clone()]),
                ],
                to: [
                    S::i32s::from_slice(simd, &self.points[0][next.clone()]),
                    S::i32s::from_slice(simd, &self.points[1][next]),
                ],
                bulge: [
                    S::f32s::from_slice(simd, &self.bulges[0][lanes.clone()]),
                    S::f32s::from_slice(simd, &self.bulges[1][lanes.clone()]),
                ],
                levels: S::f32s::from_slice(simd, &self.levels[lanes]),
            };
            stage.put::<S, SPARSE>(simd, first, &areas(simd, &steps));
            first += width;
        }
        cells.add_staged::<SPARSE>(len);
    }
}

/// The first step of `piece` that may reach into a band, and the one after the last.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn steps_within<S: Simd>(
    simd: S,
    piece: &Piece,
    y: &Axis<S>,
    stride: f32,
    [top, bottom]: [u32; 2],
) -> (u32, u32) {
    let (from, to) = (piece.start[1], piece.end[1]);
    if (piece.steps <= 8) | ((from.min(to) >= top) & (from.max(to) <= bottom)) {
        return (0, piece.steps);
    }
    // The piece is tried at sixteen evenly spaced steps. Those past its end count as its end.
    let spacing = piece.steps.div_ceil(16);
    let (mut above, mut below, mut tried) = (0, 0, 0);
    for half in [1.0, 9.0] {
        let index = (f32x8::from_fn(simd, |lane| lane as f32) + half) * spacing as f32;
        let heights = y.point((index * stride).min(1.0)).bitcast::<u32x8<S>>();
        above |= heights.simd_lt(top).to_bitmask() << tried;
        below |= heights.simd_gt(bottom).to_bitmask() << tried;
        tried += 8;
    }
    let (before, after) = if from < to { (above, below) } else { (below, above) };
    let until = ((after.trailing_zeros().min(15) + 1) * spacing).min(piece.steps);
    ((before.trailing_ones() * spacing).min(until - 1), until)
}

/// One coordinate of a piece, ready to evaluate at eight parameters.
struct Axis<S: Simd> {
    start: i32x8<S>,
    /// The least and greatest offset from the start, so that rounding cannot leave the canvas.
    range: [i32x8<S>; 2],
    terms: [f32x8<S>; 3],
    /// The bulge of the step that starts at `t` is linear in `t`.
    bulge: [f32x8<S>; 2],
}

impl<S: Simd> Axis<S> {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn new(simd: S, piece: &Piece, axis: usize, stride: f32) -> Self {
        let start = i32x8::splat(simd, piece.start[axis] as i32);
        let travel = i32x8::splat(simd, piece.end[axis] as i32) - start;
        let quadratic = f32x8::splat(simd, piece.quadratic[axis]);
        let cubic = f32x8::splat(simd, piece.cubic[axis]);
        let scale = -stride * stride;
        Self {
            start,
            range: [travel.min(0), travel.max(0)],
            terms: [f32x8::float_from(travel) - quadratic - cubic, quadratic, cubic],
            // Minus half the second derivative at the step's middle: the parabola of equal area.
            bulge: [(quadratic + cubic * (1.5 * stride)) * scale, cubic * (3.0 * scale)],
        }
    }

    #[inline(always)]
    fn point(&self, t: f32x8<S>) -> i32x8<S> {
        let offset = t * (self.terms[0] + t * (self.terms[1] + t * self.terms[2]));
        self.start + i32x8::truncate_from(offset).max(self.range[0]).min(self.range[1])
    }

    /// The same as [`Self::point`] where there is no curvature, which also needs no clamp.
    #[inline(always)]
    fn point_on_line(&self, t: f32x8<S>) -> i32x8<S> {
        self.start + i32x8::truncate_from(t * self.terms[0])
    }

    #[inline(always)]
    fn bulge(&self, t: f32x8<S>) -> f32x8<S> {
        self.bulge[0] + t * self.bulge[1]
    }
}
