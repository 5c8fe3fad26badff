//! Whether a piece of a curve is simple enough to offset, and how.
//!
//! Both edges are `P(t) ± r D(t)`, where the cubic `D` stands for the unit normal. It is exact at
//! the ends, and its handles lie along the tangents there, which leaves two lengths to fit. Where
//! `D` is off along the tangent, the edge mostly slides along itself, so that costs little where
//! the edge is known to be gently curved.

use kurbo::{Point, Vec2};

use super::Pen;
use super::segment::{Curve, direction, norm};
use crate::curve::subdivide::Split;

/// Where a piece is measured. The error of a fit has at most four humps.
const SAMPLES: [f64; 7] = [0.11, 0.23, 0.36, 0.5, 0.64, 0.77, 0.89];

/// The part of the tolerance that the samples may use. The rest is for what lies between them.
const SAMPLED_SHARE: f64 = 0.75;

/// How much a squared slide counts in the fit of a gentle piece, beside an error across the edge.
const SLIDE_WEIGHT: f64 = 1e-3;

/// How to draw the region that the pen sweeps along a piece.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offsets {
    /// The inner control points of `D`, or `None` where the edges are straight.
    pub(super) handles: Option<[Vec2; 2]>,
    pub(super) fan: Option<Fan>,
    /// Whether the pen is well within the piece's radius of curvature.
    pub(super) is_slack: bool,
}

/// The point within the pen through which all of a piece's normals pass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fan {
    pub(super) apex: Point,
    /// The index of the side that it is on.
    pub(super) side: usize,
}

/// The way to draw `piece` within the tolerance, or `None` if it must be cut.
pub(super) fn offsets(piece: &Curve, pen: &Pen) -> Option<Offsets> {
    let directions @ [first, middle, last] = piece.narrow_directions()?;
    let (radius, allowed) = (pen.radius, SAMPLED_SHARE * pen.tolerance);
    let turning = norm(middle - first) + norm(last - middle);
    let mut tangents = [middle; SAMPLES.len()];
    for (tangent, t) in tangents.iter_mut().zip(SAMPLES) {
        *tangent = direction(piece.velocity(t)).unwrap_or(middle);
    }
    let curvature = curvature_bound(piece, 0.7 / radius, if pen.folds_matter { 2 } else { 1 });
    let (is_gentle, is_slack) = (curvature * radius < 1.0, curvature * radius < 0.5);

    // The normals can cross only in the last `depth` of their length.
    let depth = radius - curvature.recip();
    let fan = if is_gentle || !pen.folds_matter || depth * turning <= allowed {
        None
    } else {
        Some(fan(piece, directions, &tangents, radius, allowed)?)
    };
    if (piece.size() + radius * turning) * turning <= 2.0 * allowed {
        return Some(Offsets { handles: None, fan, is_slack });
    }

    let handles = fit(first, last, &tangents, if is_gentle { SLIDE_WEIGHT } else { 1.0 });
    let edge_curvature = curvature / (1.0 - curvature * radius);
    let normals = [first.turn_90(), handles[0], handles[1], last.turn_90()];
    let is_close = SAMPLES.iter().zip(tangents).all(|(&t, tangent)| {
        let miss = (blend(normals, t) - tangent.turn_90()) * radius;
        let slide = miss.dot(tangent).abs();
        let share = if is_gentle { (slide * edge_curvature).min(1.0) } else { 1.0 };
        miss.cross(tangent).abs() + slide * share <= allowed
    });
    is_close.then_some(Offsets { handles: Some(handles), fan, is_slack })
}

/// An upper bound on the curvature, refined by up to `halvings` while it is above `enough`.
///
/// The curvature is `|P' × P''| / |P'|³`, and the Bernstein coefficients of `P' × P''` and `|P'|²`
/// enclose their values.
fn curvature_bound(piece: &Curve, enough: f64, halvings: u32) -> f64 {
    let [a, b, c] = piece.legs;
    let bend = a.cross(b).abs().max(0.5 * a.cross(c).abs()).max(b.cross(c).abs());
    let squared_speeds = [a.dot(b), (a.dot(c) + 2.0 * b.hypot2()) / 3.0, b.dot(c), c.hypot2()];
    let slowest = squared_speeds.into_iter().fold(a.hypot2(), f64::min);
    let cubed = slowest * slowest.sqrt();
    let bound = if cubed > 0.0 { 2.0 / 3.0 * bend / cubed } else { f64::INFINITY };
    if bound <= enough || halvings == 0 {
        return bound;
    }
    let (before, after) = piece.split(0.5);
    let refine = |half| curvature_bound(half, enough, halvings - 1);
    refine(&before).max(refine(&after))
}

/// Where the end normals cross, if that is within the pen and the others pass close by.
fn fan(
    piece: &Curve,
    [first, middle, last]: [Vec2; 3],
    tangents: &[Vec2; 7],
    radius: f64,
    allowed: f64,
) -> Option<Fan> {
    let (sin, chord) = (first.cross(last), piece.displacement(1.0));
    let (along_first, along_last) = (chord.dot(last), chord.dot(first));
    let is_within = |along: f64| along > 0.0 && along <= radius * sin.abs();
    // Past an inflection, normals swing out beyond those at the ends.
    let swing = (-sin.signum() * first.cross(middle)).max(-sin.signum() * middle.cross(last));
    if !is_within(along_first) || !is_within(along_last) || swing * radius > allowed {
        return None;
    }
    let apex = first.turn_90() * (along_first / sin);
    let passes_by = |(&t, &tangent)| (apex - piece.displacement(t)).dot(tangent).abs() <= allowed;
    let fan = Fan { apex: piece.cubic.p0 + apex, side: usize::from(sin < 0.0) };
    SAMPLES.iter().zip(tangents).all(passes_by).then_some(fan)
}

/// The inner control points of `D`, by least squares.
fn fit(first: Vec2, last: Vec2, tangents: &[Vec2; 7], slide_weight: f64) -> [Vec2; 2] {
    let (start, end) = (first.turn_90(), last.turn_90());
    let (mut aa, mut ab, mut bb, mut a_miss, mut b_miss) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for (&t, &tangent) in SAMPLES.iter().zip(tangents) {
        let [_, of_first, of_last, _] = bernstein(t);
        let miss = tangent.turn_90() - blend([start, start, end, end], t);
        for (axis, weight) in [(tangent.turn_90(), 1.0), (tangent, slide_weight)] {
            let (a, b) = (of_first * first.dot(axis), of_last * last.dot(axis));
            aa += weight * a * a;
            ab += weight * a * b;
            bb += weight * b * b;
            a_miss += weight * a * miss.dot(axis);
            b_miss += weight * b * miss.dot(axis);
        }
    }
    let scale = (aa * bb - ab * ab).recip();
    [
        start + first * ((a_miss * bb - b_miss * ab) * scale),
        end + last * ((b_miss * aa - a_miss * ab) * scale),
    ]
}

fn bernstein(t: f64) -> [f64; 4] {
    let s = 1.0 - t;
    [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t]
}

fn blend([a, b, c, d]: [Vec2; 4], t: f64) -> Vec2 {
    let weights = bernstein(t);
    a * weights[0] + b * weights[1] + c * weights[2] + d * weights[3]
}
