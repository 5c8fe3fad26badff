//! Upright rectangles, which are common as shapes and as clips, and need no cells.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x4, i32x16};

use super::coverage::{Coverage, TILE, Tile};
use super::sums::{BIAS, to_levels};
use crate::raster::{FRACTION_BITS, ONE};

/// The least and the greatest corner, in fixed point.
#[derive(Clone, Copy)]
pub(super) struct Rectangle(pub(super) [[u32; 2]; 2]);

impl Rectangle {
    /// Adds its runs in `strips`, which it reaches into.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn scan<S: Simd>(self, simd: S, strips: Range<u32>, coverage: &mut Coverage) {
        let Self([[left, _], [right, _]]) = self;
        let (first, last) = (left / (TILE * ONE), (right - 1) / (TILE * ONE));
        let across =
            |tile: u32| f32x16::float_from(i32x16::block_splat(self.shares(simd, 0, tile)));
        let (on_left, on_right) = (across(first), across(last));
        let (first, last) = (first as usize, last as usize);
        for strip in strips {
            let heights = self.shares(simd, 1, strip);
            let levels = f32x16::float_from(i32x16::from_fn(simd, |pixel| heights[pixel / 4]))
                * (255.0 / ONE as f32);
            let middle = tile(levels * ONE as f32);
            if last - first <= 2 {
                let room = coverage.room(3);
                (room[1], room[0]) = (middle, tile(levels * on_left));
                room[last - first] = tile(levels * on_right);
                coverage.push_varying(strip, first..last + 1);
                continue;
            }
            coverage.room(1)[0] = tile(levels * on_left);
            coverage.push_varying(strip, first..first + 1);
            coverage.push_flat(
                strip,
                first + 1..last,
                [middle[0], middle[4], middle[8], middle[12]],
            );
            coverage.room(1)[0] = tile(levels * on_right);
            coverage.push_varying(strip, last..last + 1);
        }
    }

    /// How much it covers of each pixel along one axis of a tile, in fixed point.
    #[inline(always)]
    fn shares<S: Simd>(self, simd: S, axis: usize, tile: u32) -> i32x4<S> {
        let start = (tile * TILE) << FRACTION_BITS;
        let starts = i32x4::from_fn(simd, |pixel| (pixel as i32) << FRACTION_BITS);
        let within =
            |corner: usize| self.0[corner][axis].saturating_sub(start).min(TILE * ONE) as i32;
        ((starts + ONE as i32).min(within(1)) - starts.max(within(0))).max(0)
    }
}

/// `areas` are in 65,536ths of a level.
#[inline(always)]
fn tile<S: Simd>(areas: f32x16<S>) -> Tile {
    to_levels(i32x16::truncate_from(areas) + BIAS).to_array()
}
