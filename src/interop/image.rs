//! The `image` crate's `RgbaImage`, which has straight alpha.

use ::image::RgbaImage;

use crate::{Image, Pattern, PixelFormat, Result, Target};

impl<'a> Target<'a> {
    /// The pixels of an image of the `image` crate.
    ///
    /// # Errors
    /// If a side is past [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE).
    pub fn from_image(image: &'a mut RgbaImage) -> Result<Self> {
        let (width, height) = image.dimensions();
        Self::new(image, PixelFormat::StraightRgba, width, height, 4 * width as usize)
    }
}

/// Its pixels, without whatever else its buffer holds.
fn pixels_of(image: &RgbaImage) -> Vec<u8> {
    image.as_raw()[..4 * image.width() as usize * image.height() as usize].to_vec()
}

impl From<&RgbaImage> for Pattern {
    fn from(image: &RgbaImage) -> Self {
        Self::from_rgba(image.width(), image.height(), pixels_of(image))
    }
}

impl TryFrom<&RgbaImage> for Image {
    type Error = crate::Error;

    fn try_from(image: &RgbaImage) -> Result<Self> {
        Self::from_rgba(image.width(), image.height(), pixels_of(image))
    }
}

impl From<&Image> for RgbaImage {
    fn from(image: &Image) -> Self {
        Self::from_raw(image.width(), image.height(), image.to_rgba())
            .expect("an image has four bytes for each pixel")
    }
}

#[cfg(feature = "golden")]
impl From<&RgbaImage> for crate::golden::Pixels {
    fn from(image: &RgbaImage) -> Self {
        Self::from_rgba8(
            image.width(),
            image.height(),
            pixels_of(image),
            crate::image::Origin::Foreign,
        )
    }
}
