//! Whether a piece of a curve is simple enough to offset, and how.
//!
//! Both edges are `P(t) ± r D(t)`, where the cubic `D` stands for the unit normal. It is exact at
//! the ends, and its handles lie along the tangents there, which leaves two lengths to fit. Where
//! `D` is off along the tangent, the edge mostly slides along itself, so that costs little where
//! the edge is known to be gently curved.

use kurbo::{Point, Vec2};

use super::Pen;
use super::normal_fit::{SAMPLES, fit_normal};
use super::segment::{Curve, direction, norm};

/// The part of the tolerance that the samples may use. The rest is for what lies between them.
const SAMPLED_SHARE: f64 = 0.75;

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
    let curvature = curvature_bound(piece.legs, 0.7 / radius, if pen.folds_matter { 2 } else { 1 });
    let (is_gentle, is_slack) = (curvature * radius < 1.0, curvature * radius < 0.5);

    // The normals can cross only in the last `depth` of their length.
    let depth = radius - curvature.recip();
    let fan = if is_gentle || !pen.folds_matter || depth * turning <= allowed {
        None
    } else {
        Some(fan(piece, directions, radius, allowed)?)
    };
    if (piece.size() + radius * turning) * turning <= 2.0 * allowed {
        return Some(Offsets { handles: None, fan, is_slack });
    }

    let edge_curvature = is_gentle.then(|| radius * curvature / (1.0 - curvature * radius));
    let handles = fit_normal(piece, directions, edge_curvature, allowed / radius)?;
    Some(Offsets { handles: Some(handles), fan, is_slack })
}

/// An upper bound on the curvature, refined by up to `halvings` while it is above `enough`.
///
/// The curvature is `|P' × P''| / |P'|³`, and the Bernstein coefficients of `P' × P''` and `|P'|²`
/// enclose their values.
fn curvature_bound([a, b, c]: [Vec2; 3], enough: f64, halvings: u32) -> f64 {
    let bend = a.cross(b).abs().max(0.5 * a.cross(c).abs()).max(b.cross(c).abs());
    let squared_speeds = [a.dot(b), (a.dot(c) + 2.0 * b.hypot2()) / 3.0, b.dot(c), c.hypot2()];
    let slowest = squared_speeds.into_iter().fold(a.hypot2(), |a, b| if b < a { b } else { a });
    let cubed = slowest * slowest.sqrt();
    let bound = if cubed > 0.0 { 2.0 / 3.0 * bend / cubed } else { f64::INFINITY };
    if bound <= enough || halvings == 0 {
        return bound;
    }
    // Each half's legs are half of these, which doubles its curvature.
    let (early, late) = (0.5 * (a + b), 0.5 * (b + c));
    let middle = 0.5 * (early + late);
    let refine = |legs| 2.0 * curvature_bound(legs, 0.5 * enough, halvings - 1);
    refine([a, early, middle]).max(refine([middle, late, c]))
}

/// Where the end normals cross, if that is within the pen and the others pass close by.
fn fan(piece: &Curve, [first, middle, last]: [Vec2; 3], radius: f64, allowed: f64) -> Option<Fan> {
    let (sin, chord) = (first.cross(last), piece.displacement(1.0));
    let (along_first, along_last) = (chord.dot(last), chord.dot(first));
    let is_within = |along: f64| along > 0.0 && along <= radius * sin.abs();
    // Past an inflection, normals swing out beyond those at the ends.
    let swing = (-sin.signum() * first.cross(middle)).max(-sin.signum() * middle.cross(last));
    if !is_within(along_first) || !is_within(along_last) || swing * radius > allowed {
        return None;
    }
    let apex = first.turn_90() * (along_first / sin);
    let passes_by = |t: f64| {
        let tangent = direction(piece.velocity(t)).unwrap_or(middle);
        (apex - piece.displacement(t)).dot(tangent).abs() <= allowed
    };
    let fan = Fan { apex: piece.cubic.p0 + apex, side: usize::from(sin < 0.0) };
    SAMPLES.into_iter().all(passes_by).then_some(fan)
}
