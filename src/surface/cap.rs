//! The inside of a shape as triangles, to close the end of a solid.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Line, Point, Shape, Vec2};
use spade::handles::FixedDirectedEdgeHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::mesh::check_triangle_count;
use crate::raster::{FillRule, Part, PreparedPath, merge};
use crate::{Error, Result};

type Plane = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// How far contours that touch are drawn apart, in steps of the grid.
const PARTING: f64 = 8.0;

/// A triangulated area in which every point of the rim has exactly two neighbours on it.
pub(super) struct Cap {
    pub(super) points: Vec<Point>,
    /// Each has positive area.
    pub(super) triangles: Vec<[usize; 3]>,
    /// The edges that have one triangle, in that triangle's direction.
    pub(super) rim: Vec<[usize; 2]>,
    /// Points were rounded to multiples of this.
    pub(super) step: f64,
}

/// The outline of a filled path. Its contours do not cross, and outer ones have positive area.
pub(super) fn unite(path: BezPath, rule: FillRule) -> Result<BezPath> {
    merge(&[Part { path: Arc::new(PreparedPath::new(path, rule)?), transform: Affine::IDENTITY }])
}

impl Cap {
    /// Fills polygons by the non-zero rule. They may cross and touch.
    pub(super) fn new(polygons: BezPath) -> Result<Self> {
        check_triangle_count(4.0 * polygons.elements().len() as f64)?;
        let outline = unite(polygons, FillRule::NonZero)?;
        let size = outline.bounding_box().size().max_side();
        if size == 0.0 {
            return Err(Error::invalid("the outline encloses no area"));
        } else if !(1e-30..1e30).contains(&size) {
            return Err(Error::limit("an outline must be from 1e-30 to 1e30 across"));
        }
        // A decimal grid takes the union's rounding out of the numbers that people write.
        let scale = libm::pow(10.0, 7.0 - libm::floor(libm::log10(size)));
        let snap = |point: Point| (point.to_vec2() * scale).round().to_point();
        let edges: Vec<_> = (outline.segments().map(|segment| segment.to_cubic()))
            .map(|segment| Line::new(snap(segment.p0), snap(segment.p3)))
            .collect();
        let plane = constrain(&edges)?;
        let mut cap = Self::cut_out(&plane, &inside_faces(&plane, edges));
        for point in &mut cap.points {
            *point = Point::new(point.x / scale, point.y / scale);
        }
        Ok(Self { step: 1.0 / scale, ..cap })
    }

    /// Gives each fan of triangles around a point of the rim a vertex of its own.
    fn cut_out(plane: &Plane, is_inside: &[bool]) -> Self {
        let mut points: Vec<_> = plane.vertices().map(|vertex| point(vertex.position())).collect();
        let mut starts: Vec<_> = plane.directed_edges().map(|edge| edge.from().index()).collect();
        let is_filled =
            |edge: FixedDirectedEdgeHandle| is_inside[plane.directed_edge(edge).face().index()];
        let is_rim = |edge: FixedDirectedEdgeHandle| is_filled(edge) && !is_filled(edge.rev());
        let rim: Vec<_> = plane.directed_edges().filter(|edge| is_rim(edge.fix())).collect();
        for &first in &rim {
            if first.from().out_edges().filter(|edge| is_rim(edge.fix())).count() == 1 {
                continue;
            }
            let mut last = first;
            while is_filled(last.fix()) {
                starts[last.index()] = points.len();
                last = last.ccw();
            }
            let centre = point(first.from().position());
            let [a, b] = [first, last].map(|edge| unit(point(edge.to().position()) - centre));
            let bisector = (a - b).turn_90() + (a + b) * a.cross(b).signum();
            points.push(centre + unit(bisector) * PARTING);
        }
        let faces = plane.inner_faces().filter(|face| is_inside[face.index()]);
        let triangles = faces.map(|face| face.adjacent_edges().map(|edge| starts[edge.index()]));
        let rim = rim.iter().map(|edge| [starts[edge.index()], starts[edge.next().index()]]);
        Self { points, triangles: triangles.collect(), rim: rim.collect(), step: 1.0 }
    }
}

/// Unlike `hypot`, a square root rounds the same way everywhere.
pub(super) fn unit(vector: Vec2) -> Vec2 {
    vector / vector.hypot2().sqrt()
}

fn point(position: Point2<f64>) -> Point {
    Point::new(position.x, position.y)
}

pub(super) fn constrain(edges: &[Line]) -> Result<Plane> {
    let mut plane = Plane::new();
    let mut insert = |point: Point| {
        let vertex = plane.insert(Point2::new(point.x, point.y));
        vertex.map_err(|_| Error::limit("the outline is too far from the origin for its size"))
    };
    let ends = edges.iter().map(|edge| Ok([insert(edge.p0)?, insert(edge.p1)?]));
    for [from, to] in ends.collect::<Result<Vec<_>>>()? {
        // Rounding can make edges that nearly touch cross.
        if from != to && plane.try_add_constraint(from, to).is_empty() {
            plane.add_constraint_and_split(from, to, |crossing| crossing);
        }
    }
    Ok(plane)
}

/// Which faces `edges` wind around. Counting crossings would fail where two edges coincide.
pub(super) fn inside_faces(plane: &Plane, mut edges: Vec<Line>) -> Vec<bool> {
    let mut regions = regions(plane);
    regions.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let left = |edge: &Line| edge.p0.x.min(edge.p1.x);
    edges.sort_by(|a, b| left(b).total_cmp(&left(a)));
    let mut is_inside = vec![false; plane.num_all_faces()];
    let mut active = Vec::new();
    for (probe, faces) in regions {
        active.extend(std::iter::from_fn(|| edges.pop_if(|edge| left(edge) <= probe.x)));
        active.retain(|edge: &Line| edge.p0.x.max(edge.p1.x) > probe.x);
        // Every active edge passes above or below the probe, so each turn is counted twice.
        let side = |edge: &Line| (edge.p1 - edge.p0).cross(probe - edge.p0).signum();
        let is_wound = active.iter().map(side).sum::<f64>() > 0.0;
        faces.into_iter().for_each(|face| is_inside[face] = is_wound);
    }
    is_inside
}

/// The sets of faces that no constraint divides, each with the centre of its largest face.
fn regions(plane: &Plane) -> Vec<(Point, Vec<usize>)> {
    let mut is_seen = vec![false; plane.num_all_faces()];
    let mut regions = Vec::new();
    for seed in plane.inner_faces() {
        let (mut pending, mut faces, mut largest) = (vec![seed], Vec::new(), seed);
        while let Some(face) = pending.pop() {
            if std::mem::replace(&mut is_seen[face.index()], true) {
                continue;
            }
            faces.push(face.index());
            if face.area() > largest.area() {
                largest = face;
            }
            let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            pending.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
        }
        if !faces.is_empty() {
            regions.push((point(largest.center()), faces));
        }
    }
    regions
}
