//! Cubic splines through given points. They differ only in how they choose their tangents.

use super::limits::{check_coordinates, check_points};
use super::{Bezier, ControlPoint, Piece, Spline};
use crate::{Error, Result};

/// Points that are closer than this part of the whole parameter count as one.
const LEAST_STEP: f64 = 1e-13;

/// Each sweep at least halves the error of a C2 spline's tangents, so these leave only rounding.
const SWEEPS: usize = 64;

/// How much of the parameter goes to the piece between two points.
///
/// Unless it is uniform, a point that repeats the one before it gets none, and is passed over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spacing {
    /// The same for every piece.
    Uniform,
    /// By the square root of their distance. A Catmull-Rom piece then has no cusp or loop.
    #[default]
    Centripetal,
    /// By their distance.
    Chordal,
}

impl<P: ControlPoint> Spline<P> {
    /// The cubic Hermite spline with a tangent at each point.
    ///
    /// The pieces share the parameter, 0 to 1, equally. A tangent is the derivative as if each
    /// piece ran from 0 to 1 by itself: three times the Bézier handle.
    ///
    /// # Errors
    /// As for [`Spline::catmull_rom`], or unless each point has one finite tangent.
    pub fn hermite(points: &[P], tangents: &[P], closed: bool) -> Result<Self> {
        check_points(points, 2, "a Hermite spline")?;
        if tangents.len() != points.len() {
            let (count, given) = (points.len(), tangents.len());
            return Err(Error::invalid(format!(
                "{count} points need {count} tangents, not {given}"
            )));
        }
        check_coordinates(tangents, "tangent")?;
        Ok(Stations::new(points, Spacing::Uniform, closed).join(tangents))
    }

    /// The Catmull-Rom spline through all the points: C1, with each tangent set by the point's two
    /// neighbours. At an open end the tangent is the chord. The parameter runs from 0 to 1.
    ///
    /// # Errors
    /// If there are fewer than 2 points or more than 100,000, or a coordinate is not finite or is
    /// past 1e100.
    pub fn catmull_rom(points: &[P], spacing: Spacing, closed: bool) -> Result<Self> {
        check_points(points, 2, "a Catmull-Rom spline")?;
        let stations = Stations::new(points, spacing, closed);
        Ok(stations.join(&stations.local_tangents()))
    }

    /// The C2 cubic spline through all the points. Open ends are natural: their second derivative
    /// is zero. The parameter runs from 0 to 1.
    ///
    /// # Errors
    /// As for [`Spline::catmull_rom`].
    pub fn interpolate(points: &[P], spacing: Spacing, closed: bool) -> Result<Self> {
        check_points(points, 2, "an interpolating spline")?;
        let stations = Stations::new(points, spacing, closed);
        // C2 asks that twice each tangent, plus a blend of its neighbours, be three times the local
        // one. The diagonal dominates, so Gauss-Seidel solves the open and the cyclic system alike.
        let local = stations.local_tangents();
        let mut tangents = local.clone();
        let count = tangents.len();
        for _ in 0..SWEEPS {
            for i in 0..count {
                let (before, after) =
                    (tangents[(i + count - 1) % count], tangents[(i + 1) % count]);
                let neighbours = before.toward(after, stations.share_of_next(i));
                tangents[i] = local[i].plus_times(local[i].minus(neighbours), 0.5);
            }
        }
        Ok(stations.join(&tangents))
    }
}

/// Points to pass through, and the step of the parameter from each to the next.
struct Stations<P> {
    points: Vec<P>,
    /// As many as the points if the curve is closed, and else one fewer.
    steps: Vec<f64>,
}

impl<P: ControlPoint> Stations<P> {
    fn new(given: &[P], spacing: Spacing, closed: bool) -> Self {
        let step = |a: P, b: P| match spacing {
            Spacing::Uniform => 1.0,
            Spacing::Centripetal => a.distance_to(b).sqrt(),
            Spacing::Chordal => a.distance_to(b),
        };
        let total: f64 = given.windows(2).map(|pair| step(pair[0], pair[1])).sum();
        let least = (total * LEAST_STEP).max(1e-200);
        let mut points = given.to_vec();
        points.dedup_by(|a, b| step(*a, *b) < least);
        while closed && points.len() > 1 && step(points[0], points[points.len() - 1]) < least {
            points.pop();
        }
        if points.len() == 1 {
            return Self::new(given, Spacing::Uniform, closed);
        }
        let next = points[1..].iter().chain(closed.then_some(&points[0]));
        let steps = points.iter().zip(next).map(|(&a, &b)| step(a, b)).collect();
        Self { points, steps }
    }

    /// The piece that ends at point `i`. It wraps around also where the curve is open.
    fn piece_before(&self, i: usize) -> usize {
        (i + self.steps.len() - 1) % self.steps.len()
    }

    /// How much the piece after point `i` counts there, against the piece before it.
    fn share_of_next(&self, i: usize) -> f64 {
        let open = self.steps.len() < self.points.len();
        match self.steps.get(i) {
            None => 0.0,
            Some(_) if open && i == 0 => 1.0,
            Some(after) => {
                let before = self.steps[self.piece_before(i)];
                before / (before + after)
            }
        }
    }

    /// At each point, the derivative of the parabola through it and its neighbours.
    fn local_tangents(&self) -> Vec<P> {
        let slope = |i: usize| {
            let chord = self.points[(i + 1) % self.points.len()].minus(self.points[i]);
            chord.times(self.steps[i].recip())
        };
        let tangent = |i| {
            slope(self.piece_before(i)).toward(slope(i % self.steps.len()), self.share_of_next(i))
        };
        (0..self.points.len()).map(tangent).collect()
    }

    fn join(&self, tangents: &[P]) -> Spline<P> {
        let total: f64 = self.steps.iter().sum();
        let mut done = 0.0;
        let piece = |(i, &step): (usize, &f64)| {
            let next = (i + 1) % self.points.len();
            let (from, to) = (self.points[i], self.points[next]);
            let leaving = from.plus_times(tangents[i], step / 3.0);
            let arriving = to.plus_times(tangents[next], -step / 3.0);
            let cubic = Bezier::from_weighted([from, leaving, arriving, to].map(|p| (p, 1.0)));
            let start = done / total;
            done += step;
            Piece::new(start, done / total, cubic)
        };
        Spline::from_pieces(self.steps.iter().enumerate().map(piece).collect(), false)
    }
}
