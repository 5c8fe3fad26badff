//! The colours between two stops of a gradient, for a whole tile in one vector of 16-bit lanes.
//!
//! Colour and alpha each change evenly with the share `u` of the way, so their product is
//! `start + rise u + bow u (1 - u)`. All three terms fit in 16 bits, with 7 of them for fractions.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x16, i32x16, u32x16};

use crate::Color;

const FRACTION_BITS: u32 = 7;

/// The whole way, as a share.
const WHOLE: f32 = 32768.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// It reaches from the first offset, up to but without the second.
    pub(super) offsets: [f32; 2],
    /// From an offset to a share. It is 0 if the colour never changes.
    scale: f32,
    /// The pixel at the start.
    plain: u32,
    /// For red, green, blue and alpha.
    start: [i16; 4],
    rise: [i16; 4],
    bow: [i16; 4],
}

impl Stretch {
    pub(super) fn new(offsets: [f32; 2], colors: [Color; 2], opacity: f32) -> Self {
        let unit = (1 << FRACTION_BITS) as f32;
        let [from, to] = colors.map(|Color { r, g, b, .. }| [r, g, b, 255].map(f32::from));
        let [early, late] = colors.map(|color| f32::from(color.a) / 255.0 * opacity * unit);
        let each = |term: &dyn Fn(f32, f32) -> f32| {
            // The sum's last bit is worth 1, so the addition rounds.
            [0, 1, 2, 3].map(|channel| {
                (term(from[channel], to[channel]) + (3 << 22) as f32).to_bits() as i16
            })
        };
        let start = each(&|from, _| from * early + unit / 2.0);
        Self {
            offsets,
            scale: if colors[0] == colors[1] { 0.0 } else { WHOLE / (offsets[1] - offsets[0]) },
            plain: u32::from_ne_bytes(start.map(|value| (value >> FRACTION_BITS) as u8)),
            start,
            rise: each(&|from, to| to * late - from * early),
            bow: each(&|from, to| (to - from) * (early - late)),
        }
    }

    /// Premultiplied pixels. Those whose offsets lie outside mean nothing.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn at<S: Simd>(&self, offsets: f32x16<S>) -> u32x16<S> {
        if self.scale == 0.0 {
            return u32x16::splat(offsets.simd, self.plain);
        }
        let (low, high) = i32x16::truncate_from((offsets - self.offsets[0]) * self.scale).split();
        let share = low.saturating_narrow(high);
        let arch = share - times(share, share);
        let alpha = self.along(3, share);
        // Rounding must not lift a channel above its alpha.
        let [r, g, b] = [
            self.bowed(0, share, arch).min(alpha),
            self.bowed(1, share, arch).min(alpha),
            self.bowed(2, share, arch).min(alpha),
        ];
        let (first, second) = side_by_side(r, g).interleave(side_by_side(b, alpha));
        first.combine(second).bitcast()
    }

    #[inline(always)]
    fn along<S: Simd>(&self, channel: usize, share: i16x16<S>) -> i16x16<S> {
        times(share, i16x16::splat(share.simd, self.rise[channel])) + self.start[channel]
    }

    #[inline(always)]
    fn bowed<S: Simd>(&self, channel: usize, share: i16x16<S>, arch: i16x16<S>) -> i16x16<S> {
        self.along(channel, share) + times(arch, i16x16::splat(arch.simd, self.bow[channel]))
    }
}

/// The whole parts of two channels, as two bytes in that order.
#[inline(always)]
fn side_by_side<S: Simd>(first: i16x16<S>, second: i16x16<S>) -> i16x16<S> {
    let (low, high) = if cfg!(target_endian = "big") { (second, first) } else { (first, second) };
    low >> FRACTION_BITS | (high + high) & !0xff
}

/// A value times a share, to the nearest.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn times<S: Simd>(share: i16x16<S>, value: i16x16<S>) -> i16x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = share.simd.level().as_avx2() {
        return i16x16::load_array(
            share.simd,
            rounded_high(avx2, share.to_array(), value.to_array()),
        );
    }
    let (shares, values) = (share.widen(), value.widen());
    ((shares.0 * values.0 + (1 << 14)) >> 15)
        .saturating_narrow((shares.1 * values.1 + (1 << 14)) >> 15)
}

// The same in one instruction, which the portable vectors do not offer.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn rounded_high(_avx2: Avx2, a: [i16; 16], b: [i16; 16]) -> [i16; 16] {
        bytemuck::cast(std::arch::x86_64::_mm256_mulhrs_epi16(bytemuck::cast(a), bytemuck::cast(b)))
    }
);
