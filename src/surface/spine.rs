//! Rotation-minimizing frames along a curve in space.

use super::mesh::check_triangle_count;
use super::vector::{Vec3, cross, dot, length, sub, unit};
use crate::curve::spline::point::Coordinates;
use crate::curve::{Bezier, Spline};
use crate::{Error, Result};

/// The most that the tangent turns in one span, in radians.
const MAX_TURN: f64 = 0.2;

/// A nearly straight part of the curve.
pub(super) type Span = Bezier<Vec3>;

/// A place on the curve. `up × tangent` is the section's x axis, and `up` its y axis.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    pub(super) point: Vec3,
    pub(super) tangent: Vec3,
    pub(super) up: Vec3,
    /// How far along the curve it is, from 0 to 1.
    pub(super) share: f64,
}

impl Basis {
    pub(super) fn place(&self, [x, y]: [f64; 2]) -> Vec3 {
        cross(self.up, self.tangent).times(x).plus_times(self.up, y)
    }

    /// Carries the frame on by two reflections, after Wang, Jüttler, Zheng and Liu (2008).
    fn advance(self, point: Vec3, tangent: Vec3, total: f64) -> Result<Self> {
        if dot(self.tangent, tangent) < -0.99 {
            return Err(Error::invalid(format!("the spine turns back on itself at {point:?}")));
        }
        let reflect = |v: Vec3, normal: Vec3| v.plus_times(normal, -2.0 * dot(v, normal));
        let chord = sub(point, self.point);
        let first = unit(chord).or(unit(self.tangent.plus_times(tangent, 1.0))).unwrap_or(tangent);
        let second = unit(sub(tangent, reflect(self.tangent, first))).unwrap_or(tangent);
        let up = reflect(reflect(self.up, first), second);
        Ok(Self { point, tangent, up, share: self.share + length(chord) / total })
    }
}

pub(super) fn chord(span: &Span) -> Vec3 {
    sub(span.points()[span.degree()], span.points()[0])
}

/// The directions at both ends, unless the span is a point.
fn tangents(span: &Span) -> Option<[Vec3; 2]> {
    let (points, least) = (span.points(), 1e-9 * length(chord(span)));
    let direction = |v: Vec3| unit(v).filter(|_| length(v) > least);
    let start = points.iter().find_map(|&point| direction(sub(point, points[0])))?;
    let end =
        points.iter().rev().find_map(|&point| direction(sub(points[span.degree()], point)))?;
    Some([start, end])
}

/// About the angle that the tangent turns through: twice its furthest from the chord.
pub(super) fn turn(span: &Span) -> f64 {
    let Some(along) = unit(chord(span)) else { return f64::INFINITY };
    let legs = span.points().windows(2).map(|pair| sub(pair[1], pair[0]));
    let legs = legs.filter(|&leg| length(leg) > 1e-9 * length(chord(span))).filter_map(unit);
    2.0 * legs.map(|leg| length(sub(leg, along))).fold(0.0, f64::max)
}

/// Cuts the curve until whatever is within `reach` of it moves straight, to within `tolerance`.
pub(super) fn spans(
    spine: &Spline<Vec3>,
    reach: f64,
    tolerance: f64,
    triangles_each: usize,
) -> Result<Vec<Span>> {
    let mut pending: Vec<_> =
        spine.pieces().iter().rev().map(|p| (p.bezier().clone(), 0)).collect();
    let mut spans = Vec::new();
    while let Some((span, depth)) = pending.pop() {
        if tangents(&span).is_none() {
            continue;
        }
        let turn = turn(&span);
        let error = turn * (length(chord(&span)) + reach * turn) / 8.0;
        if turn <= MAX_TURN && error <= tolerance {
            spans.push(span);
            check_triangle_count(spans.len() as f64 * triangles_each as f64)?;
        } else if depth < 24 {
            let (before, after) = span.split(0.5);
            pending.extend([(after, depth + 1), (before, depth + 1)]);
        } else if turn <= MAX_TURN {
            check_triangle_count(f64::INFINITY)?;
        } else {
            return Err(Error::invalid(format!(
                "the spine turns back on itself at {:?}",
                span.eval(0.5)
            )));
        }
    }
    Ok(spans)
}

/// The frames at both ends of each span, and the twist that was spread along a closed curve to
/// make its ends meet.
pub(super) fn frames(spans: &[Span], closed: bool) -> Result<(Vec<[Basis; 2]>, f64)> {
    let total: f64 = spans.iter().map(|span| length(chord(span))).sum();
    let mut frames: Vec<[Basis; 2]> = Vec::new();
    for (span, [leaving, arriving]) in spans.iter().filter_map(|s| Some((s, tangents(s)?))) {
        let point = span.points()[0];
        let start = match frames.last() {
            Some([_, end]) => end.advance(end.point, leaving, total)?,
            None => {
                let right = unit(cross([0.0, 1.0, 0.0], leaving)).unwrap_or([1.0, 0.0, 0.0]);
                Basis { point, tangent: leaving, up: cross(leaving, right), share: 0.0 }
            }
        };
        frames.push([start, start.advance(span.points()[span.degree()], arriving, total)?]);
    }
    let (Some(&[first, _]), Some(&[_, last])) = (frames.first(), frames.last()) else {
        return Err(Error::invalid("the spine has no length"));
    };
    if !closed {
        return Ok((frames, 0.0));
    }
    let up = last.advance(last.point, first.tangent, total)?.up;
    let twist = libm::atan2(dot(cross(up, first.up), first.tangent), dot(up, first.up));
    for frame in frames.as_flattened_mut() {
        let (sin, cos) = libm::sincos(twist * frame.share);
        frame.up = frame.place([-sin, cos]);
    }
    Ok((frames, twist))
}

/// Splits a span where it has gone `share` of the way along its chord.
pub(super) fn split_at_share(span: &Span, share: f64) -> (Span, Span) {
    let (chord, mut t) = (chord(span), 0.5);
    for halvings in 2..48 {
        let is_short = dot(sub(span.eval(t), span.points()[0]), chord) < share * dot(chord, chord);
        t += if is_short { 1.0 } else { -1.0 } / (1_u64 << halvings) as f64;
    }
    span.split(t)
}
