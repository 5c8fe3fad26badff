//! Wrapping, aligning, spacing and fitting. Proggy Tiny at 16 px advances 6 pixels a character.

use inkcast::kurbo::Affine;
use inkcast::text::{Align, Direction, Span};
use inkcast::{Color, ErrorKind, Frame, Stroke, Text};

use crate::frame::area;
use crate::text::{clear, fixed, font, lines};

fn xs(text: Text) -> Vec<f64> {
    text.layout().unwrap().glyphs().iter().map(|glyph| glyph.position.x).collect()
}

#[test]
fn lines_break_where_unicode_allows() {
    for (string, columns, expected) in [
        ("aa bb cc", 5, &["aa bb", "cc"][..]),
        ("aa    bb  ", 3, &["aa", "bb"]),
        ("well-known", 7, &["well-", "known"]),
        ("a b\u{A0}c", 4, &["a", "b\u{A0}c"]),
        ("a bb !", 5, &["a", "bb !"]),
        ("abcdefg h", 3, &["abc", "def", "g h"]),
        ("ab\u{AD}cd\u{AD}ef", 5, &["ab\u{AD}cd\u{AD}", "ef"]),
        ("ab\u{AD}cd\u{AD}ef", 4, &["ab\u{AD}", "cd\u{AD}ef"]),
        ("a\u{2028}\nb\u{85}", 9, &["a", "", "b"]),
    ] {
        let layout = fixed(string).width(6.0 * f64::from(columns)).layout().unwrap();
        assert_eq!(lines(&layout, string), expected);
    }
}

#[test]
fn any_mixture_wraps_within_its_width_and_loses_nothing() {
    let pieces =
        ["AV", "fi", " ", "  ", "\t", "שלום", "سلام", "12", "(", ")", "e\u{301}", "-", "\n"];
    let pieces =
        [&pieces[..], &["\u{AD}", "\u{200D}", "\u{202E}", "\u{2067}", "中", "\u{1C}"]].concat();
    let fonts = ["NotoSansHebrew-Regular.ttf", "NotoNaskhArabic-Regular.ttf"].map(font);
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        let string: String = (0..rng.usize(..25)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let width = 60.0 + 200.0 * rng.f64();
        let layout = (fonts.iter().fold(Text::new(&string), Text::fallback))
            .size(20.0)
            .width(width)
            .letter_spacing(rng.choice([0.0, 1.5, -0.5]).unwrap())
            .align(rng.choice([Align::Start, Align::Center, Align::Justify]).unwrap())
            .direction(
                rng.choice([Direction::Auto, Direction::RightToLeft, Direction::BottomToTop])
                    .unwrap(),
            );
        let layout = layout.layout().unwrap();
        let visible = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(visible(&lines(&layout, &string).concat()), visible(&string));
        for line in layout.lines() {
            assert!(line.bounds.size().max_side() < width + 1e-6, "{string:?} in {width}");
        }
    }
}

#[test]
fn lines_are_aligned_in_the_width_or_the_longest_line() {
    assert_eq!(xs(fixed("abc\nd").align(Align::Right)), [0.0, 6.0, 12.0, 12.0]);
    assert_eq!(xs(fixed("ab").width(30.0).align(Align::Center)), [9.0, 15.0]);
    assert_eq!(xs(fixed("ab").width(30.0).direction(Direction::RightToLeft)), [18.0, 24.0]);
    assert_eq!(xs(fixed("ab cdef").width(30.0).align(Align::Justify))[..2], [0.0, 6.0]);
    let justified = xs(fixed("a b c d e").width(40.0).align(Align::Justify));
    assert_eq!(justified, [0.0, 6.0, 17.0, 23.0, 34.0, 0.0, 6.0, 12.0]);
}

#[test]
fn tabs_and_letter_spacing_move_the_pen() {
    assert_eq!(xs(fixed("a\tb\t\tc")), [0.0, 48.0, 144.0]);
    assert_eq!(xs(fixed("ab\tc").tab_size(2.0)), [0.0, 6.0, 24.0]);
    assert_eq!(fixed("abc").letter_spacing(2.0).layout().unwrap().line_bounds().width(), 22.0);
    let spaced = Text::new("fi").font(&font("Quicksand-Regular.ttf")).letter_spacing(1.0);
    assert_eq!(xs(spaced).len(), 2);
}

#[test]
fn line_height_sets_the_pitch_whatever_the_fallbacks() {
    let text = Text::new("a\nس").fallback(&font("NotoNaskhArabic-Regular.ttf")).size(20.0);
    let pitch = |text: Text| text.layout().unwrap().lines()[1].origin.y;
    assert!((pitch(text.clone().line_height(1.5)) - 30.0).abs() < 1e-9);
    assert!((pitch(text.line_height_px(41.0).line_space(-3.0)) - 38.0).abs() < 1e-9);
}

