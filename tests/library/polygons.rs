//! Subdivision surfaces, trimmed patches and STL.

use std::collections::HashMap;
use std::f64::consts::PI;

use inkcast::curve::{Knots, PathData};
use inkcast::kurbo::{Circle, Rect, Shape};
use inkcast::surface::{Mesh, Patch, PolygonMesh, Scheme};
use inkcast::{ErrorKind, FillRule};

const CUBE: &str = "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n\
    f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";
const SCHEMES: [Scheme; 2] = [Scheme::CatmullClark, Scheme::DooSabin];

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    mesh.triangles().iter().map(|triangle| triangle.map(|corner| mesh.positions()[corner as usize]))
}

/// The signed area of a mesh's shadow on the plane of x and y.
fn shadow(mesh: &Mesh) -> f64 {
    corners(mesh)
        .map(|[a, b, c]| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0)
        .sum()
}

/// The edges that only one triangle has.
fn rim(mesh: &Mesh) -> Vec<[[f64; 3]; 2]> {
    let mut counts = HashMap::new();
    for [from, to] in mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        *counts.entry([from.min(to), from.max(to)]).or_insert(0) += 1;
    }
    counts
        .into_iter()
        .filter(|(_, count)| *count == 1)
        .map(|(ends, _)| ends.map(|end| mesh.positions()[end as usize]))
        .collect()
}

/// Random heights over 6 by 6 points.
fn terrain() -> Vec<[f64; 3]> {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..36).map(|index| [f64::from(index % 6), f64::from(index / 6), rng.f64()]).collect()
}

#[test]
fn one_step_of_a_cube_has_its_closed_form() {
    let cube = PolygonMesh::from_obj(CUBE).unwrap();
    let sorted = |position: &[f64; 3]| {
        let mut sizes = position.map(f64::abs);
        sizes.sort_by(f64::total_cmp);
        sizes
    };
    let count = |mesh: &PolygonMesh, like| {
        mesh.positions().iter().filter(|own| distance(sorted(own), like) < 1e-15).count()
    };
    let smooth = cube.subdivide(Scheme::CatmullClark, 1).unwrap();
    assert_eq!(
        [[5.0 / 9.0; 3], [0.0, 0.75, 0.75], [0.0, 0.0, 1.0]].map(|like| count(&smooth, like)),
        [8, 12, 6]
    );
    let cut = cube.subdivide(Scheme::DooSabin, 1).unwrap();
    assert_eq!((count(&cut, [0.5, 0.5, 1.0]), cut.faces().len()), (24, 26));
    // A cube of side 1, six slabs, twelve wedges and eight tips.
    assert!((cut.to_mesh().unwrap().volume() - (1.0 + 3.0 + 1.5 + 1.0 / 6.0)).abs() < 1e-12);
}

#[test]
fn a_regular_grid_converges_to_the_b_spline_patch() {
    let quads =
        (0..30).filter(|index| index % 6 < 5).map(|index| [index, index + 1, index + 7, index + 6]);
    let grid = PolygonMesh::new(terrain(), quads).unwrap();
    for (scheme, degree) in SCHEMES.into_iter().zip([3, 2]) {
        let patch =
            Patch::bspline(&terrain(), 6, [degree; 2], [Knots::Uniform, Knots::Uniform]).unwrap();
        let ([u, v], edge) =
            (patch.domain().map(|range| range.into_inner()), (degree - 1) as f64 / 2.0);
        let error = |levels| {
            let mesh = grid.subdivide(scheme, levels).unwrap();
            let inner = mesh
                .positions()
                .iter()
                .filter(|own| own[..2].iter().all(|side| (1.0..=4.0).contains(side)));
            // x and y are linear in the parameters.
            let parameter = |(start, end): (f64, f64), place: f64| {
                start + (end - start) * (place - edge) / (5.0 - 2.0 * edge)
            };
            inner
                .map(|&own| distance(own, patch.eval(parameter(u, own[0]), parameter(v, own[1]))))
                .fold(0.0, f64::max)
        };
        assert!(
            error(5) < 6e-4 && error(5) < error(4) / 3.5,
            "{scheme:?}: {} and {}",
            error(4),
            error(5)
        );
    }
}

#[test]
fn any_polygons_stay_a_manifold_and_keep_their_corners() {
    // A pentagon, a triangle that runs the other way round, and a quadrilateral, in relative numbers.
    let open = "v 0 0 0\nv 2 0 0\nv 3 2 0\nv 1 3 0\nv -1 2 0\nv 4 0 1\nv 4 4 1\nv 5 2 0\nv 9 9 9\n\
        f 1/1 2/2/2 3//3 4 5\nf 2 3 6\nf -4 -2 \\\n -3 -7 # a note\n";
    for scheme in SCHEMES {
        let mesh = PolygonMesh::from_obj(open).unwrap().subdivide(scheme, 3).unwrap();
        assert!(
            mesh.positions().contains(&[-1.0, 2.0, 0.0]) && !mesh.positions().contains(&[9.0; 3])
        );
        let mut text = Vec::new();
        mesh.write_obj(&mut text).unwrap();
        let again = PolygonMesh::from_obj(str::from_utf8(&text).unwrap()).unwrap();
        assert!(again.faces().eq(mesh.faces()) && again.positions() == mesh.positions());
        let closed = PolygonMesh::from_obj(CUBE).unwrap().subdivide(scheme, 3).unwrap();
        assert!(rim(&closed.to_mesh().unwrap()).is_empty());
    }
    let ell =
        [[2, 1], [1, 1], [1, 2], [0, 2], [0, 0], [2, 0]].map(|[x, y]| [x.into(), y.into(), 0.0]);
    let triangles = PolygonMesh::new(ell.into(), [[2, 3, 4, 5, 0, 1]]).unwrap().to_mesh().unwrap();
    assert!(
        corners(&triangles).all(|own| (0..2).any(|axis| own
            .iter()
            .map(|corner| corner[axis])
            .sum::<f64>()
            < 3.0))
    );
    assert_eq!(shadow(&triangles), 3.0);
}

