use std::collections::HashMap;
use std::f64::consts::PI;

use kurbo::{Circle, Line, Point, Rect};

use super::vector::{Vec3, cross, dot, length, sub};
use super::{Mesh, Patch, Sweep, parse_patches, spine};
use crate::ErrorKind;
use crate::curve::{BSpline, Bezier, Knots, PathData, Spacing, Spline};

fn y_axis() -> Line {
    Line::new((0.0, 0.0), (0.0, 1.0))
}

fn path(data: &str) -> PathData {
    data.parse().unwrap()
}

fn grid() -> impl Iterator<Item = (f64, f64)> {
    (0..121).map(|i| (f64::from(i % 11) / 10.0, f64::from(i / 11) / 10.0))
}

/// Each edge is used once in each direction, normals agree with faces, and the volume is right.
#[track_caller]
fn assert_solid(mesh: &Mesh, volume: f64, slack: f64) {
    let mut edges = HashMap::new();
    for (&[a, b, c], normals) in mesh.triangles().iter().zip(mesh.corner_normals()) {
        for edge in [(a, b), (b, c), (c, a)] {
            *edges.entry(edge).or_insert(0) += 1;
        }
        let [a, b, c] = [a, b, c].map(|i| mesh.positions()[i as usize]);
        let face = cross(sub(b, a), sub(c, a));
        assert!(normals.iter().all(|&i| dot(face, mesh.normals()[i as usize]) > 0.0));
    }
    assert!(edges.iter().all(|(&(a, b), &uses)| uses == 1 && edges.contains_key(&(b, a))));
    assert!((mesh.volume() / volume - 1.0).abs() < slack, "{} for {volume}", mesh.volume());
}

#[test]
fn quadrics_meet_their_equations() {
    // Each is a r² + c y² + e y + f = 0 as drawn, and y changes sign in space.
    for ([a, c, e, f], from, to) in [
        ([1.0, 1.0, 0.0, -1.0], (0.0, -1.0), (0.0, 1.0)),
        ([0.25, 1.0, 0.0, -1.0], (0.0, -1.0), (0.0, 1.0)),
        ([1.0, 0.0, -1.0, 0.0], (0.0, 0.0), (2.0, 4.0)),
        ([1.0, -1.0, 0.0, -9.0], (5.0, -4.0), (5.0, 4.0)),
        ([1.0, -1.0, 0.0, 9.0], (0.0, 3.0), (4.0, 5.0)),
        ([1.0, 0.0, 0.0, -4.0], (2.0, 0.0), (2.0, 3.0)),
        ([1.0, -4.0, 0.0, 0.0], (0.0, 0.0), (2.0, 1.0)),
    ] {
        let (from, to) = (Point::from(from), Point::from(to));
        let profile = if e == 0.0 && c * f == 0.0 {
            Bezier::new(&[from, to]).unwrap().into()
        } else {
            Spline::conic([a, 0.0, c, 0.0, e, f], from, to).unwrap()
        };
        let patch = Patch::revolve(&profile, y_axis()).unwrap();
        for (u, v) in grid() {
            let [x, y, z] = patch.eval(u, v);
            assert!((a * (x * x + z * z) + c * y * y - e * y + f).abs() < 1e-12);
            let gradient = [2.0 * a * x, 2.0 * c * y - e, 2.0 * a * z];
            assert!(length(cross(gradient, patch.normal(u, v).unwrap())) < 1e-5);
        }
    }
}

#[test]
fn the_saddle_is_bilinear() {
    let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0; 3]];
    let saddle = Patch::bezier(&corners, 2).unwrap();
    for (u, v) in grid() {
        assert!(length(sub(saddle.eval(u, v), [u, v, u * v])) < 1e-15);
    }
}

#[test]
fn nurbs_match_the_sum_over_their_basis() {
    let mut random = fastrand::Rng::with_seed(9);
    let points: Vec<Vec3> = (0..20).map(|_| [(); 3].map(|()| random.f64())).collect();
    let weights: Vec<_> = (0..20).map(|_| 0.5 + random.f64()).collect();
    let patch =
        Patch::nurbs(&points, &weights, 5, [3, 2], [Knots::Uniform, Knots::Clamped]).unwrap();
    let across = BSpline::new(&points[..5], 3, Knots::Uniform).unwrap();
    let down = BSpline::new(&points[..4], 2, Knots::Clamped).unwrap();
    let sum = |u, v| {
        let share = |i: usize| across.basis(u)[i % 5] * down.basis(v)[i / 5] * weights[i];
        let total: f64 = (0..20).map(share).sum();
        [0, 1, 2].map(|k| (0..20).map(|i| share(i) * points[i][k]).sum::<f64>() / total)
    };
    for (u, v) in grid().map(|(u, v)| (0.99 * u, 0.99 * v)) {
        assert!(length(sub(patch.eval(u, v), sum(u, v))) < 1e-13);
        for (found, next) in
            patch.derivatives(u, v).into_iter().zip([sum(u + 1e-8, v), sum(u, v + 1e-8)])
        {
            assert!(length(sub(found, sub(next, sum(u, v)).map(|d| d * 1e8))) < 1e-5);
        }
    }
}

