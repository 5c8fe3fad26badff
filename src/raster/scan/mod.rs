//! From a boundary to coverage: all at once if it is small, and band by band if not. In order:
//!
//! 1. A `boundary` holds a shape's lines, or its curved edges as compact `piece`s.
//! 2. `straight` cuts lines into steps of at most a pixel, and `steps` cuts pieces into arcs.
//!    `stepped` keeps the arcs of a prepared path.
//! 3. `area` finds what each step adds to the pixels that it touches.
//! 4. `cells` adds that up, and reads it out through `sums`, as a mask or as the runs of a `coverage`.
//!
//! A `rectangle` skips all that. A tangle has no boundary, and is `sampled` instead.
//! `chords` gives a boundary back as plain lines.

mod area;
mod boundary;
mod cells;
mod chords;
mod coverage;
mod piece;
mod rectangle;
mod sampled;
mod stepped;
mod steps;
mod straight;
mod sums;

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use crate::raster::pixel_box::PixelBox;
use crate::raster::{SimdLevel, dispatch_256};
pub(crate) use boundary::{BAND, Boundary, portions};
use cells::Cells;
pub(crate) use chords::{Chord, Edges};
pub(crate) use coverage::{Coverage, CoverageView, Levels, Run, TILE, flat_tile, multiply};
pub(crate) use piece::{Motion, Piece, is_vertical};
use sampled::Sampler;
pub(crate) use stepped::{Placement, Stepped};
pub(crate) use steps::MAX_PIECE_STEPS;
use steps::Steps;
use straight::StraightSteps;

/// Up to this many tiles, and one more for each block of lines, it is quicker to read and mix them
/// all than to track the touched ones.
const SOLID_TILES: usize = 20;

/// Turns boundaries into coverage. Keeps its buffers between shapes.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    level: Level,
    steps: Option<Box<Steps>>,
    straight: Option<Box<StraightSteps>>,
    sampler: Option<Box<Sampler>>,
    cells: Cells,
    /// What becomes of each level of coverage in [`Self::scan`]. It must keep 0.
    pub(crate) tone: Option<Box<[u8; 256]>>,
}

impl Default for Scanner {
    fn default() -> Self {
        Self::new(SimdLevel::default())
    }
}

impl Scanner {
    pub(crate) fn new(level: SimdLevel) -> Self {
        let cells = Cells::default();
        Self {
            level: level.detect(),
            steps: None,
            straight: None,
            sampler: None,
            cells,
            tone: None,
        }
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `boundary`, which is no tangle.
    #[inline]
    pub(super) fn scan_dense(
        &mut self,
        boundary: &Boundary,
        window: PixelBox,
        coverage: &mut [u8],
    ) {
        self.cells.start_dense(window);
        dispatch!(self.level, simd => {
            self.accumulate::<_, false>(simd, boundary, std::slice::from_ref(&(0..boundary.len() as u32)));
            self.cells.read_dense(simd, coverage);
        });
    }

    /// Overwrites `coverage`, the pixels of a window that holds all of `path`.
    #[inline]
    pub(super) fn scan_stepped(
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

    /// Adds the runs of `boundary` in the strips that `rows` reach into.
    pub(crate) fn scan(&mut self, boundary: &Boundary, rows: Range<u32>, coverage: &mut Coverage) {
        if !boundary.slabs.is_empty() {
            for (own, slab) in &boundary.slabs {
                self.scan(slab, rows.start.max(own.start)..rows.end.min(own.end), coverage);
            }
            return;
        }
        let (bounds, first) = (boundary.bounds(), coverage.runs.len());
        let wanted = bounds.intersect(PixelBox::new(bounds.columns(), rows)).in_whole_tiles();
        if wanted.is_empty() {
            return;
        }
        let (is_small, all) = (boundary.is_small(), 0..boundary.len() as u32);
        let tiles = wanted.width() * wanted.height() / 16;
        if let Some(rectangle) = boundary.rectangle() {
            let strips = wanted.top / TILE..wanted.bottom / TILE;
            dispatch_256!(self.level, simd => rectangle.scan(simd, strips, coverage));
        } else if is_small
            && tiles <= SOLID_TILES + boundary.len()
            && wanted.contains(bounds)
            && boundary.tangle.is_none()
        {
            self.cells.start_solid(wanted);
            dispatch_256!(self.level, simd => {
                self.accumulate::<_, false>(simd, boundary, std::slice::from_ref(&all));
                self.cells.read_solid(simd, coverage);
            });
        } else {
            for rows in portions(wanted.rows(), is_small) {
                let indices = if is_small {
                    std::slice::from_ref(&all)
                } else {
                    boundary.indices_in(rows.start / BAND)
                };
                self.scan_window(
                    boundary,
                    indices,
                    PixelBox::new(wanted.columns(), rows),
                    coverage,
                );
            }
        }
        if let Some(table) = &self.tone {
            coverage.map(first, table);
        }
    }

    #[inline]
    fn scan_window(
        &mut self,
        boundary: &Boundary,
        indices: &[Range<u32>],
        window: PixelBox,
        coverage: &mut Coverage,
    ) {
        if let Some(rule) = boundary.tangle {
            let (sampler, polygons) =
                (self.sampler.get_or_insert_default(), (&boundary.lines, rule.into()));
            let indices = indices.iter().cloned().flatten().map(|index| index as usize);
            return dispatch_256!(self.level, simd => sampler.scan(simd, polygons, indices, window, coverage));
        }
        if indices.is_empty() {
            return;
        }
        self.cells.start_sparse(window);
        dispatch_256!(self.level, simd => self.accumulate::<_, true>(simd, boundary, indices));
        dispatch_256!(self.level, simd => self.cells.read_sparse(simd, coverage));
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn accumulate<S: Simd, const SPARSE: bool>(
        &mut self,
        simd: S,
        boundary: &Boundary,
        indices: &[Range<u32>],
    ) {
        if boundary.lines.len > 0 {
            let steps = self.straight.get_or_insert_default();
            for indices in indices {
                for index in indices.start as usize..indices.end as usize {
                    steps.add::<S, SPARSE>(
                        simd,
                        &boundary.lines.block(simd, index),
                        &mut self.cells,
                    );
                }
            }
            return steps.flush::<S, SPARSE>(simd, &mut self.cells);
        }
        let steps = self.steps.get_or_insert_default();
        for index in indices.iter().cloned().flatten().map(|index| index as usize) {
            if let Some(piece) = boundary.pieces.get(index) {
                steps.add::<S, SPARSE>(simd, piece, &mut self.cells);
            } else {
                let (path, placement) = &boundary.stamps[index - boundary.pieces.len()];
                path.accumulate::<S, SPARSE>(simd, placement, &mut self.cells);
            }
        }
        steps.flush::<S, SPARSE>(simd, &mut self.cells);
    }
}
