//! A curve as chords that have its area.
//!
//! Plain chords cut a sliver off every bend. So each point between two chords is moved outward by
//! `P'' h² / 12`, where `h` is a chord's step in the parameter. That is two thirds of the sag, and
//! gives each chord the area of its arc. A curve's ends cannot move, and its first and last chord
//! have that area if they are shorter by a factor of √2.
//!
//! A pixel then differs from the truth only where its border cuts a chord in two, by at most 0.064
//! times the chord's sag and length.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x4, i32x8};
use kurbo::CubicBez;

use crate::raster::ONE;
use crate::raster::polyline::Vertex;

/// Faster curves are halved first, so that `f32` is precise along them. In pixels.
const MAX_SPEED: f32 = 400.0;

/// How much shorter than the others the first and the last chord are.
const SHORTFALL: f32 = 1.0 - std::f32::consts::FRAC_1_SQRT_2;

/// How closely chords follow their curves, in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    /// The most that any chord may sag.
    max_sag: f32,
    /// The most that a chord's sag times its length may be, unless its sag is negligible.
    max_sliver: f32,
}

impl Fineness {
    /// Within 0.13 levels for each edge through a pixel.
    pub(crate) const FILL: Self = Self { max_sag: 0.03, max_sliver: 0.004 };
    /// Within 0.23 levels. Along a thin stroke, the errors of its two edges cancel.
    pub(crate) const STROKE: Self = Self { max_sag: 0.03, max_sliver: 0.007 };
    /// For curves that run along each other, whose chords would weave in and out.
    pub(super) const WEAVING: Self = Self { max_sag: 0.001, max_sliver: 0.001 };
    /// For a tangle under the non-zero rule, where weaving adds a third of the sag at most.
    pub(super) const TANGLE: Self = Self { max_sag: 0.004, max_sliver: 0.004 };
}

/// A sag that stays within 0.15 levels along a chord of any length.
const NEGLIGIBLE_SAG: f32 = 0.0008;

/// A curve that sags less than this is one chord, whose sliver nothing makes up for.
const FLAT_SAG: f32 = 0.0003;

/// Chords fall short of a sharply turning curve's area by a share that its size does not change, and
/// that adds up in a pixel full of specks. So a curve gets this many times the square of
/// `|P' × P''| / |P'|²`, as estimated below: three chords for a quarter circle, and ten for a loop.
const TURNING: f32 = 48.0;

/// The legs of a cubic's control polygon in pixels: x and then y, each with a spare fourth lane.
#[derive(Clone, Copy)]
pub(super) struct Legs<S: Simd>([f32x4<S>; 2]);

/// A curve less `P'' h² / 12`, in fixed point from its start.
pub(super) struct Chords {
    step: f32,
    /// For each axis, in rising powers of the parameter.
    terms: [[f32; 4]; 2],
}

