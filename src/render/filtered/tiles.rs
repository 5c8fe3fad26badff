//! Computing tiles as they are asked for, and laying those of the result on the picture.

use std::ops::Range;
use std::sync::{Arc, MutexGuard, PoisonError};

use super::{Filtered, Stage, Work};
use crate::filter::{Area, Mosaic, Patch, pack, unpack};
use crate::image::{PixelBuffer, PixelView};
use crate::render::compositor::Compositor;
use crate::render::painting::PlanPainter;
use crate::render::plan::Plan;

/// Where a tile waits for its later users.
#[derive(Default)]
pub(super) struct Slot {
    tile: Option<Box<Tile>>,
    /// How many tiles or bands need it, and how many of those have had it.
    pub(super) users: u32,
    uses: u32,
}

#[derive(Clone)]
enum Tile {
    Patch(Patch),
    /// Premultiplied RGBA for an area.
    Drawn(Arc<Vec<u8>>, Area),
}

impl Stage<'_> {
    pub(super) fn slot_mut(&mut self, tile: usize) -> &mut Slot {
        self.slots[tile].get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What one thread needs to draw filters.
#[derive(Clone, Debug)]
pub(in crate::render) struct FilterPainter {
    content: PlanPainter,
    pixels: PixelBuffer,
}

impl FilterPainter {
    pub(in crate::render) fn new(content: PlanPainter) -> Self {
        Self { content, pixels: PixelBuffer::default() }
    }

    /// Lays the result in some rows over what `compositor` has there.
    pub(in crate::render) fn paint(
        &mut self,
        Filtered { stages, .. }: &Filtered<'_>,
        rows: Range<u32>,
        (compositor, target): (&mut Compositor, &mut PixelView<'_>),
    ) {
        let Some(result) = stages.last() else { return };
        for (index, area) in
            result.tiling.tiles(Area::ALL.with(1, rows.start.into()..rows.end.into()))
        {
            let slot = result.slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            if let Tile::Patch(patch) = self.take(stages, slot, area)
                && !patch.is_clear()
            {
                self.pixels.move_to(area.to_pixels().in_whole_tiles());
                if self.pixels.area() != area.to_pixels() {
                    self.pixels.pixels_mut().fill(0);
                }
                pack(compositor.level(), &patch, &mut self.pixels.view());
                compositor.lay(&self.pixels, target);
            }
        }
    }

    /// A tile of the last of `stages`, for one of its users.
    fn take(&mut self, stages: &[Stage<'_>], mut slot: MutexGuard<'_, Slot>, area: Area) -> Tile {
        slot.uses = (slot.uses + 1) % slot.users;
        if slot.tile.is_none() {
            let tile = self.compute(stages, area);
            slot.tile = (slot.uses > 0).then(|| Box::new(tile.clone()));
            return tile;
        }
        let kept = if slot.uses > 0 { slot.tile.clone() } else { slot.tile.take() };
        *kept.expect("the slot was just seen to hold a tile")
    }

    /// The tiles of the last of `stages` that reach into a window.
    fn gather(&mut self, stages: &[Stage<'_>], window: Area) -> Vec<Option<Tile>> {
        let stage = &stages[stages.len() - 1];
        let mut tiles = vec![None; stage.tiling.cells(window).len()];
        // What another thread is at comes last, so that they share the work and do not wait in line.
        for waits in [false, true] {
            for ((index, area), tile) in stage.tiling.tiles(window).zip(&mut tiles) {
                let slot = match &stage.slots[index] {
                    _ if tile.is_some() => continue,
                    slot if waits => Some(slot.lock().unwrap_or_else(PoisonError::into_inner)),
                    slot => slot.try_lock().ok(),
                };
                *tile = slot.map(|slot| self.take(stages, slot, area));
            }
        }
        tiles
    }

    fn compute(&mut self, stages: &[Stage<'_>], area: Area) -> Tile {
        let (stage, level) = (&stages[stages.len() - 1], self.content.compositor.level());
        let (mut mosaics, mut drawn) = (Vec::with_capacity(stage.inputs.len()), None);
        for (number, &input) in stage.inputs.iter().enumerate() {
            let window = stage.window(number, area);
            let tiles = self.gather(&stages[..=input], window);
            let mut patches = Vec::with_capacity(tiles.len());
            for tile in tiles.into_iter().flatten() {
                match tile {
                    Tile::Patch(patch) => patches.push(patch),
                    Tile::Drawn(pixels, held) => drawn = Some((pixels, held)),
                }
            }
            mosaics.push(Mosaic::new(stages[input].tiling, window, patches));
        }
        Tile::Patch(match (&stage.work, drawn) {
            (Work::Kernel(kernel), _) => kernel.apply(level, &mosaics, area),
            (Work::Unpack(tint), Some((pixels, held))) => {
                unpack(level, (&pixels, held), area, *tint)
            }
            (Work::Draw(plan, corner), _) => return self.draw(plan, *corner, area),
            (Work::Unpack(_) | Work::Calls(..), _) => Patch::clear(area),
        })
    }

    #[inline(never)]
    fn draw(&mut self, plan: &Plan<'_>, corner: [i64; 2], area: Area) -> Tile {
        let band = (0..2).fold(area, |band, axis| band.grown(axis, corner[axis], -corner[axis]));
        let mut pixels = vec![0; 4 * area.len()];
        self.content.paint_band(plan, &mut PixelView::new(&mut pixels, band.to_pixels()));
        Tile::Drawn(Arc::new(pixels), area)
    }
}
