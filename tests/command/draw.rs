//! `path`, `text`, and the options that they share.

use std::fs;
use std::io::Cursor;

use inkcast::{Color, Font, Frame, Text};

use crate::run::{Run, command, inkcast, inkcast_with_stdin, scratch};

const CFF_FONT: &str = "fonts/LeagueSpartan-Regular.otf";

/// Runs a command line whose arguments are separated by spaces.
fn run(line: &str) -> Run {
    inkcast(&line.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn png_of(run: Run) -> Vec<u8> {
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// The width, the height and the stored samples.
fn decode(run: Run) -> (u32, u32, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(png_of(run))).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut samples).unwrap();
    (frame.width, frame.height, samples)
}

#[test]
fn a_path_is_black_on_white_inside_a_margin() {
    let (width, height, grey) = decode(run("path M5,5h2v1h-2z"));
    assert_eq!((width, height), (34, 33));
    let dark: Vec<_> = (0..grey.len()).filter(|&i| grey[i] != 255).map(|i| (i, grey[i])).collect();
    assert_eq!(dark, [(16 * 34 + 16, 0), (16 * 34 + 17, 0)]);
}

#[test]
fn the_fill_rule_decides_overlaps() {
    let twice = "path M0,0H1.5V1H0ZM0,0H1.5V1H0Z --canvas 3x1 --color fff --background none";
    assert_eq!(decode(run(twice)).2, [255, 255, 255, 128, 255, 0]);
    assert_eq!(decode(run(&format!("{twice} --fill-rule evenodd"))).2, [255, 0, 255, 0, 255, 0]);
}

#[test]
fn a_negative_origin_follows_the_transform() {
    let line = "path M1,0h1v1h-1z --canvas 4x1 --transform scale(2) --origin -1,-1";
    assert_eq!(decode(run(line)).2, [255, 0, 0, 255]);
}

#[test]
fn a_drawing_off_the_canvas_warns() {
    let run = run("path M10,10h1v1z --canvas 4x4");
    assert!(run.status == 0 && run.stderr.contains("blank"), "{}", run.stderr);
}

#[test]
fn text_options_reach_the_library_under_both_names() {
    let text = Text::new("fix").font(&Font::open(CFF_FONT).unwrap()).size(20.5).features("-liga");
    let text = text.color(Color::rgb(255, 0, 0)).frame(Frame::new().crop_to_ink(true).margin(1));
    let expected = text.render().unwrap().encode_png().unwrap();
    for options in [
        "fix --size 20.5 --color red -o - --font",
        "--text fix --font-size 20.5 --foreground FF0000 --output-file - --font-file",
        "--unicodes U+66,69,0x78 --size 20.5 --color #f00 --face-index 0 --font",
    ] {
        let line = format!("text --features -liga --ink --margin 1 {options} {CFF_FONT}");
        assert_eq!(png_of(run(&line)), expected, "{line}");
    }
    let bold = Text::new("a").font(&Font::builtin().with_variation("wght", 700.0).unwrap());
    let expected = bold.render().unwrap().encode_png().unwrap();
    assert_eq!(png_of(run("text a --variations wght=700")), expected);
}

#[test]
fn a_text_file_from_windows_gives_the_same_picture() {
    let utf16: Vec<u8> = "\u{FEFF}é\r\nb\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let from_file = inkcast_with_stdin(&["text", "--text-file", "-"], &utf16);
    assert_eq!(png_of(from_file), png_of(run("text é\nb")));
}

#[test]
fn a_missing_character_warns_with_its_code_point() {
    let run = run("text aก");
    assert!(run.status == 0 && run.stderr.contains("U+0E01"), "{}", run.stderr);
}

#[test]
fn bad_input_names_its_cause_and_leaves_the_output_alone() {
    let output = scratch("kept.png");
    assert_eq!(inkcast(&["text", "old", "-o", &output]).text(), "");
    for (line, cause) in [
        ("path L10,10", "offset 0"),
        ("path M0,0H1e9V1e9Z", "limit"),
        ("path M0,0H1V1Z --tolerance -1", "tolerance"),
        ("text a --canvas 0x4", "no pixels"),
        ("text a --canvas 12", "640x480"),
        ("text a --color blurple", "not a colour"),
        ("text a --size -3", "size"),
        ("text a --font absent.ttf", "absent.ttf"),
        ("text a --font Cargo.toml", "Cargo.toml: not a TrueType"),
        ("text a --variations wdth=80", "wght"),
        ("text --unicodes U+D800", "U+D800"),
    ] {
        let args: Vec<_> = line.split(' ').chain(["-o", &output]).collect();
        inkcast(&args).assert_refused(cause);
    }
    assert_eq!(fs::read(output).unwrap(), png_of(run("text old")));
    inkcast(&["text", "a", "-o", &scratch("a.tiff")]).assert_refused(".png");
    run("text a -o absent/a.png").assert_refused("absent/a.png");
}

#[test]
fn an_unknown_vector_level_is_bad_usage() {
    let output = command(&["text", "a"]).env("INKCAST_SIMD", "mmx").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("INKCAST_SIMD"));
}

#[cfg(unix)]
#[test]
fn standard_output_can_be_named_as_a_device() {
    assert_eq!(png_of(run("text a -o /dev/stdout")), png_of(run("text a")));
}

#[test]
fn a_pen_may_have_a_unit() {
    let pen = |width| png_of(run(&format!("path M0,0H9 --dpi 144 --stroke-width {width}")));
    assert_eq!(pen("3pt"), pen("6"));
    run("path M0,0H9 --stroke-width 3em").assert_refused("a length like 12pt");
}

#[test]
fn an_option_with_no_effect_gets_a_warning() {
    let svg = scratch("no-effect.svg");
    assert!(run("text a --canvas 50x50 --margin 4").stderr.contains("without --gravity"));
    assert!(inkcast(&["text", "a", "--mono", "-o", &svg]).stderr.contains("no effect on an .svg"));
    assert_eq!(run("text a --canvas 50x50 --margin 4 --gravity west --mono").stderr, "");
    assert_eq!(run("text a --canvas 50x50 --margin 0").stderr, "");
}
