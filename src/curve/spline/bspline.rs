//! B-splines and NURBS.

use std::ops::RangeInclusive;

use kurbo::Point;

use super::limits::{MAX_MADE_POINTS, check_degree, check_points, check_weights};
use super::point::{ControlPoint, Weighted, mix, weighted};
use super::{Bezier, Knots, Piece, Spline};
use crate::{Error, Result};

/// A B-spline of degree 1 to 64, or with weights a NURBS curve.
///
/// Parameters are clamped to its domain. To draw or differentiate it, use
/// [`to_spline`](Self::to_spline).
///
/// ```
/// use inkcast::curve::{BSpline, Knots};
///
/// let points = [[0.0, 0.0], [0.0, 6.0], [6.0, 6.0], [6.0, 0.0]];
/// let curve = BSpline::new(&points, 2, Knots::Clamped)?;
/// assert_eq!(curve.eval(0.5), [3.0, 6.0]);
/// assert_eq!(curve.to_spline().derivative(0.0, 1), [0.0, 24.0]);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BSpline<P = Point> {
    points: Vec<P>,
    weights: Vec<f64>,
    knots: Vec<f64>,
    periodic: bool,
}

impl<P: ControlPoint> BSpline<P> {
    /// The polynomial B-spline with these control points.
    ///
    /// # Errors
    /// - If the degree is not from 1 to 64, there are no more points than the degree, a number is
    ///   not finite or is past 1e100, or the knots break the rules of [`Knots::Given`].
    /// - If there are more than 100,000 points, or its Bézier pieces could have over 1,000,000.
    pub fn new(points: &[P], degree: usize, knots: Knots) -> Result<Self> {
        Self::rational(points, &vec![1.0; points.len()], degree, knots)
    }

    /// The NURBS curve with a weight for each point.
    ///
    /// # Errors
    /// As for [`BSpline::new`], or if the weights are not as [`Bezier::rational`] asks.
    pub fn rational(points: &[P], weights: &[f64], degree: usize, knots: Knots) -> Result<Self> {
        check_degree(degree)?;
        let periodic = knots == Knots::Periodic;
        let (least, again) = if periodic { (degree.max(2), degree) } else { (degree + 1, 0) };
        check_points(points, least, &format!("a B-spline of degree {degree}"))?;
        check_weights(weights, points.len())?;
        let count = points.len() + again;
        if (count - degree) * (degree + 1) > MAX_MADE_POINTS {
            return Err(Error::limit(format!(
                "{} pieces of degree {degree} are past the limit of {MAX_MADE_POINTS} control points",
                count - degree
            )));
        }
        Ok(Self {
            knots: knots.into_vector(count, degree)?,
            points: [points, &points[..again]].concat(),
            weights: [weights, &weights[..again]].concat(),
            periodic,
        })
    }

    /// The uniform cubic B-spline that traces the cubic Bézier curve with these control points.
    ///
    /// # Errors
    /// If a coordinate is not finite or is past 1e100.
    pub fn uniform_from_cubic(bezier: [P; 4]) -> Result<Self> {
        check_points(&bezier, 4, "a cubic")?;
        let [start, a, b, end] = bezier;
        let (second, third) = (b.toward(a, 2.0), a.toward(b, 2.0));
        let first = third.plus_times(start.minus(a), 6.0);
        let last = second.plus_times(end.minus(b), 6.0);
        Self::new(&[first, second, third, last], 3, Knots::Uniform)
    }

    /// The degree of its pieces.
    pub fn degree(&self) -> usize {
        self.knots.len() - self.points.len() - 1
    }

    /// The control points, with those that a periodic curve uses again.
    pub fn points(&self) -> &[P] {
        &self.points
    }

    /// The weight of each control point: 1 if none were given.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The whole knot vector.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The range of the parameter.
    pub fn domain(&self) -> RangeInclusive<f64> {
        self.knots[self.degree()]..=self.knots[self.points.len()]
    }

    /// The value at `t` of each control point's basis function, by the Cox-de Boor recurrence.
    /// Weights play no part.
    pub fn basis(&self, t: f64) -> Vec<f64> {
        let (span, t) = self.locate(t);
        let mut values = vec![0.0; self.points.len()];
        values[span] = 1.0;
        for degree in 1..=self.degree() {
            for i in span + 1 - degree..=span {
                let rising = (t - self.knots[i]) / (self.knots[i + degree] - self.knots[i]);
                values[i - 1] += (1.0 - rising) * values[i];
                values[i] *= rising;
            }
        }
        values
    }

