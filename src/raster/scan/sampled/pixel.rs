//! The coverage of one pixel that many lines cross, from exact spans on many scanlines.
//!
//! The pixel is cut into slabs, and each is measured along its middle. That is exact for a slab in
//! which nothing starts, ends or crosses. Anything that does costs an error of the order of the
//! slab's height squared, times the slope `dx/dy` of its lines. So the slabs get thinner as the lines
//! get more, and a shallow line gets slabs of its own.
//!
//! Each lane of a vector is one scanline. A sorting network orders the lines in all lanes at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x16, i32x8, i32x16};

use super::Part;
use crate::raster::polyline::set_bits;
use crate::raster::{Inside, ONE, from_fixed};

/// The borders of slabs lie on this many heights. Their middles lie on twice as many.
const HEIGHTS: usize = 4096;
const UNITS_PER_HALF: i32 = ONE as i32 / (2 * HEIGHTS as i32);

/// The width of the pixel, in the units of a sorted position. Two more bits hold the direction.
const WIDTH: i16 = 8191;

const SCANLINES: usize = 16;

/// The part of a line within one pixel. x is in [`WIDTH`]ths, and y in halves of [`HEIGHTS`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Fragment {
    /// It is on a scanline from the first of these, up to but without the second.
    ys: [i16; 2],
    /// Where its line is at the first of them, and how far right that moves in each unit down.
    x: f32,
    slope: f32,
    /// How far it moves sideways, in pixels.
    travel: f32,
    direction: i8,
    /// What it adds to the winding number left of the pixel, from the height `step_y` down.
    step: i8,
    step_y: i16,
}

