//! Outlines to closed solids.

use std::collections::HashSet;

use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Shape, Vec2};

use super::Mesh;
use super::cap::{Cap, unit, unite};
use super::mesh::{MeshBuilder, check_tolerance};
use crate::curve::flatten;
use crate::raster::{FillRule, elements_of};
use crate::{Error, Result};

/// The cosine of 3°. A join that turns further is a corner.
const SMOOTH_JOIN: f64 = 0.9986;

/// The side of the cells in which a point is found again after the union, in steps of the grid.
const CELL: f64 = 16.0;

impl Mesh {
    /// The solid between z = 0 and z = `depth` whose section is the filled `shape`.
    ///
    /// The shape has y down, as in every picture, so its (x, y) becomes (x, -y) and text reads
    /// the right way from the front. Overlaps are united, and contours that touch at a point are
    /// drawn a hair apart, so every edge has exactly two faces. Walls are within `tolerance` of
    /// the curves, or about a millionth of the shape's size if that is more.
    ///
    /// ```
    /// use inkcast::{FillRule, Text, surface::Mesh};
    ///
    /// let outline = Text::new("Hi").layout()?.to_path()?;
    /// assert!(Mesh::extrude(outline, FillRule::NonZero, 5.0, 0.01)?.volume() > 0.0);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `depth` or `tolerance` is not positive, the shape has no area or is not finite, or the
    /// mesh is past its limit.
    pub fn extrude(shape: impl Shape, rule: FillRule, depth: f64, tolerance: f64) -> Result<Self> {
        check_tolerance(tolerance)?;
        if !(depth > 0.0 && depth.is_finite()) {
            return Err(Error::invalid(format!(
                "the depth must be a positive number, not {depth}"
            )));
        }
        let mut scratch = Vec::new();
        let elements = elements_of(&shape, tolerance / 64.0, &mut scratch)?;
        // Refuses what cannot become a `BezPath`.
        crate::curve::bounds::ink_bounds(elements.iter().copied(), Affine::IDENTITY)?;
        let outline = unite(elements.iter().map(|&each| Affine::FLIP_Y * each).collect(), rule)?;
        let chords = flatten(&outline, tolerance * 63.0 / 64.0)?;
        let cap = Cap::new(chords.clone())?;
        let mut mesh = MeshBuilder::default();
        let at = |index: usize, z| [cap.points[index].x, cap.points[index].y, z];
        for &[a, b, c] in &cap.triangles {
            mesh.triangle([a, b, c].map(|index| at(index, depth)), [[0.0, 0.0, 1.0]; 3])?;
            mesh.triangle([a, c, b].map(|index| at(index, 0.0)), [[0.0, 0.0, -1.0]; 3])?;
        }
        for (&[a, b], normals) in cap.rim.iter().zip(wall_normals(&cap, &outline, &chords)) {
            let [m, n] = normals.map(|normal| [normal.x, normal.y, 0.0]);
            mesh.triangle([at(a, 0.0), at(b, 0.0), at(b, depth)], [m, n, n])?;
            mesh.triangle([at(a, 0.0), at(b, depth), at(a, depth)], [m, n, m])?;
        }
        mesh.finish()
    }
}

/// The outward normal at both ends of each edge of the rim.
fn wall_normals(cap: &Cap, outline: &BezPath, chords: &BezPath) -> Vec<[Vec2; 2]> {
    let cell = |point: Point| [point.x, point.y].map(|value| (value / (CELL * cap.step)) as i64);
    let mut smooth: HashSet<_> = chords.segments().map(|chord| cell(chord.end())).collect();
    for corner in corners(outline) {
        smooth.remove(&cell(corner));
    }
    let is_smooth = |index: usize| {
        let [x, y] = cell(cap.points[index]);
        let near = |value: i64| value.saturating_sub(1)..=value.saturating_add(1);
        near(x).any(|x| near(y).any(|y| smooth.contains(&[x, y])))
    };
    let outward = |&[a, b]: &[usize; 2]| (cap.points[a] - cap.points[b]).turn_90();
    // Weighted by length, so that a straight wall stays flat up to the curve that follows it.
    let mut sums = vec![Vec2::ZERO; cap.points.len()];
    for edge in &cap.rim {
        edge.iter().for_each(|&end| sums[end] += outward(edge));
    }
    let normal = |end: usize, own: Vec2| {
        unit(if is_smooth(end) && (sums[end] - own).dot(own) > 0.0 { sums[end] } else { own })
    };
    cap.rim.iter().map(|edge| edge.map(|end| normal(end, outward(edge)))).collect()
}

/// The joins of closed contours at which the tangent jumps.
fn corners(outline: &BezPath) -> Vec<Point> {
    let heading = |segment: PathSeg| unit(segment.eval(1e-4) - segment.start());
    let mut corners = Vec::new();
    for contour in outline.elements().split_inclusive(|each| *each == kurbo::PathEl::ClosePath) {
        let segments: Vec<_> = kurbo::segments(contour.iter().copied()).collect();
        for (before, &after) in segments.iter().zip(segments.iter().cycle().skip(1)) {
            if -heading(before.reverse()).dot(heading(after)) < SMOOTH_JOIN {
                corners.push(after.start());
            }
        }
    }
    corners
}
