//! Coverage kept as runs of tiles, whose size follows a shape's outline and not its area.
//!
//! A *tile* is 4x4 pixels on a grid that starts at the picture's corner, and a *strip* is a row of
//! tiles. A tile is one vector, and fits an edge of any direction about as well.

use std::ops::Range;

use crate::raster::mask::Span;
use crate::raster::pixel_box::PixelBox;

/// The side of a tile, in pixels.
pub(crate) const TILE: u32 = 4;

/// The levels of one tile, row by row.
pub(crate) type Tile = [u8; 16];

/// Tiles side by side in one strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) strip: u16,
    /// The first tile's column, in tiles.
    pub(crate) column: u16,
    pub(crate) len: u16,
    is_flat: bool,
    /// The level of each row if it is flat, and otherwise where its tiles start.
    data: u32,
}

/// The coverage along a [`Run`].
#[derive(Clone, Copy)]
pub(crate) enum Levels<'a> {
    /// One level for each of the four rows.
    Flat([u8; 4]),
    Varying(&'a [Tile]),
}

impl Run {
    #[inline(always)]
    pub(crate) fn columns(self) -> Range<usize> {
        self.column.into()..usize::from(self.column) + usize::from(self.len)
    }

    /// Whether it covers all of its pixels.
    #[inline(always)]
    pub(crate) fn is_full(self) -> bool {
        self.is_flat & (self.data == u32::MAX)
    }

    /// The part in some of its columns.
    #[inline(always)]
    pub(crate) fn part(self, columns: Range<usize>) -> Self {
        let skipped = if self.is_flat { 0 } else { columns.start - usize::from(self.column) };
        let data = self.data + skipped as u32;
        Self { column: columns.start as u16, len: columns.len() as u16, data, ..self }
    }

    pub(crate) fn area(self) -> PixelBox {
        let (columns, top) = (self.columns(), u32::from(self.strip) * TILE);
        PixelBox::new(columns.start as u32 * TILE..columns.end as u32 * TILE, top..top + TILE)
    }
}

/// Runs in order, strip by strip and from left to right, with the tiles that they refer to.
#[derive(Clone, Copy)]
pub(crate) struct CoverageView<'a> {
    pub(crate) runs: &'a [Run],
    pub(crate) tiles: &'a [Tile],
}

/// The coverage of one shape, or of several one after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub(crate) runs: Vec<Run>,
    /// Never shortened, so that it need not be cleared before it is written again.
    tiles: Vec<Tile>,
    used: usize,
}

