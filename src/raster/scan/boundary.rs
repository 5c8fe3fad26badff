//! A resolved boundary in the compact form that scan conversion reads.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Point, Vec2};

use super::coverage::PADDING;
use super::piece::{Motion, Piece, is_vertical, truncate};
use super::stepped::{Placement, Stepped};
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::edge::Edge;
use crate::raster::pixel_box::PixelBox;
use crate::raster::{FRACTION_BITS, ONE, to_fixed};

/// The rows of one band. Large shapes are scanned and painted a band at a time, to stay in cache.
pub(crate) const BAND: u32 = 32;

/// A boundary no wider or higher than this is scanned whole, without tracking what it touches.
const SMALL: usize = 64;

/// The most steps in a piece of a [`Boundary`]. Short pieces keep `f32` precise.
const MAX_STEPS: f64 = 128.0;

/// A shape's true boundary, as pieces in no particular order.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub(crate) pieces: Vec<Piece>,
    /// Small prepared paths, which are quicker whole than as pieces. They count on from those.
    pub(crate) stamps: Vec<(Arc<Stepped>, Placement)>,
    /// The coverage of a small boundary, if it was scanned ahead.
    pub(crate) scanned: Vec<u8>,
    /// The corners of the box around the pieces, in fixed point.
    least: [u32; 2],
    greatest: [u32; 2],
    /// Unless it is small: the indices of the pieces that reach into each band, band after band.
    by_band: Vec<u32>,
    /// Where each band's indices start, from the first band of the bounds, and where the last end.
    band_starts: Vec<u32>,
}

impl Default for Boundary {
    fn default() -> Self {
        Self {
            pieces: Vec::new(),
            stamps: Vec::new(),
            scanned: Vec::new(),
            least: [u32::MAX; 2],
            greatest: [0; 2],
            by_band: Vec::new(),
            band_starts: Vec::new(),
        }
    }
}

impl Boundary {
    pub(crate) fn clear(&mut self) {
        self.pieces.clear();
        self.stamps.clear();
        self.scanned.clear();
        self.by_band.clear();
        self.band_starts.clear();
        (self.least, self.greatest) = ([u32::MAX; 2], [0; 2]);
    }

    /// The pixels that the boundary touches or surrounds.
    #[inline]
    pub(crate) fn bounds(&self) -> PixelBox {
        let along =
            |axis: usize| self.least[axis] >> FRACTION_BITS..self.greatest[axis].div_ceil(ONE);
        PixelBox::new(along(0), along(1))
    }

    /// The columns that the spans of a scan lie within. Those of a large shape start on a multiple
    /// of the vector size, so that painting them does not straddle cache lines.
    #[inline]
    pub(crate) fn columns_of_spans(&self) -> Range<u32> {
        let PixelBox { left, right, .. } = self.bounds();
        left - if self.is_small() { 0 } else { left % PADDING as u32 }..right
    }

    #[inline]
    pub(crate) fn is_small(&self) -> bool {
        self.bounds().width().max(self.bounds().height()) <= SMALL
    }

    /// `rows`, in the portions that are best scanned at once.
    pub(crate) fn portions(&self, rows: Range<u32>) -> impl Iterator<Item = Range<u32>> + use<> {
        let height = if self.is_small() { 1 << FRACTION_BITS } else { BAND };
        (rows.start / height..rows.end.div_ceil(height))
            .map(move |band| rows.start.max(band * height)..rows.end.min((band + 1) * height))
    }

    /// Widens the bounds to hold a box in fixed point.
    #[inline]
    pub(crate) fn include(&mut self, [x0, y0]: [u32; 2], [x1, y1]: [u32; 2]) {
        self.least = [self.least[0].min(x0.min(x1)), self.least[1].min(y0.min(y1))];
        self.greatest = [self.greatest[0].max(x0.max(x1)), self.greatest[1].max(y0.max(y1))];
    }

