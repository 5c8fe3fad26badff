//! Painting without seams, so that each pixel is the true mean of the picture over its area.
//!
//! Coverage is enough wherever at most one edge shows in a pixel. So calls are painted as usual, and
//! the other pixels are then replaced. The stages, in order:
//!
//! 1. `doubt` finds those pixels from the coverage of the calls.
//! 2. `marks` lists the shapes in each, with the pieces of their boundaries from the `cutter`.
//! 3. `mean` divides the pixel among them, and asks a `stack` for the colour of each part.

mod cutter;
mod doubt;
mod marks;
mod mean;
mod stack;

use std::ops::Range;

use super::compositor::{Compositor, Inside};
use super::plan::{Plan, PlannedOp};
use crate::image::{PixelBuffer, PixelView};
use crate::raster::{Coverage, PixelBox};
use crate::scene::Op;
use doubt::{Doubt, Role};
use marks::{Call, Marks};
use mean::Averager;
use stack::Mark;

/// What one thread needs to paint without seams.
#[derive(Clone, Debug, Default)]
pub(super) struct SeamPainter {
    /// The coverage of the large shapes in the band, and the runs of each call that has some there.
    coverage: Coverage,
    runs: Vec<Range<usize>>,
    doubt: Doubt,
    marks: Marks,
    averager: Averager,
    stack: Vec<Mark>,
    /// The pixels to replace, each with its bytes from before the calls.
    replaced: Vec<([u32; 2], [u8; 4])>,
    /// What the calls lay over those.
    means: PixelBuffer,
}

impl SeamPainter {
    /// Paints the part in `band` of some calls that are all plain, and leave nothing open.
    pub(super) fn paint(
        &mut self,
        (plan, calls): (&Plan<'_>, &[u32]),
        band: PixelBox,
        compositor: &mut Compositor,
        pixels: &mut PixelView<'_>,
    ) {
        let ops = calls.iter().map(|&index| &plan.ops[index as usize]);
        let drawn = ops.clone().filter(|planned| matches!(planned.op, Op::Draw(..)));
        let area = drawn.fold(PixelBox::default(), |all, planned| all.union(planned.bounds));
        let area = area.intersect(band).intersect(compositor.area(pixels));
        if area.is_empty() {
            return;
        }
        self.replaced.clear();
        self.find_doubt(plan, ops.clone(), area, compositor);
        if self.doubt.finish() {
            let calls = ops.clone().zip(&self.runs).map(|(planned, runs)| Call {
                plan,
                planned,
                coverage: self.coverage.view_of(runs.clone()),
            });
            let calls = calls.map(|call| match plan.inside(call.planned) {
                Inside::Scanned(coverage, _) => Call { coverage, ..call },
                Inside::Boundary(_) => call,
            });
            self.marks.gather(compositor.level(), calls, area, &self.doubt);
            self.find_means(area);
            self.swap_replaced(&mut compositor.target(area, pixels));
        }
        for (planned, runs) in ops.zip(&self.runs) {
            let inside = match plan.inside(planned) {
                Inside::Boundary(_) if matches!(planned.op, Op::Draw(..)) => {
                    Inside::Scanned(self.coverage.view_of(runs.clone()), planned.bounds)
                }
                inside => inside,
            };
            planned.paint(inside, compositor, pixels);
        }
        if !self.replaced.is_empty() {
            self.swap_replaced(&mut compositor.target(area, pixels));
            compositor.lay(&self.means, pixels);
        }
    }

    fn find_doubt<'a>(
        &mut self,
        plan: &Plan<'_>,
        ops: impl Iterator<Item = &'a PlannedOp<'a>>,
        area: PixelBox,
        compositor: &mut Compositor,
    ) {
        self.coverage.clear();
        self.runs.clear();
        self.doubt.start(area);
        for planned in ops {
            let first = self.coverage.runs.len();
            let coverage = match plan.inside(planned) {
                Inside::Scanned(coverage, _) => coverage.in_rows(area.rows()),
                Inside::Boundary(boundary) => {
                    compositor.scanner.scan(boundary, area.rows(), &mut self.coverage);
                    self.coverage.view_of(first..self.coverage.runs.len())
                }
            };
            let role = match planned.op {
                Op::Clip(..) => Role::Clips,
                _ if planned.is_direct && planned.is_opaque() => Role::Hides,
                _ => Role::Paints,
            };
            self.doubt.add(coverage, planned.bounds, role);
            self.runs.push(first..self.coverage.runs.len());
        }
    }

    fn find_means(&mut self, area: PixelBox) {
        let mut changed = PixelBox::default();
        for y in area.rows() {
            for x in self.doubt.columns(y, area.columns()) {
                self.marks.take(x, y, &mut self.stack);
                if self.stack.iter().filter(|mark| !mark.cuts.is_empty()).nth(1).is_some() {
                    let mean = self.averager.mean(
                        &self.stack,
                        &self.marks.cutter.cuts,
                        &self.marks.layers,
                    );
                    let mean = mean.map(|channel| (255.0 * channel + 0.5) as u8);
                    self.replaced.push(([x, y], mean.map(|channel| channel.min(mean[3]))));
                    changed = changed.union(PixelBox::new(x..x + 1, y..y + 1));
                }
            }
        }
        self.means.move_to(changed.in_whole_tiles());
        self.means.pixels_mut().fill(0);
        let mut view = self.means.view();
        self.replaced.iter().for_each(|&([x, y], mean)| view.row_from(x, y)[0] = mean);
    }

    /// Exchanges the stored bytes with the target's. The first time saves them, and the second puts
    /// them back.
    fn swap_replaced(&mut self, target: &mut PixelView<'_>) {
        for ([x, y], bytes) in &mut self.replaced {
            target
                .bytes(*x..*x + 1, *y)
                .iter_mut()
                .zip(bytes)
                .for_each(|(own, kept)| std::mem::swap(own, kept));
        }
    }
}
