//! `<text>`, against the outlines of the same fonts.

use inkcast::kurbo::Shape;
use inkcast::svg::{GenericFamily, Svg, SvgOptions};
use inkcast::{Font, Text};

use super::{area, assert_alike, document, draw, read};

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

fn advance(string: &str) -> f64 {
    Text::new(string).size(16.0).layout().unwrap().line_bounds().width()
}

#[test]
fn positions_anchors_and_baselines() {
    let at = |x: f64, y: f64, string: &str| format!("<text x='{x}' y='{y}'>{string}</text>");
    let (l, space, ascent) = (
        advance("l"),
        advance("l l") - advance("ll"),
        16.0 * Font::builtin().metrics().ascender / 2816.0,
    );
    let two = |gap: f64| at(5.0, 20.0, "l") + &at(5.0 + l + gap, 20.0, "l");
    for (body, plain) in [
        ("<text x='20' y='20' text-anchor='middle'>ll</text>", at(20.0 - l, 20.0, "ll")),
        ("<text x='20' y='20' direction='rtl'>ll</text>", at(20.0 - 2.0 * l, 20.0, "ll")),
        ("<text x='5' y='20' dx='0 3'>ll</text>", two(3.0)),
        ("<text x='5' y='20' letter-spacing='.25em'>ll</text>", two(4.0)),
        ("<text x='5' y='20' textLength='30'>ll</text>", two(30.0 - 2.0 * l)),
        ("<text x='5' y='20'> l \n <tspan> l </tspan></text>", two(space)),
        ("<text x='5' y='20' style='white-space:pre'>l   l</text>", two(3.0 * space)),
        (
            "<text x='5' y='2' dominant-baseline='text-before-edge'>l</text>",
            at(5.0, 2.0 + ascent, "l"),
        ),
        ("<text x='5' y='30'><tspan baseline-shift='50%'>l</tspan></text>", at(5.0, 22.0, "l")),
        ("<text x='5' y='20' style='text-transform:uppercase'>l</text>", at(5.0, 20.0, "L")),
        (
            "<text x='5' y='20' unicode-bidi='bidi-override' direction='rtl' text-anchor='end'>lo</text>",
            at(5.0, 20.0, "ol"),
        ),
        (
            "<text x='9' y='20' rotate='90'>l</text>",
            "<text transform='translate(9 20) rotate(90)'>l</text>".into(),
        ),
        (
            "<text><textPath path='M9 0V40' startOffset='25%'>lo</textPath></text>",
            "<text transform='translate(9 10) rotate(90)'>lo</text>".into(),
        ),
        (
            "<text x='9' y='5' writing-mode='tb'>lo</text>",
            "<text transform='translate(9 5) rotate(90)' dominant-baseline='central'>lo</text>"
                .into(),
        ),
    ] {
        assert_alike(body, &plain);
    }
}

#[test]
fn features_are_those_of_the_text_command() {
    let ink = |style: &str| {
        let text = document(&format!("<text style='{style}'>1111</text>"));
        Svg::from_bytes(text, &SvgOptions::new().crop_to_ink(true)).unwrap().natural_size().width
    };
    let expected = Text::new("1111")
        .size(16.0)
        .features("tnum")
        .layout()
        .unwrap()
        .ink_bounds()
        .unwrap()
        .width();
    for style in [
        "font-variant-numeric:tabular-nums",
        "font-variant:tabular-nums",
        "font-feature-settings:\"tnum\"",
    ] {
        assert!((ink(style) - expected).abs() < 1e-3 && expected > ink("") + 1.0, "{style}");
    }
}

#[test]
fn a_font_may_be_embedded_or_stand_for_a_generic_family() {
    let bytes = std::fs::read("fonts/LeagueSpartan-Regular.otf").unwrap();
    let data: String = bytes.iter().map(|byte| format!("%{byte:02x}")).collect();
    let text = |style: &str| format!("<text y='30' style='font:{style}'>Ag</text>");
    let embedded =
        format!("<style>@font-face{{font-family:Mine;src:url(data:font/otf,{data})}}</style>");
    let given = SvgOptions::new()
        .font(&Font::builtin())
        .font(&Font::from_bytes(bytes, 0).unwrap())
        .generic_family(GenericFamily::Cursive, "League Spartan");
    let generic = Svg::from_bytes(document(&text("20px cursive")), &given).unwrap();
    let [regular, medium, bold] = ["20px mine", "500 20px Mine", "bold 20px Mine"]
        .map(|style| draw(&(text(style) + &embedded)));
    assert_eq!(generic.render().unwrap().to_rgba(), regular.to_rgba());
    assert_ne!(regular.to_rgba(), draw(&text("20px Inter")).to_rgba());
    // Only bold is made, as in browsers.
    assert!(area(&medium) == area(&regular) && area(&bold) > 1.15 * area(&regular));
}

#[test]
fn a_substituted_family_is_reported_but_passes_a_strict_reading() {
    let body = "<text y='20' font-family='Nowhere, sans-serif'>l</text>";
    assert!(
        matches!(read(body).unwrap().warnings(), [only] if only.contains("\"Nowhere\"") && only.contains("--system-fonts"))
    );
    assert!(area(&draw(body)) > 1.0);
}

#[test]
fn text_clips_and_takes_a_paint_fitted_to_all_of_it() {
    let text = "<text x='2' y='30' font-size='30'>lo</text>";
    assert_alike(
        &format!(
            "<clipPath id='c'>{text}</clipPath><rect width='40' height='40' clip-path='url(#c)'/>"
        ),
        text,
    );
    let stops = "<stop stop-color='red'/><stop offset='1' stop-color='blue'/>";
    let painted = |attributes: &str| {
        format!(
            "<linearGradient id='g' {attributes}>{stops}</linearGradient><text y='20'>l<tspan fill='url(#g)'>o</tspan></text>"
        )
    };
    assert_alike(
        &painted(""),
        &painted(&format!("gradientUnits='userSpaceOnUse' x2='{}'", advance("lo"))),
    );
}
