//! A resolved boundary in the compact form that scan conversion reads.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::Level;
use fearless_simd::prelude::*;
use kurbo::{Point, Vec2};

use super::piece::{Motion, Piece, is_vertical, truncate};
use super::rectangle::Rectangle;
use super::stepped::{Placement, Stepped};
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::dispatch_256;
use crate::raster::edge::Edge;
use crate::raster::pixel_box::PixelBox;
use crate::raster::polyline::{LANES, Polyline, unsigned};
use crate::raster::{FRACTION_BITS, FillRule, ONE, to_fixed};

/// The rows of one band. Large shapes are scanned and painted a band at a time, to stay in cache.
pub(crate) const BAND: u32 = 32;

/// A boundary no wider or higher than this is scanned whole, and not band by band.
const SMALL: usize = 64;

/// A line of text may be this wide, since a glyph is scanned whole for each band that it reaches.
const SMALL_TEXT_WIDTH: usize = 1024;

/// The most steps in a piece of a [`Boundary`]. Short pieces keep `f32` precise.
const MAX_STEPS: f64 = 128.0;

/// A shape's true boundary in no particular order: lines, or curved pieces and stamps, or a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub(crate) lines: Polyline,
    /// Set if the lines are not a boundary after all, but a tangle to be sampled under this rule.
    pub(crate) tangle: Option<FillRule>,
    pub(crate) pieces: Vec<Piece>,
    /// Small prepared paths, which are quicker whole than as pieces. They count on from those.
    pub(crate) stamps: Vec<(Arc<Stepped>, Placement)>,
    /// A long stroke may instead have a boundary for each slab of whole bands, which is right only there.
    pub(crate) slabs: Vec<(Range<u32>, Self)>,
    /// Whether it is all of its box, and has no lines. Only a [`Scanner::scan`](super::Scanner::scan) reads that.
    is_rectangle: bool,
    /// The corners of the box around the pieces, in fixed point.
    least: [u32; 2],
    greatest: [u32; 2],
    /// The first and the last band of some consecutive pieces or blocks of lines, and their indices.
    spreads: Vec<([u16; 2], Range<u32>)>,
    /// Unless it is small: the indices of the pieces or blocks that reach into each band, band after band.
    by_band: Vec<Range<u32>>,
    /// Where each band's indices start, from the first band of the bounds, and where the last end.
    band_starts: Vec<u32>,
}

impl Default for Boundary {
    fn default() -> Self {
        Self {
            pieces: Vec::new(),
            stamps: Vec::new(),
            lines: Polyline::default(),
            tangle: None,
            slabs: Vec::new(),
            is_rectangle: false,
            spreads: Vec::new(),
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
        self.slabs.clear();
        (self.lines.len, self.tangle, self.is_rectangle) = (0, None, false);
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

    #[inline]
    pub(crate) fn is_small(&self) -> bool {
        let is_line = !self.stamps.is_empty() && self.bounds().width() <= SMALL_TEXT_WIDTH;
        (self.is_narrow() || is_line) && self.bounds().height() <= SMALL
    }

    #[inline]
    pub(crate) fn is_narrow(&self) -> bool {
        self.bounds().width() <= SMALL
    }

    /// `rows`, in the portions that are best scanned at once.
    pub(crate) fn portions(&self, rows: Range<u32>) -> impl Iterator<Item = Range<u32>> + use<> {
        portions(rows, self.is_small())
    }

    /// Widens the bounds to hold a box in fixed point.
    #[inline]
    pub(crate) fn include(&mut self, [x0, y0]: [u32; 2], [x1, y1]: [u32; 2]) {
        self.least = [self.least[0].min(x0.min(x1)), self.least[1].min(y0.min(y1))];
        self.greatest = [self.greatest[0].max(x0.max(x1)), self.greatest[1].max(y0.max(y1))];
    }

    /// Sorts the pieces and stamps into bands, once all are there.
    pub(crate) fn finish(&mut self) {
        if self.is_small() {
            return;
        }
        let of_stamps =
            self.stamps.iter().map(|(_, place)| (place.corner[1], place.far_corner()[1]));
        let heights =
            self.pieces.iter().map(|piece| (piece.start[1], piece.end[1])).chain(of_stamps);
        self.spreads.clear();
        heights.zip(0..).for_each(|((from, to), index)| {
            spread(&mut self.spreads, [from.min(to), from.max(to)], index)
        });
        self.sort_into_bands();
    }

    /// Finds the bounds of the lines, which are sealed, and sorts their blocks into bands.
    pub(crate) fn finish_lines(&mut self, level: Level, tangle: Option<FillRule>) {
        self.tangle = tangle;
        if self.lines.len > 0 {
            dispatch_256!(level, simd => self.measure_lines(simd));
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn measure_lines<S: Simd>(&mut self, simd: S) {
        let [least, greatest] = self.lines.corners(simd);
        self.include(least.map(unsigned), greatest.map(unsigned));
        if self.is_small() {
            return;
        }
        self.spreads.clear();
        let (mut index, count) = (0, self.lines.blocks());
        while index < count {
            let [tops, bottoms] = self.lines.block(simd, index).extent(1);
            let heights = [unsigned(tops.reduce_min()), unsigned(bottoms.reduce_max())];
            spread(&mut self.spreads, heights, index as u32);
            index += 1;
            // Most blocks lie in the band where the one before ends.
            let (first, y) = (index, self.lines.ys[index * LANES]);
            let band = !(BAND * ONE - 1) as i32;
            while index < count
                && ((self.lines.block(simd, index).to[1] ^ y) & band).simd_eq(0).all_true()
            {
                index += 1;
            }
            if first < index {
                self.spreads.push(([band_of(unsigned(y)); 2], first as u32..index as u32));
            }
        }
        self.sort_into_bands();
    }

    /// A counting sort. Counts go two places on, so that filling leaves each band's start.
    fn sort_into_bands(&mut self) {
        let (first, starts) = (usize::from(band_of(self.least[1])), &mut self.band_starts);
        let bands =
            |&[top, bottom]: &[u16; 2]| usize::from(top) - first..usize::from(bottom) + 1 - first;
        starts.clear();
        starts.resize(usize::from(band_of(self.greatest[1])) - first + 3, 0);
        self.spreads
            .iter()
            .for_each(|(spread, _)| bands(spread).for_each(|band| starts[band + 2] += 1));
        (2..starts.len()).for_each(|band| starts[band] += starts[band - 1]);
        self.by_band.resize(starts[starts.len() - 1] as usize, 0..0);
        for (spread, indices) in &self.spreads {
            for band in bands(spread) {
                self.by_band[starts[band + 1] as usize] = indices.clone();
                starts[band + 1] += 1;
            }
        }
    }

    /// The number of pieces, stamps and blocks of lines.
    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
            + self.stamps.len()
            + self.lines.blocks()
            + self.slabs.iter().map(|(_, slab)| slab.len()).sum::<usize>()
    }

    /// The length of the lines in pixels, or 0 if that is plainly within `limit`.
    pub(crate) fn length_if_over(&self, limit: f64) -> f64 {
        let (lines, bounds) = (&self.lines, self.bounds());
        if lines.len as f64 * bounds.width().max(bounds.height()) as f64 <= limit {
            return 0.0;
        }
        let length = |line: usize| {
            let (from, to) = (lines.vertex(line), lines.vertex(line + 1));
            let is_edge = lines.weights[line] != 0 && from[1] != to[1];
            u64::from(is_edge) * u64::from(from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])))
        };
        (0..lines.len - 1).map(length).sum::<u64>() as f64 / f64::from(ONE)
    }

