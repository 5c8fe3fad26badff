//! Lines and curves that have a direction everywhere.

use kurbo::{CubicBez, ParamCurve, Point, QuadBez, Rect, Vec2};

use crate::curve::subdivide::Split;

/// A handle counts as none if it is shorter than the first of these times the tolerance. So that an
/// enlarged drawing looks the same, it also does up to the second, if it is this share of its curve.
const HAIRS: (f64, f64) = (0.25, 8.0);
const HAIR_OF_CURVE: f64 = 4e-6;

/// A handle of this share of its curve always counts, so that a tiny curve keeps its directions.
const HANDLE_OF_CURVE: f64 = 1e-2;

/// A place on the path and the way that it heads there. The pen lies across it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spoke {
    pub(super) point: Point,
    /// Of length 1.
    pub(super) tangent: Vec2,
}

impl Spoke {
    /// The point at a signed distance along the normal.
    #[inline]
    pub(super) fn offset(&self, distance: f64) -> Point {
        self.point + self.tangent.turn_90() * distance
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Segment {
    Line { from: Point, to: Point, tangent: Vec2, length: f64 },
    Curve(Curve),
}

impl Segment {
    /// A line, unless it is so short that its direction is rounding noise.
    #[inline]
    pub(super) fn line(from: Point, to: Point, tolerance: f64) -> Option<Self> {
        is_more_than_noise((to - from).hypot2(), &[from, to], tolerance).then(|| {
            let length = norm(to - from);
            let tangent = Vec2::new((to.x - from.x) / length, (to.y - from.y) / length);
            Self::Line { from, to, tangent, length }
        })
    }

    /// A curve, unless it is a point. Handles that come from rounding count as none.
    pub(super) fn curve(cubic: CubicBez, tolerance: f64) -> Option<Self> {
        let mut legs =
            [[cubic.p0, cubic.p1], [cubic.p1, cubic.p2], [cubic.p2, cubic.p3]].map(|ends| {
                let leg = ends[1] - ends[0];
                if is_more_than_noise(leg.hypot2(), &ends, tolerance) { leg } else { Vec2::ZERO }
            });
        // Such a handle shows only as an ear, where the pen would turn on the spot to follow it.
        let size = (cubic.p3 - cubic.p0).hypot2().max(legs[1].hypot2());
        let square = |length: f64| length * length;
        let hair = (square(HAIR_OF_CURVE) * size)
            .min(square(HAIRS.1 * tolerance))
            .max(square(HAIRS.0 * tolerance))
            .min(square(HANDLE_OF_CURVE) * size);
        for handle in [0, 2] {
            if legs[handle].hypot2() < hair {
                legs[handle] = Vec2::ZERO;
            }
        }
        (legs != [Vec2::ZERO; 3]).then(|| {
            let tangents = [first_direction(legs), first_direction([legs[2], legs[1], legs[0]])];
            Self::Curve(Curve { cubic, legs, tangents })
        })
    }

    #[inline]
    pub(super) fn start(&self) -> Spoke {
        match *self {
            Self::Line { from, tangent, .. } => Spoke { point: from, tangent },
            Self::Curve(ref curve) => curve.start(),
        }
    }

    #[inline]
    pub(super) fn end(&self) -> Spoke {
        match *self {
            Self::Line { to, tangent, .. } => Spoke { point: to, tangent },
            Self::Curve(ref curve) => curve.end(),
        }
    }

    /// The spoke at parameter `t`, facing what follows it.
    pub(super) fn at(&self, t: f64) -> Spoke {
        if t < 1.0 { self.part(t, 1.0).start() } else { self.end() }
    }

    /// The part between two parameters, the first of them smaller.
    pub(super) fn part(&self, start: f64, end: f64) -> Self {
        match *self {
            Self::Line { from, to, tangent, length } => {
                let at = |t: f64| if t < 1.0 { from + tangent * (t * length) } else { to };
                Self::Line { from: at(start), to: at(end), tangent, length: (end - start) * length }
            }
            Self::Curve(curve) => {
                let head = if end < 1.0 { curve.split(end).0 } else { curve };
                Self::Curve(if start > 0.0 { head.split(start / end).1 } else { head })
            }
        }
    }

    /// The length, if this is a line.
    pub(super) fn straight_length(&self) -> Option<f64> {
        match *self {
            Self::Line { length, .. } => Some(length),
            Self::Curve(_) => None,
        }
    }
}

/// A cubic with the legs of its control polygon.
///
/// The legs are subdivided on their own, so the directions of a piece keep all their digits
/// however small it is and however far from the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub(super) cubic: CubicBez,
    pub(super) legs: [Vec2; 3],
    /// At the start and at the end, of length 1.
    tangents: [Vec2; 2],
}

impl Curve {
    #[inline]
    pub(super) fn start(&self) -> Spoke {
        Spoke { point: self.cubic.p0, tangent: self.tangents[0] }
    }

