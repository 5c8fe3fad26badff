//! A segment reduced to what a join can see: its two ends.
//!
//! Joins are classified from these alone, so any kind of curve that has derivatives can be checked.

use kurbo::{Point, Rect, Vec2};

use crate::curve::ellipse::{ArcParameters, EllipticalArc};
use crate::curve::vector::{length, unit};

/// A curve's behaviour at one end, in its direction of travel.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) at: Point,
    /// Exactly zero where the handle has no length.
    pub(super) velocity: Vec2,
    pub(super) acceleration: Vec2,
    /// A unit vector, also where the velocity is zero.
    pub(super) tangent: Vec2,
    pub(super) curvature: f64,
    /// The size of the whole segment, against which its curvature is large or small.
    pub(super) size: f64,
    /// The distance to the control point that sets the tangent.
    pub(super) handle: f64,
}

impl End {
    /// An end whose velocity is not zero.
    pub(super) fn moving(at: Point, (velocity, acceleration): (Vec2, Vec2), size: f64) -> Self {
        let (speed, tangent) = (length(velocity), unit(velocity));
        Self {
            at,
            velocity,
            acceleration,
            tangent,
            curvature: tangent.cross(acceleration) / speed / speed,
            handle: speed / 3.0,
            size,
        }
    }

    /// The start of a Bézier of degree 1 to 3, or `None` if it stays within `resolution` of it.
    fn of_bezier(points: &[Point], resolution: f64) -> Option<Self> {
        let at = points[0];
        let distinct = points.iter().position(|&p| length(p - at) > resolution)?;
        let size = diagonal(bounds(points));
        let degree = (points.len() - 1) as f64;
        let acceleration = match points {
            &[a, b, c, ..] => ((c - b) - (b - a)) * (degree * (degree - 1.0)),
            _ => Vec2::ZERO,
        };
        let handle = length(points[distinct] - at);
        if distinct == 1 {
            let end = Self::moving(at, ((points[1] - at) * degree, acceleration), size);
            return Some(Self { handle, ..end });
        }
        // From rest the curve advances as t² and leaves its tangent as t³, if at all. That is the
        // shape of y = x^1.5, whose curvature at the origin has no bound.
        let tangent = unit(points[distinct] - at);
        let aside = tangent.cross(points[points.len() - 1] - at);
        let bends = distinct + 1 < points.len() && aside.abs() > resolution;
        Some(Self {
            at,
            velocity: Vec2::ZERO,
            acceleration: if distinct == 2 { acceleration } else { Vec2::ZERO },
            tangent,
            curvature: if bends { f64::INFINITY.copysign(aside) } else { 0.0 },
            handle,
            size,
        })
    }

    pub(super) fn reversed(self) -> Self {
        Self {
            velocity: -self.velocity,
            tangent: -self.tangent,
            curvature: -self.curvature,
            ..self
        }
    }
}

#[derive(Clone)]
pub(super) struct Segment {
    pub(super) start: End,
    pub(super) end: End,
    /// The control points, or just the ends of an arc.
    pub(super) points: Vec<Point>,
    pub(super) arc: Option<ArcParameters>,
    /// The index of its command in its path.
    pub(super) command: usize,
}

/// The geometry of one segment.
pub(super) enum Curve<'a> {
    Line([Point; 2]),
    Quadratic([Point; 3]),
    Cubic([Point; 4]),
    Arc(&'a EllipticalArc),
}

impl Curve<'_> {
    /// A box around the curve and its handles.
    pub(super) fn bounds(&self) -> Rect {
        match self {
            Self::Line(points) => bounds(points),
            Self::Quadratic(points) => bounds(points),
            Self::Cubic(points) => bounds(points),
            Self::Arc(arc) => arc.bounding_box(),
        }
    }

    /// The two ends, or `None` if the curve is no larger than `resolution`.
    pub(super) fn segment(&self, resolution: f64) -> Option<Segment> {
        match *self {
            Self::Line(points) => bezier(points, resolution),
            Self::Quadratic(points) => bezier(points, resolution),
            Self::Cubic(points) => bezier(points, resolution),
            Self::Arc(arc) => {
                let size = diagonal(arc.bounding_box());
                (size > resolution).then(|| Segment {
                    start: End::moving(arc.from, arc.derivatives(0.0), size),
                    end: End::moving(arc.to, arc.derivatives(1.0), size),
                    points: vec![arc.from, arc.to],
                    arc: Some(arc.parameters),
                    command: 0,
                })
            }
        }
    }
}

fn bezier<const N: usize>(mut points: [Point; N], resolution: f64) -> Option<Segment> {
    let start = End::of_bezier(&points, resolution)?;
    points.reverse();
    let end = End::of_bezier(&points, resolution)?.reversed();
    points.reverse();
    Some(Segment { start, end, points: points.to_vec(), arc: None, command: 0 })
}

pub(super) fn bounds(points: &[Point]) -> Rect {
    let first = Rect::from_points(points[0], points[0]);
    points.iter().fold(first, |bounds, &p| bounds.union_pt(p))
}

pub(super) fn diagonal(bounds: Rect) -> f64 {
    length(bounds.size().to_vec2())
}
