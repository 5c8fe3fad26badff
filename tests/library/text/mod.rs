//! Shaping, measuring and drawing text. Advances in font units are those that hb-shape prints.

mod along;
mod breaks;
mod editing;
#[cfg(feature = "system-fonts")]
mod installed;
mod layout;
mod markup;
mod scripts;
mod styles;

use inkcast::font::GlyphId;
use inkcast::kurbo::{Affine, Shape};
use inkcast::text::Layout;
use inkcast::{Color, ErrorKind, Font, Frame, Text};

use crate::frame::area;

pub(crate) fn font(name: &str) -> Font {
    Font::open(format!("{}/fonts/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Text in Proggy Tiny at 16 px, which advances 6 pixels a character.
fn fixed(string: &str) -> Text {
    Text::new(string).font(&font("ProggyTiny.ttf")).size(16.0)
}

fn lines<'a>(layout: &Layout, string: &'a str) -> Vec<&'a str> {
    layout.lines().iter().map(|line| &string[line.range.clone()]).collect()
}

/// The glyphs from left to right.
fn ids(text: Text) -> Vec<GlyphId> {
    text.layout().unwrap().glyphs().iter().map(|glyph| glyph.id).collect()
}

pub(crate) fn clear() -> Frame {
    Frame::new().background(Color::TRANSPARENT)
}

#[test]
fn kerning_and_ligatures_apply_unless_turned_off() {
    for (name, shaped, plain) in [
        ("Quicksand-Regular.ttf", [567.0, 555.0, 665.0], [353.0, 214.0, 647.0, 665.0]),
        ("LeagueSpartan-Regular.otf", [1099.0, 1046.0, 1238.0], [648.0, 452.0, 1190.0, 1238.0]),
    ] {
        let font = font(name);
        let advances = |features| -> Vec<f64> {
            let text = Text::new("fiAV").font(&font).size(font.units_per_em());
            text.features(features).layout().unwrap().glyphs().iter().map(|g| g.advance).collect()
        };
        assert_eq!(advances(""), shaped);
        assert_eq!(advances("-liga, kern=0"), plain);
    }
}

#[test]
fn positions_are_not_rounded() {
    let text = Text::new("AV").font(&font("Quicksand-Regular.ttf")).size(10.0);
    assert!((text.layout().unwrap().glyphs()[1].position.x - 5.55).abs() < 1e-12);
}

#[test]
fn every_line_end_gives_the_same_lines() {
    let font = Font::builtin();
    let pitch = font.metrics().line_height() * 32.0 / font.units_per_em();
    let picture = |string| Text::new(string).render().unwrap().to_rgba();
    for string in ["a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb", "a\n\rb"] {
        let layout = Text::new(string).layout().unwrap();
        let b = layout.glyphs()[1];
        assert_eq!((b.line, b.cluster), (2, string.find('b').unwrap()));
        assert!(b.position.distance((0.0, 2.0 * pitch).into()) < 1e-9);
        assert_eq!(picture(string), picture("a\n\nb"));
    }
}

#[test]
fn the_picture_holds_the_area_of_the_outlines() {
    for name in ["Quicksand-Regular.ttf", "LeagueSpartan-Regular.otf"] {
        let layout = Text::new("j o g\nl i p").font(&font(name)).size(41.3).layout().unwrap();
        let path = layout.to_path().unwrap();
        assert!((path.bounding_box().area() - layout.ink_bounds().unwrap().area()).abs() < 1e-6);
        for turn in [0.0, 0.7, 3.0] {
            let frame = clear().margin(0).crop_to_ink(true).transform(Affine::rotate(turn));
            assert!((area(&layout.render(&frame).unwrap()) - path.area()).abs() < 0.5);
        }
    }
}

#[test]
fn no_ink_is_cut_off_where_it_leaves_the_lines() {
    let text = Text::new("jÁ\u{308}\u{308}\u{308}gy\u{323}\u{323}\u{323}f");
    let drawn = |frame| area(&text.clone().frame(frame).render().unwrap());
    let whole = drawn(clear().size(300, 300).origin((100.0, 150.0)));
    for frame in [clear(), clear().origin((0.0, 0.0)), clear().size(300, 300)] {
        assert!((drawn(frame.margin(0)) - whole).abs() < 0.1);
    }
}

#[test]
fn glyphs_on_top_of_each_other_are_covered_once() {
    // A combining overlay has no advance, so both copies land in one place.
    let drawn =
        |string| area(&Text::new(string).features("-mkmk").frame(clear()).render().unwrap());
    assert!(drawn("o\u{338}") > drawn("o") + 1.0);
    assert!((drawn("o\u{338}\u{338}") - drawn("o\u{338}")).abs() < 0.1);
}

#[test]
fn only_characters_that_come_out_as_notdef_are_missing() {
    let text = Text::new("ก a\u{200D}\u{FE0F}\u{2009}\n中ก").font(&font("Quicksand-Regular.ttf"));
    assert_eq!(text.layout().unwrap().missing(), ['ก', '中']);
}

#[test]
fn blank_text_gives_a_blank_picture() {
    for string in ["", " ", "\n\n"] {
        for frame in [Frame::new(), Frame::new().margin(0).crop_to_ink(true)] {
            let image = Text::new(string).frame(frame).render().unwrap();
            assert!(image.to_rgba().iter().all(|&level| level == 255));
            assert!(image.encode_png().is_ok());
        }
    }
}

#[test]
fn bad_styles_are_refused() {
    let kind = |text: Text| text.render().unwrap_err().kind();
    for size in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(kind(Text::new("a").size(size)), ErrorKind::InvalidInput);
    }
    assert_eq!(kind(Text::new("a").size(1e9)), ErrorKind::LimitExceeded);
    assert_eq!(kind(Text::new("a".repeat(Text::MAX_LEN + 1))), ErrorKind::LimitExceeded);
    assert_eq!(kind(Text::new("a").features("liga=?")), ErrorKind::Syntax);
}
