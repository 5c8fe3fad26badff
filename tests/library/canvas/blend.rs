//! Solid colours and blend modes, inside shapes and at their edges.

use fastrand::Rng;
use inkcast::kurbo::{Circle, Rect};
use inkcast::tiny_skia::Shader;
use inkcast::{BlendMode, Canvas, Color, FillRule, Frame, Gradient, Paint, Scene};

use super::reference::*;

fn disc() -> Circle {
    Circle::new((47.3, 33.6), 38.0)
}

fn disc_on_noise(paint: Paint) -> Vec<Pixel> {
    let mut pixmap = noise(1, WIDTH, HEIGHT);
    Canvas::on_pixmap(&mut pixmap).unwrap().fill(disc(), paint).unwrap();
    pixels_of(pixmap.data())
}

#[test]
fn every_separable_mode_matches_tiny_skia_away_from_edges() {
    let (mut rng, inside) = (Rng::with_seed(2), coverage(&disc(), FillRule::NonZero));
    for mode in SEPARABLE_MODES.repeat(4) {
        // Both sides get the same premultiplied bytes.
        let source = noise(rng.u64(..), WIDTH, HEIGHT);
        let ours = disc_on_noise(Paint::from(inkcast::Pattern::from(source.clone())).blend(mode));
        let (spread, filter) = (inkcast::SpreadMode::Pad, inkcast::FilterQuality::Nearest);
        let shader = inkcast::tiny_skia::Pattern::new(
            source.as_ref(),
            spread,
            filter,
            1.0,
            Default::default(),
        );
        let theirs = skia_painted(noise(1, WIDTH, HEIGHT), shader, mode, None);
        assert_near(
            &ours,
            theirs.iter().zip(&inside).map(|(&pixel, &share)| (share == 1.0).then_some(pixel)),
            1.0,
            mode,
        );
        assert!(ours.iter().all(|pixel| pixel.iter().all(|&value| value <= pixel[3])), "{mode:?}");
    }
}

#[test]
fn edges_lie_between_the_backdrop_and_the_w3c_result() {
    let (mut rng, shares) = (Rng::with_seed(3), coverage(&disc(), FillRule::NonZero));
    let backdrop = pixels_of(noise(1, WIDTH, HEIGHT).data());
    for mode in MODES.repeat(8) {
        let color = random_color(&mut rng);
        let source = premultiplied(color).map(|value| (value * 255.0).round() / 255.0);
        let expected = backdrop
            .iter()
            .zip(&shares)
            .map(|(&old, &share)| lerp(old, blend(mode, source, old), share));
        assert_near(&disc_on_noise(Paint::from(color).blend(mode)), expected, 1.0, (mode, color));
    }
}

#[test]
fn an_opaque_colour_is_mixed_with_one_rounding() {
    let (backdrop, shares) =
        (pixels_of(noise(1, WIDTH, HEIGHT).data()), coverage(&disc(), FillRule::NonZero));
    let expected =
        backdrop.iter().zip(shares).map(|(&old, share)| lerp(old, premultiplied(RED), share));
    assert_near(&disc_on_noise(RED.into()), expected, 0.5, "red");
}

#[test]
fn opacity_scales_alpha() {
    let shader = Shader::SolidColor(skia_color(Color { a: 102, ..BLUE }));
    let expected = skia_painted(blank(), shader, BlendMode::SourceOver, None);
    let flat = Gradient::linear((0.0, 0.0), (9.0, 0.0)).stop(0.0, BLUE).stop(1.0, BLUE);
    for paint in [Paint::from(BLUE), Paint::from(BLUE).blend(BlendMode::Source), flat.into()] {
        assert_near(
            &painted(paint.clone().opacity(0.4), Default::default()),
            expected.clone(),
            0.0,
            paint,
        );
    }
}

#[test]
fn opaque_stays_opaque() {
    let mut rng = Rng::with_seed(4);
    let mut canvas = Canvas::new(WIDTH, HEIGHT).unwrap();
    canvas.clear(BLUE);
    for &mode in [BlendMode::SourceOver; 30].iter().chain(&MODES[14..]) {
        let [first, last] = [(); 2].map(|()| random_color(&mut rng));
        let disc = Circle::new((rng.f64() * 80.0, rng.f64() * 70.0), 30.0);
        let glow = Gradient::radial(disc.center, 30.0).stop(0.0, first).stop(1.0, last);
        canvas.fill(disc, Paint::from(first).blend(mode)).unwrap();
        canvas.fill(disc, Paint::from(&glow).blend(mode)).unwrap();
        canvas.push_layer(rng.f64(), mode).unwrap();
        canvas.fill(disc, glow).unwrap();
        canvas.pop().unwrap();
        assert!(canvas.data().chunks(4).all(|pixel| pixel[3] == 255), "{mode:?}");
    }
}

#[test]
fn non_separable_modes_keep_the_luminosity_that_they_should() {
    let (red, blue) = (Color::rgb(255, 0, 0), Color::rgb(0, 0, 255));
    let grey = |level| Color::rgb(level, level, level);
    // Pure red has a luminosity of 0.3 times its level, and pure blue 0.11 times.
    for (mode, source, backdrop, expected) in [
        (BlendMode::Luminosity, grey(30), red, [100, 0, 0, 255]),
        (BlendMode::Color, blue, grey(11), [0, 0, 100, 255]),
        (BlendMode::Color, red, grey(185), [255, 155, 155, 255]),
        (BlendMode::Hue, red, Color::rgb(0, 0, 150), [55, 0, 0, 255]),
        (BlendMode::Saturation, blue, Color::rgb(65, 15, 15), [100, 0, 0, 255]),
        (BlendMode::Hue, grey(200), Color::rgb(100, 0, 0), [30, 30, 30, 255]),
        (BlendMode::Color, red, Color::WHITE, [255; 4]),
        (BlendMode::Color, red, Color::BLACK, [0, 0, 0, 255]),
        (BlendMode::Color, red, Color::TRANSPARENT, [255, 0, 0, 255]),
        (BlendMode::Luminosity, Color::rgba(30, 30, 30, 51), red, [224, 0, 0, 255]),
    ] {
        let (mut scene, pixel) = (Scene::new(), Rect::new(0.0, 0.0, 1.0, 1.0));
        scene.fill(pixel, backdrop);
        scene.fill(pixel, Paint::from(source).blend(mode));
        let frame = Frame::new().size(1, 1).background(Color::TRANSPARENT);
        assert_eq!(frame.render(&scene).unwrap().to_rgba(), expected, "{mode:?} {source:?}");
    }
}
