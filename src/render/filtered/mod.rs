//! A layer with an SVG filter, computed in tiles as the bands of the picture ask for them.
//!
//! 1. `graph` turns the filter's `primitives` into stages, each with a kernel, on a `grid` of pixels.
//! 2. This file finds the area that each stage must compute, and plans what is to be drawn.
//! 3. `budget` counts the users of each tile, and refuses what would take too much work or memory.
//! 4. `tiles` computes a tile for its first user, on whichever thread that is, and drops it after the
//!    last. So a PNG still streams, and no result depends on the threads.

mod budget;
mod graph;
mod grid;
mod primitives;
mod tiles;

use std::sync::Mutex;

use kurbo::Affine;

use super::effects::{Call, FilteredCalls, Nesting};
use super::plan::{Plan, PlannedOp, Spares, Viewport};
use crate::filter::{Area, Kernel, Tiling};
use crate::raster::{BAND, Mask, PixelBox};
use crate::scene::Op;
use crate::{Error, Result};
pub(super) use budget::Budget;
pub(super) use tiles::FilterPainter;
use tiles::Slot;

/// A filter that is ready to be drawn.
pub(super) struct Filtered<'a> {
    /// Each reads only earlier ones, and the last is the result.
    stages: Vec<Stage<'a>>,
    /// The pixels of the picture that it changes, in whole tiles.
    pub(super) bounds: PixelBox,
    /// What it has taken of the [`Budget`], with the filters within it.
    pub(super) work: f64,
}

struct Stage<'a> {
    work: Work<'a>,
    inputs: Vec<usize>,
    /// Its result is clear outside this.
    limit: Area,
    /// What it computes. All else is clear, or is never asked for.
    tiling: Tiling,
    /// Whether it is known to be of one colour, and so to take a quarter of the work and memory.
    is_tinted: bool,
    slots: Vec<Mutex<Slot>>,
}

enum Work<'a> {
    /// Calls that are yet to be planned, and the way from their coordinates to the stage's pixels.
    Calls(Vec<Call<'a>>, Affine),
    /// Draws bands of 8-bit pixels, on a canvas whose corner lies at this pixel.
    Draw(Box<Plan<'a>>, [i64; 2]),
    /// Reads those. If they are to be one colour, it reads only their alpha.
    Unpack(Option<[f32; 3]>),
    Kernel(Box<dyn Kernel>),
}

impl Stage<'_> {
    /// The pixels of its input number `input` that `area` depends on.
    fn window(&self, input: usize, area: Area) -> Area {
        match &self.work {
            Work::Kernel(kernel) if !area.is_empty() => kernel.window(input, area),
            _ => area,
        }
    }
}

/// Each filter among `ops`, with the box of the picture that the clips around it leave.
pub(super) fn unclipped<'a>(
    ops: &[PlannedOp<'_>],
    viewport: &Viewport,
    filters: Vec<FilteredCalls<'a>>,
) -> Vec<(PixelBox, FilteredCalls<'a>)> {
    let (mut shown, mut outer, mut done) =
        (PixelBox::new(0..viewport.width, 0..viewport.height), Vec::new(), 0);
    let with_box = |calls: FilteredCalls<'a>| {
        for planned in &ops[std::mem::replace(&mut done, calls.place)..calls.place] {
            match planned.op {
                Op::Clip(..) => {
                    outer.push(shown);
                    shown = shown.intersect(planned.bounds);
                }
                Op::Layer(_) => outer.push(shown),
                Op::Pop => shown = outer.pop().unwrap_or(shown),
                Op::Draw(..) | Op::Effect(..) | Op::StrayPop => {}
            }
        }
        (shown, calls)
    };
    filters.into_iter().map(with_box).collect()
}

