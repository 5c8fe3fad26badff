//! Where a frame puts a shape.

use inkcast::kurbo::{Affine, Circle, Rect, Shape};
use inkcast::{Color, ErrorKind, FillRule, Frame, Image};

fn fill(frame: Frame, shape: impl Shape + Clone + Send + Sync + 'static) -> inkcast::Result<Image> {
    frame.background(Color::TRANSPARENT).fill(&shape, FillRule::NonZero, Color::WHITE)
}

/// The covered area of a picture on a clear background, in square pixels.
pub(crate) fn area(image: &Image) -> f64 {
    image.to_rgba().chunks(4).map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

#[test]
fn fitting_moves_by_whole_pixels_and_adds_the_margin() {
    let image = fill(Frame::new().margin(3), Rect::new(-100.5, 70.0, -98.0, 72.0)).unwrap();
    assert_eq!((image.width(), image.height()), (9, 8));
    assert_eq!(image.pixel(3, 3), Some(Color::rgba(255, 255, 255, 128)));
    assert_eq!(image.pixel(5, 4), Some(Color::WHITE));
}

#[test]
fn the_transform_comes_before_the_origin() {
    let frame = Frame::new().size(8, 8).origin((3.0, 1.0)).transform(Affine::scale(2.0));
    let image = fill(frame, Rect::new(1.0, 1.0, 2.0, 2.0)).unwrap();
    assert_eq!(area(&image), 4.0);
    assert_eq!([image.pixel(5, 3), image.pixel(6, 4)], [Some(Color::WHITE); 2]);
}

#[test]
fn a_fitted_picture_loses_no_ink_under_any_transform_or_origin() {
    let mut rng = fastrand::Rng::with_seed(3);
    for round in 0..100 {
        let mut number = |limit: f64| limit * (2.0 * rng.f64() - 1.0);
        let transform = Affine::new([3.0, 3.0, 3.0, 3.0, 50.0, 50.0].map(&mut number));
        let mut frame = Frame::new().margin(0).transform(transform);
        if round % 2 == 0 {
            frame = frame.origin((number(40.0), number(40.0)));
        }
        let disc = Circle::new((4.0, -9.0), 7.0);
        let expected = disc.area() * transform.determinant().abs();
        assert!((area(&fill(frame, disc).unwrap()) - expected).abs() < 0.3, "{transform:?}");
    }
}

#[test]
fn an_origin_that_would_cut_off_ink_keeps_only_its_fraction() {
    let frame = Frame::new().margin(2).origin((-7.5, -1e300));
    let image = fill(frame, Rect::new(0.0, -3.0, 1.0, -2.0)).unwrap();
    assert_eq!((image.width(), image.height()), (6, 5));
    assert_eq!(image.pixel(2, 2).unwrap().a, 128);
}

#[test]
fn the_tolerance_is_in_final_pixels() {
    let frame = Frame::new().transform(Affine::scale(100.0)).tolerance(0.5);
    let chords = area(&fill(frame, Circle::new((0.0, 0.0), 1.0)).unwrap());
    let disc = |radius| Circle::new((0.0, 0.0), radius).area();
    assert!(disc(99.5) < chords && chords < disc(99.95), "{chords}");
}

#[test]
fn impossible_frames_are_refused() {
    let kind = |frame| fill(frame, Rect::new(0.0, 0.0, 1.0, 1.0)).unwrap_err().kind();
    assert_eq!(kind(Frame::new().size(0, 5)), ErrorKind::InvalidInput);
    assert_eq!(kind(Frame::new().origin((f64::NAN, 0.0))), ErrorKind::InvalidInput);
    assert_eq!(kind(Frame::new().tolerance(0.0)), ErrorKind::InvalidInput);
    assert_eq!(kind(Frame::new().size(20_000, 20_000)), ErrorKind::LimitExceeded);
    assert_eq!(kind(Frame::new().margin(u32::MAX)), ErrorKind::LimitExceeded);
    assert_eq!(kind(Frame::new().transform(Affine::scale(1e300))), ErrorKind::LimitExceeded);
}

#[test]
fn gravity_pulls_a_shape_within_the_margins() {
    for (gravity, x, y) in
        [("northwest", 4, 1), ("center", 10, 8), ("south", 10, 15), ("East", 16, 8)]
    {
        let frame =
            Frame::new().size(20, 20).margins([1, 2, 3, 4]).gravity(gravity.parse().unwrap());
        let image = fill(frame, Rect::new(-50.0, 70.0, -48.0, 72.0)).unwrap();
        assert_eq!(
            [image.pixel(x, y), image.pixel(x + 1, y + 1)],
            [Some(Color::WHITE); 2],
            "{gravity}"
        );
    }
}

#[test]
fn a_picture_on_an_image_leaves_the_rest_of_it_as_it_was() {
    let image = Image::from_rgba(3, 1, [200, 100, 7, 255, 200, 100, 7, 3, 0, 0, 0, 255]).unwrap();
    let drawn = fill(Frame::new().on(&image), Rect::new(2.5, 0.0, 3.0, 1.0)).unwrap();
    assert_eq!(drawn.to_rgba(), [200, 100, 7, 255, 200, 100, 7, 3, 128, 128, 128, 255]);
}

#[test]
fn a_png_records_only_a_dpi_that_was_set() {
    let density = |frame| {
        let png = fill(frame, Rect::new(0.0, 0.0, 1.0, 1.0)).unwrap().encode_png().unwrap();
        let reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
        reader.info().pixel_dims.map(|per_metre| per_metre.xppu)
    };
    assert_eq!([density(Frame::new()), density(Frame::new().dpi(254.0))], [None, Some(10_000)]);
}
