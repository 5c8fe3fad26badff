//! Other people's pixels, glyphs and images.

use inkcast::font::GlyphId;
use inkcast::kurbo::{Circle, Rect};
use inkcast::text::GlyphRun;
use inkcast::{
    BlendMode, Canvas, Color, Effect, Font, Frame, Gradient, Image, Paint, PixelFormat, Scene,
    Target, Text,
};

use crate::font::build::colored;

/// Takes each route to the pixels: a colour, a shader, a blend mode, a layer and a blur.
fn draw(canvas: &mut Canvas<'_>, background: Color) -> inkcast::Result<()> {
    canvas.clear(background);
    canvas.fill(Circle::new((20.0, 20.0), 25.0), Color::rgba(250, 100, 10, 200))?;
    let ramp = Gradient::linear((0.0, 0.0), (70.0, 9.0))
        .stop(0.0, Color::rgb(0, 0, 255))
        .stop(1.0, Color::rgba(9, 200, 9, 99));
    canvas.fill(Circle::new((60.0, 30.0), 41.0), &ramp)?;
    canvas.fill(
        Circle::new((45.0, 30.0), 9.0),
        Paint::from(Color::rgb(200, 30, 90)).blend(BlendMode::Multiply),
    )?;
    canvas.push_effect(&Effect::new().shadow((2.0, 2.0), 2.0, Color::rgb(90, 0, 0)))?;
    canvas.draw_text(&Text::new("Ag").color(Color::rgb(0, 90, 200)), (30.0, 38.0))?;
    canvas.pop()
}

#[test]
fn every_format_holds_the_same_picture() {
    use PixelFormat::*;
    for format in [PremultipliedBgra, StraightRgba, Xrgb, Alpha, Rgb, Bgr] {
        for background in [Color::rgb(9, 99, 199), Color::TRANSPARENT]
            .into_iter()
            .take(if matches!(format, Xrgb | Rgb | Bgr) { 1 } else { 2 })
        {
            let mut own = Canvas::new(75, 41).unwrap();
            draw(&mut own, background).unwrap();
            let size = match format {
                Alpha => 1,
                Rgb | Bgr => 3,
                _ => 4,
            };
            let mut bytes = vec![7; (75 * size + 3) * 41];
            draw(
                &mut Canvas::on(Target::new(&mut bytes, format, 75, 41, 75 * size + 3).unwrap()),
                background,
            )
            .unwrap();
            for (row, expected) in bytes.chunks(75 * size + 3).zip(own.data().chunks(4 * 75)) {
                assert_eq!(row[75 * size..], [7; 3]);
                for (pixel, &[r, g, b, a]) in row.chunks(size).zip(expected.as_chunks().0) {
                    match format {
                        PremultipliedBgra => assert_eq!(pixel, [b, g, r, a]),
                        Xrgb => assert_eq!(pixel, u32::from_be_bytes([0, r, g, b]).to_ne_bytes()),
                        Alpha => assert_eq!(pixel, [a]),
                        Rgb => assert_eq!(pixel, [r, g, b]),
                        Bgr => assert_eq!(pixel, [b, g, r]),
                        _ => {
                            let premultiplied = |channel: usize| {
                                f64::from(pixel[channel]) * f64::from(pixel[3]) / 255.0
                            };
                            assert!(
                                [r, g, b]
                                    .iter()
                                    .enumerate()
                                    .all(|(c, &own)| (premultiplied(c) - f64::from(own)).abs()
                                        <= 2.0)
                            );
                            assert!(pixel[3].abs_diff(a) <= 1);
                        }
                    }
                }
            }
        }
    }
}

#[test]
fn grey_pixels_hold_the_same_picture_as_grey_rgba() {
    let draw = |canvas: &mut Canvas<'_>| {
        canvas.clear(Color::rgb(77, 77, 77));
        canvas.fill(Circle::new((20.0, 20.0), 25.0), Color::rgba(250, 250, 250, 200)).unwrap();
        canvas.draw_text(&Text::new("Grey"), (3.0, 30.0)).unwrap();
    };
    let (mut own, mut grey) = (Canvas::new(63, 41).unwrap(), vec![0; 63 * 41]);
    draw(&mut own);
    draw(&mut Canvas::on(Target::new(&mut grey, PixelFormat::Grey, 63, 41, 63).unwrap()));
    assert!(grey.iter().eq(own.data().iter().step_by(4)));
}

#[test]
fn grey_pixels_take_the_luma_of_a_colour() {
    let mut pixels = [0; 4];
    let mut canvas = Canvas::on(Target::new(&mut pixels, PixelFormat::Grey, 4, 1, 4).unwrap());
    canvas.clear(Color::rgb(200, 200, 200));
    canvas.fill(Rect::new(0.75, 0.0, 2.0, 1.0), Color::rgb(255, 0, 0)).unwrap();
    canvas.fill(Rect::new(2.0, 0.0, 3.0, 1.0), Color::rgb(0, 255, 0)).unwrap();
    // Red is 0.299 of white and green 0.587, and 169 is a quarter of the way from 200 to red.
    assert_eq!(pixels, [169, 76, 150, 200]);
}

