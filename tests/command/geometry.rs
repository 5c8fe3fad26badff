//! `combine`, `offset`, `--sdf` and `--shadow`.

use inkcast::Image;

use crate::run::{inkcast, inkcast_with_stdin};

const SQUARE: &str = "M0 0H4V4H0Z";

fn reds(args: &[&str]) -> Vec<u8> {
    Image::decode_png(&inkcast(args).stdout).unwrap().to_rgba().into_iter().step_by(4).collect()
}

#[test]
fn shapes_are_combined_and_offset() {
    assert_eq!(
        inkcast(&["combine", "subtract", SQUARE, "M2 0H9V9H2", "M0 3H9V9H0"]).text(),
        "M0 0 L2 0 L2 3 L0 3 Z\n"
    );
    assert_eq!(inkcast(&["combine", "xor", SQUARE, SQUARE]).text(), "");
    assert_eq!(
        inkcast(&["combine", "union", &SQUARE.repeat(2), "--fill-rule", "evenodd"]).text(),
        ""
    );
    assert_eq!(
        inkcast_with_stdin(&["offset", "-", "--by", "-1"], SQUARE.as_bytes()).text(),
        "M1 1 L3 1 L3 3 L1 3 Z\n"
    );
    inkcast(&["combine", "union", SQUARE, "M0 0L"]).assert_refused("shape 2");
    inkcast(&["combine", "union", "-", "-"]).assert_refused("standard input");
    inkcast(&["offset", SQUARE, "--by", "inf"]).assert_refused("finite");
    assert!(
        inkcast(&["offset", "", "--by", "1"]).stderr.contains("warning: the path data is empty")
    );
}

#[test]
fn a_distance_field_follows_fill_and_stroke_together() {
    let wall = [
        "path",
        "M3 -9H20V9H3Z",
        "--fill",
        "red",
        "--stroke-width",
        "2",
        "--canvas",
        "5x1",
        "--sdf",
    ];
    assert_eq!(reds(&[&wall[..], &["2.5"]].concat()), [51, 102, 153, 204, 255]);
    inkcast(&[&wall[..], &["0"]].concat()).assert_refused("spread");
}

#[test]
fn a_shadow_grows_the_picture_and_does_not_turn() {
    let dot = ["path", "M0 0H1V1H0Z", "--margin", "0", "--transform", "rotate(180)"];
    assert_eq!(
        reds(&[&dot[..], &["--shadow", "2,0,0,rgb(9, 0, 0)", "--shadow", "-1,0,0,#400"]].concat()),
        [68, 0, 255, 9]
    );
    inkcast(&["text", "a", "--shadow", "1,2"]).assert_refused("DX,DY,BLUR,COLOR");
    inkcast(&["text", "a", "--shadow", "1,2,-3,red"]).assert_refused("blur");
}
