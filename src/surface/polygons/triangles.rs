//! Polygons to triangles.

use super::PolygonMesh;
use crate::Result;
use crate::curve::spline::point::Coordinates;
use crate::surface::Mesh;
use crate::surface::mesh::MeshBuilder;
use crate::surface::vector::{Vec3, cross, dot, sub, unit};

/// A face with more corners is cut as a fan, even if it is not convex.
const MAX_CLIPPED: usize = 256;

pub(super) fn to_mesh(polygons: &PolygonMesh) -> Result<Mesh> {
    let at = |vertex: u32| polygons.positions[vertex as usize];
    let mut normals = vec![[0.0; 3]; polygons.positions.len()];
    for face in polygons.faces() {
        let area = area_of(face, at);
        face.iter().for_each(|&vertex| {
            normals[vertex as usize] = normals[vertex as usize].plus_times(area, 1.0)
        });
    }
    let mut builder = MeshBuilder::default();
    for face in polygons.faces() {
        let own = unit(area_of(face, at)).unwrap_or([0.0, 1.0, 0.0]);
        let mut corners = face.to_vec();
        while corners.len() > 2 {
            let count = corners.len();
            let around =
                |tip: usize| [tip + count - 1, tip, tip + 1].map(|place| corners[place % count]);
            let is_ear = |&tip: &usize| is_ear(around(tip), &corners, own, at);
            let tip = (0..count)
                .rev()
                .filter(|_| (4..=MAX_CLIPPED).contains(&count))
                .find(is_ear)
                .unwrap_or(count - 1);
            builder.triangle(
                around(tip).map(at),
                around(tip).map(|vertex| unit(normals[vertex as usize]).unwrap_or(own)),
            )?;
            corners.remove(tip);
        }
    }
    builder.finish()
}

/// Along a face's normal, and twice as long as its area.
fn area_of(face: &[u32], at: impl Fn(u32) -> Vec3) -> Vec3 {
    let spoke = |vertex| sub(at(vertex), at(face[0]));
    face.windows(2)
        .fold([0.0; 3], |sum, pair| sum.plus_times(cross(spoke(pair[0]), spoke(pair[1])), 1.0))
}

/// Whether three corners turn the way their face does, with no other corner among them.
fn is_ear(triangle: [u32; 3], corners: &[u32], normal: Vec3, at: impl Fn(u32) -> Vec3) -> bool {
    let [a, b, c] = triangle.map(&at);
    let side =
        |from: Vec3, to: Vec3, point: Vec3| dot(cross(sub(to, from), sub(point, from)), normal);
    let holds =
        |point| [(a, b), (b, c), (c, a)].iter().all(|&(from, to)| side(from, to, point) >= 0.0);
    side(a, b, c) > 0.0
        && !corners.iter().any(|corner| !triangle.contains(corner) && holds(at(*corner)))
}
