//! Reading PNG.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Seek};
use std::path::Path;

use png::{BitDepth, ColorType, DecodingError};

use super::pixel_count;
use super::revision::{MarkFinder, Origin};
use crate::{Error, ErrorKind, Result};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// One 8-bit level in 16-bit units: 255 times this is 65,535.
pub(crate) const LEVEL: u16 = 257;

/// A picture at the precision that it was stored in.
#[derive(Clone)]
pub(crate) struct Decoded {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) samples: Samples,
    pub(crate) origin: Origin,
}

/// Red, green, blue and straight alpha for each pixel.
#[derive(Clone)]
pub(crate) enum Samples {
    Eight(Vec<u8>),
    Sixteen(Vec<u16>),
}

impl Samples {
    /// Each sample at its nearest 8-bit level.
    pub(crate) fn into_rgba8(self) -> Vec<u8> {
        match self {
            Self::Eight(samples) => samples,
            Self::Sixteen(samples) => samples.into_iter().map(nearest_level).collect(),
        }
    }
}

pub(crate) fn nearest_level(sample: u16) -> u8 {
    (sample.saturating_add(LEVEL / 2) / LEVEL) as u8
}

/// Decodes a file. An error names it.
pub(crate) fn open(path: &Path) -> Result<Decoded> {
    let file = File::open(path).map_err(Error::from);
    file.and_then(|file| read(BufReader::new(file))).map_err(|error| error.about(path.display()))
}

/// Decodes any colour type and depth, up to the size that [`pixel_count`] allows.
pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Decoded> {
    read(Cursor::new(bytes))
}

fn read(mut source: impl BufRead + Seek) -> Result<Decoded> {
    if source.fill_buf()?.iter().zip(SIGNATURE).any(|(found, wanted)| found != wanted) {
        return Err(Error::new(ErrorKind::Image, "not a PNG file"));
    }
    let mut options = png::DecodeOptions::default();
    options.set_ignore_text_chunk(true);
    options.set_ignore_iccp_chunk(true);
    // Skipping a damaged tRNS chunk would give another picture without a word.
    options.set_skip_ancillary_crc_failures(false);
    options.set_ignore_adler32(false);
    let mut source = MarkFinder::new(source);
    let mut decoder = png::Decoder::new_with_options(&mut source, options);
    decoder.set_transformations(png::Transformations::EXPAND);
    let (width, height) = decoder.read_header_info().map_err(explain)?.size();
    let count = pixel_count(width, height)?;

    let mut reader = decoder.read_info().map_err(explain)?;
    let info = reader.info();
    // The decoder would panic on it.
    if info.color_type == ColorType::Indexed
        && info.palette.as_ref().is_some_and(|bytes| bytes.len() % 3 != 0)
    {
        return Err(Error::new(
            ErrorKind::Image,
            "the PNG is damaged: its palette ends within a colour",
        ));
    }
    let (color_type, depth) = reader.output_color_type();
    let sample_len = if depth == BitDepth::Sixteen { 2 } else { 1 };
    let mut bytes = vec![0; count * color_type.samples() * sample_len];
    reader.next_frame(&mut bytes).map_err(explain)?;
    // All the pixels may be there in a file whose writer never finished.
    reader.finish().map_err(explain)?;

    let samples = if depth == BitDepth::Sixteen {
        let words = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
        drop(bytes);
        Samples::Sixteen(to_rgba(words, color_type, u16::MAX))
    } else {
        Samples::Eight(to_rgba(bytes, color_type, u8::MAX))
    };
    Ok(Decoded { width, height, samples, origin: source.origin() })
}

fn to_rgba<T: Copy>(samples: Vec<T>, color_type: ColorType, opaque: T) -> Vec<T> {
    let pixels: Vec<[T; 4]> = match color_type.samples() {
        1 => samples.iter().map(|&v| [v, v, v, opaque]).collect(),
        2 => samples.as_chunks().0.iter().map(|&[v, a]| [v, v, v, a]).collect(),
        3 => samples.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, opaque]).collect(),
        _ => return samples,
    };
    pixels.into_flattened()
}

fn explain(cause: DecodingError) -> Error {
    match cause {
        DecodingError::IoError(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => {
            Error::new(ErrorKind::Image, "the PNG is truncated")
        }
        DecodingError::IoError(cause) => cause.into(),
        DecodingError::LimitsExceeded => {
            Error::limit("the PNG's metadata is past the limit of 64 MiB")
        }
        _ => Error::new(ErrorKind::Image, format!("the PNG is damaged: {cause}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Image;

    #[test]
    fn sixteen_bits_round_to_the_nearest_level() {
        for sample in 0..=u16::MAX {
            let level = (f64::from(sample) * 255.0 / 65535.0).round();
            assert_eq!(f64::from(nearest_level(sample)), level);
        }
    }

    #[test]
    fn every_truncation_and_every_damaged_byte_is_an_error() {
        let png = Image::from_rgba(2, 1, [1, 2, 3, 4, 5, 6, 7, 8]).unwrap().encode_png().unwrap();
        assert!(from_bytes(&png).is_ok());
        for at in 0..png.len() {
            let error = from_bytes(&png[..at]).err().unwrap();
            assert_eq!(error.to_string(), "the PNG is truncated", "{at}");
            let mut damaged = png.clone();
            damaged[at] ^= 0x20;
            assert!(from_bytes(&damaged).is_err(), "{at}");
        }
        assert_eq!(from_bytes(b"GIF89a").err().unwrap().to_string(), "not a PNG file");
    }

    /// A file of one pixel with index 0, in a stored block that ends with `checksum`.
    fn indexed(palette: &[u8], checksum: u32) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 1, 1);
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(palette);
        let mut writer = encoder.write_header().unwrap();
        let stream = [&[0x78, 1, 1, 2, 0, 0xfd, 0xff, 0, 0][..], &checksum.to_be_bytes()].concat();
        writer.write_chunk(png::chunk::IDAT, &stream).unwrap();
        writer.finish().unwrap();
        file
    }

    #[test]
    fn a_ragged_palette_or_a_wrong_checksum_of_the_pixels_is_an_error() {
        const OF_TWO_ZEROS: u32 = 0x0002_0001;
        let sound = from_bytes(&indexed(&[7, 8, 9], OF_TWO_ZEROS)).unwrap();
        assert_eq!(sound.samples.into_rgba8(), [7, 8, 9, 255]);
        assert!(from_bytes(&indexed(&[7, 8, 9], OF_TWO_ZEROS + 1)).is_err());
        for len in [1, 2, 4, 5, 767] {
            let error = from_bytes(&indexed(&vec![0; len], OF_TWO_ZEROS)).err().unwrap();
            assert_eq!(error.kind(), ErrorKind::Image);
        }
    }

    #[test]
    fn a_huge_size_is_refused_from_the_header() {
        for (width, height) in [(65_536, 1), (16_385, 16_384)] {
            let mut png = Vec::new();
            drop(png::Encoder::new(&mut png, width, height).write_header().unwrap());
            assert_eq!(from_bytes(&png).err().unwrap().kind(), ErrorKind::LimitExceeded);
        }
    }
}
