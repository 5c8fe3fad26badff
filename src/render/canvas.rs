//! The canvas: drawing straight onto pixels.

use std::fmt;

use kurbo::{Affine, Size};
use tiny_skia::{Pixmap, PixmapMut};

use super::boundaries::BoundaryFinder;
use super::compositor::{Compositor, Inside};
use super::painting::PlanPainter;
use super::plan::{Plan, Spares, Viewport};
use super::prepared::{PreparedScene, Zoom};
use crate::image::{PixelView, pixel_count, premultiply, unpremultiply};
use crate::paint::tone::Tone;
use crate::raster::{BAND, Boundary, PixelBox, SimdLevel, check_sides};
use crate::scene::{AsRegion, Op};
use crate::{Color, Error, Image, Result, Scene, threads};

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
    pixels: Storage<'a>,
    pub(super) transform: Affine,
    threads: usize,
    finder: BoundaryFinder,
    boundary: Boundary,
    spares: Spares,
    painter: PlanPainter,
    /// Those of the other threads.
    helpers: Vec<PlanPainter>,
}

struct Storage<'a> {
    bytes: Bytes<'a>,
    stride: usize,
    area: PixelBox,
}

enum Bytes<'a> {
    /// The pixels start this far in, on a cache line.
    Owned(Vec<u8>, usize),
    Borrowed(&'a mut [u8]),
}

impl Storage<'_> {
    fn view(&mut self) -> PixelView<'_> {
        let data = match &mut self.bytes {
            Bytes::Owned(bytes, start) => &mut bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        };
        PixelView { data, stride: self.stride, area: self.area }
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
            pixels: Storage { bytes, stride, area: PixelBox::new(0..width, 0..height) },
            transform: Affine::IDENTITY,
            threads: 1,
            finder: BoundaryFinder::default(),
            boundary: Boundary::default(),
            spares: Spares::default(),
            painter: new_painter(),
            helpers: Vec::new(),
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

    /// Sets the most threads that [`Canvas::draw_scene`] uses: 1 by default, or 0 for one on each
    /// core. The number never changes a pixel.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = threads;
    }

    /// Sets every pixel to `color`, whatever clips and layers are open.
    pub fn clear(&mut self, color: Color) {
        self.pixels.view().fill(premultiply(color.to_array()));
    }

    /// Carries out a drawing call.
    pub(crate) fn submit(&mut self, op: Op<impl AsRegion>) -> Result<()> {
        op.validate(self.painter.compositor.depth())?;
        let mut to_pixels = Affine::IDENTITY;
        if let Some((region, transform)) = op.region() {
            let size = Size::new(self.width().into(), self.height().into());
            self.finder.find(region.as_region(), transform, size, &mut self.boundary)?;
            to_pixels = transform;
        }
        self.painter.compositor.run(
            &op,
            Inside::Boundary(&self.boundary),
            to_pixels,
            &mut self.pixels.view(),
        );
        Ok(())
    }

    /// Draws a scene. Every boundary is found before any is painted, so a fault changes no pixel.
    pub(crate) fn submit_scene(&mut self, scene: &Scene, to_pixels: Affine) -> Result<()> {
        self.paint_scene(scene, None, to_pixels)
    }

    /// Draws a prepared scene, as [`Canvas::draw_scene`] does any other.
    ///
    /// # Errors
    /// As for [`Canvas::draw_scene`].
    pub fn draw_prepared(&mut self, prepared: &PreparedScene) -> Result<()> {
        let zoom = prepared.zoom_for(self.transform, self.threads);
        self.paint_scene(prepared.scene(), zoom.as_deref(), self.transform)
    }

    fn paint_scene(&mut self, scene: &Scene, zoom: Option<&Zoom>, to_pixels: Affine) -> Result<()> {
        let (width, height, threads) = (self.width(), self.height(), self.threads);
        let viewport = Viewport {
            width,
            height,
            to_pixels,
            chord_tolerance: None,
            tone: Tone::LINEAR,
            threads,
        };
        let depth = self.painter.compositor.depth();
        let plan = Plan::new(scene, zoom, &viewport, depth, &mut self.spares)?;
        if depth > 0 || self.pixels.area.is_empty() {
            // The open clips and layers belong to this compositor, and span the canvas.
            self.painter.paint_all(&plan, &mut self.pixels.view());
        } else {
            self.paint_in_bands(&plan, &viewport);
        }
        plan.recycle(&mut self.spares);
        Ok(())
    }

    /// Finishes each band before the next, so that its pixels are fetched from memory only once.
    fn paint_in_bands(&mut self, plan: &Plan<'_>, viewport: &Viewport) {
        self.helpers.resize_with(viewport.painters() - 1, new_painter);
        let mut painters: Vec<_> =
            std::iter::once(&mut self.painter).chain(&mut self.helpers).collect();
        let PixelView { data, stride, .. } = self.pixels.view();
        let bands = data
            .chunks_mut(stride.saturating_mul(BAND as usize))
            .zip(0..viewport.height.div_ceil(BAND) as usize);
        threads::share(&mut painters, bands, |painter, (data, band)| {
            painter.paint_band(plan, &mut PixelView { data, stride, area: viewport.band(band) });
        });
    }

    /// A copy of the pixels with straight alpha, to save or compare.
    ///
    /// # Errors
    /// If a layer is still open, since its drawing would be missing, or the size is past
    /// [`Image::MAX_PIXELS`].
    pub fn to_image(&self) -> Result<Image> {
        if self.painter.compositor.has_layer() {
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
        Image::from_rgba(self.width(), self.height(), rgba).map(Image::drawn_by_inkcast)
    }

    /// The premultiplied pixels, without any open layer. A canvas's own rows have no gaps.
    pub fn data(&self) -> &[u8] {
        match &self.pixels.bytes {
            Bytes::Owned(bytes, start) => &bytes[*start..],
            Bytes::Borrowed(bytes) => bytes,
        }
    }
}

fn new_painter() -> PlanPainter {
    PlanPainter::new(Compositor::new(SimdLevel::default()))
}

impl fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Canvas({}x{})", self.width(), self.height())
    }
}
