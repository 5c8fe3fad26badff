//! Knot vectors: making them, and checking given ones.

use super::limits::{MAX_MAGNITUDE, check_number};
use crate::{Error, Result};

/// The knots of a [`BSpline`](super::BSpline). Its parameter runs from 0 to 1 unless they are given.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Knots {
    /// Evenly spaced, and repeated at the ends so that the curve reaches its first and last points.
    #[default]
    Clamped,
    /// Evenly spaced throughout. The curve stops short of its first and last points.
    Uniform,
    /// Evenly spaced around a closed curve, which uses its first `degree` points again at the end.
    Periodic,
    /// `points + degree + 1` knots that never fall. The parameter runs from `knots[degree]` to
    /// `knots[points]`. Inside that range a knot may occur `degree` times, and elsewhere once more.
    Given(Vec<f64>),
}

impl Knots {
    /// The knot vector for `count` control points, which is more than `degree`.
    pub(super) fn into_vector(self, count: usize, degree: usize) -> Result<Vec<f64>> {
        let spans = (count - degree) as f64;
        let even = (0..=count + degree).map(|i| (i as f64 - degree as f64) / spans);
        match self {
            Self::Clamped => Ok(even.map(|knot| knot.clamp(0.0, 1.0)).collect()),
            Self::Uniform | Self::Periodic => Ok(even.collect()),
            Self::Given(knots) => check(&knots, count, degree).map(|()| knots),
        }
    }
}

fn check(knots: &[f64], count: usize, degree: usize) -> Result<()> {
    let (needed, given) = (count + degree + 1, knots.len());
    if given != needed {
        let problem = if given < needed { "few" } else { "many" };
        return Err(Error::invalid(format!(
            "too {problem} knots: {count} points of degree {degree} need {needed}, not {given}"
        )));
    }
    (1..).zip(knots).try_for_each(|(place, &knot)| check_number(knot, "knot", place))?;
    for (place, pair) in (2..).zip(knots.windows(2)) {
        let (before, knot) = (pair[0], pair[1]);
        if knot < before {
            return Err(Error::invalid(format!(
                "knots must not fall, but knot {place} is {knot}, after {before}"
            )));
        }
        if knot > before && knot - before < MAX_MAGNITUDE.recip() {
            return Err(Error::limit(format!(
                "knot {place} differs from the one before it by less than the limit of 1e-100"
            )));
        }
    }
    let (start, end) = (knots[degree], knots[count]);
    for run in knots.chunk_by(|a, b| a == b) {
        let (knot, times) = (run[0], run.len());
        let inside = start < knot && knot < end;
        let (most, place) = if inside { (degree, "inside") } else { (degree + 1, "at an end of") };
        if times > most {
            return Err(Error::invalid(format!(
                "the knot {knot} repeats too often: {times} times, where {most} is the most \
                 {place} a curve of degree {degree}"
            )));
        }
    }
    if start == end {
        return Err(Error::invalid(format!(
            "the curve runs from knot {} to knot {}, but both are {start}",
            degree + 1,
            count + 1
        )));
    }
    Ok(())
}
