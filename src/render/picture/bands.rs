//! From a plan to the finished pixels of a picture, in the fewest channels that hold them.

use tiny_skia::BlendMode;

use super::Frame;
use crate::image::encode::{Bands, Encoding};
use crate::image::format::{Channels, Format};
use crate::image::{Origin, PixelView, pixel_count, unpremultiply};
use crate::paint::Source;
use crate::raster::{BAND, Mask, SimdLevel};
use crate::render::compositor::Compositor;
use crate::render::painting::PlanPainter;
use crate::render::plan::{Plan, Viewport};
use crate::scene::{self, Op};
use crate::{Color, Image, Result, Scene, threads};

/// Draws a plan a band at a time, into memory or for the PNG encoder.
pub(super) struct BandRenderer<'a> {
    scene: &'a Scene,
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
    pub(super) fn new(
        (scene, plan): (&'a Scene, &'a Plan<'a>),
        viewport: Viewport,
        frame: &'a Frame,
    ) -> Self {
        let tint = tint(&scene.ops, frame.paper()).filter(|_| frame.backdrop.is_none());
        Self { scene, plan, viewport, frame, tint }
    }

    pub(super) fn to_image(&self) -> Result<Image> {
        Ok(self.frame.with_file_settings(self.pixels()?))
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
        let mut ops = self.scene.ops.iter();
        let format = match self.tint {
            Some(color) => {
                let is_solid =
                    |op: &Op| op.plain_color().is_some_and(|color| matches!(color.a, 0 | 255));
                let is_bilevel =
                    frame.tone.mono && (only_color(&self.scene.ops).is_some() || ops.all(is_solid));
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
            let mut view = PixelView::new(data, area);
            view.fill(background);
            self.frame.backdrop.iter().for_each(|backdrop| backdrop.lay(view.data, area));
            worker.painter.paint_band(self.plan, &mut view);
        };
        match (self.tint, &self.plan.ops[..]) {
            (Some(_), [only]) if only_color(&self.scene.ops).is_some() => {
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
    if let Op::Effect(effect, _) = op {
        return effect.adds_only(&mut Color::is_grey);
    }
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

/// The colour of a scene that is one shape, whose coverage is then all that needs drawing.
fn only_color(ops: &[Op]) -> Option<Color> {
    if let [only] = ops { only.plain_color() } else { None }
}

/// The one colour of everything, if there is one.
fn tint(ops: &[Op], paper: Color) -> Option<Color> {
    // Opaque paper loses nothing of a gradient.
    only_color(ops).or_else(|| scene::tint(ops.iter(), paper.a < 255))
}