impl<S: Simd> Legs<S> {
    /// From control points. A quadratic has its handle twice.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn between(simd: S, points: [Vertex; 4], is_quadratic: bool) -> Self {
        let mut legs = [f32x4::splat(simd, 0.0); 2];
        let share = if is_quadratic { 1.0 / 3.0 } else { 0.0 };
        for (axis, legs) in legs.iter_mut().enumerate() {
            let from = i32x4::from_fn(simd, |lane| points[lane][axis]);
            let to = i32x4::from_fn(simd, |lane| points[(lane + 1).min(3)][axis]);
            // The difference of the larger and the smaller cannot overflow.
            let length = f32x4::float_from(
                (to.max(from) - to.min(from)).cast_unsigned().min(i32::MAX as u32).cast_signed(),
            );
            let own = to.simd_lt(from).select(-length, length) * (1.0 / ONE as f32);
            let handed = own * share;
            *legs = own - handed
                + f32x4::from_fn(simd, |lane| if lane == 1 { handed[0] + handed[2] } else { 0.0 });
        }
        Self(legs)
    }

    #[inline(always)]
    pub(super) fn of(simd: S, &CubicBez { p0, p1, p2, p3 }: &CubicBez) -> Self {
        let [a, b, c] = [p1 - p0, p2 - p1, p3 - p2];
        Self([
            f32x4::load_array(simd, [a.x as f32, b.x as f32, c.x as f32, 0.0]),
            f32x4::load_array(simd, [a.y as f32, b.y as f32, c.y as f32, 0.0]),
        ])
    }

    /// The number of chords that it needs, or `None` if it is too fast.
    ///
    /// With `n` chords, the sag is at most `|P''| / 8n²`, and sag times length `|P' × P''| / 8n³`. The
    /// roots are taken on the bits of an `f32`, which are its logarithm to within a few percent.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn chord_count(self, Fineness { max_sag, max_sliver }: Fineness) -> Option<usize> {
        const UNIT: i32 = 1f32.to_bits() as i32;
        let log = |value: f32| value.to_bits() as i32 - UNIT;
        let ([x, y], simd) = (self.0, self.0[0].simd);
        // The pairs of legs: first and second, second and third, first and third, third and third.
        let (early_x, early_y) = (picked(x, [0, 1, 0, 2]), picked(y, [0, 1, 0, 2]));
        let (late_x, late_y) = (picked(x, [1, 2, 2, 2]), picked(y, [1, 2, 2, 2]));
        let (inner_x, inner_y) = (picked(x, [1, 2, 0, 2]), picked(y, [1, 2, 0, 2]));
        let (bend_x, bend_y) = (inner_x - early_x, inner_y - early_y);
        let bends = (bend_x * bend_x + bend_y * bend_y) * (0.75 * 0.75);
        let turns = (early_x * late_y - early_y * late_x).abs()
            * f32x4::load_array(simd, [2.25, 2.25, 1.125, 0.0]);
        // No axis moves faster than this, in pixels for the whole curve.
        let speeds = (inner_x + early_x).abs().max((inner_y + early_y).abs()) * 1.5;
        let (bend, turn, speed) =
            (log(bends.reduce_max()) >> 2, log(turns.reduce_max()), speeds.reduce_max());
        if speed > MAX_SPEED {
            return None;
        }
        let for_sag = |sag: f32| bend - (log(sag) >> 1);
        if for_sag(FLAT_SAG) <= 0 {
            return Some(1);
        }
        let for_sliver = (turn - log(max_sliver)) / 3;
        let for_turning = (turn - 2 * log(speed)).saturating_mul(2) + log(TURNING);
        let needed = for_sag(max_sag).max(for_sliver.min(for_sag(NEGLIGIBLE_SAG))).max(for_turning);
        // Chords of at most a pixel are the quickest to scan, which is worth some more of them.
        let (needed, short) = (f32::from_bits((needed + UNIT) as u32), 1.003 * speed);
        let count = if (short > needed) & (short < 2.0 * needed) { short } else { needed };
        Some(((count + 1.09 + (1 << 23) as f32).to_bits() as u16).max(2).into())
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn chords(self, count: usize) -> Chords {
        let step = 1.0 / (count as i32 as f32 - 2.0 * SHORTFALL);
        let (shift, one) = (step * step * (1.0 / 6.0), ONE as f32);
        let simd = self.0[0].simd;
        let load = f32x4::load_array;
        let of_bend = load(simd, [-3.0 * one, 0.0, 0.0, 0.0]) * shift
            + load(simd, [0.0, 0.0, 3.0 * one, 0.0]);
        let of_twist =
            load(simd, [0.0, -3.0 * one, 0.0, 0.0]) * shift + load(simd, [0.0, 0.0, 0.0, one]);
        let mut terms = [[0.0; 4]; 2];
        for (legs, terms) in self.0.into_iter().zip(&mut terms) {
            let (a, b, c) = (picked(legs, [0; 4]), picked(legs, [1; 4]), picked(legs, [2; 4]));
            (a * load(simd, [0.0, 3.0 * one, 0.0, 0.0])
                + (b - a) * of_bend
                + ((c - b) - (b - a)) * of_twist)
                .store_array(terms);
        }
        Chords { step, terms }
    }
}

#[inline(always)]
fn picked<S: Simd>(values: f32x4<S>, lanes: [usize; 4]) -> f32x4<S> {
    f32x4::from_fn(
        values.simd,
        #[inline(always)]
        |lane| values[lanes[lane]],
    )
}

impl Chords {
    /// The points between chords, counted from 0.
    #[inline(always)]
    pub(super) fn corners<S: Simd>(&self, indices: f32x8<S>) -> [i32x8<S>; 2] {
        let (t, [x, y]) = ((indices + (1.0 - SHORTFALL)) * self.step, &self.terms);
        [
            i32x8::truncate_from(t * (t * (t * x[3] + x[2]) + x[1]) + x[0]),
            i32x8::truncate_from(t * (t * (t * y[3] + y[2]) + y[1]) + y[0]),
        ]
    }
}
