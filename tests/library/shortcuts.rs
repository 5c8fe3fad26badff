//! The shapes that a canvas draws by a way of their own, each beside its true area.

use std::f64::consts::TAU;

use fastrand::Rng;
use inkcast::kurbo::{Affine, BezPath, Circle, CubicBez, Point, Rect, Shape, Vec2};
use inkcast::{Canvas, Color, FillRule, LineCap, LineJoin, Scene, Stroke};

use crate::routes::by_every_route;
use crate::swept_area::Pen;
use crate::true_area::{coverage, worst_error};

fn alpha_of(scene: &Scene, (width, height): (u32, u32), threads: usize) -> Vec<u8> {
    let mut canvas = Canvas::new(width, height).unwrap();
    canvas.set_threads(threads);
    canvas.draw_scene(scene).unwrap();
    canvas.data().as_chunks::<4>().0.iter().map(|pixel| pixel[3]).collect()
}

#[test]
fn a_rectangle_covers_the_product_of_its_sides() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let side = [1.0, 6.0, 90.0][rng.usize(..3)];
        let mut point = |reach: f64| Point::new(reach * rng.f64(), reach * rng.f64());
        let corner = point(80.0) - Vec2::new(10.0, 10.0);
        let rect = Rect::from_points(corner, corner + point(side).to_vec2());
        let overlap = |index: u32| {
            let pixel =
                Rect::from_origin_size((f64::from(index % 75), f64::from(index / 75)), (1.0, 1.0));
            255.0 * pixel.intersect(rect).area()
        };
        let truth: Vec<_> = (0..75 * 70).map(overlap).collect();
        let (mut filled, mut clipped) = (Scene::new(), Scene::new());
        filled.fill(rect.to_path(0.0).reverse_subpaths(), Color::BLACK);
        clipped.push_clip(rect, FillRule::EvenOdd);
        clipped.fill(Rect::new(-1.0, -1.0, 99.0, 99.0), Color::BLACK);
        for scene in [filled, clipped] {
            assert!(worst_error(&alpha_of(&scene, (75, 70), 1), &truth) < 0.52, "{rect:?}");
        }
    }
}

#[test]
fn a_pixel_full_of_specks_has_their_area() {
    let disc = Circle::new((0.5, 0.5), 0.48).to_path(0.1);
    let drop = BezPath::from_svg("M0.5 0C2 1.3 -1 1.3 0.5 0Z").unwrap();
    for (speck, count) in [&disc, &drop].into_iter().flat_map(|it| [2, 5, 12].map(|n| (it, n))) {
        let mut path = BezPath::new();
        for index in 0..count * count {
            let cell = Vec2::new(f64::from(index % count), f64::from(index / count));
            path.extend(Affine::translate(cell).then_scale(1.0 / f64::from(count)) * speck);
        }
        for (route, levels) in by_every_route(&path, FillRule::NonZero, Affine::IDENTITY, (1, 1)) {
            let error = worst_error(&levels, &[255.0 * speck.area().abs()]);
            assert!(error <= 1.0, "{route} is off by {error} for {count} by {count}");
        }
    }
}

#[test]
fn a_long_stroke_is_whole_where_its_slabs_meet() {
    const POINTS: u32 = 20_000;
    for (join, is_closed) in [(LineJoin::Miter, true), (LineJoin::Round, false)] {
        // A zigzag ring. Its 40 corners have many points in line between them.
        let corner = |index: u32| {
            let way = Vec2::from_angle(TAU * f64::from(index % 40) / 40.0);
            let reach = if index.is_multiple_of(2) { 1.0 } else { 0.55 };
            Point::new(20.0 + 14.0 * reach * way.x, 150.0 + 140.0 * reach * way.y)
        };
        let through = |points: &mut dyn Iterator<Item = Point>| {
            let mut path = BezPath::new();
            path.move_to(corner(0));
            points.for_each(|point| path.line_to(point));
            if is_closed {
                path.close_path();
            }
            path
        };
        let per_side = POINTS / 40;
        let long = through(&mut (1..=39 * per_side).map(|index| {
            let (side, share) =
                (index / per_side, f64::from(index % per_side) / f64::from(per_side));
            corner(side).lerp(corner(side + 1), share)
        }));
        let pen = Pen { width: 1.5, cap: LineCap::Square, join, limit: 4.0 };
        let truth =
            coverage(&pen.pieces(&through(&mut (1..40).map(corner))), FillRule::NonZero, 40, 300);
        let mut scene = Scene::new();
        scene.stroke(long, &Stroke::new(pen.width).cap(pen.cap).join(join), Color::BLACK);
        let drawn = alpha_of(&scene, (40, 300), 1);
        assert!(worst_error(&drawn, &truth) <= 1.0, "{join:?}");
        assert_eq!(drawn, alpha_of(&scene, (40, 300), 3));
    }
}

#[test]
fn thin_strokes_of_tiny_curves_lose_no_ink_at_their_folds() {
    let mut rng = Rng::with_seed(2);
    for round in 0..60 {
        let mut point = || Point::new(1.0 + 2.0 * rng.f64(), 1.0 + 2.0 * rng.f64());
        let (start, handle, end) = (point(), point(), point());
        // A handle that lies on its end makes the curvature there infinite.
        let curve = CubicBez::new(start, if round % 2 == 0 { start } else { point() }, handle, end);
        let path = Affine::scale_about([0.2, 1.0][round / 2 % 2], (2.0, 2.0)) * curve.to_path(0.0);
        let width = [0.04, 0.15, 0.6][round % 3];
        let pen = Pen { width, cap: LineCap::Butt, join: LineJoin::Miter, limit: 4.0 };
        let truth = coverage(&pen.pieces(&path), FillRule::NonZero, 4, 4);
        let mut scene = Scene::new();
        scene.stroke(path, &Stroke::new(width), Color::BLACK);
        assert!(
            worst_error(&alpha_of(&scene, (4, 4), 1), &truth) <= 1.0,
            "{curve:?}, {width} wide"
        );
    }
}
