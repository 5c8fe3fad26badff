//! Images as paint.

use inkcast::kurbo::{Affine, Point, Rect};
use inkcast::{
    BlendMode, Color, FilterQuality, Frame, Image, Paint, Pattern, Scene, SpreadMode, tiny_skia,
};

use super::reference::*;

/// Columns of black and white in turn.
fn stripes(width: u32, height: u32) -> Pattern {
    let color =
        |index: u32| if (index % width).is_multiple_of(2) { Color::BLACK } else { Color::WHITE };
    let rgba: Vec<_> = (0..width * height).flat_map(|index| color(index).to_array()).collect();
    Pattern::from_image(&Image::from_rgba(width, height, rgba).unwrap()).unwrap()
}

#[test]
fn patterns_match_tiny_skia() {
    let image = noise(5, 13, 9);
    let turned = Affine::new([2.137, 0.713, -0.571, 1.319, 20.0123, 11.0457]);
    for spread in [SpreadMode::Pad, SpreadMode::Repeat, SpreadMode::Reflect] {
        for filter in [FilterQuality::Nearest, FilterQuality::Bilinear, FilterQuality::Bicubic] {
            for transform in
                [Affine::IDENTITY, Affine::translate((7.0, -3.0)), Affine::scale(4.0), turned]
            {
                let ours = Paint::from(Pattern::from(image.clone()).spread(spread).filter(filter));
                let theirs = tiny_skia::Pattern::new(
                    image.as_ref(),
                    spread,
                    filter,
                    0.8,
                    skia_transform(transform),
                );
                let theirs = skia_painted(blank(), theirs, BlendMode::SourceOver, None);
                // Its bicubic filter can leave a channel above its alpha, which is no colour.
                let theirs = theirs.iter().map(|pixel| pixel.map(|value| value.min(pixel[3])));
                assert_near(
                    &painted(ours.opacity(0.8), transform),
                    theirs,
                    1.0,
                    (spread, filter, transform),
                );
            }
        }
    }
}

#[test]
fn a_pixel_right_on_the_centre_of_an_image_s_pixel_is_no_speck() {
    let image = noise(1, 3, 3);
    let texels = pixels_of(image.data());
    let texel = |x: f64, y: f64| texels[(3.0 * y.rem_euclid(3.0) + x.rem_euclid(3.0)) as usize];
    // Whole numbers put many centres on each other, but for rounding.
    let transform = Affine::new([8.0, 3.0, -3.0, 8.0, 40.0, 40.0]);
    for mode in [BlendMode::SourceOver, BlendMode::Source, BlendMode::Screen] {
        let expected = (0..).map(|index: u32| {
            let centre = Point::new(f64::from(index % WIDTH) + 0.5, f64::from(index / WIDTH) + 0.5);
            let Point { x, y } = transform.inverse() * centre - (0.5, 0.5);
            let (left, top) = (x.floor(), y.floor());
            let row = |y| lerp(texel(left, y), texel(left + 1.0, y), x - left);
            lerp(row(top), row(top + 1.0), y - top)
        });
        let paint = Paint::from(Pattern::from(image.clone())).blend(mode);
        assert_near(&painted(paint, transform), expected, 1.0, mode);
    }
}

#[test]
fn a_fraction_of_a_pixel_is_filtered() {
    let pixels = painted(stripes(2, 2), Affine::translate((0.25, 0.0)));
    let grey = (0..).map(|index: u32| if (index % WIDTH).is_multiple_of(2) { 0.25 } else { 0.75 });
    assert_near(&pixels, grey.map(|grey| [grey, grey, grey, 1.0]), 0.6, "a quarter");
}

#[test]
fn fine_detail_is_averaged_down() {
    for (width, height) in [(64, 64), (50, 7), (2, 1)] {
        for scale in [0.5, 0.3, 0.11, 1e-3, 1e-30] {
            let paint = Paint::from(stripes(width, height))
                .transform(Affine::rotate(0.3) * Affine::scale(scale));
            let grey = std::iter::repeat([0.5, 0.5, 0.5, 1.0]);
            assert_near(&painted(paint, Affine::IDENTITY), grey, 1.0, (width, height, scale));
        }
    }
}

#[test]
fn an_image_with_straight_alpha_is_premultiplied() {
    let color = Color::rgba(200, 100, 50, 77);
    let pattern = Pattern::from_image(&Image::from_rgba(1, 1, color.to_array()).unwrap()).unwrap();
    assert_near(
        &painted(pattern, Affine::IDENTITY),
        std::iter::repeat(premultiplied(color)),
        0.5,
        color,
    );
}

#[test]
fn a_pattern_too_small_for_f32_is_its_mean_colour() {
    for filter in [FilterQuality::Nearest, FilterQuality::Bilinear] {
        let paint = Paint::from(stripes(4, 4).filter(filter));
        for pixel in painted(paint.transform(Affine::scale(1e-60)), Affine::IDENTITY) {
            assert_eq!(pixel, premultiplied(Color::rgb(128, 128, 128)));
        }
    }
}

#[test]
fn a_bicubic_pattern_of_white_and_black_leaves_white_paper_white_where_it_is_white() {
    let pixels = [[0, 0, 0, 255], [255, 255, 255, 128], [255, 255, 255, 128], [0, 0, 0, 255]];
    let image = Image::from_rgba(4, 1, pixels.as_flattened()).unwrap();
    let pattern = Pattern::from_image(&image).unwrap().filter(FilterQuality::Bicubic);
    let (mut scene, area) = (Scene::new(), Rect::new(0.0, 0.0, 32.0, 1.0));
    scene.fill(area, Color::WHITE);
    scene.fill(area, Paint::from(pattern).transform(Affine::scale(8.0)));
    let drawn = Frame::new().size(32, 1).render(&scene).unwrap().to_rgba();
    assert_eq!(drawn[4 * 14..4 * 18], [255; 16]);
}
