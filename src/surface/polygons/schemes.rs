//! One step of each scheme of subdivision. The result of a manifold is one again.

use std::f64::consts::TAU;

use super::PolygonMesh;
use super::half_edge::HalfEdges;
use crate::curve::spline::point::Coordinates;
use crate::surface::vector::Vec3;

fn mix(parts: impl IntoIterator<Item = (Vec3, f64)>) -> Vec3 {
    parts.into_iter().fold([0.0; 3], |sum, (point, weight)| sum.plus_times(point, weight))
}

fn mean(points: impl Iterator<Item = Vec3> + Clone) -> Vec3 {
    let count = points.clone().count() as f64;
    mix(points.map(|point| (point, 1.0))).map(|sum| sum / count)
}

fn finish(positions: Vec<Vec3>, mut edges: HalfEdges) -> PolygonMesh {
    edges.link();
    PolygonMesh { positions, edges }
}

/// The old vertices come first in the result, in their order.
pub(super) fn catmull_clark(PolygonMesh { positions, edges }: &PolygonMesh) -> PolygonMesh {
    let (from, to) =
        (|half| positions[edges.origin(half)], |half| positions[edges.origin(edges.next(half))]);
    let centres: Vec<_> = edges.faces().map(|face| mean(face.map(from))).collect();
    let (mut points, mut of_vertex) = (Vec::new(), vec![0; positions.len()]);
    for start in edges.fan_starts(positions.len()).into_iter().flatten() {
        let (fan, own) = (edges.fan(start), from(start));
        let (count, last) = (fan.clone().count() as f64, fan.clone().last().unwrap_or(start));
        of_vertex[edges.origin(start)] = points.len() as u32;
        points.push(match edges.twin(start) {
            // (F + 2R + (n - 3)P) / n, where each midpoint in R is half P and half a neighbour.
            Some(_) => {
                let faces = mean(fan.clone().map(|half| centres[edges.face(half)]));
                mix([(faces, 1.0), (mean(fan.map(to)), 1.0), (own, count - 2.0)])
                    .map(|sum| sum / count)
            }
            None if last == start => own,
            None => mix([(own, 0.75), (to(start), 0.125), (from(edges.previous(last)), 0.125)]),
        });
    }
    let mut of_edge = vec![0; edges.origins.len()];
    for half in edges.all() {
        let twin = edges.twin(half);
        if let Some(twin) = twin.filter(|&twin| twin < half) {
            of_edge[half] = of_edge[twin];
            continue;
        }
        let faces =
            twin.into_iter().flat_map(|twin| [half, twin]).map(|own| centres[edges.face(own)]);
        of_edge[half] = points.len() as u32;
        points.push(mean([from(half), to(half)].into_iter().chain(faces)));
    }
    let mut quads = HalfEdges::default();
    for half in edges.all() {
        let centre = (points.len() + edges.face(half)) as u32;
        quads.push([
            of_vertex[edges.origin(half)],
            of_edge[half],
            centre,
            of_edge[edges.previous(half)],
        ]);
    }
    points.extend(centres);
    finish(points, quads)
}

/// Each corner of a face becomes a vertex, with the index of the half-edge that starts there.
pub(super) fn doo_sabin(PolygonMesh { positions, edges }: &PolygonMesh) -> PolygonMesh {
    let from = |half| positions[edges.origin(half)];
    let (mut points, mut faces) = (Vec::new(), HalfEdges::default());
    for face in edges.faces() {
        // Corner j weighs (3 + 2 cos(θi - θj)) / 4n in point i, and 1/4 more if j is i. The cosine of
        // that difference splits into two sums that all points of the face share.
        let count = face.len() as f64;
        let turn = |half: usize| libm::sincos(TAU * (half - face.start) as f64 / count);
        let centre = mean(face.clone().map(from));
        let offset = |half| from(half).plus_times(centre, -1.0);
        let sines = mix(face.clone().map(|half| (offset(half), turn(half).0 / (2.0 * count))));
        let cosines = mix(face.clone().map(|half| (offset(half), turn(half).1 / (2.0 * count))));
        points.extend(face.clone().map(|half| {
            let (before, (sin, cos)) = (edges.previous(half), turn(half));
            match (edges.twin(before), edges.twin(half)) {
                (Some(_), Some(_)) => {
                    mix([(centre, 1.0), (offset(half), 0.25), (sines, sin), (cosines, cos)])
                }
                (Some(_), None) => mix([(from(half), 0.75), (from(edges.next(half)), 0.25)]),
                (None, Some(_)) => mix([(from(half), 0.75), (from(before), 0.25)]),
                (None, None) => from(half),
            }
        }));
        faces.push(face.map(|half| half as u32));
    }
    for (half, twin) in
        edges.all().filter_map(|half| Some((half, edges.twin(half).filter(|&twin| half < twin)?)))
    {
        faces.push([edges.next(half), half, edges.next(twin), twin].map(|own| own as u32));
    }
    for fan in edges.fan_starts(positions.len()).into_iter().flatten().map(|start| edges.fan(start))
    {
        // Between only two faces, those of the edges meet with no gap.
        if fan.clone().nth(2).is_some() {
            faces.push(fan.map(|half| half as u32));
        }
    }
    finish(points, faces)
}
