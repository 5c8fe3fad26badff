//! Decoding a photo in any of its formats, as it is stored.

use std::fmt::Display;
use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::image::{decode, pixel_count};
use crate::{Error, ErrorKind, Result};

pub(super) struct Photo {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) rgba: Vec<u8>,
    pub(super) exif: Option<Vec<u8>>,
    pub(super) profile: Option<Vec<u8>>,
}

type Decoder = fn(&[u8]) -> Result<Photo>;

/// Tells the format by the first 16 bytes.
pub(super) fn decoder_for(bytes: &[u8]) -> Result<Decoder> {
    let refuse = |problem| Err(Error::new(ErrorKind::Image, problem));
    match bytes {
        [0xff, 0xd8, 0xff, ..] => Ok(jpeg),
        [0x89, b'P', b'N', b'G', ..] => Ok(png),
        [b'G', b'I', b'F', b'8', ..] => Ok(gif),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Ok(webp),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => {
            refuse("HEIC and AVIF are not read; convert the file to JPEG")
        }
        [] => refuse("the file is empty"),
        _ => refuse("not a PNG, JPEG, WebP or GIF file"),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<Photo> {
    decoder_for(bytes)?(bytes)
}

fn damaged(format: &str, cause: impl Display) -> Error {
    let cause = cause.to_string();
    let problem = format!(
        "the {format} is damaged, cut short or of a rare kind ({})",
        cause.trim().trim_matches('"')
    );
    Error::new(ErrorKind::Image, problem)
}

fn opaque(rgb: &[u8]) -> Vec<u8> {
    rgb.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]).collect::<Vec<_>>().into_flattened()
}

fn png(bytes: &[u8]) -> Result<Photo> {
    let decode::Decoded { width, height, samples, .. } = decode::from_bytes(bytes)?;
    // Exif data may follow the pixels. A damaged profile or comment only loses the metadata.
    let (mut exif, mut profile) = (None, None);
    if let Ok(mut reader) = png::Decoder::new(Cursor::new(bytes)).read_info() {
        let _ = reader.finish();
        exif = reader.info().exif_metadata.as_deref().map(Vec::from);
        profile = reader.info().icc_profile.as_deref().map(Vec::from);
    }
    Ok(Photo { width, height, rgba: samples.into_rgba8(), exif, profile })
}

fn jpeg(bytes: &[u8]) -> Result<Photo> {
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    let options = options.jpeg_set_out_colorspace(ColorSpace::RGB);
    // Stray bytes between headers are harmless, but missing pixels would come out grey.
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options.set_strict_mode(false));
    decoder.decode_headers().map_err(|cause| damaged("JPEG", cause))?;
    decoder.set_options(options.set_strict_mode(true));
    let (width, height) =
        decoder.dimensions().map_or((0, 0), |(width, height)| (width as u32, height as u32));
    let count = pixel_count(width, height)?;
    let rgb = decoder.decode().map_err(|cause| damaged("JPEG", cause))?;
    if rgb.len() != 3 * count || !has_end(bytes) {
        return Err(damaged("JPEG", "its pixels stop before their end"));
    }
    Ok(Photo {
        width,
        height,
        rgba: opaque(&rgb),
        exif: decoder.exif().cloned(),
        profile: decoder.icc_profile(),
    })
}

/// Whether the marker that ends a JPEG follows its first scan. The decoder does not always notice a
/// file that stops within its last rows, or between the scans of a progressive one.
fn has_end(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &bytes[2..];
    // Segments are skipped whole, since one may hold a thumbnail with an end of its own.
    while let [first, marker, high, low, ..] = *rest
        && (first, marker) != (0xff, START_OF_SCAN)
    {
        let is_segment = first == 0xff && (0xc0..0xff).contains(&marker);
        let len = if is_segment { 2 + usize::from(u16::from_be_bytes([high, low])) } else { 1 };
        rest = rest.get(len..).unwrap_or_default();
    }
    rest.windows(2).rev().any(|pair| pair == [0xff, 0xd9])
}

fn webp(bytes: &[u8]) -> Result<Photo> {
    let mut decoder =
        image_webp::WebPDecoder::new(Cursor::new(bytes)).map_err(|cause| damaged("WebP", cause))?;
    let (width, height) = decoder.dimensions();
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut samples = vec![0; channels * pixel_count(width, height)?];
    decoder.set_memory_limit(bytes.len().max(4 * samples.len()));
    decoder.read_image(&mut samples).map_err(|cause| damaged("WebP", cause))?;
    let (exif, profile) =
        (decoder.exif_metadata().ok().flatten(), decoder.icc_profile().ok().flatten());
    Ok(Photo {
        width,
        height,
        rgba: if channels == 4 { samples } else { opaque(&samples) },
        exif,
        profile,
    })
}

fn gif(bytes: &[u8]) -> Result<Photo> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes).map_err(|cause| damaged("GIF", cause))?;
    let (width, height) = (decoder.width().into(), decoder.height().into());
    let mut rgba = vec![0; 4 * pixel_count(width, height)?];
    let frame = decoder.next_frame_info().map_err(|cause| damaged("GIF", cause))?;
    let frame = frame.ok_or_else(|| damaged("GIF", "it has no picture"))?;
    let (left, top, row_len) =
        (usize::from(frame.left), usize::from(frame.top), 4 * usize::from(frame.width));
    let mut pixels = vec![0; 4 * pixel_count(frame.width.into(), frame.height.into())?];
    decoder.read_into_buffer(&mut pixels).map_err(|cause| damaged("GIF", cause))?;
    // A frame may cover only a part of the picture, which is clear elsewhere.
    for (row, source) in
        rgba.chunks_mut(4 * width.max(1) as usize).skip(top).zip(pixels.chunks(row_len.max(1)))
    {
        row.iter_mut().skip(4 * left).zip(source).for_each(|(sample, &value)| *sample = value);
    }
    Ok(Photo { width, height, rgba, exif: None, profile: decoder.icc_profile().map(Vec::from) })
}
