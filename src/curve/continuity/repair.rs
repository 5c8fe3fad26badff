//! Mending a near miss with the least movement.

use kurbo::{PathEl, Point, Vec2};

use super::contour::{SegmentedContour, Tip, contours};
use super::segment::{Curve, Segment};
use super::{Flaw, NearMiss, Smoothness};
use crate::curve::PathData;
use crate::curve::ellipse::EllipticalArc;
use crate::curve::vector::length;
use crate::{Error, Result};

/// `path` with one of its near misses made C0, G1 or C1, by the least sum of squared movements.
///
/// - The ends of a gap move to their midpoint.
/// - For G1 the handles move onto the line through the join that fits them best. For C1 they
///   become their mean.
/// - A line or an arc keeps its shape, and the handle across from it gives way. Between two lines
///   the join moves. A line beside an arc becomes a cubic.
/// - A quadratic becomes a cubic, since its one handle also sets the tangent at its far end.
///
/// Segments of no length are dropped. Check the result again to mend its next near miss.
///
/// ```
/// use inkcast::curve::{PathData, Smoothness, Tolerances, continuity, repair};
///
/// let path: PathData = "M0 0H90C140 1 200 50 200 90".parse()?;
/// let kink = continuity(&path, Tolerances::default())?.near_misses[0];
/// let mended = repair(&path, &kink, Smoothness::G1)?;
/// assert_eq!(mended.to_string(), "M0 0 L90 0 C140 0 200 50 200 90");
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// [`InvalidInput`](crate::ErrorKind::InvalidInput) if `miss` was not found in `path`, if `target`
/// is G2 or C2, or if it is above C0 where two arcs meet or the tangents are over 45° apart.
pub fn repair(path: &PathData, miss: &NearMiss, target: Smoothness) -> Result<PathData> {
    if matches!(target, Smoothness::G2 | Smoothness::C2) {
        return Err(Error::invalid(format!("a repair reaches C0, G1 or C1, not {target}")));
    }
    let mut contours = contours(path, miss.position)?;
    let holds = |tip: Tip, at: Point| {
        contours.get(tip.contour).is_some_and(|contour| tip.segment < contour.segments.len())
            && tip.leaving(&contours).at == at
    };
    if !(holds(miss.tips[0], miss.at) && holds(miss.tips[1], miss.to)) {
        return Err(Error::invalid("the near miss is not one of this path; check it again"));
    }
    mend(&mut contours, miss.tips, target)?;
    let contour = &mut contours[miss.tips[0].contour];
    if miss.flaw == Flaw::Gap
        && contour.bridged
        && miss.tips[0].segment + 2 == contour.segments.len()
    {
        contour.segments.pop();
        contour.bridged = false;
    }
    Ok(assemble(&contours))
}

/// Brings two ends together, and makes their join as smooth as `target`.
pub(super) fn mend(
    contours: &mut [SegmentedContour],
    tips: [Tip; 2],
    target: Smoothness,
) -> Result<()> {
    let join = tips[0].leaving(contours).at.midpoint(tips[1].leaving(contours).at);
    tips.into_iter().try_for_each(|tip| move_tip(contours, tip, join))?;
    if target == Smoothness::C0 { Ok(()) } else { smooth(contours, tips, target == Smoothness::C1) }
}

fn segment(contours: &mut [SegmentedContour], tip: Tip) -> &mut Segment {
    &mut contours[tip.contour].segments[tip.segment]
}

/// The control point that is `steps` from `tip`.
fn control(contours: &mut [SegmentedContour], tip: Tip, steps: usize) -> &mut Point {
    let points = &mut segment(contours, tip).points;
    let index = if tip.is_end { points.len() - 1 - steps } else { steps };
    &mut points[index]
}

/// Moves an end, with any handles that lie on it.
fn move_tip(contours: &mut [SegmentedContour], tip: Tip, to: Point) -> Result<()> {
    let from = *control(contours, tip, 0);
    for steps in 0..segment(contours, tip).points.len() - 1 {
        match control(contours, tip, steps) {
            point if *point == from => *point = to,
            _ => break,
        }
    }
    let segment = segment(contours, tip);
    let arc = arc(segment);
    let curve = match (&arc, &segment.points[..]) {
        (Some(arc), _) => Curve::Arc(arc),
        (_, &[a, b, c, d]) => Curve::Cubic([a, b, c, d]),
        (_, &[a, b, c]) => Curve::Quadratic([a, b, c]),
        (_, ends) => Curve::Line([ends[0], ends[1]]),
    };
    let moved = curve.segment(0.0).map(|moved| Segment { command: segment.command, ..moved });
    *segment = moved.ok_or_else(|| Error::invalid("the repair would leave a segment no length"))?;
    Ok(())
}

