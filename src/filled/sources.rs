//! The given segments, in groups that cannot touch, each scaled to the size that the sweep works at.

use kurbo::{
    Affine, CubicBez, Line, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point, QuadBez, Rect,
    Vec2,
};

use super::MAX_COORDINATE;
use crate::raster::Grouper;
use crate::{Error, Result};

/// Each group is scaled by a power of two to between half this size and this size.
pub(super) const WORK_SIZE: f64 = 32_768.0;

/// At that size, the sweep places a line and a curve to well within these distances.
const NEAR_FOR_LINES: f64 = 6e-5;
const NEAR_FOR_CURVES: f64 = 1e-3;

/// No slack makes points count as one that are farther apart than this.
const MAX_NEAR: f64 = 1e-5 * WORK_SIZE;

/// A path, and what each of its windings counts.
pub(super) struct Operand<'a> {
    pub(super) elements: &'a [PathEl],
    pub(super) sign: i32,
}

#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) given: PathSeg,
    /// At the working size.
    pub(super) scaled: PathSeg,
    pub(super) sign: i32,
}

impl Source {
    pub(super) fn is_line(&self) -> bool {
        matches!(self.scaled, PathSeg::Line(_))
    }

    pub(super) fn velocity(&self, t: f64) -> Vec2 {
        match self.scaled {
            PathSeg::Line(line) => line.p1 - line.p0,
            PathSeg::Quad(curve) => curve.deriv().eval(t).to_vec2(),
            PathSeg::Cubic(curve) => curve.deriv().eval(t).to_vec2(),
        }
    }
}

pub(super) struct Group {
    pub(super) sources: Vec<Source>,
    /// From the working size to the given one.
    pub(super) to_given: Affine,
    /// Points this near at the working size are one point.
    pub(super) near: f64,
}

pub(super) fn groups(operands: &[Operand<'_>], slack: f64) -> Result<Vec<Group>> {
    let mut contours: Vec<(Vec<Source>, Rect)> = Vec::new();
    for Operand { elements, sign } in operands {
        for contour in elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            let source = |given| Source { given, scaled: given, sign: *sign };
            let sources: Vec<_> = closed_segments(contour).map(source).collect();
            let points = sources.iter().flat_map(|source| control_points(source.given));
            let bounds = points.map(|point| check(point).map(|()| Rect::from_points(point, point)));
            if let Some(bounds) = bounds.reduce(|a, b| Ok(a?.union(b?))).transpose()? {
                let margin =
                    slack.max(1e-7 * bounds.size().max_side()).min(1e-5 * bounds.size().max_side());
                contours.extend(
                    (bounds.size().min_side() > 0.0)
                        .then(|| (sources, bounds.inflate(margin, margin))),
                );
            }
        }
    }
    let mut grouper = Grouper::default();
    let groups =
        grouper.groups_of(contours.iter().map(|contour| contour.1)).filter_map(|members| {
            let bounds =
                members.iter().fold(members[0].bounds, |all, member| all.union(member.bounds));
            let scale = libm::exp2(libm::floor(libm::log2(WORK_SIZE / bounds.size().max_side())));
            let corner = ((bounds.origin().to_vec2() * scale).floor() - Vec2::splat(2.0)) / scale;
            let mut sources: Vec<_> = members
                .iter()
                .flat_map(|member| contours[member.index].0.iter().copied())
                .collect();
            for source in &mut sources {
                source.scaled = Affine::scale(scale) * (Affine::translate(-corner) * source.given);
            }
            let least =
                if sources.iter().all(Source::is_line) { NEAR_FOR_LINES } else { NEAR_FOR_CURVES };
            let near = (2.5 * slack * scale).clamp(least, MAX_NEAR);
            scale.is_normal().then(|| Group {
                sources,
                to_given: Affine::scale(scale.recip()).then_translate(corner),
                near,
            })
        });
    Ok(groups.collect())
}

fn closed_segments(contour: &[PathEl]) -> impl Iterator<Item = PathSeg> {
    let closed = contour.iter().copied().chain([PathEl::ClosePath]);
    kurbo::segments(closed).filter(|&segment| control_points(segment) != [segment.start(); 4])
}

fn control_points(segment: PathSeg) -> [Point; 4] {
    match segment {
        PathSeg::Line(Line { p0, p1 }) => [p0, p0, p1, p1],
        PathSeg::Quad(QuadBez { p0, p1, p2 }) => [p0, p1, p1, p2],
        PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) => [p0, p1, p2, p3],
    }
}

fn check(point @ Point { x, y }: Point) -> Result<()> {
    if !point.is_finite() {
        Err(Error::invalid(format!("the point ({x}, {y}) is not finite")))
    } else if x.abs().max(y.abs()) > MAX_COORDINATE {
        Err(Error::limit(format!(
            "the point ({x:e}, {y:e}) is past the limit of {MAX_COORDINATE:e}"
        )))
    } else {
        Ok(())
    }
}
