//! An edge in the form that is cut into steps, and how many steps it needs.

use kurbo::{CubicBez, Vec2};

use crate::raster::edge::Edge;
use crate::raster::{FRACTION_BITS, greater, to_fixed};

/// The largest cubic coefficient, in pixels, that a step may have and be taken for a parabola.
///
/// The two differ by `c t (1 - t) (1 - 2t) / 2`. Its two lobes cancel, so a pixel loses at most
/// the area of one: `c / 64` times the step's length, which is 0.1 levels.
const MAX_CUBIC_TERM: f64 = 0.012;

/// A monotone cubic, `start + linear t + quadratic t² + cubic t³`, in fixed-point units.
///
/// The ends are exact, and `linear` is whatever makes the curve meet them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) start: [u32; 2],
    pub(crate) end: [u32; 2],
    pub(crate) quadratic: [f32; 2],
    pub(crate) cubic: [f32; 2],
    /// The number of equal parameter steps that makes each a parabola within one pixel's size.
    /// It is 0 for a vertical line, which has a shorter route.
    pub(crate) steps: u32,
    /// What the piece adds to the coverage on its right as it runs down: 1 or -1.
    pub(crate) weight: i16,
    pub(crate) is_line: bool,
}

/// The power-basis form of an edge, without its linear term, and a bound on its speed.
pub(crate) struct Motion {
    pub(crate) quadratic: Vec2,
    pub(crate) cubic: Vec2,
    /// No axis moves faster than this, in pixels for the whole parameter range.
    pub(crate) speed: f64,
}

impl Motion {
    #[inline(always)]
    pub(crate) fn of(edge: &Edge) -> Self {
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

    /// The number of equal parameter steps that the edge needs at `scale`.
    #[inline]
    pub(crate) fn steps(&self, scale: f64) -> u32 {
        // The first few cubes are tried without a branch, since tiny curves are common.
        let cubes_needed = longer_side(self.cubic) * (scale * (1.0 / MAX_CUBIC_TERM));
        let for_bend = [0.0, 1.0, 8.0, 27.0, 64.0].map(|cube| u32::from(cubes_needed > cube));
        let mut steps = (truncate(self.speed * scale) + 1).max(for_bend.iter().sum());
        while f64::from(steps) * f64::from(steps) * f64::from(steps) < cubes_needed {
            steps += 1;
        }
        steps
    }
}

/// The whole part of a length within the canvas, without the range checks of `as`.
#[inline]
pub(super) fn truncate(pixels: f64) -> u32 {
    to_fixed(pixels) >> FRACTION_BITS
}

#[inline]
fn longer_side(vector: Vec2) -> f64 {
    greater(vector.x.abs(), vector.y.abs())
}

#[inline]
pub(crate) fn is_vertical(edge: &Edge) -> bool {
    edge.top().x == edge.bottom().x
}
