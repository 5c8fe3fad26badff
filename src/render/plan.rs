//! A scene with all its boundaries found, ready to be drawn a band at a time in any order.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kurbo::{Affine, Size};

use super::boundaries::BoundaryFinder;
use super::compositor::{Compositor, PlacedPaint};
use crate::image::PixelView;
use crate::raster::{BAND, Boundary, PixelBox, Scanner};
use crate::scene::{AsRegion, Op};
use crate::{Error, Result, Scene, threads};

/// About this much work is worth a thread of its own.
const OPS_PER_THREAD: usize = 16;
const PIXELS_PER_THREAD: usize = 1 << 18;

/// The most pieces of outline in a scene, each of at most 128 pixels. It bounds the memory.
const MAX_PIECES: usize = 1 << 25;

/// Where and how a scene is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) to_pixels: Affine,
    pub(super) chord_tolerance: Option<f64>,
    /// Zero for one on each core.
    pub(super) threads: usize,
}

impl Viewport {
    pub(super) fn size(&self) -> Size {
        Size::new(self.width.into(), self.height.into())
    }

    /// The number of threads that draw bands.
    pub(super) fn painters(&self) -> usize {
        threads::count(self.threads, self.width as usize * self.height as usize / PIXELS_PER_THREAD)
    }

    /// The pixels of one band.
    pub(super) fn band(&self, band: usize) -> PixelBox {
        let top = band as u32 * BAND;
        PixelBox::new(0..self.width, top..self.height.min(top + BAND))
    }
}

pub(super) struct Plan<'a> {
    pub(super) ops: Vec<PlannedOp<'a>>,
    /// For each band, the calls that matter there.
    bands: Vec<Vec<u32>>,
}

pub(super) struct PlannedOp<'a> {
    pub(super) op: &'a Op,
    pub(super) boundary: Boundary,
    to_pixels: Affine,
    /// Set for a fill in one colour, so that drawing it need not fetch the call from memory.
    color: Option<[u8; 4]>,
}

/// Finds boundaries on one thread.
#[derive(Default)]
struct Worker {
    finder: BoundaryFinder,
    scanner: Scanner,
    /// The first call that failed here, and why.
    failure: Option<(usize, Error)>,
}

impl Worker {
    fn find_boundary(&mut self, index: usize, planned: &mut PlannedOp<'_>, viewport: &Viewport) {
        let (None, Some((region, placement))) = (&self.failure, planned.op.region()) else {
            return;
        };
        planned.to_pixels *= placement;
        self.finder.chord_tolerance = viewport.chord_tolerance;
        if let Err(error) = self.finder.find(
            region.as_region(),
            planned.to_pixels,
            viewport.size(),
            &mut planned.boundary,
        ) {
            self.failure = Some((index, error));
            return;
        }
        self.scanner.scan_ahead(&mut planned.boundary);
        planned.color = planned.op.plain_color();
    }
}

/// The buffers of the last plan, which the next is likely to resemble.
#[derive(Default)]
pub(super) struct Spares {
    workers: Vec<Worker>,
    boundaries: Vec<Boundary>,
}

