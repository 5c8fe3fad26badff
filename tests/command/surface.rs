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
    inkcast(&["surface", "extrude", "M0 0H1V1Z", "-o", "a.stl"]).assert_refused(".obj or .png");
    inkcast_with_stdin(&["surface", "patches", "-"], b"1\n1 1\n0 0 x\n").assert_refused("line 3");
    inkcast(&["text", "a", "--warp", "0,0 1,1"]).assert_refused("16 points, not 2");
}
