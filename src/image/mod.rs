//! Pixels in memory and in files.
//!
//! An [`Image`] is a finished picture. Drawing happens on the premultiplied pixels of `buffer`, or
//! on those of a caller, in some `pixel_format`.
//! On the way to a file, `format` picks the channels, `encode` compresses them, and `file` puts
//! the result in place. `decode` is the way back. Each file is marked with the `revision` of the
//! code that drew it, and may have `metadata`. A `kind` of file other than PNG goes through `photo`.

mod alpha;
mod buffer;
mod color;
pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod file;
pub(crate) mod format;
mod kind;
mod metadata;
#[cfg(feature = "photo")]
pub(crate) mod photo;
mod pixel_format;
mod revision;

use std::fmt;
use std::io::Write;
use std::path::Path;

use crate::raster::Mask;
use crate::{Error, Result};
pub(crate) use alpha::{premultiply, unpremultiply};
pub(crate) use buffer::{PixelBuffer, PixelView};
pub use color::Color;
use decode::Decoded;
pub use encode::Compression;
use encode::Encoding;
use format::{Channels, Format, colors};
pub(crate) use kind::Kind;
pub(crate) use metadata::{Metadata, check_dpi};
pub use pixel_format::PixelFormat;
pub(crate) use pixel_format::swap_red_and_blue;
pub(crate) use revision::Origin;

/// A finished picture, to be read as RGBA or written as a PNG.
///
/// A picture of one colour stays a coverage mask until it is read. That takes a byte a pixel, and
/// on a clear background keeps the colour's exact RGB at every alpha.
#[derive(Clone)]
pub struct Image {
    width: u32,
    height: u32,
    content: Content,
    /// Whether its PNG takes one bit a pixel if that is enough.
    mono: bool,
    origin: Origin,
    pub(crate) metadata: Metadata,
    /// The quality at which it is saved as JPEG, if that is not the default.
    pub(crate) quality: Option<u8>,
    compression: Compression,
}

#[derive(Clone)]
enum Content {
    Mask {
        mask: Mask,
        color: Color,
        background: Color,
    },
    /// Four bytes a pixel, with straight alpha.
    Rgba(Vec<u8>),
}

impl Image {
    /// The most pixels that an image or a canvas may have.
    pub const MAX_PIXELS: u64 = 1 << 28;

    /// The revision of this release's drawing code. Within one revision, the same drawing always
    /// has the same pixels. Each PNG that inkcast writes records the revision that drew it.
    pub const REVISION: u32 = Origin::REVISION;

    /// The picture of `color` painted through `mask` onto `background`.
    pub fn from_mask(mask: Mask, color: Color, background: Color) -> Self {
        let (width, height) = (mask.width(), mask.height());
        let origin = if mask.is_drawn() { Origin::CURRENT } else { Origin::Foreign };
        Self::new(width, height, Content::Mask { mask, color, background }, origin)
    }

    fn new(width: u32, height: u32, content: Content, origin: Origin) -> Self {
        Self {
            width,
            height,
            content,
            mono: false,
            origin,
            metadata: Metadata::default(),
            quality: None,
            compression: Compression::default(),
        }
    }

    /// Sets the pixels in an inch, which any file that it is saved as records.
    ///
    /// # Errors
    ///
    /// If `dpi` is not from 1 to 65,535.
    pub fn with_dpi(mut self, dpi: f64) -> Result<Self> {
        check_dpi(dpi)?;
        self.metadata.dpi = Some(dpi);
        Ok(self)
    }

    /// The pixels in an inch that its files record, if that was set here or by its frame.
    pub fn dpi(&self) -> Option<f64> {
        self.metadata.dpi
    }

