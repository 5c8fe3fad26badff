//! The options of `inkcast text`. Proggy Tiny at 16 px advances 6 pixels a character.

use inkcast::Image;
use serde_json::{Value, json};

use crate::run::{inkcast, inkcast_with_stdin, scratch};

const FIXED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/ProggyTiny.ttf");
const HEBREW: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/NotoSansHebrew-Regular.ttf");

fn measure(text: &str, options: &str) -> Value {
    let mut args = vec!["text", text, "--json", "--font", FIXED, "--font", HEBREW];
    args.extend(options.split_whitespace());
    serde_json::from_str(inkcast(&args).text()).unwrap()
}

#[test]
fn json_gives_lines_and_glyphs_without_drawing() {
    let options = "--size 16 --width 30 --align right --line-height 150% --line-space 1";
    let report = measure("ab cde\nא", options);
    assert_eq!(report["lines"][1]["baseline"], json!([12.0, 25.0]));
    assert_eq!(
        (&report["glyphs"][2]["cluster"], &report["glyphs"][5]["font"]),
        (&json!(3), &json!(1))
    );
    assert_eq!(report["picture"]["width"], 30 + 2 * 16);
    assert_eq!(measure(" ", "")["ink"], Value::Null);
    assert_eq!(measure("a", "--size 1e6")["picture"], Value::Null);
}

#[test]
fn json_and_a_file_come_from_one_run() {
    let file = scratch("fitted.png");
    let run = inkcast(&["text", "Fit", "--fit", "90x200", "--margin", "0", "--json", "-o", &file]);
    let report: Value = serde_json::from_str(run.text()).unwrap();
    let again = inkcast(&["text", "Fit", "--size", &report["size"].to_string(), "--margin", "0"]);
    assert_eq!(std::fs::read(&file).unwrap(), again.stdout);
    assert_eq!(Image::open(&file).unwrap().width(), 90);
}

#[test]
fn an_encoding_is_named_or_asked_for() {
    let read = |options: &[&str]| {
        inkcast_with_stdin(&[&["text", "--text-file", "-"], options].concat(), b"caf\xE9\r\n")
    };
    read(&[]).assert_refused("--encoding");
    read(&["--encoding", "klingon"]).assert_refused("unknown encoding");
    assert_eq!(read(&["--encoding", "latin1"]).stdout, inkcast(&["text", "café"]).stdout);
}

#[test]
fn mono_writes_one_bit_a_pixel() {
    const BIT_DEPTH: usize = 24;
    let decoded = |png: &[u8]| Image::decode_png(png).unwrap().to_rgba();
    for (color, background) in [("black", "white"), ("white", "black"), ("teal", "none")] {
        let args = ["text", "1 bit", "--font", FIXED, "--size", "16"];
        let args = [&args[..], &["--color", color, "--background", background]].concat();
        let mono = inkcast(&[&args[..], &["--mono"]].concat()).stdout;
        assert_eq!(mono[BIT_DEPTH], 1);
        assert_eq!(decoded(&mono), decoded(&inkcast(&args).stdout));
        // The HTML report reads only 8 bits, and encodes what it has decoded.
        assert_eq!(Image::decode_png(&mono).unwrap().encode_png().unwrap()[BIT_DEPTH], 8);
    }
}

#[test]
fn conflicts_and_missing_characters_are_refused() {
    inkcast(&["text", "ก", "--strict"]).assert_refused("U+0E01");
    inkcast(&["text", "a", "--json", "-o", "-"]).assert_refused("standard output");
    inkcast(&["text", "a", "--unicodes", "41"]).assert_refused("cannot be used");
    inkcast(&["text", "a", "--line-height", "tall"]).assert_refused("1.5");
}

#[cfg(target_os = "linux")]
#[test]
fn installed_fonts_fill_gaps_unless_the_fonts_are_given() {
    let taken = inkcast(&["text", "aש"]);
    assert_eq!(taken.stderr, "inkcast: took installed fonts: Noto Sans Hebrew for U+05E9\n");
    for options in [&["--font", FIXED][..], &["--strict"], &["--no-system-fonts"]] {
        let kept = inkcast(&[&["text", "aש"], options].concat());
        assert!(kept.stderr.contains("U+05E9; --system-fonts would"), "{}", kept.stderr);
        let allowed = inkcast(&[&["text", "aש"], options, &["--system-fonts"]].concat());
        assert_eq!((allowed.status, &allowed.stderr), (0, &taken.stderr));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn families_follow_the_rules_of_fontconfig() {
    let picture = |family| inkcast(&["text", "a", "--family", family]);
    assert_eq!(picture("serif").stdout, picture("League Spartan").stdout);
    assert_eq!(picture("Arial").stdout, picture("Quicksand").stdout);
    assert!(picture("Arial").stderr.contains("Quicksand stands in"));
}

#[test]
fn a_pipe_escapes_and_markup_give_the_same_text() {
    let expected = inkcast(&["text", "a\n<b", "--bold"]).stdout;
    assert_eq!(inkcast_with_stdin(&["text", "--weight", "700"], b"a\n<b\n").stdout, expected);
    assert_eq!(inkcast(&["text", r"a\n<b", "--escapes", "--bold"]).stdout, expected);
    assert_eq!(inkcast(&["text", "<b>a\n&lt;b</b>", "--markup"]).stdout, expected);
    inkcast(&["text", r"C:\dir", "--escapes"]).assert_refused("character 3");
    inkcast(&["text", "a <b>", "--markup"]).assert_refused("line 1, column 3");
}

#[test]
fn near_misses_get_a_hint() {
    inkcast(&["text", "a", "--font", "DejaVu Sans"]).assert_refused("--family \"DejaVu Sans\"");
    inkcast(&["text", "a", "--gravity", "center"]).assert_refused("--canvas");
    let centred = inkcast(&["text", "a", "--canvas", "90x90", "--align", "center"]);
    assert!(centred.stderr.contains("--gravity center"));
    let hyphen = inkcast_with_stdin(&["text", "-"], b"a");
    assert_eq!(hyphen.stdout, inkcast(&["text", "--unicodes", "2D"]).stdout);
    assert!(hyphen.stderr.contains("--text-file -"));
}

#[test]
fn a_caption_goes_on_a_photo_at_its_gravity() {
    let (photo, output) = (scratch("photo.jpg"), scratch("captioned.webp"));
    inkcast(&[
        "text",
        "",
        "--canvas",
        "2inx1in",
        "--dpi",
        "50",
        "--background",
        "grey",
        "-o",
        &photo,
    ])
    .text();
    let place =
        ["--gravity", "southeast", "--margin", "1,2,3", "--ink", "--font", FIXED, "--size", "12pt"];
    inkcast(&[&["text", "H", "--on", &photo, "-o", &output], &place[..]].concat()).text();
    let image = Image::open_photo(&output).unwrap();
    assert_eq!((image.width(), image.height()), (100, 50));
    let reds = [(97, 46), (98, 46), (97, 47)].map(|(x, y)| image.pixel(x, y).unwrap().r);
    assert_eq!(reds, [0, 128, 128]);
}
