//! Running sums along cells, which turn them into levels of coverage and clear them.

use std::mem::take;

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x64, i32x4, i32x16, u8x16, u8x64};

use crate::raster::{FRACTION_BITS, ONE};

/// The cells in the widest vector.
pub(super) const BLOCK: usize = 16;

/// The sum at the start of a row. Half a level rounds, and a little more makes a pixel that is
/// exactly half covered 128 whatever its edge's slope. The -128 lets a signed narrowing saturate.
pub(super) const BIAS: i32 = (ONE / 2 + ONE / 1024) as i32 - 128 * ONE as i32;

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(super) struct Block([i32; BLOCK]);

/// Clears a tile's cells and returns its coverage. `sums` has each row's running sum four times.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn take_tile<S: Simd>(
    simd: S,
    [a, b, c, d]: [&mut [i32; 4]; 4],
    sums: &mut i32x16<S>,
) -> u8x16<S> {
    let upper = i32x4::load_array(simd, take(a)).combine(i32x4::load_array(simd, take(b)));
    let lower = i32x4::load_array(simd, take(c)).combine(i32x4::load_array(simd, take(d)));
    let (mut cells, zero) = (upper.combine(lower), i32x16::splat(simd, 0));
    cells += zero.slide_within_blocks::<3>(cells);
    cells += zero.slide_within_blocks::<2>(cells);
    cells += *sums;
    *sums = cells.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |byte| 12 + byte as u8 % 4));
    to_levels(cells)
}

/// The coverage of a tile, from its sums with the [`BIAS`].
#[inline(always)]
pub(super) fn to_levels<S: Simd>(sums: i32x16<S>) -> u8x16<S> {
    let (upper, lower) = (sums >> FRACTION_BITS).split();
    let (upper, lower) = upper.saturating_narrow(lower).split();
    let signed: i8x16<S> = upper.saturating_narrow(lower);
    signed.to_bytes() ^ 128
}

/// Clears a block and returns its coverage, less 128. `sum` holds the running sum in every lane.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn take_block<S: Simd>(simd: S, block: &mut Block, sum: &mut i32x16<S>) -> i32x16<S> {
    let zero = i32x16::splat(simd, 0);
    let mut sums = i32x16::load_array(simd, take(block).0);
    sums += zero.slide::<15>(sums);
    sums += zero.slide::<14>(sums);
    sums += zero.slide::<12>(sums);
    sums += zero.slide::<8>(sums);
    let coverage = (sums + *sum) >> FRACTION_BITS;
    *sum += i32x16::splat(simd, sums[15]);
    coverage
}

/// Clears four blocks and returns their coverage. `sum` holds the running sum in every lane.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn take_group<S: Simd>(
    simd: S,
    [a, b, c, d]: &mut [Block; 4],
    sum: &mut i32x16<S>,
) -> u8x64<S> {
    #[cfg(target_arch = "x86_64")]
    if let (Some(avx2), 8) = (simd.level().as_avx2(), S::i32s::LEN) {
        use fearless_simd::{i32x8, u8x32};
        let mut total = sum.split().0.to_array();
        let first = take_pair(avx2, [take(a), take(b)], &mut total);
        let second = take_pair(avx2, [take(c), take(d)], &mut total);
        *sum = i32x8::load_array(simd, total).combine(i32x8::load_array(simd, total));
        return u8x32::load_array(simd, first).combine(u8x32::load_array(simd, second)) ^ 128;
    }
    let first = take_block(simd, a, sum).saturating_narrow(take_block(simd, b, sum));
    let second = take_block(simd, c, sum).saturating_narrow(take_block(simd, d, sum));
    let signed: i8x64<S> = first.saturating_narrow(second);
    signed.to_bytes() ^ 128
}

// Shifts across a whole vector are slow in AVX2. So the cells of two blocks are taken as eight
// *fours*, with one in each lane of four vectors, and only their totals are summed across lanes.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn take_pair(_avx2: Avx2, blocks: [Block; 2], sum: &mut [i32; 8]) -> [u8; 32] {
        use std::arch::x86_64::*;

        use bytemuck::cast;
        // The even fours go to the lower halves, and the odd ones to the upper.
        let [a, b, c, d]: [__m256i; 4] = cast(blocks);
        let lows = (_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d));
        let highs = (_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d));
        let one = _mm256_unpacklo_epi64(lows.0, lows.1);
        let two = _mm256_add_epi32(one, _mm256_unpackhi_epi64(lows.0, lows.1));
        let three = _mm256_add_epi32(two, _mm256_unpacklo_epi64(highs.0, highs.1));
        let four = _mm256_add_epi32(three, _mm256_unpackhi_epi64(highs.0, highs.1));

        let pairs = _mm256_add_epi32(four, _mm256_permute4x64_epi64::<0x4e>(four));
        let totals = _mm256_add_epi32(pairs, _mm256_slli_si256::<4>(pairs));
        let totals = _mm256_add_epi32(totals, _mm256_slli_si256::<8>(totals));
        let before = _mm256_sub_epi32(totals, _mm256_blend_epi32::<0xf0>(pairs, four));
        let before = _mm256_add_epi32(before, cast(*sum));
        *sum = cast(_mm256_add_epi32(cast(*sum), _mm256_shuffle_epi32::<0xff>(totals)));

        let level = |sums| _mm256_srai_epi32::<16>(_mm256_add_epi32(sums, before));
        let early = _mm256_packs_epi32(level(one), level(two));
        let bytes = _mm256_packs_epi16(early, _mm256_packs_epi32(level(three), level(four)));
        let by_four: [u8; 32] = std::array::from_fn(|byte| (byte % 4 * 4 + byte % 16 / 4) as u8);
        let fours = _mm256_shuffle_epi8(bytes, cast(by_four));
        cast(_mm256_permutevar8x32_epi32(fours, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)))
    }
);
