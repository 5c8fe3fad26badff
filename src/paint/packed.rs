//! One colour on a caller's pixels of one or three bytes, in place.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16, u16x8, u32x4};

use super::converted::for_each_row;
use crate::Color;
use crate::image::PixelView;
use crate::raster::{CoverageView, Levels, TILE, dispatch_256};

/// The arithmetic of `mix`, on pixels of `SIZE` bytes. A row of a tile has `ROW` bytes.
pub(super) fn mix_channels<const SIZE: usize, const ROW: usize>(
    level: Level,
    color: Color,
    coverage: CoverageView<'_>,
    target: &mut PixelView<'_>,
) {
    let stored = target.format.encode(color);
    dispatch_256!(level, simd => {
        let source: u16x8<_> = u8x16::from_fn(simd, |byte| stored[byte % SIZE]).bitcast();
        let spread = u8x16::from_fn(simd, |byte| (byte / SIZE).min(3) as u8);
        for_each_row(coverage, target.area, #[inline(always)] |run, shown, y| {
            let (levels, row) = (coverage.levels(run), (y % TILE) as usize);
            let levels_of = |tile: usize| match levels {
                Levels::Flat(levels) => [levels[row]; 4],
                Levels::Varying(tiles) => tiles[tile].as_chunks().0[row],
            };
            let (whole, rest) = target.bytes(shown.columns(), y).as_chunks_mut::<ROW>();
            for (tile, bytes) in whole.iter_mut().enumerate() {
                mix_row(simd, (source, color.a), (levels_of(tile), spread), bytes);
            }
            if !rest.is_empty() {
                let mut padded = [0; ROW];
                padded[..rest.len()].copy_from_slice(rest);
                mix_row(simd, (source, color.a), (levels_of(whole.len()), spread), &mut padded);
                rest.copy_from_slice(&padded[..rest.len()]);
            }
        });
    });
}

/// `spread` tells which of the four levels each byte takes.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn mix_row<S: Simd, const ROW: usize>(
    simd: S,
    (source, alpha): (u16x8<S>, u8),
    (levels, spread): ([u8; 4], u8x16<S>),
    bytes: &mut [u8; ROW],
) {
    let levels: u8x16<S> = u32x4::splat(simd, u32::from_ne_bytes(levels)).bitcast();
    let levels: u16x8<S> = levels.swizzle_dyn_within_blocks(spread).bitcast();
    let words = bytes.as_chunks_mut::<4>().0;
    let old: u16x8<S> =
        u32x4::from_fn(simd, |index| words.get(index).copied().map_or(0, u32::from_ne_bytes))
            .bitcast();
    let even = mix_lanes((source & 255, alpha), levels & 255, old & 255);
    let odd = mix_lanes((source >> 8, alpha), levels >> 8, old >> 8);
    let new: u32x4<S> = (even | odd << 8).bitcast();
    words.iter_mut().zip(new.to_array()).for_each(|(word, new)| *word = new.to_ne_bytes());
}

#[inline(always)]
fn mix_lanes<S: Simd>(
    (source, alpha): (u16x8<S>, u8),
    levels: u16x8<S>,
    old: u16x8<S>,
) -> u16x8<S> {
    let kept = divide_by_255(levels * u16::from(alpha)) ^ 255;
    divide_by_255(source * levels + old * kept)
}

#[inline(always)]
fn divide_by_255<S: Simd>(values: u16x8<S>) -> u16x8<S> {
    let values = values + 128;
    (values + (values >> 8)) >> 8
}