#[test]
fn straight_pixels_keep_their_exact_colours() {
    let mut pixels = [[255, 255, 255, 0], [1, 2, 3, 0], [201, 77, 3, 2], [201, 77, 3, 2]];
    let mut canvas = Canvas::on(
        Target::new(pixels.as_flattened_mut(), PixelFormat::StraightRgba, 4, 1, 16).unwrap(),
    );
    canvas.fill(Rect::new(0.5, 0.0, 1.02, 1.0), Color::rgb(7, 99, 201)).unwrap();
    canvas
        .fill(Rect::new(3.0, 0.0, 4.0, 1.0), Paint::from(Color::WHITE).blend(BlendMode::Source))
        .unwrap();
    assert_eq!(pixels, [[7, 99, 201, 128], [7, 99, 201, 5], [201, 77, 3, 2], [255; 4]]);
}

#[test]
fn a_new_frame_allocates_nothing() {
    let (mut canvas, mut window) = (Canvas::new(0, 0).unwrap(), vec![0; 200 * 100]);
    let mut frame = || {
        let target = Target::from_words(&mut window, 200, 100).unwrap();
        canvas
            .draw_on(target, |frame| frame.fill(Circle::new((90.0, 50.0), 45.0), Color::WHITE))
            .unwrap();
    };
    (0..2).for_each(|_| frame());
    assert_eq!(allocation_counter::measure(frame).count_total, 0);
    let open = canvas.draw_on(Target::from_words(&mut window, 200, 100).unwrap(), |frame| {
        frame.push_layer(1.0, BlendMode::Darken)
    });
    assert!(open.is_err() && canvas.pop().is_err());
}

#[test]
fn a_glyph_run_is_the_text_that_it_was_shaped_from() {
    let font = Font::from_bytes(colored(&['1']), 0).unwrap();
    let layout =
        Text::new("a__1o\u{338}").font(&font).color(Color::rgba(0, 0, 99, 200)).layout().unwrap();
    let run =
        GlyphRun::new(&font, 32.0, layout.glyphs().iter().map(|glyph| (glyph.id, glyph.position)));
    let (mut scene, frame) = (Scene::new(), Frame::new().size(99, 50).origin((0.3, 35.0)));
    scene.draw_glyphs(&run, Color::rgba(0, 0, 99, 200)).unwrap();
    let pixels = frame.render(&scene).unwrap().to_rgba();
    assert!(
        pixels == layout.render(&frame).unwrap().to_rgba()
            && pixels.as_chunks().0.contains(&[255, 0, 0, 255])
    );
    for (size, id, x) in [(0.0, 1, 0.0), (9.0, 99_999, 0.0), (9.0, 1, f64::NAN)] {
        assert!(
            scene
                .draw_glyphs(&GlyphRun::new(&font, size, [(GlyphId(id), (x, 0.0))]), Color::BLACK)
                .is_err()
        );
    }
}

#[test]
fn an_image_is_stretched_over_its_rectangle() {
    let image = Image::from_rgba(2, 1, [0, 0, 0, 255, 200, 0, 0, 255]).unwrap();
    let mut canvas = Canvas::new(6, 1).unwrap();
    canvas.draw_image(&image, Rect::new(1.0, 0.0, 5.0, 1.0)).unwrap();
    canvas.draw_image(&image, Rect::ZERO).unwrap();
    let reds = canvas.data().chunks(4).map(|pixel| (pixel[0], pixel[3]));
    assert_eq!(
        reds.collect::<Vec<_>>(),
        [(0, 0), (0, 255), (50, 255), (150, 255), (200, 255), (0, 0)]
    );
}

#[test]
fn a_gradient_of_one_colour_keeps_it_at_every_alpha() {
    let (navy, mut scene) = (Color::rgb(0, 0, 64), Scene::new());
    scene.push_layer(0.5, BlendMode::Xor);
    scene.clear();
    let fade = Gradient::linear((0.0, 0.0), (256.0, 0.0))
        .stop(0.0, navy)
        .stop(1.0, Color { a: 0, ..navy });
    scene.fill(Rect::new(0.0, 0.0, 256.0, 1.0), fade);
    let image = Frame::new().size(256, 1).background(Color::TRANSPARENT).render(&scene).unwrap();
    assert_eq!(image.pixel(253, 0), Some(Color { a: 2, ..navy }));
}

const _: () = {
    const fn unwind_safe<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    unwind_safe::<(Font, Text, inkcast::text::Layout, Scene, GlyphRun)>();
};
