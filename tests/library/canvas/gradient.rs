//! Gradients against their definitions, and against tiny-skia.

use std::f64::consts::{PI, TAU};

use inkcast::kurbo::{Affine, Point, Rect, Vec2};
use inkcast::tiny_skia::{GradientStop, LinearGradient, RadialGradient, SweepGradient};
use inkcast::{BlendMode, Color, Frame, Gradient, Paint, Scene, SpreadMode};

use super::reference::*;

const SPREADS: [SpreadMode; 3] = [SpreadMode::Pad, SpreadMode::Repeat, SpreadMode::Reflect];
const STOPS: [(f64, Color); 3] = [(0.0, RED), (0.4, Color::rgba(0, 200, 90, 100)), (1.0, BLUE)];
const CENTRE: Point = Point::new(40.2, 30.7);
const TRANSFORMS: [Affine; 3] = [
    Affine::IDENTITY,
    Affine::new([1.2, 0.5, -0.3, 0.7, 4.0, -9.0]),
    Affine::new([-0.8, 0.0, 0.0, 1.5, 70.0, -3.0]),
];

fn with_stops(gradient: Gradient) -> Gradient {
    STOPS.iter().fold(gradient, |gradient, &(offset, color)| gradient.stop(offset, color))
}

fn color_at(offset: f64, spread: SpreadMode) -> Pixel {
    let offset = match spread {
        SpreadMode::Pad => offset.clamp(0.0, 1.0),
        SpreadMode::Repeat => offset.rem_euclid(1.0),
        SpreadMode::Reflect => 1.0 - (offset.rem_euclid(2.0) - 1.0).abs(),
    };
    let first = usize::from(offset > STOPS[1].0);
    let [(start, from), (end, to)] = [STOPS[first], STOPS[first + 1]]
        .map(|(offset, color)| (offset, color.to_array().map(|value| f64::from(value) / 255.0)));
    let [r, g, b, a] = lerp(from, to, (offset - start) / (end - start));
    [r * a, g * a, b * a, a]
}

/// Checks a gradient against the offset that it should have at each point, except at jumps.
#[track_caller]
fn check(gradient: Gradient, spreads: &[SpreadMode], offset: impl Fn(Point) -> Option<f64>) {
    for (&spread, transform) in spreads.iter().flat_map(|spread| TRANSFORMS.map(|t| (spread, t))) {
        let at =
            |point| offset(transform.inverse() * point).map_or([0.0; 4], |t| color_at(t, spread));
        let expected: Vec<_> = (0..WIDTH * HEIGHT)
            .map(|index| {
                let point =
                    Point::new(f64::from(index % WIDTH) + 0.5, f64::from(index / WIDTH) + 0.5);
                let near = [(0.01, 0.0), (-0.01, 0.0), (0.0, 0.01), (0.0, -0.01)];
                near.iter()
                    .all(|&step| distance(at(point), at(point + step)) < 1.0)
                    .then(|| at(point))
            })
            .collect();
        let paint = Paint::from(with_stops(gradient.clone()).spread(spread));
        let case = (&gradient, spread, transform);
        assert_near(&painted(&paint, transform), expected.clone(), 1.0, case);
        assert_near(&painted(paint.transform(transform), Affine::IDENTITY), expected, 1.0, case);
    }
}

fn angle(point: Point) -> f64 {
    (point - CENTRE).atan2().rem_euclid(TAU)
}

#[test]
fn linear_follows_the_projection() {
    for along in [Vec2::new(25.0, 0.0), Vec2::new(0.0, -30.0), Vec2::new(17.0, 21.0)] {
        let offset = |point: Point| Some((point - CENTRE).dot(along) / along.hypot2());
        check(Gradient::linear(CENTRE, CENTRE + along), &SPREADS, offset);
    }
}

#[test]
fn radial_follows_the_distance() {
    check(Gradient::radial(CENTRE, 22.0), &SPREADS, |point| Some(point.distance(CENTRE) / 22.0));
}

#[test]
fn two_point_takes_the_last_circle_through_each_point() {
    // Concentric, nested, a cone and a strip, growing and shrinking, and with the focus on the rim.
    for (r0, apart, r1) in [
        (8.0, 0.0, 30.0),
        (30.0, 0.0, 8.0),
        (0.0, 9.0, 30.0),
        (4.0, 9.0, 30.0),
        (30.0, 9.0, 4.0),
        (30.0, 9.0, 0.0),
        (4.0, 30.0, 12.0),
        (12.0, 30.0, 4.0),
        (12.0, 30.0, 0.0),
        (10.0, 30.0, 10.0),
        (0.0, 20.0, 20.0),
    ] {
        let (step, growth) = (Vec2::new(0.8, 0.6) * apart, r1 - r0);
        check(Gradient::two_point(CENTRE, r0, CENTRE + step, r1), &SPREADS, |point| {
            let from = point - CENTRE;
            let (a, b) = (step.hypot2() - growth * growth, from.dot(step) + r0 * growth);
            let c = from.hypot2() - r0 * r0;
            let root = (b * b - a * c).sqrt();
            let roots = if a == 0.0 { [c / b / 2.0; 2] } else { [(b + root) / a, (b - root) / a] };
            roots.into_iter().filter(|t| r0 + t * growth >= 0.0).reduce(f64::max)
        });
    }
}

