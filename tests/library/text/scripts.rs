//! Direction, script and fallback. Glyph numbers and advances are those that hb-shape prints.

use inkcast::kurbo::Affine;
use inkcast::text::{Direction, Orientation, PositionedGlyph, Span};
use inkcast::{ErrorKind, Font, Text};

use super::{font, ids};
use crate::font::build::colored;

fn mixed(string: &str) -> Text {
    (Text::new(string).font(&font("Quicksand-Regular.ttf")))
        .fallback(&font("NotoSansHebrew-Regular.ttf"))
        .fallback(&font("NotoNaskhArabic-Regular.ttf"))
        .fallback(&inkcast::Font::builtin())
}

fn each<T>(text: Text, field: impl Fn(&PositionedGlyph) -> T) -> Vec<T> {
    text.layout().unwrap().glyphs().iter().map(field).collect()
}

#[test]
fn runs_are_in_visual_order() {
    for (string, direction, shown) in [
        ("ab אב 12 גד.", Direction::Auto, "ab דג 12 בא."),
        ("אב ab 12 גד.", Direction::Auto, ".דג ab 12 בא"),
        ("אב ab", Direction::LeftToRight, "בא ab"),
        ("ab cd!", Direction::RightToLeft, "!ab cd"),
    ] {
        let first = |glyph: &PositionedGlyph| string[glyph.cluster..].chars().next().unwrap();
        assert_eq!(String::from_iter(each(mixed(string).direction(direction), first)), shown);
    }
}

#[test]
fn arabic_stays_joined_across_sizes_and_under_letter_spacing() {
    let whole = each(mixed("سلم"), |glyph| (glyph.id, glyph.advance));
    assert_eq!(each(mixed("سلم").letter_spacing(5.0), |glyph| (glyph.id, glyph.advance)), whole);
    let parted = each(mixed("س").span(Span::new("ل").size(50.0)).span("م"), |glyph| glyph.id);
    assert!(parted.iter().eq(whole.iter().map(|glyph| &glyph.0)));
    assert_ne!(parted[2], each(mixed("س"), |glyph| glyph.id)[0]);
}

#[test]
fn fallback_follows_the_order_by_whole_clusters() {
    // Only Inter has the enclosing circle, so its letter comes from there too.
    assert_eq!(each(mixed("aאa\u{20DD}س"), |glyph| glyph.font), [0, 1, 3, 3, 2]);
}

#[test]
fn what_no_font_has_is_the_first_fonts_notdef() {
    let text = mixed("א\u{E31}\tก");
    let layout = text.layout().unwrap();
    assert_eq!(layout.missing(), ['\u{E31}', 'ก']);
    let mut glyphs = each(text.clone(), |glyph| (glyph.font, glyph.id.0 == 0));
    glyphs.sort();
    assert_eq!(glyphs, [(0, true), (0, true), (1, false)]);
    let error = text.strict(true).layout().unwrap_err();
    assert!(error.kind() == ErrorKind::Font && error.to_string().contains("U+0E31, U+0E01"));
}

#[test]
fn columns_run_down_and_to_the_left() {
    let text = Text::new("AA\nA").font(&font("Quicksand-Regular.ttf")).size(1000.0);
    let at = each(text.direction(Direction::TopToBottom), |glyph| glyph.position);
    assert_eq!((at[1] - at[0], at[2] - at[0]), ((0.0, 1250.0).into(), (-1250.0, 0.0).into()));
}

#[test]
fn language_selects_local_forms() {
    let glyph = |text: Text| each(text, |glyph| glyph.id)[0];
    assert_eq!(glyph(Text::new("ş").language("ro_RO.UTF-8")), glyph(Text::new("ș")));
    assert_ne!(glyph(Text::new("ş")), glyph(Text::new("ș")));
}

#[cfg(feature = "golden")]
crate::golden::suite::golden!(
    text_mixed_scripts,
    mixed("Peace is שָׁלוֹם in Hebrew (עברית), and ")
        .span(Span::new("سَلَام").size(36.0).color(inkcast::Color::rgb(180, 20, 20)))
        .span(" in Arabic.\nمرحبا بالعالم 2024")
        .size(22.0)
        .width(250.0)
        .align(inkcast::text::Align::Justify)
        .render()
        .unwrap()
);

#[test]
fn punctuation_after_another_script_runs_its_own_way() {
    let arrow = |string| ids(mixed(string)).into_iter().rev().take(4).collect::<Vec<_>>();
    assert_eq!(arrow("a ש >- b"), arrow("a >- b"));
}

#[test]
fn a_character_of_a_few_scripts_takes_the_one_that_follows() {
    let arabic = |string| ids(Text::new(string).font(&font("NotoNaskhArabic-Regular.ttf")));
    assert_eq!(arabic("a \u{640}\u{64E}\u{628}")[2..], arabic("\u{640}\u{64E}\u{628}"));
}

#[test]
fn emoji_go_to_a_colour_font_and_digits_do_not() {
    let color = Font::from_bytes(colored(&['1', '❤', '⬜']), 0).unwrap();
    let fonts = |string| each(Text::new(string).fallback(&color), |glyph| glyph.font);
    assert_eq!(fonts("1❤⬜"), [0, 0, 1]);
    assert_eq!((fonts("❤\u{FE0F}")[0], fonts("⬜\u{FE0E}")[0]), (1, 0));
    assert_eq!(fonts("❤\u{200D}⬜")[0], 1);
}

#[test]
fn a_turned_column_is_a_line_on_its_side() {
    for (string, orientation) in
        [("AVfi", Orientation::Mixed), ("ᠮᠠᠨ", Orientation::Upright), ("§×", Orientation::Sideways)]
    {
        let (text, metrics) = (mixed(string).size(1000.0), font("Quicksand-Regular.ttf").metrics());
        let column = text
            .clone()
            .direction(Direction::TopToBottom)
            .orientation(orientation)
            .layout()
            .unwrap();
        let turn =
            Affine::new([0.0, 1.0, -1.0, 0.0, -metrics.ascender.midpoint(metrics.descender), 0.0]);
        let expected = turn.transform_rect_bbox(text.layout().unwrap().ink_bounds().unwrap());
        assert_eq!(column.ink_bounds().unwrap().round(), expected.round(), "{string}");
    }
    let column = Text::new("a§").direction(Direction::TopToBottom).orientation(Orientation::Mixed);
    assert_eq!(each(column, |glyph| glyph.x_axis.y), [1.0, 0.0]);
}
