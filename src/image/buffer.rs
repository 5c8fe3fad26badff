//! Pixels that stand for some rectangle of the picture.

use super::{Color, PixelFormat};
use crate::raster::{PixelBox, TILE};

/// Borrowed pixels to paint on.
pub(crate) struct PixelView<'a> {
    pub(crate) data: &'a mut [u8],
    pub(crate) stride: usize,
    /// The pixels that `data` holds. Bytes between its rows are never touched.
    pub(crate) area: PixelBox,
    /// Only `paint::converted` and `paint::packed` take a view that is not premultiplied RGBA.
    pub(crate) format: PixelFormat,
}

impl<'a> PixelView<'a> {
    /// Premultiplied RGBA, with no gaps between rows.
    pub(crate) fn new(data: &'a mut [u8], area: PixelBox) -> Self {
        Self { data, stride: 4 * area.width(), area, format: PixelFormat::PremultipliedRgba }
    }

    /// The stored bytes of some columns of row `y`.
    #[inline(always)]
    pub(crate) fn bytes(&mut self, columns: std::ops::Range<u32>, y: u32) -> &mut [u8] {
        let size = self.format.size();
        let start = (y - self.area.top) as usize * self.stride
            + size * (columns.start - self.area.left) as usize;
        &mut self.data[start..][..size * columns.len()]
    }

    /// The pixels from column `x` to the end of row `y`.
    #[inline(always)]
    pub(crate) fn row_from(&mut self, x: u32, y: u32) -> &mut [[u8; 4]] {
        let row = &mut self.data[(y - self.area.top) as usize * self.stride..];
        &mut row.as_chunks_mut().0[(x - self.area.left) as usize..self.area.width()]
    }

    /// The four rows of `count` whole tiles from the pixel at `x` and `y`.
    #[inline(always)]
    pub(crate) fn tiles(&mut self, x: u32, y: u32, count: usize) -> [&mut [[u8; 16]]; 4] {
        let start = (y - self.area.top) as usize * self.stride + 4 * (x - self.area.left) as usize;
        let (first, rest) = self.data[start..].split_at_mut(self.stride);
        let (second, rest) = rest.split_at_mut(self.stride);
        let (third, fourth) = rest.split_at_mut(self.stride);
        [
            &mut first.as_chunks_mut().0[..count],
            &mut second.as_chunks_mut().0[..count],
            &mut third.as_chunks_mut().0[..count],
            &mut fourth.as_chunks_mut().0[..count],
        ]
    }

    /// Sets every pixel. The system's block operations need not read the memory that they replace.
    pub(crate) fn fill(&mut self, color: Color) {
        let (size, pixel) = (self.format.size(), self.format.encode(color));
        let len = size * self.area.width();
        let rows = if self.area.is_empty() { 0 } else { self.area.height() };
        if pixel[..size] == [pixel[0]; 4][..size] && self.stride == len {
            return self.data[..len * rows].fill(pixel[0]);
        }
        for row in 0..rows {
            match row {
                0 if size == 1 => self.data[..len].fill(pixel[0]),
                0 if size == 3 => {
                    self.data[..len].as_chunks_mut().0.fill([pixel[0], pixel[1], pixel[2]])
                }
                0 => self.data[..len].as_chunks_mut().0.fill(pixel),
                _ => self.data.copy_within(..len, row * self.stride),
            }
        }
    }
}

/// Owned premultiplied RGBA, with a margin on both ends so that any tile which touches them can be read whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct PixelBuffer {
    data: Vec<u8>,
    area: PixelBox,
}

impl PixelBuffer {
    pub(crate) fn area(&self) -> PixelBox {
        self.area
    }

    /// Stands for another rectangle, with unspecified contents.
    pub(crate) fn move_to(&mut self, area: PixelBox) {
        self.area = area;
        let len = 4 * (area.width() * area.height() + 2 * self.margin());
        if self.data.len() < len {
            self.data.resize(len, 0);
        }
    }

    /// The pixels before the first row, and after the last.
    #[inline(always)]
    fn margin(&self) -> usize {
        TILE as usize * (self.area.width() + 1)
    }

    /// Grows to hold `needed`, but not beyond `limit`. New pixels are clear.
    pub(crate) fn grow(&mut self, needed: PixelBox, limit: PixelBox, spare: &mut Self) {
        let old = self.area;
        if old.contains(needed) {
            return;
        }
        let mut new = old.union(needed);
        if !old.is_empty() {
            // Growing by half at least keeps the copying in step with the final size.
            let (across, down) = (old.width() as u32 / 2, old.height() as u32 / 2);
            new.left = new.left.saturating_sub(if new.left < old.left { across } else { 0 });
            new.top = new.top.saturating_sub(if new.top < old.top { down } else { 0 });
            new.right += if new.right > old.right { across } else { 0 };
            new.bottom += if new.bottom > old.bottom { down } else { 0 };
        }
        std::mem::swap(self, spare);
        self.move_to(new.in_whole_tiles().intersect(limit));
        self.pixels_mut().fill(0);
        self.copy_from(spare, old);
    }

    /// Copies the pixels within `area` that `source` has.
    pub(crate) fn copy_from(&mut self, source: &Self, area: PixelBox) {
        let area = area.intersect(source.area);
        if !area.is_empty() {
            for y in area.rows() {
                let row = &source.pixels_from(area.left, y)[..area.width()];
                self.view().row_from(area.left, y)[..area.width()].copy_from_slice(row);
            }
        }
    }

    pub(crate) fn view(&mut self) -> PixelView<'_> {
        let area = self.area;
        PixelView::new(self.pixels_mut(), area)
    }

    /// All pixels, row by row.
    pub(crate) fn pixels_mut(&mut self) -> &mut [u8] {
        let start = 4 * self.margin();
        &mut self.data[start..][..4 * self.area.width() * self.area.height()]
    }

    pub(crate) fn as_pixmap(&self) -> Option<tiny_skia::PixmapRef<'_>> {
        tiny_skia::PixmapRef::from_bytes(
            &self.data[4 * self.margin()..],
            self.area.width() as u32,
            self.area.height() as u32,
        )
    }

    /// The pixels from column `x` of row `y` on. Those that lie off the area are unspecified.
    #[inline(always)]
    pub(crate) fn pixels_from(&self, x: u32, y: u32) -> &[[u8; 4]] {
        let (width, PixelBox { left, top, .. }) = (self.area.width(), self.area);
        &self.data.as_chunks().0[(y + TILE - top) as usize * width + (x + TILE - left) as usize..]
    }
}
