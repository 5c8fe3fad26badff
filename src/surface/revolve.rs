//! Surfaces of revolution.

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::{BezPath, Line, Point, Shape, Vec2};

use super::patch::{Cell, breaks, check_size};
use super::tessellate::tessellate;
use super::vector::unit;
use super::{Mesh, Patch};
use crate::curve::{Bezier, PathData, Spline};
use crate::{Error, Result};

const MAX_CONTOURS: usize = 256;

impl Patch {
    /// The exact NURBS surface that `profile` makes in a whole turn about `axis`.
    ///
    /// Both have y down, as in every picture, so their (x, y) becomes (x, -y, 0). The turn is u,
    /// from 0 to 1, and v is the profile's parameter.
    ///
    /// # Errors
    /// If the axis has no direction, or the surface would have over 1,000,000 control points.
    pub fn revolve(profile: &Spline, axis: Line) -> Result<Self> {
        let curves: Vec<_> = profile.pieces().iter().map(|piece| piece.bezier().clone()).collect();
        check_profile_size(curves.iter())?;
        Ok(Axis::new(axis)?.revolve(&curves, breaks(profile)))
    }
}

impl Mesh {
    /// The surface that a path makes in a whole turn about `axis`, within `tolerance`.
    ///
    /// Both have y down, as in every picture, so their (x, y) becomes (x, -y, 0). A contour that is
    /// closed, or has both ends on the axis, makes a solid, and such a contour inside it a cavity.
    ///
    /// ```
    /// use inkcast::{kurbo::Line, surface::Mesh};
    ///
    /// let axis = Line::new((0.0, 0.0), (0.0, 1.0));
    /// let ball = Mesh::revolve(&"M0 -1A1 1 0 0 1 0 1".parse()?, axis, 0.001)?;
    /// assert!((ball.volume() - 4.189).abs() < 0.013);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the profile is on both sides of the axis or has over 256 contours, or as for
    /// [`Patch::revolve`] and [`Mesh::from_patches`].
    pub fn revolve(profile: &PathData, axis: Line, tolerance: f64) -> Result<Self> {
        let (axis, contours) = (Axis::new(axis)?, profile.exact_contours()?);
        check_profile_size(contours.iter().flatten())?;
        if contours.len() > MAX_CONTOURS {
            return Err(Error::limit(format!(
                "the profile is past the limit of {MAX_CONTOURS} contours"
            )));
        }
        let outlines: Vec<_> = contours.iter().map(|curves| samples(curves)).collect();
        let reaches = |side: f64| outlines.iter().flatten().any(|&p| side * axis.radius(p) > 0.0);
        if reaches(1.0) && reaches(-1.0) {
            return Err(Error::invalid("the profile crosses the axis; keep it to one side"));
        }
        let solids: Vec<_> = outlines.iter().map(|points| axis.solid(points)).collect();
        let is_cavity = |i: usize| {
            let inside = outlines[i][outlines[i].len() / 2];
            let around =
                |&j: &usize| j != i && solids[j].as_ref().is_some_and(|s| s.contains(inside));
            solids[i].is_some() && (0..solids.len()).filter(around).count() % 2 == 1
        };
        let patch =
            |curves: &Vec<_>| axis.revolve(curves, (0..=curves.len()).map(|i| i as f64).collect());
        let patches: Vec<_> = contours.iter().map(patch).collect();
        tessellate(patches.iter().enumerate().map(|(i, patch)| (patch, is_cavity(i))), tolerance)
    }
}

fn check_profile_size<'a>(curves: impl Iterator<Item = &'a Bezier>) -> Result<()> {
    check_size(curves.map(|curve| 12 * curve.points().len()).sum())
}

fn samples(curves: &[Bezier]) -> Vec<Point> {
    curves.iter().flat_map(|curve| (0..=16).map(|i| curve.eval(f64::from(i) / 16.0))).collect()
}

struct Axis {
    origin: Point,
    /// The unit vector at right angles to it, in the plane.
    across: Vec2,
}

impl Axis {
    fn new(line: Line) -> Result<Self> {
        let along = line.p1 - line.p0;
        let [x, y, _] = unit([along.y, -along.x, 0.0])
            .ok_or_else(|| Error::invalid("the axis needs two different, finite points"))?;
        Ok(Self { origin: line.p0, across: Vec2::new(x, y) })
    }

    /// The signed distance to `point`, which is 0 if it is only rounding error.
    fn radius(&self, point: Point) -> f64 {
        let offset = point - self.origin;
        let radius = offset.dot(self.across);
        if radius.abs() <= 1e-12 * (offset.x.abs() + offset.y.abs()) { 0.0 } else { radius }
    }

    /// The polygon of these points, if it turns into a closed surface.
    fn solid(&self, points: &[Point]) -> Option<BezPath> {
        let ends = [points[0], points[points.len() - 1]];
        (ends[0] == ends[1] || ends.map(|end| self.radius(end)) == [0.0; 2]).then(|| {
            let mut polygon = BezPath::new();
            polygon.move_to(ends[0]);
            points.iter().for_each(|&point| polygon.line_to(point));
            polygon.close_path();
            polygon
        })
    }

    fn revolve(&self, curves: &[Bezier], breaks: Vec<f64>) -> Patch {
        // The square around the unit circle, from the middle of a side.
        const COS: [f64; 8] = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
        let column = |curve: &Bezier, k: usize| {
            let (cos, sin) = (COS[k % 8], COS[(k + 6) % 8]);
            let factor = [1.0, FRAC_1_SQRT_2][k % 2];
            Bezier::from_weighted(curve.points().iter().zip(curve.weights()).map(|(&point, w)| {
                let radius = self.radius(point);
                let turned = point + self.across * (radius * (cos - 1.0));
                ([turned.x, 0.0 - turned.y, radius * sin], w * factor)
            }))
        };
        let cell = |curve, first| Cell::new((first..first + 3).map(|k| column(curve, k)).collect());
        let cells =
            [0, 2, 4, 6].iter().flat_map(|&k| curves.iter().map(move |curve| cell(curve, k)));
        Patch { breaks: [vec![0.0, 0.25, 0.5, 0.75, 1.0], breaks], cells: cells.collect() }
    }
}
