//! Arc length, and text on a path.

use std::f64::consts::TAU;

use inkcast::Text;
use inkcast::curve::{ArcLength, PathData};
use inkcast::kurbo::{Circle, Line, Point, QuadBez, Shape, Vec2};
use inkcast::text::Align;

fn measured(shape: impl Shape) -> ArcLength {
    ArcLength::new(&shape, 1e-9).unwrap()
}

#[test]
fn lengths_agree_with_closed_forms() {
    let parabola = measured(QuadBez::new((0.0, 0.0), (0.5, 0.0), (1.0, 1.0)));
    assert!((parabola.length() - (5f64.sqrt() / 2.0 + 2f64.asinh() / 4.0)).abs() < 1e-9);
    let there_and_back: PathData = "M0 0Q10 0 0 0M5 5h3".parse().unwrap();
    assert!((measured(there_and_back).length() - 13.0).abs() < 1e-9);
    assert!(ArcLength::new(Line::new((1.0, 1.0), (1.0, 1.0)), 0.1).is_err());
}

#[test]
fn even_points_on_a_circle_are_at_even_angles() {
    let stations = measured(Circle::new(Point::ZERO, 50.0)).evenly_spaced(7).unwrap();
    assert_eq!(stations.len(), 7);
    for (i, station) in stations.iter().enumerate() {
        let radial = Vec2::from_angle(TAU * i as f64 / 7.0);
        assert!((station.point.to_vec2() - 50.0 * radial).hypot() < 1e-7);
        assert!((station.tangent - radial.turn_90()).hypot() < 1e-7);
    }
}

#[test]
fn text_on_a_short_line_is_the_straight_text_turned() {
    let text = Text::new("Longer than its path");
    let down = measured(Line::new((5.0, 0.0), (5.0, 40.0)));
    let straight = text.layout().unwrap();
    let bent = text.along(&down).along_offset(7.0).layout().unwrap();
    assert_eq!(straight.glyphs().len(), bent.glyphs().len());
    for (a, b) in straight.glyphs().iter().zip(bent.glyphs()) {
        assert!(b.position.distance((5.0 - a.position.y, 7.0 + a.position.x).into()) < 1e-9);
        assert_eq!(b.x_axis, Vec2::new(0.0, 1.0));
    }
    assert!((bent.overrun() - (straight.line_bounds().width() + 7.0 - 40.0)).abs() < 1e-9);
}

#[test]
fn text_is_aligned_in_the_length_of_the_path() {
    let path = measured(Line::new((0.0, 0.0), (500.0, 0.0)));
    for align in [Align::End, Align::Justify] {
        let layout = Text::new("a b").along(&path).align(align).layout().unwrap();
        let last = layout.glyphs()[2];
        assert!((last.position.x + last.advance - 500.0).abs() < 1e-9);
    }
}

#[test]
fn a_mark_turns_with_its_base() {
    let text = Text::new("q\u{301}");
    let straight = text.layout().unwrap();
    let bent = text.along(&measured(Circle::new(Point::ZERO, 15.0))).layout().unwrap();
    let ([a, b], [base, mark]) = (straight.glyphs(), bent.glyphs()) else { panic!("two glyphs") };
    let step = b.position - a.position;
    let turned = base.x_axis * step.x + base.x_axis.turn_90() * step.y;
    assert!(mark.position.distance(base.position + turned) < 1e-9);
    assert_eq!(mark.x_axis, base.x_axis);
}

#[test]
fn text_longer_than_a_loop_does_not_cover_itself() {
    let circle = measured(Circle::new(Point::ZERO, 60.0));
    let layout = Text::new("o".repeat(50)).along(&circle).layout().unwrap();
    let glyphs = layout.glyphs();
    for (i, a) in glyphs.iter().enumerate() {
        assert!(glyphs[..i].iter().all(|b| a.position.distance(b.position) > 0.9 * a.advance));
    }
}
