//! The vector code that puts paint on pixels, sixteen at a time.
//!
//! Every case is `(source * coverage + pixel * kept) / 255`, rounded once. Zero coverage leaves a
//! pixel as it was, so a vector may reach past the end of a span.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u8x64, u16x32, u32x16};

use super::surface::{Surface, Tile};
use crate::raster::{Coverage, PADDING, StoredSpan};

/// What is mixed in.
#[derive(Clone, Copy)]
pub(super) enum Mix<'a> {
    /// One premultiplied colour, over the pixels.
    Color([u8; 4]),
    /// A tile, over the pixels.
    Over(&'a Tile),
    /// A tile, in place of the pixels.
    Replace(&'a Tile),
}

/// Mixes into `target` under `spans`, which are some of those of `coverage`.
pub(super) fn mix(
    level: Level,
    what: Mix<'_>,
    coverage: &Coverage,
    spans: &[StoredSpan],
    target: &mut Surface<'_>,
) {
    dispatch!(level, simd => match what {
        Mix::Color(color @ [.., 255]) => mix_spans::<_, true>(simd, color, coverage, spans, target),
        Mix::Color(color) => mix_spans::<_, false>(simd, color, coverage, spans, target),
        Mix::Over(tile) => mix_spans::<_, false>(simd, tile, coverage, spans, target),
        Mix::Replace(tile) => mix_spans::<_, true>(simd, tile, coverage, spans, target),
    });
}

/// Where the source's pixels come from.
trait Supply: Copy {
    /// Sixteen pixels from column `x` of row `y`.
    fn load<S: Simd>(self, simd: S, x: u32, y: u32) -> u32x16<S>;

    fn copy_to(self, pixels: &mut [[u8; 4]], x: u32, y: u32);
}

impl Supply for [u8; 4] {
    #[inline(always)]
    fn load<S: Simd>(self, simd: S, _: u32, _: u32) -> u32x16<S> {
        u32x16::splat(simd, u32::from_ne_bytes(self))
    }

    #[inline(always)]
    fn copy_to(self, pixels: &mut [[u8; 4]], _: u32, _: u32) {
        pixels.fill(self);
    }
}

impl Supply for &Tile {
    #[inline(always)]
    fn load<S: Simd>(self, simd: S, x: u32, y: u32) -> u32x16<S> {
        u8x64::from_slice(simd, self.pixels_from(x, y)[..PADDING].as_flattened()).bitcast()
    }

    #[inline(always)]
    fn copy_to(self, pixels: &mut [[u8; 4]], x: u32, y: u32) {
        pixels.copy_from_slice(&self.pixels_from(x, y)[..pixels.len()]);
    }
}

/// `HIDES` says that full coverage leaves nothing of the old pixel.
#[inline(always)]
fn mix_spans<S: Simd, const HIDES: bool>(
    simd: S,
    source: impl Supply,
    coverage: &Coverage,
    spans: &[StoredSpan],
    target: &mut Surface<'_>,
) {
    for &span in spans {
        let (x, y, len) = (u32::from(span.x), u32::from(span.y), usize::from(span.len));
        let row = target.row_from(x, y);
        if span.uniform == 0 {
            for (block, first) in coverage.padded(span).iter().zip((0..).step_by(PADDING)) {
                let (paint, levels) =
                    (source.load(simd, x + first as u32, y), u8x16::load_array_ref(simd, block));
                mix_block::<S, HIDES>(simd, paint, levels, &mut row[first..]);
            }
        } else if HIDES && span.uniform == 255 {
            source.copy_to(&mut row[..len], x, y);
        } else {
            let lanes = u8x16::from_fn(simd, |lane| lane as u8);
            for first in (0..len).step_by(PADDING) {
                let within = lanes.simd_lt((len - first).min(PADDING) as u8);
                let levels = within.select(u8x16::splat(simd, span.uniform), u8x16::splat(simd, 0));
                let paint = source.load(simd, x + first as u32, y);
                mix_block::<S, HIDES>(simd, paint, levels, &mut row[first..]);
            }
        }
    }
}

/// Mixes into the first sixteen of `pixels`, or as many as there are.
#[inline(always)]
fn mix_block<S: Simd, const HIDES: bool>(
    simd: S,
    paint: u32x16<S>,
    levels: u8x16<S>,
    pixels: &mut [[u8; 4]],
) {
    let bytes = pixels.as_flattened_mut();
    let mut last = [0; 4 * PADDING];
    if let Some(block) = bytes.first_chunk_mut() {
        mixed::<S, HIDES>(simd, paint, levels, u8x64::load_array_ref(simd, block))
            .store_array(block);
    } else {
        last[..bytes.len()].copy_from_slice(bytes);
        last = mixed::<S, HIDES>(simd, paint, levels, u8x64::load_array(simd, last)).to_array();
        bytes.copy_from_slice(&last[..bytes.len()]);
    }
}

#[inline(always)]
fn mixed<S: Simd, const HIDES: bool>(
    simd: S,
    paint: u32x16<S>,
    levels: u8x16<S>,
    pixels: u8x64<S>,
) -> u8x64<S> {
    // Even and odd bytes are handled apart, as 16-bit lanes, so no widening shuffle is needed.
    let spread = u8x64::block_splat(levels)
        .swizzle_dyn_within_blocks(u8x64::from_fn(simd, |byte| byte as u8 / 4));
    let covered = spread.bitcast::<u16x32<S>>() >> 8;
    let hidden = if HIDES {
        covered
    } else {
        let alphas = paint
            .to_bytes()
            .swizzle_dyn_within_blocks(u8x64::from_fn(simd, |byte| (byte as u8 % 16) | 3));
        divide_by_255((alphas.bitcast::<u16x32<S>>() >> 8) * covered)
    };
    let kept = hidden ^ 255;
    let (paint, pixels): (u16x32<S>, u16x32<S>) = (paint.bitcast(), pixels.bitcast());
    let even = divide_by_255((paint & 255) * covered + (pixels & 255) * kept);
    let odd = divide_by_255((paint >> 8) * covered + (pixels >> 8) * kept);
    (even | (odd << 8)).bitcast()
}

/// Rounds to the nearest.
#[inline(always)]
fn divide_by_255<S: Simd>(value: u16x32<S>) -> u16x32<S> {
    let value = value + 128;
    (value + (value >> 8)) >> 8
}