#[test]
fn spans_have_their_own_style_and_colour_keeps_kerning() {
    let red = Color::rgb(255, 0, 0);
    assert_eq!(xs(Text::new("A").span(Span::new("V").color(red))), xs(Text::new("AV")));
    let text = fixed("a").span(Span::new("b").size(32.0).color(red)).span("c");
    assert_eq!(xs(text.clone()), [0.0, 6.0, 18.0]);
    let pixels = text.render().unwrap().to_rgba();
    for color in [red, Color::BLACK] {
        assert!(pixels.chunks(4).any(|pixel| pixel == color.to_array()));
    }
}

#[test]
fn ink_bounds_hold_the_stroke() {
    let ink = |text: Text| text.layout().unwrap().ink_bounds().unwrap();
    let stroked = ink(fixed("H").stroke(&Stroke::new(4.0), Color::BLACK));
    let expected = ink(fixed("H")).inflate(2.0, 2.0);
    assert!(stroked.origin().distance(expected.origin()) < 1e-3);
    assert!((stroked.area() - expected.area()).abs() < 1e-2);
}

#[test]
fn text_at_the_fitted_size_fits_and_a_little_more_does_not() {
    let plain = Text::new("jÁÄgy fills the box");
    let stroked = plain.clone().stroke(&Stroke::new(5.0), Color::BLACK);
    for text in [plain.clone(), stroked, plain.clone().direction(Direction::TopToBottom)] {
        let size = text.clone().fit(211.0, 97.0).layout().unwrap().size();
        let fits = |size| {
            let image = text.clone().size(size).frame(Frame::new().margin(0)).render().unwrap();
            image.width() <= 211 && image.height() <= 97
        };
        assert!(fits(size) && !fits(1.02 * size), "{size}");
    }
    for align in [Align::Left, Align::Center, Align::Right] {
        let wrapped = plain.clone().width(150.0).align(align).fit(150.0, 200.0);
        let image = wrapped.frame(Frame::new().margin(0)).render().unwrap();
        assert!(image.width() == 150 && image.height() <= 200);
    }
    assert_eq!(plain.size(10.0).fit(500.0, 500.0).layout().unwrap().size(), 10.0);
}

#[test]
fn a_pixel_font_at_its_own_size_has_no_grey() {
    let image = fixed("Pixel font\nabc").width(71.0).align(Align::Center).render().unwrap();
    assert!(
        image.to_rgba().contains(&0)
            && image.to_rgba().iter().all(|level| matches!(level, 0 | 255))
    );
}

#[test]
fn gamma_and_mono_are_functions_of_coverage() {
    let alphas = |frame: Frame| -> Vec<u8> {
        let image = Text::new("Small text").size(13.0).frame(frame).render().unwrap();
        image.to_rgba().chunks(4).map(|pixel| pixel[3]).collect()
    };
    let (heavy, mono) = (alphas(clear().gamma(2.0)), alphas(clear().mono(true)));
    for (index, level) in alphas(clear()).into_iter().enumerate() {
        assert_eq!(f64::from(heavy[index]), (255.0 * f64::from(level)).sqrt().round());
        assert_eq!(mono[index], if level < 128 { 0 } else { 255 });
    }
}

#[test]
fn turned_columns_lose_no_ink() {
    let text = Text::new("jÁ\nWg").direction(Direction::TopToBottom);
    let layout = text.layout().unwrap();
    let whole = area(&layout.render(&clear().size(300, 300).origin((150.0, 50.0))).unwrap());
    let turned = layout.render(&clear().margin(0).transform(Affine::rotate(0.5))).unwrap();
    assert!((area(&turned) - whole).abs() < 0.5);
}

#[test]
fn bad_settings_are_refused() {
    let a = || Text::new("a");
    for text in [
        a().width(0.0),
        a().fit(f64::NAN, 9.0),
        a().fit(0.5, 0.5),
        a().line_height(-1.0),
        a().letter_spacing(f64::INFINITY),
        a().palette(1),
        a().span(Span::new("b").size(0.0)),
        a().frame(Frame::new().gamma(0.0)),
    ] {
        assert_eq!(text.render().unwrap_err().kind(), ErrorKind::InvalidInput, "{text:?}");
    }
    for text in [a().script("Arabic"), a().language("")] {
        assert_eq!(text.render().unwrap_err().kind(), ErrorKind::Syntax);
    }
}
