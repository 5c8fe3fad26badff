//! Whether a piece of a curve is simple enough to offset, and how.
//!
//! Both edges are `P(t) ± r D(t)`, where the cubic `D` stands for the unit normal. It is exact at
//! the ends, and its handles lie along the tangents there, which leaves two lengths to fit. Where
//! `D` is off along the tangent, the edge mostly slides along itself, so that costs little where
//! the edge is known to be gently curved.

use fearless_simd::{Simd, f32x8, f64x8};
use kurbo::{Point, Vec2};

use super::Pen;
use super::bend::Bend;
use super::lanes::{Lanes, Legs};
use super::normal_fit::{SAMPLES, Slide, fit_normal};
use super::segment::{Curve, direction, norm};
use crate::simd::dispatch_256;

/// `f32` is precise enough if the edge may be off by this share of the pen's radius, as it may for
/// all but very wide pens. It is twice as quick.
const COARSE: f64 = 2e-4;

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
    let directions = piece.narrow_directions()?;
    if SAMPLED_SHARE * pen.tolerance >= COARSE * pen.radius {
        dispatch_256!(pen.level, simd => measure::<_, f32x8<_>>(simd, piece, directions, pen))
    } else {
        dispatch_256!(pen.level, simd => measure::<_, f64x8<_>>(simd, piece, directions, pen))
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn measure<S: Simd, V: Lanes<S>>(
    simd: S,
    piece: &Curve,
    directions @ [first, middle, last]: [Vec2; 3],
    pen: &Pen,
) -> Option<Offsets> {
    let (radius, allowed, [a, b, c]) = (pen.radius, SAMPLED_SHARE * pen.tolerance, piece.legs);
    let size = a.dot(first) + b.dot(middle) + c.dot(last);
    // The piece is turned so that it starts along x, and scaled to a size of 1.
    let (scale, along) = (size.recip(), first * size.recip());
    let legs = Legs([
        [V::all(simd, a.dot(along)), V::all(simd, b.dot(along)), V::all(simd, c.dot(along))],
        [V::all(simd, 0.0), V::all(simd, along.cross(b)), V::all(simd, along.cross(c))],
    ]);
    let bend = Bend::new(simd, &legs, (radius * scale).min(1e20));
    let tightness = bend.tightness();
    let (is_gentle, is_slack) = (tightness < 1.0, tightness < 0.5);

    let mut fan = None;
    if !is_gentle && pen.folds_matter {
        let folding = bend.folding(simd);
        if folding.travel * radius > allowed && folding.area * radius * radius > pen.speck {
            fan = Some(self::fan(piece, directions, radius, allowed)?);
        }
    }
    let turning = norm(middle - first) + norm(last - middle);
    if (size + radius * turning) * turning <= 2.0 * allowed {
        return Some(Offsets { handles: None, fan, is_slack });
    }

    let slide = if is_gentle { Slide::Curving(tightness / (1.0 - tightness)) } else { Slide::Full };
    let end = Vec2::new(last.dot(first), first.cross(last));
    let lengths = fit_normal(simd, (&legs, end), slide, allowed / radius)?;
    let handles = [first.turn_90() + first * lengths[0], last.turn_90() + last * lengths[1]];
    Some(Offsets { handles: Some(handles), fan, is_slack })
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
