//! Weights, slants, stripes and sizes in points.

use inkcast::kurbo::{Affine, Rect, Shape};
use inkcast::text::Span;
use inkcast::{Color, ErrorKind, Font, Frame, Text};

use super::{clear, fixed, font};
use crate::frame::area;

/// Text in Quicksand, with one pixel for each font unit.
fn quicksand(string: &str) -> Text {
    Text::new(string).font(&font("Quicksand-Regular.ttf")).size(1000.0)
}

fn ink(text: Text) -> Rect {
    text.layout().unwrap().ink_bounds().unwrap()
}

#[track_caller]
fn assert_near(found: Rect, expected: Rect) {
    let error = found.origin().distance(expected.origin())
        + (found.size() - expected.size()).to_vec2().hypot();
    assert!(error < 0.1, "{found:?} is not {expected:?}");
}

#[test]
fn a_variable_font_sets_its_axis() {
    let picture = |text: Text| text.render().unwrap().to_rgba();
    let bold = Font::builtin().with_instance("Bold").unwrap();
    assert_eq!(picture(Text::new("Bold").bold(true)), picture(Text::new("Bold").font(&bold)));
    assert_eq!(Text::new("a").weight(1001.0).layout().unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn a_static_font_is_thickened_by_a_24th_of_an_em() {
    let (plain, added) = (ink(quicksand("l")), 1000.0 / 24.0);
    let expected = Rect { x1: plain.x1 + added, y0: plain.y0 - added / 2.0, ..plain };
    assert_near(ink(quicksand("l").bold(true)), expected);
    let advance = |text: Text| text.layout().unwrap().glyphs()[0].advance;
    assert!((advance(quicksand("l").bold(true)) - advance(quicksand("l")) - added).abs() < 0.01);
    assert_eq!(ink(quicksand("l").weight(100.0)), plain);
}

#[test]
fn an_upright_font_is_slanted_by_12_degrees() {
    let upright = quicksand("H").layout().unwrap().to_path().unwrap();
    let slanted = Affine::skew(-12f64.to_radians().tan(), 0.0) * upright;
    assert_near(ink(quicksand("H").italic(true)), slanted.bounding_box());
}

#[test]
fn fallbacks_take_the_style_too() {
    let hebrew = Text::new("ש").fallback(&font("NotoSansHebrew-Regular.ttf")).frame(clear());
    let covered = |text: Text| area(&text.render().unwrap());
    assert!(covered(hebrew.clone().bold(true)) > 1.3 * covered(hebrew));
}

#[test]
fn stripes_lie_where_the_font_says() {
    // Its tables put the top of the underline at -75, and that of the strikethrough at 303.
    let gap = || quicksand("\u{A0}");
    let width = gap().layout().unwrap().line_bounds().width();
    assert_near(ink(gap().underline(true)), Rect::new(0.0, 75.0, width, 125.0));
    assert_near(ink(gap().strikethrough(true)), Rect::new(0.0, -303.0, width, -253.0));
}

#[test]
fn a_stripe_and_its_letters_are_one_shape() {
    let text =
        Text::new("gjpq").underline(true).strikethrough(true).color(Color::rgba(0, 0, 0, 128));
    let pixels = text.frame(clear()).render().unwrap().to_rgba();
    assert_eq!(pixels.iter().skip(3).step_by(4).max(), Some(&128));
}

#[test]
fn a_background_fills_its_part_of_the_line() {
    let layout =
        fixed("a").span(Span::new("  ").background(Color::BLACK)).span("b").layout().unwrap();
    let plain = fixed("a  b").layout().unwrap();
    let added = area(&layout.render(&clear()).unwrap()) - area(&plain.render(&clear()).unwrap());
    assert!((added - 12.0 * plain.line_bounds().height()).abs() < 0.1);
}

#[test]
fn points_follow_the_dpi() {
    let size = |frame| Text::new("a").size_pt(12.0).frame(frame).layout().unwrap().size();
    assert_eq!([size(Frame::new()), size(Frame::new().dpi(300.0))], [16.0, 50.0]);
}
