//! Outlines to closed solids.

use std::collections::HashMap;

use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Shape, Vec2};

use super::Mesh;
use super::cap::{Cap, unit, unite};
use super::mesh::MeshBuilder;
use crate::curve::check_tolerance;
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

/// How the outline passes through one of its points.
#[derive(Clone, Copy)]
enum Passage {
    Corner,
    /// A smooth join, with its outward normal.
    Join(Vec2),
    WithinCurve,
}

/// The outward normal at both ends of each edge of the rim.
fn wall_normals(cap: &Cap, outline: &BezPath, chords: &BezPath) -> Vec<[Vec2; 2]> {
    let cell = |point: Point| [point.x, point.y].map(|value| (value / (CELL * cap.step)) as i64);
    let ends = chords.segments().map(|chord| (chord.end(), Passage::WithinCurve));
    let passages: HashMap<_, _> =
        ends.chain(joins(outline)).map(|(point, passage)| (cell(point), passage)).collect();
    let passage = |index: usize| {
        let [x, y] = cell(cap.points[index]);
        let near = |value: i64| [0, -1, 1].map(|step| value.saturating_add(step)).into_iter();
        near(x).find_map(|x| near(y).find_map(|y| passages.get(&[x, y])))
    };
    let outward = |&[a, b]: &[usize; 2]| (cap.points[a] - cap.points[b]).turn_90();
    // These weights give the normal of the circle through a point and its two neighbours.
    let mut sums = vec![Vec2::ZERO; cap.points.len()];
    for edge in &cap.rim {
        edge.iter().for_each(|&end| sums[end] += outward(edge) / outward(edge).hypot2());
    }
    let normal = |end: usize, own: Vec2| {
        let normal = match passage(end) {
            Some(&Passage::Join(normal)) => normal,
            Some(Passage::WithinCurve) => sums[end],
            Some(Passage::Corner) | None => own,
        };
        unit(if normal.dot(own) > 0.0 { normal } else { own })
    };
    cap.rim.iter().map(|edge| edge.map(|end| normal(end, outward(edge)))).collect()
}

/// The points at which the segments of closed contours meet.
fn joins(outline: &BezPath) -> Vec<(Point, Passage)> {
    let heading = |segment: PathSeg| unit(segment.eval(1e-4) - segment.start());
    let mut joins = Vec::new();
    for contour in outline.elements().split_inclusive(|each| *each == kurbo::PathEl::ClosePath) {
        let segments: Vec<_> = kurbo::segments(contour.iter().copied()).collect();
        for (before, &after) in segments.iter().zip(segments.iter().cycle().skip(1)) {
            let (back, on) = (heading(before.reverse()), heading(after));
            let smooth = Passage::Join((back - on).turn_90());
            let is_smooth = -back.dot(on) >= SMOOTH_JOIN;
            joins.push((after.start(), if is_smooth { smooth } else { Passage::Corner }));
        }
    }
    joins
}
