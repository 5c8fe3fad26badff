//! Gamma and bilevel drawing: a table applied to coverage, and the 1-bit PNG that it allows.

use super::Color;
use crate::raster::Mask;
use crate::{Error, ErrorKind, Result};

/// How the area that a shape covers becomes the strength of its paint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tone {
    pub(super) gamma: f64,
    pub(super) mono: bool,
}

impl Tone {
    pub(super) const LINEAR: Self = Self { gamma: 1.0, mono: false };

    pub(super) fn validate(self) -> Result<()> {
        if self.gamma > 0.0 && self.gamma.is_finite() {
            return Ok(());
        }
        Err(Error::invalid(format!("the gamma must be positive and finite, not {}", self.gamma)))
    }

    /// The strength for each level of coverage, unless they are the same. 0 and 255 stay.
    pub(super) fn table(self) -> Option<Box<[u8; 256]>> {
        let level = |coverage: usize| {
            let strength = libm::pow(coverage as f64 / 255.0, 1.0 / self.gamma);
            (255.0 * if self.mono { strength.round() } else { strength } + 0.5) as u8
        };
        (self != Self::LINEAR).then(|| Box::new(std::array::from_fn(level)))
    }
}

/// A PNG of one bit a pixel, with `on` where the mask is not zero. It is grey if it is black and
/// white, and has a palette if not.
pub(super) fn encode_one_bit(mask: &Mask, off: Color, on: Color) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, mask.width(), mask.height());
    encoder.set_depth(png::BitDepth::One);
    let is_inverted = (off, on) == (Color::WHITE, Color::BLACK);
    if !is_inverted && (off, on) != (Color::BLACK, Color::WHITE) {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(vec![off.r, off.g, off.b, on.r, on.g, on.b]);
        if off.a.min(on.a) < 255 {
            encoder.set_trns(vec![off.a, on.a]);
        }
    }
    let pack = |pixels: &[u8]| {
        let bits = pixels.iter().map(|&level| u8::from((level != 0) != is_inverted));
        bits.fold(0, |byte, bit| byte << 1 | bit) << (8 - pixels.len())
    };
    let rows = mask.data().chunks(mask.width().max(1) as usize);
    let bits: Vec<u8> = rows.flat_map(|row| row.chunks(8).map(pack)).collect();
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&bits)?;
        writer.finish()
    });
    written
        .map_err(|cause| Error::new(ErrorKind::Image, format!("cannot encode a PNG: {cause}")))?;
    Ok(file)
}
