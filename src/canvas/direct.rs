//! The canvas: drawing straight onto pixels.

use std::fmt;

use kurbo::{Affine, Size};
use tiny_skia::{BlendMode, Pixmap, PixmapMut};

use super::compositor::{Compositor, Ink, LayerStyle, check_depth};
use super::figure::{Elements, Style, Tracer};
use super::paint::{check_opacity, premultiply, unpremultiply};
use super::plan::{Plan, Setting};
use super::scene::Op;
use super::surface::Surface;
use super::{Color, Image, IntoShape, Paint, Scene, pixel_count, threads};
use crate::curve::stroke::Stroke;
use crate::raster::{BAND, Boundary, FillRule, PixelBox, SimdLevel, check_sides};
use crate::{Error, Result};

/// A scene of up to this many calls is drawn call by call.
const FEW_OPS: usize = 8;

/// So is any scene on one thread, if the canvas has no more pixels than this.
const CACHED_PIXELS: usize = 1 << 21;

/// Pixels to draw on: its own, a tiny-skia `Pixmap`'s, or any RGBA bytes.
///
/// Pixels are 8-bit RGBA with premultiplied alpha. Each call draws at once, and one that fails
/// draws nothing. To fit a picture to its content, or for threads and SVG output, use a [`Scene`].
///
/// ```
/// use inkcast::kurbo::{Circle, Line};
/// use inkcast::{Canvas, Color, Stroke};
///
/// let mut canvas = Canvas::new(100, 100)?;
/// canvas.clear(Color::WHITE);
/// canvas.fill(Circle::new((50.0, 50.0), 40.0), Color::rgb(255, 200, 0))?;
/// canvas.stroke(Line::new((30.0, 60.0), (70.0, 60.0)), &Stroke::new(4.0), Color::BLACK)?;
/// assert_eq!(canvas.to_image()?.pixel(50, 60), Some(Color::BLACK));
/// # Ok::<(), inkcast::Error>(())
/// ```
pub struct Canvas<'a> {
    pixels: Pixels<'a>,
    transform: Affine,
    threads: usize,
    tracer: Tracer,
    boundary: Boundary,
    /// Those of the last scene, which the next is likely to resemble.
    spare_boundaries: Vec<Boundary>,
    compositor: Compositor,
}

struct Pixels<'a> {
    bytes: Bytes<'a>,
    stride: usize,
    area: PixelBox,
}

enum Bytes<'a> {
    /// The pixels start this far in, on a cache line.
    Owned(Vec<u8>, usize),
    Borrowed(&'a mut [u8]),
}

impl Pixels<'_> {
    fn surface(&mut self) -> Surface<'_> {
        let data = match &mut self.bytes {
            Bytes::Owned(bytes, start) => &mut bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        };
        Surface { data, stride: self.stride, area: self.area }
    }
}

impl Canvas<'static> {
    /// A clear canvas with its own pixels.
    ///
    /// # Errors
    /// If the size is past [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE) or
    /// [`Image::MAX_PIXELS`].
    pub fn new(width: u32, height: u32) -> Result<Self> {
        const CACHE_LINE: usize = 64;
        let len = 4 * pixel_count(width, height)?;
        let mut bytes = vec![0; len + CACHE_LINE];
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        bytes.truncate(start + len);
        Ok(Self::with(Bytes::Owned(bytes, start), width, height, 4 * width as usize))
    }
}

impl<'a> Canvas<'a> {
    /// Draws on a tiny-skia pixmap, over what it holds.
    ///
    /// # Errors
    /// If a side is past [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE).
    pub fn on_pixmap(pixmap: &'a mut Pixmap) -> Result<Self> {
        let (width, height) = (pixmap.width(), pixmap.height());
        Self::on_rgba(pixmap.data_mut(), width, height, 4 * width as usize)
    }

    /// Draws on the pixels that a tiny-skia `PixmapMut` borrows.
    ///
    /// # Errors
    /// As for [`Canvas::on_pixmap`].
    pub fn on_pixmap_mut(pixmap: &'a mut PixmapMut<'_>) -> Result<Self> {
        let (width, height) = (pixmap.width(), pixmap.height());
        Self::on_rgba(pixmap.data_mut(), width, height, 4 * width as usize)
    }

