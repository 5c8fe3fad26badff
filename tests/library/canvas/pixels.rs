//! Sizes, the caller's pixels and paths, and exact colours.

use inkcast::kurbo::{Affine, BezPath, Circle, Line};
use inkcast::tiny_skia::{PathBuilder, Pixmap};
use inkcast::{BlendMode, Canvas, Color, FillRule, Frame, Paint, Scene, Stroke, Text};

use super::reference::*;

#[test]
fn every_small_size_is_filled_to_its_last_pixel_and_no_further() {
    for (width, height) in (0..36).flat_map(|width| [0, 1, 3].map(|height| (width, height))) {
        let (row, stride) = (4 * width as usize, 4 * width as usize + 5);
        let mut bytes = vec![0; stride * height as usize];
        let mut canvas = Canvas::on_rgba(&mut bytes, width, height, stride).unwrap();
        canvas.clear(Color::BLACK);
        canvas.push_clip(EVERYWHERE, FillRule::NonZero).unwrap();
        canvas.push_layer(1.0, BlendMode::Source).unwrap();
        canvas.fill(EVERYWHERE, Color::rgba(255, 255, 255, 40)).unwrap();
        canvas.pop().unwrap();
        let paint = Paint::from(Color::rgba(255, 255, 255, 2)).blend(BlendMode::Plus);
        canvas.stroke(Line::new((-9.0, 0.0), (99.0, 0.0)), &Stroke::new(20.0), paint).unwrap();
        assert_eq!(canvas.to_image().unwrap().to_rgba().len(), row * height as usize);
        for (index, &byte) in bytes.iter().enumerate() {
            assert_eq!(byte, if index % stride < row { 42 } else { 0 }, "{width}x{height}");
        }
    }
}

#[test]
fn a_tiny_skia_path_draws_as_the_same_kurbo_path() {
    let mut builder = PathBuilder::new();
    builder.move_to(5.5, 6.0);
    builder.quad_to(70.0, -9.0, 60.25, 40.0);
    builder.cubic_to(9.0, 90.0, 40.0, 3.0, 8.0, 50.0);
    builder.close();
    builder.line_to(30.0, 66.0);
    let theirs = builder.finish().unwrap();
    let ours = BezPath::from_svg("M5.5 6Q70 -9 60.25 40C9 90 40 3 8 50ZM5.5 6L30 66").unwrap();

    let mut pixmap = Pixmap::new(WIDTH, HEIGHT).unwrap();
    let mut borrowed = pixmap.as_mut();
    let mut first = Canvas::on_pixmap_mut(&mut borrowed).unwrap();
    first.fill(&theirs, RED).unwrap();
    first.stroke(theirs, &Stroke::new(3.0), BLUE).unwrap();
    let mut second = Canvas::new(WIDTH, HEIGHT).unwrap();
    second.fill(&ours, RED).unwrap();
    second.stroke(ours, &Stroke::new(3.0), BLUE).unwrap();
    assert!(pixmap.data().contains(&255) && pixmap.data() == second.data());
}

#[test]
fn the_pen_is_transformed_with_the_path() {
    let mut canvas = Canvas::new(WIDTH, HEIGHT).unwrap();
    canvas.set_transform(Affine::new([3.0, 0.2, 0.5, 0.7, 41.0, 35.0]));
    canvas.stroke(Circle::new((0.0, 0.0), 10.0), &Stroke::new(2.0), RED).unwrap();
    let area: f64 = pixels_of(canvas.data()).iter().map(|pixel| pixel[3]).sum();
    // A ring from radius 9 to 11, times the determinant.
    assert!((area - std::f64::consts::PI * 40.0 * 2.0).abs() < 0.3, "{area}");
}

#[test]
fn a_transform_with_no_inverse_draws_nothing() {
    for transform in [Affine::scale(0.0), Affine::scale_non_uniform(1.0, 0.0)] {
        let mut canvas = Canvas::new(20, 20).unwrap();
        canvas.set_transform(transform.then_translate((5.5, 5.5).into()));
        canvas.fill(Circle::new((3.0, 3.0), 5.0), RED).unwrap();
        canvas.stroke(Circle::new((3.0, 3.0), 5.0), &Stroke::new(2.0), RED).unwrap();
        canvas.draw_text(&Text::new("a"), (0.0, 0.0)).unwrap();
        assert!(canvas.data().iter().all(|&level| level == 0));
    }
}

#[test]
fn one_colour_on_a_clear_background_keeps_its_rgb() {
    let (color, disc) = (Color::rgb(201, 7, 98), Circle::new((0.0, 0.0), 30.0));
    let mut scenes = [(); 3].map(|()| Scene::new());
    scenes[1].fill(disc, Color { a: 9, ..color });
    scenes[2].fill(disc, Color::TRANSPARENT);
    for mut scene in scenes {
        scene.stroke(disc, &Stroke::new(0.4), color);
        let rgba = Frame::new().background(Color::TRANSPARENT).render(&scene).unwrap().to_rgba();
        assert!(rgba.chunks(4).any(|pixel| (1..9).contains(&pixel[3])));
        assert!(rgba.chunks(4).all(|pixel| pixel[3] == 0 || pixel[..3] == [201, 7, 98]));
    }
}
