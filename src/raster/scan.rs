//! Scan conversion of a boundary: all at once if it is small, and band by band if not.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::boundary::{Boundary, Piece};
use super::cells::Cells;
use super::mask::Span;
use super::steps::Steps;
use super::{FRACTION_BITS, SimdLevel};

/// Up to this many pixels, reading every cell is quicker than tracking the touched ones.
pub(super) const MAX_DENSE_PIXELS: usize = 1 << 16;

/// The rows of one band.
const BAND: u32 = 64;

/// Turns pieces into coverage. Keeps its buffers between shapes.
#[derive(Clone, Debug)]
pub(super) struct Scanner {
    level: Level,
    steps: Box<Steps>,
    cells: Cells,
    /// For each band, the indices of the pieces that reach into it.
    bands: Vec<Vec<u32>>,
    coverage: Vec<u8>,
}

impl Scanner {
    pub(super) fn new(level: SimdLevel) -> Self {
        Self {
            level: level.detect(),
            steps: Box::default(),
            cells: Cells::default(),
            bands: Vec::new(),
            coverage: Vec::new(),
        }
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `pieces`.
    #[inline]
    pub(super) fn scan_dense(
        &mut self,
        pieces: &[Piece],
        [columns, rows]: [Range<u32>; 2],
        coverage: &mut [u8],
    ) {
        self.cells.start_dense(columns, rows);
        dispatch!(self.level, simd => {
            self.accumulate::<_, false>(simd, pieces.iter());
            self.cells.read_dense(simd, coverage);
        });
    }

    /// Hands out the coverage of `boundary`, row by row and from left to right.
    pub(super) fn scan(&mut self, boundary: &Boundary, emit: &mut impl FnMut(Span<'_>)) {
        let [columns, rows] = boundary.pixels();
        let pixels = columns.len() * rows.len();
        if pixels == 0 {
            return;
        }
        if columns.len() > 64 || pixels > MAX_DENSE_PIXELS {
            return self.scan_bands(&boundary.pieces, columns, rows, emit);
        }
        let mut coverage = std::mem::take(&mut self.coverage);
        coverage.resize(pixels, 0);
        self.scan_dense(&boundary.pieces, [columns.clone(), rows.clone()], &mut coverage);
        for (coverage, y) in coverage.chunks_exact(columns.len()).zip(rows) {
            emit(Span::Varying { x: columns.start, y, coverage });
        }
        self.coverage = coverage;
    }

    fn scan_bands(
        &mut self,
        pieces: &[Piece],
        columns: Range<u32>,
        rows: Range<u32>,
        emit: &mut impl FnMut(Span<'_>),
    ) {
        let mut bands = std::mem::take(&mut self.bands);
        let count = rows.len().div_ceil(BAND as usize);
        bands.resize(bands.len().max(count), Vec::new());
        let band_of = |y: u32| (((y >> FRACTION_BITS) - rows.start) / BAND) as usize;
        for (piece, index) in pieces.iter().zip(0..) {
            let (from, to) = (band_of(piece.start[1]), band_of(piece.end[1]));
            for band in &mut bands[from.min(to)..count.min(from.max(to) + 1)] {
                band.push(index);
            }
        }
        for (band, top) in bands.iter_mut().zip(rows.clone().step_by(BAND as usize)) {
            if band.is_empty() {
                continue;
            }
            self.cells.start_sparse(columns.clone(), top..rows.end.min(top + BAND));
            dispatch!(self.level, simd => {
                self.accumulate::<_, true>(simd, band.iter().map(|&index| &pieces[index as usize]));
                self.cells.read_sparse(simd, emit);
            });
            band.clear();
        }
        self.bands = bands;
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
