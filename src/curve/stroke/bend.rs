//! How tightly a piece of a curve bends, judged by each eighth of it.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Legs, blossom};

const STARTS: [f64; 8] = [0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875];
const ENDS: [f64; 8] = [0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];

/// Upper bounds, for a piece that turns by less than 120°.
pub(super) struct Bend<V> {
    /// The curvature of each eighth, times the pen's radius.
    tightness: V,
    /// The legs of each eighth.
    legs: [[V; 2]; 3],
}

/// Where the pen is wider than the bend, its normals cross and its end moves backwards.
pub(super) struct Folding {
    /// How far it moves backwards, in radii of the pen.
    pub(super) travel: f64,
    /// The area that the crossed ends sweep, in squared radii.
    pub(super) area: f64,
}

impl<V> Bend<V> {
    /// `legs` are of a size near 1, and `radius` is in the same unit.
    ///
    /// The curvature is `|P' × P''| / |P'|³`, and the Bernstein coefficients of `P' × P''` and `|P'|²`
    /// enclose their values.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn new<S: Simd>(simd: S, legs: &Legs<V>, radius: f64) -> Self
    where
        V: Lanes<S>,
    {
        let a = legs.blend(simd, const { blossom(STARTS, STARTS) });
        let b = legs.blend(simd, const { blossom(STARTS, ENDS) });
        let c = legs.blend(simd, const { blossom(ENDS, ENDS) });
        let turn = cross(a, b).max(cross(a, c) * V::all(simd, 0.5)).max(cross(b, c));
        let middle = (dot(a, c) + dot(b, b) + dot(b, b)) * V::all(simd, 1.0 / 3.0);
        let slowest = dot(a, a).min(dot(a, b)).min(middle).min(dot(b, c).min(dot(c, c)));
        let slowest = slowest.max(V::all(simd, 1e-16));
        let tightness = turn * V::all(simd, 8.0 * 2.0 / 3.0 * radius) / (slowest * slowest.sqrt());
        Self { tightness, legs: [a, b, c] }
    }

    /// The greatest curvature, times the pen's radius.
    #[inline(always)]
    pub(super) fn tightness<S: Simd>(&self) -> f64
    where
        V: Lanes<S>,
    {
        self.tightness.greatest()
    }

    #[inline(always)]
    pub(super) fn folding<S: Simd>(&self, simd: S) -> Folding
    where
        V: Lanes<S>,
    {
        let ([a, b, c], one, tiny) = (self.legs, V::all(simd, 1.0), V::all(simd, 1e-30));
        // The normals can cross only in this last share of their length. A tangent exceeds its angle.
        let depth = one - one / self.tightness.max(one);
        let turning = cross(a, b) / dot(a, b).max(tiny) + cross(b, c) / dot(b, c).max(tiny);
        Folding { travel: (depth * turning).sum(), area: 0.5 * (depth * depth * turning).sum() }
    }
}

#[inline(always)]
fn cross<S: Simd, V: Lanes<S>>([x, y]: [V; 2], [other_x, other_y]: [V; 2]) -> V {
    (x * other_y - y * other_x).abs()
}

#[inline(always)]
fn dot<S: Simd, V: Lanes<S>>([x, y]: [V; 2], [other_x, other_y]: [V; 2]) -> V {
    x * other_x + y * other_y
}
