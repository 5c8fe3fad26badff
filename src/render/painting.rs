//! Painting a plan: a band at a time, and only where it shows.

use std::ops::Range;

use super::blurred::{BlurPainter, Blurred};
use super::compositor::{Compositor, Inside, PlacedPaint};
#[cfg(feature = "svg")]
use super::filtered::{FilterPainter, Filtered};
use super::hidden::Hidden;
use super::plan::{Plan, PlannedOp};
use super::seams::SeamPainter;
use crate::image::{Color, PixelView};
use crate::raster::{BAND, Boundary, ONE, PixelBox, portions};
use crate::scene::{KeptRegion, Op};

/// The most bytes of coverage that are kept to find what is hidden. What lies behind is painted whole.
const MAX_SHOWN: usize = 1 << 21;

/// What one thread needs to paint plans.
#[derive(Clone, Debug)]
pub(super) struct PlanPainter {
    pub(super) compositor: Compositor,
    hidden: Hidden,
    /// The calls that show in the band, from the front, with their runs if those were trimmed.
    showing: Vec<(u32, Option<Range<usize>>)>,
    blurring: Option<Box<BlurPainter>>,
    #[cfg(feature = "svg")]
    filtering: Option<Box<FilterPainter>>,
    seams: Option<Box<SeamPainter>>,
}

impl PlannedOp<'_> {
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self.color, Some(Color { a: 255, .. }))
    }

    /// Carries out any call but an effect.
    #[inline]
    pub(super) fn paint(
        &self,
        inside: Inside<'_>,
        compositor: &mut Compositor,
        pixels: &mut PixelView<'_>,
    ) {
        match self.color {
            Some(color) => compositor.fill(inside, PlacedPaint::Color(color), pixels),
            None => compositor.run(self.op, inside, self.to_pixels, pixels),
        }
    }
}

impl PlanPainter {
    pub(super) fn new(compositor: Compositor) -> Self {
        Self {
            compositor,
            hidden: Hidden::default(),
            showing: Vec::new(),
            blurring: None,
            #[cfg(feature = "svg")]
            filtering: None,
            seams: None,
        }
    }

    /// Paints over all pixels at once.
    pub(super) fn paint_all(&mut self, plan: &Plan<'_>, pixels: &mut PixelView<'_>) {
        if !plan.is_seamless {
            return plan.ops.iter().for_each(|planned| self.paint(plan, planned, None, pixels));
        }
        // Seams are found a band at a time, so a clip keeps the calls to each in turn.
        let mut clip = Boundary::default();
        for (calls, rows) in plan.bands.iter().zip(portions(pixels.area.rows(), false)) {
            clip.set_rectangle([0, rows.start * ONE], [pixels.area.right * ONE, rows.end * ONE]);
            self.compositor.push_clip(Inside::Boundary(&clip), pixels);
            self.paint_seamless(plan, calls, PixelBox::new(pixels.area.columns(), rows), pixels);
            self.compositor.run(
                &Op::<KeptRegion>::Pop,
                Inside::Boundary(&clip),
                Default::default(),
                pixels,
            );
        }
    }

    /// Each stretch of plain calls becomes free of seams within itself.
    fn paint_seamless(
        &mut self,
        plan: &Plan<'_>,
        calls: &[u32],
        band: PixelBox,
        pixels: &mut PixelView<'_>,
    ) {
        for calls in
            calls.chunk_by(|&a, &b| plan.ops[a as usize].is_plain && plan.ops[b as usize].is_plain)
        {
            match *calls {
                [only] => self.paint(plan, &plan.ops[only as usize], None, pixels),
                _ => self.seams.get_or_insert_default().paint(
                    (plan, calls),
                    band,
                    &mut self.compositor,
                    pixels,
                ),
            }
        }
    }

    /// Paints a call, or only the `shown` runs of it.
    #[inline]
    fn paint(
        &mut self,
        plan: &Plan<'_>,
        planned: &PlannedOp<'_>,
        shown: Option<Range<usize>>,
        pixels: &mut PixelView<'_>,
    ) {
        let inside = match shown {
            Some(runs) => Inside::Scanned(self.hidden.shown.view_of(runs), planned.bounds),
            None => plan.inside(planned),
        };
        #[cfg(feature = "svg")]
        if let Some(filtered) = plan.filtered(planned) {
            return self.paint_filtered(filtered, pixels);
        }
        match plan.blurred(planned) {
            Some(blurred) => self.paint_blurred(blurred, pixels),
            None => planned.paint(inside, &mut self.compositor, pixels),
        }
    }

