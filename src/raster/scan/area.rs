//! The exact area that a short parabolic arc adds to each pixel: the rasterizer's inner loop.
//!
//! A *step* is a monotone arc at most one pixel wide and high, so it lies in a block of 2x2 pixels.
//! Put the origin at that block's centre, and let the step run down as `t` goes from 0 to 1:
//!
//! ```text
//! x(t) = x0 + bx t + ax t²        y(t) = y0 + by t + ay t²
//! ```
//!
//! Within one row, the area right of the step is `∫ max(-x, 0) dy` in the left pixel,
//! `∫ 1 - max(x, 0) dy` in the right one, and `∫ dy` in every pixel beyond. We store each pixel's
//! difference from the one before, so a row gets three numbers:
//!
//! ```text
//! left = ∫ max(-x, 0) dy        beyond = ∫ max(x, 0) dy        right = ∫ dy - left - beyond
//! ```
//!
//! The step meets `x = 0` and `y = 0` at most once each, at `tx` and `ty`. Those cut it into at
//! most three parts, on each of which `x` keeps its sign. So all that is needed is the quartic
//! `F(t) = ∫ x dy` at `tx`, `ty` and 1: a part's integral goes to `left` if it is negative, and to
//! `beyond` if not. Nothing jumps as `tx` passes `ty`, so ties need no care.
//!
//! Each lane holds one step. Only IEEE's correctly rounded operations are used, none of them fused,
//! so no vector width or processor changes a bit.

use fearless_simd::prelude::*;

use crate::raster::{FRACTION_BITS, ONE};

/// A vector of steps, in fixed-point units. Each is `from + (to - from) t + bulge t (1 - t)`.
pub(super) struct StepLanes<S: Simd> {
    pub(super) from: [S::i32s; 2],
    pub(super) to: [S::i32s; 2],
    pub(super) bulge: [S::f32s; 2],
    /// The levels that a step adds on its right as it runs down: 255, -255 or 0.
    pub(super) levels: S::f32s,
}

