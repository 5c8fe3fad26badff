//! The short way to resolve a small shape whose chains do not cross, as most do not.
//!
//! Each chain then has one weight all along, and no sweep is needed. Vector code compares every
//! pair of boxes, which settles for most pairs which is on the left. The rest are walked. Anything
//! that crosses or is too close to call is left to the sweep.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16};

use super::chains::{Chain, Chains};
use super::crossing::{first_misorder, is_clearly_left};
use super::runs::Run;
use crate::raster::{Inside, greater, lesser, to_fixed};

/// A set of chains has a bit for each.
type Set = u64;

const MAX_CHAINS: usize = Set::BITS as usize;

/// How the other chains lie to one.
#[derive(Clone, Copy, Debug, Default)]
struct Neighbours {
    /// Those that share some height with it, and are on its left.
    left: Set,
    /// Those that share some height with it, and whose boxes do not tell the side.
    unsettled: Set,
    /// Those that are there at its top.
    at_top: Set,
    /// Those that their contour leaves strictly between its top and its bottom.
    turning: Set,
}

/// The chains' boxes in fixed point, and what comparing them found.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Pairwise {
    lefts: [i32; MAX_CHAINS],
    rights: [i32; MAX_CHAINS],
    tops: [i32; MAX_CHAINS],
    bottoms: [i32; MAX_CHAINS],
    /// The height at which the contour leaves each chain.
    exits: [i32; MAX_CHAINS],
    neighbours: [Neighbours; MAX_CHAINS],
}

impl Default for Pairwise {
    fn default() -> Self {
        let zeros = [0; MAX_CHAINS];
        let neighbours = [Neighbours::default(); MAX_CHAINS];
        Self { lefts: zeros, rights: zeros, tops: zeros, bottoms: zeros, exits: zeros, neighbours }
    }
}