fn arc(segment: &Segment) -> Option<EllipticalArc> {
    EllipticalArc::new(segment.points[0], segment.points[1], segment.arc?)
}

fn smooth(contours: &mut [SegmentedContour], tips: [Tip; 2], same_speed: bool) -> Result<()> {
    let ends = tips.map(|tip| tip.leaving(contours));
    if ends[0].tangent.dot(ends[1].tangent) > -std::f64::consts::FRAC_1_SQRT_2 {
        return Err(Error::invalid("the ends make a corner, so the repair can only reach C0"));
    }
    let join = ends[0].at;
    let is_arc = tips.map(|tip| segment(contours, tip).arc.is_some());
    let has_no_handle = tips.map(|tip| segment(contours, tip).points.len() == 2);
    let fixed = match (is_arc, has_no_handle) {
        ([true, true], _) => {
            return Err(Error::invalid("two arcs have no handle to move; make one a Bézier"));
        }
        ([false, false], [true, true]) => return straighten(contours, tips, same_speed),
        ([true, _], _) | (_, [true, false]) => Some(0),
        (_, [_, true]) => Some(1),
        _ => None,
    };
    for side in (0..2).filter(|&side| fixed != Some(side)) {
        make_cubic(&mut segment(contours, tips[side]).points);
    }
    // Each handle as a vector in the direction of travel. One of no length leaves the tangent to
    // the next control point.
    let signs = [-1.0, 1.0];
    let steps = ends.map(|end| if !same_speed && end.velocity == Vec2::ZERO { 2 } else { 1 });
    let handles = [0, 1].map(|side| match fixed {
        Some(fixed) if fixed == side => ends[side].velocity * signs[side] / 3.0,
        _ => (*control(contours, tips[side], steps[side]) - join) * signs[side],
    });
    let shared = match fixed {
        Some(side) => handles[side],
        None if same_speed => (handles[0] + handles[1]) / 2.0,
        None => principal_axis(handles),
    };
    for side in (0..2).filter(|&side| fixed != Some(side)) {
        let handle = if same_speed { shared } else { project(handles[side], shared) };
        *control(contours, tips[side], steps[side]) = join + handle * signs[side];
    }
    Ok(())
}

/// Moves the join of two lines onto the chord between their far ends.
fn straighten(contours: &mut [SegmentedContour], tips: [Tip; 2], same_speed: bool) -> Result<()> {
    let [a, b] = tips.map(|tip| *control(contours, tip, 1));
    let old = *control(contours, tips[0], 0);
    let join = if same_speed { a.midpoint(b) } else { a + project(old - a, b - a) };
    tips.into_iter().try_for_each(|tip| move_tip(contours, tip, join))
}

fn project(v: Vec2, onto: Vec2) -> Vec2 {
    let axis = crate::curve::vector::unit(onto);
    axis * v.dot(axis)
}

/// The direction of the line through zero with the least squared distance from both vectors.
fn principal_axis(vectors: [Vec2; 2]) -> Vec2 {
    // Squared as complex numbers, opposite directions agree, and the sum has twice the best angle.
    let scale = length(vectors[0]).max(length(vectors[1]));
    let [a, b] =
        vectors.map(|v| v / scale).map(|v| Vec2::new(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y));
    let (sin, cos) = libm::sincos(libm::atan2(a.y + b.y, a.x + b.x) / 2.0);
    Vec2::new(cos, sin)
}

pub(super) fn make_cubic(points: &mut Vec<Point>) {
    match points[..] {
        [a, b] => *points = vec![a, a + (b - a) / 3.0, b + (a - b) / 3.0, b],
        [a, b, c] => *points = vec![a, a + (b - a) * 2.0 / 3.0, c + (b - c) * 2.0 / 3.0, c],
        _ => {}
    }
}

fn assemble(contours: &[SegmentedContour]) -> PathData {
    let mut path = PathData::default();
    for contour in contours {
        path.push(PathEl::MoveTo(contour.segments[0].points[0]));
        for (index, segment) in contour.segments.iter().enumerate() {
            let is_closing_line =
                contour.bridged && index + 1 == contour.segments.len() && segment.points.len() == 2;
            if !is_closing_line {
                push(&mut path, segment);
            }
        }
        if contour.closed {
            path.push(PathEl::ClosePath);
        }
    }
    path
}

pub(super) fn push(path: &mut PathData, segment: &Segment) {
    match (arc(segment), &segment.points[..]) {
        (Some(arc), _) => path.push_arc(arc),
        (_, &[_, a, b, to]) => path.push(PathEl::CurveTo(a, b, to)),
        (_, &[_, a, to]) => path.push(PathEl::QuadTo(a, to)),
        (_, ends) => path.push(PathEl::LineTo(ends[1])),
    }
}