#[test]
fn revolved_solids_are_closed_and_within_tolerance() {
    let revolve = |data, axis| Mesh::revolve(&path(data), axis, 0.002);
    let ball = revolve("M0 1A1 1 0 0 0 0 -1", y_axis()).unwrap();
    assert_solid(&ball, 4.0 / 3.0 * PI, 0.006);
    for triangle in ball.triangles() {
        let [a, b, c] = triangle.map(|i| ball.positions()[i as usize]);
        assert!(length([0, 1, 2].map(|k| (a[k] + b[k] + c[k]) / 3.0)) > 0.998);
    }
    assert_solid(&revolve("M0 0H1V2H0Z", y_axis()).unwrap(), 2.0 * PI, 0.006);
    assert_solid(&revolve("M1 0H4V3H1Z M2 1H3V2H2Z", y_axis()).unwrap(), 40.0 * PI, 0.006);
    let slanted = Line::new((0.0, 0.0), (3.0, 4.0));
    assert_solid(&revolve("M0 0L.8 -.6L3 4", slanted).unwrap(), 5.0 / 3.0 * PI, 0.006);
    assert!(revolve("M-1 0L1 1", y_axis()).unwrap_err().to_string().contains("crosses"));
    let too_fine = Mesh::revolve(&path("M1 0V1"), y_axis(), 1e-300);
    assert_eq!(too_fine.unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn unlike_neighbours_close_up_and_face_out() {
    // Two domes on one square, both facing up. Each holds a ninth of its middle point's height.
    let dome = |height: i32| -> String {
        (0..9)
            .map(|i| format!("{} {} {}\n", i % 3, i / 3, if i == 4 { height } else { 0 }))
            .collect()
    };
    let patches = parse_patches(&format!("2\n2 2\n{}2 2\n{}", dome(-1), dome(8))).unwrap();
    let mesh = Mesh::from_patches(&patches, 0.002).unwrap();
    assert!((mesh.volume() - 4.0).abs() < 0.02);
    assert_solid(&mesh, 4.0, 0.005);
    assert_eq!(
        mesh.to_obj().lines().filter(|l| l.starts_with("f ")).count(),
        mesh.triangles().len()
    );
}

#[test]
fn both_formats_agree_and_name_the_line_of_an_error() {
    let points: String = (0..16).map(|i| format!("{},{},{}\r\n", i % 4, i / 4, i * i)).collect();
    let newell = |last| format!("1\n1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,{last}\n16\n{points}");
    let bpt = format!("1 # patch\n\n3 3\n{points}");
    assert_eq!(parse_patches(&newell(16)).unwrap(), parse_patches(&bpt).unwrap());
    for (text, start) in [
        (&*newell(17), "line 2: there is no vertex 17"),
        (&format!("{bpt}1"), "line 20: expected the end"),
        ("99999999999", "line 1: 99999999999 is past the limit"),
        ("1\n1 1\n0 0 nan", "line 3: expected a number"),
        ("1\n1 1\n0 0", "line 3: expected 3 numbers"),
        ("", "line 1: the file ends"),
    ] {
        let message = parse_patches(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn sweeps_hold_area_times_length() {
    let square = Rect::new(-0.5, -0.5, 0.5, 0.5);
    let corners = [[0.0; 3], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0], [4.0; 3]];
    let bent = BSpline::new(&corners, 1, Knots::Clamped).unwrap().to_spline();
    let pipe = path("M-1 -1H1V1H-1Z M-.5 -.5V.5H.5V-.5Z");
    assert_solid(&Sweep::new(&pipe, &bent).mesh(0.01).unwrap(), 36.0, 1e-5);
    let straight = Bezier::new(&[[0.0; 3], [0.0; 3], [0.0, 6.0, 0.0]]).unwrap().into();
    let spindle = Sweep::new(square, &straight).scale(&[0.0, 2.0, 0.0]);
    assert_solid(&spindle.mesh(0.01).unwrap(), 8.0, 1e-5);
    assert!(spindle.scale(&[]).mesh(0.01).is_err());

    let points = [[0.0; 3], [9.0, 0.0, 2.0], [9.0, 9.0, -3.0], [2.0, 7.0, 8.0], [-4.0, 3.0, 1.0]];
    let ring = Spline::interpolate(&points, Spacing::Centripetal, true).unwrap();
    let at = |i: i32| ring.eval(f64::from(i) / 2000.0);
    let around: f64 = (0..2000).map(|i| length(sub(at(i + 1), at(i)))).sum();
    assert_solid(&Sweep::new(square, &ring).mesh(0.01).unwrap(), around, 0.01);
    let disc = Circle::new((0.0, 0.0), 0.5);
    assert_solid(&Sweep::new(disc, &ring).mesh(0.005).unwrap(), around * PI / 4.0, 0.01);
}

#[test]
fn frames_do_not_flip_at_an_inflection() {
    let points = [[0.0; 3], [3.0, 0.0, 4.0], [6.0, 0.0, -4.0], [9.0, 0.0, 0.0]];
    let spans = spine::spans(&Bezier::new(&points).unwrap().into(), 1.0, 0.01, 1).unwrap();
    let (frames, _) = spine::frames(&spans, false).unwrap();
    assert!(frames.as_flattened().iter().all(|frame| frame.up[1] > 1.0 - 1e-12));
}
