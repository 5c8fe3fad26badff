//! How far a cubic strays from its chord, and where to cut it so that it does not.
//!
//! Everything here is measured in tolerances, so no square overflows at any scale of drawing.

use std::array;

use kurbo::{CubicBez, Vec2};

/// The last three control points, seen from the first and measured in tolerances.
#[inline]
fn offsets(curve: &CubicBez, per_tolerance: f64) -> [Vec2; 3] {
    [curve.p1, curve.p2, curve.p3].map(|p| (p - curve.p0) * per_tolerance)
}

/// Where to cut `curve`, or `None` if all of it is within tolerance of the *segment* between its
/// ends. That distance has two parts: sideways from the line, and along it past either end.
#[inline]
pub(super) fn cut_if_straying(curve: &CubicBez, per_tolerance: f64) -> Option<f64> {
    let [a, b, chord] = offsets(curve, per_tolerance);
    // Any line through a chord of no length will do, and the one along a handle fits best.
    let axis = [chord, a, b].into_iter().find(|v| v.hypot2() > 1e-30)?;
    // Products with `axis` are too large by its length, which saves dividing by it.
    let limit_squared = axis.hypot2();
    let sideways = sideways_reach(axis.cross(a), axis.cross(b));
    if sideways * sideways > limit_squared {
        return Some(0.5);
    }
    let (a, b, end) = (axis.dot(a), axis.dot(b), axis.dot(chord));
    if a.min(b) >= 0.0 && a.max(b) <= end {
        return None;
    }
    let (beyond, t) = overshoot(a, b, end);
    (sideways * sideways + beyond * beyond > limit_squared).then_some(t)
}

/// The largest magnitude of the cubic with Bernstein coefficients 0, `a`, `b`, 0.
///
/// With u = 2t - 1 it is 3/4 (1 - u²)(even + odd u), whose derivative is a quadratic.
#[inline]
fn sideways_reach(a: f64, b: f64) -> f64 {
    let (even, odd) = (0.5 * (a + b).abs(), 0.5 * (a - b).abs());
    let u = odd / (even + (even * even + 3.0 * odd * odd).sqrt()).max(odd + f64::MIN_POSITIVE);
    0.75 * (1.0 - u * u) * (even + odd * u)
}

/// How far the cubic with Bernstein coefficients 0, `a`, `b`, `end` leaves the range from 0 to
/// `end`, and at which parameter.
fn overshoot(a: f64, b: f64, end: f64) -> (f64, f64) {
    // The derivative is 3 (a + 2 linear t + square t²).
    let (linear, square) = (b - 2.0 * a, end + 3.0 * (a - b));
    let q = -(linear + (linear * linear - square * a).sqrt().copysign(linear));
    let mut worst = (0.0, 0.5);
    // Roots that do not exist come out as NaN or infinite, and fail the test of the range.
    for t in [q / square, a / q] {
        let value = t * (3.0 * a + t * (3.0 * linear + t * square));
        let beyond = (value - end).max(-value);
        if 0.0 < t && t < 1.0 && beyond > worst.0 {
            worst = (beyond, t);
        }
    }
    worst
}

/// An estimate of how many chords a cubic needs, and of where they should end.
///
/// A chord of length s across curvature κ strays by κ s² / 8. So a curve needs ∫ √(κ / 8) ds
/// chords, and they stray equally if each takes an equal part of that integral.
pub(super) struct Plan {
    /// The integral up to each of evenly spaced parameters.
    integral: [f64; Self::STEPS + 1],
}

impl Plan {
    const STEPS: usize = 16;

    /// A piece that misses the tolerance costs a whole extra chord, so aim a little inside it.
    const MARGIN: f64 = 1.03;

    pub(super) fn new(curve: &CubicBez, per_tolerance: f64) -> Self {
        let [a, b, end] = offsets(curve, per_tolerance);
        let (linear, square) = (b - 2.0 * a, end + 3.0 * (a - b));
        let step = 1.0 / Self::STEPS as f64;
        let density: [f64; Self::STEPS] = array::from_fn(|i| {
            let t = (i as f64 + 0.5) * step;
            // A third of the first derivative and a sixth of the second.
            let (velocity, turn) = (a + (2.0 * linear + square * t) * t, linear + square * t);
            let speed = velocity.hypot2().sqrt() + 1e-100;
            (0.75 * velocity.cross(turn).abs() / speed).sqrt()
        });
        let mut integral = [0.0; Self::STEPS + 1];
        for (i, density) in density.iter().enumerate() {
            integral[i + 1] = integral[i] + density * (step * Self::MARGIN);
        }
        Self { integral }
    }

    pub(super) fn chords(&self) -> usize {
        self.integral[Self::STEPS] as usize + 1
    }

    /// Whether the steps are fine enough to place this many chords.
    pub(super) fn is_detailed_enough(&self) -> bool {
        self.chords() <= 2 * Self::STEPS
    }

    /// The rising parameters between the chords.
    pub(super) fn cuts(&self) -> impl Iterator<Item = f64> + '_ {
        let share = self.integral[Self::STEPS] / self.chords() as f64;
        let mut step = 0;
        (1..self.chords()).map(move |chord| {
            let target = chord as f64 * share;
            while self.integral[step + 1] < target {
                step += 1;
            }
            let (low, high) = (self.integral[step], self.integral[step + 1]);
            (step as f64 + (target - low) / (high - low)) / Self::STEPS as f64
        })
    }
}
