//! `<text>`, against the outlines of the same fonts.

use inkcast::Font;
use inkcast::kurbo::Shape;
use inkcast::svg::{Svg, SvgOptions};

use super::{area, document, draw};

#[test]
fn text_takes_the_right_font_and_weight() {
    let open = |name| Font::open(format!("fonts/{name}")).unwrap();
    let (spartan, hebrew) = (open("LeagueSpartan-Regular.otf"), open("NotoSansHebrew-Regular.ttf"));
    let inter = Font::builtin();
    let black = inter.with_variation("wght", 900.0).unwrap();
    for (given, attributes, letter, expected) in [
        (&[][..], "font-family='Nowhere, serif'", 'l', &inter),
        (&[], "font-weight='900'", 'l', &black),
        (&[&spartan], "font-family='Nowhere'", 'l', &spartan),
        (&[&spartan], "font-family='Nowhere, inter'", 'l', &inter),
        (&[&spartan, &hebrew], "", 'ו', &hebrew),
    ] {
        let options = given.iter().fold(SvgOptions::new().strict(true), |all, font| all.font(font));
        let text = format!("<text x='9' y='35' font-size='40' {attributes}>{letter}</text>");
        let image = Svg::from_bytes(document(&text), &options).unwrap().render().unwrap();
        let outline = expected.outline(expected.glyph_id(letter).unwrap()).unwrap();
        let ink = outline.area().abs() * (40.0 / expected.units_per_em()).powi(2);
        assert!((area(&image) - ink).abs() < 0.5, "{attributes}: {} and {ink}", area(&image));
    }
}

#[test]
fn glyphs_in_one_place_are_painted_once() {
    let once = area(&draw("<text x='9.3' y='30' font-size='30'>l</text>"));
    let twice = area(&draw("<text x='9.3 9.3' y='30' font-size='30'>ll</text>"));
    assert!(once > 20.0 && (once - twice).abs() < 0.2, "{once} and {twice}");
}