    /// Draws on premultiplied RGBA whose rows start `stride` bytes apart. Opaque pixels are the same
    /// premultiplied or not. The bytes between rows are left alone.
    ///
    /// # Errors
    /// If the stride is under four times the width, there are too few bytes, or a side is past
    /// [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE).
    pub fn on_rgba(bytes: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self> {
        check_sides(width, height)?;
        let row = 4 * width as usize;
        if stride < row {
            return Err(Error::invalid(format!(
                "a stride of {stride} bytes is too short for {width} pixels"
            )));
        }
        let needed = (height as usize)
            .checked_sub(1)
            .map_or(0, |rows| rows.saturating_mul(stride).saturating_add(row));
        if bytes.len() < needed {
            return Err(Error::invalid(format!(
                "{width}x{height} pixels with a stride of {stride} take {needed} bytes, not {}",
                bytes.len()
            )));
        }
        Ok(Self::with(Bytes::Borrowed(bytes), width, height, stride))
    }

    fn with(bytes: Bytes<'a>, width: u32, height: u32, stride: usize) -> Self {
        Self {
            pixels: Pixels { bytes, stride, area: PixelBox::new(0..width, 0..height) },
            transform: Affine::IDENTITY,
            threads: 1,
            tracer: Tracer::default(),
            boundary: Boundary::default(),
            spare_boundaries: Vec::new(),
            compositor: Compositor::new(SimdLevel::default()),
        }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.pixels.area.right
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.pixels.area.bottom
    }

    /// The way from the coordinates of what is drawn to pixels.
    pub fn transform(&self) -> Affine {
        self.transform
    }

    /// Sets the transform of what is drawn from now on, including its pen and its paint.
    pub fn set_transform(&mut self, transform: Affine) {
        self.transform = transform;
    }

    /// Sets the most threads that [`Canvas::draw_scene`] uses: 1 by default, or 0 for one on each
    /// core. The number never changes a pixel.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = threads;
    }

    /// Sets every pixel to `color`, whatever clips and layers are open.
    pub fn clear(&mut self, color: Color) {
        self.pixels.surface().fill(premultiply(color.to_array()));
    }

    /// Fills a shape by the non-zero rule. Open contours are closed.
    ///
    /// # Errors
    /// If a coordinate is not finite, the paint is not valid, or the shape is past a limit.
    pub fn fill<L>(&mut self, shape: impl IntoShape<L>, paint: impl Into<Paint>) -> Result<()> {
        self.fill_by(shape, FillRule::NonZero, paint)
    }

    /// Fills a shape by the given rule.
    ///
    /// # Errors
    /// As for [`Canvas::fill`].
    pub fn fill_by<L>(
        &mut self,
        shape: impl IntoShape<L>,
        rule: FillRule,
        paint: impl Into<Paint>,
    ) -> Result<()> {
        self.draw(&shape.into_shape(), Style::Fill(rule), &paint.into())
    }

    /// Strokes a shape. Where the stroke overlaps itself, it is painted once.
    ///
    /// # Errors
    /// As for [`Canvas::fill`], or if the stroke is not valid.
    pub fn stroke<L>(
        &mut self,
        shape: impl IntoShape<L>,
        stroke: &Stroke,
        paint: impl Into<Paint>,
    ) -> Result<()> {
        self.draw(&shape.into_shape(), Style::Stroke(stroke), &paint.into())
    }

    fn draw(&mut self, shape: &dyn Elements, style: Style<'_>, paint: &Paint) -> Result<()> {
        paint.validate()?;
        self.tracer.trace_shape(shape, style, self.transform, self.size(), &mut self.boundary)?;
        self.compositor.fill(
            &self.boundary,
            Ink::of(paint, self.transform),
            &mut self.pixels.surface(),
        );
        Ok(())
    }

    fn size(&self) -> Size {
        Size::new(self.width().into(), self.height().into())
    }

    /// Limits drawing to the inside of a shape, within any clips already open, until [`Canvas::pop`].
    ///
    /// # Errors
    /// As for [`Canvas::fill`], or if 256 clips and layers are open already.
    pub fn push_clip<L>(&mut self, shape: impl IntoShape<L>, rule: FillRule) -> Result<()> {
        check_depth(self.compositor.depth())?;
        let (shape, size) = (shape.into_shape(), self.size());
        self.tracer.trace_shape(
            &shape,
            Style::Fill(rule),
            self.transform,
            size,
            &mut self.boundary,
        )?;
        self.compositor.push_clip(&self.boundary, &self.pixels.surface());
        Ok(())
    }