/// What a vector of steps adds to their blocks of pixels.
pub(super) struct Areas<S: Simd> {
    /// The block's top left pixel.
    pub(super) column: S::i32s,
    pub(super) row: S::i32s,
    /// For the upper and the lower row: `left`, `right` and `beyond`, in 65,536ths of a level.
    pub(super) differences: [[S::i32s; 3]; 2],
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn areas<S: Simd>(simd: S, steps: &StepLanes<S>) -> Areas<S> {
    let StepLanes { from, to, bulge, levels } = *steps;
    let (zero, one) = (S::f32s::splat(simd, 0.0), ONE as f32);

    // A step that runs up is the same arc from its other end, with the opposite sign.
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let runs_up = dy.simd_lt(0);
    let (start_x, start_y) = (runs_up.select(to[0], from[0]), runs_up.select(to[1], from[1]));
    let height = S::f32s::float_from(dy).abs();
    let flip = S::f32s::splat(simd, 1.0).copysign(S::f32s::float_from(dy));
    let (width, levels) = (S::f32s::float_from(dx) * flip, levels * flip);

    let block_x = (from[0] + dx.min(0)) & -(ONE as i32);
    let x0 = S::f32s::float_from(start_x - block_x) - one;
    let room_below = -(S::f32s::float_from(start_y & (ONE as i32 - 1)) - one);
    let (bx, by, ax, ay) = (width + bulge[0], height + bulge[1], -bulge[0], -bulge[1]);

    let heading = S::f32s::splat(simd, 1.0).copysign(width);
    let tx = reach::<S>(bx * heading, ax * heading, -x0 * heading).max(zero);
    let ty = reach::<S>(by, ay, room_below);

    let (bx_ay, scale) = (bx * ay, levels * (1.0 / one));
    let terms =
        [x0 * by, x0 * ay + bx * by * 0.5, (bx_ay + bx_ay + ax * by) * (1.0 / 3.0), ax * ay * 0.5];
    let (at_tx, at_ty) = (quartic::<S>(&terms, tx), quartic::<S>(&terms, ty));
    let at_end = (terms[0] + terms[1]) + (terms[2] + terms[3]);
    let x_first = tx.simd_lt(ty);
    let (at_first, at_second) = (x_first.select(at_tx, at_ty), x_first.select(at_ty, at_tx));

    let upper_height = height.min(room_below);
    let lower_height = height - upper_height;
    let pixel = |fixed: S::i32s| (fixed.bitcast::<S::u32s>() >> FRACTION_BITS).bitcast();
    Areas {
        column: pixel(block_x),
        row: pixel(start_y),
        differences: [
            row_differences::<S>([at_first, at_ty - at_first], upper_height * levels, scale),
            row_differences::<S>(
                [at_second - at_ty, at_end - at_second],
                lower_height * levels,
                scale,
            ),
        ],
    }
}

/// The same for straight steps, whose `weights` are 1, -1 or 0.
///
/// Where `x` runs evenly from `p` to `q`, the mean of `max(x, 0)` is `(p⁺ + q⁺)² / 2(|p| + |q|)`,
/// whichever signs the two have.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn straight_areas<S: Simd>(
    simd: S,
    from: [S::i32s; 2],
    to: [S::i32s; 2],
    weights: S::i32s,
) -> Areas<S> {
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let runs_up = dy.simd_lt(0);
    let (start_x, start_y) = (runs_up.select(to[0], from[0]), runs_up.select(to[1], from[1]));
    let flip = S::f32s::splat(simd, 1.0).copysign(S::f32s::float_from(dy));
    let (height, width) = (S::f32s::float_from(dy).abs(), S::f32s::float_from(dx) * flip);
    let levels = S::f32s::float_from(weights) * 255.0 * flip;

    // In pixels from the middle of the block.
    let block_x = from[0].bitcast::<S::u32s>().min(to[0].bitcast::<S::u32s>()) >> FRACTION_BITS;
    let start = S::f32s::float_from(start_x - (block_x << FRACTION_BITS).bitcast::<S::i32s>())
        * (1.0 / ONE as f32)
        - 1.0;
    let width = width * (1.0 / ONE as f32);
    let upper_height = height.min(-(S::f32s::float_from(start_y & (ONE as i32 - 1)) - ONE as f32));
    let middle = start + width * (upper_height / height.max(1.0));
    Areas {
        column: block_x.bitcast(),
        row: (start_y.bitcast::<S::u32s>() >> FRACTION_BITS).bitcast(),
        differences: [
            straight_differences::<S>(start, middle, upper_height * levels),
            straight_differences::<S>(middle, start + width, (height - upper_height) * levels),
        ],
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn straight_differences<S: Simd>(p: S::f32s, q: S::f32s, cover: S::f32s) -> [S::i32s; 3] {
    let (sum, spread) = (p + q, p.abs() + q.abs());
    // Twice `p⁺ + q⁺`, and twice the same of the negative parts.
    let (positive, negative) = (spread + sum, spread - sum);
    let scale = cover * 0.125 / spread.max(1e-6);
    let left = S::i32s::truncate_from(negative * negative * scale);
    let beyond = S::i32s::truncate_from(positive * positive * scale);
    [left, S::i32s::truncate_from(cover) - left - beyond, beyond]
}

/// The `t` at which the rising `b t + a t²` reaches `distance`, or 1 if it does not get there.
#[inline(always)]
fn reach<S: Simd>(b: S::f32s, a: S::f32s, distance: S::f32s) -> S::f32s {
    let half_b = b * 0.5;
    let root = (half_b * half_b + a * distance).max(0.0).sqrt();
    (distance / (half_b + root).max(1e-3)).min(1.0)
}

#[inline(always)]
fn quartic<S: Simd>(terms: &[S::f32s; 4], t: S::f32s) -> S::f32s {
    let square = t * t;
    t * ((terms[0] + t * terms[1]) + square * (terms[2] + t * terms[3]))
}

/// `cover` is a whole number below 2²⁴, and the results add up to it exactly. So a closed
/// boundary leaves nothing at all to its right.
#[inline(always)]
fn row_differences<S: Simd>(parts: [S::f32s; 2], cover: S::f32s, scale: S::f32s) -> [S::i32s; 3] {
    let negative = S::i32s::truncate_from((parts[0].min(0.0) + parts[1].min(0.0)) * scale);
    let beyond = S::i32s::truncate_from((parts[0].max(0.0) + parts[1].max(0.0)) * scale);
    [-negative, S::i32s::truncate_from(cover) + negative - beyond, beyond]
}
