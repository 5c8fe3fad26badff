//! Tests of the adapters to the `image` and plotters crates.

use image::{Rgba, RgbaImage};
use inkcast::golden::{Pixels, Tolerance, compare};
use inkcast::kurbo::{Affine, Rect};
use inkcast::{Canvas, Image, PlottersBackend, Target};
use plotters::prelude::*;

#[test]
fn an_rgba_image_is_a_target_a_source_and_a_subject() {
    let mut image = RgbaImage::from_pixel(2, 1, Rgba([255, 255, 255, 0]));
    let mut canvas = Canvas::on(Target::from_image(&mut image).unwrap());
    canvas.fill(Rect::new(0.0, 0.0, 0.5, 1.0), inkcast::Color::BLACK).unwrap();
    canvas
        .draw_image(
            &RgbaImage::from_pixel(3, 3, Rgba([9, 8, 7, 255])),
            Rect::new(1.0, 0.0, 2.0, 1.0),
        )
        .unwrap();
    assert_eq!(image.as_raw(), &[0, 0, 0, 128, 9, 8, 7, 255]);
    let ours = Image::try_from(&image).unwrap();
    assert_eq!(RgbaImage::from(&ours), image);
    assert!(compare(&Pixels::from(&image), &Pixels::from(&ours), Tolerance::default()).passed());
}

#[test]
fn plotters_draws_on_whole_pixels_at_any_scale() {
    for scale in [1, 2] {
        let mut canvas = Canvas::new(8 * scale, 3 * scale).unwrap();
        canvas.set_transform(Affine::scale(scale.into()));
        let mut backend = PlottersBackend::new(&mut canvas);
        assert_eq!(backend.get_size(), (8, 3));
        backend.draw_line((1, 0), (3, 0), &BLACK).unwrap();
        backend.draw_rect((5, 0), (7, 2), &BLACK, false).unwrap();
        backend.draw_rect((0, 2), (2, 3), &BLACK, true).unwrap();
        let image = canvas.to_image().unwrap();
        let sign = |index: u32| match image.pixel(index % 8 * scale, index / 8 * scale).unwrap().a {
            0 => '.',
            255 => '#',
            _ => '?',
        };
        assert_eq!(
            (0..24).map(sign).collect::<String>(),
            [".###.###", ".....#.#", "##...###"].concat()
        );
    }
}

#[test]
fn plotters_text_lies_in_the_box_that_it_measures() {
    let mut canvas = Canvas::new(200, 200).unwrap();
    let mut backend = PlottersBackend::new(&mut canvas);
    let style = TextStyle::from(("sans-serif", 30)).transform(FontTransform::Rotate90);
    let (width, height) = backend.estimate_text_size("Hello", &style).unwrap();
    backend.draw_text("Hello", &style, (100, 50)).unwrap();
    let inked: Vec<_> = canvas
        .data()
        .chunks(4)
        .zip(0u32..)
        .filter(|(pixel, _)| pixel[3] > 0)
        .map(|(_, index)| index)
        .collect();
    assert!(inked.len() > 200);
    assert!(inked.iter().all(|index| (100 - height..100).contains(&(index % 200))
        && (50..50 + width).contains(&(index / 200))));
}
