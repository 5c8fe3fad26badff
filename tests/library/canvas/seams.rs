//! Seamless pictures, beside the mean of many points in each pixel.

use std::f64::consts::TAU;

use fastrand::Rng;
use inkcast::kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Vec2};
use inkcast::{
    BlendMode, Canvas, Color, FillRule, Frame, Gradient, Image, Paint, Scene, Stroke, Text,
};

use crate::true_area::{chords, worst_error};

const SIDE: usize = 10;

/// The reference has this many scanlines in a pixel, and this many points along each.
const LINES: usize = 256;
const POINTS: usize = 32;

enum Item {
    /// It fades from one colour at the left side to the other at the right.
    Fill(BezPath, [Color; 2]),
    Stroke(BezPath, f64, Color),
    Clip(BezPath, Vec<Item>),
    Layer(f64, Vec<Item>),
}

fn record(items: &[Item], scene: &mut Scene) {
    for item in items {
        match item {
            Item::Fill(path, [from, to]) if from == to => scene.fill(path.clone(), *from),
            Item::Fill(path, [from, to]) => scene.fill(
                path.clone(),
                Gradient::linear((0.0, 0.0), (20.0 * SIDE as f64, 0.0))
                    .stop(0.0, *from)
                    .stop(1.0, *to),
            ),
            Item::Stroke(path, width, color) => {
                scene.stroke(path.clone(), &Stroke::new(*width), *color)
            }
            Item::Clip(path, _) => scene.push_clip(path.clone(), FillRule::NonZero),
            Item::Layer(opacity, _) => scene.push_layer(*opacity, BlendMode::SourceOver),
        }
        if let Item::Clip(_, content) | Item::Layer(_, content) = item {
            record(content, scene);
            scene.pop();
        }
    }
}

/// Each scanline's points are shifted by another share of their distance.
fn shift(line: usize) -> f64 {
    (line as f64 * 0.618_033_988_7).fract()
}

/// Visits the index and the x of each point that a path winds round.
fn for_each_inside(path: &BezPath, mut visit: impl FnMut(usize, f64)) {
    let first_past = |place: f64, count: usize| (place.ceil() as usize).min(count);
    let mut crossings = std::collections::BTreeMap::<usize, Vec<_>>::new();
    for (a, b) in chords(path) {
        let line_of = |y: f64| first_past(y * LINES as f64 - 0.5, SIDE * LINES);
        for line in line_of(a.y.min(b.y))..line_of(a.y.max(b.y)) {
            let x = a.x + (b.x - a.x) * ((line as f64 + 0.5) / LINES as f64 - a.y) / (b.y - a.y);
            crossings.entry(line).or_default().push((
                first_past(x * POINTS as f64 - shift(line), SIDE * POINTS),
                if a.y < b.y { 1 } else { -1 },
            ));
        }
    }
    for (line, mut crossings) in crossings {
        crossings.sort_unstable();
        let mut winding = 0;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            for point in (pair[0].0..pair[1].0).filter(|_| winding != 0) {
                visit(line * SIDE * POINTS + point, (point as f64 + shift(line)) / POINTS as f64);
            }
        }
    }
}

/// The premultiplied colour at each point, from 0 to 1.
fn paint(items: &[Item]) -> Vec<[f64; 4]> {
    let mut points = vec![[0.0; 4]; SIDE * LINES * SIDE * POINTS];
    let mut lay = |index: usize, color: [f64; 4]| {
        points[index] = std::array::from_fn(|c| color[c] + (1.0 - color[3]) * points[index][c])
    };
    let mixed = |[from, to]: [Color; 2], x: f64| {
        let (from, to, share) = (from.to_array(), to.to_array(), x / (20.0 * SIDE as f64));
        let [r, g, b, a] = std::array::from_fn(|c| {
            (f64::from(from[c]) * (1.0 - share) + f64::from(to[c]) * share) / 255.0
        });
        [r * a, g * a, b * a, a]
    };
    for item in items {
        match item {
            Item::Fill(path, colors) => {
                for_each_inside(path, |index, x| lay(index, mixed(*colors, x)))
            }
            Item::Stroke(path, width, color) => {
                for_each_inside(&Stroke::new(*width).outline(path, 1e-4).unwrap(), |index, x| {
                    lay(index, mixed([*color; 2], x))
                })
            }
            Item::Clip(path, content) => {
                let content = paint(content);
                for_each_inside(path, |index, _| lay(index, content[index]));
            }
            Item::Layer(opacity, content) => paint(content)
                .into_iter()
                .enumerate()
                .for_each(|(index, own)| lay(index, own.map(|c| c * opacity))),
        }
    }
    points
}

