//! Lines kept in columns, so that vector code can take eight at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8};
use kurbo::Point;

use super::{ONE, to_fixed};

/// The lines in one [`Block`].
pub(crate) const LANES: usize = 8;

/// No line is longer than this along either axis, so that `f32` can step along it.
pub(crate) const MAX_LINE: u32 = 1024 * ONE;

/// A point in fixed point, less 2³¹ so that signed comparisons order it.
pub(crate) type Vertex = [i32; 2];

#[inline(always)]
pub(crate) fn to_vertex(point: Point) -> Vertex {
    [to_fixed(point.x) as i32 ^ i32::MIN, to_fixed(point.y) as i32 ^ i32::MIN]
}

/// A coordinate of a [`Vertex`] in plain fixed point.
#[inline(always)]
pub(crate) fn unsigned(coordinate: i32) -> u32 {
    (coordinate ^ i32::MIN) as u32
}

/// A list of points, with a line from each to the next.
///
/// Each line has a weight, which is what it adds to the coverage on its right as it runs down.
/// One of weight 0 only bridges the gap between two contours.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polyline {
    // These are never shortened, and have room for whole vectors past `len`.
    pub(super) xs: Vec<i32>,
    pub(super) ys: Vec<i32>,
    pub(super) weights: Vec<i32>,
    /// The number of points.
    pub(super) len: usize,
}

/// Eight consecutive lines.
#[derive(Clone, Copy)]
pub(crate) struct Block<S: Simd> {
    pub(super) from: [i32x8<S>; 2],
    pub(super) to: [i32x8<S>; 2],
    pub(super) weights: i32x8<S>,
}

impl Polyline {
    #[inline(always)]
    pub(super) fn vertex(&self, index: usize) -> Vertex {
        [self.xs[index], self.ys[index]]
    }

    /// Makes room for `more` points, and for whole vectors past them.
    #[inline(always)]
    pub(super) fn reserve(&mut self, more: usize) {
        if self.xs.len() < self.len + more + 2 * LANES {
            self.grow(self.len + more + 2 * LANES);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        for column in [&mut self.xs, &mut self.ys, &mut self.weights] {
            column.resize(len + (len / 4).min(4096), 0);
        }
    }

    /// Adds a point, and the weight of the line that leads to it. There must be an earlier one.
    #[inline(always)]
    pub(super) fn line_to(&mut self, to: Vertex, weight: i32) {
        self.weights[self.len - 1] = weight;
        self.move_to(to);
    }

    /// Adds a point that no line leads to.
    #[inline(always)]
    pub(super) fn move_to(&mut self, [x, y]: Vertex) {
        self.reserve(1);
        (self.xs[self.len], self.ys[self.len], self.weights[self.len]) = (x, y, 0);
        self.len += 1;
    }

    /// Adds a line, with a bridge to it if it does not continue the last.
    #[inline(always)]
    pub(super) fn push(&mut self, from: Vertex, to: Vertex, weight: i32) {
        if self.len == 0 || self.vertex(self.len - 1) != from {
            self.move_to(from);
        }
        self.line_to(to, weight);
    }

    /// Room for `more` points, for a loop that adds many without asking again.
    #[inline(always)]
    pub(super) fn writer(&mut self, more: usize) -> Writer<'_> {
        self.reserve(more);
        let (room, len) = (self.xs.len(), self.len);
        let (ys, weights) = (&mut self.ys[..room], &mut self.weights[..room]);
        Writer { xs: &mut self.xs, ys, weights, len, kept_len: &mut self.len }
    }

    /// Fills the last block with lines of no length and no weight.
    #[inline(always)]
    pub(super) fn seal(&mut self) {
        let Some(last) = self.len.checked_sub(1) else { return };
        let [x, y] = self.vertex(last);
        self.xs[self.len..][..LANES].fill(x);
        self.ys[self.len..][..LANES].fill(y);
        self.weights[last..][..LANES].fill(0);
    }

    /// The number of blocks, once sealed.
    #[inline(always)]
    pub(super) fn blocks(&self) -> usize {
        self.len.saturating_sub(1).div_ceil(LANES)
    }

    #[inline(always)]
    pub(super) fn block<S: Simd>(&self, simd: S, index: usize) -> Block<S> {
        let first = index * LANES;
        let (xs, ys) = (window(&self.xs, first), window(&self.ys, first));
        Block::load(simd, xs, ys, &self.weights[first..first + LANES])
    }

