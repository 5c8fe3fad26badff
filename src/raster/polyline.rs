//! Lines kept in columns, so that vector code can take eight at a time.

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

    /// Adds lines of one weight from `from`, through some points of `other`, to `to`.
    pub(super) fn push_stretch(
        &mut self,
        from: Vertex,
        (other, points): (&Self, std::ops::Range<usize>),
        to: Vertex,
        weight: i32,
    ) {
        if self.len == 0 || self.vertex(self.len - 1) != from {
            self.move_to(from);
        }
        self.reserve(points.len());
        for (from, to) in points.clone().step_by(LANES).zip((self.len..).step_by(LANES)) {
            self.xs[to..to + LANES].copy_from_slice(&other.xs[from..from + LANES]);
            self.ys[to..to + LANES].copy_from_slice(&other.ys[from..from + LANES]);
            self.weights[to - 1..to - 1 + LANES].fill(weight);
        }
        self.len += points.len();
        self.line_to(to, weight);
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
        let (xs, ys) = (&self.xs[first..first + LANES + 1], &self.ys[first..first + LANES + 1]);
        Block {
            from: [i32x8::from_slice(simd, &xs[..LANES]), i32x8::from_slice(simd, &ys[..LANES])],
            to: [i32x8::from_slice(simd, &xs[1..]), i32x8::from_slice(simd, &ys[1..])],
            weights: i32x8::from_slice(simd, &self.weights[first..first + LANES]),
        }
    }

    /// The least and the greatest corner of the box around all points, once sealed.
    #[inline(always)]
    pub(super) fn corners<S: Simd>(&self, simd: S) -> [Vertex; 2] {
        let mut least = [i32x8::splat(simd, self.xs[0]), i32x8::splat(simd, self.ys[0])];
        let mut greatest = least;
        for index in 0..self.blocks() {
            let [x, y] = self.block(simd, index).to;
            least = [least[0].min(x), least[1].min(y)];
            greatest = [greatest[0].max(x), greatest[1].max(y)];
        }
        [
            [least[0].reduce_min(), least[1].reduce_min()],
            [greatest[0].reduce_max(), greatest[1].reduce_max()],
        ]
    }
}

impl<S: Simd> Block<S> {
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
