//! `inkcast diff`.

use std::fs;
use std::path::Path;

use inkcast::{Color, Image};
use serde_json::{Value, json};

use crate::run::{command, inkcast, inkcast_with_stdin};

/// A white 4x3 PNG whose last pixels are darker by `darker`.
fn png(darker: &[u8]) -> Vec<u8> {
    let mut rgba = [[255; 4]; 12];
    for (pixel, levels) in rgba.iter_mut().rev().zip(darker) {
        pixel[1] -= levels;
    }
    Image::from_rgba(4, 3, rgba.as_flattened()).unwrap().encode_png().unwrap()
}

/// Makes a scratch folder with `files` in it, and returns what gives the paths within it.
fn folder(test: &str, files: &[(&str, Vec<u8>)]) -> impl Fn(&str) -> String + use<> {
    let root = format!("{}/diff-{test}", env!("CARGO_TARGET_TMPDIR"));
    if Path::new(&root).exists() {
        fs::remove_dir_all(&root).unwrap();
    }
    for (name, bytes) in files {
        let file = Path::new(&root).join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, bytes).unwrap();
    }
    move |name| format!("{root}/{name}")
}

#[test]
fn the_status_follows_both_parts_of_the_tolerance() {
    let at = folder("status", &[("a.png", png(&[])), ("b.png", png(&[2, 9, 9]))]);
    let (a, b) = (at("a.png"), at("b.png"));
    assert_eq!(inkcast(&["diff", &a, &a]).text(), "identical: no pixels differ\n");
    for (levels, pixels, status) in
        [("0", "0", 1), ("8", "0", 1), ("9", "0", 0), ("2", "1", 1), ("2", "2", 0), ("1", "2", 1)]
    {
        let run = inkcast(&["diff", &a, &b, "--tolerance", levels, "--max-pixels", pixels]);
        assert_eq!(run.status, status, "{levels} {pixels}");
    }
    inkcast(&["diff", &a, &b, "--tolerance", "256"]).assert_refused("--tolerance");
}

#[test]
fn images_come_and_go_through_pipes() {
    let at = folder("pipes", &[("a.png", png(&[]))]);
    let run = inkcast_with_stdin(&["diff", &at("a.png"), "-", "-o", "-"], &png(&[7]));
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("1 of 12 pixels"), "{}", run.stderr);
    let diff = Image::decode_png(&run.stdout).unwrap();
    assert_eq!(diff.pixel(3, 2), Some(Color::rgb(230, 0, 0)));
    assert_ne!(diff.pixel(2, 2), diff.pixel(3, 2));
    inkcast(&["diff", "-", "-"]).assert_refused("standard input");
    inkcast(&["diff", &at("a.png"), "-", "--report", "-", "--json"]).assert_refused("only one");
}

#[test]
fn a_closed_pipe_does_not_turn_a_failure_into_a_pass() {
    let at = folder("closed", &[("a.png", png(&[])), ("b.png", png(&[1]))]);
    for options in [&[][..], &["--json"], &["-o", "-"], &["--report", "-"]] {
        let (_, writer) = std::io::pipe().unwrap();
        let mut diff = command(&["diff", &at("a.png"), &at("b.png")]);
        let output = diff.args(options).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{options:?}");
    }
}

#[test]
fn folders_are_paired_at_any_depth_with_failures_first() {
    let files = [
        ("old/a.png", png(&[])),
        ("new/a.png", png(&[])),
        ("old/b.png", png(&[])),
        ("new/b.png", png(&[1])),
        ("new/c.PNG", png(&[])),
        ("old/d.png", png(&[])),
        ("old/x/y/e.png", png(&[])),
        ("new/x/y/e.png", png(&[1, 5])),
        ("new/notes.txt", vec![]),
    ];
    let at = folder("folders", &files);
    let (old, new, out) = (at("old"), at("new"), at("out"));
    let run = inkcast(&["diff", &old, &new, "--tolerance", "1", "--json", "-o", &out]);
    assert_eq!(run.status, 1);
    let found: Value = serde_json::from_slice(&run.stdout).unwrap();
    let images = found["images"].as_array().unwrap();
    let statuses: Value = images.iter().map(|image| image["status"].clone()).collect();
    assert_eq!(statuses, json!(["changed", "missing", "new", "tolerated", "identical"]));
    let changed = &images[0]["comparison"];
    assert_eq!([&changed["differing"], &changed["beyond_tolerance"]], [2, 1]);
    assert_eq!(changed["bounds"], json!({"x": 2, "y": 2, "width": 2, "height": 1}));
    assert_eq!(changed["worst"]["actual"], json!([255, 250, 255, 255]));
    assert_eq!(Image::open(at("out/x/y/e.png")).unwrap().width(), 4);
    assert_eq!(fs::read_dir(out).unwrap().count(), 1);

    let run = inkcast(&["diff", &old, &new, "--tolerance", "255"]);
    assert_eq!(run.status, 1);
    let listing = String::from_utf8(run.stdout).unwrap();
    assert!(listing.contains("d.png: only in the expected folder"), "{listing}");
    assert!(
        listing.ends_with("2 of 5 images failed: 1 missing, 1 new, 2 tolerated, 1 identical\n")
    );
}

