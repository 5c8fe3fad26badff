//! From a boundary to coverage: all at once if it is small, and band by band if not. In order:
//!
//! 1. A `boundary` holds a shape's resolved edges as compact `piece`s.
//! 2. `steps` cuts pieces into arcs of at most a pixel. `stepped` keeps those of a prepared path.
//! 3. `area` finds what each step adds to the pixels that it touches.
//! 4. `cells` adds that up, and reads it out as a mask or as the spans of a `coverage`.

mod area;
mod boundary;
mod cells;
mod coverage;
mod piece;
mod stepped;
mod steps;

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use crate::raster::SimdLevel;
use crate::raster::pixel_box::PixelBox;
pub(crate) use boundary::{BAND, Boundary};
use cells::Cells;
pub(crate) use coverage::{Coverage, Grouping, PADDING, StoredSpan, multiply};
pub(crate) use piece::{Motion, Piece, is_vertical};
pub(crate) use stepped::{Placement, Stepped};
pub(crate) use steps::MAX_PIECE_STEPS;
use steps::Steps;

/// Turns pieces into coverage. Keeps its buffers between shapes.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    level: Level,
    steps: Box<Steps>,
    cells: Cells,
}

/// `bounds`, widened to whole vectors.
fn padded(bounds: PixelBox) -> PixelBox {
    PixelBox { right: bounds.left + bounds.width().next_multiple_of(PADDING) as u32, ..bounds }
}

impl Default for Scanner {
    fn default() -> Self {
        Self::new(SimdLevel::default())
    }
}

impl Scanner {
    pub(crate) fn new(level: SimdLevel) -> Self {
        Self { level: level.detect(), steps: Box::default(), cells: Cells::default() }
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `boundary`.
    #[inline]
    pub(crate) fn scan_dense(
        &mut self,
        boundary: &Boundary,
        window: PixelBox,
        coverage: &mut [u8],
    ) {
        self.cells.start_dense(window);
        dispatch!(self.level, simd => {
            self.accumulate::<_, false>(simd, boundary, 0..boundary.len());
            self.cells.read_dense(simd, coverage);
        });
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `path`.
    #[inline]
    pub(crate) fn scan_stepped(
        &mut self,
        path: &Stepped,
        placement: &Placement,
        window: PixelBox,
        coverage: &mut [u8],
    ) {
        self.cells.start_dense(window);
        dispatch!(self.level, simd => {
            path.accumulate::<_, false>(simd, placement, &mut self.cells);
            self.cells.read_dense(simd, coverage);
        });
    }

    /// Scans a small boundary now, if it lies in several bands, each of which would scan all of it.
    pub(crate) fn scan_ahead(&mut self, boundary: &mut Boundary) {
        let window = padded(boundary.bounds());
        if boundary.is_small()
            && !window.is_empty()
            && window.top / BAND != (window.bottom - 1) / BAND
        {
            let mut scanned = std::mem::take(&mut boundary.scanned);
            scanned.resize(window.width() * window.height(), 0);
            self.scan_dense(boundary, window, &mut scanned);
            boundary.scanned = scanned;
        }
    }

    /// Replaces `coverage` with that of `boundary` in `rows`.
    pub(crate) fn scan(
        &mut self,
        boundary: &Boundary,
        rows: Range<u32>,
        grouping: Grouping,
        coverage: &mut Coverage,
    ) {
        coverage.clear();
        let bounds = boundary.bounds();
        let wanted = bounds.intersect(PixelBox::new(bounds.columns(), rows));
        if wanted.is_empty() {
            return;
        }
        if boundary.is_small() {
            let window = padded(bounds);
            let (above, stride) = ((wanted.top - bounds.top) as usize, window.width());
            if boundary.scanned.is_empty() {
                self.scan_dense(boundary, window, coverage.room(stride * bounds.height()));
                coverage.skip(stride * above);
            } else {
                let rows = &boundary.scanned[stride * above..][..stride * wanted.height()];
                coverage.room(rows.len()).copy_from_slice(rows);
            }
            let height = if grouping == Grouping::Stacks { wanted.height() } else { 1 };
            let push = |y| coverage.push_varying((bounds.left, y), (bounds.width(), height));
            return wanted.rows().step_by(height).for_each(push);
        }
        for band in wanted.top / BAND..wanted.bottom.div_ceil(BAND) {
            let indices = boundary.indices_in(band);
            if !indices.is_empty() {
                let rows = band * BAND..(band + 1) * BAND;
                let rows = rows.start.max(wanted.top)..rows.end.min(wanted.bottom);
                self.cells.start_sparse(PixelBox::new(boundary.columns_of_spans(), rows));
                dispatch!(self.level, simd => {
                    self.accumulate::<_, true>(simd, boundary, indices.iter().map(|&index| index as usize));
                    self.cells.read_sparse(simd, grouping, coverage);
                });
            }
        }
    }

    #[inline(always)]
    fn accumulate<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        boundary: &Boundary,
        indices: impl Iterator<Item = usize>,
    ) {
        for index in indices {
            if let Some(piece) = boundary.pieces.get(index) {
                self.steps.add::<S, SPARSE>(simd, piece, &mut self.cells);
            } else {
                let (path, placement) = &boundary.stamps[index - boundary.pieces.len()];
                path.accumulate::<S, SPARSE>(simd, placement, &mut self.cells);
            }
        }
        self.steps.flush::<S, SPARSE>(simd, &mut self.cells);
    }
}