impl Fragment {
    /// The fragment of `part` in the pixel `column`, which it may leave on the left and the right.
    #[inline(always)]
    pub(super) fn of(
        part: &Part,
        column: usize,
        (leaves_left, leaves_right): (bool, bool),
    ) -> Self {
        let within = |x: u32| from_fixed(x) - f64::from(column as u32);
        let [from, to] = [within(part.xs[0]), within(part.xs[1])];
        let [top, bottom] = part.ys;
        let (travel, rise, runs_right) = (to - from, f64::from(bottom - top), from < to);
        let per_pixel = if leaves_left | leaves_right { rise / travel } else { 0.0 };
        let y_at = |x: f64| (top + ((x - from) * per_pixel) as i32).clamp(top, bottom);
        let (left_end, right_end) = if runs_right { (top, bottom) } else { (bottom, top) };
        let at_left = if leaves_left { y_at(0.0) } else { left_end };
        let at_right = if leaves_right { y_at(1.0) } else { right_end };
        // The first scanline at or below a height. Lines that share a point agree on it.
        let scanline = |y: i32| (y + UNITS_PER_HALF - 1) / UNITS_PER_HALF;
        let ys = [scanline(at_left.min(at_right)), scanline(at_left.max(at_right))];
        let slope = travel / rise.max(1.0) * f64::from(WIDTH);
        Self {
            ys: [ys[0] as i16, ys[1] as i16],
            x: (from * f64::from(WIDTH) + slope * f64::from(ys[0] * UNITS_PER_HALF - top) + 0.5)
                as f32,
            slope: slope as f32 * UNITS_PER_HALF as f32,
            travel: (from.clamp(0.0, 1.0) - to.clamp(0.0, 1.0)).abs() as f32,
            direction: part.direction as i8,
            step: i8::from(leaves_left)
                * (if runs_right { -part.direction } else { part.direction }) as i8,
            step_y: scanline(at_left) as i16,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct PixelSampler {
    pub(super) fragments: Vec<Fragment>,
    /// The top of each slab, and then the pixel's bottom.
    borders: Vec<i16>,
    /// For each line that is on any of the scanlines at hand: its position on each, and direction.
    keys: Vec<[i16; SCANLINES]>,
}

impl PixelSampler {
    /// The coverage of the pixel that holds the fragments, and has `winding` at its top left corner.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn coverage<S: Simd>(&mut self, simd: S, winding: i32, rule: Inside) -> u8 {
        self.choose_slabs();
        self.keys.resize(self.keys.len().max(self.fragments.len()), [0; SCANLINES]);
        // Beyond this, the few lines here cannot bring the winding number back to zero.
        let winding =
            if rule == Inside::ODD { winding & 1 } else { winding.clamp(-20_000, 20_000) };
        let mut area = i32x8::splat(simd, 0);
        for first in (0..self.borders.len() - 1).step_by(SCANLINES) {
            let tops = i16x16::from_slice(simd, &self.borders[first..][..SCANLINES]);
            let bottoms = i16x16::from_slice(simd, &self.borders[first + 1..][..SCANLINES]);
            area += self
                .widths(simd, tops + bottoms, winding as i16, rule)
                .pairwise_dot_product(bottoms - tops);
        }
        let whole = i64::from(WIDTH) * HEIGHTS as i64;
        ((i64::from(area.reduce_sum()) * 255 + whole / 2) / whole) as u8
    }

    #[inline(always)]
    fn choose_slabs(&mut self) {
        let count = self.fragments.len();
        let even: usize = match count {
            0..=6 => 32,
            7..=24 => 64,
            25..=96 => 128,
            _ => 256,
        };
        // A line is shallow if it crosses a slab in over an eighth of the pixel's width.
        let shallow = even as f32 / 8.0 / (2 * HEIGHTS) as f32;
        let mut extra = [0u64; HEIGHTS / 64 + 1];
        let mut has_extra = false;
        for &Fragment { ys: [top, bottom], travel, .. } in &self.fragments {
            if travel > shallow * f32::from(bottom - top) {
                let (top, bottom) = (top as usize, bottom as usize);
                let parts = if travel > 0.25 && count <= 96 { 4 } else { 1 };
                for part in 0..=parts {
                    let border = (top + (bottom - top) * part / parts) / 2;
                    extra[border / 64] |= 1 << (border % 64);
                }
                has_extra = true;
            }
        }
        self.borders.clear();
        if has_extra {
            (0..even)
                .map(|slab| slab * (HEIGHTS / even))
                .for_each(|border| extra[border / 64] |= 1 << (border % 64));
            for (word, &bits) in extra[..HEIGHTS / 64].iter().enumerate() {
                self.borders.extend(set_bits(bits).map(|bit| (64 * word + bit) as i16));
            }
        } else {
            self.borders.extend((0..even).map(|slab| (slab * (HEIGHTS / even)) as i16));
        }
        self.borders.resize(self.borders.len().next_multiple_of(SCANLINES) + 1, HEIGHTS as i16);
    }

    /// How much of each scanline is inside.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn widths<S: Simd>(&mut self, simd: S, ys: i16x16<S>, winding: i16, rule: Inside) -> i16x16<S> {
        let (first, last) = (ys[0], ys[SCANLINES - 1]);
        let (low, high) = ys.widen();
        let heights = f32x16::float_from(low.combine(high));
        let (mut windings, mut count) = (i16x16::splat(simd, winding), 0);
        for fragment in &self.fragments {
            windings += ys.simd_ge(fragment.step_y).to_vector() & i16::from(fragment.step);
            let [top, bottom] = fragment.ys;
            let xs = ((heights - f32::from(top)) * fragment.slope + fragment.x)
                .max(0.0)
                .min(f32::from(WIDTH));
            let (low, high) = i32x16::truncate_from(xs).split();
            let is_on = ys.simd_ge(top) & ys.simd_lt(bottom);
            let direction = (is_on.to_vector() & i16::from(fragment.direction)) + 1;
            (low.saturating_narrow(high) << 2 | direction).store_array(&mut self.keys[count]);
            count += usize::from((top <= last) & (bottom > first) & (top < bottom));
        }
        let keys = &mut self.keys[..count];
        sort(simd, keys);
        let bits = if rule == Inside::ODD { 1 } else { -1 };
        // Each position ends a span that began at the one before, and the pixel's side ends the last.
        let (mut widths, mut before) = (i16x16::splat(simd, 0), i16x16::splat(simd, 0));
        for key in keys {
            let key = i16x16::load_array_ref(simd, key);
            widths += ((key >> 2) - before) & !(windings & bits).simd_eq(0).to_vector();
            (windings, before) = (windings + (key & 3) - 1, key >> 2);
        }
        widths + ((-before + WIDTH) & !(windings & bits).simd_eq(0).to_vector())
    }
}

/// Batcher's merge exchange, as in Knuth's algorithm 5.2.2M, in every lane.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn sort<S: Simd>(simd: S, keys: &mut [[i16; SCANLINES]]) {
    let (count, top) = (keys.len(), keys.len().next_power_of_two() / 2);
    let mut bit = top;
    while bit > 0 {
        let (mut merge, mut set, mut distance) = (top, 0, bit);
        loop {
            // The indices whose `bit` is as in `set`.
            let mut index = set;
            while index + distance < count {
                let (a, b) = (
                    i16x16::load_array_ref(simd, &keys[index]),
                    i16x16::load_array_ref(simd, &keys[index + distance]),
                );
                a.min(b).store_array(&mut keys[index]);
                a.max(b).store_array(&mut keys[index + distance]);
                index = ((index | bit) + 1) & !bit | set;
            }
            if merge == bit {
                break;
            }
            (distance, merge, set) = (merge - bit, merge / 2, bit);
        }
        bit /= 2;
    }
}
