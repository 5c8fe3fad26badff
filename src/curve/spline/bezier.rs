//! One Bézier curve of any degree, polynomial or rational.

use kurbo::Point;

use super::limits::{MAX_ORDER, check_degree, check_points, check_weights};
use super::point::{ControlPoint, Weighted, de_casteljau, mix, weighted};
use crate::Result;

/// A Bézier curve of degree 1 to 64, with or without weights.
///
/// Its parameter runs from 0 to 1, and is clamped to that. To draw it, convert it to a
/// [`Spline`](super::Spline).
///
/// ```
/// use inkcast::curve::Bezier;
///
/// // A quarter of the unit circle.
/// let arc = Bezier::rational(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], &[1.0, 1.0, 2.0])?;
/// let [x, y] = arc.eval(0.5);
/// assert!((x - 0.6).abs() < 1e-15 && (y - 0.8).abs() < 1e-15);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<P = Point> {
    points: Vec<P>,
    weights: Vec<f64>,
}

impl<P: ControlPoint> Bezier<P> {
    /// The polynomial curve with these control points.
    ///
    /// # Errors
    /// If there are fewer than 2 points or more than 65, or a coordinate is not finite or is
    /// past 1e100.
    pub fn new(points: &[P]) -> Result<Self> {
        Self::rational(points, &vec![1.0; points.len()])
    }

    /// The rational curve with a weight for each point.
    ///
    /// Three points with weights 1, w, 1 give an arc of an ellipse if w < 1, of a parabola if
    /// w = 1, and of a hyperbola if w > 1.
    ///
    /// # Errors
    /// As for [`Bezier::new`], or unless each point has one positive weight from 1e-100 to 1e100,
    /// all within a factor of 1e12.
    pub fn rational(points: &[P], weights: &[f64]) -> Result<Self> {
        check_points(points, 2, "a Bézier curve")?;
        check_degree(points.len() - 1)?;
        check_weights(weights, points.len())?;
        Ok(Self { points: points.to_vec(), weights: weights.to_vec() })
    }

    /// The curve `c[0] + c[1] t + c[2] t² + …`.
    ///
    /// # Errors
    /// As for [`Bezier::new`].
    pub fn from_power_basis(coefficients: &[P]) -> Result<Self> {
        let mut points = Self::new(coefficients)?.points;
        let degree = points.len() - 1;
        for (point, binomial) in points.iter_mut().zip(binomials(degree)) {
            *point = point.times(binomial.recip());
        }
        for level in 1..=degree {
            for i in (level..=degree).rev() {
                points[i] = points[i].plus_times(points[i - 1], 1.0);
            }
        }
        Self::new(&points)
    }

    /// The coefficients of 1, t, t² and so on, or `None` for a rational curve.
    ///
    /// The power basis loses about half a digit a degree. Nothing else here uses it.
    pub fn to_power_basis(&self) -> Option<Vec<P>> {
        if self.is_rational() {
            return None;
        }
        let mut differences = self.points.clone();
        let coefficient = |binomial| {
            let first = differences[0];
            differences = differences.windows(2).map(|pair| pair[1].minus(pair[0])).collect();
            first.times(binomial)
        };
        Some(binomials(self.degree()).map(coefficient).collect())
    }

    pub(crate) fn from_weighted(controls: impl IntoIterator<Item = Weighted<P>>) -> Self {
        let (points, weights) = controls.into_iter().unzip();
        Self { points, weights }
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// The control points.
    pub fn points(&self) -> &[P] {
        &self.points
    }

    /// The weight of each control point: 1 if none were given.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Whether the weights differ from each other.
    pub fn is_rational(&self) -> bool {
        self.weights.iter().any(|&weight| weight != self.weights[0])
    }

    /// The value at `t` of each Bernstein polynomial of this degree. Weights play no part.
    pub fn basis(&self, t: f64) -> Vec<f64> {
        let t = t.clamp(0.0, 1.0);
        let mut values = vec![0.0; self.points.len()];
        values[0] = 1.0;
        for level in 1..values.len() {
            for i in (1..=level).rev() {
                values[i] = (1.0 - t) * values[i] + t * values[i - 1];
            }
            values[0] *= 1.0 - t;
        }
        values
    }

    /// The point at `t`, by de Casteljau's algorithm.
    pub fn eval(&self, t: f64) -> P {
        self.eval_weighted(t).0
    }

    /// De Casteljau's construction of the point at `t`. The first level is the control points. Each
    /// next one has a point on every leg of the one before, and the last is the point on the curve.
    pub fn construction(&self, t: f64) -> Vec<Vec<P>> {
        super::point::levels(super::point::weighted(self.points(), self.weights()), |_, _| t)
    }

    pub(crate) fn eval_weighted(&self, t: f64) -> Weighted<P> {
        self.de_casteljau(t, |_| {})[0]
    }

    /// The curves before and after `t`, which share their common end exactly.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let mut before = Vec::with_capacity(self.points.len());
        let after = self.de_casteljau(t, |control| before.push(control));
        (Self::from_weighted(before), Self::from_weighted(after))
    }

