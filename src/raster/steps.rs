//! Pieces cut into steps of at most a pixel, queued so that [`areas`] gets full vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::area::{StepLanes, areas};
use super::boundary::Piece;
use super::cells::Cells;

/// The most steps that one piece may have.
pub(super) const MAX_PIECE_STEPS: usize = 1280;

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
    #[inline(always)]
    pub(super) fn add<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        piece: &Piece,
        cells: &mut Cells,
    ) {
        if piece.steps == 0 {
            return cells.add_vertical::<SPARSE>(piece);
        }
        let first = self.len + usize::from((self.len > 0) & (piece.start != self.end));
        let count = piece.steps as usize;
        assert!(first <= BATCH && count <= MAX_PIECE_STEPS);
        let stride = 1.0 / piece.steps as f32;
        let (x, y) = (Axis::new(simd, piece, 0, stride), Axis::new(simd, piece, 1, stride));
        let levels = f32x8::splat(simd, (255 * piece.weight) as f32);
        let mut index = f32x8::from_fn(simd, |lane| lane as f32);
        let mut done = 0;
        while done < count {
            let (t, lanes) = (index * stride, first + done..first + done + 8);
            x.point(t).store_slice(&mut self.points[0][lanes.clone()]);
            y.point(t).store_slice(&mut self.points[1][lanes.clone()]);
            x.bulge(t).store_slice(&mut self.bulges[0][lanes.clone()]);
            y.bulge(t).store_slice(&mut self.bulges[1][lanes.clone()]);
            levels.store_slice(&mut self.levels[lanes]);
            index += 8.0;
            done += 8;
        }
        let len = first + count;
        self.points[0][len] = piece.end[0] as i32;
        self.points[1][len] = piece.end[1] as i32;
        self.levels[len] = 0.0;
        (self.len, self.end) = (len, piece.end);
        if len >= BATCH {
            self.flush::<S, SPARSE>(simd, cells);
        }
    }

    /// Adds every queued step to `cells`.
    #[inline(always)]
    pub(super) fn flush<S: Simd, const SPARSE: bool>(&mut self, simd: S, cells: &mut Cells) {
        let len = std::mem::take(&mut self.len);
        assert!(len <= BATCH + MAX_PIECE_STEPS);
        let width = S::f32s::LEN;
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
            cells.stage::<S, SPARSE>(simd, &areas(simd, &steps), (len - first).min(width));
            first += width;
        }
        cells.add_staged::<SPARSE>();
    }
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
    #[inline(always)]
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

    #[inline(always)]
    fn bulge(&self, t: f32x8<S>) -> f32x8<S> {
        self.bulge[0] + t * self.bulge[1]
    }
}
