//! `inkcast flatten`, and the input handling that it shares.

use std::fs;

use crate::run::{command, inkcast, inkcast_with_stdin, scratch};

#[test]
fn prints_absolute_chords() {
    // The parabola is 2 high, and each half strays from its chord by under 0.5.
    let run = inkcast(&["flatten", "m0 0q4 4 8 0h.125z", "--tolerance", "0.6"]);
    let words: Vec<_> = run.text().split_whitespace().collect();
    assert_eq!(words[..2], ["M0", "0"]);
    assert!((words[3].parse::<f64>().unwrap() - 2.0).abs() < 1e-12);
    assert_eq!(words[4..], ["L8", "0", "L8.125", "0", "Z"]);
}

#[test]
fn reads_files_and_standard_input() {
    let file = scratch("flatten-utf16.txt");
    let text = "\u{FEFF}M1 2\r\nH3\r\n".encode_utf16();
    fs::write(&file, text.flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    assert_eq!(inkcast(&["flatten", "--file", &file]).text(), "M1 2 L3 2\n");
    inkcast(&["flatten", &file]).assert_refused("--file");
    for args in [&["flatten", "-"][..], &["flatten", "--file", "-"]] {
        assert_eq!(inkcast_with_stdin(args, b"M1 2H3").text(), "M1 2 L3 2\n");
    }
}

#[test]
fn errors_name_the_file_the_place_and_the_cause() {
    let file = scratch("flatten-broken.txt");
    inkcast(&["flatten", "--file", &file]).assert_refused(&file);
    fs::write(&file, "M0 0\nL1 x").unwrap();
    let message = format!("{file}, line 2: at offset 8: expected a number");
    inkcast(&["flatten", "--file", &file]).assert_refused(&message);
    inkcast(&["flatten", "M0 0", "--tolerance", "-1e-3"]).assert_refused("positive");
    inkcast(&["flatten"]).assert_refused("required");
    inkcast(&["flatten", "-"]).assert_refused("empty");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let args = ["flatten", "M0 0Q1e4 1e4 2e4 0", "--tolerance", "1e-5"];
    let mut child = command(&args).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
