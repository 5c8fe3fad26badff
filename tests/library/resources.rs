//! What drawing costs in memory, and that threads and streaming change no pixel.

use std::sync::Mutex;

use fastrand::Rng;
use inkcast::curve::{Bezier, Spline};
use inkcast::kurbo::{Affine, BezPath, Circle, Point, Rect, Shape};
use inkcast::raster::{Mask, PreparedPath, Rasterizer};
use inkcast::{
    BlendMode, Canvas, Color, Compression, FillRule, Font, Frame, Gradient, Image, LineJoin, Paint,
    Scene, Stroke,
};

fn scribble(rng: &mut Rng, segments: usize, side: f64) -> BezPath {
    let mut point = || Point::new(side * rng.f64(), side * rng.f64());
    let mut path = BezPath::new();
    path.move_to(point());
    (0..segments).for_each(|_| path.curve_to(point(), point(), point()));
    path
}

/// Allocations in a third run, once buffers that trade places have all grown.
fn allocations_when_warm(mut work: impl FnMut()) -> u64 {
    work();
    work();
    allocation_counter::measure(work).count_total
}

#[test]
fn a_warm_rasterizer_allocates_nothing() {
    let font = Font::builtin();
    let outline = font.outline(font.glyph_id('&').unwrap()).unwrap();
    let glyph = PreparedPath::new(outline, FillRule::NonZero).unwrap();
    let mut rng = Rng::with_seed(1);
    let paths = [scribble(&mut rng, 5, 700.0), scribble(&mut rng, 300, 20.0)];
    let (mut rasterizer, mut mask) = (Rasterizer::new(), Mask::default());
    let work = || {
        for side in [16, 200, 600] {
            mask.resize(side, side).unwrap();
            let to_mask = Affine::scale(0.9 * f64::from(side) / font.units_per_em());
            rasterizer
                .fill_prepared(&glyph, to_mask.then_translate((0.0, 4.0).into()), &mut mask)
                .unwrap();
            let disc = Circle::new((9.0, 9.0), 90.0);
            rasterizer
                .spans(disc, Affine::IDENTITY, FillRule::EvenOdd, (side, side), |_| {})
                .unwrap();
            for path in &paths {
                rasterizer.fill(path, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
            }
        }
    };
    assert_eq!(allocations_when_warm(work), 0);
}

#[test]
fn a_warm_canvas_fills_and_strokes_in_a_colour_without_allocating() {
    let path = scribble(&mut Rng::with_seed(2), 6, 300.0);
    let stroke = Stroke::new(5.0).join(LineJoin::Round).dash([40.0, 9.0], 0.0);
    let mut canvas = Canvas::new(300, 300).unwrap();
    let work = || {
        canvas.fill(&path, Color::rgba(9, 99, 199, 100)).unwrap();
        canvas.stroke(&path, &stroke, Color::BLACK).unwrap();
    };
    assert_eq!(allocations_when_warm(work), 0);
}

#[test]
fn a_warm_canvas_draws_splines_without_allocating() {
    let ellipse = Spline::ellipse(Point::new(50.0, 50.0), (40.0, 20.0).into(), 0.3).unwrap();
    let points: Vec<_> =
        (0..9).map(|i| Point::new(10.0 * f64::from(i), 90.0 * f64::from(i % 2))).collect();
    let wave = Spline::from(Bezier::new(&points).unwrap());
    let (mut canvas, pen) = (Canvas::new(100, 100).unwrap(), Stroke::new(2.0));
    let work = || {
        canvas.fill(&ellipse, Color::BLACK).unwrap();
        canvas.stroke(&wave, &pen, Color::WHITE).unwrap();
    };
    assert_eq!(allocations_when_warm(work), 0);
}

#[test]
fn two_readers_of_splines_at_once_each_get_their_own_elements() {
    let circle = |radius| Spline::ellipse(Point::ZERO, (radius, radius).into(), 0.0).unwrap();
    let (small, large) = (circle(1.0), circle(50.0));
    let alone = [&small, &large].map(|spline| spline.path_elements(1e-3).collect::<Vec<_>>());
    let (first, second) = (small.path_elements(1e-3), large.path_elements(1e-3));
    assert_eq!(second.collect::<Vec<_>>(), alone[1]);
    assert_eq!(first.collect::<Vec<_>>(), alone[0]);
}

#[test]
fn a_layer_takes_memory_for_its_bounds_alone() {
    let mut canvas = Canvas::new(4000, 4000).unwrap();
    let used = allocation_counter::measure(|| {
        canvas.push_layer(0.5, BlendMode::Multiply).unwrap();
        canvas.fill(Circle::new((3000.0, 3000.0), 20.0), Color::BLACK).unwrap();
        canvas.pop().unwrap();
    });
    assert!(used.bytes_max < 100_000, "{used:?}");
}

#[test]
fn a_png_is_written_without_holding_the_picture() {
    let mut scene = Scene::new();
    scene.fill(Circle::new((2500.0, 2500.0), 2000.0), Color::rgb(200, 0, 0));
    scene.fill(Rect::new(0.0, 0.0, 900.0, 5000.0), Color::rgb(0, 0, 200));
    let picture = Frame::new().size(5000, 5000).threads(1).place(&scene).unwrap();
    let used = allocation_counter::measure(|| picture.write_png(std::io::sink()).unwrap());
    assert!(used.bytes_max < 5000 * 5000 * 4 / 20, "{used:?}");
}

fn busy_scene(color: impl Fn(&mut Rng) -> Color) -> Scene {
    let (mut scene, mut rng) = (Scene::new(), Rng::with_seed(3));
    for index in 0..70 {
        scene.set_transform(Affine::translate((800.0 * rng.f64(), 800.0 * rng.f64())));
        let (path, from) = (scribble(&mut rng, 2, 200.0), color(&mut rng));
        let ramp = Gradient::radial((99.0, 99.0), 99.0).stop(0.0, from).stop(1.0, color(&mut rng));
        let paint = if index % 7 == 0 && from.a != 255 { Paint::from(ramp) } else { from.into() };
        match index % 10 {
            3 => scene.push_clip(Circle::new((0.0, 0.0), 500.0), FillRule::NonZero),
            4 => scene.push_layer(0.7, BlendMode::SourceOver),
            8 | 9 => scene.pop(),
            _ => {}
        }
        scene.fill(path.clone(), &paint);
        scene.stroke(path, &Stroke::new(3.0), color(&mut rng));
    }
    scene
}

#[test]
fn threads_and_streaming_change_no_pixel() {
    let colors: [fn(&mut Rng) -> Color; 3] = [
        |rng| Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..)),
        |rng| Color::rgba(90, 90, 90, rng.u8(..)),
        |_| Color::rgb(10, 120, 60),
    ];
    for (color, background) in
        colors.into_iter().zip([Color::TRANSPARENT, Color::WHITE, Color::TRANSPARENT])
    {
        let scene = busy_scene(color);
        let frame = |threads| Frame::new().size(901, 899).background(background).threads(threads);
        let png = |frame: Frame| {
            let mut file = Vec::new();
            frame.place(&scene).unwrap().write_png(&mut file).unwrap();
            file
        };
        let (pixels, file) = (frame(1).render(&scene).unwrap().to_rgba(), png(frame(1)));
        assert!(frame(3).render(&scene).unwrap().to_rgba() == pixels);
        assert!(png(frame(5)) == file);
        let quick = png(frame(2).compression(Compression::Fast));
        assert!(quick.len() > file.len());
        for file in [file, quick] {
            assert!(Image::decode_png(&file).unwrap().to_rgba() == pixels);
        }
        let [one, three] = [1, 3].map(|threads| {
            let mut canvas = Canvas::new(901, 899).unwrap();
            canvas.set_threads(threads);
            canvas.draw_scene(&scene).unwrap();
            canvas.data().to_vec()
        });
        assert!(one == three);
    }
}

#[test]
fn progress_rises_to_one() {
    let (scene, shares) = (Scene::new(), Mutex::new(Vec::new()));
    let picture = Frame::new().size(3000, 3000).threads(1).place(&scene).unwrap();
    picture
        .on_progress(|share| shares.lock().unwrap().push(share))
        .write_png(std::io::sink())
        .unwrap();
    let shares = shares.lock().unwrap();
    assert!(shares.len() > 1 && shares.is_sorted() && shares.ends_with(&[1.0]), "{shares:?}");
}