#[test]
fn bad_files_are_named_and_nothing_is_written() {
    let cut = png(&[])[..50].to_vec();
    let files = [
        ("old/cut.png", cut.clone()),
        ("new/cut.png", cut),
        ("new/text.png", b"not a picture".to_vec()),
        ("none/page.html", b"kept".to_vec()),
    ];
    let at = folder("bad", &files);
    let (cut, page) = (at("old/cut.png"), at("none/page.html"));
    inkcast(&["diff", &cut, &cut, "--report", &page]).assert_refused("cut.png");
    let run = inkcast(&["diff", &at("old"), &at("new"), "--report", &page]);
    for cause in ["3 files", "cut.png", "text.png"] {
        run.assert_refused(cause);
    }
    assert_eq!(fs::read(page).unwrap(), b"kept");
    inkcast(&["diff", &at("none"), &at("none")]).assert_refused("no PNG files");
    inkcast(&["diff", &at("old"), &at("absent")]).assert_refused("absent");
    inkcast(&["diff", &at("old"), &cut]).assert_refused("two files or two folders");
}

#[test]
fn an_output_never_replaces_an_input() {
    let at = folder("replace", &[("old/a.png", png(&[])), ("new/a.png", png(&[3]))]);
    for option in ["-o", "--report"] {
        let target = at("new/../old/a.png");
        inkcast(&["diff", &at("old/a.png"), &at("new/a.png"), option, &target])
            .assert_refused("write over");
        inkcast(&["diff", &at("old"), &at("new"), option, &target]).assert_refused("write over");
    }
    inkcast(&["diff", &at("old"), &at("new"), "-o", &at("old")]).assert_refused("write over");
    assert_eq!(fs::read(at("old/a.png")).unwrap(), png(&[]));
}

#[cfg(unix)]
#[test]
fn the_page_holds_its_pictures_and_keeps_names_as_text() {
    let files = [
        ("old/a.png", png(&[])),
        ("new/a.png", png(&[])),
        ("old/z<b>&\".png", png(&[])),
        ("new/z<b>&\".png", png(&[4])),
    ];
    let at = folder("page", &files);
    std::os::unix::fs::symlink(".", at("old/loop")).unwrap();
    assert_eq!(inkcast(&["diff", &at("old"), &at("new"), "--report", &at("r.html")]).status, 1);
    let page = fs::read_to_string(at("r.html")).unwrap();
    assert!(page.find(">z&#60;b&#62;&#38;&#34;.png<").unwrap() < page.find(">a.png<").unwrap());
    assert!(!page.contains("<b>"));
    assert_eq!(page.matches("src=\"").count(), 3);
    assert_eq!(page.matches("src=\"data:image/png;base64,iVBORw0KGgo").count(), 3);
}

#[test]
fn regions_and_shares_are_honoured() {
    let at = folder("criteria", &[("a.png", png(&[])), ("b.png", png(&[9, 9, 9]))]);
    let run =
        |options: &[&str]| inkcast(&[&["diff", &at("a.png"), &at("b.png")], options].concat());
    assert_eq!(["25%", "24.9%"].map(|share| run(&["--max-pixels", share]).status), [0, 1]);
    assert_eq!(run(&["--ignore", "1,2,2x1"]).status, 1);
    let both = run(&["--ignore", "1,2,2x1", "--ignore", "3,0,9x9"]);
    assert_eq!(both.text(), "identical: no pixels differ, with 5 pixels ignored\n");
    run(&["--max-pixels", "101%"]).assert_refused("0% to 100%");
    run(&["--ignore", "1,2,3"]).assert_refused("X,Y,WxH");
}

#[test]
fn rounding_between_revisions_is_named_and_passes_only_on_request() {
    let old = "tests/goldens-0.1.0/text_small.png";
    let image = Image::open(old).unwrap();
    let mut rgba = image.to_rgba();
    rgba[0] -= 2;
    let new = Image::from_rgba(image.width(), image.height(), rgba).unwrap().drawn_by_inkcast();
    let at = folder("revisions", &[("new.png", new.encode_png().unwrap())]);
    let run = inkcast(&["diff", old, &at("new.png")]);
    assert!(run.status == 1 && run.stderr.contains("--allow-rounding"));
    assert!(String::from_utf8_lossy(&run.stdout).contains("only rounding between revisions 1 and"));
    assert!(
        inkcast(&["diff", old, &at("new.png"), "--allow-rounding"]).text().starts_with("tolerated")
    );
}

#[test]
fn a_failed_test_is_reviewed_and_accepted() {
    use inkcast::golden::{Golden, Update};
    let at = folder("review", &[("goldens/a.png", png(&[]))]);
    let failures = at("target/golden-failures");
    let golden = Golden::new(at("goldens/a.png")).update(Update::None).failure_dir(&failures);
    let image = Image::decode_png(&png(&[9])).unwrap();
    golden.check(&image).unwrap_err();
    assert!(inkcast(&["diff", &at("goldens"), &failures]).stderr.contains("inkcast review"));
    assert_eq!(inkcast(&["review", &failures]).status, 1);
    let page = fs::read_to_string(format!("{failures}/report.html")).unwrap();
    assert!(page.contains("inkcast accept --from") && page.contains(" goldens/a.png</code>"));
    inkcast(&["accept", "--from", &failures, "b"]).assert_refused("no failure");
    assert!(inkcast(&["accept", "--from", &failures, "a"]).text().contains("goldens/a.png"));
    golden.assert(&image);
    assert_eq!(inkcast(&["review", &failures]).text(), "no failures to review\n");
    inkcast(&["review", &at("typo")]).assert_refused("typo");
}