    /// All blocks, once sealed.
    #[inline(always)]
    pub(super) fn each_block<S: Simd>(&self, simd: S) -> Blocks<'_, S> {
        let len = self.blocks() * LANES;
        let (xs, ys) = (&self.xs[..len + 1], &self.ys[..len + 1]);
        Blocks { simd, xs, ys, weights: &self.weights[..len] }
    }

    /// The least and the greatest corner of the box around all points, once sealed.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn corners<S: Simd>(&self, simd: S) -> [Vertex; 2] {
        let mut least = [i32x8::splat(simd, self.xs[0]), i32x8::splat(simd, self.ys[0])];
        let mut greatest = least;
        for Block { to: [x, y], .. } in self.each_block(simd) {
            least = [least[0].min(x), least[1].min(y)];
            greatest = [greatest[0].max(x), greatest[1].max(y)];
        }
        [
            [least[0].reduce_min(), least[1].reduce_min()],
            [greatest[0].reduce_max(), greatest[1].reduce_max()],
        ]
    }
}

/// Adds to a [`Polyline`], which has the new points once this is dropped.
pub(super) struct Writer<'a> {
    xs: &'a mut [i32],
    ys: &'a mut [i32],
    weights: &'a mut [i32],
    len: usize,
    kept_len: &'a mut usize,
}

impl Writer<'_> {
    /// Adds lines of one weight from `from`, through some points of `other`, to `to`. Unless they
    /// continue the last, a bridge leads to them.
    #[inline(always)]
    pub(super) fn push_stretch(
        &mut self,
        (from, continues): (Vertex, bool),
        (other, points): (&Polyline, Range<usize>),
        to: Vertex,
        weight: i32,
    ) {
        let first = self.len - usize::from(continues);
        (self.xs[first], self.ys[first]) = (from[0], from[1]);
        let (mut done, count) = (0, points.end - points.start);
        while done < count {
            *window_mut(self.xs, first + 1 + done) =
                *window::<LANES>(&other.xs, points.start + done);
            *window_mut(self.ys, first + 1 + done) =
                *window::<LANES>(&other.ys, points.start + done);
            *window_mut(self.weights, first + done) = [weight; LANES];
            done += LANES;
        }
        let last = first + 1 + count;
        (self.xs[last], self.ys[last]) = (to[0], to[1]);
        (self.weights[last - 1], self.weights[last], self.len) = (weight, 0, last + 1);
    }
}

impl Drop for Writer<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.kept_len = self.len;
    }
}

pub(super) struct Blocks<'a, S> {
    simd: S,
    xs: &'a [i32],
    ys: &'a [i32],
    weights: &'a [i32],
}

impl<S: Simd> Iterator for Blocks<'_, S> {
    type Item = Block<S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Block<S>> {
        let (weights, later) = self.weights.split_at_checked(LANES)?;
        let block = Block::load(self.simd, self.xs.first_chunk()?, self.ys.first_chunk()?, weights);
        (self.xs, self.ys, self.weights) = (&self.xs[LANES..], &self.ys[LANES..], later);
        Some(block)
    }
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    fn load(simd: S, xs: &[i32; LANES + 1], ys: &[i32; LANES + 1], weights: &[i32]) -> Self {
        Self {
            from: [i32x8::from_slice(simd, &xs[..LANES]), i32x8::from_slice(simd, &ys[..LANES])],
            to: [i32x8::from_slice(simd, &xs[1..]), i32x8::from_slice(simd, &ys[1..])],
            weights: i32x8::from_slice(simd, weights),
        }
    }

    /// The lines that are not bridges.
    #[inline(always)]
    pub(super) fn is_real(&self) -> mask32x8<S> {
        self.weights.simd_ne(0)
    }

    #[inline(always)]
    pub(super) fn travel(&self) -> [i32x8<S>; 2] {
        [self.to[0] - self.from[0], self.to[1] - self.from[1]]
    }

    /// The least and the greatest coordinate of each line. A bridge has an empty range.
    #[inline(always)]
    pub(super) fn extent(&self, axis: usize) -> [i32x8<S>; 2] {
        let (from, to, simd) = (self.from[axis], self.to[axis], self.weights.simd);
        [
            self.is_real().select(from.min(to), i32x8::splat(simd, i32::MAX)),
            self.is_real().select(from.max(to), i32x8::splat(simd, i32::MIN)),
        ]
    }
}

/// `N` values of a column, from `first` on.
#[inline(always)]
pub(super) fn window<const N: usize>(column: &[i32], first: usize) -> &[i32; N] {
    // No index needs more bits, and saying so saves a test for overflow.
    let first = first as u32 as usize;
    &column[first..first + N].as_chunks().0[0]
}

#[inline(always)]
pub(super) fn window_mut<const N: usize>(column: &mut [i32], first: usize) -> &mut [i32; N] {
    let first = first as u32 as usize;
    &mut column[first..first + N].as_chunks_mut().0[0]
}

/// The indices of the set bits of a mask, from the lowest.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let index = (mask != 0).then_some(mask.trailing_zeros() as usize)?;
            mask &= mask - 1;
            Some(index)
        },
    )
}
