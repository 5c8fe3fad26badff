//! `inkcast surface`, and `inkcast text --warp`.

use crate::run::{inkcast, inkcast_with_stdin};

#[test]
fn a_frame_has_sixteen_vertices_and_thirty_two_faces() {
    let run = inkcast(&["surface", "extrude", "M0 0H10V10H0Z M3 3V7H7V3Z", "--depth", "2"]);
    let count = |start| run.text().lines().filter(|line| line.starts_with(start)).count();
    assert_eq!((count("v "), count("f "), count("v 7 -3 2")), (16, 32, 1));
}

#[test]
fn bad_input_is_named() {
    inkcast(&["surface", "extrude", "M0 0H1V1Z", "--depth", "-1"]).assert_refused("depth");
    inkcast(&["surface", "extrude", "M0 0H1"]).assert_refused("no area");
    inkcast(&["surface", "extrude", "M0 0H1V1Z", "-o", "a.ply"]).assert_refused(".stl");
    inkcast_with_stdin(&["surface", "patches", "-"], b"1\n1 1\n0 0 x\n").assert_refused("line 3");
    inkcast(&["text", "a", "--warp", "0,0 1,1"]).assert_refused("16 points, not 2");
}

/// The lowest and highest y of the vertices.
fn heights(args: &[&str]) -> (f64, f64) {
    let run = inkcast(args);
    let vertices = run.text().lines().filter(|line| line.starts_with("v "));
    let ys = vertices.map(|line| line.split(' ').nth(2).unwrap().parse::<f64>().unwrap());
    ys.fold((f64::MAX, f64::MIN), |(low, high), y| (low.min(y), high.max(y)))
}

#[test]
fn every_solid_stands_as_it_was_drawn() {
    for kind in [&["extrude"][..], &["revolve"], &["sweep", "--spine", "0,0,0 0,0,5"]] {
        let (low, high) = heights(&[&["surface"], kind, &["M0 1H1V3H0Z"]].concat());
        assert!((low + 3.0).abs() < 1e-6 && (high + 1.0).abs() < 1e-6, "{kind:?}: {low} {high}");
        // The capitals of the built-in font are 8/11 of an em high.
        let (low, high) = heights(&[&["surface"], kind, &["--text", "L", "--size", "11"]].concat());
        assert!(low.abs() < 1e-4 && (high - 8.0).abs() < 1e-4, "{kind:?}: {low} {high}");
    }
}
