//! Drawing SVG documents.

mod crisp;
mod css;
mod document;
mod drawing;
mod filters;
mod labels;
mod linked;
mod text;

use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Image, Result};

/// A document of 40 by 40 pixels.
fn document(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' width='40' height='40'>{body}</svg>")
}

fn read(body: &str) -> Result<Svg> {
    Svg::from_bytes(document(body), &SvgOptions::new())
}

fn draw(body: &str) -> Image {
    Svg::from_bytes(document(body), &SvgOptions::new().strict(true)).unwrap().render().unwrap()
}

/// The sum of alpha, in pixels.
fn area(image: &Image) -> f64 {
    image.to_rgba().chunks(4).map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

#[track_caller]
fn assert_pixel(image: &Image, (x, y): (u32, u32), expected: [u8; 4]) {
    let actual = image.pixel(x, y).unwrap().to_array();
    let is_near = actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1);
    assert!(is_near, "({x}, {y}) is {actual:?}, not {expected:?}");
}

#[cfg(feature = "golden")]
mod goldens {
    use super::*;
    use crate::golden::suite::golden;

    fn render(text: &str) -> Image {
        Svg::from_bytes(text, &SvgOptions::new().strict(true)).unwrap().render().unwrap()
    }

    golden!(svg_paints, render(include_str!("paints.svg")));
    golden!(svg_groups, render(include_str!("groups.svg")));
    golden!(svg_filters, render(include_str!("filters/gallery.svg")));
}

/// The pictures of two documents must be the same, but for rounding, and not blank.
#[track_caller]
fn assert_alike(body: &str, plain: &str) {
    let (actual, expected) = (draw(body), draw(plain));
    assert!(area(&expected) > 1.0, "{plain} is blank");
    let premultiplied = |pixel: &[u8]| {
        [pixel[0], pixel[1], pixel[2], 255]
            .map(|level| u32::from(level) * u32::from(pixel[3]) / 255)
    };
    for (index, (a, b)) in actual.to_rgba().chunks(4).zip(expected.to_rgba().chunks(4)).enumerate()
    {
        let is_near =
            premultiplied(a).iter().zip(premultiplied(b)).all(|(a, b)| a.abs_diff(b) <= 2);
        assert!(is_near, "{body}: ({}, {}) is {a:?}, not {b:?}", index % 40, index / 40);
    }
}