impl<'a> Filtered<'a> {
    /// `shown` is the part of the picture that no clip hides.
    pub(super) fn new(
        calls: FilteredCalls<'a>,
        shown: PixelBox,
        viewport: &Viewport,
        spares: &mut Spares,
    ) -> Result<Self> {
        let spent = spares.filters.work;
        let stages = graph::stages(&calls, viewport.to_pixels, shown.into(), &mut spares.filters)?;
        let mut filtered = Self { stages, bounds: PixelBox::default(), work: 0.0 };
        filtered.find_areas();
        let is_drawn = |stage: &&Stage<'_>| matches!(stage.work, Work::Calls(..));
        let copies = filtered.stages.iter().filter(is_drawn).count();
        let nesting = calls.nesting.within(copies.saturating_sub(1))?;
        let outer_depth = spares.filters.descend(&filtered.stages)?;
        // Only now is it known where the ink lies, which mostly leaves far less to compute.
        for index in 0..filtered.stages.len() {
            let (earlier, later) = filtered.stages.split_at_mut(index);
            let stage = &mut later[0];
            let inputs: Vec<_> = stage.inputs.iter().map(|&input| earlier[input].limit).collect();
            let extent = match &stage.work {
                _ if stage.tiling.area.is_empty() => Area::NONE,
                Work::Kernel(kernel) => kernel.extent(&inputs),
                Work::Unpack(_) => inputs[0],
                Work::Calls(..) | Work::Draw(..) => stage.plan(viewport, nesting, spares)?,
            };
            stage.limit = stage.tiling.area.intersect(extent);
        }
        spares.filters.depth = outer_depth;
        filtered.find_areas();
        spares.filters.admit(&mut filtered.stages)?;
        let result = filtered.stages.last().map_or(Area::NONE, |stage| stage.tiling.area);
        filtered.bounds = result.to_pixels().in_whole_tiles();
        filtered.work = spares.filters.work - spent;
        Ok(filtered)
    }

    /// Gives each stage the box around all that later ones need of it, within its limit.
    fn find_areas(&mut self) {
        let mut needed = vec![Area::NONE; self.stages.len()];
        needed.last_mut().into_iter().for_each(|result| *result = Area::ALL);
        for (index, stage) in self.stages.iter_mut().enumerate().rev() {
            let area = needed[index].intersect(stage.limit);
            stage.tiling.area = match stage.work {
                // A band is drawn from side to side.
                Work::Draw(..) => stage.limit,
                _ => area,
            };
            for (number, &input) in stage.inputs.iter().enumerate() {
                needed[input] = needed[input].union(stage.window(number, area));
            }
        }
    }
}

impl Stage<'_> {
    /// Plans its calls on a canvas that holds its area, and returns the pixels that they draw on.
    fn plan(&mut self, outer: &Viewport, nesting: Nesting, spares: &mut Spares) -> Result<Area> {
        let Work::Calls(calls, to_pixels) = &mut self.work else { return Ok(Area::NONE) };
        let end = self.tiling.area.end;
        let corner = self.tiling.area.start.map(|own| own - own.rem_euclid(BAND.into()));
        let [width, height] = [0, 1].map(|axis| end[axis] - corner[axis]);
        if width.max(height) > Mask::MAX_SIDE.into() {
            return Err(Error::limit(format!(
                "a picture and the reach of its filter are past the limit of {} pixels a side",
                Mask::MAX_SIDE
            )));
        }
        let viewport = Viewport {
            width: width as u32,
            height: height as u32,
            to_pixels: to_pixels.then_translate((-corner[0] as f64, -corner[1] as f64).into()),
            ..*outer
        };
        spares.filters.spend_on_plan(calls.len(), viewport.height)?;
        let plan = Plan::of(calls.drain(..), None, (&viewport, 0, nesting), spares)?;
        let drawn = Area::from(plan.bounds().in_whole_tiles());
        let drawn =
            (0..2).fold(drawn, |drawn, axis| drawn.grown(axis, -corner[axis], corner[axis]));
        self.work = Work::Draw(Box::new(plan), corner);
        self.tiling.area = drawn;
        Ok(drawn)
    }
}
