//! Exact conics, as rational quadratic pieces.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Point, Vec2};

use super::limits::{check_number, check_points};
use super::{Bezier, Piece, Spline};
use crate::{Error, Result};

/// How far off the conic an end may be given, as a part of the arc's size.
const END_TOLERANCE: f64 = 1e-3;

/// A difference this small, against its terms, is their rounding error.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

impl Spline {
    /// A whole ellipse, or with equal radii a circle, as four rational quadratics.
    ///
    /// It starts at the end of its first radius, which is `rotation` radians from the x axis, and
    /// turns towards the y axis.
    ///
    /// # Errors
    /// If a radius is not positive, or a number is not finite or is past 1e100.
    pub fn ellipse(center: Point, radii: Vec2, rotation: f64) -> Result<Self> {
        if !(radii.x > 0.0 && radii.y > 0.0) {
            return Err(Error::invalid(format!(
                "an ellipse's radii must be positive, not {radii}"
            )));
        }
        if !(center.is_finite() && radii.is_finite() && rotation.is_finite()) {
            return Err(Error::invalid("an ellipse's centre, radii and rotation must be finite"));
        }
        let axis = Vec2::new(libm::cos(rotation), libm::sin(rotation));
        let (first, second) = (axis * radii.x, axis.turn_90() * radii.y);
        elliptical_arc(center, [first, second], TAU, [center + first; 2])
    }

    /// The arc between two points of the conic `A x² + B xy + C y² + D x + E y + F = 0`.
    ///
    /// On an ellipse it turns from the x axis towards the y axis, and goes all the way round if the
    /// points are the same. An end that is off the conic by less than a thousandth of the arc's
    /// size is moved onto it. The parameter runs from 0 to 1.
    ///
    /// # Errors
    /// If a number is not finite or is past 1e100, an end is not on the conic, the ends are on
    /// different branches of a hyperbola, or the equation is that of straight lines.
    pub fn conic(coefficients: [f64; 6], from: Point, to: Point) -> Result<Self> {
        check_points(&[from, to], 2, "a conic")?;
        let conic = Implicit::new(coefficients)?;
        let center = conic.center_of_ellipse();
        let size = match center {
            _ if from != to => (to - from).hypot(),
            Some(center) => (from - center).hypot(),
            None => {
                return Err(Error::invalid("only on an ellipse can an arc end where it starts"));
            }
        };
        let (from, to) = (conic.settle(from, size)?, conic.settle(to, size)?);

        // The tangents at the ends meet on the diameter through the chord's middle.
        let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
        let diameter = -conic.matrix_times(half).turn_90();
        let depth = 2.0 * half.dot(conic.matrix_times(half));
        let slope = conic.gradient(middle).dot(diameter);
        let square = slope * slope + depth * depth * conic.determinant();
        let weight = slope / square.sqrt();
        if let Some(center) = center
            && (from == to || weight < 0.5)
        {
            return conic.long_arc(center, from, to);
        }
        if square.is_nan() || square <= ROUNDING * slope * slope || depth == 0.0 {
            return Err(Error::invalid(
                "no curved arc joins the ends: they are on different branches of a hyperbola, or \
                 the equation is that of straight lines",
            ));
        }
        let corner = middle + diameter * (depth / slope);
        Ok(Bezier::rational(&[from, corner, to], &[1.0, weight.abs(), 1.0])?.into())
    }
}

