//! Scan conversion of a boundary: all at once if it is small, and band by band if not.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::SimdLevel;
use super::boundary::{BAND, Boundary, Piece};
use super::cells::Cells;
use super::coverage::{Coverage, PADDING};
use super::pixel_box::PixelBox;
use super::steps::Steps;

/// Turns pieces into coverage. Keeps its buffers between shapes.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    level: Level,
    steps: Box<Steps>,
    cells: Cells,
}

impl Scanner {
    pub(crate) fn new(level: SimdLevel) -> Self {
        Self { level: level.detect(), steps: Box::default(), cells: Cells::default() }
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `pieces`.
    #[inline]
    pub(super) fn scan_dense(&mut self, pieces: &[Piece], window: PixelBox, coverage: &mut [u8]) {
        self.cells.start_dense(window);
        dispatch!(self.level, simd => {
            self.accumulate::<_, false>(simd, pieces.iter());
            self.cells.read_dense(simd, coverage);
        });
    }

    /// Replaces `coverage` with that of `boundary` in `rows`.
    pub(crate) fn scan(&mut self, boundary: &Boundary, rows: Range<u32>, coverage: &mut Coverage) {
        coverage.clear();
        let bounds = boundary.bounds();
        let wanted = bounds.intersect(PixelBox::new(bounds.columns(), rows));
        if wanted.is_empty() {
            return;
        }
        if boundary.is_small() {
            let stride = bounds.width().next_multiple_of(PADDING);
            let window = PixelBox { right: bounds.left + stride as u32, ..bounds };
            self.scan_dense(&boundary.pieces, window, coverage.room(stride * bounds.height()));
            coverage.skip(stride * (wanted.top - bounds.top) as usize);
            return wanted
                .rows()
                .for_each(|y| coverage.push_varying(bounds.left, y, bounds.width()));
        }
        for band in wanted.top / BAND..wanted.bottom.div_ceil(BAND) {
            let pieces = boundary.pieces_in(band);
            if pieces.len() > 0 {
                let rows = band * BAND..(band + 1) * BAND;
                self.cells.start_sparse(wanted.intersect(PixelBox::new(wanted.columns(), rows)));
                dispatch!(self.level, simd => {
                    self.accumulate::<_, true>(simd, pieces);
                    self.cells.read_sparse(simd, coverage);
                });
            }
        }
    }

    #[inline(always)]
    fn accumulate<'a, S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        pieces: impl Iterator<Item = &'a Piece>,
    ) {
        for piece in pieces {
            self.steps.add::<S, SPARSE>(simd, piece, &mut self.cells);
        }
        self.steps.flush::<S, SPARSE>(simd, &mut self.cells);
    }
}
