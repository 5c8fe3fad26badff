//! Encoding JPEG and lossless WebP.

use std::fmt::Display;

use jpeg_encoder::{PixelDensity, SamplingFactor};

use super::exif;
use crate::image::format::{Channels, colors};
use crate::{Color, Error, ErrorKind, Image, Result};

pub(crate) const DEFAULT_QUALITY: u8 = 90;

/// The most that other programs read.
const MAX_WEBP_SIDE: u32 = 16_383;

pub(crate) fn check_quality(quality: u8) -> Result<()> {
    if (1..=100).contains(&quality) {
        return Ok(());
    }
    Err(Error::invalid(format!("the quality must be from 1 to 100, not {quality}")))
}

fn cannot_encode(format: &str, cause: impl Display) -> Error {
    Error::new(ErrorKind::Image, format!("cannot encode a {format}: {cause}"))
}

pub(super) fn jpeg(image: &Image, quality: u8) -> Result<Vec<u8>> {
    check_quality(quality)?;
    let (mut file, mut samples) = (Vec::new(), image.to_rgba());
    for pixel in samples.as_chunks_mut().0 {
        let [r, g, b, a] = *pixel;
        if a != 255 {
            *pixel = Color::rgb(r, g, b).over(Color::WHITE, a).to_array();
        }
    }
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, quality);
    // Halving the resolution of colour would smear the edges of coloured text.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    if let Some(dpi) = image.metadata.dpi {
        encoder.set_density(PixelDensity::dpi(dpi.round() as u16));
    }
    let mut kind = jpeg_encoder::ColorType::Rgba;
    if let Some(profile) = &image.metadata.profile {
        encoder.add_icc_profile(profile).map_err(|cause| cannot_encode("JPEG", cause))?;
    } else if colors(&samples).all(Color::is_grey) {
        (kind, samples) = (jpeg_encoder::ColorType::Luma, samples.into_iter().step_by(4).collect());
    }
    let encoded = encoder.encode(&samples, image.width() as u16, image.height() as u16, kind);
    encoded.map_err(|cause| cannot_encode("JPEG", cause)).map(|()| file)
}

pub(super) fn webp(image: &Image) -> Result<Vec<u8>> {
    let (width, height) = (image.width(), image.height());
    if width.max(height) > MAX_WEBP_SIDE {
        return Err(Error::limit(format!(
            "{width}x{height} is past WebP's limit of {MAX_WEBP_SIDE} pixels a side; use .png"
        )));
    }
    let (mut file, mut samples, mut kind) =
        (Vec::new(), image.to_rgba(), image_webp::ColorType::Rgba8);
    if Channels::fitting(colors(&samples)).opaque {
        let rgb: Vec<_> = colors(&samples).map(|Color { r, g, b, .. }| [r, g, b]).collect();
        (kind, samples) = (image_webp::ColorType::Rgb8, rgb.into_flattened());
    }
    let mut encoder = image_webp::WebPEncoder::new(&mut file);
    if let Some(dpi) = image.metadata.dpi {
        encoder.set_exif_metadata(
            exif::resolution(dpi).map_err(|cause| cannot_encode("WebP", cause))?,
        );
    }
    if let Some(profile) = &image.metadata.profile {
        encoder.set_icc_profile(profile.to_vec());
    }
    let encoded = encoder.encode(&samples, width, height, kind);
    encoded.map_err(|cause| cannot_encode("WebP", cause)).map(|()| file)
}