    #[inline]
    pub(super) fn end(&self) -> Spoke {
        Spoke { point: self.cubic.p3, tangent: self.tangents[1] }
    }

    /// A third of the derivative.
    pub(super) fn velocity(&self, t: f64) -> Vec2 {
        let ([a, b, c], s) = (self.legs, 1.0 - t);
        a * (s * s) + b * (2.0 * s * t) + c * (t * t)
    }

    /// The way from the start to the point at `t`.
    pub(super) fn displacement(&self, t: f64) -> Vec2 {
        let [a, b, c] = self.legs;
        let [p1, p2, p3] = [a, a + b, a + b + c].map(Vec2::to_point);
        CubicBez::new(Point::ZERO, p1, p2, p3).eval(t).to_vec2()
    }

    /// The length of the control polygon, which the curve's does not exceed.
    pub(super) fn size(&self) -> f64 {
        self.legs.into_iter().map(norm).sum()
    }

    #[inline]
    pub(super) fn bounds(&self) -> Rect {
        let CubicBez { p0, p1, p2, p3 } = self.cubic;
        // `f64::min` pays for NaN, which has been refused by now.
        let range = |values: [f64; 4]| {
            values.into_iter().fold((values[0], values[0]), |(least, most), value| {
                (if value < least { value } else { least }, if value > most { value } else { most })
            })
        };
        let ((x0, x1), (y0, y1)) =
            (range([p0.x, p1.x, p2.x, p3.x]), range([p0.y, p1.y, p2.y, p3.y]));
        Rect { x0, y0, x1, y1 }
    }

    /// The directions of the legs, if each is within 60° of the next. They enclose all tangents.
    #[inline]
    pub(super) fn narrow_directions(&self) -> Option<[Vec2; 3]> {
        let (first, last) = (self.start().tangent, self.end().tangent);
        let middle = direction(self.legs[1]).unwrap_or(first);
        (first.dot(middle) > 0.5 && middle.dot(last) > 0.5).then_some([first, middle, last])
    }
}

impl Split for Curve {
    fn split(&self, t: f64) -> (Self, Self) {
        let [a, b, c] = self.legs;
        let (a, b, c) = (a.to_point(), b.to_point(), c.to_point());
        let (cubics, velocities) = (self.cubic.split(t), QuadBez::new(a, b, c).split(t));
        let legs = |q: QuadBez, share: f64| {
            [q.p0.to_vec2() * share, q.p1.to_vec2() * share, q.p2.to_vec2() * share]
        };
        let (before, after) = (legs(velocities.0, t), legs(velocities.1, 1.0 - t));
        // Only at a cusp do the two parts head different ways.
        let [arriving, leaving] = direction(velocities.1.p0.to_vec2()).map_or_else(
            || [first_direction([before[2], before[1], before[0]]), first_direction(after)],
            |tangent| [tangent; 2],
        );
        (
            Self { cubic: cubics.0, legs: before, tangents: [self.tangents[0], arriving] },
            Self { cubic: cubics.1, legs: after, tangents: [leaving, self.tangents[1]] },
        )
    }
}

/// The length of `v`. The stroker's limits keep the square in range, so no `hypot` is needed.
#[inline]
pub(super) fn norm(v: Vec2) -> f64 {
    v.hypot2().sqrt()
}

/// `v` at length 1, unless it is zero.
#[inline]
pub(super) fn direction(v: Vec2) -> Option<Vec2> {
    let length = norm(v);
    (length > 1e-150).then(|| v * length.recip())
}

#[inline]
fn first_direction([a, b, c]: [Vec2; 3]) -> Vec2 {
    direction(a).or_else(|| direction(b)).or_else(|| direction(c)).unwrap_or(Vec2::new(1.0, 0.0))
}

/// The largest coordinate, without its sign.
#[inline]
pub(super) fn magnitude(points: &[Point]) -> f64 {
    points.iter().fold(0.0, |most, point| {
        // `f64::max` pays for NaN, which has been refused by now.
        let greater = |a: f64, b: f64| if b > a { b } else { a };
        greater(greater(most, point.x.abs()), point.y.abs())
    })
}

/// Whether two points are further apart than rounding may put those that were meant to coincide.
#[inline]
fn is_more_than_noise(squared_distance: f64, ends: &[Point; 2], tolerance: f64) -> bool {
    let noise = || (16.0 * f64::EPSILON * magnitude(ends)).clamp(1e-8 * tolerance, tolerance);
    squared_distance > tolerance * tolerance || squared_distance > noise() * noise()
}
