//! The vector code that puts paint on pixels, a tile at a time.
//!
//! Every case is `(source * coverage + pixel * kept) / 255`, rounded once. Zero coverage leaves a
//! pixel as it was, so a tile may reach past a shape.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16, u8x32, u8x64, u16x16, u16x32, u32x8, u32x16};

use crate::image::{PixelBuffer, PixelView};
use crate::raster::{CoverageView, Levels, PixelBox, Run, TILE, dispatch_256, flat_tile};

/// The four rows of some tiles side by side.
type Rows<'a> = [&'a mut [[u8; 16]]; 4];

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

/// Mixes into `target` under `coverage`, which starts within it.
pub(crate) fn mix(
    level: Level,
    what: Mix<'_>,
    coverage: CoverageView<'_>,
    target: &mut PixelView<'_>,
) {
    match what {
        Mix::Color(color @ [.., 255]) => mix_from::<true>(level, color, coverage, target),
        Mix::Color(color) => mix_from::<false>(level, color, coverage, target),
        Mix::Over(buffer) => mix_from::<false>(level, buffer, coverage, target),
        Mix::Replace(buffer) => mix_from::<true>(level, buffer, coverage, target),
    }
}

/// Where the source's pixels come from.
pub(super) trait Supply {
    /// The most tiles that [`Self::prepare`] takes.
    const AT_ONCE: usize = usize::MAX;

    /// Announces some tiles side by side, which are the only ones to be asked for until the next call.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn prepare<S: Simd>(&mut self, _simd: S, _first: (u32, u32), _count: usize) {}

    /// The premultiplied tile whose first pixel is at `x` and `y`.
    fn tile<S: Simd>(&mut self, simd: S, x: u32, y: u32) -> u32x16<S>;

    /// The one colour of all pixels, if the type has only one.
    #[inline(always)]
    fn color(&self) -> Option<[u8; 4]> {
        None
    }
}

impl Supply for [u8; 4] {
    #[inline(always)]
    fn tile<S: Simd>(&mut self, simd: S, _: u32, _: u32) -> u32x16<S> {
        u32x16::splat(simd, u32::from_ne_bytes(*self))
    }

    #[inline(always)]
    fn color(&self) -> Option<[u8; 4]> {
        Some(*self)
    }
}

impl Supply for &PixelBuffer {
    #[inline(always)]
    fn tile<S: Simd>(&mut self, simd: S, x: u32, y: u32) -> u32x16<S> {
        let row = |row: u32| self.pixels_from(x, y + row)[..4].as_flattened();
        load(simd, [row(0), row(1), row(2), row(3)]).bitcast()
    }
}

