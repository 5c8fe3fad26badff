//! Filters, against closed forms and brute force.

mod colors;
mod limits;
mod neighbours;
mod placement;

use inkcast::Image;

use super::{area, assert_pixel, document, draw, read};

/// A square from 10 to 30.
const SQUARE: &str = "x='10' y='10' width='20' height='20'";

/// Some content under primitives that work in sRGB, in a region far larger than the picture.
fn filtered(primitives: &str, content: &str) -> String {
    format!(
        "<filter id='f' filterUnits='userSpaceOnUse' x='-9000' y='-9000' width='18000' height='18000' \
         color-interpolation-filters='sRGB'>{primitives}</filter><g filter='url(#f)'>{content}</g>"
    )
}

/// The share of a Gaussian around `place` that lies between two others.
fn blurred(place: f64, [from, to]: [f64; 2], deviation: f64) -> f64 {
    let below = |edge: f64| 0.5 * libm::erf((edge - place) / deviation / std::f64::consts::SQRT_2);
    below(to) - below(from)
}

/// Checks the alpha of each pixel against a function of its centre, to within some levels.
#[track_caller]
fn assert_alpha(image: &Image, levels: f64, expected: impl Fn(f64, f64) -> f64) {
    for (x, y) in (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y))) {
        let wanted = 255.0 * expected(f64::from(x) + 0.5, f64::from(y) + 0.5);
        let actual = f64::from(image.pixel(x, y).unwrap().a);
        assert!((actual - wanted).abs() <= levels, "({x}, {y}) is {actual}, not {wanted}");
    }
}