    /// Hands the control points before `t` to `emit`, and returns those after it.
    fn de_casteljau(&self, t: f64, emit: impl FnMut(Weighted<P>)) -> Vec<Weighted<P>> {
        let mut row = weighted(&self.points, &self.weights);
        de_casteljau(&mut row, t.clamp(0.0, 1.0), emit);
        row
    }

    /// The derivative of the given order at `t`. Order 0 is the point itself. For a rational
    /// curve, orders above 1,024 give NaN.
    pub fn derivative(&self, t: f64, order: usize) -> P {
        if order == 0 {
            return self.eval(t);
        }
        let t = t.clamp(0.0, 1.0);
        if !self.is_rational() {
            return derivatives(self.points.clone(), t).nth(order).unwrap_or(P::ORIGIN);
        }
        if order > MAX_ORDER {
            return P::ORIGIN.times(f64::NAN);
        }
        // Leibniz's rule on numerator = weight × curve. Measured from the point itself, the
        // curve's term of order 0 vanishes, and no digits are lost far from the origin.
        let here = self.eval(t);
        let lifted = self.points.iter().zip(&self.weights).map(|(p, &w)| p.minus(here).times(w));
        let mut numerator = derivatives(lifted.collect(), t).skip(1);
        let weights = self.weights.iter().map(|&weight| [weight]).collect();
        let weight: Vec<[f64; 1]> = derivatives(weights, t).take(order.saturating_add(1)).collect();
        let mut found = vec![P::ORIGIN];
        for k in 1..=order {
            let mut sum = numerator.next().unwrap_or(P::ORIGIN);
            for (i, ([w], binomial)) in weight.iter().zip(binomials(k)).enumerate().skip(1) {
                sum = sum.plus_times(found[k - i], -binomial * w);
            }
            found.push(sum.times(weight[0][0].recip()));
        }
        found[order]
    }

    /// The same curve with one more control point.
    ///
    /// # Errors
    /// If the degree is already 64.
    pub fn elevate(&self) -> Result<Self> {
        let degree = self.degree() + 1;
        check_degree(degree)?;
        let old = weighted(&self.points, &self.weights);
        let control = |i: usize| {
            mix(old[i.min(degree - 1)], old[i.saturating_sub(1)], i as f64 / degree as f64)
        };
        Ok(Self::from_weighted((0..=degree).map(control)))
    }

    /// Moves the start by a rounding error, with any handles that lie on it.
    pub(super) fn snap_start(&mut self, to: P) {
        let from = self.points[0];
        self.points.iter_mut().take_while(|point| **point == from).for_each(|point| *point = to);
    }

    /// Moves the end by a rounding error, with any handles that lie on it.
    pub(super) fn snap_end(&mut self, to: P) {
        let from = self.points[self.degree()];
        self.points[1..].iter_mut().rev().take_while(|p| **p == from).for_each(|p| *p = to);
    }
}

/// The value at `t` of a polynomial curve, then of each derivative up to its degree.
fn derivatives<P: ControlPoint>(mut points: Vec<P>, t: f64) -> impl Iterator<Item = P> {
    (0..points.len()).rev().map(move |degree| {
        let mut row = points.clone();
        for length in (1..=degree).rev() {
            for i in 0..length {
                row[i] = row[i].toward(row[i + 1], t);
            }
        }
        points = points.windows(2).map(|p| p[1].minus(p[0]).times(degree as f64)).collect();
        row[0]
    })
}

/// Row `n` of Pascal's triangle.
pub(super) fn binomials(n: usize) -> impl Iterator<Item = f64> {
    (0..=n).scan(1.0, move |next, k| {
        let value = *next;
        *next = value * (n - k) as f64 / (k + 1) as f64;
        Some(value)
    })
}