impl Pairwise {
    /// Replaces `runs` with the boundary of `shape`, which is made of whole contours, or returns
    /// `false`.
    pub(super) fn resolve(
        &mut self,
        level: Level,
        shape: &Chains,
        rule: Inside,
        runs: &mut Vec<Run>,
    ) -> bool {
        let chains = &shape.chains[..];
        if chains.len() > MAX_CHAINS {
            return false;
        }
        let (mut down, mut last_in_contour): (Set, Set) = (0, 0);
        for (index, chain) in chains.iter().enumerate() {
            // Flipping the top bit keeps the order when the numbers are compared as signed.
            let signed = |pixels: f64| (to_fixed(pixels) ^ (1 << 31)) as i32;
            (self.lefts[index], self.rights[index]) = (signed(chain.min_x), signed(chain.max_x));
            (self.tops[index], self.bottoms[index]) = (signed(chain.top), signed(chain.bottom));
            self.exits[index] =
                if chain.direction > 0 { self.bottoms[index] } else { self.tops[index] };
            down |= Set::from(chain.direction > 0) << index;
            last_in_contour |= Set::from(chain.ends_contour) << index;
        }
        dispatch!(level, simd => self.compare_boxes(simd, chains.len()));
        if !self.settle(shape) {
            return false;
        }

        runs.clear();
        let first_in_contour = last_in_contour << 1 | 1;
        let (mut is_sound, mut orientation) = (true, 0);
        for (index, (chain, near)) in chains.iter().zip(&self.neighbours).enumerate() {
            // The winding number along a chain stays the same if, wherever a contour turns beside
            // it, the next chain is on the same side. The sum carries a contour's first bit to its last.
            let wrapped =
                (near.left & first_in_contour).wrapping_add(!last_in_contour) & last_in_contour;
            let next_is_left = (near.left >> 1 & !last_in_contour) | wrapped;
            is_sound &= (near.left ^ next_is_left) & near.turning == 0;

            let passed = near.left & near.at_top;
            let winding =
                (passed & down).count_ones() as i32 - (passed & !down).count_ones() as i32;
            let weight = i32::from(rule.contains(winding + chain.direction))
                - i32::from(rule.contains(winding));
            // A contour is boundary as a whole or not at all. Only ties could make it seem otherwise.
            is_sound &=
                (first_in_contour >> index & 1 == 1) | (weight * chain.direction == orientation);
            orientation = weight * chain.direction;
            if weight != 0 {
                runs.push(Run {
                    first_edge: chain.first,
                    top: chain.top,
                    bottom: chain.bottom,
                    weight,
                });
            }
        }
        is_sound
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn compare_boxes<S: Simd>(&mut self, simd: S, count: usize) {
        for index in 0..count.min(MAX_CHAINS) {
            let (left, right) = (self.lefts[index], self.rights[index]);
            let (top, bottom) = (self.tops[index], self.bottoms[index]);
            let mut near = Neighbours::default();
            for block in 0..count.div_ceil(16).min(MAX_CHAINS / 16) {
                let first = 16 * block;
                let tops = i32x16::from_slice(simd, &self.tops[first..first + 16]);
                let bottoms = i32x16::from_slice(simd, &self.bottoms[first..first + 16]);
                let exits = i32x16::from_slice(simd, &self.exits[first..first + 16]);
                let is_left =
                    i32x16::from_slice(simd, &self.rights[first..first + 16]).simd_le(left);
                let is_right =
                    i32x16::from_slice(simd, &self.lefts[first..first + 16]).simd_ge(right);
                let reaches_top = bottoms.simd_gt(top);
                let is_beside = reaches_top & tops.simd_lt(bottom);
                near.left |= (is_beside & is_left & !is_right).to_bitmask() << first;
                near.unsettled |= (is_beside & !(is_left ^ is_right)).to_bitmask() << first;
                near.at_top |= (reaches_top & tops.simd_le(top)).to_bitmask() << first;
                near.turning |= (exits.simd_gt(top) & exits.simd_lt(bottom)).to_bitmask() << first;
            }
            // Lanes past the last chain hold an earlier shape. Each unsettled pair is kept once.
            let all = Set::MAX >> (MAX_CHAINS - count);
            (near.left, near.turning) = (near.left & all, near.turning & all);
            near.unsettled &= (1 << index) - 1;
            self.neighbours[index] = near;
        }
    }

    /// Finds the side for each unsettled pair, unless one crosses or is too close.
    fn settle(&mut self, shape: &Chains) -> bool {
        for (index, chain) in shape.chains.iter().enumerate() {
            let mut unsettled = self.neighbours[index].unsettled;
            while unsettled != 0 {
                let other = unsettled.trailing_zeros() as usize;
                unsettled &= unsettled - 1;
                let Some(is_left) = stays_left(shape, chain, &shape.chains[other]) else {
                    return false;
                };
                let (left, right) = if is_left { (index, other) } else { (other, index) };
                self.neighbours[right].left |= 1 << left;
            }
        }
        true
    }
}

/// Whether `a` is left of `b` at every height that they share, or right of it. `None` if neither.
fn stays_left(shape: &Chains, a: &Chain, b: &Chain) -> Option<bool> {
    let (top, bottom) = (greater(a.top, b.top), lesser(a.bottom, b.bottom));
    let edge_at = |first: usize, y: f64| {
        first + shape.edges[first..].iter().take_while(|edge| edge.bottom().y <= y).count()
    };
    let (first_a, first_b) = (edge_at(a.first as usize, top), edge_at(b.first as usize, top));
    let middle = 0.5 * (top + bottom);
    let is_left = is_clearly_left(
        &shape.edges[edge_at(first_a, middle)],
        &shape.edges[edge_at(first_b, middle)],
        middle,
    )?;
    let (mut on_left, mut on_right) = if is_left { (first_a, first_b) } else { (first_b, first_a) };
    loop {
        let (left, right) = (&shape.edges[on_left], &shape.edges[on_right]);
        if first_misorder(left, right, top).is_some() {
            return None;
        }
        if lesser(left.bottom().y, right.bottom().y) >= bottom {
            return Some(is_left);
        }
        on_left += usize::from(left.bottom().y <= right.bottom().y);
        on_right += usize::from(right.bottom().y <= left.bottom().y);
    }
}