    /// Sets how hard to try for a small file, when it is written as a PNG.
    #[must_use]
    pub fn with_compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Sets the quality at which it is saved as JPEG. That is 90 by default.
    ///
    /// # Errors
    ///
    /// If the quality is not from 1 to 100.
    #[cfg(feature = "photo")]
    pub fn with_quality(self, quality: u8) -> Result<Self> {
        photo::check_quality(quality)?;
        Ok(Self { quality: Some(quality), ..self })
    }

    /// The quality at which it is saved as JPEG.
    #[cfg(feature = "photo")]
    pub fn quality(&self) -> u8 {
        self.quality.unwrap_or(photo::DEFAULT_QUALITY)
    }

    /// Declares that this release of inkcast drew the pixels, as a canvas does on your own buffer.
    /// Golden tests then allow for rounding against goldens from earlier releases.
    #[must_use]
    pub fn drawn_by_inkcast(self) -> Self {
        self.with_origin(Origin::CURRENT)
    }

    /// The [revision](Self::REVISION) that drew the picture, or `None` if its pixels came from the
    /// caller. A PNG with no record of that counts as revision 1, which kept none.
    pub fn revision(&self) -> Option<u32> {
        self.origin.revision()
    }

    pub(crate) fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    #[cfg(feature = "golden")]
    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    pub(crate) fn with_mono(self, mono: bool) -> Self {
        Self { mono, ..self }
    }

    /// A picture of red, green, blue and straight alpha for each pixel, row by row from the top.
    ///
    /// # Errors
    ///
    /// If there are not four bytes for each pixel, or the size is past [`Mask::MAX_SIDE`] or
    /// [`Image::MAX_PIXELS`].
    pub fn from_rgba(width: u32, height: u32, rgba: impl Into<Vec<u8>>) -> Result<Self> {
        let needed = 4 * pixel_count(width, height)?;
        let rgba = rgba.into();
        if rgba.len() != needed {
            return Err(Error::invalid(format!(
                "{width}x{height} pixels of RGBA take {needed} bytes, not {}",
                rgba.len()
            )));
        }
        Ok(Self::new(width, height, Content::Rgba(rgba), Origin::Foreign))
    }