/// The points `center + radii[0] cos θ + radii[1] sin θ` up to θ = `sweep`, with exact `ends`.
fn elliptical_arc(center: Point, radii: [Vec2; 2], sweep: f64, ends: [Point; 2]) -> Result<Spline> {
    let count = (sweep / FRAC_PI_2).ceil().max(1.0) as usize;
    let step = sweep / count as f64;
    let weight = libm::cos(step / 2.0);
    let radius = |i: f64| radii[0] * libm::cos(i * step) + radii[1] * libm::sin(i * step);
    let joint = |i: usize| match i {
        0 => ends[0],
        _ if i == count => ends[1],
        _ => center + radius(i as f64),
    };
    let piece = |i: usize| {
        let corner = center + radius(i as f64 + 0.5) / weight;
        let arc = Bezier::rational(&[joint(i), corner, joint(i + 1)], &[1.0, weight, 1.0])?;
        Ok(Piece::new(i as f64 / count as f64, (i + 1) as f64 / count as f64, arc))
    };
    Ok(Spline::from_pieces((0..count).map(piece).collect::<Result<_>>()?, false))
}

/// The six coefficients, scaled so that the matrix of the first three is near 1, with a trace
/// that is not negative.
struct Implicit([f64; 6]);

impl Implicit {
    fn new(coefficients: [f64; 6]) -> Result<Self> {
        (1..).zip(coefficients).try_for_each(|(i, value)| check_number(value, "coefficient", i))?;
        let [a, b, c, ..] = coefficients;
        let scale = a.abs().max(b.abs()).max(c.abs()).copysign(a + c);
        if scale == 0.0 {
            return Err(Error::invalid(
                "a conic needs a term in x², xy or y², but all three are 0",
            ));
        }
        Ok(Self(coefficients.map(|value| value / scale)))
    }

    fn matrix_times(&self, v: Vec2) -> Vec2 {
        let [a, b, c, ..] = self.0;
        Vec2::new(a * v.x + 0.5 * b * v.y, 0.5 * b * v.x + c * v.y)
    }

    /// Positive for an ellipse, zero for a parabola and negative for a hyperbola.
    fn determinant(&self) -> f64 {
        let [a, b, c, ..] = self.0;
        let value = a * c - 0.25 * b * b;
        if value.abs() <= ROUNDING * (a * c).abs() { 0.0 } else { value }
    }

    fn gradient(&self, p: Point) -> Vec2 {
        2.0 * self.matrix_times(p.to_vec2()) + Vec2::new(self.0[3], self.0[4])
    }

    fn center_of_ellipse(&self) -> Option<Point> {
        let ([a, b, c, d, e, _], scale) = (self.0, 4.0 * self.determinant());
        let center = Point::new((b * e - 2.0 * c * d) / scale, (b * d - 2.0 * a * e) / scale);
        (scale > 0.0).then_some(center)
    }

    /// Moves an end of an arc of this `size` onto the conic, by Newton's method.
    fn settle(&self, given: Point, size: f64) -> Result<Point> {
        let [a, b, c, d, e, f] = self.0;
        let mut p = given;
        for _ in 0..32 {
            let terms = [a * p.x * p.x, b * p.x * p.y, c * p.y * p.y, d * p.x, e * p.y, f];
            let value: f64 = terms.iter().sum();
            if value.abs() <= ROUNDING * terms.iter().map(|term| term.abs()).sum::<f64>() {
                return Ok(p);
            }
            let gradient = self.gradient(p);
            let step = gradient * (value / gradient.hypot2());
            p -= step;
            if !p.is_finite() || (p - given).hypot() > END_TOLERANCE * size {
                break;
            }
            if step.hypot() <= ROUNDING * size {
                return Ok(p);
            }
        }
        Err(Error::invalid(format!("the point {given} is not on the conic")))
    }

    /// An arc of an ellipse that is too long for one piece.
    fn long_arc(&self, center: Point, from: Point, to: Point) -> Result<Spline> {
        let (first, last) = (from - center, to - center);
        if first == Vec2::ZERO {
            return Err(Error::invalid("the equation is that of a single point"));
        }
        let conjugate = self.matrix_times(first).turn_90() / self.determinant().sqrt();
        let angle = libm::atan2(first.cross(last), last.cross(conjugate));
        let sweep = if angle > 0.0 { angle } else { angle + TAU };
        elliptical_arc(center, [first, conjugate], sweep, [from, to])
    }
}