#[test]
fn a_mesh_that_is_no_manifold_is_refused_by_an_edge() {
    let vertices = "v 0 0 0\n".repeat(6);
    for (faces, message) in [
        ("f 1 2 3\nf 2 1 4\nf 1 2 5", "between vertices 1 and 2 is shared by 3 faces"),
        ("f 1 2 3\nf 1 4 5", "only at vertex 1"),
        ("f 1 2 5 4\nf 2 3 6 5\nf 3 4 1 6", "Möbius"),
        ("f 1 2 7", "vertex 7 but the last is 6"),
        ("f 1 2 1", "twice"),
        ("f 1 2 0", "line 7"),
        ("v 1,5 2 3", "line 7"),
        ("", "no faces"),
    ] {
        let error = PolygonMesh::from_obj(&format!("{vertices}{faces}")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let error = PolygonMesh::from_obj(CUBE).unwrap().subdivide(Scheme::DooSabin, 9).unwrap_err();
    assert!(
        error.kind() == ErrorKind::LimitExceeded && error.to_string().contains("can take 8"),
        "{error}"
    );
}

#[test]
fn a_trim_keeps_its_area_with_holes_and_overlaps() {
    let flat =
        [Patch::bezier(&[[0.0; 3], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [2.0, 3.0, 0.0]], 2).unwrap()];
    let squares = "M.1 .1H.6V.6H.1Z M.4 .4H9V.9H.4Z";
    for (data, rule, expected) in [
        (squares, FillRule::NonZero, 0.25 + 0.3 - 0.04),
        (squares, FillRule::EvenOdd, 0.25 + 0.3 - 0.08),
        (
            "M-5 -5H5V5H-5Z M.2 .5A.3 .3 0 1 0 .8 .5A.3 .3 0 1 0 .2 .5",
            FillRule::NonZero,
            1.0 - PI * 0.09,
        ),
        ("M0 0L1 1V0L0 1Z", FillRule::NonZero, 0.5),
    ] {
        let mesh = Mesh::from_trimmed_patches(&flat, data.parse::<PathData>().unwrap(), rule, 1e-4)
            .unwrap();
        assert!((shadow(&mesh) - 6.0 * expected).abs() < 1e-3, "{data}: {}", shadow(&mesh));
    }
    let outside =
        Mesh::from_trimmed_patches(&flat, Rect::new(2.0, 0.0, 3.0, 1.0), FillRule::NonZero, 0.1);
    assert!(outside.unwrap_err().to_string().contains("leaves nothing"));
}

#[test]
fn a_trimmed_nurbs_is_within_the_tolerance_of_the_surface_and_the_cut() {
    // Half of a cylinder of radius 1, in two pieces, with knots that do not run from 0 to 1.
    let arc = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]];
    let points: Vec<_> = [0.0, 2.0].into_iter().flat_map(|y| arc.map(|[x, z]| [x, y, z])).collect();
    let weights = [1.0, 0.5f64.sqrt(), 1.0, 0.5f64.sqrt(), 1.0].repeat(2);
    let knots = Knots::Given(vec![2.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0, 4.0]);
    let patch = [Patch::nurbs(&points, &weights, 5, [2, 1], [knots, Knots::Clamped]).unwrap()];
    let (disc, tolerance) = (Circle::new((0.5, 0.5), 0.4), 2e-3);
    let mesh = Mesh::from_trimmed_patches(&patch, disc, FillRule::NonZero, tolerance).unwrap();
    for [a, b, c] in corners(&mesh) {
        let [x, _, z] = [0, 1, 2].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
        assert!((x.hypot(z) - 1.0).abs() <= tolerance);
    }
    let on_cut = |step: u32| {
        let (sin, cos) = (f64::from(step) * PI / 4000.0).sin_cos();
        patch[0].eval(3.0 + 0.8 * cos, 0.5 + 0.4 * sin)
    };
    let cut: Vec<_> = (0..8000).map(on_cut).collect();
    for [a, b] in rim(&mesh) {
        let middle = [0, 1, 2].map(|axis| a[axis].midpoint(b[axis]));
        assert!(cut.iter().any(|&point| distance(point, middle) <= tolerance), "{middle:?}");
    }
    // A trim that holds all of it changes neither its area nor the way that it faces.
    let all = Mesh::from_trimmed_patches(
        &patch,
        disc.bounding_box().inflate(1.0, 1.0),
        FillRule::NonZero,
        tolerance,
    );
    assert!(
        (shadow(&all.unwrap()) - shadow(&Mesh::from_patches(&patch, tolerance).unwrap())).abs()
            < 1e-9
    );
}

#[test]
fn stl_has_a_record_for_each_triangle() {
    let mut bytes = Vec::new();
    PolygonMesh::from_obj(CUBE).unwrap().to_mesh().unwrap().write_stl(&mut bytes).unwrap();
    assert_eq!((bytes.len(), &bytes[80..84]), (84 + 12 * 50, &12u32.to_le_bytes()[..]));
    assert!(!bytes.starts_with(b"solid"));
    for record in bytes[84..].chunks(50) {
        let numbers: Vec<_> =
            record[..48].as_chunks::<4>().0.iter().map(|own| f32::from_le_bytes(*own)).collect();
        // Each corner lies 1 along the outward normal.
        assert!(
            numbers[3..]
                .chunks(3)
                .all(|corner| (0..3).map(|axis| corner[axis] * numbers[axis]).sum::<f32>() == 1.0)
        );
    }
}
