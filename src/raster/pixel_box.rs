//! Rectangles of whole pixels.

use std::ops::Range;

use super::TILE;

/// The pixels from column `left` and row `top`, up to but without `right` and `bottom`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PixelBox {
    pub(crate) left: u32,
    pub(crate) top: u32,
    pub(crate) right: u32,
    pub(crate) bottom: u32,
}

impl PixelBox {
    #[inline]
    pub(crate) fn new(columns: Range<u32>, rows: Range<u32>) -> Self {
        Self { left: columns.start, top: rows.start, right: columns.end, bottom: rows.end }
    }

    #[inline]
    pub(crate) fn columns(self) -> Range<u32> {
        self.left..self.right
    }

    #[inline]
    pub(crate) fn rows(self) -> Range<u32> {
        self.top..self.bottom
    }

    #[inline]
    pub(crate) fn width(self) -> usize {
        self.columns().len()
    }

    #[inline]
    pub(crate) fn height(self) -> usize {
        self.rows().len()
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        Self::new(
            self.left.max(other.left)..self.right.min(other.right),
            self.top.max(other.top)..self.bottom.min(other.bottom),
        )
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::new(
                self.left.min(other.left)..self.right.max(other.right),
                self.top.min(other.top)..self.bottom.max(other.bottom),
            ),
        }
    }

    /// The smallest box of whole tiles around this one.
    #[inline]
    pub(crate) fn in_whole_tiles(self) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let widen = |range: Range<u32>| range.start / TILE * TILE..range.end.next_multiple_of(TILE);
        Self::new(widen(self.columns()), widen(self.rows()))
    }

    #[inline]
    pub(crate) fn contains(self, other: Self) -> bool {
        other.is_empty()
            || (self.left <= other.left
                && self.top <= other.top
                && self.right >= other.right
                && self.bottom >= other.bottom)
    }
}
