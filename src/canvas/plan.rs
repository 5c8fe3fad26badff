//! A picture with all its boundaries found, ready to be drawn a band at a time in any order.

use std::ops::Range;

use kurbo::Affine;

use super::compositor::Compositor;
use super::figure::Tracer;
use super::paint::{premultiply, unpremultiply};
use super::scene::Op;
use super::surface::Surface;
use super::tone::Tone;
use super::{Color, Image, Picture, pixel_count};
use crate::Result;
use crate::raster::{BAND, Boundary, Mask, PixelBox, SimdLevel};

pub(super) struct Plan<'a> {
    width: u32,
    height: u32,
    background: Color,
    tone: Tone,
    steps: Vec<Step<'a>>,
    /// For each band, the steps that matter there.
    bands: Vec<Vec<u32>>,
    /// The one colour of everything, if there is one. The picture is then its alpha alone.
    tint: Option<Color>,
}

struct Step<'a> {
    op: &'a Op,
    boundary: Boundary,
    to_pixels: Affine,
}

/// What drawing a band needs besides the plan.
struct Worker {
    compositor: Compositor,
    rgba: Vec<u8>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(picture: &Picture<'a>) -> Result<Self> {
        let mut tracer = Tracer::default();
        tracer.chord_tolerance = picture.frame.tolerance;
        let mut steps = Vec::new();
        for op in picture.scene.closed_ops() {
            let mut step = Step { op, boundary: Boundary::default(), to_pixels: picture.to_pixels };
            if let Some((figure, placement)) = op.figure() {
                step.to_pixels *= placement;
                tracer.trace(figure, step.to_pixels, picture.size(), &mut step.boundary)?;
            }
            steps.push(step);
        }
        let bands = sort_into_bands(&steps, picture.height)?;
        let Picture { width, height, .. } = *picture;
        Ok(Self {
            width,
            height,
            background: picture.frame.background,
            tone: picture.frame.tone,
            tint: tint(&steps),
            steps,
            bands,
        })
    }

    pub(super) fn to_image(&self) -> Result<Image> {
        let count = pixel_count(self.width, self.height)?;
        match self.tint {
            Some(color) => {
                let mut mask = Mask::new(self.width, self.height)?;
                self.draw(mask.data_mut());
                Ok(Image::from_mask(mask, color, self.background))
            }
            None => {
                let mut rgba = vec![0; 4 * count];
                self.draw(&mut rgba);
                Image::from_rgba(self.width, self.height, rgba)
            }
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        let mut compositor = Compositor::new(SimdLevel::default()).with_tone(self.tone);
        let mut shapes = self.steps.iter().filter(|step| matches!(step.op, Op::Draw(..)));
        shapes.all(|Step { boundary, .. }| {
            boundary
                .portions(boundary.bounds().rows())
                .all(|rows| compositor.scan(boundary, rows).is_zero())
        })
    }

    fn draw(&self, pixels: &mut [u8]) {
        let band_len = pixels.len() / self.height as usize * BAND as usize;
        let mut worker = Worker {
            compositor: Compositor::new(SimdLevel::default()).with_tone(self.tone),
            rgba: Vec::new(),
        };
        for (band, pixels) in pixels.chunks_mut(band_len).enumerate() {
            self.draw_band(band, &mut worker, pixels);
        }
    }

    /// Overwrites one band: a byte a pixel if there is a tint, and straight RGBA if not.
    fn draw_band(&self, band: usize, worker: &mut Worker, pixels: &mut [u8]) {
        let top = band as u32 * BAND;
        let area = PixelBox::new(0..self.width, top..self.height.min(top + BAND));
        match (self.tint, &self.steps[..]) {
            (Some(_), [only]) => {
                pixels.fill(0);
                let coverage = worker.compositor.scan(&only.boundary, area.rows());
                coverage.iter().for_each(|span| span.copy_to(pixels, self.width, top));
            }
            (Some(_), _) => {
                worker.rgba.resize(4 * pixels.len(), 0);
                self.paint(
                    band,
                    area,
                    Color::TRANSPARENT,
                    &mut worker.compositor,
                    &mut worker.rgba,
                );
                let painted = worker.rgba.as_chunks::<4>().0;
                pixels.iter_mut().zip(painted).for_each(|(alpha, pixel)| *alpha = pixel[3]);
            }
            (None, _) => {
                self.paint(band, area, self.background, &mut worker.compositor, pixels);
                unpremultiply(pixels);
            }
        }
    }

    fn paint(
        &self,
        band: usize,
        area: PixelBox,
        background: Color,
        compositor: &mut Compositor,
        data: &mut [u8],
    ) {
        let mut surface = Surface { data, stride: 4 * area.width(), area };
        surface.fill(premultiply(background.to_array()));
        for &index in &self.bands[band] {
            let Step { op, boundary, to_pixels } = &self.steps[index as usize];
            op.run(boundary, *to_pixels, compositor, &mut surface);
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

fn tint(steps: &[Step<'_>]) -> Option<Color> {
    let mut tint = None;
    for step in steps {
        match step.op {
            Op::Draw(.., paint) if steps.len() == 1 => return paint.as_plain_color(),
            Op::Draw(.., paint) => {
                let color = paint.as_plain_color()?;
                let opaque = Color { a: 255, ..color };
                if color.a != 0 && *tint.get_or_insert(opaque) != opaque {
                    return None;
                }
            }
            Op::Layer(style) if style.blend != tiny_skia::BlendMode::SourceOver => return None,
            _ => {}
        }
    }
    tint.or(Some(Color::BLACK))
}
