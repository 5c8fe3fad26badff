//! One form for everything that can be compared.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use tiny_skia::{Pixmap, PixmapRef};

use crate::image::Origin;
use crate::image::decode::{self, Decoded, LEVEL, Samples};
use crate::{Color, Error, ErrorKind, Image, Result};

/// An image ready to be compared: straight RGBA, which keeps all 16 bits of a PNG that has them.
///
/// It converts from an [`Image`] and from tiny-skia's [`Pixmap`] and [`PixmapRef`]. With the
/// feature `image`, it converts from an `RgbaImage` too.
#[derive(Clone)]
pub struct Pixels(Decoded);

impl Pixels {
    /// Reads a PNG file of any colour type and depth.
    ///
    /// # Errors
    ///
    /// As for [`Image::open`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        decode::open(path.as_ref()).map(Self)
    }

    /// Decodes a PNG of any colour type and depth.
    ///
    /// # Errors
    ///
    /// As for [`Image::decode_png`].
    pub fn decode_png(bytes: &[u8]) -> Result<Self> {
        decode::from_bytes(bytes).map(Self)
    }

    /// Declares that this release of inkcast drew the pixels, as a canvas does on a `Pixmap`.
    /// See [`Image::drawn_by_inkcast`].
    #[must_use]
    pub fn drawn_by_inkcast(mut self) -> Self {
        self.0.origin = Origin::CURRENT;
        self
    }

    /// The revision of inkcast that drew the picture, as for [`Image::revision`].
    pub fn revision(&self) -> Option<u32> {
        self.0.origin.revision()
    }

    /// The width and height in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.0.width, self.0.height)
    }

    /// The picture at 8 bits a channel.
    ///
    /// # Errors
    ///
    /// If it came from something larger than [`Image::from_rgba`] allows.
    pub fn to_image(&self) -> Result<Image> {
        let image =
            Image::from_rgba(self.0.width, self.0.height, self.0.samples.clone().into_rgba8());
        Ok(image?.with_origin(self.0.origin))
    }

    /// A PNG that reads back equal.
    pub(super) fn encode_png(&self) -> Result<Vec<u8>> {
        match &self.0.samples {
            Samples::Eight(_) => self.to_image()?.encode_png(),
            Samples::Sixteen(samples) => {
                encode16(self.size(), samples, self.0.origin).map_err(|cause| {
                    Error::new(ErrorKind::Image, format!("cannot encode a PNG: {cause}"))
                })
            }
        }
    }

    /// Row `y`, unless the samples have 16 bits.
    pub(super) fn row8(&self, y: u32) -> Option<&[u8]> {
        match &self.0.samples {
            Samples::Eight(samples) => Some(self.row(samples, y)),
            Samples::Sixteen(_) => None,
        }
    }

    /// Row `y` at 16 bits a sample.
    pub(super) fn row16(&self, y: u32) -> Cow<'_, [u16]> {
        match &self.0.samples {
            Samples::Eight(samples) => {
                self.row(samples, y).iter().map(|&level| u16::from(level) * LEVEL).collect()
            }
            Samples::Sixteen(samples) => self.row(samples, y).into(),
        }
    }

    /// The nearest 8-bit colour to a pixel within the picture.
    pub(super) fn color(&self, x: u32, y: u32) -> Color {
        let x = x as usize;
        let [r, g, b, a] = match &self.0.samples {
            Samples::Eight(samples) => self.row(samples, y).as_chunks().0[x],
            Samples::Sixteen(samples) => {
                self.row(samples, y).as_chunks().0[x].map(decode::nearest_level)
            }
        };
        Color { r, g, b, a }
    }

    fn row<'a, T>(&self, samples: &'a [T], y: u32) -> &'a [T] {
        let stride = 4 * self.0.width as usize;
        &samples[y as usize * stride..][..stride]
    }

    pub(crate) fn from_rgba8(width: u32, height: u32, rgba: Vec<u8>, origin: Origin) -> Self {
        Self(Decoded { width, height, samples: Samples::Eight(rgba), origin })
    }
}

fn encode16(
    (width, height): (u32, u32),
    rgba: &[u16],
    origin: Origin,
) -> Result<Vec<u8>, png::EncodingError> {
    let bytes: Vec<u8> = rgba.iter().flat_map(|sample| sample.to_be_bytes()).collect();
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_depth(png::BitDepth::Sixteen);
    origin.mark(&mut encoder)?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    Ok(png)
}

impl From<&Image> for Pixels {
    fn from(image: &Image) -> Self {
        Self::from_rgba8(image.width(), image.height(), image.to_rgba(), image.origin())
    }
}

impl From<PixmapRef<'_>> for Pixels {
    /// Divides by alpha as tiny-skia's own PNG writer does. That only spreads the levels out, so
    /// different premultiplied colours stay different.
    fn from(pixmap: PixmapRef<'_>) -> Self {
        let straight = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
        let rgba: Vec<_> = straight.map(|c| [c.red(), c.green(), c.blue(), c.alpha()]).collect();
        Self::from_rgba8(pixmap.width(), pixmap.height(), rgba.into_flattened(), Origin::Foreign)
    }
}

impl From<&Pixmap> for Pixels {
    fn from(pixmap: &Pixmap) -> Self {
        pixmap.as_ref().into()
    }
}

impl fmt::Debug for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pixels({}x{})", self.0.width, self.0.height)
    }
}
