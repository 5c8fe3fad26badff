//! Fonts that are looked for, in folders of the tests' own.

use std::fs;
use std::path::Path;

use inkcast::font::SystemFonts;
use inkcast::{Font, Text};

use crate::font::build::{TRUETYPE, colored, sfnt, tables_of, words};

fn ours() -> SystemFonts {
    SystemFonts::scan_folder(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts"))
}

fn folder_of(name: &str, files: &[(&str, &[u8])]) -> SystemFonts {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
    SystemFonts::scan_folder(folder)
}

#[test]
fn fonts_are_found_by_family_and_style() {
    let fonts = ours();
    for name in ["league spartan", "League Spartan Regular", "LeagueSpartan-Regular"] {
        assert!(fonts.open(name).unwrap().source().ends_with("LeagueSpartan-Regular.otf"));
    }
    let inter = Font::builtin().describe().family.unwrap();
    assert_eq!(fonts.open(&format!("{inter} Bold")).unwrap().axes()[0].value, 700.0);
    assert!(fonts.open("Quiksand").unwrap_err().to_string().contains("near names are Quicksand"));
}

#[test]
fn a_style_takes_the_face_that_has_it() {
    const WEIGHT: usize = 4;
    const SELECTION: usize = 62;
    let face = |weight, selection| {
        let mut tables = tables_of(TRUETYPE);
        let os2 = tables.get_mut(b"OS/2").unwrap();
        os2[WEIGHT..][..2].copy_from_slice(&words(&[weight]));
        os2[SELECTION..][..2].copy_from_slice(&words(&[selection]));
        sfnt(&[0, 1, 0, 0], &tables, 0)
    };
    let files = [
        ("a.ttf", TRUETYPE),
        ("bold.ttf", &face(700, 32)),
        ("italic.ttf", &face(400, 1)),
        ("cut.ttf", &TRUETYPE[..99]),
    ];
    let regular = folder_of("family", &files).open("Quicksand").unwrap();
    assert!(regular.source().ends_with("a.ttf"));
    assert!(regular.with_weight(800.0).unwrap().source().ends_with("bold.ttf"));
    assert!(regular.with_italic(true).unwrap().source().ends_with("italic.ttf"));
}

#[test]
fn missing_characters_are_borrowed_only_on_request() {
    let text = Text::new("a של ب ก");
    assert_eq!(text.layout().unwrap().missing(), ['ש', 'ל', 'ب', 'ก']);
    let layout = text.system_fonts(&ours()).layout().unwrap();
    assert_eq!(layout.missing(), ['ก']);
    let note = layout.borrowing_note().unwrap();
    assert!(
        note.ends_with("Noto Sans Hebrew for U+05E9, U+05DC; Noto Naskh Arabic for U+0628"),
        "{note}"
    );
}

#[test]
fn text_that_lacks_nothing_lists_no_font() {
    let fonts = ours();
    assert!(Text::new("Plain 1\n").system_fonts(&fonts).layout().unwrap().borrowed().is_empty());
    assert!(format!("{fonts:?}").contains("faces: None"));
}

#[test]
fn an_emoji_borrows_its_colour() {
    let fonts = folder_of("emoji", &[("color.ttf", &colored(&['1', '⬜']))]);
    let borrowed = |fonts: &SystemFonts| {
        Text::new("1⬜").system_fonts(fonts).layout().unwrap().borrowed().to_vec()
    };
    assert_eq!(borrowed(&fonts)[0].characters, ['⬜']);
    assert!(borrowed(&fonts.only_for_missing()).is_empty());
}
