//! The stroke options, and outlines as SVG.

use std::f64::consts::PI;
use std::fs;

use inkcast::{Color, Image};

use crate::run::{Run, inkcast, scratch};

const CORNER: &str = "M10 30H30V10";

/// Runs a subcommand on a clear canvas, with options that are separated by spaces.
fn run(subcommand: &str, input: &str, options: &str) -> Run {
    run_with(subcommand, input, options, &[])
}

fn run_with(subcommand: &str, input: &str, options: &str, more: &[&str]) -> Run {
    let fixed = [subcommand, input, "--canvas", "64x48", "--background", "none"];
    inkcast(&[&fixed[..], &options.split_whitespace().collect::<Vec<_>>(), more].concat())
}

#[track_caller]
fn image(run: Run) -> Image {
    assert_eq!(run.status, 0, "{}", run.stderr);
    Image::decode_png(&run.stdout).unwrap()
}

#[track_caller]
fn alphas(run: Run) -> Vec<u8> {
    image(run).to_rgba().chunks(4).map(|pixel| pixel[3]).collect()
}

#[track_caller]
fn assert_area(data: &str, options: &str, expected: f64) {
    let area: f64 =
        alphas(run("path", data, options)).iter().map(|&alpha| f64::from(alpha) / 255.0).sum();
    assert!((area - expected).abs() < 0.03 + expected / 500.0, "{options}: {area}, not {expected}");
}

#[test]
fn caps_and_joins_have_their_areas() {
    assert_area("M10 30.5H50", "--cap butt", 40.0);
    for (options, area) in [
        ("", 160.0),
        ("--cap square", 176.0),
        ("--cap round", 160.0 + 4.0 * PI),
        ("--join bevel", 158.0),
        ("--join round", 156.0 + PI),
        ("--miter-limit 1.4", 158.0),
        ("--join miter-clip --miter-limit 1", 160.0 - (8f64.sqrt() - 2.0).powi(2)),
        ("--transform scale(2,0.25)", 80.0),
    ] {
        assert_area(CORNER, &format!("--stroke-width 4 {options}"), area);
    }
    assert_area("M5 5L35 45", "--stroke-width 0.2", 10.0);
}

#[test]
fn a_contour_of_no_length_is_its_caps() {
    for (cap, area) in [("round", 2.25 * PI), ("square", 9.0), ("butt", 0.0)] {
        assert_area("M20 20L20 20Z", &format!("--stroke-width 3 --cap {cap}"), area);
    }
}

#[test]
fn a_box_on_pixel_centres_is_fourteen_opaque_pixels() {
    let mut alphas = alphas(run("path", "M2.5 1.5H5.5V5.5H2.5Z", "--stroke-width 1 --cap square"));
    alphas.retain(|&alpha| alpha != 0);
    assert_eq!(alphas, [255; 14]);
}

#[test]
fn a_curve_that_ends_on_its_handle_is_stroked() {
    let data = "M51 0C-0.086 161.64 0 164 0 164";
    let image = image(inkcast(&["path", data, "--stroke-width", "16", "--background", "none"]));
    let area: f64 = image.to_rgba().chunks(4).map(|pixel| f64::from(pixel[3]) / 255.0).sum();
    // The curve is nearly its chord, and the pen turns a little at the very end.
    assert!((area / (16.0 * 51f64.hypot(164.0)) - 1.0).abs() < 0.02, "{area}");
}

#[test]
fn dashes_repeat_from_their_offset() {
    let dashed =
        |offset| alphas(run("path", "M0 0.5H64", &format!("--dash 5,3 --dash-offset {offset}")));
    for offset in [0, -16, 2, -3i32] {
        let expected: Vec<_> =
            (0..64).map(|x| if (x + offset).rem_euclid(8) < 5 { 255 } else { 0 }).collect();
        assert_eq!(dashed(offset)[..64], expected, "{offset}");
    }
    assert_area("M5 9H58", "--dash 0,6 --cap round --stroke-width 4", 9.0 * 4.0 * PI);
}

