//! `inkcast svg`.

use std::fs;
use std::path::Path;

use inkcast::{Color, Image};

use crate::run::{Run, inkcast, inkcast_with_stdin};

const RED: Option<Color> = Some(Color::rgb(255, 0, 0));
/// It reaches past the viewport on every side.
const FLOOD: &str = r#"<rect x="-50" y="-50" width="100" height="100" fill="currentColor"/>"#;

fn document(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 4">{body}</svg>"#)
}

fn run(text: &str, options: &[&str]) -> Run {
    inkcast_with_stdin(&[&["svg", "-", "--color", "red"], options].concat(), text.as_bytes())
}

fn image(run: &Run) -> Image {
    assert_eq!(run.status, 0, "{}", run.stderr);
    Image::decode_png(&run.stdout).unwrap()
}

/// A new folder that holds `files`.
fn folder(name: &str, files: &[(&str, &str)]) -> String {
    let folder = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let _ = fs::remove_dir_all(&folder);
    for (name, text) in files {
        let path = Path::new(&folder).join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn the_viewport_is_scaled_placed_and_clipped() {
    for (options, size, [x0, y0, x1, y1]) in [
        (&[][..], (8, 4), [0, 0, 8, 4]),
        (&["--width", "16"], (16, 8), [0, 0, 16, 8]),
        (&["--width", "16", "--height", "2", "--scale", "3"], (12, 6), [0, 0, 12, 6]),
        (&["--margin", "2"], (12, 8), [2, 2, 10, 6]),
        (&["--origin", "3,1"], (11, 5), [3, 1, 11, 5]),
        (&["--canvas", "10x10"], (10, 10), [0, 0, 8, 4]),
        (&["--canvas", "10x10", "--origin", "-3,5"], (10, 10), [0, 5, 5, 9]),
        (&["--transform", "rotate(90)", "--margin", "1"], (6, 10), [1, 1, 5, 9]),
    ] {
        let image = image(&run(&document(FLOOD), options));
        assert_eq!((image.width(), image.height()), size, "{options:?}");
        for (x, y) in (0..size.0).flat_map(|x| (0..size.1).map(move |y| (x, y))) {
            match (x0..x1).contains(&x) && (y0..y1).contains(&y) {
                true => assert_eq!(image.pixel(x, y), RED, "{options:?}"),
                false => assert_eq!(image.pixel(x, y).unwrap().a, 0, "{options:?}"),
            }
        }
    }
    let blank = run(&document(""), &["--background", "red"]);
    assert_eq!(image(&blank).pixel(0, 0), RED);
    assert!(blank.stderr.contains("blank"));
}

#[test]
fn bad_usage_is_refused() {
    for (options, cause) in [
        (&["-o", "out.svg"][..], "only PNG"),
        (&["--scale", "-1"], "positive"),
        (&["--variations", "wght=700"], "axes"),
        (&["--font", "-"], "both read standard input"),
        (&["other.svg"], "need a folder"),
        (&["other.svg", "-o", "out.png"], "need a folder"),
        (&["-o", "out/"], "no name"),
    ] {
        run(&document(FLOOD), options).assert_refused(cause);
    }
    run("<svg>\n<g></svg>", &[]).assert_refused("standard input: line 2, column 4");
}

#[test]
fn other_files_are_named_and_not_read() {
    let other = document(r#"<rect id="a" width="8" height="4" fill="blue"/>"#);
    let dir = folder("svg-outside", &[("other.svg", &other), ("other.css", "rect{fill:blue}")]);
    let with = |body: &str| document(&format!("{FLOOD}{body}"));
    for (text, name) in [
        (with(r#"<image href="other.svg" width="8" height="4"/>"#), "other.svg"),
        (with(r#"<use href="other.svg#a"/>"#), "other.svg#a"),
        (with(r#"<path d="M0 0h1" style="fill:url('other.svg#a')"/>"#), "other.svg#a"),
        (with("<style>@import url(other.css);</style>"), "other.css"),
        (format!("<?xml-stylesheet href='other.css'?>{}", with("")), "other.css"),
        (format!("<!DOCTYPE svg [<!ENTITY % e SYSTEM 'other.svg'>]>{}", with("")), "other.svg"),
    ] {
        let file = format!("{dir}/main.svg");
        fs::write(&file, text).unwrap();
        let mut command = crate::run::command(&["svg", &file, "--color", "red"]);
        let output = command.current_dir(&dir).output().unwrap();
        assert_eq!(Image::decode_png(&output.stdout).unwrap().pixel(1, 1), RED);
        assert!(String::from_utf8(output.stderr).unwrap().contains(name), "{name}");
        inkcast(&["svg", &file, "--strict"]).assert_refused(name);
    }
}

#[test]
fn a_bad_file_or_a_taken_name_does_not_stop_the_rest() {
    let (good, blank) = (document(FLOOD), document(""));
    let files = [("a.svg", &*good), ("bad.svg", "<svg"), ("sub/a.svg", &blank), ("b.1.svg", &good)];
    for threads in ["1", "3"] {
        let dir = folder("svg-batch", &files);
        let (paths, out) = (files.map(|(name, _)| format!("{dir}/{name}")), format!("{dir}/out"));
        let mut args = vec!["svg", "--color", "red", "--threads", threads, "-o", &out];
        args.extend(paths.iter().map(String::as_str));
        let run = inkcast(&args);
        for cause in ["bad.svg: line 1", "sub/a.svg: not converted", "2 of 4 files failed"] {
            run.assert_refused(cause);
        }
        assert!(!run.stderr.contains('\r'), "a bar with no terminal");
        assert_eq!(fs::read_dir(&out).unwrap().count(), 2);
        for name in ["a.png", "b.1.png"] {
            assert_eq!(Image::open(format!("{out}/{name}")).unwrap().pixel(0, 0), RED);
        }
        inkcast(&["svg", &paths[2], "-o", &out]).text();
        assert!(
            Image::open(format!("{out}/a.png"))
                .unwrap()
                .to_rgba()
                .chunks(4)
                .all(|pixel| pixel[3] == 0)
        );
    }
}

#[test]
fn the_spellings_of_other_converters_work() {
    let folder = folder(
        "spellings",
        &[
            ("in.svg", &document("<rect id='a' width='2' height='1'/><blob/>")),
            ("red.css", "rect{fill:red}"),
        ],
    );
    let [input, output, sheet] =
        ["in.svg", "out.png", "red.css"].map(|name| format!("{folder}/{name}"));
    for (options, size, corner) in [
        (&["-w", "16"][..], (16, 8), Color::TRANSPARENT),
        (&["-h", "8", "-z", "2", "-b", "red"], (32, 16), Color::rgb(255, 0, 0)),
        (&["-h2", "--zoom", "3", "--background-color", "white"], (12, 6), Color::WHITE),
        (&["--id", "a", "--stylesheet", &sheet], (2, 1), Color::rgb(255, 0, 0)),
        (&["--ink"], (2, 1), Color::BLACK),
    ] {
        let run = inkcast(&[&["svg", "--quiet", &input, &output], options].concat());
        assert_eq!((run.status, &run.stderr[..]), (0, ""), "{options:?}");
        let image = Image::open(&output).unwrap();
        assert_eq!(
            ((image.width(), image.height()), image.pixel(size.0 - 1, size.1 - 1)),
            (size, Some(corner)),
            "{options:?}"
        );
    }
    assert_eq!(image(&inkcast_with_stdin(&["svg"], document(FLOOD).as_bytes())).width(), 8);
    assert!(String::from_utf8_lossy(&inkcast(&["svg", "-h", &input]).stdout).contains("Usage:"));
}

#[test]
fn a_family_is_looked_up_only_where_that_is_asked_for() {
    let text = document("<text y='3' font-size='3' font-family='League Spartan'>a</text>");
    let (plain, found) =
        (run(&text, &["--strict"]), run(&text, &["--strict", "--font-dir", "fonts"]));
    assert!(plain.stderr.contains("--system-fonts") && found.stderr.is_empty(), "{}", found.stderr);
    assert_eq!(found.stdout, run(&text, &["--font", "fonts/LeagueSpartan-Regular.otf"]).stdout);
    assert_ne!(image(&found).to_rgba(), image(&plain).to_rgba());
}

#[test]
fn a_size_may_have_a_unit() {
    let picture = image(&run(&document(FLOOD), &["-w", "2in", "--dpi", "20"]));
    assert_eq!((picture.width(), picture.height()), (40, 20));
    assert_eq!(image(&run(&document(FLOOD), &["-h", "18pt"])).height(), 24);
    run(&document(FLOOD), &["-w", "0"]).assert_refused("1 or more");
    run(&document(FLOOD), &["-w", "0.1pt"]).assert_refused("width");
}

#[test]
fn quiet_covers_the_warnings_about_options() {
    let idle = ["--quality", "50", "--canvas", "9x9", "--margin", "1"];
    assert_eq!(run(&document(FLOOD), &idle).stderr.lines().count(), 2);
    assert_eq!(run(&document(FLOOD), &[&idle[..], &["--quiet"]].concat()).stderr, "");
}
