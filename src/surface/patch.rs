//! Tensor-product surfaces.

use std::ops::RangeInclusive;

use super::vector::{Vec3, cross, length, unit};
use crate::curve::spline::point::Coordinates;
use crate::curve::{BSpline, Bezier, ControlPoint, Knots, Spline};
use crate::{Error, Result};

/// The most control points that a patch may have, once it is cut at its knots.
const MAX_POINTS: usize = 1_000_000;

/// A Bézier, B-spline or NURBS surface, in any dimension.
///
/// Control points are given row by row. The parameter `u` runs along a row and `v` from row to
/// row, and both are clamped to the domain.
///
/// ```
/// use inkcast::surface::Patch;
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 1.0]];
/// let saddle = Patch::bezier(&corners, 2)?;
/// assert_eq!(saddle.eval(0.5, 0.25), [0.5, 0.25, 0.125]);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Patch<P = [f64; 3]> {
    /// The distinct knots of the domain, in u and in v.
    pub(super) breaks: [Vec<f64>; 2],
    /// The pieces between them, with v changing fastest.
    pub(super) cells: Vec<Cell<P>>,
}

impl<P: ControlPoint> Patch<P> {
    /// The Bézier patch with `columns` points in each row. Both parameters run from 0 to 1.
    ///
    /// # Errors
    /// Unless the points fill from 2 to 65 rows and columns, and are finite and within 1e100.
    pub fn bezier(points: &[P], columns: usize) -> Result<Self> {
        let degrees = [columns, count_rows(points.len(), columns)?].map(|count| count - 1);
        Self::bspline(points, columns, degrees, [Knots::Clamped, Knots::Clamped])
    }

    /// The B-spline surface with these degrees and knots, in u and then in v.
    ///
    /// # Errors
    /// If the points do not fill their rows, a row or column is not as [`BSpline::new`] asks, or
    /// the Bézier pieces could have over 1,000,000 control points.
    pub fn bspline(
        points: &[P],
        columns: usize,
        degrees: [usize; 2],
        knots: [Knots; 2],
    ) -> Result<Self> {
        Self::nurbs(points, &vec![1.0; points.len()], columns, degrees, knots)
    }

    /// The NURBS surface with a weight for each point.
    ///
    /// # Errors
    /// As for [`Patch::bspline`], or if the weights are not as [`Bezier::rational`] asks.
    pub fn nurbs(
        points: &[P],
        weights: &[f64],
        columns: usize,
        degrees: [usize; 2],
        knots: [Knots; 2],
    ) -> Result<Self> {
        let count = points.len();
        let counts = [columns, count_rows(count, columns)?];
        if weights.len() != count {
            let given = weights.len();
            return Err(Error::invalid(format!(
                "{count} points need {count} weights, not {given}"
            )));
        }
        let made = |i: usize| {
            let unused = if knots[i] == Knots::Periodic { 0 } else { degrees[i] };
            counts[i].saturating_sub(unused).saturating_mul(degrees[i].saturating_add(1))
        };
        check_size(made(0).saturating_mul(made(1)).max(count))?;
        let spline = |points: &[P], weights: &[f64], i: usize| {
            BSpline::rational(points, weights, degrees[i], knots[i].clone()).map(|c| c.to_spline())
        };
        let rows = (1..).zip(points.chunks(columns).zip(weights.chunks(columns)));
        let rows = rows.map(|(i, (p, w))| spline(p, w, 0).map_err(|e| e.about(format!("row {i}"))));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let mut patch = Self { breaks: [breaks(&rows[0]), Vec::new()], cells: Vec::new() };
        for span in 0..rows[0].pieces().len() {
            let column = |i: usize| {
                let curves = rows.iter().map(|row| row.pieces()[span].bezier());
                let (points, weights): (Vec<_>, Vec<_>) =
                    curves.map(|curve| (curve.points()[i], curve.weights()[i])).unzip();
                spline(&points, &weights, 1).map_err(|error| error.about("the columns"))
            };
            let columns = (0..=degrees[0]).map(column).collect::<Result<Vec<_>>>()?;
            patch.breaks[1] = breaks(&columns[0]);
            patch.cells.extend((0..columns[0].pieces().len()).map(|span| {
                Cell::new(columns.iter().map(|c| c.pieces()[span].bezier().clone()).collect())
            }));
        }
        Ok(patch)
    }

