//! Rectangles of whole pixels.

use std::ops::Range;

/// The pixels from column `left` and row `top`, up to but without `right` and `bottom`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PixelBox {
    pub(crate) left: u32,
    pub(crate) top: u32,
    pub(crate) right: u32,
    pub(crate) bottom: u32,
}

impl PixelBox {
    pub(crate) fn new(columns: Range<u32>, rows: Range<u32>) -> Self {
        Self { left: columns.start, top: rows.start, right: columns.end, bottom: rows.end }
    }

    pub(crate) fn columns(self) -> Range<u32> {
        self.left..self.right
    }

    pub(crate) fn rows(self) -> Range<u32> {
        self.top..self.bottom
    }

    pub(crate) fn width(self) -> usize {
        self.columns().len()
    }

    pub(crate) fn height(self) -> usize {
        self.rows().len()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    pub(crate) fn intersect(self, other: Self) -> Self {
        Self::new(
            self.left.max(other.left)..self.right.min(other.right),
            self.top.max(other.top)..self.bottom.min(other.bottom),
        )
    }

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

    pub(crate) fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }
}