    /// The point at `t`, by de Boor's algorithm.
    pub fn eval(&self, t: f64) -> P {
        let (span, t) = self.locate(t);
        self.de_boor(span, t)[0].0
    }

    /// De Boor's construction of the point at `t`, in levels as [`Bezier::construction`] has them.
    /// The first holds the control points that have any effect there.
    pub fn construction(&self, t: f64) -> Vec<Vec<P>> {
        let ((span, t), degree) = (self.locate(t), self.degree());
        let first = span - degree;
        super::point::levels(
            weighted(&self.points[first..=span], &self.weights[first..=span]),
            |level, leg| {
                let (start, end) = (self.knots[first + level + leg], self.knots[span + 1 + leg]);
                (t - start) / (end - start)
            },
        )
    }

    /// The same curve with one more knot, at `t`, and one more control point.
    ///
    /// # Errors
    /// If `t` is outside the domain, or the knot would repeat too often.
    pub fn insert_knot(&self, t: f64) -> Result<Self> {
        if !self.domain().contains(&t) {
            let (start, end) = self.domain().into_inner();
            return Err(Error::invalid(format!(
                "the new knot {t} is outside the curve's range, {start} to {end}"
            )));
        }
        let (degree, (span, _)) = (self.degree(), self.locate(t));
        let old = weighted(&self.points, &self.weights);
        let blended = (span + 1 - degree..=span).map(|i| {
            mix(old[i - 1], old[i], (t - self.knots[i]) / (self.knots[i + degree] - self.knots[i]))
        });
        let controls = old[..=span - degree].iter().copied().chain(blended);
        let (points, weights): (Vec<_>, Vec<_>) =
            controls.chain(old[span..].iter().copied()).unzip();
        let mut knots = self.knots.clone();
        knots.insert(span + 1, t);
        let refined = Self::rational(&points, &weights, degree, Knots::Given(knots))?;
        Ok(Self { periodic: self.periodic, ..refined })
    }

    /// The same curve, with the same parameter, as one Bézier piece between each two knots.
    pub fn to_spline(&self) -> Spline<P> {
        let spans = self.degree()..self.points.len();
        let pieces = spans.filter(|&i| self.knots[i] < self.knots[i + 1]).map(|i| self.piece(i));
        Spline::from_pieces(pieces.collect(), self.periodic)
    }

    /// The index of the knot that starts the span around `t`, and `t` within the domain.
    fn locate(&self, t: f64) -> (usize, f64) {
        let (start, end) = self.domain().into_inner();
        let t = t.clamp(start, end);
        let after = self.knots.partition_point(|&knot| knot <= t.max(start) && knot < end);
        (after - 1, t)
    }

    /// The control points of `span` once `t` is a knot of full multiplicity, from `t` onwards.
    fn de_boor(&self, span: usize, t: f64) -> Vec<Weighted<P>> {
        let degree = self.degree();
        let first = span - degree;
        let mut row = weighted(&self.points[first..=span], &self.weights[first..=span]);
        for level in 1..=degree {
            for i in 0..=degree - level {
                let (low, high) = (self.knots[first + i + level], self.knots[span + i + 1]);
                row[i] = mix(row[i], row[i + 1], (t - low) / (high - low));
            }
        }
        row
    }

    fn piece(&self, span: usize) -> Piece<P> {
        let (degree, start, end) = (self.degree(), self.knots[span], self.knots[span + 1]);
        let mut row = self.de_boor(span, start);
        // Raise the multiplicity of the span's other end likewise.
        for level in 1..degree {
            for i in (level + 1..=degree).rev() {
                let high = self.knots[span + 1 + i - level];
                row[i] = mix(row[i - 1], row[i], (end - start) / (high - start));
            }
        }
        Piece::new(start, end, Bezier::from_weighted(row))
    }
}

impl<P: ControlPoint> From<&BSpline<P>> for Spline<P> {
    fn from(curve: &BSpline<P>) -> Self {
        curve.to_spline()
    }
}
