//! Colours, and how they are written.

use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// An sRGB colour with 8 bits a channel and straight (not premultiplied) alpha.
///
/// It parses from any CSS colour, from hex with or without `#`, and from `none`.
///
/// ```
/// use inkcast::Color;
///
/// assert_eq!("tomato".parse::<Color>()?, Color::rgb(255, 99, 71));
/// assert_eq!("00ff0080".parse::<Color>()?, Color::rgba(0, 255, 0, 128));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha, from 0 for clear to 255 for opaque.
    pub a: u8,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::rgba(r, g, b, 255)
    }

    /// A colour with straight alpha.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// Red, green, blue and alpha, in that order.
    pub const fn to_array(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.a]
    }

    pub(crate) fn is_grey(self) -> bool {
        self.r == self.g && self.g == self.b
    }

    /// This colour, over `coverage / 255` of a pixel, composited on `background`. The result is
    /// rounded once and never premultiplied, so on a clear background its RGB is this colour's.
    pub(crate) fn over(self, background: Self, coverage: u8) -> Self {
        const OPAQUE: u64 = 255 * 255;
        let alpha = u64::from(self.a) * u64::from(coverage);
        let front = alpha * 255;
        let back = (OPAQUE - alpha) * u64::from(background.a);
        let total = front + back;
        let a = ((total + OPAQUE / 2) / OPAQUE) as u8;
        if back == 0 {
            // Even with no alpha, the RGB spares a dark fringe in viewers that filter straight alpha.
            return Self { a, ..self };
        }
        let mix = |a: u8, b: u8| {
            let sum = u64::from(a) * front + u64::from(b) * back + total / 2;
            // The usual case divides by a constant, which is much faster.
            (if background.a == 255 { sum / (255 * OPAQUE) } else { sum / total }) as u8
        };
        Self {
            r: mix(self.r, background.r),
            g: mix(self.g, background.g),
            b: mix(self.b, background.b),
            a,
        }
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("none") {
            return Ok(Self::TRANSPARENT);
        }
        let is_bare_hex = text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let css = format!("{}{text}", if is_bare_hex { "#" } else { "" });
        // The parser knows only one of the two spellings that CSS has.
        let css = css.to_ascii_lowercase().replace("grey", "gray");
        let parsed = ::color::parse_color(&css).map_err(|_| {
            let expected =
                "a CSS name, a function like rgb(0 0 255), 3, 4, 6 or 8 hex digits, or none";
            Error::new(ErrorKind::Syntax, format!("{text:?} is not a colour: expected {expected}"))
        })?;
        let rgba = parsed.to_alpha_color::<::color::Srgb>().to_rgba8();
        Ok(Self::rgba(rgba.r, rgba.g, rgba.b, rgba.a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn css_and_bare_hex_parse() {
        for (text, expected) in [
            ("RebeccaPurple", [0x66, 0x33, 0x99, 255]),
            (" #1a2B3c ", [0x1A, 0x2B, 0x3C, 255]),
            ("f008", [255, 0, 0, 0x88]),
            ("rgba(1, 2, 3, 0.2)", [1, 2, 3, 51]),
            ("hsl(120 100% 50%)", [0, 255, 0, 255]),
            ("DarkSlateGrey", [47, 79, 79, 255]),
            ("none", [0; 4]),
            ("transparent", [0; 4]),
        ] {
            assert_eq!(text.parse::<Color>().unwrap().to_array(), expected, "{text}");
        }
        for text in ["", "12345", "blurple", "rgb(1,2", "#é1", "red blue"] {
            assert_eq!(text.parse::<Color>().unwrap_err().kind(), ErrorKind::Syntax);
        }
    }

    #[test]
    fn a_clear_background_keeps_the_exact_rgb() {
        for coverage in 0..=255 {
            let pixel = Color::rgb(201, 7, 98).over(Color::TRANSPARENT, coverage);
            assert_eq!(pixel, Color::rgba(201, 7, 98, coverage));
        }
    }

    #[test]
    fn compositing_is_source_over_rounded_once() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let [front, back] = [(); 2].map(|()| Color::rgba(rng.u8(..), 0, 0, rng.u8(1..)));
            let coverage = rng.u8(..);
            let alpha = f64::from(front.a) * f64::from(coverage) / 65025.0;
            let behind = f64::from(back.a) / 255.0 * (1.0 - alpha);
            let red = (f64::from(front.r) * alpha + f64::from(back.r) * behind) / (alpha + behind);
            let pixel = front.over(back, coverage);
            assert!((f64::from(pixel.r) - red).abs() < 0.5001);
            assert!((f64::from(pixel.a) - 255.0 * (alpha + behind)).abs() < 0.5001);
        }
    }
}
