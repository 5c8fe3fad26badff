//! The vector code that puts paint on pixels, sixteen at a time.
//!
//! Every case is `(source * coverage + pixel * kept) / 255`, rounded once. Zero coverage leaves a
//! pixel as it was, so a vector may reach past the end of a span.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u8x64, u16x32, u32x16};

use crate::image::{PixelBuffer, PixelView};
use crate::raster::{Coverage, PADDING, StoredSpan};

/// What is mixed in.
#[derive(Clone, Copy)]
pub(crate) enum Mix<'a> {
    /// One premultiplied colour, over the pixels.
    Color([u8; 4]),
    /// A buffer, over the pixels.
    Over(&'a PixelBuffer),
    /// A buffer, in place of the pixels.
    Replace(&'a PixelBuffer),
}

/// Mixes into `target` under `spans`, which are some of those of `coverage`.
pub(crate) fn mix(
    level: Level,
    what: Mix<'_>,
    coverage: &Coverage,
    spans: &[StoredSpan],
    target: &mut PixelView<'_>,
) {
    dispatch!(level, simd => match what {
        Mix::Color(color @ [.., 255]) => mix_spans::<_, true>(simd, color, coverage, spans, target),
        Mix::Color(color) => mix_spans::<_, false>(simd, color, coverage, spans, target),
        Mix::Over(buffer) => mix_spans::<_, false>(simd, buffer, coverage, spans, target),
        Mix::Replace(buffer) => mix_spans::<_, true>(simd, buffer, coverage, spans, target),
    });
}

/// Where the source's pixels come from.
trait Supply: Copy {
    /// Sixteen pixels from column `x` of row `y`.
    fn load<S: Simd>(self, simd: S, x: u32, y: u32) -> u32x16<S>;

    fn copy_to<S: Simd>(self, simd: S, pixels: &mut [[u8; 4]], x: u32, y: u32);
}

impl Supply for [u8; 4] {
    #[inline(always)]
    fn load<S: Simd>(self, simd: S, _: u32, _: u32) -> u32x16<S> {
        u32x16::splat(simd, u32::from_ne_bytes(self))
    }

    #[inline(always)]
    fn copy_to<S: Simd>(self, simd: S, pixels: &mut [[u8; 4]], x: u32, y: u32) {
        let vector = self.load(simd, x, y).to_bytes();
        let (blocks, rest) = pixels.as_flattened_mut().as_chunks_mut();
        blocks.iter_mut().for_each(|block| vector.store_array(block));
        rest.as_chunks_mut().0.fill(self);
    }
}

impl Supply for &PixelBuffer {
    #[inline(always)]
    fn load<S: Simd>(self, simd: S, x: u32, y: u32) -> u32x16<S> {
        u8x64::from_slice(simd, self.pixels_from(x, y)[..PADDING].as_flattened()).bitcast()
    }

    #[inline(always)]
    fn copy_to<S: Simd>(self, _: S, pixels: &mut [[u8; 4]], x: u32, y: u32) {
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
    target: &mut PixelView<'_>,
) {
    let lanes = u8x16::from_fn(simd, |lane| lane as u8);
    for &span in spans {
        let (x, top, len) = (u32::from(span.x), u32::from(span.y), usize::from(span.len));
        let rows = top..top + u32::from(span.height);
        if HIDES && span.uniform == 255 {
            for y in rows {
                source.copy_to(simd, &mut target.row_from(x, y)[..len], x, y);
            }
            continue;
        }
        let columns = len.div_ceil(PADDING);
        let blocks = if span.uniform == 0 { coverage.padded(span) } else { &[] };
        for column in 0..columns {
            let left = x + (column * PADDING) as u32;
            let within = lanes.simd_lt((len - column * PADDING).min(PADDING) as u8);
            let uniform = within.select(u8x16::splat(simd, span.uniform), u8x16::splat(simd, 0));
            let room = 4 * (target.area.right - left) as usize;
            let (mut start, mut block) = (target.offset(left, top), column);
            for y in rows.clone() {
                let levels = if span.uniform == 0 {
                    u8x16::load_array_ref(simd, &blocks[block])
                } else {
                    uniform
                };
                let paint = source.load(simd, left, y);
                if room >= 4 * PADDING {
                    let pixels = &mut target.data[start..start + 4 * PADDING];
                    mixed::<S, HIDES>(simd, paint, levels, u8x64::from_slice(simd, pixels))
                        .store_slice(pixels);
                } else {
                    let (pixels, mut whole) =
                        (&mut target.data[start..start + room], [0; 4 * PADDING]);
                    whole[..room].copy_from_slice(pixels);
                    whole = mixed::<S, HIDES>(simd, paint, levels, u8x64::load_array(simd, whole))
                        .to_array();
                    pixels.copy_from_slice(&whole[..room]);
                }
                (start, block) = (start + target.stride, block + columns);
            }
        }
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
