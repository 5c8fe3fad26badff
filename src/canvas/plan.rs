//! A scene with all its boundaries found, ready to be drawn a band at a time in any order.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kurbo::{Affine, Size};

use super::compositor::{Compositor, Ink};
use super::figure::Tracer;
use super::scene::Op;
use super::surface::Surface;
use super::{Scene, threads};
use crate::raster::{BAND, Boundary, PixelBox, Scanner};
use crate::{Error, Result};

/// About this much work is worth a thread of its own.
const OPS_PER_THREAD: usize = 16;
const PIXELS_PER_THREAD: usize = 1 << 18;

/// The most pieces of outline in a scene, each of at most 128 pixels. It bounds the memory.
const MAX_PIECES: usize = 1 << 25;

/// Where and how a scene is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) to_pixels: Affine,
    pub(super) chord_tolerance: Option<f64>,
    /// Zero for one on each core.
    pub(super) threads: usize,
}

impl Setting {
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
    pub(super) steps: Vec<Step<'a>>,
    /// For each band, the steps that matter there.
    bands: Vec<Vec<u32>>,
}

pub(super) struct Step<'a> {
    pub(super) op: &'a Op,
    pub(super) boundary: Boundary,
    to_pixels: Affine,
    /// Set for a fill in one colour, so that drawing it need not fetch the call from memory.
    color: Option<[u8; 4]>,
}

/// Finds boundaries on one thread.
#[derive(Default)]
struct Surveyor {
    tracer: Tracer,
    scanner: Scanner,
    /// The first step that failed here, and why.
    failure: Option<(usize, Error)>,
}

impl Surveyor {
    fn trace(&mut self, index: usize, step: &mut Step<'_>, setting: &Setting) {
        let (None, Some((figure, placement))) = (&self.failure, step.op.figure()) else { return };
        step.to_pixels *= placement;
        self.tracer.chord_tolerance = setting.chord_tolerance;
        if let Err(error) =
            self.tracer.trace(figure, step.to_pixels, setting.size(), &mut step.boundary)
        {
            self.failure = Some((index, error));
            return;
        }
        self.scanner.scan_ahead(&mut step.boundary);
        step.color = step.op.plain_color();
    }
}

impl<'a> Plan<'a> {
    /// Takes its buffers from `spares`, as far as those go.
    pub(super) fn new(scene: &'a Scene, setting: &Setting, spares: Vec<Boundary>) -> Result<Self> {
        let mut spares = spares.into_iter().map(|mut spare| {
            spare.clear();
            spare
        });
        let step = |op| Step {
            op,
            boundary: spares.next().unwrap_or_default(),
            to_pixels: setting.to_pixels,
            color: None,
        };
        let mut steps: Vec<_> = scene.closed_ops().map(step).collect();
        let count = threads::count(setting.threads, steps.len() / OPS_PER_THREAD);
        let mut surveyors: Vec<_> = std::iter::repeat_with(Surveyor::default).take(count).collect();
        let pieces = AtomicUsize::new(0);
        let batch = steps.len() / (32 * count) + 1;
        threads::share(
            &mut surveyors,
            steps.chunks_mut(batch).enumerate(),
            |surveyor, (index, steps)| {
                for (step, index) in steps.iter_mut().zip(index * batch..) {
                    if pieces.load(Relaxed) <= MAX_PIECES {
                        surveyor.trace(index, step, setting);
                        pieces.fetch_add(step.boundary.len(), Relaxed);
                    }
                }
            },
        );
        if pieces.into_inner() > MAX_PIECES {
            return Err(Error::limit(format!(
                "a picture is past the limit of {MAX_PIECES} pieces of outline"
            )));
        }
        let failures = surveyors.into_iter().filter_map(|surveyor| surveyor.failure);
        if let Some((_, error)) = failures.min_by_key(|failure| failure.0) {
            return Err(error);
        }
        Ok(Self { bands: sort_into_bands(&steps, setting.height)?, steps })
    }

    /// The buffers, for the next plan.
    pub(super) fn into_spares(self) -> Vec<Boundary> {
        self.steps.into_iter().map(|step| step.boundary).collect()
    }

    pub(super) fn is_blank(&self, compositor: &mut Compositor) -> bool {
        let mut shapes = self.steps.iter().filter(|step| matches!(step.op, Op::Draw(..)));
        shapes.all(|Step { boundary, .. }| {
            boundary
                .portions(boundary.bounds().rows())
                .all(|rows| compositor.scan(boundary, rows).is_zero())
        })
    }

    /// Paints over the pixels of one band.
    pub(super) fn paint(&self, compositor: &mut Compositor, band: &mut Surface<'_>) {
        for &index in &self.bands[(band.area.top / BAND) as usize] {
            let Step { op, boundary, to_pixels, color } = &self.steps[index as usize];
            match color {
                Some(color) => compositor.fill(boundary, Ink::Color(*color), band),
                None => op.run(boundary, *to_pixels, compositor, band),
            }
        }
    }
}

/// Checks each step, and lists it in the bands that it draws in. A group goes where its content does.
fn sort_into_bands(steps: &[Step<'_>], height: u32) -> Result<Vec<Vec<u32>>> {
    let everywhere = PixelBox::new(0..1, 0..height);
    let mut areas = vec![PixelBox::default(); steps.len()];
    let mut open: Vec<usize> = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        step.op.validate(open.len())?;
        match step.op {
            Op::Draw(..) => areas[index] = step.boundary.bounds(),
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
