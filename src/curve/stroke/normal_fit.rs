//! Fitting a cubic to the unit normal of a piece, with all of its samples in one vector.
//!
//! The cubic is exact at the ends, and its handles lie along the tangents there. That leaves two
//! lengths, which least squares finds.

use fearless_simd::prelude::*;
use kurbo::Vec2;

use super::lanes::{Lanes, Legs, blossom};

/// Where a piece is measured. The error of a fit has at most four humps.
pub(super) const SAMPLES: [f64; 7] = [0.11, 0.23, 0.36, 0.5, 0.64, 0.77, 0.89];

/// How much a squared slide counts in the fit of a gentle piece, beside an error across the edge.
const SLIDE_WEIGHT: f64 = 1e-3;

/// The eighth lane repeats a sample, and has weights that make it count for nothing.
const PLACES: [f64; 8] = {
    let [a, b, c, d, e, f, g] = SAMPLES;
    [a, b, c, d, e, f, g, d]
};

/// At each sample: 1, and the weights of the two handles and of the two ends.
const WEIGHTS: [[f64; 8]; 5] = {
    let (mut weights, mut lane) = ([[0.0; 8]; 5], 0);
    while lane < SAMPLES.len() {
        let (s, t) = (1.0 - SAMPLES[lane], SAMPLES[lane]);
        weights[0][lane] = 1.0;
        (weights[1][lane], weights[2][lane]) = (3.0 * s * s * t, 3.0 * s * t * t);
        (weights[3][lane], weights[4][lane]) = (s * s * (s + 3.0 * t), t * t * (t + 3.0 * s));
        lane += 1;
    }
    weights
};

/// How much it matters that an edge is off along itself.
#[derive(Clone, Copy)]
pub(super) enum Slide {
    /// The edge has at most this curvature, in units of the pen's radius.
    Curving(f64),
    /// As much as an error across it.
    Full,
}

/// The lengths of the cubic's two handles, if it stays within `allowed` of the normal.
///
/// The piece has these `legs`. It starts along x, and ends along the unit vector `end`.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn fit_normal<S: Simd, V: Lanes<S>>(
    simd: S,
    (legs, end): (&Legs<V>, Vec2),
    slide: Slide,
    allowed: f64,
) -> Option<[f64; 2]> {
    let [x, y] = legs.blend(simd, const { blossom(PLACES, PLACES) });
    let one = V::each(simd, WEIGHTS[0]);
    let (of_first, of_last) = (V::each(simd, WEIGHTS[1]), V::each(simd, WEIGHTS[2]));
    let (of_start, of_end) = (V::each(simd, WEIGHTS[3]), V::each(simd, WEIGHTS[4]));
    let inverse = one / (x * x + y * y).sqrt();
    let (x, y) = (x * inverse, y * inverse);

    // The two handles' effects and the miss without them: across the edge, then along it.
    let (end_x, end_y) = (V::all(simd, end.x), V::all(simd, end.y));
    let (end_across, end_along) = (x * end_y - y * end_x, x * end_x + y * end_y);
    let across = [-of_first * y, of_last * end_across, one - of_start * x - of_end * end_along];
    let along = [of_first * x, of_last * end_along, of_end * end_across - of_start * y];

    let weight = V::all(simd, if let Slide::Full = slide { 1.0 } else { SLIDE_WEIGHT });
    let (first, last) = (along[0] * weight, along[1] * weight);
    let aa = (across[0] * across[0] + first * along[0]).sum();
    let ab = (across[0] * across[1] + first * along[1]).sum();
    let bb = (across[1] * across[1] + last * along[1]).sum();
    let a_miss = (across[0] * across[2] + first * along[2]).sum();
    let b_miss = (across[1] * across[2] + last * along[2]).sum();
    let scale = (aa * bb - ab * ab).recip();
    let lengths = [(a_miss * bb - b_miss * ab) * scale, (b_miss * aa - a_miss * ab) * scale];

    let (first, last) = (V::all(simd, lengths[0]), V::all(simd, lengths[1]));
    let across = (across[0] * first + across[1] * last - across[2]).abs();
    let along = (along[0] * first + along[1] * last - along[2]).abs();
    let share = match slide {
        Slide::Curving(curvature) => (along * V::all(simd, curvature)).min(one),
        Slide::Full => one,
    };
    (across + along * share).simd_le(V::all(simd, allowed)).all_true().then_some(lengths)
}
