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
    pub(super) fn empty(simd: S) -> Self {
        Self([[i32x8::splat(simd, EMPTY[0][0]), i32x8::splat(simd, EMPTY[0][1])]; 2])
    }

    /// From both ends along each axis.
    #[inline(always)]
    pub(super) fn between([[from_x, to_x], [from_y, to_y]]: [[i32x8<S>; 2]; 2]) -> Self {
        Self([[from_x.min(to_x), from_x.max(to_x)], [from_y.min(to_y), from_y.max(to_y)]])
    }

    /// Each box, widened to hold all before it.
    #[inline(always)]
    pub(super) fn running_unions(mut self) -> Self {
        self.widen(self.moved_on::<1>());
        self.widen(self.moved_on::<2>());
        self.widen(self.moved_on::<4>());
        self
    }

    #[inline(always)]
    fn moved_on<const LANES_ON: usize>(&self) -> Self {
        let Self([[a, b], [c, d]]) = *self;
        let moved = moved_on::<S, LANES_ON>;
        Self([[moved(a), moved(b)], [moved(c), moved(d)]])
    }

    /// The last two of `before`, and then the first six of these.
    #[inline(always)]
    pub(super) fn after_last_two_of(&self, before: &Self) -> Self {
        let (Self([[a, b], [c, d]]), Self([[e, f], [g, h]])) = (*before, *self);
        Self([[a.slide::<6>(e), b.slide::<6>(f)], [c.slide::<6>(g), d.slide::<6>(h)]])
    }

    #[inline(always)]
    pub(super) fn last(&self) -> Bounds {
        let Self([[a, b], [c, d]]) = self;
        [[a[LANES - 1], b[LANES - 1]], [c[LANES - 1], d[LANES - 1]]]
    }

    /// A bit for each box that meets the one in the same lane of `others`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn meeting_each(&self, Self([other_xs, other_ys]): &Self) -> u8 {
        let [xs, ys] = self.0;
        let misses = xs[0].simd_gt(other_xs[1])
            | xs[1].simd_lt(other_xs[0])
            | ys[0].simd_gt(other_ys[1])
            | ys[1].simd_lt(other_ys[0]);
        !misses.to_bitmask() as u8
    }

    #[inline(always)]
    fn misses(&self, [[left, right], [top, bottom]]: Bounds) -> mask32x8<S> {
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

/// Moves each value to a later lane, and repeats the first.
#[inline(always)]
fn moved_on<S: Simd, const LANES_ON: usize>(values: i32x8<S>) -> i32x8<S> {
    i32x8::from_fn(
        values.simd,
        #[inline(always)]
        |lane| values[lane.saturating_sub(LANES_ON)],
    )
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

    /// Replaces the boxes.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn set<S: Simd>(&mut self, simd: S, boxes: impl ExactSizeIterator<Item = Bounds>) {
        self.clear();
        self.nodes.resize(boxes.len().div_ceil(LANES), Node::EMPTY);
        for (index, [[left, right], [top, bottom]]) in boxes.enumerate() {
            let (Node([xs, ys]), lane) = (&mut self.nodes[index / LANES], index % LANES);
            (xs[0][lane], xs[1][lane], ys[0][lane], ys[1][lane]) = (left, right, top, bottom);
        }
        self.finish(simd);
    }

    /// Builds the upper levels, once all boxes are there.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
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
    fn get(&self, index: usize) -> Bounds {
        let (Node([xs, ys]), lane) = (&self.nodes[index / LANES], index % LANES);
        [[xs[0][lane], xs[1][lane]], [ys[0][lane], ys[1][lane]]]
    }

    #[inline(always)]
    pub(super) fn group<S: Simd>(&self, simd: S, group: usize) -> Boxes<S> {
        self.nodes[group].load(simd)
    }

    /// Finds the groups of eight boxes, from `group` on, that may meet it, and always itself.
    /// Returns the number of nodes that it looked at.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn search_groups<S: Simd>(&mut self, simd: S, group: usize) -> u64 {
        let Some(&count) = self.levels.get(1) else {
            self.found.clear();
            self.found.extend(group as u32..self.nodes.len() as u32);
            return 0;
        };
        let visits = self.descend(simd, self.get(count * LANES + group), group..count, 1);
        if self.found.is_empty() {
            self.found.push(group as u32);
        }
        visits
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

    /// A bit for each box that meets `bounds`, if there are no more than 64.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn search_few<S: Simd>(&self, simd: S, bounds: Bounds) -> Option<u64> {
        let nodes = &self.nodes[..self.levels.get(1).map_or(self.nodes.len(), |&count| count)];
        if nodes.len() > LANES {
            return None;
        }
        let mut met = 0;
        for node in nodes.iter().rev() {
            met = met << LANES | node.load(simd).meeting(bounds);
        }
        Some(met)
    }

    /// Searches the boxes of the level `lowest`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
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