/// `HIDES` says that full coverage leaves nothing of the old pixel.
#[inline(never)]
pub(super) fn mix_from<const HIDES: bool>(
    level: Level,
    mut source: impl Supply,
    coverage: CoverageView<'_>,
    target: &mut PixelView<'_>,
) {
    dispatch_256!(level, simd => mix_runs::<_, HIDES>(simd, &mut source, coverage, target));
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn mix_runs<S: Simd, const HIDES: bool>(
    simd: S,
    source: &mut impl Supply,
    coverage: CoverageView<'_>,
    target: &mut PixelView<'_>,
) {
    let area = target.area;
    let (first, count) = ((area.left / TILE) as usize, area.width() / TILE as usize);
    let (mut runs, mut overhangs) = (coverage.runs, false);
    while let [Run { strip, .. }, ..] = *runs
        && (u32::from(strip) + 1) * TILE <= area.bottom
    {
        let y = u32::from(strip) * TILE;
        let [a, b, c, d] = target.tiles(area.left, y, count);
        while let [run, later @ ..] = runs
            && run.strip == strip
        {
            let (start, end) = (run.columns().start - first, run.columns().end - first);
            let range = start.min(count)..end.min(count);
            let rows = [
                &mut a[range.clone()],
                &mut b[range.clone()],
                &mut c[range.clone()],
                &mut d[range],
            ];
            mix_tiles::<S, HIDES, _>(
                simd,
                source,
                (u32::from(run.column) * TILE, y),
                coverage.levels(*run),
                rows,
            );
            (runs, overhangs) = (later, overhangs | (end > count));
        }
    }
    // A tile that reaches past the target is mixed in a copy.
    for &run in if overhangs { coverage.runs } else { runs } {
        let Range { start, end } = run.columns();
        let is_cut = (u32::from(run.strip) + 1) * TILE > area.bottom;
        for column in (if is_cut { start } else { start.max(first + count) })..end {
            let (part, mut copy) = (run.part(column..column + 1), [[[0; 16]; 1]; 4]);
            let shown = part.area().intersect(area);
            if !shown.is_empty() {
                swap_part(target, shown, &mut copy);
                let levels = match coverage.levels(part) {
                    Levels::Flat(levels) => flat_tile(levels),
                    Levels::Varying(tiles) => tiles[0],
                };
                source.prepare(simd, (shown.left, shown.top), 1);
                let ([a, b, c, d], paint) = (&mut copy, source.tile(simd, shown.left, shown.top));
                mix_tile::<S, HIDES>(
                    simd,
                    paint,
                    Some(u8x16::load_array(simd, levels)),
                    &mut [a, b, c, d],
                    0,
                );
                swap_part(target, shown, &mut copy);
            }
        }
    }
}

#[inline(never)]
fn swap_part(target: &mut PixelView<'_>, shown: PixelBox, copy: &mut [[[u8; 16]; 1]; 4]) {
    for (y, [row]) in shown.rows().zip(copy) {
        let pixels = target.row_from(shown.left, y).iter_mut();
        pixels.zip(row.as_chunks_mut().0).for_each(|(pixel, copy)| std::mem::swap(pixel, copy));
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn mix_tiles<S: Simd, const HIDES: bool, T: Supply>(
    simd: S,
    source: &mut T,
    (x, y): (u32, u32),
    levels: Levels<'_>,
    mut rows: Rows<'_>,
) {
    let (count, flat) = (rows[0].len(), &mut [[0; 16]]);
    let (tiles, step) = match (levels, source.color()) {
        (Levels::Flat([255, 255, 255, 255]), Some(color)) => {
            return cover::<S, HIDES>(simd, color, rows);
        }
        (Levels::Flat([255, 255, 255, 255]), None) => (None, 0),
        (Levels::Flat(levels), _) => {
            flat[0] = flat_tile(levels);
            (Some(&flat[..]), 0)
        }
        (Levels::Varying(tiles), _) => (Some(tiles), 1),
    };
    let mut first = 0;
    while first < count {
        let end = first + (count - first).min(T::AT_ONCE);
        source.prepare(simd, (x + first as u32 * TILE, y), end - first);
        if let Some(tiles) = tiles {
            for index in first..end {
                let paint = source.tile(simd, x + index as u32 * TILE, y);
                let levels = u8x16::load_array_ref(simd, &tiles[index * step]);
                mix_tile::<S, HIDES>(simd, paint, Some(levels), &mut rows, index);
            }
        } else {
            for index in first..end {
                let paint = source.tile(simd, x + index as u32 * TILE, y);
                mix_tile::<S, HIDES>(simd, paint, None, &mut rows, index);
            }
        }
        first = end;
    }
}

/// `levels` is `None` for full coverage.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn mix_tile<S: Simd, const HIDES: bool>(
    simd: S,
    paint: u32x16<S>,
    levels: Option<u8x16<S>>,
    [a, b, c, d]: &mut Rows<'_>,
    index: usize,
) {
    let pixels = load(simd, [&a[index], &b[index], &c[index], &d[index]]);
    let (upper, lower) = match levels {
        Some(levels) => mixed::<S, HIDES>(simd, paint, levels, pixels),
        None if HIDES => paint.to_bytes(),
        None => {
            let (kept, pixels): (_, u16x32<S>) = (alphas(simd, paint) ^ 255, pixels.bitcast());
            paint.to_bytes().saturating_add(join((pixels & 255) * kept, (pixels >> 8) * kept))
        }
    }
    .split();
    let ((first, second), (third, fourth)) = (upper.split(), lower.split());
    first.store_array(&mut a[index]);
    second.store_array(&mut b[index]);
    third.store_array(&mut c[index]);
    fourth.store_array(&mut d[index]);
}

#[inline(always)]
fn load<S: Simd>(simd: S, [a, b, c, d]: [&[u8]; 4]) -> u8x64<S> {
    let upper = u8x16::from_slice(simd, a).combine(u8x16::from_slice(simd, b));
    upper.combine(u8x16::from_slice(simd, c).combine(u8x16::from_slice(simd, d)))
}

/// Lays one colour over whole rows, which is most of the pixels of most pictures.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn cover<S: Simd, const HIDES: bool>(simd: S, color: [u8; 4], [a, b, c, d]: Rows<'_>) {
    let over = Over {
        paint: u32x8::splat(simd, u32::from_ne_bytes(color)).to_bytes(),
        kept: u16x16::splat(simd, (!color[3]).into()),
    };
    let count = a.len();
    let [b, c, d] = [&mut b[..count], &mut c[..count], &mut d[..count]];
    if count % 2 == 1 {
        let last = count - 1;
        for (upper, lower) in [(&mut a[last], &mut b[last]), (&mut c[last], &mut d[last])] {
            let pixels =
                u8x16::load_array_ref(simd, upper).combine(u8x16::load_array_ref(simd, lower));
            let (first, second) = over.apply::<HIDES>(pixels).split();
            first.store_array(upper);
            second.store_array(lower);
        }
    }
    let [a, b, c, d] =
        [a.as_chunks_mut::<2>().0, b.as_chunks_mut().0, c.as_chunks_mut().0, d.as_chunks_mut().0];
    for index in 0..count / 2 {
        for pair in [&mut a[index], &mut b[index], &mut c[index], &mut d[index]] {
            let pixels = pair.as_flattened_mut();
            over.apply::<HIDES>(u8x32::from_slice(simd, pixels)).store_slice(pixels);
        }
    }
}

/// One colour at full coverage.
struct Over<S: Simd> {
    paint: u8x32<S>,
    kept: u16x16<S>,
}

impl<S: Simd> Over<S> {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn apply<const HIDES: bool>(&self, pixels: u8x32<S>) -> u8x32<S> {
        if HIDES {
            return self.paint;
        }
        let pixels: u16x16<S> = pixels.bitcast();
        let (even, odd) = ((pixels & 255) * self.kept, (pixels >> 8) * self.kept);
        self.paint + (divide_half(even) | divide_half(odd) << 8).to_bytes()
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn mixed<S: Simd, const HIDES: bool>(
    simd: S,
    paint: u32x16<S>,
    levels: u8x16<S>,
    pixels: u8x64<S>,
) -> u8x64<S> {
    // Even and odd bytes are handled apart, as 16-bit lanes, so no widening shuffle is needed.
    let spread = u8x64::from_fn(simd, |byte| if byte % 2 == 0 { byte as u8 / 4 } else { 0 });
    let covered =
        u8x64::block_splat(levels).swizzle_dyn_within_blocks(spread).bitcast::<u16x32<S>>() & 255;
    let kept = if HIDES { covered } else { divide_by_255(alphas(simd, paint) * covered) } ^ 255;
    let (paint, pixels): (u16x32<S>, u16x32<S>) = (paint.bitcast(), pixels.bitcast());
    join(
        (paint & 255) * covered + (pixels & 255) * kept,
        (paint >> 8) * covered + (pixels >> 8) * kept,
    )
}

/// Each pixel's alpha, in both of its 16-bit lanes.
#[inline(always)]
fn alphas<S: Simd>(simd: S, paint: u32x16<S>) -> u16x32<S> {
    let indices = u8x64::from_fn(simd, |byte| (byte as u8 % 16) | 3);
    paint.to_bytes().swizzle_dyn_within_blocks(indices).bitcast::<u16x32<S>>() >> 8
}

/// Divides the sums for even and odd bytes by 255, and interleaves them.
#[inline(always)]
fn join<S: Simd>(even: u16x32<S>, odd: u16x32<S>) -> u8x64<S> {
    (divide_by_255(even) | divide_by_255(odd) << 8).to_bytes()
}

#[inline(always)]
fn divide_by_255<S: Simd>(values: u16x32<S>) -> u16x32<S> {
    let (low, high) = values.split();
    divide_half(low).combine(divide_half(high))
}

/// Divides by 255, to the nearest.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn divide_half<S: Simd>(values: u16x16<S>) -> u16x16<S> {
    let values = values + 128;
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = values.simd.level().as_avx2() {
        return u16x16::load_array(values.simd, times_257_high(avx2, values.to_array()));
    }
    (values + (values >> 8)) >> 8
}

// The same sum and shifts in one instruction, which the portable vectors do not offer.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn times_257_high(_avx2: Avx2, values: [u16; 16]) -> [u16; 16] {
        use std::arch::x86_64::{_mm256_mulhi_epu16, _mm256_set1_epi16};
        bytemuck::cast(_mm256_mulhi_epu16(bytemuck::cast(values), _mm256_set1_epi16(257)))
    }
);
