//! `inkcast check`.

use serde_json::{Value, json};

use crate::run::{command, inkcast};

const FONT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/LeagueSpartan-Regular.otf");

fn report(args: &[&str]) -> Value {
    serde_json::from_str(inkcast(&[&["check", "--json"], args].concat()).text()).unwrap()
}

#[test]
fn require_lists_only_what_falls_short() {
    let run = inkcast(&["check", "M0 0H1H2V1", "--require", "G1"]);
    assert_eq!(run.status, 1);
    assert_eq!(
        String::from_utf8(run.stdout).unwrap(),
        "at 2,0: G0 C0, angle 90.000°, curvature jump 0\n\
         open contour from 0,0 to 2,1\n\
         2 joins, 1 below G1\n"
    );
    let lenient = inkcast(&["check", "M0 0H9l9 .1", "--require", "g1", "--angle-tolerance", "1"]);
    assert!(lenient.text().ends_with("1 join, none below G1\n"));
}

#[test]
fn json_has_joins_in_order_with_null_at_a_gap() {
    let report = report(&["M1 0H2V2H0V0Z M5 5H6 M7 5H8"]);
    let summary = |i: usize| ["at", "geometric", "parametric"].map(|key| &report["joins"][i][key]);
    assert_eq!(json!(summary(0)), json!([[2.0, 0.0], "G0", "C0"]));
    assert_eq!(json!(summary(4)), json!([[1.0, 0.0], "G2", "C2"]));
    assert_eq!(json!(summary(5)), json!([[6.0, 5.0], null, null]));
    assert_eq!(report["contours"][0]["closed"], true);
    assert_eq!(report["contours"][1]["closed"], false);
}

#[test]
fn checks_some_or_all_glyphs_of_a_font() {
    // In a sans serif, I is a rectangle.
    let letter = report(&["--font", FONT, "--text", "I I"]);
    let joins = letter["joins"].as_array().unwrap();
    assert_eq!(joins.len(), 4);
    assert!(joins.iter().all(|j| j["angle"] == 90.0 && j["character"] == "I"));

    let whole = report(&["--font", FONT]);
    let all = whole["joins"].as_array().unwrap();
    assert!(all.len() > 1000);
    assert_eq!(all.iter().filter(|j| j["glyph"] == joins[0]["glyph"]).count(), 4);
}

#[test]
fn a_closed_pipe_keeps_the_verdict() {
    let mut child = command(&["check", "--font", FONT, "--require", "C2"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}

#[test]
fn bad_input_is_refused() {
    inkcast(&["check", "", "--require", "G1"]).assert_refused("nothing to check");
    inkcast(&["check", "M0 0H1", "--require", "G3"]).assert_refused("G2 or C2");
    inkcast(&["check", "M0 0H1", "--angle-tolerance", "-1"]).assert_refused("angle tolerance");
    inkcast(&["check", "M0 0H1", "--font", FONT]).assert_refused("cannot be used");
    inkcast(&["check", "--text", "a"]).assert_refused("--font");
    inkcast(&["check", "--font", FONT, "--text", "漢"]).assert_refused("U+6F22");
}

#[test]
fn near_misses_fail_only_when_asked_for() {
    let kinked = "M0 0H100L200 2";
    assert_eq!(report(&[kinked])["near_misses"][0]["kind"], "kink");
    let run = inkcast(&["check", kinked, "--near-misses"]);
    assert_eq!(run.status, 1);
    assert_eq!(run.stdout, "near miss at 100,0: kink of 1.15°\n1 join, 1 near miss\n".as_bytes());
    assert_eq!(inkcast(&["check", kinked, "--near-misses", "--grid", "1"]).status, 0);
}

#[test]
fn draws_glyphs_to_standard_output() {
    let run = inkcast(&["check", "--font", FONT, "--text", "ag", "-o", "-"]);
    assert!(run.status == 0 && run.stdout.starts_with(b"\x89PNG"), "{}", run.stderr);
    inkcast(&["check", "M0 0H1", "-o", "-", "--json"]).assert_refused("standard output");
    inkcast(&["check", "M0 0H1", "-o", "-", "--size", "0"]).assert_refused("16 to 16384");
}

#[test]
fn a_cubic_b_spline_loses_an_order_with_each_repeat_of_a_knot() {
    let points = "0,0 1,3 3,4 5,1 7,0 9,3 10,7 13,2 15,5 16,0";
    let knots = "0,0,0,0,1,3,3,7,7,7,8,8,8,8";
    let found = report(&["--curve", "bspline", points, "--knots", knots]);
    let classes: Vec<_> =
        found["joins"].as_array().unwrap().iter().map(|j| &j["parametric"]).collect();
    assert_eq!(json!(classes), json!(["C2", "C1", "C0"]));
    inkcast(&["check", "M0 0H1", "--closed"]).assert_refused("needs --curve");
}

#[test]
fn a_conic_circle_is_g2_all_round() {
    let found = report(&["--curve", "conic", "5,0", "--coefficients", "1,0,1,0,0,-25"]);
    let joins = found["joins"].as_array().unwrap();
    assert!(joins.len() > 1 && found["contours"][0]["closed"] == true);
    for join in joins {
        assert_eq!(join["geometric"], "G2");
        assert!((join["curvature"][0].as_f64().unwrap() - 0.2).abs() < 1e-9);
    }
}
