//! From a plan to the finished pixels of a picture, in the fewest channels that hold them.

use tiny_skia::BlendMode;

use super::Frame;
use super::compositor::Compositor;
use super::painting::PlanPainter;
use super::plan::{Plan, PlannedOp, Viewport};
use crate::image::encode::{Bands, Encoding};
use crate::image::format::{Channels, Format};
use crate::image::{Origin, PixelView, pixel_count, premultiply, unpremultiply};
use crate::paint::Source;
use crate::raster::{BAND, Mask, SimdLevel};
use crate::scene::Op;
use crate::{Color, Image, Result, threads};

/// Draws a plan a band at a time, into memory or for the PNG encoder.
pub(super) struct BandRenderer<'a> {
    plan: &'a Plan<'a>,
    viewport: Viewport,
    frame: &'a Frame,
    /// The one colour of everything, if there is one. The picture is then its alpha alone.
    tint: Option<Color>,
}

/// What one thread needs to draw bands.
pub(super) struct Worker {
    painter: PlanPainter,
    rgba: Vec<u8>,
}

impl<'a> BandRenderer<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, viewport: Viewport, frame: &'a Frame) -> Self {
        Self { plan, viewport, frame, tint: tint(&plan.ops).filter(|_| frame.backdrop.is_none()) }
    }

    pub(super) fn to_image(&self) -> Result<Image> {
        let mut image = self.pixels()?;
        (image.metadata, image.quality) = (self.frame.metadata(), self.frame.quality);
        Ok(image)
    }

    fn pixels(&self) -> Result<Image> {
        let Viewport { width, height, .. } = self.viewport;
        let count = pixel_count(width, height)?;
        match self.tint {
            Some(color) => {
                let mut mask = Mask::new(width, height)?;
                self.draw(mask.data_mut());
                Ok(Image::from_mask(mask, color, self.frame.paper())
                    .with_mono(self.frame.tone.mono)
                    .drawn_by_inkcast())
            }
            None => {
                let mut rgba = vec![0; 4 * count];
                self.draw(&mut rgba);
                Image::from_rgba(width, height, rgba).map(Image::drawn_by_inkcast)
            }
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.worker().0.painter.is_blank(self.plan)
    }

    /// How to store the picture, judged by its paints, since its pixels are not drawn yet.
    pub(super) fn encoding(&self) -> Encoding {
        let (Viewport { width, height, threads, .. }, frame) = (self.viewport, self.frame);
        let mut ops = self.plan.ops.iter().map(|planned| planned.op);
        let format = match self.tint {
            Some(color) => {
                let is_solid = |planned: &PlannedOp<'_>| matches!(planned.op, Op::Draw(.., paint) if paint.as_plain_color().is_some_and(|color| matches!(color.a, 0 | 255)));
                let is_bilevel = frame.tone.mono
                    && (self.plan.ops.len() == 1 || self.plan.ops.iter().all(is_solid));
                Format::of_mask(color, frame.paper(), is_bilevel)
            }
            None => {
                let mut below =
                    Channels { grey: frame.paper().is_grey(), opaque: frame.paper().a == 255 };
                if let Some(backdrop) = &frame.backdrop {
                    below.grey &= backdrop.channels.grey;
                    below.opaque |= backdrop.channels.opaque && backdrop.size == (width, height);
                }
                Format::Rgba(Channels {
                    grey: below.grey && ops.clone().all(is_grey),
                    opaque: below.opaque && !ops.any(may_erase),
                })
            }
        };
        Encoding {
            width,
            height,
            format,
            compression: frame.compression,
            threads,
            origin: Origin::CURRENT,
            metadata: frame.metadata(),
        }
    }

    fn draw(&self, pixels: &mut [u8]) {
        let bands = pixels.chunks_mut(pixels.len() / self.viewport.height as usize * BAND as usize);
        let mut workers: Vec<_> = (0..self.viewport.painters()).map(|_| self.worker().0).collect();
        threads::share(&mut workers, bands.enumerate(), |worker, (band, pixels)| {
            self.draw_band(band, worker, pixels)
        });
    }

    /// Overwrites one band: a byte a pixel if there is a tint, and straight RGBA if not.
    fn draw_band(&self, band: usize, worker: &mut Worker, pixels: &mut [u8]) {
        let area = self.viewport.band(band);
        let mut paint = |data: &mut [u8], background: Color| {
            let mut view = PixelView { data, stride: 4 * area.width(), area };
            view.fill(premultiply(background.to_array()));
            self.frame.backdrop.iter().for_each(|backdrop| backdrop.lay(view.data, area));
            worker.painter.paint_band(self.plan, &mut view);
        };
        match (self.tint, &self.plan.ops[..]) {
            (Some(_), [only]) => {
                pixels.fill(0);
                let Compositor { scanner, coverage, .. } = &mut worker.painter.compositor;
                self.plan.inside(only).scan(area.rows(), scanner, coverage).copy_to(pixels, area);
            }
            (Some(_), _) => {
                worker.rgba.resize(4 * pixels.len(), 0);
                paint(&mut worker.rgba, Color::TRANSPARENT);
                let painted = worker.rgba.as_chunks::<4>().0;
                pixels.iter_mut().zip(painted).for_each(|(alpha, pixel)| *alpha = pixel[3]);
            }
            (None, _) => {
                paint(pixels, self.frame.paper());
                unpremultiply(pixels);
                self.frame
                    .backdrop
                    .iter()
                    .for_each(|backdrop| backdrop.restore(pixels, area, self.frame.paper()));
            }
        }
    }
}

impl Bands for BandRenderer<'_> {
    type Worker = (Worker, Vec<u8>);

    fn worker(&self) -> Self::Worker {
        let compositor = Compositor::new(SimdLevel::default()).with_tone(self.frame.tone);
        (Worker { painter: PlanPainter::new(compositor), rgba: Vec::new() }, Vec::new())
    }

    fn band<'a>(&'a self, band: usize, (worker, pixels): &'a mut Self::Worker) -> &'a [u8] {
        let area = self.viewport.band(band);
        pixels.resize(area.width() * area.height() * if self.tint.is_some() { 1 } else { 4 }, 0);
        self.draw_band(band, worker, pixels);
        pixels
    }
}

fn is_grey(op: &Op) -> bool {
    let Op::Draw(.., paint) = op else { return true };
    match &paint.source {
        Source::Solid(color) => color.is_grey(),
        Source::Gradient(gradient) => gradient.stops.iter().all(|stop| stop.1.is_grey()),
        Source::Pattern(_) => false,
    }
}

fn may_erase(op: &Op) -> bool {
    use BlendMode::*;
    let blend = match op {
        Op::Draw(.., paint) => paint.blend,
        Op::Layer(style) => style.blend,
        _ => return false,
    };
    matches!(
        blend,
        Clear
            | Source
            | SourceIn
            | DestinationIn
            | SourceOut
            | DestinationOut
            | DestinationAtop
            | Xor
            | Modulate
    )
}

fn tint(ops: &[PlannedOp<'_>]) -> Option<Color> {
    let mut tint = None;
    for planned in ops {
        match planned.op {
            Op::Draw(.., paint) if ops.len() == 1 => return paint.as_plain_color(),
            Op::Draw(.., paint) => {
                let color = paint.as_plain_color()?;
                let opaque = Color { a: 255, ..color };
                if color.a != 0 && *tint.get_or_insert(opaque) != opaque {
                    return None;
                }
            }
            Op::Layer(style) if style.blend != BlendMode::SourceOver => return None,
            _ => {}
        }
    }
    tint.or(Some(Color::BLACK))
}