    /// Sorts the pieces into bands, once all are there.
    pub(crate) fn finish(&mut self) {
        if self.is_small() {
            return;
        }
        let band_of = |y: u32| ((y >> FRACTION_BITS) / BAND) as usize;
        let first = band_of(self.least[1]);
        let bands = |from: [u32; 2], to: [u32; 2]| {
            let (from, to) = (band_of(from[1]) - first, band_of(to[1]) - first);
            from.min(to)..from.max(to) + 1
        };
        let of_stamps =
            self.stamps.iter().map(|(_, place)| bands(place.corner, place.far_corner()));
        let spreads =
            self.pieces.iter().map(|piece| bands(piece.start, piece.end)).chain(of_stamps);
        // A counting sort. Counts go two places on, so that filling leaves each band's start.
        let starts = &mut self.band_starts;
        starts.clear();
        starts.resize(band_of(self.greatest[1]) - first + 3, 0);
        spreads.clone().for_each(|bands| bands.for_each(|band| starts[band + 2] += 1));
        (2..starts.len()).for_each(|band| starts[band] += starts[band - 1]);
        self.by_band.resize(starts[starts.len() - 1] as usize, 0);
        spreads.enumerate().for_each(|(index, bands)| {
            for band in bands {
                self.by_band[starts[band + 1] as usize] = index as u32;
                starts[band + 1] += 1;
            }
        });
    }

    /// The number of pieces and stamps.
    pub(crate) fn len(&self) -> usize {
        self.pieces.len() + self.stamps.len()
    }

    /// The pieces and stamps that reach into a band of a boundary that is not small.
    #[inline]
    pub(crate) fn indices_in(&self, band: u32) -> &[u32] {
        let band = (band - self.bounds().top / BAND) as usize;
        &self.by_band[self.band_starts[band] as usize..self.band_starts[band + 1] as usize]
    }

    /// Adds an edge that lies within the bounds.
    #[inline(always)]
    pub(crate) fn push(&mut self, edge: &Edge, weight: i32) {
        let motion = Motion::of(edge);
        if (motion.speed < MAX_STEPS) | is_vertical(edge) {
            self.push_short(edge, &motion, weight);
        } else {
            self.push_long(edge, weight);
        }
    }

    #[inline(never)]
    fn push_long(&mut self, edge: &Edge, weight: i32) {
        subdivide(*edge, &mut ShortPieces { boundary: self, weight });
    }

    #[inline(always)]
    fn push_short(&mut self, edge: &Edge, motion: &Motion, weight: i32) {
        let fixed = |point: Point| [to_fixed(point.x), to_fixed(point.y)];
        let in_units = |v: Vec2| [v.x as f32 * ONE as f32, v.y as f32 * ONE as f32];
        let steps = if edge.is_line { truncate(motion.speed) + 1 } else { motion.steps(1.0) };
        self.pieces.push(Piece {
            start: fixed(edge.top()),
            end: fixed(edge.bottom()),
            quadratic: in_units(motion.quadratic),
            cubic: in_units(motion.cubic),
            steps: if is_vertical(edge) { 0 } else { steps },
            weight: weight as i16,
            is_line: edge.is_line,
        });
    }
}

/// Cuts an edge into pieces of about equal parameter range, each within [`MAX_STEPS`].
struct ShortPieces<'a> {
    boundary: &'a mut Boundary,
    weight: i32,
}

impl Leaves<Edge> for ShortPieces<'_> {
    #[inline]
    fn cut(&mut self, edge: &Edge) -> Option<f64> {
        let count = (Motion::of(edge).speed / MAX_STEPS) as u32 + 1;
        (count > 1).then(|| f64::from(count / 2) / f64::from(count))
    }

    #[inline]
    fn accept(&mut self, edge: &Edge) {
        self.boundary.push_short(edge, &Motion::of(edge), self.weight);
    }
}
