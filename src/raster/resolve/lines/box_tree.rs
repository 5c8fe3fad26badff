//! Finding which of many boxes meet a given one, eight at a time.
//!
//! Boxes are grouped in the order that they come. Neighbours in a path are near each other, so that
//! is nearly as good as sorting them, and costs nothing.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8};

use crate::raster::polyline::{Block, LANES, set_bits};

/// The least and the greatest x, then the same for y. It includes its borders.
pub(super) type Bounds = [[i32; 2]; 2];

const EMPTY: Bounds = [[i32::MAX, i32::MIN]; 2];

/// A level with no more nodes than this is searched from end to end.
const TOP_NODES: usize = 4;

/// Eight boxes in vectors.
#[derive(Clone, Copy)]
pub(super) struct Boxes<S: Simd>([[i32x8<S>; 2]; 2]);

impl<S: Simd> Boxes<S> {
    #[inline(always)]
    pub(super) fn of_lines(block: &Block<S>) -> Self {
        Self([block.extent(0), block.extent(1)])
    }

    #[inline(always)]
    pub(super) fn misses(&self, [[left, right], [top, bottom]]: Bounds) -> mask32x8<S> {
        let [xs, ys] = self.0;
        xs[0].simd_gt(right) | xs[1].simd_lt(left) | ys[0].simd_gt(bottom) | ys[1].simd_lt(top)
    }

    /// A bit for each box that meets `bounds`.
    #[inline(always)]
    pub(super) fn meeting(&self, bounds: Bounds) -> u64 {
        self.misses(bounds).to_bitmask() ^ 0xff
    }

    #[inline(always)]
    pub(super) fn union(&self) -> Bounds {
        let [xs, ys] = self.0;
        [[xs[0].reduce_min(), xs[1].reduce_max()], [ys[0].reduce_min(), ys[1].reduce_max()]]
    }

    #[inline(always)]
    pub(super) fn widen(&mut self, Self([xs, ys]): Self) {
        let [own_xs, own_ys] = self.0;
        self.0 = [
            [own_xs[0].min(xs[0]), own_xs[1].max(xs[1])],
            [own_ys[0].min(ys[0]), own_ys[1].max(ys[1])],
        ];
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Node([[[i32; LANES]; 2]; 2]);

impl Node {
    const EMPTY: Self = Self([[[EMPTY[0][0]; LANES], [EMPTY[0][1]; LANES]]; 2]);

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> Boxes<S> {
        let [xs, ys] = &self.0;
        Boxes([
            [i32x8::load_array_ref(simd, &xs[0]), i32x8::load_array_ref(simd, &xs[1])],
            [i32x8::load_array_ref(simd, &ys[0]), i32x8::load_array_ref(simd, &ys[1])],
        ])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct BoxTree {
    /// Level after level. The first holds the boxes themselves.
    nodes: Vec<Node>,
    /// Where each level starts.
    levels: Vec<usize>,
    /// The number of boxes in the level that is being filled.
    filled: usize,
    pending: Vec<(usize, usize)>,
    /// The result of the last search.
    pub(super) found: Vec<u32>,
}

impl BoxTree {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.levels.clear();
        self.levels.push(0);
        self.filled = 0;
    }

    #[inline(always)]
    pub(super) fn push(&mut self, [[left, right], [top, bottom]]: Bounds) {
        let lane = self.filled % LANES;
        if lane == 0 {
            self.nodes.push(Node::EMPTY);
        }
        if let Some(Node([xs, ys])) = self.nodes.last_mut() {
            (xs[0][lane], xs[1][lane], ys[0][lane], ys[1][lane]) = (left, right, top, bottom);
        }
        self.filled += 1;
    }

    /// Builds the upper levels, once all boxes are there.
    #[inline(always)]
    pub(super) fn finish<S: Simd>(&mut self, simd: S) {
        let mut level = 0..self.nodes.len();
        while level.len() > TOP_NODES {
            self.levels.push(level.end);
            self.filled = 0;
            for node in level.clone() {
                self.push(self.nodes[node].load(simd).union());
            }
            level = level.end..self.nodes.len();
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Bounds {
        let (Node([xs, ys]), lane) = (&self.nodes[index / LANES], index % LANES);
        [[xs[0][lane], xs[1][lane]], [ys[0][lane], ys[1][lane]]]
    }

    #[inline(always)]
    pub(super) fn group<S: Simd>(&self, simd: S, group: usize) -> Boxes<S> {
        self.nodes[group].load(simd)
    }

    /// Finds the groups of eight boxes, from `group` on, that may meet it. Returns the number of
    /// nodes that it looked at.
    #[inline(always)]
    pub(super) fn search_groups<S: Simd>(&mut self, simd: S, group: usize) -> u64 {
        let Some(&count) = self.levels.get(1) else {
            self.found.clear();
            self.found.extend(group as u32..self.nodes.len() as u32);
            return 0;
        };
        self.descend(simd, self.get(count * LANES + group), group..count, 1)
    }

    /// Finds the boxes among `indices`, which are not none, that meet `bounds`. Returns the number
    /// of nodes that it looked at.
    #[inline(always)]
    pub(super) fn search<S: Simd>(
        &mut self,
        simd: S,
        bounds: Bounds,
        indices: Range<usize>,
    ) -> u64 {
        self.descend(simd, bounds, indices, 0)
    }

    /// Searches the boxes of the level `lowest`.
    #[inline(always)]
    fn descend<S: Simd>(
        &mut self,
        simd: S,
        bounds: Bounds,
        indices: Range<usize>,
        lowest: usize,
    ) -> u64 {
        let (first, last, top) = (indices.start, indices.end - 1, self.levels.len() - 1 - lowest);
        self.found.clear();
        let mut visits = 0;
        for root in first >> (3 * top + 3)..=last >> (3 * top + 3) {
            let mut next = Some((top, root));
            while let Some((level, node)) = next {
                visits += 1;
                let child = node * LANES;
                let before = (first >> (3 * level)).saturating_sub(child);
                let until = ((last >> (3 * level)) + 1 - child).min(LANES);
                let met = self.nodes[self.levels[level + lowest] + node].load(simd).meeting(bounds);
                for lane in set_bits(met & ((1 << until) - (1 << before))) {
                    match level.checked_sub(1) {
                        None => self.found.push((child + lane) as u32),
                        Some(below) => self.pending.push((below, child + lane)),
                    }
                }
                next = self.pending.pop();
            }
        }
        visits
    }
}
