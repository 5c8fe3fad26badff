//! Blurs and shadows, beside a plain convolution.

use inkcast::kurbo::{Affine, Circle, Rect};
use inkcast::{
    Canvas, Color, Effect, ErrorKind, FillRule, Frame, Image, PreparedScene, Scene, Stroke,
};

const RED: Color = Color::rgb(255, 0, 0);
const BOX: Rect = Rect::new(20.0, 30.0, 70.0, 60.0);

/// Shapes of several sizes, of which one leaves the canvas.
fn shapes() -> Scene {
    let mut scene = Scene::new();
    scene.fill(BOX, RED);
    scene.fill(Circle::new((5.0, 70.0), 33.3), Color::rgba(0, 90, 255, 200));
    scene.stroke(Circle::new((60.0, 20.0), 14.0), &Stroke::new(1.0), Color::WHITE);
    scene
}

fn within(effect: &Effect, content: &Scene) -> Scene {
    let mut scene = Scene::new();
    scene.push_effect(effect);
    scene.draw_scene(content);
    scene
}

fn drawn(scene: &Scene, (width, height): (u32, u32), transform: Affine) -> Vec<u8> {
    let mut canvas = Canvas::new(width, height).unwrap();
    canvas.set_transform(transform);
    canvas.draw_scene(scene).unwrap();
    canvas.data().to_vec()
}

#[test]
fn a_blur_is_within_two_levels_of_a_gaussian() {
    const SIDE: usize = 90;
    const WIDE: usize = 170;
    let sharp = drawn(&shapes(), (WIDE as u32, WIDE as u32), Affine::translate((40.0, 40.0)));
    for deviation in [0.3, 1.0, 2.7, 4.3, 4.4, 5.5, 8.3, 20.0, 70.0, 300.0] {
        let height = |distance: f64| (-distance * distance / (2.0 * deviation * deviation)).exp();
        let total: f64 = (-2000..=2000).map(|distance| height(distance.into())).sum();
        // Blurs each row, and turns the picture.
        let pass = |pixels: &[[f64; 4]]| -> Vec<[f64; 4]> {
            let blur = |x: usize, row: &[[f64; 4]]| {
                let weights = (0..WIDE).map(|other| height(other as f64 - 40.0 - x as f64) / total);
                weights.zip(row).fold([0.0; 4], |sum, (weight, pixel)| {
                    std::array::from_fn(|c| sum[c] + weight * pixel[c])
                })
            };
            (0..SIDE).flat_map(|x| pixels.chunks(WIDE).map(move |row| blur(x, row))).collect()
        };
        let truth = pass(&pass(
            &sharp
                .as_chunks()
                .0
                .iter()
                .map(|pixel: &[u8; 4]| pixel.map(f64::from))
                .collect::<Vec<_>>(),
        ));
        let found = drawn(
            &within(&Effect::new().blur(deviation), &shapes()),
            (SIDE as u32, SIDE as u32),
            Affine::IDENTITY,
        );
        let error = crate::true_area::worst_error(&found, truth.as_flattened());
        assert!(error < 2.0, "off by {error} at {deviation}");
    }
}

#[test]
fn a_wide_blur_of_a_half_plane_is_half_at_its_edge() {
    let mut wall = Scene::new();
    wall.fill(Rect::new(-1e7, -1e7, 300.5, 1e7), Color::BLACK);
    let pixels = drawn(&within(&Effect::new().blur(200.0), &wall), (600, 40), Affine::IDENTITY);
    // The normal distribution has 84.13% below one standard deviation.
    for (x, truth) in [(100, 214.5), (300, 127.5), (500, 40.5)] {
        assert!((f64::from(pixels[4 * (39 * 600 + x) + 3]) - truth).abs() < 1.6, "{x}");
    }
}

#[test]
fn sharp_shadows_are_the_shape_in_other_places() {
    let (mut content, mut expected) = (Scene::new(), Scene::new());
    content.fill(BOX, Color::WHITE);
    for (offset, color) in
        [((-3.0, 7.0), Color::BLACK), ((2.5, 4.0), RED), ((0.0, 0.0), Color::WHITE)]
    {
        expected.fill(BOX + inkcast::kurbo::Vec2::from(offset), color);
    }
    let effect = Effect::new().shadow((2.5, 4.0), 0.0, RED).shadow((-3.0, 7.0), 0.0, Color::BLACK);
    let transform = Affine::new([0.0, 2.0, 1.0, 0.0, 0.0, 0.0]);
    assert!(
        drawn(&within(&effect, &content), (90, 160), transform)
            == drawn(&expected, (90, 160), transform)
    );
}

#[test]
fn every_way_to_draw_an_effect_gives_the_same_pixels() {
    let inner = within(&Effect::new().blur(1.5), &shapes());
    let effect = Effect::new().shadow((3.0, 5.0), 4.0, Color::rgba(0, 40, 0, 200));
    let (scene, zoom) = (within(&effect, &inner), Affine::scale(5.0));
    let mut canvas = Canvas::new(501, 450).unwrap();
    canvas.clear(Color::WHITE);
    canvas.set_transform(zoom);
    canvas.push_clip(Rect::new(-1.0, -1.0, 200.0, 200.0), FillRule::NonZero).unwrap();
    canvas.push_effect(&effect).unwrap();
    canvas.draw_scene(&inner).unwrap();
    assert!(
        canvas.to_image().is_err() && canvas.fill(Circle::new((f64::NAN, 0.0), 1.0), RED).is_err()
    );
    canvas.pop().unwrap();
    let expected = canvas.to_image().unwrap().to_rgba();
    for threads in [1, 3] {
        let picture =
            Frame::new().size(501, 450).transform(zoom).threads(threads).place(&scene).unwrap();
        let mut png = Vec::new();
        picture.write_png(&mut png).unwrap();
        assert!(
            Image::decode_png(&png).unwrap().to_rgba() == expected
                && picture.to_image().unwrap().to_rgba() == expected
        );
    }
    canvas.clear(Color::WHITE);
    canvas.draw_prepared(&PreparedScene::new(scene)).unwrap();
    assert!(canvas.data().iter().zip(&expected).all(|(a, b)| a.abs_diff(*b) <= 1));
}

#[test]
fn a_fitted_picture_holds_the_shadow() {
    let mut content = Scene::new();
    content.fill(BOX, RED);
    let scene = within(&Effect::new().shadow((10.0, 0.0), 2.0, RED), &content);
    let image = Frame::new().margin(0).background(Color::TRANSPARENT).render(&scene).unwrap();
    assert_eq!((image.width(), image.height()), (50 + 10 + 6, 30 + 2 * 6));
    assert_eq!(image.pixel(65, 20), Some(Color::rgba(255, 0, 0, 1)));
}

#[test]
fn bad_effects_are_refused() {
    let kind = |scene: &Scene| Frame::new().size(9, 9).render(scene).unwrap_err().kind();
    for effect in [
        Effect::new().blur(-1.0),
        Effect::new().blur(f64::NAN),
        Effect::new().shadow((f64::INFINITY, 0.0), 1.0, RED),
    ] {
        assert_eq!(kind(&within(&effect, &shapes())), ErrorKind::InvalidInput);
        assert!(Canvas::new(9, 9).unwrap().push_effect(&effect).is_err());
    }
    let nested = (0..40)
        .fold(shapes(), |scene, _| within(&Effect::new().shadow((1.0, 1.0), 1.0, RED), &scene));
    assert_eq!(kind(&nested), ErrorKind::LimitExceeded);
}