    /// The ranges of u and of v.
    pub fn domain(&self) -> [RangeInclusive<f64>; 2] {
        self.breaks.each_ref().map(|knots| knots[0]..=knots[knots.len() - 1])
    }

    /// The point at `u`, `v`.
    pub fn eval(&self, u: f64, v: f64) -> P {
        let (cell, [u, v], _) = self.locate(u, v);
        cell.curve(0, v).eval(u)
    }

    /// The derivatives in u and in v. At a knot they are those of the piece after it.
    pub fn derivatives(&self, u: f64, v: f64) -> [P; 2] {
        let (cell, at, widths) = self.locate(u, v);
        [0, 1].map(|i| cell.derivative(i, at).times(widths[i].recip()))
    }

    /// The cell around a point, the point's parameters in it, and its widths.
    fn locate(&self, u: f64, v: f64) -> (&Cell<P>, [f64; 2], [f64; 2]) {
        let [(i, u, width), (j, v, height)] = [(0, u), (1, v)].map(|(direction, t)| {
            let knots = &self.breaks[direction];
            let i = knots[1..knots.len() - 1].partition_point(|&knot| knot <= t);
            let width = knots[i + 1] - knots[i];
            (i, ((t - knots[i]) / width).clamp(0.0, 1.0), width)
        });
        (&self.cells[i * (self.breaks[1].len() - 1) + j], [u, v], [width, height])
    }
}

impl Patch {
    /// The unit normal, along the cross product of the derivatives in u and in v.
    ///
    /// On a collapsed edge it is that of a point just inside. It is `None` where the surface has
    /// no area.
    pub fn normal(&self, u: f64, v: f64) -> Option<[f64; 3]> {
        let (cell, at, _) = self.locate(u, v);
        cell.normal(at)
    }
}

/// One rational Bézier patch, as the control curves that run in u and those that run in v.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cell<P = Vec3>(pub(super) [Vec<Bezier<P>>; 2]);

impl<P: ControlPoint> Cell<P> {
    pub(super) fn new(columns: Vec<Bezier<P>>) -> Self {
        let row =
            |j| Bezier::from_weighted(columns.iter().map(|c| (c.points()[j], c.weights()[j])));
        Self([(0..=columns[0].degree()).map(row).collect(), columns])
    }

    /// The curve that runs in `direction`, where the other parameter is `t`.
    pub(super) fn curve(&self, direction: usize, t: f64) -> Bezier<P> {
        Bezier::from_weighted(self.0[1 - direction].iter().map(|curve| curve.eval_weighted(t)))
    }

    fn derivative(&self, direction: usize, at: [f64; 2]) -> P {
        self.curve(direction, at[1 - direction]).derivative(at[direction], 1)
    }
}

impl Cell {
    pub(super) fn normal(&self, at: [f64; 2]) -> Option<Vec3> {
        [0.0, 1e-7, 1e-5, 1e-3].into_iter().find_map(|step| {
            let inside = at.map(|t| if t < 0.5 { t + step } else { t - step });
            normal_of([0, 1].map(|direction| self.derivative(direction, inside)))
        })
    }
}

/// The normal to two derivatives, unless it would be their rounding error.
pub(super) fn normal_of(derivatives: [Vec3; 2]) -> Option<Vec3> {
    let scale = length(derivatives[0]).max(length(derivatives[1])).recip();
    let normal = cross(derivatives[0].times(scale), derivatives[1].times(scale));
    unit(normal).filter(|_| length(normal) > 1e-10)
}

pub(super) fn breaks<P: ControlPoint>(spline: &Spline<P>) -> Vec<f64> {
    let starts = spline.pieces().iter().map(|piece| *piece.range().start());
    starts.chain([*spline.domain().end()]).collect()
}

pub(super) fn check_size(points: usize) -> Result<()> {
    if points <= MAX_POINTS {
        return Ok(());
    }
    Err(Error::limit(format!("the surface is past the limit of {MAX_POINTS} control points")))
}

fn count_rows(points: usize, columns: usize) -> Result<usize> {
    if columns < 2 || points / columns < 2 || !points.is_multiple_of(columns) {
        return Err(Error::invalid(format!(
            "a patch needs whole rows and at least 2 by 2 points, not {points} in rows of {columns}"
        )));
    }
    Ok(points / columns)
}