fn drawn(scene: &Scene, side: u32, is_seamless: bool) -> Vec<u8> {
    let mut canvas = Canvas::new(side, side).unwrap();
    canvas.set_seamless(is_seamless);
    canvas.draw_scene(scene).unwrap();
    canvas.data().to_vec()
}

#[track_caller]
fn assert_true(items: &[Item]) {
    let (mut scene, mut truth) = (Scene::new(), vec![0.0; 4 * SIDE * SIDE]);
    record(items, &mut scene);
    for (index, color) in paint(items).into_iter().enumerate() {
        let pixel = index / (SIDE * POINTS * LINES) * SIDE + index / POINTS % SIDE;
        (0..4).for_each(|c| truth[4 * pixel + c] += 255.0 * color[c] / (LINES * POINTS) as f64);
    }
    let error = worst_error(&drawn(&scene, SIDE as u32, true), &truth);
    assert!(error <= 3.0, "off by {error}");
    assert!(worst_error(&drawn(&scene, SIDE as u32, false), &truth) > 8.0, "the case has no seam");
}

fn color(rng: &mut Rng, alpha: u8) -> Color {
    let [r, g, b] = [(); 3].map(|()| [0, 90, 255][rng.usize(..3)]);
    Color::rgba(r, g, b, alpha)
}

fn polygon(corners: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(corners[0]);
    corners[1..].iter().for_each(|&corner| path.line_to(corner));
    path.close_path();
    path
}

/// Triangles that tile a square of this size.
fn mesh(rng: &mut Rng, (count, size): (usize, f64), alpha: u8) -> Vec<Item> {
    let mut jitter = |index: usize| 0.3 + (index as f64 + 0.4 * rng.f64()) * size / count as f64;
    let corners: Vec<Vec<_>> = (0..=count)
        .map(|y| (0..=count).map(|x| Point::new(jitter(x), jitter(y))).collect())
        .collect();
    let cells =
        (0..count * count).flat_map(|cell| [0, 1].map(|half| (cell % count, cell / count, half)));
    let triangle = |(x, y, half): (usize, usize, usize)| {
        let path =
            polygon(&[corners[y][x], corners[y + 1][x + 1], corners[y + half][x + 1 - half]]);
        Item::Fill(path, [color(rng, alpha); 2])
    };
    cells.map(triangle).collect()
}

#[test]
fn meshes_of_any_fineness_are_true() {
    let mut rng = Rng::with_seed(1);
    for (fineness, alpha) in [((4, 9.0), 255), ((30, 9.0), 150), ((60, 1.5), 255)] {
        assert_true(&mesh(&mut rng, fineness, alpha));
    }
    let stripe = |row: u32| {
        Rect::new(0.0, 1.0 + f64::from(row) / 700.0, 10.0, 1.0 + f64::from(row + 1) / 700.0)
    };
    assert_true(
        &(0..1400)
            .map(|row| Item::Fill(stripe(row).to_path(0.0), [Color::BLACK; 2]))
            .collect::<Vec<_>>(),
    );
}

#[test]
fn curves_under_their_strokes_and_gradients_are_true() {
    let mut rng = Rng::with_seed(2);
    for reach in [10.0, 10.0, 10.0, 10.0, 90.0, 90.0] {
        let mut items = Vec::new();
        for _ in 0..3 {
            let mut point = |reach: f64| {
                Point::new(5.0 + reach * (rng.f64() - 0.5), 5.0 + reach * (rng.f64() - 0.5))
            };
            let mut path = polygon(&[point(10.0)]);
            path.pop();
            path.curve_to(point(reach), point(reach), point(reach));
            path.quad_to(point(reach), point(10.0));
            path.close_path();
            let alpha = [255, 120][rng.usize(..2)];
            items.push(Item::Fill(path.clone(), [color(&mut rng, 255); 2]));
            items.push(Item::Fill(path.clone(), [color(&mut rng, alpha), color(&mut rng, 255)]));
            items.push(Item::Stroke(path, 0.1 + rng.f64(), color(&mut rng, alpha)));
        }
        assert_true(&items);
    }
}

