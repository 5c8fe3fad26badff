//! Edges: the monotone lines and cubics that overlaps are resolved on.

use kurbo::{CubicBez, ParamCurve, Point};

use super::{greater, lesser, snap};
use crate::curve::subdivide::Split;

/// A line or cubic that runs downward, and only left or only right. Its ends therefore bound it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// For a line, the handles lie on the ends.
    pub(crate) curve: CubicBez,
    pub(crate) is_line: bool,
}

impl Edge {
    #[inline]
    pub(crate) fn line(top: Point, bottom: Point) -> Self {
        Self { curve: CubicBez::new(top, top, bottom, bottom), is_line: true }
    }

    #[inline]
    pub(crate) fn top(&self) -> Point {
        self.curve.p0
    }

    #[inline]
    pub(crate) fn bottom(&self) -> Point {
        self.curve.p3
    }

    #[inline]
    pub(crate) fn min_x(&self) -> f64 {
        lesser(self.top().x, self.bottom().x)
    }

    #[inline]
    pub(crate) fn max_x(&self) -> f64 {
        greater(self.top().x, self.bottom().x)
    }

    /// Where the straight line between the ends is at height `y`.
    #[inline]
    pub(crate) fn chord_x(&self, y: f64) -> f64 {
        let (top, bottom) = (self.top(), self.bottom());
        top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y))
    }

    /// The same edge, moved to the right.
    #[inline]
    pub(crate) fn shifted(&self, distance: f64) -> Self {
        let CubicBez { p0, p1, p2, p3 } = self.curve;
        let shift = |point: Point| Point::new(point.x + distance, point.y);
        Self { curve: CubicBez::new(shift(p0), shift(p1), shift(p2), shift(p3)), ..*self }
    }

    /// The parts above and below `y`, which lies strictly between the ends.
    pub(crate) fn cut_at(&self, y: f64) -> (Self, Self) {
        if self.is_line {
            let cut = self.confine(Point::new(self.chord_x(y), y));
            return (Self::line(self.top(), cut), Self::line(cut, self.bottom()));
        }
        let CubicBez { p0, p1, p2, p3 } = self.curve;
        let (upper, lower) = self.curve.split(solve_monotone([p0.y, p1.y, p2.y, p3.y], y));
        self.joined_at(upper, lower, y)
    }

    /// The part between two heights, which share some of the edge's.
    pub(crate) fn between(&self, top: f64, bottom: f64) -> Self {
        let lower = self.cut_within(top).1.unwrap_or(*self);
        lower.cut_within(bottom).0.unwrap_or(lower)
    }

    /// The parts above and below any height, where there are such.
    pub(crate) fn cut_within(&self, y: f64) -> (Option<Self>, Option<Self>) {
        if y <= self.top().y {
            (None, Some(*self))
        } else if y >= self.bottom().y {
            (Some(*self), None)
        } else {
            let (upper, lower) = self.cut_at(y);
            (Some(upper), Some(lower))
        }
    }

    /// The height on the fixed-point grid at which the edge is nearest to `x`.
    pub(crate) fn height_at(&self, x: f64) -> f64 {
        let CubicBez { p0, p1, p2, p3 } = self.curve;
        let x = lesser(greater(x, self.min_x()), self.max_x());
        snap(if p0.x == p3.x {
            p0.y
        } else if self.is_line {
            p0.y + (p3.y - p0.y) * ((x - p0.x) / (p3.x - p0.x))
        } else {
            self.curve.eval(solve_monotone([p0.x, p1.x, p2.x, p3.x], x)).y
        })
    }

    #[inline]
    fn joined_at(&self, mut upper: CubicBez, mut lower: CubicBez, y: f64) -> (Self, Self) {
        upper.p3 = self.confine(Point::new(upper.p3.x, y));
        lower.p0 = upper.p3;
        (Self { curve: upper, is_line: false }, Self { curve: lower, is_line: false })
    }

    /// Undoes any rounding that took a point of the edge out of its box.
    #[inline]
    fn confine(&self, point: Point) -> Point {
        Point::new(
            lesser(greater(point.x, self.min_x()), self.max_x()),
            lesser(greater(point.y, self.top().y), self.bottom().y),
        )
    }
}

impl Split for Edge {
    #[inline]
    fn split(&self, t: f64) -> (Self, Self) {
        if self.is_line {
            let cut = self.confine(self.top().lerp(self.bottom(), t));
            return (Self::line(self.top(), cut), Self::line(cut, self.bottom()));
        }
        let (upper, lower) = self.curve.split(t);
        self.joined_at(upper, lower, upper.p3.y)
    }
}

/// The parameter at which a monotone cubic with these control values reaches `target`.
///
/// Newton's method, kept within a bracket, since the slope may vanish.
pub(crate) fn solve_monotone([v0, v1, v2, v3]: [f64; 4], target: f64) -> f64 {
    const CLOSE_ENOUGH: f64 = 1e-9;
    let sign = 1f64.copysign(v3 - v0);
    let c0 = sign * (v0 - target);
    let c1 = sign * 3.0 * (v1 - v0);
    let c2 = sign * 3.0 * ((v2 - v1) - (v1 - v0));
    let c3 = sign * (v3 - v0) - c1 - c2;
    let (mut low, mut high) = (0.0, 1.0);
    let mut t = (target - v0) / (v3 - v0);
    for _ in 0..64 {
        let miss = c0 + t * (c1 + t * (c2 + t * c3));
        if miss.abs() <= CLOSE_ENOUGH {
            break;
        }
        (low, high) = if miss < 0.0 { (t, high) } else { (low, t) };
        let next = t - miss / (c1 + t * (2.0 * c2 + t * 3.0 * c3));
        t = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    t
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_where_the_slope_vanishes() {
        // t³, and a curve that is level in its middle: 4 (t - 1/2)³ + 1/2.
        assert!((solve_monotone([0.0, 0.0, 0.0, 1.0], 0.001) - 0.1).abs() < 1e-7);
        assert!((solve_monotone([0.0, 1.0, 0.0, 1.0], 0.504) - 0.6).abs() < 1e-7);
        assert!((solve_monotone([1.0, 0.0, 1.0, 0.0], 0.496) - 0.6).abs() < 1e-7);
    }
}
