//! Boxes of pixels that may lie off the picture, and their division into tiles.

use std::ops::Range;

use kurbo::Rect;

use crate::raster::{BAND, PixelBox};

/// No coordinate is taken to be larger, which leaves room to add and multiply.
const FAR: i64 = 1 << 40;

/// The pixels from `start` up to but without `end`, along x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) start: [i64; 2],
    pub(crate) end: [i64; 2],
}

impl Area {
    pub(crate) const NONE: Self = Self { start: [0; 2], end: [0; 2] };
    pub(crate) const ALL: Self = Self { start: [-FAR; 2], end: [FAR; 2] };

    /// The whole part of a length or a coordinate, within what an area can hold.
    pub(crate) fn floor(pixels: f64) -> i64 {
        (pixels.floor() as i64).clamp(-FAR, FAR)
    }

    /// The pixels that `rect` reaches into by more than the rounding of `f32`.
    pub(crate) fn around(rect: Rect) -> Self {
        const SLACK: f64 = 1.0 / 512.0;
        Self {
            start: [rect.x0, rect.y0].map(|side| Self::floor(side + SLACK)),
            end: [rect.x1, rect.y1].map(|side| -Self::floor(SLACK - side)),
        }
    }

    pub(crate) fn to_rect(self) -> Rect {
        let ([x0, y0], [x1, y1]) = (self.start, self.end);
        Rect::new(x0 as f64, y0 as f64, x1 as f64, y1 as f64)
    }

    /// The same as a [`PixelBox`], which it must fit.
    pub(crate) fn to_pixels(self) -> PixelBox {
        let along = |axis: usize| self.start[axis] as u32..self.end[axis] as u32;
        PixelBox::new(along(0), along(1))
    }

    pub(crate) fn along(self, axis: usize) -> Range<i64> {
        self.start[axis]..self.end[axis]
    }

    /// The same with another range along one axis. What is empty stays so.
    pub(crate) fn with(mut self, axis: usize, range: Range<i64>) -> Self {
        if !self.is_empty() {
            self.start[axis] = range.start.clamp(-FAR, FAR);
            self.end[axis] = range.end.clamp(-FAR, FAR);
        }
        self
    }

    /// Wider by some pixels before and after it along one axis.
    pub(crate) fn grown(self, axis: usize, before: i64, after: i64) -> Self {
        self.with(axis, self.start[axis] - before..self.end[axis] + after)
    }

    /// Wider by as many pixels on every side.
    pub(crate) fn padded(self, by: i64) -> Self {
        self.grown(0, by, by).grown(1, by, by)
    }

    pub(crate) fn side(self, axis: usize) -> usize {
        usize::try_from((self.end[axis] - self.start[axis]).max(0)).unwrap_or(usize::MAX)
    }

    pub(crate) fn len(self) -> usize {
        self.side(0).saturating_mul(self.side(1))
    }

    /// The place of one of its pixels, counting row by row.
    #[inline]
    pub(crate) fn index(self, x: i64, y: i64) -> usize {
        ((y - self.start[1]) * (self.end[0] - self.start[0]) + x - self.start[0]) as usize
    }

    #[inline]
    pub(crate) fn holds(self, x: i64, y: i64) -> bool {
        self.along(0).contains(&x) && self.along(1).contains(&y)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start[0] >= self.end[0] || self.start[1] >= self.end[1]
    }

    pub(crate) fn intersect(self, other: Self) -> Self {
        let both = Self {
            start: [0, 1].map(|axis| self.start[axis].max(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].min(other.end[axis])),
        };
        if both.is_empty() { Self::NONE } else { both }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }
}

impl From<PixelBox> for Area {
    fn from(PixelBox { left, top, right, bottom }: PixelBox) -> Self {
        Self { start: [left, top].map(i64::from), end: [right, bottom].map(i64::from) }
    }
}

/// An area that is cut along a grid through the origin. Its tiles count row by row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    pub(crate) area: Area,
    /// The powers of two that are a tile's width and height. With no width, a tile is a whole row.
    pub(crate) shape: (Option<u32>, u32),
}

impl Tiling {
    /// The usual shape: a band high, and small enough for the processor's nearest caches.
    pub(crate) const USUAL: (Option<u32>, u32) = (Some(7), BAND.ilog2());

    /// The column and the row of the grid in which a pixel lies.
    #[inline]
    pub(crate) fn cell(self, x: i64, y: i64) -> [i64; 2] {
        [self.shape.0.map_or(0, |bits| x >> bits), y >> self.shape.1]
    }

    /// The columns and the rows of the tiles that `window` reaches into.
    pub(crate) fn cells(self, window: Area) -> Area {
        let area @ Area { start, end } = window.intersect(self.area);
        if area.is_empty() {
            return Area::NONE;
        }
        let last = self.cell(end[0] - 1, end[1] - 1);
        Area { start: self.cell(start[0], start[1]), end: last.map(|last| last + 1) }
    }

    /// The index and the pixels of each tile that `window` reaches into.
    pub(crate) fn tiles(self, window: Area) -> impl Iterator<Item = (usize, Area)> {
        let (all, cells, (across, down)) = (self.cells(self.area), self.cells(window), self.shape);
        cells.along(1).flat_map(move |row| {
            cells.along(0).map(move |column| {
                let strip = Area::ALL.with(1, row << down..(row + 1) << down);
                let tile = across
                    .map_or(strip, |bits| strip.with(0, column << bits..(column + 1) << bits));
                (all.index(column, row), tile.intersect(self.area))
            })
        })
    }
}