    /// Reads a PNG file, as [`Image::decode_png`] does. With the Cargo feature `photo`, a name that
    /// ends in `.jpg`, `.jpeg`, `.webp` or `.gif` is read as `Image::open_photo` reads it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or decoded. The message names it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let image = decode::open(path).map(Self::from_decoded);
        #[cfg(feature = "photo")]
        if image.is_err()
            && path.extension().is_some_and(|own| {
                ["jpg", "jpeg", "webp", "gif"].iter().any(|known| own.eq_ignore_ascii_case(known))
            })
        {
            return Self::open_photo(path);
        }
        image
    }

    /// Decodes a PNG of any colour type and depth. 16-bit samples are rounded to 8 bits, gamma and
    /// colour profiles are ignored, and an animation gives its still image.
    ///
    /// ```
    /// use inkcast::{Color, Image};
    ///
    /// let png = Image::from_rgba(1, 1, [9, 8, 7, 6])?.encode_png()?;
    /// assert_eq!(Image::decode_png(&png)?.pixel(0, 0), Some(Color::rgba(9, 8, 7, 6)));
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the data is not a PNG, is damaged or cut short, or the size is past [`Mask::MAX_SIDE`]
    /// or [`Image::MAX_PIXELS`].
    pub fn decode_png(bytes: &[u8]) -> Result<Self> {
        decode::from_bytes(bytes).map(Self::from_decoded)
    }

    fn from_decoded(Decoded { width, height, samples, origin }: Decoded) -> Self {
        Self::new(width, height, Content::Rgba(samples.into_rgba8()), origin)
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The pixel in column `x` of row `y`, or `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        if x >= self.width || y >= self.height {
            return None;
        }
        let index = y as usize * self.width as usize + x as usize;
        match &self.content {
            Content::Mask { mask, color, background } => {
                Some(color.over(*background, mask.data()[index]))
            }
            Content::Rgba(rgba) => colors(&rgba[4 * index..]).next(),
        }
    }

    /// Red, green, blue and straight alpha for each pixel, row by row from the top.
    pub fn to_rgba(&self) -> Vec<u8> {
        match &self.content {
            Content::Mask { mask, color, background } => {
                let mut bytes = vec![0; 4 * mask.data().len()];
                let palette =
                    std::array::from_fn(|level| color.over(*background, level as u8).to_array());
                Format::Levels(Box::new(palette), Channels::RGBA).pack(mask.data(), &mut bytes);
                bytes
            }
            Content::Rgba(rgba) => rgba.clone(),
        }
    }

    /// The bytes of [`Image::to_rgba`] without a copy, or `None` if the picture is kept as a mask.
    pub fn as_rgba(&self) -> Option<&[u8]> {
        match &self.content {
            Content::Mask { .. } => None,
            Content::Rgba(rgba) => Some(rgba),
        }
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
        let (pixels, format) = match &self.content {
            Content::Mask { mask, color, background } => {
                let is_bilevel =
                    self.mono && mask.data().iter().all(|level| matches!(level, 0 | 255));
                (mask.data(), Format::of_mask(*color, *background, is_bilevel))
            }
            Content::Rgba(rgba) => {
                let Channels { grey, opaque } = Channels::fitting(colors(rgba));
                (
                    &rgba[..],
                    Format::Rgba(Channels {
                        grey: grey && self.metadata.profile.is_none(),
                        opaque,
                    }),
                )
            }
        };
        let (width, height, source) =
            (self.width, self.height, (pixels, self.width as usize * format.source_len()));
        let encoding = Encoding {
            width,
            height,
            format,
            compression: self.compression,
            threads: 0,
            origin: self.origin,
            metadata: self.metadata.clone(),
        };
        encoding.write(&mut writer, &source, &mut |_| {})
    }

    /// Saves a PNG file, which appears whole or not at all. A symbolic link is followed, and a
    /// device or a pipe is written in place. With the Cargo feature `photo`, a name that ends in
    /// `.jpg` or `.jpeg` gives a JPEG, and `.webp` a lossless WebP.
    ///
    /// # Errors
    ///
    /// If the name has another extension, or the file cannot be written. An existing
    /// file is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let saved = Kind::of(path, "")
            .and_then(|kind| file::write_whole(path, |file| self.write_as(kind, file)));
        saved.map_err(|error| error.about(path.display()))
    }

    pub(crate) fn write_as(&self, kind: Kind, file: &mut dyn Write) -> Result<()> {
        match kind {
            Kind::Png => self.write_png(file),
            #[cfg(feature = "photo")]
            Kind::Jpeg => Ok(file.write_all(&self.encode_jpeg(self.quality())?)?),
            #[cfg(feature = "photo")]
            Kind::WebP => Ok(file.write_all(&self.encode_webp()?)?),
        }
    }
}

/// The number of pixels in a full-colour picture, if its size is within the limits.
pub(crate) fn pixel_count(width: u32, height: u32) -> Result<usize> {
    let count = u64::from(width) * u64::from(height);
    if width.max(height) > Mask::MAX_SIDE || count > Image::MAX_PIXELS {
        return Err(Error::limit(format!(
            "a size of {width}x{height} is past the limit of {} pixels a side and {} in all",
            Mask::MAX_SIDE,
            Image::MAX_PIXELS
        )));
    }
    Ok(count as usize)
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
            let copy = Image::from_rgba(301, 299, rgba).unwrap();
            assert_eq!(copy.pixel(2, 1), image.pixel(2, 1));
            let file = copy.encode_png().unwrap();
            let reader = png::Decoder::new(std::io::Cursor::new(&file)).read_info().unwrap();
            assert_eq!(reader.info().color_type, expected);
            assert!(Image::decode_png(&file).unwrap().to_rgba() == image.to_rgba());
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
