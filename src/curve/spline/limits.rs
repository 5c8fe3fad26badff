//! What every form asks of its input.

use super::point::ControlPoint;
use crate::{Error, Result};

pub(super) const MAX_DEGREE: usize = 64;
/// The highest derivative of a rational curve, which has no last one.
pub(super) const MAX_ORDER: usize = 1024;
const MAX_POINTS: usize = 100_000;

/// The most control points that a curve may grow to, as Bézier pieces or by subdivision.
pub(super) const MAX_MADE_POINTS: usize = 1_000_000;

/// Products of coordinates, weights and knots must not overflow.
pub(super) const MAX_MAGNITUDE: f64 = 1e100;

/// Past this, most of a curve is traced within the rounding error of its parameter.
const MAX_WEIGHT_RATIO: f64 = 1e12;

pub(super) fn check_degree(degree: usize) -> Result<()> {
    match degree {
        0 => Err(Error::invalid("the degree must be at least 1")),
        1..=MAX_DEGREE => Ok(()),
        _ => Err(Error::limit(format!("degree {degree} is past the limit of {MAX_DEGREE}"))),
    }
}

/// Checks that `form` has at least `least` points, and that all are usable.
pub(super) fn check_points<P: ControlPoint>(points: &[P], least: usize, form: &str) -> Result<()> {
    let count = points.len();
    if count < least {
        return Err(Error::invalid(format!(
            "too few points: {form} needs at least {least}, and has {count}"
        )));
    }
    if count > MAX_POINTS {
        return Err(Error::limit(format!("{count} points are past the limit of {MAX_POINTS}")));
    }
    check_coordinates(points, "point")
}

pub(super) fn check_coordinates<P: ControlPoint>(points: &[P], noun: &str) -> Result<()> {
    (1..).zip(points).try_for_each(|(place, point)| {
        point.coordinates().try_for_each(|value| check_number(value, noun, place))
    })
}

/// Checks a number of the `noun` that is at `place` in its list, counted from 1.
pub(super) fn check_number(value: f64, noun: &str, place: usize) -> Result<()> {
    if !value.is_finite() {
        return Err(Error::invalid(format!("{noun} {place} is not finite")));
    }
    if value.abs() > MAX_MAGNITUDE {
        return Err(Error::limit(format!("{noun} {place} is past the limit of {MAX_MAGNITUDE:e}")));
    }
    Ok(())
}

pub(super) fn check_weights(weights: &[f64], points: usize) -> Result<()> {
    if weights.len() != points {
        return Err(Error::invalid(format!(
            "{points} points need {points} weights, not {}",
            weights.len()
        )));
    }
    let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
    for (place, &weight) in (1..).zip(weights) {
        check_number(weight, "weight", place)?;
        if weight <= 0.0 {
            return Err(Error::invalid(format!(
                "weights must be positive, but weight {place} is {weight}"
            )));
        }
        (least, most) = (least.min(weight), most.max(weight));
    }
    if most > least * MAX_WEIGHT_RATIO || least < MAX_MAGNITUDE.recip() {
        return Err(Error::limit(format!(
            "weights from {least:e} to {most:e} are past the limit: they must be at least 1e-100, \
             and within a factor of {MAX_WEIGHT_RATIO:e} of each other"
        )));
    }
    Ok(())
}
