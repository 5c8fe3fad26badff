//! Patches that are cut to a shape in their parameters.
//!
//! The shape becomes polygons, which are triangulated together with the lines of the grid that the whole
//! patch would get. Each triangle then lies in one cell of that grid, and so is as near to the surface.

use kurbo::{BezPath, Line, PathEl, Point, Shape};
use spade::Triangulation;

use super::cap::{constrain, inside_faces, unite};
use super::mesh::{MeshBuilder, check_triangle_count};
use super::tessellate::Tessellation;
use super::vector::{length, sub};
use super::{Mesh, Patch};
use crate::curve::{check_tolerance, flatten};
use crate::{Error, FillRule, Result};

/// Parameters are rounded to this many steps from 0 to 1, so that nearly equal ones are equal.
const STEPS: f64 = (1 << 22) as f64;
/// A point that is within this many steps of a line of the grid lies on it.
const SNAP: f64 = 2.0;
/// The most edges of a trim, once it is flattened.
const MAX_EDGES: usize = 250_000;

impl Mesh {
    /// The parts of some patches that lie inside `trim`. Its x is u and its y is v, and each runs from
    /// 0 to 1 over a patch's [domain](Patch::domain). It may have holes, cross itself, and reach past
    /// the patch.
    ///
    /// Triangles are within `tolerance` of the surface, and their rim is as near to the true cut. They
    /// face the way that those of [`Mesh::from_patches`] do.
    ///
    /// ```
    /// use inkcast::surface::{Mesh, Patch};
    /// use inkcast::{FillRule, kurbo::Circle};
    ///
    /// let saddle = Patch::bezier(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 1.0]], 2)?;
    /// let disc = Mesh::from_trimmed_patches(&[saddle], Circle::new((0.5, 0.5), 0.4), FillRule::NonZero, 1e-3)?;
    /// assert!(disc.positions().iter().all(|[x, y, _]| (x - 0.5).hypot(y - 0.5) < 0.401));
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the trim leaves nothing or needs over 250,000 edges, or as for [`Mesh::from_patches`].
    pub fn from_trimmed_patches(
        patches: &[Patch],
        trim: impl Shape,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self> {
        check_tolerance(tolerance)?;
        // Half of the tolerance is for the surface, and half for the cut.
        let mut whole =
            Tessellation::new(patches.iter().map(|patch| (patch, false)), tolerance / 2.0)?;
        let speed = patches.iter().map(speed_of).fold(tolerance, f64::max);
        let edges = rim(&flatten(trim, (tolerance / 2.0 / speed).min(0.01))?, rule)?;
        check_triangle_count((edges.len() * patches.len()) as f64)?;
        let (mut builder, turns) = (MeshBuilder::default(), whole.turned_patches(patches.len()));
        for (index, patch) in patches.iter().enumerate() {
            let lines = whole.grid_lines(index, patch);
            let [u, v] = patch.domain().map(|range| range.into_inner());
            let sign = if turns[index] { -1.0 } else { 1.0 };
            let (points, triangles) = triangulate(&edges, &lines)?;
            let mut vertices = vec![None; points.len()];
            for [a, b, c] in triangles {
                let corners = if turns[index] { [a, c, b] } else { [a, b, c] }.map(|corner| {
                    *vertices[corner].get_or_insert_with(|| {
                        let (u, v) = (
                            u.0 + (u.1 - u.0) * points[corner].x,
                            v.0 + (v.1 - v.0) * points[corner].y,
                        );
                        (
                            whole.welder.weld(patch.eval(u, v)),
                            patch.normal(u, v).unwrap_or([0.0, 1.0, 0.0]).map(|own| sign * own),
                        )
                    })
                });
                builder.triangle(corners.map(|corner| corner.0), corners.map(|corner| corner.1))?;
            }
        }
        builder.finish()
    }
}

/// A bound on how far a patch moves for a step of 1 in the coordinates of the trim.
fn speed_of(patch: &Patch) -> f64 {
    let rows = patch.breaks[1].len() - 1;
    let of_cell = |(index, cell): (usize, &super::patch::Cell)| {
        let along = |(direction, span): (usize, usize)| {
            let (curves, knots) = (&cell.0[direction], &patch.breaks[direction]);
            let (points, weights) = (
                curves.iter().flat_map(|own| own.points()),
                curves.iter().flat_map(|own| own.weights()),
            );
            let (lightest, heaviest) = weights
                .fold((f64::MAX, 0.0), |(least, most), &own| (own.min(least), own.max(most)));
            let legs = curves
                .iter()
                .flat_map(|own| own.points().windows(2))
                .map(|leg| length(sub(leg[1], leg[0])));
            // Weights pull a point towards any other of the cell, and not only towards its neighbour.
            let pull = 2.0
                * (heaviest / lightest - 1.0)
                * points.map(|&own| length(sub(own, curves[0].points()[0]))).fold(0.0, f64::max);
            let share = (knots[span + 1] - knots[span]) / (knots[knots.len() - 1] - knots[0]);
            curves[0].degree() as f64 * (legs.fold(0.0, f64::max) * heaviest / lightest + pull)
                / share
        };
        libm::hypot(along((0, index / rows)), along((1, index % rows)))
    };
    patch.cells.iter().enumerate().map(of_cell).fold(0.0, f64::max)
}

/// The edges around what some polygons cover of the unit square, in steps. They do not cross.
fn rim(polygons: &BezPath, rule: FillRule) -> Result<Vec<Line>> {
    let too_many = || {
        Error::limit(format!(
            "the trim is past the limit of {MAX_EDGES} edges; raise the tolerance"
        ))
    };
    if polygons.elements().len() > MAX_EDGES {
        return Err(too_many());
    }
    let mut inside = BezPath::new();
    for contour in polygons.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let corners: Vec<_> = contour.iter().filter_map(PathEl::end_point).collect();
        // Pressing what lies outside onto the square's sides keeps the winding of all that lies inside.
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        for (index, point) in
            sides.flat_map(|(&from, &to)| cut(Line::new(from, to), [&[0.0, 1.0]; 2])).enumerate()
        {
            let point = Point::new(point.x.clamp(0.0, 1.0), point.y.clamp(0.0, 1.0));
            if index == 0 { inside.move_to(point) } else { inside.line_to(point) }
        }
        inside.close_path();
    }
    let outline = unite(inside, rule)?;
    if outline.area() < 4.0 / STEPS {
        return Err(Error::invalid(
            "the trim leaves nothing: it must enclose some of the square in which u and v run from 0 to 1",
        ));
    }
    let in_steps = |point: Point| (point.to_vec2() * STEPS).to_point();
    let edges: Vec<_> = outline
        .segments()
        .map(|edge| edge.to_cubic())
        .map(|edge| Line::new(in_steps(edge.p0), in_steps(edge.p3)))
        .collect();
    if edges.len() > MAX_EDGES { Err(too_many()) } else { Ok(edges) }
}

