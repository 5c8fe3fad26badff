//! A resolved boundary in the compact form that scan conversion reads.

use std::ops::Range;

use kurbo::{CubicBez, Vec2};

use super::edge::Edge;
use super::{FRACTION_BITS, ONE, greater, to_fixed};
use crate::curve::subdivide::{Leaves, subdivide};

/// The most steps in a piece of a [`Boundary`]. Short pieces keep `f32` precise, and waste little
/// where they reach into a second band.
const MAX_STEPS: f64 = 32.0;

/// The largest cubic coefficient, in pixels, that a step may have and be taken for a parabola.
///
/// The two differ by `c t (1 - t) (1 - 2t) / 2`. Its two lobes cancel, so a pixel loses at most
/// the area of one: `c / 64` times the step's length, which is 0.1 levels.
pub(super) const MAX_CUBIC_TERM: f64 = 0.012;

/// A monotone cubic, `start + linear t + quadratic t² + cubic t³`, in fixed-point units.
///
/// The ends are exact, and `linear` is whatever makes the curve meet them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) start: [u32; 2],
    pub(super) end: [u32; 2],
    pub(super) quadratic: [f32; 2],
    pub(super) cubic: [f32; 2],
    /// The number of equal parameter steps that makes each a parabola within one pixel's size.
    /// It is 0 for a vertical line, which has a shorter route.
    pub(super) steps: u32,
    /// What the piece adds to the coverage on its right as it runs down: 1 or -1.
    pub(super) weight: i32,
}

/// The power-basis form of an edge, without its linear term, and a bound on its speed.
pub(super) struct Motion {
    pub(super) quadratic: Vec2,
    pub(super) cubic: Vec2,
    /// No axis moves faster than this, in pixels for the whole parameter range.
    pub(super) speed: f64,
}

impl Motion {
    #[inline]
    pub(super) fn of(edge: &Edge) -> Self {
        let CubicBez { p0, p1, p2, p3 } = edge.curve;
        if edge.is_line {
            return Self { quadratic: Vec2::ZERO, cubic: Vec2::ZERO, speed: longer_side(p3 - p0) };
        }
        let (first, second, third) = (p1 - p0, p2 - p1, p3 - p2);
        // The velocity's control values after one halving: a tighter hull than its own three.
        let inner = greater(longer_side(first + second), longer_side(second + third)) / 2.0;
        Self {
            quadratic: 3.0 * (second - first),
            cubic: (third - second) - (second - first),
            speed: 3.0 * greater(greater(longer_side(first), longer_side(third)), inner),
        }
    }
}

#[inline]
pub(super) fn longer_side(vector: Vec2) -> f64 {
    greater(vector.x.abs(), vector.y.abs())
}

/// A shape's true boundary, as pieces in no particular order.
#[derive(Clone, Debug)]
pub(super) struct Boundary {
    pub(super) pieces: Vec<Piece>,
    /// The corners of the box around the pieces, in fixed point.
    least: [u32; 2],
    greatest: [u32; 2],
}

impl Default for Boundary {
    fn default() -> Self {
        Self { pieces: Vec::new(), least: [u32::MAX; 2], greatest: [0; 2] }
    }
}

impl Boundary {
    pub(super) fn clear(&mut self) {
        self.pieces.clear();
        (self.least, self.greatest) = ([u32::MAX; 2], [0; 2]);
    }

    /// The columns and the rows that the boundary touches.
    pub(super) fn pixels(&self) -> [Range<u32>; 2] {
        [0, 1].map(|axis| self.least[axis] >> FRACTION_BITS..self.greatest[axis].div_ceil(ONE))
    }

    #[inline]
    pub(super) fn push(&mut self, edge: &Edge, weight: i32) {
        let motion = Motion::of(edge);
        if motion.speed < MAX_STEPS || is_vertical(edge) {
            self.push_short(edge, &motion, weight);
        } else {
            subdivide(*edge, &mut ShortPieces { boundary: self, weight });
        }
    }

    #[inline]
    fn push_short(&mut self, edge: &Edge, motion: &Motion, weight: i32) {
        let start = [to_fixed(edge.top().x), to_fixed(edge.top().y)];
        let end = [to_fixed(edge.bottom().x), to_fixed(edge.bottom().y)];
        self.least = [self.least[0].min(start[0]).min(end[0]), self.least[1].min(start[1])];
        self.greatest = [self.greatest[0].max(start[0]).max(end[0]), self.greatest[1].max(end[1])];
        let mut steps = motion.speed as u32 + 1;
        let cubes_needed = longer_side(motion.cubic) * (1.0 / MAX_CUBIC_TERM);
        while f64::from(steps) * f64::from(steps) * f64::from(steps) < cubes_needed {
            steps += 1;
        }
        let in_units = |v: Vec2| [v.x as f32 * ONE as f32, v.y as f32 * ONE as f32];
        self.pieces.push(Piece {
            start,
            end,
            quadratic: in_units(motion.quadratic),
            cubic: in_units(motion.cubic),
            steps: if is_vertical(edge) { 0 } else { steps },
            weight,
        });
    }
}

#[inline]
pub(super) fn is_vertical(edge: &Edge) -> bool {
    edge.top().x == edge.bottom().x
}

/// Cuts an edge into pieces of about equal parameter range, each within [`MAX_STEPS`].
struct ShortPieces<'a> {
    boundary: &'a mut Boundary,
    weight: i32,
}

impl Leaves<Edge> for ShortPieces<'_> {
    #[inline]
    fn cut(&mut self, edge: &Edge) -> Option<f64> {
        let count = (Motion::of(edge).speed / MAX_STEPS) as u32 + 1;
        (count > 1).then(|| f64::from(count / 2) / f64::from(count))
    }

    #[inline]
    fn accept(&mut self, edge: &Edge) {
        self.boundary.push_short(edge, &Motion::of(edge), self.weight);
    }
}