    /// Sends drawing to a clear layer, which [`Canvas::pop`] blends as a whole into what is below.
    /// The layer takes memory and time only for the bounds of what is drawn on it.
    ///
    /// # Errors
    /// If the opacity is not from 0 to 1, or 256 clips and layers are open already.
    pub fn push_layer(&mut self, opacity: f64, blend: BlendMode) -> Result<()> {
        check_depth(self.compositor.depth())?;
        check_opacity(opacity)?;
        self.compositor.push_layer(LayerStyle::new(opacity, blend), &self.pixels.surface());
        Ok(())
    }

    /// Closes the clip or layer that was opened last.
    ///
    /// # Errors
    /// If none is open.
    pub fn pop(&mut self) -> Result<()> {
        if self.compositor.depth() == 0 {
            return Err(nothing_to_pop());
        }
        self.compositor.pop(&mut self.pixels.surface());
        Ok(())
    }

    /// Draws a scene under the canvas's transform, clips and layers.
    ///
    /// # Errors
    /// If something in the scene cannot be drawn. What came before it may have been.
    pub fn draw_scene(&mut self, scene: &Scene) -> Result<()> {
        self.draw_scene_under(scene, self.transform)
    }

    pub(crate) fn draw_scene_under(&mut self, scene: &Scene, transform: Affine) -> Result<()> {
        let depth = self.compositor.depth();
        let fits_cache = self.pixels.area.width() * self.pixels.area.height() <= CACHED_PIXELS;
        let gains = scene.ops.len() > FEW_OPS && (self.threads != 1 || !fits_cache);
        if gains && depth == 0 && !self.pixels.area.is_empty() {
            return self.draw_in_bands(scene, transform);
        }
        let drawn = scene.ops.iter().try_for_each(|op| self.run(op, transform));
        while self.compositor.depth() > depth {
            self.compositor.pop(&mut self.pixels.surface());
        }
        drawn
    }

    /// Finishes each band before the next, so that its pixels are fetched from memory only once.
    fn draw_in_bands(&mut self, scene: &Scene, to_pixels: Affine) -> Result<()> {
        let (width, height, threads) = (self.width(), self.height(), self.threads);
        let setting = Setting { width, height, to_pixels, chord_tolerance: None, threads };
        let plan = Plan::new(scene, &setting, std::mem::take(&mut self.spare_boundaries))?;
        let mut others = vec![Compositor::new(SimdLevel::default()); setting.painters() - 1];
        let mut compositors: Vec<_> =
            others.iter_mut().chain([&mut self.compositor]).rev().collect();
        let Surface { data, stride, .. } = self.pixels.surface();
        let bands = data
            .chunks_mut(stride.saturating_mul(BAND as usize))
            .zip(0..height.div_ceil(BAND) as usize);
        threads::share(&mut compositors, bands, |compositor, (data, band)| {
            plan.paint(compositor, &mut Surface { data, stride, area: setting.band(band) });
        });
        self.spare_boundaries = plan.into_spares();
        Ok(())
    }

    fn run(&mut self, op: &Op, transform: Affine) -> Result<()> {
        op.validate(self.compositor.depth())?;
        let to_pixels = match op.figure() {
            Some((figure, placement)) => {
                self.tracer.trace(
                    figure,
                    transform * placement,
                    self.size(),
                    &mut self.boundary,
                )?;
                transform * placement
            }
            None => transform,
        };
        op.run(&self.boundary, to_pixels, &mut self.compositor, &mut self.pixels.surface());
        Ok(())
    }

    /// A copy of the pixels with straight alpha, to save or compare.
    ///
    /// # Errors
    /// If a layer is still open, since its drawing would be missing, or the size is past
    /// [`Image::MAX_PIXELS`].
    pub fn to_image(&self) -> Result<Image> {
        if self.compositor.has_layer() {
            return Err(Error::invalid(
                "a layer is still open: call `pop` before reading the canvas",
            ));
        }
        let mut rgba = Vec::with_capacity(4 * pixel_count(self.width(), self.height())?);
        for y in 0..self.height() as usize {
            rgba.extend_from_slice(
                &self.data()[y * self.pixels.stride..][..4 * self.pixels.area.width()],
            );
        }
        unpremultiply(&mut rgba);
        Image::from_rgba(self.width(), self.height(), rgba)
    }

    /// The premultiplied pixels, without any open layer. A canvas's own rows have no gaps.
    pub fn data(&self) -> &[u8] {
        match &self.pixels.bytes {
            Bytes::Owned(bytes, start) => &bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        }
    }
}

pub(super) fn nothing_to_pop() -> Error {
    Error::invalid("`pop` was called with no clip or layer open")
}

impl fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Canvas({}x{})", self.width(), self.height())
    }
}
