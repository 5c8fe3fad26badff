//! Subdivision curves: polygons that are refined towards a B-spline.

use super::limits::{MAX_MADE_POINTS, check_points};
use super::{BSpline, ControlPoint, Knots};
use crate::{Error, Result};

/// A rule that refines a polygon towards a smooth curve.
///
/// ```
/// use inkcast::curve::Subdivision;
///
/// let cut = Subdivision::Chaikin.refine(&[[0.0], [4.0], [12.0]], 1, false)?;
/// assert_eq!(cut, [[1.0], [3.0], [6.0], [10.0]]);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subdivision {
    /// Chaikin's corner cutting, at 1/4 and 3/4 of each edge. Its limit is a quadratic B-spline.
    Chaikin,
    /// Edges give their midpoints, and corners move by 1/8, 6/8, 1/8. Its limit is a cubic B-spline.
    Cubic,
}

impl Subdivision {
    /// The polygon after `steps` rounds of the rule. An open one draws back from its ends.
    ///
    /// # Errors
    /// As for [`Subdivision::limit`], or if the result would have more than 1,000,000 points.
    pub fn refine<P: ControlPoint>(
        self,
        points: &[P],
        steps: usize,
        closed: bool,
    ) -> Result<Vec<P>> {
        self.check(points, closed)?;
        let lost = if closed { 0 } else { self.degree() };
        let grow = |count: usize, _| Some(2 * count - lost).filter(|&n| n <= MAX_MADE_POINTS);
        if (0..steps).try_fold(points.len(), grow).is_none() {
            return Err(Error::limit(format!(
                "{steps} steps would pass the limit of {MAX_MADE_POINTS} points"
            )));
        }
        Ok((0..steps).fold(points.to_vec(), |polygon, _| self.step(&polygon, closed)))
    }

    /// The curve that refining tends to: a uniform B-spline, or a periodic one if `closed`.
    ///
    /// # Errors
    /// If there are fewer than 3 points (4 for an open cubic) or more than 100,000, or a coordinate
    /// is not finite or is past 1e100.
    pub fn limit<P: ControlPoint>(self, points: &[P], closed: bool) -> Result<BSpline<P>> {
        self.check(points, closed)?;
        BSpline::new(points, self.degree(), if closed { Knots::Periodic } else { Knots::Uniform })
    }

    fn degree(self) -> usize {
        match self {
            Self::Chaikin => 2,
            Self::Cubic => 3,
        }
    }

    fn check<P: ControlPoint>(self, points: &[P], closed: bool) -> Result<()> {
        check_points(points, if closed { 3 } else { self.degree() + 1 }, "this subdivision curve")
    }

    /// Both rules double every point, then take midpoints once for each degree.
    fn step<P: ControlPoint>(self, polygon: &[P], closed: bool) -> Vec<P> {
        let mut points: Vec<P> = polygon.iter().flat_map(|&point| [point; 2]).collect();
        for _ in 0..self.degree() {
            if closed {
                points.push(points[0]);
            }
            points = points.windows(2).map(|pair| pair[0].toward(pair[1], 0.5)).collect();
        }
        points
    }
}
