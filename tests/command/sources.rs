//! The files of designers and engineers, through `check`, `curve` and `surface`.

use std::fs;

use inkcast::Image;

use crate::run::{inkcast, inkcast_with_stdin};

/// A new file, and its path.
fn file(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/sources-{name}", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, bytes).unwrap();
    path
}

fn output(arguments: &[&str], status: i32) -> String {
    let run = inkcast(arguments);
    assert_eq!(run.status, status, "{}", run.stderr);
    String::from_utf8(run.stdout).unwrap()
}

#[test]
fn a_glif_is_checked_and_repaired_beside_itself() {
    let points = "<point x='0' y='0' type='move'/><point x='100' y='0' type='line' smooth='yes'/><point x='150' y='9'/><point x='200' y='50'/>\
        <point x='200' y='100' type='curve'/><point x='400' y='100' type='line'/><point x='600' y='108' type='line'/>";
    let text = format!(
        "<glyph name='a.sc' format='2'><outline><contour>{points}</contour></outline></glyph>"
    );
    let (input, mended) = (file("a.glif", &text), file("b.glif", ""));
    let list = output(&["check", "--file", &input, "--near-misses"], 1);
    let lines = [
        "a.sc: near miss at 100,0: marked smooth, but turns by 10.20°",
        "a.sc: taper at 400,100: two long lines meet at 2.29°",
        "3 joins, 1 near miss, 1 taper",
    ];
    assert!(list.lines().eq(lines), "{list}");
    inkcast(&["check", "--file", &input, "--repair", &input]).assert_refused("never writes over");
    assert!(
        output(&["check", "--file", &input, "--repair", &mended], 0)
            .starts_with("a.sc: moved the handle at 150,9 by 9, to 150,0\n")
    );
    assert_eq!(fs::read_to_string(&mended).unwrap(), text.replace("y='9'", "y='0'"));
    output(&["check", "--file", &mended, "--near-misses"], 1);
    output(&["check", "--file", &mended, "--near-misses", "--allow-tapers"], 0);
}

#[test]
fn glyphs_and_shapes_go_by_their_names() {
    let font = ["check", "--font", "fonts/LeagueSpartan-Regular.otf"];
    let named = output(&[&font[..], &["--glyph", "ampersand"]].concat(), 0);
    assert!(
        named.starts_with("ampersand '&': at ")
            && named == output(&[&font[..], &["--text", "&"]].concat(), 0)
    );
    let svg = file(
        "a.svg",
        "<svg xmlns='http://www.w3.org/2000/svg'>\n<circle id='dot' r='2'/>\n<path d='M0 0H90C140 1 200 50 200 90'/></svg>",
    );
    assert!(
        output(&["check", "--file", &svg, "--near-misses"], 1)
            .starts_with("path on line 3: near miss at 90,0: kink of 1.15°")
    );
    output(&["check", "--file", &svg, "--glyph", "dot", "--require", "G2"], 0);
    assert_eq!(
        output(&["check", "M0 0H90C140 1 200 50 200 90", "--repair", "-"], 0),
        "M0 0H90C140 0 200 50 200 90\n"
    );
}

#[test]
fn a_small_curve_points_to_the_plot_which_has_y_up() {
    let curve = ["curve", "bezier", "0,0 1,2 3,2 4,0"];
    assert!(inkcast(&curve).stderr.contains("--plot"));
    let plot = Image::decode_png(
        &inkcast(&[&curve[..], &["--plot", "--canvas", "300x200", "--color", "lime"]].concat())
            .stdout,
    )
    .unwrap();
    let height_at = |x| {
        (0..200).find(|&y| plot.pixel(x, y).is_some_and(|own| own.g > 200 && own.r < 99)).unwrap()
    };
    assert!(plot.width() == 300 && height_at(127) + 20 < height_at(65));
    inkcast(&[&curve[..], &["--at", "0.5", "--margin", "3"]].concat()).assert_refused("--plot");
}

#[test]
fn tables_are_read_in_any_encoding_and_totals_are_named() {
    let run = inkcast_with_stdin(
        &["curve", "bezier", "-", "--at", "0"],
        b"name;x (\xB5m);y (\xB5m)\r\na;1,5;2\r\nTotal;1,5;2\r\n",
    );
    assert!(run.stdout == b"1.5 2\n" && run.stderr.contains("line 3"), "{}", run.stderr);
}

#[test]
fn surfaces_are_subdivided_trimmed_and_saved_for_printing() {
    let square = file("square.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
    let faces = |text: String| text.lines().filter(|line| line.starts_with("f ")).count();
    assert_eq!(faces(output(&["surface", "subdivide", &square, "--levels", "2"], 0)), 16);
    let (patch, stl) =
        (file("flat.bpt", "1\r1 1\r0 0 0\r1 0 0\r0 1 0\r1 1 0\r"), file("flat.stl", ""));
    output(&["surface", "patches", &patch, "--trim", "M.1 .1H.5V.5Z", "-o", &stl], 0);
    assert_eq!(fs::read(&stl).unwrap().len(), 84 + 50);
    assert!(faces(output(&["surface", "patches", &patch, "--trim-text", "o"], 0)) > 16);
}
