//! Prepared scenes, and skipping what is hidden. Neither may change a picture.

use fastrand::Rng;
use inkcast::kurbo::{Affine, Circle, Rect};
use inkcast::{
    BlendMode, Canvas, Color, ErrorKind, FillRule, Gradient, PreparedScene, Scene, Stroke,
};

use super::reference::{BLUE, RED, random_color};
use crate::fill::contour;
use crate::true_area::{EXACT, coverage, worst_error};

fn drawn(transform: Affine, draw: impl FnOnce(&mut Canvas) -> inkcast::Result<()>) -> Vec<u8> {
    let mut canvas = Canvas::new(203, 150).unwrap();
    canvas.set_transform(transform);
    draw(&mut canvas).unwrap();
    canvas.data().to_vec()
}

#[test]
fn a_prepared_scene_is_exact_as_it_is_zoomed_turned_and_mirrored() {
    let mut rng = Rng::with_seed(1);
    let (path, mut scene) = (contour(&mut rng, 3, 8, (-6.0, 6.0), 1e-3), Scene::new());
    scene.fill(path.clone(), Color::BLACK);
    let prepared = PreparedScene::new(scene);
    for _ in 0..30 {
        let stretch = Affine::scale_non_uniform(4.0 * rng.f64() - 2.0, 0.3 + 3.0 * rng.f64());
        let transform = stretch
            .then_rotate(7.0 * rng.f64())
            .then_translate((16.0 * rng.f64(), 16.0 * rng.f64()).into());
        let mut canvas = Canvas::new(16, 16).unwrap();
        canvas.set_transform(transform);
        canvas.draw_prepared(&prepared).unwrap();
        let alphas: Vec<_> = canvas.data().iter().copied().skip(3).step_by(4).collect();
        let error =
            worst_error(&alphas, &coverage(&(transform * &path), FillRule::NonZero, 16, 16));
        assert!(error <= EXACT, "off by {error} under {transform:?}");
    }
}

#[test]
fn a_prepared_scene_keeps_its_strokes_paints_and_groups() {
    let mut scene = Scene::new();
    let ramp = Gradient::linear((0.0, 0.0), (90.0, 0.0)).stop(0.0, RED).stop(1.0, BLUE);
    scene.push_clip(Circle::new((50.0, 50.0), 45.0), FillRule::NonZero);
    scene.push_layer(0.8, BlendMode::SourceOver);
    scene.fill(Rect::new(0.0, 30.0, 100.0, 70.0), ramp);
    scene.stroke(Circle::new((40.0, 40.0), 30.0), &Stroke::new(5.0).dash([9.0, 4.0], 0.0), BLUE);
    let prepared = PreparedScene::new(scene);
    for scale in [1.0, 1.1, 0.3, 2.5, 40.0, 1.0] {
        let transform = Affine::translate((100.0, 70.0))
            * Affine::scale(scale)
            * Affine::translate((-50.0, -50.0));
        let plain = drawn(transform, |canvas| canvas.draw_scene(prepared.scene()));
        let quick = drawn(transform, |canvas| canvas.draw_prepared(&prepared));
        assert!(plain.contains(&204), "nothing shows at {scale}");
        assert!(plain.iter().zip(&quick).all(|(a, b)| a.abs_diff(*b) <= 2), "at {scale}");
    }
}

#[test]
fn a_prepared_scene_reports_a_fault_each_time_and_draws_nothing() {
    let mut scene = Scene::new();
    scene.fill(Rect::new(0.0, 0.0, 4.0, 4.0), RED);
    scene.fill(Rect::new(0.0, 0.0, f64::NAN, 4.0), RED);
    let (prepared, mut canvas) = (PreparedScene::new(scene), Canvas::new(4, 4).unwrap());
    for _ in 0..2 {
        assert_eq!(canvas.draw_prepared(&prepared).unwrap_err().kind(), ErrorKind::InvalidInput);
        assert_eq!(canvas.data(), [0; 64]);
    }
}

#[test]
fn skipping_what_is_hidden_changes_no_byte() {
    for seed in 0..20 {
        let (mut rng, mut whole) = (Rng::with_seed(seed), Scene::new());
        // A scene of one shape has nothing to skip.
        let mut singles = Vec::new();
        for _ in 0..25 {
            let reach = [8.0, 60.0, 400.0][rng.usize(..3)];
            let place = Affine::translate((200.0 * rng.f64(), 150.0 * rng.f64()));
            let path = place * contour(&mut rng, 3, 3, (-reach, reach), 0.25);
            let color = random_color(&mut rng);
            let color = if rng.bool() { Color { a: 255, ..color } } else { color };
            let (mut single, clip) = (Scene::new(), rng.u8(..5) == 0);
            for scene in [&mut whole, &mut single] {
                if clip {
                    scene.push_clip(Circle::new((100.0, 75.0), 60.0), FillRule::NonZero);
                }
                scene.fill(path.clone(), color);
                if clip {
                    scene.pop();
                }
            }
            singles.push(single);
        }
        let one_by_one = drawn(Affine::IDENTITY, |canvas| {
            singles.iter().try_for_each(|single| canvas.draw_scene(single))
        });
        assert!(
            drawn(Affine::IDENTITY, |canvas| canvas.draw_scene(&whole)) == one_by_one,
            "seed {seed}"
        );
    }
}
