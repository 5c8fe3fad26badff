//! Clips and layers, case by case.

use inkcast::kurbo::{Affine, Circle, Rect};
use inkcast::tiny_skia::{self, PathBuilder, Shader};
use inkcast::{BlendMode, Canvas, Color, FillRule};

use super::reference::*;

#[test]
fn nested_clips_match_tiny_skia_away_from_edges() {
    let mut canvas = Canvas::new(WIDTH, HEIGHT).unwrap();
    let mut mask = tiny_skia::Mask::new(WIDTH, HEIGHT).unwrap();
    mask.invert();
    let mut is_edge = vec![false; mask.data().len()];
    for (x, y, radius) in [(35.0, 30.0, 33.0), (50.0, 40.0, 31.0), (40.0, 45.0, 36.0)] {
        let path = PathBuilder::from_circle(x, y, radius).unwrap();
        canvas.push_clip(&path, FillRule::NonZero).unwrap();
        mask.intersect_path(&path, tiny_skia::FillRule::Winding, true, Default::default());
        for (is_edge, index) in is_edge.iter_mut().zip(0..) {
            let from_centre =
                ((index % WIDTH) as f32 + 0.5 - x).hypot((index / WIDTH) as f32 + 0.5 - y);
            *is_edge |= (from_centre - radius).abs() < 1.5;
        }
    }
    canvas.fill(EVERYWHERE, RED).unwrap();
    let theirs = skia_painted(
        blank(),
        Shader::SolidColor(skia_color(RED)),
        BlendMode::SourceOver,
        Some(&mask),
    );
    let expected =
        theirs.into_iter().zip(is_edge).map(|(pixel, is_edge)| (!is_edge).then_some(pixel));
    assert_near(&pixels_of(canvas.data()), expected, 0.0, "clips");
}

#[test]
fn a_clip_keeps_the_transform_that_it_was_made_under() {
    let mut canvas = Canvas::new(3, 1).unwrap();
    canvas.set_transform(Affine::translate((1.0, 0.0)));
    canvas.push_clip(Rect::new(0.0, 0.0, 1.2, 1.0), FillRule::NonZero).unwrap();
    canvas.set_transform(Affine::IDENTITY);
    canvas.fill(EVERYWHERE, Color::BLACK).unwrap();
    assert_eq!(canvas.data(), [0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 51]);
}

#[test]
fn a_layer_fades_as_a_whole_and_is_clipped_once() {
    let mut canvas = Canvas::new(2, 1).unwrap();
    canvas.push_clip(Rect::new(0.0, 0.0, 1.5, 1.0), FillRule::NonZero).unwrap();
    canvas.push_layer(0.4, BlendMode::SourceOver).unwrap();
    canvas.fill(EVERYWHERE, RED).unwrap();
    canvas.fill(EVERYWHERE, Color::WHITE).unwrap();
    assert_eq!(canvas.data(), [0; 8]);
    canvas.pop().unwrap();
    assert_eq!(canvas.data(), [102, 102, 102, 102, 51, 51, 51, 51]);
}

#[test]
fn a_layer_grows_in_every_direction() {
    let [direct, layered] = [0, 2].map(|layers| {
        let mut canvas = Canvas::new(301, 299).unwrap();
        (0..layers).for_each(|_| canvas.push_layer(1.0, BlendMode::SourceOver).unwrap());
        for step in (0..60).map(f64::from) {
            let centre =
                (150.0 + 3.0 * step * (2.4 * step).cos(), 150.0 + 3.0 * step * (2.4 * step).sin());
            canvas.fill(Circle::new(centre, 6.0), Color::rgb(step as u8 * 4, 90, 30)).unwrap();
        }
        (0..layers).for_each(|_| canvas.pop().unwrap());
        canvas.data().to_vec()
    });
    assert!(direct.contains(&255) && direct == layered);
}

#[test]
fn an_empty_layer_erases_within_its_clip_in_unbounded_modes() {
    let window = Circle::new((40.0, 35.0), 20.0);
    for &mode in SEPARABLE_MODES {
        let mut canvas = Canvas::new(WIDTH, HEIGHT).unwrap();
        canvas.clear(RED);
        canvas.push_clip(window, FillRule::NonZero).unwrap();
        canvas.push_layer(1.0, mode).unwrap();
        canvas.pop().unwrap();
        let (red, shares) = (premultiplied(RED), coverage(&window, FillRule::NonZero));
        let expected = shares.iter().map(|&share| lerp(red, blend(mode, [0.0; 4], red), share));
        assert_near(&pixels_of(canvas.data()), expected, 0.5, mode);
    }
}
