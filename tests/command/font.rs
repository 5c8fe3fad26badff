//! `inkcast font`, and the options that choose fonts.

use serde_json::{Value, json};

use crate::run::{inkcast, inkcast_with_stdin};

const INTER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/Inter-roman.var.ttf");
const SPARTAN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/LeagueSpartan-Regular.otf");

#[test]
fn json_describes_a_variable_font() {
    let report: Value = serde_json::from_str(inkcast(&["font", INTER, "--json"]).text()).unwrap();
    let face = &report["faces"][0];
    assert_eq!(face["outlines"], "TrueType");
    assert_eq!(face["axes"][0]["tag"], "wght");
    assert_eq!(face["axes"][0]["max"], 900.0);
    assert_eq!(face["instances"][0]["name"], "Thin");
    assert_eq!(face["instances"][0]["values"], json!({ "wght": 100.0 }));
    assert!(face["features"].as_array().unwrap().contains(&json!("kern")));
    assert!(face["coverage"]["ranges"].as_array().unwrap().contains(&json!([32, 126])));
}

#[test]
fn the_listing_reads_standard_input() {
    let run = inkcast_with_stdin(&["font", "-"], &std::fs::read(SPARTAN).unwrap());
    for fact in ["League Spartan", "CFF", "liga", "latn", "U+0020-007E"] {
        assert!(run.text().contains(fact), "{fact}");
    }
}

#[test]
fn an_instance_is_its_axis_values() {
    let check = |options: &[&str]| {
        let args = [&["check", "--json", "--text", "o", "--font", INTER], options].concat();
        inkcast(&args).text().to_owned()
    };
    let bold = check(&["--variations", "wght=700"]);
    assert_eq!(check(&["--instance", "bold"]), bold);
    assert_eq!(check(&["--variations", "wght=700", "--instance", "thin"]), bold);
    assert_ne!(check(&[]), bold);
}

#[test]
fn bad_choices_are_refused() {
    inkcast(&["font", SPARTAN, "--face-index", "1"]).assert_refused("no face 1");
    inkcast_with_stdin(&["font", "-"], b"<html>").assert_refused("not a TrueType");
    inkcast(&["check", "--family", "No Such Family"]).assert_refused("no font family");
    inkcast(&["check", "--font", INTER, "--instance", "Wide"]).assert_refused("Thin");
    inkcast(&["check", "--font", INTER, "--font", INTER]).assert_refused("one font");
    inkcast(&["check", "M0 0H1", "--instance", "Bold"]).assert_refused("cannot be used");
}