#[test]
fn sweep_follows_the_angle() {
    for (from, to) in [
        (0.0, TAU),
        (0.0, PI),
        (1.0, 2.5),
        (PI / 2.0, 2.5 * PI),
        (-PI, PI),
        (0.0, 9.0),
        (-TAU, 0.0),
    ] {
        check(Gradient::sweep(CENTRE, from, to), &SPREADS, |point| {
            Some((angle(point) - from) / (to - from))
        });
    }
}

#[test]
fn a_gradient_with_no_extent_is_its_last_colour_or_a_step() {
    for gradient in [
        Gradient::linear(CENTRE, CENTRE),
        Gradient::radial(CENTRE, 0.0),
        Gradient::sweep(CENTRE, 0.0, 0.0),
    ] {
        for spread in SPREADS {
            let pixels = painted(with_stops(gradient.clone()).spread(spread), Affine::IDENTITY);
            assert_near(&pixels, std::iter::repeat(premultiplied(BLUE)), 0.0, &gradient);
        }
    }
    let ring = Gradient::two_point(CENTRE, 20.0, CENTRE, 20.0);
    check(ring, &SPREADS[..1], |point| Some((point.distance(CENTRE) - 20.0).signum()));
    check(Gradient::sweep(CENTRE, 2.0, 2.0), &SPREADS[..1], |point| {
        Some((angle(point) - 2.0).signum())
    });
    let one_stop = painted(Gradient::radial(CENTRE, 9.0).stop(0.3, RED), Affine::IDENTITY);
    assert_near(&one_stop, std::iter::repeat(premultiplied(RED)), 0.0, "one stop");
}

#[test]
fn a_stop_out_of_order_makes_a_hard_step() {
    let gradient = Gradient::linear((0.0, 0.0), (80.0, 0.0)).stop(0.5, RED).stop(0.2, BLUE);
    let expected = (0..).map(|index| premultiplied(if index % WIDTH < 40 { RED } else { BLUE }));
    assert_near(&painted(gradient, Affine::IDENTITY), expected, 0.0, "step");
}

#[test]
fn units_do_not_matter() {
    let at = |unit: f64| {
        let gradient = Gradient::two_point(
            (30.0 * unit, 30.0 * unit),
            unit,
            (40.0 * unit, 35.0 * unit),
            30.0 * unit,
        );
        painted(
            Paint::from(with_stops(gradient)).transform(Affine::scale(1.0 / unit)),
            Affine::IDENTITY,
        )
    };
    assert_near(&at(1e-9), at(1.0), 1.0, "tiny");
    assert_near(&at(1e12), at(1.0), 1.0, "huge");
}

#[test]
fn gradients_match_tiny_skia() {
    let stops =
        || STOPS.map(|(at, color)| GradientStop::new(at as f32, skia_color(color))).to_vec();
    let (from, to) = ((30.13, 25.37), (47.21, 36.94));
    let (start, end) = ((30.13, 25.37).into(), (47.21, 36.94).into());
    for (spread, transform) in
        SPREADS.into_iter().flat_map(|spread| TRANSFORMS.map(|t| (spread, t)))
    {
        let narrow = skia_transform(transform);
        for (ours, theirs) in [
            (Gradient::linear(from, to), LinearGradient::new(start, end, stops(), spread, narrow)),
            (
                Gradient::radial(to, 21.0),
                RadialGradient::new(end, 0.0, end, 21.0, stops(), spread, narrow),
            ),
            (
                Gradient::two_point(from, 3.0, to, 40.0),
                RadialGradient::new(start, 3.0, end, 40.0, stops(), spread, narrow),
            ),
            (
                Gradient::sweep(to, PI / 6.0, PI),
                SweepGradient::new(end, 30.0, 180.0, stops(), spread, narrow),
            ),
        ] {
            let ours = with_stops(ours).spread(spread);
            let theirs = skia_painted(blank(), theirs.unwrap(), BlendMode::SourceOver, None);
            assert_near(&painted(&ours, transform), theirs, 1.0, (&ours, transform));
        }
    }
}

#[test]
fn a_hard_edge_through_pixel_centres_shows_only_its_two_colours() {
    let (before, after) = (Color::rgb(200, 100, 50), Color::rgb(50, 100, 200));
    for gap in [-0.2, 0.0, 3e-8, 1.2e-7] {
        let gradient = Gradient::linear((0.0, 0.0), (100.0, 100.0));
        let mut scene = Scene::new();
        let area = Rect::new(0.0, 0.0, 100.0, 100.0);
        let first = 0.3 - f64::max(gap, 0.0);
        scene.fill(area, gradient.stop(first, before).stop(first + gap, after));
        let drawn = Frame::new().size(100, 100).render(&scene).unwrap().to_rgba();
        for (index, &pixel) in drawn.as_chunks().0.iter().enumerate() {
            let along = index % 100 + index / 100 + 1;
            let is_before = along <= 60 && pixel == before.to_array();
            assert!(is_before || (along >= 60 && pixel == after.to_array()), "{gap} {index}");
        }
    }
}
