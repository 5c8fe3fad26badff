//! `inkcast curve`, and `text --along`.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::run::{Run, inkcast, inkcast_with_stdin};

const SQUARE: &str = "0,0 6,0 6,6 0,6";

fn curve(kind: &str, points: &str, options: &str) -> Run {
    inkcast(&["curve", kind, points].into_iter().chain(options.split(' ')).collect::<Vec<_>>())
}

#[track_caller]
fn assert_prints(run: &Run, expected: &[f64]) {
    let numbers: Vec<f64> = run.text().split_whitespace().map(|n| n.parse().unwrap()).collect();
    assert_eq!(numbers.len(), expected.len());
    assert!(numbers.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-8), "{numbers:?}");
}

#[test]
fn each_kind_has_its_textbook_values() {
    let weights = format!("--weights 1,{FRAC_1_SQRT_2},1 --at 0.5");
    assert_prints(&curve("conic", "-1,0 -1,1 0,1", &weights), &[-FRAC_1_SQRT_2, FRAC_1_SQRT_2]);
    assert_prints(&curve("bezier", SQUARE, "--at 0,0.5"), &[0.0, 0.0, 4.5, 3.0]);
    assert_prints(&curve("catmull-rom", SQUARE, "--spacing uniform --at 0.5"), &[6.75, 3.0]);
    assert_prints(&curve("spline", "0,0 1,1 2,0", "--at 0.25"), &[0.5, 0.6875]);
    assert_prints(&curve("bspline", SQUARE, "--knots 0,1,2,3,4,5,6,7 --at 3"), &[5.0, 1.0]);
    assert_prints(&curve("chaikin", SQUARE, "--at 0"), &[3.0, 0.0]);
    let hermite = ["curve", "hermite", "0,0 2,0", "--tangents", "0,4 0,-4", "--at", "0.5"];
    assert_prints(&inkcast(&hermite), &[1.0, 1.0]);
}

#[test]
fn measures_curves() {
    assert_prints(&curve("conic", "1,0", "--coefficients 1,0,1,0,0,-1 --length"), &[TAU]);
    assert_prints(&curve("bezier", "3,4 3,4 3,4", "--length"), &[0.0]);
    let octagon = 12.0 + 6.0 * 2f64.sqrt();
    assert_prints(&curve("chaikin", SQUARE, "--closed --steps 1 --length"), &[octagon]);
    assert_prints(&curve("bezier", "0,0 1,0 8,0", "--even 3"), &[0.0, 0.0, 4.0, 0.0, 8.0, 0.0]);
}

#[test]
fn draws_what_path_draws() {
    let drawn = curve("bezier", "0,0 60,0 60,60 0,60", "--canvas 64x64");
    assert_eq!(drawn.status, 0, "{}", drawn.stderr);
    assert_eq!(
        drawn.stdout,
        inkcast(&["path", "M0 0C60 0 60 60 0 60", "--canvas", "64x64"]).stdout
    );
}

#[test]
fn reads_a_spreadsheet_in_utf16() {
    let text = "\u{FEFF}x\ty\r\n0\t0\r\n1,5\t3\r\n";
    let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = inkcast_with_stdin(&["curve", "bezier", "--file", "-", "--at", "1"], &bytes);
    assert_prints(&run, &[1.5, 3.0]);
}

#[test]
fn refuses_what_does_not_apply() {
    curve("bezier", SQUARE, "--knots uniform").assert_refused("--knots does not apply to bezier");
    curve("bezier", SQUARE, "--at 1.5").assert_refused("0 to 1");
    curve("hermite", SQUARE, "--at 0").assert_refused("--tangents");
    curve("conic", SQUARE, "--at 0").assert_refused("3 points");
    curve("spline", "0,0 1,x", "--at 0").assert_refused("\"x\"");
    inkcast(&["text", "a", "--along", "M1 1"]).assert_refused("--along: the path has no length");
}

#[test]
fn text_follows_a_path_and_warns_when_it_runs_off() {
    let run = inkcast(&["text", "Long", "--along", "M5 0v20", "--along-offset", "50%", "--json"]);
    let report: serde_json::Value = serde_json::from_str(run.text()).unwrap();
    let first = &report["glyphs"][0];
    assert!((first["y"].as_f64().unwrap() - 10.0).abs() < 1e-9);
    assert_eq!(first["x_axis"][1], 1.0);
    assert!(run.stderr.contains("beyond its path"));
}