/// The start of an edge, and then the points at which it crosses some sorted upright and level lines.
fn cut(edge: Line, lines: [&[f64]; 2]) -> Vec<Point> {
    let (from, to, mut points) =
        ([edge.p0.x, edge.p0.y], [edge.p1.x, edge.p1.y], vec![(0.0, edge.p0)]);
    for (axis, lines) in lines.into_iter().enumerate() {
        let (low, high) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
        for &line in lines[lines.partition_point(|&line| line <= low)..]
            .iter()
            .take_while(|&&line| line < high)
        {
            let share = (line - from[axis]) / (to[axis] - from[axis]);
            let point = edge.p0.lerp(edge.p1, share);
            points.push((
                share,
                if axis == 0 { Point::new(line, point.y) } else { Point::new(point.x, line) },
            ));
        }
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.into_iter().map(|(_, point)| point).collect()
}

/// The points from 0 to 1, and the counter-clockwise triangles inside a rim, none of which crosses one
/// of the `lines` in u or in v.
fn triangulate(rim: &[Line], lines: &[Vec<f64>; 2]) -> Result<(Vec<Point>, Vec<[usize; 3]>)> {
    let steps = lines
        .each_ref()
        .map(|lines| lines.iter().map(|line| (line * STEPS).round()).collect::<Vec<_>>());
    let near_line = |axis: usize, value: f64| {
        let index = steps[axis].partition_point(|&line| line < value - SNAP);
        steps[axis].get(index).filter(|&&line| line <= value + SNAP).map(|_| index)
    };
    let snap =
        |axis, value: f64| near_line(axis, value).map_or(value.round(), |index| steps[axis][index]);
    let snap = |point: Point| Point::new(snap(0, point.x), snap(1, point.y));
    let mut pieces = Vec::new();
    for edge in rim.iter().map(|edge| Line::new(snap(edge.p0), snap(edge.p1))) {
        let points: Vec<_> =
            cut(edge, [&steps[0], &steps[1]]).into_iter().map(snap).chain([edge.p1]).collect();
        pieces.extend(
            points
                .windows(2)
                .map(|pair| Line::new(pair[0], pair[1]))
                .filter(|piece| piece.p0 != piece.p1),
        );
        check_triangle_count(pieces.len() as f64)?;
    }
    let mut all = pieces.clone();
    for (row, &v) in steps[1].iter().enumerate() {
        for (column, &u) in steps[0].iter().enumerate() {
            all.extend(steps[0].get(column + 1).map(|&next| Line::new((u, v), (next, v))));
            all.extend(steps[1].get(row + 1).map(|&next| Line::new((u, v), (u, next))));
        }
    }
    let plane = constrain(&all)?;
    let is_inside = inside_faces(&plane, pieces);
    // On a line of the grid the parameter is the true one, which the next patch has too.
    let parameter = |axis: usize, value: f64| {
        near_line(axis, value).map_or(value / STEPS, |index| lines[axis][index])
    };
    let points = plane.vertices().map(|vertex| {
        Point::new(parameter(0, vertex.position().x), parameter(1, vertex.position().y))
    });
    let faces = plane.inner_faces().filter(|face| is_inside[face.index()]);
    Ok((points.collect(), faces.map(|face| face.vertices().map(|vertex| vertex.index())).collect()))
}
