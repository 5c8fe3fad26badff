//! The two forms that coverage is handed out in: a whole mask, or spans.

use std::fmt;

use crate::{Error, Result};

/// Coverage from 0 to 255 for each pixel of a rectangle, row by row from the top.
#[derive(Clone, Default, Eq)]
pub struct Mask {
    width: u32,
    height: u32,
    data: Vec<u8>,
    /// Whether a rasterizer wrote to it last, and not the caller.
    is_drawn: bool,
}

impl PartialEq for Mask {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.height, &self.data) == (other.width, other.height, &other.data)
    }
}

impl Mask {
    /// The most pixels on one side of anything that is drawn.
    pub const MAX_SIDE: u32 = 65_535;

    /// The most pixels that a mask holds.
    pub const MAX_PIXELS: u64 = 1 << 30;

    /// A mask with no coverage. A side may be zero.
    ///
    /// # Errors
    /// If the size is past [`Mask::MAX_SIDE`] or [`Mask::MAX_PIXELS`].
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Ok(Self { width, height, data: vec![0; pixel_count(width, height)?], is_drawn: false })
    }

    /// Changes the size and keeps the allocation. The contents are unspecified until the next fill.
    ///
    /// # Errors
    /// As for [`Mask::new`]; the mask is then unchanged.
    #[inline]
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        self.data.resize(pixel_count(width, height)?, 0);
        (self.width, self.height) = (width, height);
        Ok(())
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// One byte a pixel, with no padding between rows.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The same bytes as [`Mask::data`], to change.
    pub fn data_mut(&mut self) -> &mut [u8] {
        self.is_drawn = false;
        &mut self.data
    }

    /// The bytes, for a rasterizer to overwrite.
    #[inline]
    pub(crate) fn data_to_draw(&mut self) -> &mut [u8] {
        self.is_drawn = true;
        &mut self.data
    }

    pub(crate) fn is_drawn(&self) -> bool {
        self.is_drawn
    }

    /// The same bytes as [`Mask::data`], to keep.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }
}

impl fmt::Debug for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mask({}x{})", self.width, self.height)
    }
}

#[inline]
pub(crate) fn check_sides(width: u32, height: u32) -> Result<()> {
    if width.max(height) > Mask::MAX_SIDE {
        return Err(too_large(width, height, Mask::MAX_SIDE.into(), "pixels a side"));
    }
    Ok(())
}

#[inline]
fn pixel_count(width: u32, height: u32) -> Result<usize> {
    check_sides(width, height)?;
    let count = u64::from(width) * u64::from(height);
    if count > Mask::MAX_PIXELS {
        return Err(too_large(width, height, Mask::MAX_PIXELS, "pixels in a mask"));
    }
    Ok(count as usize)
}

#[cold]
fn too_large(width: u32, height: u32, limit: u64, unit: &str) -> Error {
    Error::limit(format!("a size of {width}x{height} is past the limit of {limit} {unit}"))
}

/// Coverage of consecutive pixels in one row. Pixels that are in no span have none.
///
/// These two forms are all there will be, so a `match` needs no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span<'a> {
    /// Pixels of equal coverage, as inside a shape or along a horizontal edge.
    Uniform {
        /// The first pixel's column.
        x: u32,
        /// The row.
        y: u32,
        /// The number of pixels, at least 1.
        len: u32,
        /// Their coverage, from 1 to 255.
        coverage: u8,
    },
    /// Pixels near an edge, each with its own coverage.
    Varying {
        /// The first pixel's column.
        x: u32,
        /// The row.
        y: u32,
        /// One byte a pixel, from 0 to 255.
        coverage: &'a [u8],
    },
}