    #[inline(never)]
    fn paint_blurred(&mut self, blurred: &Blurred<'_>, pixels: &mut PixelView<'_>) {
        let new = || Box::new(BlurPainter::new(Self::new(self.compositor.sibling())));
        let painter = self.blurring.get_or_insert_with(new);
        for rows in portions(blurred.bounds.intersect(self.compositor.area(pixels)).rows(), false) {
            self.compositor.lay(painter.draw(blurred, rows), pixels);
        }
    }

    #[cfg(feature = "svg")]
    #[inline(never)]
    fn paint_filtered(&mut self, filtered: &Filtered<'_>, pixels: &mut PixelView<'_>) {
        let new = || Box::new(FilterPainter::new(Self::new(self.compositor.sibling())));
        let painter = self.filtering.get_or_insert_with(new);
        let rows = filtered.bounds.intersect(self.compositor.area(pixels)).rows();
        painter.paint(filtered, rows, (&mut self.compositor, pixels));
    }

    /// Paints over the pixels of one band.
    pub(super) fn paint_band(&mut self, plan: &Plan<'_>, band: &mut PixelView<'_>) {
        let mut calls = &plan.bands[(band.area.top / BAND) as usize][..];
        // A background is quicker to lay down whole, which also brings the band into the cache.
        if let [first, others @ ..] = calls
            && let planned @ PlannedOp { color: Some(color @ Color { a: 255, .. }), .. } =
                &plan.ops[*first as usize]
            && matches!(plan.inside(planned), Inside::Boundary(boundary) if boundary.interior().contains(band.area))
        {
            band.fill(*color);
            calls = others;
        }
        if plan.is_seamless {
            return self.paint_seamless(plan, calls, band.area, band);
        }
        let behind = self.find_showing(plan, calls, band);
        for &index in behind {
            self.paint(plan, &plan.ops[index as usize], None, band);
        }
        while let Some((index, shown)) = self.showing.pop() {
            self.paint(plan, &plan.ops[index as usize], shown, band);
        }
    }

    /// Visits `calls` from the front, to list what shows of each. Returns those that it did not visit.
    fn find_showing<'a>(
        &mut self,
        plan: &Plan<'_>,
        mut calls: &'a [u32],
        band: &PixelView<'_>,
    ) -> &'a [u32] {
        let hides = |planned: &PlannedOp<'_>| {
            planned.is_direct
                && planned.is_opaque()
                && matches!(plan.inside(planned), Inside::Boundary(_))
        };
        self.showing.clear();
        let Some(front) = calls
            .iter()
            .rposition(|&index| hides(&plan.ops[index as usize]))
            .filter(|&front| front > 0)
        else {
            return calls;
        };
        self.showing.extend(calls[front + 1..].iter().rev().map(|&index| (index, None)));
        calls = &calls[..=front];
        self.hidden.start(band.area.right);
        while let [behind @ .., index] = calls
            && self.hidden.shown.size() < MAX_SHOWN
        {
            calls = behind;
            let planned = &plan.ops[*index as usize];
            let is_fill = planned.color.is_some() || matches!(planned.op, Op::Draw(..));
            if is_fill && self.hidden.covers(planned.bounds.intersect(band.area)) {
                continue;
            }
            let runs = match plan.inside(planned) {
                Inside::Boundary(boundary) if planned.is_direct => {
                    let first = self.hidden.shown.runs.len();
                    self.compositor.scanner.scan(
                        boundary,
                        band.area.rows(),
                        &mut self.hidden.shown,
                    );
                    self.hidden.trim(first, planned.is_opaque());
                    Some(first..self.hidden.shown.runs.len())
                }
                _ => None,
            };
            self.showing.push((*index, runs));
        }
        calls
    }

    /// Whether no shape covers any pixel.
    pub(super) fn is_blank(&mut self, plan: &Plan<'_>) -> bool {
        if plan
            .blurred
            .iter()
            .any(|blurred| !(blurred.bounds.is_empty() || self.is_blank(&blurred.content)))
        {
            return false;
        }
        #[cfg(feature = "svg")]
        if plan.filtered.iter().any(|filtered| !filtered.bounds.is_empty()) {
            return false;
        }
        let Compositor { scanner, coverage, .. } = &mut self.compositor;
        plan.ops.iter().filter(|planned| matches!(planned.op, Op::Draw(..))).all(|planned| {
            let inside = plan.inside(planned);
            inside
                .portions(planned.bounds.rows())
                .all(|rows| inside.scan(rows, scanner, coverage).is_zero())
        })
    }
}
