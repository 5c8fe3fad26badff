//! The class of one join, and the tolerances that decide it.

use kurbo::Vec2;

use super::segment::End;
use super::{Geometric, Join, Parametric};
use crate::curve::vector::length;
use crate::{Error, Result};

/// How much the two sides of a join may differ and still agree. All but `grid` are angles or
/// ratios, so scaling a drawing does not change its classes.
///
/// ```
/// // Allow for coordinates that were rounded to a few digits.
/// let lenient = inkcast::curve::Tolerances::default().angle(0.5).curvature(0.05);
/// assert_eq!(lenient.angle, 0.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// Points are one if they are this close, as a fraction of the diagonal of the box around
    /// their contour and its handles. 1e-9 by default.
    pub position: f64,
    /// The largest angle between tangents at a G1 join, in degrees. 0.01 by default.
    pub angle: f64,
    /// The largest jump in curvature at a G2 join, as a fraction of the larger curvature. A side
    /// counts as straight if its curvature times its segment's size is no more than this. 1e-4 by
    /// default.
    pub curvature: f64,
    /// The largest jump in a derivative at a C1 or C2 join, as a fraction of the largest
    /// derivative up to that order. 1e-4 by default.
    pub derivative: f64,
    /// Loose ends almost meet if they are this close, as a fraction of the diagonal of the larger
    /// of their contours. 0.01 by default.
    pub near_gap: f64,
    /// The largest angle, in degrees, that is a kink rather than a corner. 3 by default.
    pub near_angle: f64,
    /// The step to which coordinates were rounded: 1 in a font, and 0 by default. A kink that the
    /// rounding can explain is no near miss. Classes do not depend on it.
    pub grid: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self {
            position: 1e-9,
            angle: 0.01,
            curvature: 1e-4,
            derivative: 1e-4,
            near_gap: 0.01,
            near_angle: 3.0,
            grid: 0.0,
        }
    }
}

impl Tolerances {
    /// Sets [`position`](Self::position).
    #[must_use]
    pub fn position(self, position: f64) -> Self {
        Self { position, ..self }
    }

    /// Sets [`angle`](Self::angle), in degrees.
    #[must_use]
    pub fn angle(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// Sets [`curvature`](Self::curvature).
    #[must_use]
    pub fn curvature(self, curvature: f64) -> Self {
        Self { curvature, ..self }
    }

    /// Sets [`derivative`](Self::derivative).
    #[must_use]
    pub fn derivative(self, derivative: f64) -> Self {
        Self { derivative, ..self }
    }

    /// Sets [`near_gap`](Self::near_gap).
    #[must_use]
    pub fn near_gap(self, near_gap: f64) -> Self {
        Self { near_gap, ..self }
    }

    /// Sets [`near_angle`](Self::near_angle).
    #[must_use]
    pub fn near_angle(self, near_angle: f64) -> Self {
        Self { near_angle, ..self }
    }

    /// Sets [`grid`](Self::grid).
    #[must_use]
    pub fn grid(self, grid: f64) -> Self {
        Self { grid, ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        // At its bound, a tolerance would let every join pass or every segment vanish.
        for (name, value, bound) in [
            ("position", self.position, 1.0),
            ("angle", self.angle, 180.0),
            ("curvature", self.curvature, 2.0),
            ("derivative", self.derivative, 2.0),
            ("near gap", self.near_gap, 1.0),
            ("near angle", self.near_angle, 90.0),
            ("grid", self.grid, f64::INFINITY),
        ] {
            if !(0.0..bound).contains(&value) {
                return Err(Error::invalid(format!(
                    "the {name} tolerance must be at least 0 and below {bound}, not {value:?}"
                )));
            }
        }
        Ok(())
    }
}

/// The join from `before` to `after`, which is a gap if they are more than `reach` apart.
pub(super) fn classify(
    before: End,
    after: End,
    reach: f64,
    tolerances: &Tolerances,
    contour: usize,
) -> Join {
    let gap = length(after.at - before.at);
    let (sin, cos) = (before.tangent.cross(after.tangent), before.tangent.dot(after.tangent));
    let angle = libm::atan2(sin.abs(), cos).to_degrees();
    let geometric = if angle > tolerances.angle {
        Geometric::G0
    } else if curvatures_agree(&before, &after, tolerances.curvature) {
        Geometric::G2
    } else {
        Geometric::G1
    };
    let parametric = parametric(&before, &after, geometric, tolerances.derivative);
    Join {
        at: before.at,
        contour,
        geometric: (gap <= reach).then_some(geometric),
        parametric: (gap <= reach).then_some(parametric),
        gap,
        angle,
        allowance: [before, after]
            .iter()
            .map(|end| super::near_miss::rounding_angle(end, tolerances.grid))
            .sum(),
        // Adding zero turns -0 into 0.
        curvature: [before.curvature + 0.0, after.curvature + 0.0],
    }
}

fn curvatures_agree(before: &End, after: &End, tolerance: f64) -> bool {
    let is_straight = |end: &End| end.curvature.abs() * end.size <= tolerance;
    let larger = before.curvature.abs().max(after.curvature.abs());
    let jump = (after.curvature - before.curvature).abs();
    (is_straight(before) && is_straight(after))
        || (larger.is_finite() && jump <= tolerance * larger)
}

fn parametric(before: &End, after: &End, geometric: Geometric, tolerance: f64) -> Parametric {
    let speed = length(before.velocity).max(length(after.velocity));
    let agree = |a: Vec2, b: Vec2| length(a - b) <= tolerance * length(a).max(length(b)).max(speed);
    // Unless the motion stops, Cn implies Gn. Separate tolerances must not say otherwise.
    let shape_allows = |class| speed == 0.0 || geometric >= class;
    if !(agree(before.velocity, after.velocity) && shape_allows(Geometric::G1)) {
        Parametric::C0
    } else if agree(before.acceleration, after.acceleration) && shape_allows(Geometric::G2) {
        Parametric::C2
    } else {
        Parametric::C1
    }
}