    pub(crate) fn set_slabs(&mut self, slabs: Vec<(Range<u32>, Self)>) {
        self.clear();
        for (rows, slab) in &slabs {
            let top = slab.least[1].max(rows.start << FRACTION_BITS);
            let bottom = slab.greatest[1].min(rows.end << FRACTION_BITS);
            if top < bottom {
                self.include([slab.least[0], top], [slab.greatest[0], bottom]);
            }
        }
        self.slabs = slabs;
    }

    /// Becomes the rectangle between two corners, or nothing if that has no area.
    pub(crate) fn set_rectangle(&mut self, least: [u32; 2], greatest: [u32; 2]) {
        self.clear();
        if least[0] < greatest[0] && least[1] < greatest[1] {
            (self.least, self.greatest, self.is_rectangle) = (least, greatest, true);
        }
    }

    #[inline]
    pub(super) fn rectangle(&self) -> Option<Rectangle> {
        self.is_rectangle.then_some(Rectangle([self.least, self.greatest]))
    }

    /// The least and the greatest corner in fixed point, if it is a rectangle.
    #[cfg(feature = "svg")]
    pub(crate) fn corners(&self) -> Option<[[u32; 2]; 2]> {
        self.rectangle().map(|Rectangle(corners)| corners)
    }

    /// The pixels that are wholly inside, if it is a rectangle. Otherwise none.
    #[inline]
    pub(crate) fn interior(&self) -> PixelBox {
        let along =
            |axis: usize| self.least[axis].div_ceil(ONE)..self.greatest[axis] >> FRACTION_BITS;
        if self.is_rectangle { PixelBox::new(along(0), along(1)) } else { PixelBox::default() }
    }

    /// The pieces, stamps or blocks that reach into a band of a boundary that is not small.
    #[inline]
    pub(crate) fn indices_in(&self, band: u32) -> &[Range<u32>] {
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

/// `rows` band by band, or all at once.
#[inline]
pub(crate) fn portions(rows: Range<u32>, at_once: bool) -> impl Iterator<Item = Range<u32>> {
    let shift = if at_once { FRACTION_BITS } else { BAND.ilog2() };
    let bands =
        if rows.is_empty() { 0..0 } else { rows.start >> shift..((rows.end - 1) >> shift) + 1 };
    bands.map(move |band| rows.start.max(band << shift)..rows.end.min((band + 1) << shift))
}

/// Notes the bands of the next piece or block, unless it has no heights.
#[inline(always)]
fn spread(spreads: &mut Vec<([u16; 2], Range<u32>)>, [top, bottom]: [u32; 2], index: u32) {
    let bands = [band_of(top), band_of(bottom)];
    match spreads.last_mut() {
        _ if top > bottom => {}
        Some((last, indices)) if *last == bands && indices.end == index => indices.end += 1,
        _ => spreads.push((bands, index..index + 1)),
    }
}

fn band_of(y: u32) -> u16 {
    ((y >> FRACTION_BITS) / BAND) as u16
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
