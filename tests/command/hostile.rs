//! Input past the limits, damaged files, and outputs that cannot be written.

use std::fs::{self, File};
use std::process::{Command, Output, Stdio};

use crate::run::{command, inkcast, inkcast_with_stdin, scratch};

const FONT: &str = "fonts/Quicksand-Regular.ttf";
const PNG: &str = "tests/goldens/path_curves.png";
const SVG: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><circle r='5'/></svg>";

/// Each way to name an input file, which stands at `@`.
const READERS: [&str; 12] = [
    "text --text-file @",
    "text a --font @",
    "path --file @",
    "curve bezier --file @",
    "svg @",
    "flatten --file @",
    "check --file @",
    "check --font @",
    "font @",
    "surface extrude --file @",
    "surface patches @",
    "diff @ tests/goldens/path_curves.png",
];

fn words<'a>(line: &'a str, file: &'a str) -> Vec<&'a str> {
    line.split(' ').map(|word| if word == "@" { file } else { word }).collect()
}

fn written(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = scratch(name);
    fs::write(&path, bytes).unwrap();
    path
}

#[track_caller]
fn assert_fails(output: &Output, cause: &str, line: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(cause), "{line}: {message}");
}

#[test]
fn a_refusal_names_its_limit() {
    for (line, limit) in [
        ("text a --canvas 1000000x1000000", "limit of 65535"),
        ("text a --margin 4000000000", "limit of 65535"),
        ("text a --size 1e9", "limit of 1000000 pixels"),
        ("text a --size 1e9 --canvas 99x99", "limit of 1000000 pixels"),
        ("path M0,0H9 --stroke-width 1 --dash 1e-9", "limit is 1000000"),
        ("curve chaikin 0,0\n1,1\n2,0 --steps 99", "limit of 1000000 points"),
        ("surface revolve M1,0L2,1 --tolerance 1e-12", "limit of 2000000 triangles"),
    ] {
        inkcast(&words(line, "")).assert_refused(limit);
    }
}

#[test]
fn long_lists_are_refused_before_they_are_kept() {
    let path = format!("M0 0{}", "z".repeat(1 << 23));
    inkcast_with_stdin(&["path", "-"], path.as_bytes()).assert_refused("limit of 8388608 commands");
    inkcast_with_stdin(&["curve", "bspline", "--file", "-"], &b"1,2\n".repeat(600_000))
        .assert_refused("limit of 1000000 values");
}

#[test]
fn endless_input_is_refused() {
    for line in READERS {
        assert_fails(&command(&words(line, "/dev/zero")).output().unwrap(), " MiB", line);
    }
}

#[test]
fn a_folder_is_not_a_file() {
    for line in READERS {
        assert_fails(&command(&words(line, "fonts")).output().unwrap(), "fonts", line);
    }
}

#[test]
fn a_truncated_font_is_refused_and_spares_the_output() {
    let (font, output) = (fs::read(FONT).unwrap(), written("hostile-spared.png", "old"));
    for len in [0, 3, 12, 100, 400, 2000] {
        let cut = written("hostile-cut.ttf", &font[..len]);
        for line in ["text a --font @", "check --font @", "surface extrude --text a --font @"] {
            let args = [words(line, &cut), vec!["-o", &output]].concat();
            assert_fails(&command(&args).output().unwrap(), "hostile-cut.ttf", line);
            assert_eq!(fs::read(&output).unwrap(), b"old");
        }
    }
}

#[test]
fn a_corrupted_font_is_drawn_or_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    for file in [FONT, "fonts/LeagueSpartan-Regular.otf"].repeat(8) {
        let mut font = fs::read(file).unwrap();
        for _ in 0..font.len() / 300 {
            let at = random.usize(..font.len());
            font[at] = random.u8(..);
        }
        for line in ["text Hamburg --font -", "font -"] {
            let run = inkcast_with_stdin(&words(line, ""), &font);
            let is_refused = run.status == 2 && run.stderr.starts_with("inkcast: ");
            assert!(is_refused || run.status == 0 && !run.stdout.is_empty(), "{}", run.stderr);
        }
    }
}

#[test]
fn standard_output_may_be_full_or_closed() {
    let svg = written("hostile-printed.svg", SVG);
    for line in [
        "text a",
        "text a --json",
        "path M0,0H9V9Z",
        "curve bezier 0,0\n9,9 --at 0",
        "svg @",
        "flatten M0,0H9",
        "check M0,0H9V9",
        "check M0,0H9V9 --json",
        &format!("font {FONT}"),
        &format!("font {FONT} --json"),
        "surface extrude M0,0H9V9Z",
        &format!("diff {PNG} {PNG} --json"),
    ] {
        let run = |stdout: Stdio| command(&words(line, &svg)).stdout(stdout).output().unwrap();
        assert_fails(&run(File::create("/dev/full").unwrap().into()), "No space left", line);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let closed = run(writer.into());
        assert!(closed.status.success() && closed.stderr.is_empty(), "{line}: {closed:?}");
    }
}

#[test]
fn a_failed_write_spares_the_old_file() {
    let svg = written("hostile-saved.svg", SVG);
    let other = "tests/goldens/path_slivers.png";
    for (line, extension) in [
        ("text a -o", "png"),
        ("text a -o", "svg"),
        ("path M0,0H9V9Z -o", "png"),
        ("curve bezier 0,0\n9,9 -o", "svg"),
        ("svg @ -o", "png"),
        ("check M0,0H9V9 -o", "png"),
        ("surface extrude M0,0H9V9Z -o", "obj"),
        ("surface extrude M0,0H9V9Z --canvas 9x9 -o", "png"),
        (&format!("diff {PNG} {other} -o"), "png"),
        (&format!("diff {PNG} {other} --report"), "html"),
    ] {
        let output = written(&format!("hostile-old.{extension}"), "old");
        // With its signal ignored, a limit on file size fails writes as a full disk does.
        let mut shell = Command::new("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\"", "sh"]);
        shell.arg(env!("CARGO_BIN_EXE_inkcast")).args(words(line, &svg)).arg(&output);
        assert_fails(&shell.output().unwrap(), &output, line);
        assert_eq!(fs::read(&output).unwrap(), b"old", "{line}");
    }
}
