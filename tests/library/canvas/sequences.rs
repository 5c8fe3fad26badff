//! Random sequences of calls, against a model that keeps every clip and layer at full size.

use fastrand::Rng;
use inkcast::kurbo::{Affine, BezPath, Circle, Point, Rect, Shape};
use inkcast::{BlendMode, Canvas, Color, FillRule, Frame, Gradient, Paint, Pattern, Scene};

use super::reference::*;

enum Call {
    Fill(BezPath, FillRule, Paint, BlendMode),
    Clip(BezPath, FillRule),
    Layer(f64, BlendMode),
    Pop,
}

fn random_shape(rng: &mut Rng) -> BezPath {
    let (kind, radius) = (rng.u8(..9), rng.f64() * 45.0);
    let mut point = || Point::new(rng.f64() * 130.0 - 25.0, rng.f64() * 120.0 - 25.0);
    match kind {
        0 => Rect::from_points(point().round(), point().round()).to_path(0.1),
        1 => Rect::from_points(point(), point()).to_path(0.1),
        2 => Circle::new(point(), radius / 8.0).to_path(0.1),
        3 | 4 => Circle::new(point(), radius).to_path(0.1),
        5 => EVERYWHERE.to_path(0.1),
        _ => {
            let mut path = BezPath::new();
            path.move_to(point());
            (0..4).for_each(|_| path.quad_to(point(), point()));
            path
        }
    }
}

fn random_paint(rng: &mut Rng) -> Paint {
    let [first, last] = [(); 2].map(|()| random_color(rng));
    match rng.u8(..4) {
        0 => Gradient::linear((5.0, 9.0), (70.0, 50.0)).stop(0.0, first).stop(1.0, last).into(),
        1 => Pattern::from(noise(rng.u64(..), 7, 5)).into(),
        _ => first.into(),
    }
}

/// Calls that close all that they open. A gradient comes first, so a scene is never a mere mask.
fn random_calls(rng: &mut Rng) -> Vec<Call> {
    let wash = Gradient::radial((30.0, 30.0), 60.0).stop(0.0, RED).stop(1.0, Color::TRANSPARENT);
    let mut calls =
        vec![Call::Fill(random_shape(rng), FillRule::NonZero, wash.into(), BlendMode::SourceOver)];
    let mut depth = 0;
    for _ in 0..14 {
        let rule = if rng.bool() { FillRule::NonZero } else { FillRule::EvenOdd };
        let mode =
            if rng.bool() { BlendMode::SourceOver } else { *rng.choice(STEADY_MODES).unwrap() };
        let (call, change) = match rng.u8(..10) {
            0 => (Call::Clip(random_shape(rng), rule), 1),
            1 | 2 => (Call::Layer(f64::from(rng.u8(1..=7).min(5)) / 5.0, mode), 1),
            3 | 4 if depth > 0 => (Call::Pop, -1),
            _ => (Call::Fill(random_shape(rng), rule, random_paint(rng), mode), 0),
        };
        calls.push(call);
        depth += change;
    }
    calls.extend((0..depth).map(|_| Call::Pop));
    calls
}

fn model(calls: &mut std::slice::Iter<'_, Call>, clip: &[f64], pixels: &mut [Pixel]) {
    let clipped = |path, rule| -> Vec<f64> {
        coverage(path, rule).iter().zip(clip).map(|(a, b)| a * b).collect()
    };
    while let Some(call) = calls.next() {
        let (source, shares, mode) = match call {
            Call::Fill(path, rule, paint, mode) => {
                (painted(paint, Affine::IDENTITY), clipped(path, *rule), *mode)
            }
            Call::Clip(path, rule) => {
                model(calls, &clipped(path, *rule), pixels);
                continue;
            }
            Call::Layer(opacity, mode) => {
                let mut layer = vec![[0.0; 4]; pixels.len()];
                model(calls, &vec![1.0; pixels.len()], &mut layer);
                (
                    layer.iter().map(|&pixel| lerp([0.0; 4], pixel, *opacity)).collect(),
                    clip.to_vec(),
                    *mode,
                )
            }
            Call::Pop => return,
        };
        for ((pixel, source), share) in pixels.iter_mut().zip(source).zip(shares) {
            *pixel = lerp(*pixel, blend(mode, source, *pixel), share);
        }
    }
}

fn draw(calls: &[Call], canvas: &mut Canvas<'_>) {
    for call in calls {
        match call {
            Call::Fill(path, rule, paint, mode) => {
                canvas.fill_by(path, *rule, paint.clone().blend(*mode))
            }
            Call::Clip(path, rule) => canvas.push_clip(path, *rule),
            Call::Layer(opacity, mode) => canvas.push_layer(*opacity, *mode),
            Call::Pop => canvas.pop(),
        }
        .unwrap();
    }
}

fn record(calls: Vec<Call>) -> Scene {
    let mut scene = Scene::new();
    for call in calls {
        match call {
            Call::Fill(path, rule, paint, mode) => scene.fill_by(path, rule, paint.blend(mode)),
            Call::Clip(path, rule) => scene.push_clip(path, rule),
            Call::Layer(opacity, mode) => scene.push_layer(opacity, mode),
            Call::Pop => scene.pop(),
        }
    }
    scene
}

#[test]
fn a_canvas_follows_the_model_and_leaves_its_padding_alone() {
    let (row, stride) = (4 * WIDTH as usize, 4 * WIDTH as usize + 7);
    for seed in 0..200 {
        let (calls, backdrop) =
            (random_calls(&mut Rng::with_seed(seed)), noise(seed, WIDTH, HEIGHT));
        let mut bytes = backdrop.data().chunks(row).collect::<Vec<_>>().join(&[0xA5; 7][..]);
        draw(&calls, &mut Canvas::on_rgba(&mut bytes, WIDTH, HEIGHT, stride).unwrap());
        assert!(bytes.chunks(stride).all(|line| line[row..].iter().all(|&byte| byte == 0xA5)));

        let mut expected = pixels_of(backdrop.data());
        model(&mut calls.iter(), &vec![1.0; expected.len()], &mut expected);
        let actual: Vec<_> =
            bytes.chunks(stride).flat_map(|line| pixels_of(&line[..row])).collect();
        // The model never rounds, and the canvas does at each of up to 15 calls.
        assert_near(&actual, expected, 4.0, seed);
    }
}

#[test]
fn a_scene_gives_the_same_picture_as_a_canvas() {
    // These are reused, so anything left over from one sequence would show in the next.
    let [mut direct, mut replayed] = [(); 2].map(|()| Canvas::new(WIDTH, HEIGHT).unwrap());
    for seed in 1000..1200 {
        let mut rng = Rng::with_seed(seed);
        let (calls, background) = (random_calls(&mut rng), random_color(&mut rng));
        direct.clear(background);
        draw(&calls, &mut direct);
        let scene = record(calls);
        replayed.clear(background);
        replayed.draw_scene(&scene).unwrap();
        assert!(direct.data() == replayed.data(), "{seed}");
        let frame = Frame::new().size(WIDTH, HEIGHT).background(background);
        assert!(
            frame.render(&scene).unwrap().to_rgba() == direct.to_image().unwrap().to_rgba(),
            "{seed}"
        );
    }
}
