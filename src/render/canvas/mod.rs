//! The canvas: drawing straight onto a `target`, with `tools` that it keeps.

mod target;
mod tools;

use std::fmt;

use kurbo::Affine;
use tiny_skia::{Pixmap, PixmapMut};

use super::PreparedScene;
use crate::scene::{AsRegion, Op};
use crate::{Color, Error, Image, PixelFormat, Result, Scene};
pub use target::Target;
use tools::Tools;

/// Pixels to draw on: its own, a tiny-skia `Pixmap`'s, or any other [`Target`].
///
/// Its own pixels are 8-bit RGBA with premultiplied alpha. Each call draws at once, and one that
/// fails draws nothing. To fit a picture to its content, or for SVG output, use a [`Scene`].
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
    pixels: Target<'a>,
    pub(super) transform: Affine,
    tools: Held<'a>,
}

/// A canvas's own tools, or those of the canvas that made it.
enum Held<'a> {
    Owned(Box<Tools>),
    Borrowed(&'a mut Tools),
}

impl Held<'_> {
    fn get(&self) -> &Tools {
        match self {
            Self::Owned(tools) => tools,
            Self::Borrowed(tools) => tools,
        }
    }

    fn get_mut(&mut self) -> &mut Tools {
        match self {
            Self::Owned(tools) => tools,
            Self::Borrowed(tools) => tools,
        }
    }
}

impl Canvas<'static> {
    /// A clear canvas with its own pixels.
    ///
    /// # Errors
    /// If the size is past [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE) or
    /// [`Image::MAX_PIXELS`].
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Target::owned(width, height).map(Self::on)
    }
}

impl<'a> Canvas<'a> {
    /// Draws on your own pixels, over what they hold.
    pub fn on(target: Target<'a>) -> Self {
        Self {
            pixels: target,
            transform: Affine::IDENTITY,
            tools: Held::Owned(Box::new(Tools::new())),
        }
    }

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
        Target::new(bytes, PixelFormat::PremultipliedRgba, width, height, stride).map(Self::on)
    }

    /// Calls `draw` with a canvas on other pixels, such as those of a window's next frame. That
    /// canvas works with this one's buffers and threads, so a frame need allocate nothing. It starts
    /// with no transform.
    ///
    /// ```
    /// use inkcast::{Canvas, Color, Target, kurbo::Circle};
    ///
    /// let mut canvas = Canvas::new(0, 0)?;
    /// for step in 0..3 {
    ///     let mut window = vec![0; 64 * 48];
    ///     canvas.draw_on(Target::from_words(&mut window, 64, 48)?, |frame| {
    ///         frame.fill(Circle::new((30.0 + f64::from(step), 24.0), 20.0), Color::rgb(255, 128, 0))
    ///     })?;
    ///     assert_eq!(window[24 * 64 + 32], 0xFF8000);
    /// }
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `draw` fails or leaves a layer open, or this canvas has a clip or a layer open.
    pub fn draw_on<T>(
        &mut self,
        target: Target<'_>,
        draw: impl FnOnce(&mut Canvas<'_>) -> Result<T>,
    ) -> Result<T> {
        let tools = self.tools.get_mut();
        if tools.depth() > 0 {
            return Err(Error::invalid("a clip or a layer is open: call `pop` before `draw_on`"));
        }
        let result = draw(&mut Canvas {
            pixels: target,
            transform: Affine::IDENTITY,
            tools: Held::Borrowed(tools),
        });
        let is_whole = check_whole(tools);
        tools.close_all();
        result.and_then(|value| is_whole.map(|()| value))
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
        self.tools.get_mut().threads = threads;
    }

    /// Draws scenes without seams between their shapes, as [`Frame::seamless`](crate::Frame::seamless)
    /// does. It is off by default. Separate calls to the canvas cannot be mended, since each is
    /// painted before the next is known.
    pub fn set_seamless(&mut self, seamless: bool) {
        self.tools.get_mut().is_seamless = seamless;
    }

    /// Sets every pixel of the canvas itself to `color`. No clip applies, and an open layer keeps
    /// what it holds. To clear within a clip or a layer, fill with
    /// [`BlendMode::Source`](crate::BlendMode::Source).
    pub fn clear(&mut self, color: Color) {
        self.pixels.view().fill(color);
    }

    /// Carries out a drawing call.
    pub(crate) fn submit(&mut self, op: Op<impl AsRegion>) -> Result<()> {
        self.tools.get_mut().run(op, &mut self.pixels.view())
    }

    pub(crate) fn submit_scene(&mut self, scene: &Scene, to_pixels: Affine) -> Result<()> {
        self.tools.get_mut().run_scene((scene, None), to_pixels, &mut self.pixels.view())
    }

    /// Draws a prepared scene, as [`Canvas::draw_scene`] does any other.
    ///
    /// # Errors
    /// As for [`Canvas::draw_scene`].
    pub fn draw_prepared(&mut self, prepared: &PreparedScene) -> Result<()> {
        let tools = self.tools.get_mut();
        let zoom = prepared.zoom_for(self.transform, tools.threads);
        tools.run_scene(
            (prepared.scene(), zoom.as_deref()),
            self.transform,
            &mut self.pixels.view(),
        )
    }

    /// A copy of the pixels with straight alpha, to save or compare.
    ///
    /// # Errors
    /// If a layer is still open, since its drawing would be missing, or the size is past
    /// [`Image::MAX_PIXELS`].
    pub fn to_image(&self) -> Result<Image> {
        check_whole(self.tools.get())?;
        self.pixels.to_image()
    }

    /// The pixels as they are stored, without any open layer. A canvas's own are premultiplied
    /// RGBA, with no gaps between rows.
    pub fn data(&self) -> &[u8] {
        self.pixels.data()
    }

    /// The same bytes as [`Canvas::data`], to change. A premultiplied colour must not exceed its alpha.
    pub fn data_mut(&mut self) -> &mut [u8] {
        self.pixels.view().data
    }
}

fn check_whole(tools: &Tools) -> Result<()> {
    if tools.has_layer() {
        return Err(Error::invalid("a layer is still open: call `pop` before reading the canvas"));
    }
    Ok(())
}

impl fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Canvas({}x{})", self.width(), self.height())
    }
}
