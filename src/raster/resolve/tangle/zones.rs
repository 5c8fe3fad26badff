//! The columns of a slice in which the winding number cannot be zero.
//!
//! The winding number at a point is that at the slice's top, straight above it, plus a step for
//! each edge in between. The first is known exactly. Only edges that pass through the point's
//! column can add a step, and each has a known sign. That bounds the winding number on both sides.

use std::ops::Range;

use crate::raster::{greater, lesser};

/// The most columns across a shape.
const MAX_COLUMNS: f64 = 32_768.0;

/// A zone narrower than this many columns saves less than its wall costs.
const MIN_ZONE: usize = 2;

/// Narrow columns of equal width across a shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    left: f64,
    per_pixel: f64,
    count: usize,
}

impl Columns {
    pub(super) fn across(xs: Range<f64>, width: f64) -> Self {
        let per_pixel = lesser(1.0 / width, MAX_COLUMNS / (xs.end - xs.start + width));
        Self { left: xs.start, per_pixel, count: ((xs.end - xs.start) * per_pixel) as usize + 2 }
    }

    /// The first and last column between two positions within the shape.
    #[inline]
    pub(super) fn between(self, a: f64, b: f64) -> [u16; 2] {
        [lesser(a, b), greater(a, b)].map(|x| ((x - self.left) * self.per_pixel) as u16)
    }

    pub(super) fn left_of(self, column: usize) -> f64 {
        self.left + column as f64 / self.per_pixel
    }
}

/// A slice as regions from left to right. Odd ones are zones, which are inside for certain.
#[derive(Clone, Debug, Default)]
pub(super) struct Zones {
    /// How the least and the greatest possible winding number change from each column to the next.
    changes: Vec<[i32; 2]>,
    regions: Vec<u16>,
    first_columns: Vec<usize>,
}

impl Zones {
    pub(super) fn start(&mut self, columns: Columns) {
        self.changes.clear();
        self.changes.resize(columns.count + 1, [0; 2]);
    }

    /// Notes an edge that may add `step` within its columns, and adds nothing beyond them.
    #[inline]
    pub(super) fn add_doubt(&mut self, [first, last]: [u16; 2], step: i32) {
        let bound = usize::from(step > 0);
        self.changes[usize::from(first)][bound] += step;
        self.changes[usize::from(last) + 1][bound] -= step;
    }

    /// Notes an edge that enters at the top: it may add `step` within its columns, and does beyond.
    #[inline]
    pub(super) fn add_entry(&mut self, [first, last]: [u16; 2], step: i32) {
        let bound = usize::from(step > 0);
        self.changes[usize::from(first)][bound] += step;
        self.changes[usize::from(last) + 1][1 - bound] += step;
    }

    /// Finds the regions, once every edge is noted.
    pub(super) fn finish(&mut self) {
        self.first_columns.clear();
        self.first_columns.push(0);
        let (mut least, mut greatest, mut sign) = (0, 0, 0);
        for (column, change) in self.changes.iter().enumerate() {
            (least, greatest) = (least + change[0], greatest + change[1]);
            let new_sign = i32::from(least > 0) - i32::from(greatest < 0);
            if new_sign != sign {
                if sign != 0
                    && self.first_columns.pop_if(|first| column - *first < MIN_ZONE).is_none()
                {
                    self.first_columns.push(column);
                }
                if new_sign != 0 {
                    self.first_columns.push(column);
                }
                sign = new_sign;
            }
        }
        self.first_columns.push(self.changes.len());
        self.regions.clear();
        for (&end, region) in self.first_columns[1..].iter().zip(0..=u16::MAX) {
            self.regions.resize(end, region);
        }
    }

    /// The number of zones.
    pub(super) fn count(&self) -> usize {
        self.first_columns.len() / 2 - 1
    }

    pub(super) fn is_zone(region: usize) -> bool {
        region % 2 == 1
    }

    #[inline]
    pub(super) fn region_of(&self, column: u16) -> usize {
        self.regions[usize::from(column)].into()
    }

    pub(super) fn first_column(&self, region: usize) -> usize {
        self.first_columns[region]
    }
}
