//! What the filters of one picture may cost, which is known before any pixel is computed.

use std::sync::Mutex;

use super::tiles::Slot;
use super::{Stage, Work};
use crate::render::plan::Viewport;
use crate::scene::Step;
use crate::{Error, Result};

/// The work that any picture may take, and what each of its pixels adds. A unit is about a tenth of
/// a nanosecond where no tile is flat.
const WORK: [f64; 2] = [1e10, 8192.0];

/// The same for memory, in bytes.
const MEMORY: [f64; 2] = [(160 << 20) as f64, 16.0];

/// The longest chain of stages, counting through filters within each other. Each takes some stack.
const MAX_DEPTH: usize = 600;

/// The work of computing a tile, and of handing one to a user, beyond that of their pixels.
const PER_TILE: f64 = 4000.0;
const PER_USE: f64 = 1000.0;

/// About the bytes that a stage, a plan and a call in it take.
const STAGE_BYTES: usize = 256;
const PLAN_BYTES: usize = 2048;
const CALL_BYTES: usize = 64;

/// What the filters of a picture have asked for so far.
#[derive(Default)]
pub(in crate::render) struct Budget {
    pixels: f64,
    pub(super) work: f64,
    /// The longest chains of the filters around the one at hand, added up.
    pub(super) depth: usize,
    /// The bytes that last as long as the plan.
    kept: f64,
    /// For each band, the bytes of the tiles that wait there for a later band.
    waiting: Vec<f64>,
}

/// The first and the last band of the picture in which a tile is asked for.
type Life = Option<(usize, usize)>;

impl Budget {
    /// Starts anew, for a picture.
    pub(in crate::render) fn start(&mut self, viewport: &Viewport) {
        *self = Self { pixels: viewport.size().area(), ..Self::default() };
    }

    fn check(&self, in_tiles: f64) -> Result<()> {
        let [work, memory] = [WORK, MEMORY].map(|[least, each]| least + each * self.pixels);
        if self.work > work {
            return Err(Error::limit(format!(
                "filters are past the limit of {work:.1e} units of work for a picture of this size"
            )));
        } else if self.kept + in_tiles > memory {
            return Err(Error::limit(format!(
                "filters are past the limit of {:.0} MiB of memory for a picture of this size",
                memory / f64::from(1 << 20)
            )));
        }
        Ok(())
    }

    fn keep(&mut self, bytes: f64) -> Result<()> {
        (self.kept, self.work) = (self.kept + bytes, self.work + 10.0 * bytes);
        self.check(0.0)
    }

    /// Enters the content of a filter. Returns the depth to go back to.
    pub(super) fn descend(&mut self, stages: &[Stage<'_>]) -> Result<usize> {
        let mut depths = Vec::with_capacity(stages.len());
        for stage in stages {
            depths.push(1 + stage.inputs.iter().map(|&input| depths[input]).max().unwrap_or(0));
        }
        let depth = self.depth + depths.last().unwrap_or(&0);
        if depth > MAX_DEPTH {
            return Err(Error::limit(format!(
                "a chain of filter primitives is past the limit of {MAX_DEPTH} passes"
            )));
        }
        Ok(std::mem::replace(&mut self.depth, depth))
    }

    /// Pays for the kernels of a step.
    pub(super) fn spend_on_step(&mut self, step: &Step) -> Result<()> {
        self.keep(step.size() as f64)
    }

    /// Pays for planning calls on a canvas of some height.
    pub(super) fn spend_on_plan(&mut self, calls: usize, height: u32) -> Result<()> {
        self.work += (calls * CALL_BYTES) as f64 * 10.0;
        self.keep(if height == 0 { 0 } else { PLAN_BYTES + height as usize } as f64)
    }

    /// Pays for the tiles of a filter, and gives each a slot that knows how many users it has.
    pub(super) fn admit(&mut self, stages: &mut [Stage<'_>]) -> Result<()> {
        let mut lives: Vec<Vec<Life>> = Vec::with_capacity(stages.len());
        for stage in stages.iter_mut() {
            let count = stage.tiling.cells(stage.tiling.area).len();
            let each = size_of::<Mutex<Slot>>() + size_of::<Life>();
            self.keep(STAGE_BYTES as f64 + count as f64 * each as f64)?;
            stage.slots.resize_with(count, Mutex::default);
            lives.push(vec![None; count]);
        }
        // The bytes of the tiles that this filter has in memory only within each band.
        let mut passing = Vec::new();
        let mut largest_window: f64 = 0.0;
        for index in (0..stages.len()).rev() {
            let is_result = index + 1 == stages.len();
            let (earlier, later) = stages.split_at_mut(index);
            let stage = &mut later[0];
            for (tile, area) in stage.tiling.tiles(stage.tiling.area) {
                if is_result {
                    let band = stage.tiling.cell(0, area.start[1])[1] as usize;
                    lives[index][tile] = Some((band, band));
                    stage.slot_mut(tile).users = 1;
                }
                let Some((first, last)) = lives[index][tile] else { continue };
                let values = area.len() as f64 * stage.planes();
                self.work += PER_TILE + values * stage.cost();
                if stage.slot_mut(tile).users > 1 {
                    let bands = if first < last { &mut self.waiting } else { &mut passing };
                    bands.resize(bands.len().max(last + 1), 0.0);
                    bands[first..=last].iter_mut().for_each(|bytes| *bytes += 4.0 * values);
                }
                let mut windows = 0.0;
                for (number, &input) in stage.inputs.iter().enumerate() {
                    let (window, from) = (stage.window(number, area), &mut earlier[input]);
                    let values = window.len() as f64 * from.planes();
                    self.work += values * stage.window_cost();
                    // A kernel may hold two more copies as it works.
                    windows += if stage.window_cost() > 0.0 { 12.0 * values } else { 0.0 };
                    for (used, own) in from.tiling.tiles(window) {
                        let (start, end) = lives[input][used].unwrap_or((first, first));
                        lives[input][used] = Some((start.min(first), end.max(first)));
                        from.slot_mut(used).users += 1;
                        windows += 4.0 * own.len() as f64 * from.planes();
                        self.work += PER_USE;
                    }
                    self.check(0.0)?;
                }
                largest_window = largest_window.max(windows);
            }
        }
        let most = |bands: &[f64]| bands.iter().copied().fold(0.0, f64::max);
        self.check(most(&self.waiting) + most(&passing) + largest_window)
    }
}

impl Stage<'_> {
    fn planes(&self) -> f64 {
        if self.is_tinted { 1.0 } else { 4.0 }
    }

    fn cost(&self) -> f64 {
        if let Work::Kernel(kernel) = &self.work { kernel.cost() } else { 2.0 }
    }

    fn window_cost(&self) -> f64 {
        if let Work::Kernel(kernel) = &self.work { kernel.window_cost() } else { 0.0 }
    }
}