#[test]
fn clips_and_plain_layers_are_true() {
    let mut rng = Rng::with_seed(3);
    let (disc, half) = (Circle::new((5.0, 5.0), 3.7).to_path(1e-4), |x0, x1| {
        Rect::new(x0, 0.6, x1, 9.2).to_path(0.0)
    });
    let mut mesh = |alpha| mesh(&mut rng, (3, 9.0), alpha);
    assert_true(&[
        Item::Fill(disc.clone(), [Color::WHITE; 2]),
        Item::Clip(disc.clone(), mesh(255)),
    ]);
    assert_true(&[
        Item::Clip(half(0.0, 4.5), mesh(255)),
        Item::Clip(half(4.5, 9.0), vec![Item::Clip(disc.clone(), mesh(200))]),
    ]);
    let nested =
        vec![Item::Layer(0.7, mesh(255)), Item::Clip(disc, vec![Item::Layer(0.5, mesh(255))])];
    assert_true(&[Item::Layer(1.0, mesh(255)), Item::Layer(0.6, nested)]);
}

#[test]
fn thousands_of_slices_meet_in_one_pixel() {
    let (mut rng, centre) = (Rng::with_seed(4), Point::new(5.3, 5.6));
    let rim = |index: u32| centre + 2.0 * Vec2::from_angle(TAU * f64::from(index % 3000) / 3000.0);
    let slice = |index| {
        Item::Fill(
            polygon(&[centre, rim(index), rim(index + 1)]),
            [Color::rgb(rng.u8(..60), (index / 12) as u8, 0); 2],
        )
    };
    assert_true(&(0..3000).map(slice).collect::<Vec<_>>());
}

#[test]
fn text_hides_the_same_text() {
    for size in [13.0, 150.0] {
        let [hidden, alone] = [&[Color::WHITE, Color::BLACK][..], &[Color::BLACK]].map(|colors| {
            let mut scene = Scene::new();
            colors.iter().for_each(|&color| {
                scene.draw_text(&Text::new("Ag").size(size).color(color), (0.3, 110.0)).unwrap()
            });
            drawn(&scene, 200, true)
        });
        assert!(hidden.iter().zip(&alone).all(|(a, b)| a.abs_diff(*b) <= 2));
    }
}

#[test]
fn a_pixel_with_one_edge_keeps_its_value() {
    let mut scene = Scene::new();
    for radius in [45.0, 30.0, 9.0, 2.0] {
        scene.fill(Circle::new((50.2, 49.7), radius), Color::rgba(200, 7, 99, 130));
    }
    assert!(drawn(&scene, 100, true) == drawn(&scene, 100, false));
}

#[test]
fn a_blend_mode_has_no_seams_within_its_layer() {
    let mut scene = Scene::new();
    scene.fill(
        Rect::new(0.0, 0.0, 1.0, 1.0),
        Paint::from(Color::rgb(200, 200, 200)).blend(BlendMode::Source),
    );
    scene.push_layer(1.0, BlendMode::Multiply);
    [0.0, 0.5]
        .into_iter()
        .for_each(|x| scene.fill(Rect::new(x, 0.0, x + 0.5, 1.0), Color::rgb(255, 0, 0)));
    assert_eq!(drawn(&scene, 1, true), [200, 0, 0, 255]);
}

#[test]
fn threads_streams_and_open_clips_change_no_pixel() {
    let (mut scene, zoom) = (Scene::new(), Affine::scale(45.0));
    record(&mesh(&mut Rng::with_seed(5), (12, 9.0), 255), &mut scene);
    let mut canvas = Canvas::new(450, 450).unwrap();
    canvas.clear(Color::WHITE);
    canvas.push_clip(Circle::new((0.0, 0.0), 999.0), FillRule::NonZero).unwrap();
    canvas.set_seamless(true);
    canvas.set_transform(zoom);
    canvas.draw_scene(&scene).unwrap();
    for threads in [1, 3] {
        let (frame, mut png) = (
            Frame::new().size(450, 450).transform(zoom).seamless(true).threads(threads),
            Vec::new(),
        );
        frame.place(&scene).unwrap().write_png(&mut png).unwrap();
        assert!(Image::decode_png(&png).unwrap().to_rgba() == canvas.data());
    }
    assert!(Frame::new().seamless(true).gamma(2.0).render(&scene).is_err());
}