#[test]
fn extreme_dashes_are_right_or_refused() {
    run("path", "M0 9H60", "--dash 1e-9").assert_refused("dash");
    assert_eq!(
        alphas(run("path", "M0 9H1e12", "--dash 5,3")),
        alphas(run("path", "M0 9H64", "--dash 5,3"))
    );
}

#[test]
fn a_path_is_filled_only_on_request_and_text_is_stroked_behind() {
    let (red, blue) = (Color::rgb(255, 0, 0), Color::rgb(0, 0, 255));
    for (options, edge, inside) in [
        ("--color red", red, None),
        ("--color blue --stroke-color red", red, None),
        ("--color blue --fill red", blue, Some(red)),
    ] {
        let image = image(run("path", "M9 9h20v20h-20z", &format!("--stroke-width 4 {options}")));
        assert_eq!(image.pixel(10, 20), Some(edge));
        assert_eq!(image.pixel(20, 20).filter(|pixel| pixel.a != 0), inside);
    }
    let plain = alphas(run("text", "Hi", "--origin 9,36"));
    let outlined =
        image(run("text", "Hi", "--origin 9,36 --color red --stroke-color blue --stroke-width 4"))
            .to_rgba();
    assert!(plain.contains(&255) && outlined.chunks(4).any(|pixel| pixel == blue.to_array()));
    assert!(
        outlined.chunks(4).zip(plain).all(|(pixel, alpha)| alpha != 255 || pixel == red.to_array())
    );
}

#[test]
fn one_colour_keeps_its_rgb_in_the_png() {
    for (subcommand, input, options) in [
        ("path", "M5 5Q60 9 30 40", "--color c90762"),
        ("path", "M5 5Q60 9 30 40", "--color c90762 --fill none"),
        ("text", "So", "--color c90762"),
        ("text", "So", "--color none --stroke-color c90762"),
    ] {
        let rgba =
            image(run(subcommand, input, &format!("--stroke-width 0.7 {options}"))).to_rgba();
        assert!(rgba.chunks(4).any(|pixel| (1..20).contains(&pixel[3])));
        assert!(
            rgba.chunks(4).all(|pixel| pixel[3] == 0 || pixel[..3] == [0xC9, 0x07, 0x62]),
            "{options}"
        );
    }
}

#[test]
fn bad_strokes_are_refused() {
    for (options, cause) in [
        ("--stroke-width -1", "width"),
        ("--stroke-width nan", "width"),
        ("--miter-limit 0.5", "miter"),
        ("--dash 5,-3", "dash"),
        ("--dash 5,x", "not a length"),
        ("--dash-offset 3", "--dash"),
        ("--cap pointy", "pointy"),
    ] {
        run("path", CORNER, options).assert_refused(cause);
        run("text", "a", options).assert_refused(cause);
    }
}

#[test]
fn svg_outlines_cover_what_the_png_does() {
    for (subcommand, input, options) in [
        ("path", "M32 3L49 45L3 20H61L14 45Z", "--fill-rule evenodd"),
        (
            "path",
            "M5 40C90 -20 -26 -20 60 40",
            "--stroke-width 5 --cap round --dash 20,8 --transform skewX(5)",
        ),
        ("text", "<t&", "--origin 2.3,35"),
    ] {
        let file = scratch("outlines.svg");
        assert_eq!(run_with(subcommand, input, options, &["-o", &file]).text(), "");
        let document = fs::read_to_string(file).unwrap();
        let [open, path, "</svg>"] = document.lines().collect::<Vec<_>>()[..] else {
            panic!("{document}")
        };
        assert_eq!(
            open,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="64" height="48" viewBox="0 0 64 48">"#
        );
        let (rule, data) = match path.split('"').collect::<Vec<_>>()[..] {
            ["<path fill=", "#000000", " d=", data, "/>"] => ("nonzero", data),
            ["<path fill=", "#000000", " fill-rule=", rule, " d=", data, "/>"] => (rule, data),
            _ => panic!("{path}"),
        };
        let read_back = alphas(run("path", data, &format!("--fill-rule {rule}")));
        assert!(read_back.contains(&255));
        assert!(
            alphas(run(subcommand, input, options))
                .iter()
                .zip(read_back)
                .all(|(a, b)| a.abs_diff(b) <= 1)
        );
    }
}
