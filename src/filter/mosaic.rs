//! A window on an input, as the tiles that reach into it.

use super::patch::{Plane, room};
use super::{Area, Patch, Tiling};

/// The tiles of an input around a window. What they do not cover is clear.
pub(crate) struct Mosaic {
    window: Area,
    tiling: Tiling,
    cells: Area,
    tiles: Vec<Patch>,
}

impl Mosaic {
    /// `tiles` are those that `tiling` lists for `window`.
    pub(crate) fn new(tiling: Tiling, window: Area, tiles: Vec<Patch>) -> Self {
        Self { window, tiling, cells: tiling.cells(window), tiles }
    }

    pub(super) fn is_clear(&self) -> bool {
        self.tiles.iter().all(Patch::is_clear)
    }

    /// The premultiplied colour of a pixel.
    #[inline]
    pub(super) fn pixel(&self, x: i64, y: i64) -> [f32; 4] {
        if !(self.window.holds(x, y) && self.tiling.area.holds(x, y)) {
            return [0.0; 4];
        }
        let [column, row] = self.tiling.cell(x, y);
        self.tiles[self.cells.index(column, row)].pixel(x, y)
    }

    /// The window in one piece.
    pub(super) fn patch(&self) -> Patch {
        self.part(self.window)
    }

    /// Some of the window in one piece.
    pub(super) fn part(&self, area: Area) -> Patch {
        if let [only] = &self.tiles[..]
            && only.area == area
        {
            return only.clone();
        }
        let mut tints = self.tiles.iter().filter(|tile| !tile.is_clear()).map(Patch::tint);
        match tints.next() {
            None => Patch::clear(area),
            Some(Some(tint)) if tints.all(|other| other == Some(tint)) => {
                Patch::tinted(area, tint, self.plane(3, area))
            }
            _ => Patch::new(area, [0, 1, 2, 3].map(|channel| self.plane(channel, area))),
        }
    }

    fn plane(&self, channel: usize, window: Area) -> Plane {
        let mut flats = self.tiles.iter().map(|tile| match tile.channel(channel) {
            (Plane::Flat(value), factor) => Some(value * factor),
            (Plane::Values(_), _) => None,
        });
        let is_covered = window.intersect(self.tiling.area) == window;
        if let Some(first) = if is_covered { flats.next().flatten() } else { Some(0.0) }
            && flats.all(|other| other == Some(first))
        {
            return Plane::Flat(first);
        }
        let mut values = vec![0.0; room(window.len())];
        for tile in self.tiles.iter().filter(|tile| !tile.is_clear()) {
            let (part, (plane, factor)) = (tile.area.intersect(window), tile.channel(channel));
            for y in part.along(1) {
                let row = &mut values[window.index(part.start[0], y)..][..part.side(0)];
                match plane {
                    Plane::Flat(value) => row.fill(value * factor),
                    Plane::Values(own) => {
                        let own = &own[tile.area.index(part.start[0], y)..];
                        row.iter_mut().zip(own).for_each(|(slot, value)| *slot = value * factor);
                    }
                }
            }
        }
        Plane::new(values, window.len())
    }
}
