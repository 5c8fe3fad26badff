//! The pixels that a canvas draws on.

use std::fmt;

use crate::image::{PixelFormat, PixelView, pixel_count, unpremultiply};
use crate::raster::{PixelBox, check_sides};
use crate::{Error, Image, Result};

/// Your own pixels, for [`Canvas::on`](crate::Canvas::on) or
/// [`Canvas::draw_on`](crate::Canvas::draw_on) to draw on in place.
///
/// ```
/// use inkcast::kurbo::Rect;
/// use inkcast::{Canvas, Color, PixelFormat, Target};
///
/// let mut pixel = [255, 255, 255, 0];
/// let target = Target::new(&mut pixel, PixelFormat::StraightRgba, 1, 1, 4)?;
/// Canvas::on(target).fill(Rect::new(0.0, 0.0, 0.5, 1.0), Color::BLACK)?;
/// assert_eq!(pixel, [0, 0, 0, 128]);
/// # Ok::<(), inkcast::Error>(())
/// ```
pub struct Target<'a> {
    bytes: Bytes<'a>,
    format: PixelFormat,
    stride: usize,
    pub(super) area: PixelBox,
}

enum Bytes<'a> {
    /// The pixels start this far in, on a cache line.
    Owned(Vec<u8>, usize),
    Borrowed(&'a mut [u8]),
}

impl<'a> Target<'a> {
    /// Pixels whose rows start `stride` bytes apart. The bytes between rows are left alone.
    ///
    /// # Errors
    /// If the stride is too short for the width, there are too few bytes, or a side is past
    /// [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE).
    pub fn new(
        bytes: &'a mut [u8],
        format: PixelFormat,
        width: u32,
        height: u32,
        stride: usize,
    ) -> Result<Self> {
        check_sides(width, height)?;
        let row = format.size() * width as usize;
        if stride < row {
            return Err(Error::invalid(format!(
                "a stride of {stride} bytes is too short for {width} pixels"
            )));
        }
        let needed = (height as usize)
            .checked_sub(1)
            .map_or(0, |rows| rows.saturating_mul(stride).saturating_add(row));
        if bytes.len() < needed {
            return Err(Error::invalid(format!(
                "{width}x{height} pixels with a stride of {stride} take {needed} bytes, not {}",
                bytes.len()
            )));
        }
        Ok(Self {
            bytes: Bytes::Borrowed(bytes),
            format,
            stride,
            area: PixelBox::new(0..width, 0..height),
        })
    }

    /// The buffer of a softbuffer or minifb window: words of `0x00RRGGBB`, with no gaps between rows.
    ///
    /// # Errors
    /// As for [`Target::new`].
    pub fn from_words(words: &'a mut [u32], width: u32, height: u32) -> Result<Self> {
        Self::new(
            bytemuck::cast_slice_mut(words),
            PixelFormat::Xrgb,
            width,
            height,
            4 * width as usize,
        )
    }

    /// Clear pixels that it owns.
    pub(super) fn owned(width: u32, height: u32) -> Result<Self> {
        const CACHE_LINE: usize = 64;
        let len = 4 * pixel_count(width, height)?;
        let mut bytes = vec![0; len + CACHE_LINE];
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        bytes.truncate(start + len);
        let (format, area) = (PixelFormat::PremultipliedRgba, PixelBox::new(0..width, 0..height));
        Ok(Self { bytes: Bytes::Owned(bytes, start), format, stride: 4 * width as usize, area })
    }

    pub(super) fn data(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Owned(bytes, start) => &bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        }
    }

    pub(super) fn view(&mut self) -> PixelView<'_> {
        let data = match &mut self.bytes {
            Bytes::Owned(bytes, start) => &mut bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        };
        PixelView { data, stride: self.stride, area: self.area, format: self.format }
    }

    pub(super) fn to_image(&self) -> Result<Image> {
        let (width, height) = (self.area.right, self.area.bottom);
        let mut rgba = vec![0; 4 * pixel_count(width, height)?];
        for (y, row) in rgba.chunks_mut(4 * self.area.width().max(1)).enumerate() {
            let stored = &self.data()[y * self.stride..][..self.format.size() * self.area.width()];
            if self.format == PixelFormat::StraightRgba {
                row.copy_from_slice(stored);
            } else {
                self.format.load(stored, row.as_chunks_mut().0);
                unpremultiply(row);
            }
        }
        Image::from_rgba(width, height, rgba).map(Image::drawn_by_inkcast)
    }
}

impl fmt::Debug for Target<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Target({}x{}, {:?})", self.area.right, self.area.bottom, self.format)
    }
}