impl<'a> CoverageView<'a> {
    #[inline(always)]
    pub(crate) fn levels(self, run: Run) -> Levels<'a> {
        if run.is_flat {
            return Levels::Flat(run.data.to_le_bytes());
        }
        Levels::Varying(&self.tiles[run.data as usize..][..run.len.into()])
    }

    /// The runs in the strips that `rows` reach into.
    #[inline]
    pub(crate) fn in_rows(self, rows: Range<u32>) -> Self {
        let first_from = |row: u32| match self.runs {
            [first, ..] if u32::from(first.strip) * TILE >= row => 0,
            [.., last] if u32::from(last.strip) * TILE < row => self.runs.len(),
            runs => runs.partition_point(|run| u32::from(run.strip) * TILE < row),
        };
        Self {
            runs: &self.runs[first_from(rows.start / TILE * TILE)..first_from(rows.end)],
            ..self
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.runs.iter().all(|&run| match self.levels(run) {
            Levels::Flat(levels) => levels == [0; 4],
            Levels::Varying(tiles) => tiles.iter().all(|tile| *tile == [0; 16]),
        })
    }

    /// Overwrites the runs' pixels in `mask`, which has a byte for each pixel of `area`. That starts
    /// at the picture's left side, on a strip.
    pub(crate) fn copy_to(self, mask: &mut [u8], area: PixelBox) {
        let width = area.width();
        for &run in self.runs {
            let shown = run.area().intersect(area);
            if shown.is_empty() {
                continue;
            }
            let (start, levels) =
                ((shown.top - area.top) as usize * width + shown.left as usize, self.levels(run));
            for row in 0..shown.height().min(4) {
                let pixels = &mut mask[start + row * width..][..shown.width()];
                match levels {
                    Levels::Flat(levels) => pixels.fill(levels[row]),
                    Levels::Varying(tiles) => copy_row(tiles, row, pixels),
                }
            }
        }
    }

    /// Hands out the spans within `area`, row by row and from left to right.
    pub(crate) fn for_each_span(
        self,
        area: PixelBox,
        row_bytes: &mut Vec<u8>,
        mut emit: impl FnMut(Span<'_>),
    ) {
        for runs in self.runs.chunk_by(|a, b| a.strip == b.strip) {
            for y in runs[0].area().intersect(area).rows() {
                for &run in runs {
                    let (shown, row) = (run.area().intersect(area), (y % TILE) as usize);
                    let (x, len) = (shown.left, shown.width());
                    match self.levels(run) {
                        Levels::Flat(levels) if levels[row] == 0 => {}
                        _ if len == 0 => {}
                        Levels::Flat(levels) => {
                            emit(Span::Uniform { x, y, len: len as u32, coverage: levels[row] })
                        }
                        Levels::Varying(tiles) => {
                            row_bytes.resize(len, 0);
                            copy_row(tiles, row, row_bytes);
                            emit(Span::Varying { x, y, coverage: row_bytes });
                        }
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn copy_row(tiles: &[Tile], row: usize, pixels: &mut [u8]) {
    let (whole, rest) = pixels.as_chunks_mut::<4>();
    whole.iter_mut().zip(tiles).for_each(|(four, tile)| *four = tile.as_chunks().0[row]);
    if let Some(tile) = tiles.get(whole.len()) {
        rest.iter_mut().zip(&tile[4 * row..]).for_each(|(pixel, &level)| *pixel = level);
    }
}

/// A tile with one level in each row.
#[inline(always)]
pub(crate) fn flat_tile(levels: [u8; 4]) -> Tile {
    std::array::from_fn(|pixel| levels[pixel / 4])
}

impl Coverage {
    pub(crate) fn clear(&mut self) {
        self.runs.clear();
        self.used = 0;
    }

    /// About the bytes in use.
    pub(crate) fn size(&self) -> usize {
        size_of::<Tile>() * (self.used + self.runs.len())
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> CoverageView<'_> {
        self.view_of(0..self.runs.len())
    }

    #[inline(always)]
    pub(crate) fn view_of(&self, runs: Range<usize>) -> CoverageView<'_> {
        CoverageView { runs: &self.runs[runs], tiles: &self.tiles }
    }

    /// Adds a flat run, unless it has no tiles or no coverage.
    #[inline(always)]
    pub(super) fn push_flat(&mut self, strip: u32, columns: Range<usize>, levels: [u8; 4]) {
        let data = u32::from_le_bytes(levels);
        if (data != 0) & (columns.start < columns.end) {
            let (column, len) = (columns.start as u16, (columns.end - columns.start) as u16);
            self.runs.push(Run { strip: strip as u16, column, len, is_flat: true, data });
        }
    }

    /// Room for the tiles of the next varying run.
    #[inline(always)]
    pub(super) fn room(&mut self, len: usize) -> &mut [Tile] {
        if self.tiles.len() < self.used + len {
            self.tiles.resize(self.used + len + 64, [0; 16]);
        }
        &mut self.tiles[self.used..self.used + len]
    }

    /// Adds a run whose tiles are first in the [`Self::room`], unless it has none.
    #[inline(always)]
    pub(super) fn push_varying(&mut self, strip: u32, columns: Range<usize>) {
        if columns.start < columns.end {
            let (column, len) = (columns.start as u16, (columns.end - columns.start) as u16);
            self.runs.push(Run {
                strip: strip as u16,
                column,
                len,
                is_flat: false,
                data: self.used as u32,
            });
            self.used += usize::from(len);
        }
    }

    /// Replaces each level by its entry in `table`, in the runs from `first` on.
    pub(super) fn map(&mut self, first: usize, table: &[u8; 256]) {
        let map = |level: u8| table[usize::from(level)];
        for run in &mut self.runs[first..] {
            if run.is_flat {
                run.data = u32::from_le_bytes(run.data.to_le_bytes().map(map));
            } else {
                let tiles = &mut self.tiles[run.data as usize..][..run.len.into()];
                tiles.iter_mut().for_each(|tile| *tile = tile.map(map));
            }
        }
    }

    /// Becomes the same coverage all over the tiles of `area`.
    pub(crate) fn set_box(&mut self, area: PixelBox, coverage: u8) {
        self.clear();
        let area = area.in_whole_tiles();
        let columns = (area.left / TILE) as usize..(area.right / TILE) as usize;
        for strip in area.top / TILE..area.bottom / TILE {
            self.push_flat(strip, columns.clone(), [coverage; 4]);
        }
    }

    /// Becomes the product of two coverages.
    pub(crate) fn set_product(&mut self, shape: CoverageView<'_>, clip: CoverageView<'_>) {
        self.clear();
        let Some(first) = shape.runs.first() else { return };
        let mut next = clip.runs.partition_point(|other| other.strip < first.strip);
        for &run in shape.runs {
            let Range { start, end } = run.columns();
            let is_behind = |other: &Run| (other.strip, other.columns().end) <= (run.strip, start);
            while clip.runs.get(next).is_some_and(is_behind) {
                next += 1;
            }
            let overlaps = |other: &&Run| other.strip == run.strip && other.columns().start < end;
            for other in clip.runs[next..].iter().take_while(overlaps) {
                let shared = start.max(other.columns().start)..end.min(other.columns().end);
                let factors = [
                    shape.levels(run.part(shared.clone())),
                    clip.levels(other.part(shared.clone())),
                ];
                self.push_product(run.strip.into(), shared, factors);
            }
        }
    }

    #[inline(always)]
    fn push_product(&mut self, strip: u32, columns: Range<usize>, factors: [Levels<'_>; 2]) {
        let times = |a: &Tile, b: &Tile| std::array::from_fn(|pixel| multiply(a[pixel], b[pixel]));
        match factors {
            [Levels::Flat(a), Levels::Flat(b)] => {
                return self.push_flat(
                    strip,
                    columns,
                    std::array::from_fn(|row| multiply(a[row], b[row])),
                );
            }
            [Levels::Varying(tiles), Levels::Flat(levels)]
            | [Levels::Flat(levels), Levels::Varying(tiles)] => {
                let factor = flat_tile(levels);
                self.room(tiles.len())
                    .iter_mut()
                    .zip(tiles)
                    .for_each(|(slot, tile)| *slot = times(tile, &factor));
            }
            [Levels::Varying(a), Levels::Varying(b)] => {
                self.room(a.len())
                    .iter_mut()
                    .zip(a.iter().zip(b))
                    .for_each(|(slot, (a, b))| *slot = times(a, b));
            }
        }
        self.push_varying(strip, columns);
    }
}

/// `a * b / 255`, rounded to the nearest.
#[inline]
pub(crate) fn multiply(a: u8, b: u8) -> u8 {
    let product = u16::from(a) * u16::from(b) + 128;
    ((product + (product >> 8)) >> 8) as u8
}