impl<'a> Plan<'a> {
    /// The plan for drawing `scene` within `depth` open clips and layers.
    pub(super) fn new(
        scene: &'a Scene,
        viewport: &Viewport,
        depth: usize,
        spares: &mut Spares,
    ) -> Result<Self> {
        let Spares { workers, boundaries } = spares;
        let mut spares = boundaries.drain(..).map(|mut spare| {
            spare.clear();
            spare
        });
        let planned = |op| PlannedOp {
            op,
            boundary: spares.next().unwrap_or_default(),
            to_pixels: viewport.to_pixels,
            color: None,
        };
        let mut ops: Vec<_> = scene.closed_ops().map(planned).collect();
        let count = threads::count(viewport.threads, ops.len() / OPS_PER_THREAD);
        workers.resize_with(count, Worker::default);
        workers.iter_mut().for_each(|worker| worker.failure = None);
        let pieces = AtomicUsize::new(0);
        let batch = ops.len() / (32 * count) + 1;
        threads::share(workers, ops.chunks_mut(batch).enumerate(), |worker, (index, ops)| {
            for (planned, index) in ops.iter_mut().zip(index * batch..) {
                if pieces.load(Relaxed) <= MAX_PIECES {
                    worker.find_boundary(index, planned, viewport);
                    pieces.fetch_add(planned.boundary.len(), Relaxed);
                }
            }
        });
        if pieces.into_inner() > MAX_PIECES {
            return Err(Error::limit(format!(
                "a picture is past the limit of {MAX_PIECES} pieces of outline"
            )));
        }
        let failures = workers.iter_mut().filter_map(|worker| worker.failure.take());
        if let Some((_, error)) = failures.min_by_key(|failure| failure.0) {
            return Err(error);
        }
        Ok(Self { bands: sort_into_bands(&ops, viewport.height, depth)?, ops })
    }

    /// Hands the buffers on to the next plan.
    pub(super) fn recycle(self, spares: &mut Spares) {
        spares.boundaries.extend(self.ops.into_iter().map(|planned| planned.boundary));
    }

    pub(super) fn is_blank(&self, compositor: &mut Compositor) -> bool {
        let mut shapes = self.ops.iter().filter(|planned| matches!(planned.op, Op::Draw(..)));
        shapes.all(|PlannedOp { boundary, .. }| {
            boundary
                .portions(boundary.bounds().rows())
                .all(|rows| compositor.scan(boundary, rows).is_zero())
        })
    }

    /// Paints over the pixels of one band.
    pub(super) fn paint(&self, compositor: &mut Compositor, band: &mut PixelView<'_>) {
        for &index in &self.bands[(band.area.top / BAND) as usize] {
            self.ops[index as usize].paint(compositor, band);
        }
    }

    /// Paints over all pixels at once.
    pub(super) fn paint_all(&self, compositor: &mut Compositor, pixels: &mut PixelView<'_>) {
        self.ops.iter().for_each(|planned| planned.paint(compositor, pixels));
    }
}

impl PlannedOp<'_> {
    fn paint(&self, compositor: &mut Compositor, pixels: &mut PixelView<'_>) {
        match self.color {
            Some(color) => compositor.fill(&self.boundary, PlacedPaint::Color(color), pixels),
            None => compositor.run(self.op, &self.boundary, self.to_pixels, pixels),
        }
    }
}

/// Checks each call, and lists it in the bands that it draws in. A group goes where its content does.
fn sort_into_bands(ops: &[PlannedOp<'_>], height: u32, depth: usize) -> Result<Vec<Vec<u32>>> {
    let everywhere = PixelBox::new(0..1, 0..height);
    let mut areas = vec![PixelBox::default(); ops.len()];
    let mut open: Vec<usize> = Vec::new();
    for (index, planned) in ops.iter().enumerate() {
        planned.op.validate(depth + open.len())?;
        match planned.op {
            Op::Draw(..) => areas[index] = planned.boundary.bounds(),
            Op::Layer(style) if style.is_unbounded() => {
                areas[index] = everywhere;
                open.push(index);
            }
            Op::Clip(..) | Op::Layer(_) => open.push(index),
            Op::Pop | Op::StrayPop => {
                areas[index] = open.pop().map_or(everywhere, |first| areas[first])
            }
        }
        if let Some(&group) = open.last() {
            areas[group] = areas[group].union(areas[index]);
        }
    }
    let mut bands = vec![Vec::new(); height.div_ceil(BAND) as usize];
    for (area, index) in areas.iter().zip(0..).filter(|(area, _)| !area.is_empty()) {
        bands[bands_of(area.rows())].iter_mut().for_each(|band| band.push(index));
    }
    Ok(bands)
}

fn bands_of(rows: Range<u32>) -> Range<usize> {
    (rows.start / BAND) as usize..rows.end.div_ceil(BAND) as usize
}
