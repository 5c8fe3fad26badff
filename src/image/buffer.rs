//! Premultiplied RGBA pixels that stand for some rectangle of the picture.

use crate::raster::{PADDING, PixelBox};

/// Borrowed pixels to paint on.
pub(crate) struct PixelView<'a> {
    pub(crate) data: &'a mut [u8],
    pub(crate) stride: usize,
    /// The pixels that `data` holds. Bytes between its rows are never touched.
    pub(crate) area: PixelBox,
}

impl PixelView<'_> {
    /// The pixels from column `x` to the end of row `y`.
    #[inline(always)]
    pub(crate) fn row_from(&mut self, x: u32, y: u32) -> &mut [[u8; 4]] {
        let row = &mut self.data[(y - self.area.top) as usize * self.stride..];
        &mut row.as_chunks_mut().0[(x - self.area.left) as usize..self.area.width()]
    }

    /// Where a pixel starts in `data`.
    #[inline(always)]
    pub(crate) fn offset(&self, x: u32, y: u32) -> usize {
        (y - self.area.top) as usize * self.stride + 4 * (x - self.area.left) as usize
    }

    pub(crate) fn fill(&mut self, pixel: [u8; 4]) {
        self.area.rows().for_each(|y| self.row_from(self.area.left, y).fill(pixel));
    }
}

/// Owned pixels, which can be read in whole vectors from any of them on.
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
        let len = 4 * (area.width() * area.height() + PADDING);
        if self.data.len() < len {
            self.data.resize(len, 0);
        }
        self.area = area;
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
        self.move_to(new.intersect(limit));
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
        PixelView { stride: 4 * self.area.width(), area: self.area, data: &mut self.data }
    }

    /// All pixels, row by row.
    pub(crate) fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.data[..4 * self.area.width() * self.area.height()]
    }

    pub(crate) fn as_pixmap(&self) -> Option<tiny_skia::PixmapRef<'_>> {
        tiny_skia::PixmapRef::from_bytes(
            &self.data,
            self.area.width() as u32,
            self.area.height() as u32,
        )
    }

    /// The pixels from column `x` of row `y`, and at least [`PADDING`] more than the row has left.
    #[inline(always)]
    pub(crate) fn pixels_from(&self, x: u32, y: u32) -> &[[u8; 4]] {
        let first =
            (y - self.area.top) as usize * self.area.width() + (x - self.area.left) as usize;
        &self.data.as_chunks().0[first..]
    }
}
