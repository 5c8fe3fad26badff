//! A finished picture.

use std::fmt;
use std::io::Write;
use std::path::Path;

use super::encode::{self, Channels};
use super::{Color, file};
use crate::raster::Mask;
use crate::{Error, Result};

/// A finished picture, to be read as RGBA or written as a PNG.
///
/// A picture of one colour stays a coverage mask until it is read. That takes a byte a pixel, and
/// on a clear background keeps the colour's exact RGB at every alpha.
#[derive(Clone)]
pub struct Image {
    mask: Mask,
    color: Color,
    background: Color,
}

impl Image {
    /// The picture of `color` painted through `mask` onto `background`.
    pub fn from_mask(mask: Mask, color: Color, background: Color) -> Self {
        Self { mask, color, background }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.mask.width()
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.mask.height()
    }

    /// The pixel in column `x` of row `y`, or `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width() && y < self.height()).then(|| {
            let coverage = self.mask.data()[y as usize * self.width() as usize + x as usize];
            self.color.over(self.background, coverage)
        })
    }

    /// Whether nothing was drawn on the background.
    pub fn is_blank(&self) -> bool {
        self.mask.data().iter().all(|&coverage| coverage == 0)
    }

    /// Red, green, blue and straight alpha for each pixel, row by row from the top.
    pub fn to_rgba(&self) -> Vec<u8> {
        let mut bytes = vec![0; 4 * self.mask.data().len()];
        Channels::Rgba.expand(self.mask.data(), &self.palette(), &mut bytes);
        bytes
    }

    /// The picture as a PNG file: grey if the picture is grey, and with alpha only if it needs it.
    ///
    /// # Errors
    ///
    /// If the picture has no pixels, which PNG cannot express.
    pub fn encode_png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_png(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes the bytes of [`Image::encode_png`] as they are made, and flushes the writer.
    ///
    /// # Errors
    ///
    /// If the writer fails, or the picture has no pixels.
    pub fn write_png(&self, mut writer: impl Write) -> Result<()> {
        encode::write_mask(&mut writer, &self.mask, &self.palette())
    }

    /// Saves a PNG file, which appears whole or not at all. A symbolic link is followed, and a
    /// device or a pipe is written in place.
    ///
    /// # Errors
    ///
    /// If the name has an extension other than `.png`, or the file cannot be written. An existing
    /// file is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        match path.extension() {
            Some(extension) if !extension.eq_ignore_ascii_case("png") => Err(Error::invalid(
                format!("cannot write .{} files; use .png", extension.display()),
            )),
            _ => file::write_whole(path, |file| self.write_png(file)),
        }
        .map_err(|error| error.about(path.display()))
    }

    /// The pixel for each level of coverage.
    fn palette(&self) -> [Color; 256] {
        std::array::from_fn(|coverage| self.color.over(self.background, coverage as u8))
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}x{})", self.width(), self.height())
    }
}

#[cfg(test)]
mod tests {
    use png::ColorType;

    use super::*;

    #[test]
    fn a_png_has_the_fewest_channels_that_hold_the_picture() {
        let red = Color::rgb(200, 10, 30);
        for (color, background, expected, kept) in [
            (Color::BLACK, Color::WHITE, ColorType::Grayscale, &[0][..]),
            (Color::WHITE, Color::TRANSPARENT, ColorType::GrayscaleAlpha, &[0, 3]),
            (Color::rgba(200, 10, 30, 99), Color::WHITE, ColorType::Rgb, &[0, 1, 2]),
            (red, Color::TRANSPARENT, ColorType::Rgba, &[0, 1, 2, 3]),
        ] {
            let mut mask = Mask::new(301, 299).unwrap();
            fastrand::Rng::with_seed(2).fill(mask.data_mut());
            let image = Image::from_mask(mask, color, background);
            let file = std::io::Cursor::new(image.encode_png().unwrap());
            let mut reader = png::Decoder::new(file).read_info().unwrap();
            let mut decoded = vec![0; reader.output_buffer_size().unwrap()];
            assert_eq!(reader.next_frame(&mut decoded).unwrap().color_type, expected);
            let rgba = image.to_rgba();
            let wanted = rgba.chunks(4).flat_map(|pixel| kept.iter().map(|&i| pixel[i]));
            assert!(wanted.eq(decoded));
            assert_eq!(image.pixel(2, 1).unwrap().to_array(), rgba[4 * 303..][..4]);
            assert_eq!(image.pixel(301, 0), None);
        }
    }

    #[test]
    fn a_writer_that_fills_up_at_any_point_is_an_error() {
        let image = Image::from_mask(Mask::new(9, 9).unwrap(), Color::BLACK, Color::WHITE);
        for room in 0..image.encode_png().unwrap().len() {
            let error = image.write_png(&mut vec![0; room][..]).unwrap_err();
            assert_eq!(error.kind(), crate::ErrorKind::Io, "{room}");
        }
    }
}
