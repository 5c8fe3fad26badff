//! How big a picture is, and where the drawing lands on it.

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Point, Rect, Shape};

use super::backdrop::Backdrop;
use super::{Gravity, Picture};
use crate::curve::bounds::union;
use crate::curve::check_tolerance;
use crate::image::{Metadata, check_dpi};
use crate::paint::tone::Tone;
use crate::raster::{FillRule, Mask};
use crate::{Color, Compression, Error, Image, Result, Scene};

/// Ink that passes a pixel edge by less than this covers under half a level, so rounding noise
/// never adds a row or a column.
const SLACK: f64 = 1.0 / 1024.0;

const DEFAULT_MARGIN: u32 = 16;

/// The size and background of a picture, and the place of a drawing on it.
///
/// By default the picture is white and fits its content, with a margin of 16 pixels. Fitting
/// moves the drawing by whole pixels only, so what was aligned to the pixel grid stays sharp.
///
/// ```
/// use inkcast::{Color, FillRule, Frame, kurbo::Circle};
///
/// let disc = Circle::new((0.0, 0.0), 10.0);
/// let image = Frame::new().margin(2).fill(&disc, FillRule::NonZero, Color::BLACK)?;
/// assert_eq!((image.width(), image.height()), (24, 24));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Frame {
    size: Option<(u32, u32)>,
    origin: Option<Point>,
    /// The top, right, bottom and left, if they were set.
    margins: Option<[u32; 4]>,
    pub(crate) gravity: Option<Gravity>,
    pub(super) backdrop: Option<Arc<Backdrop>>,
    pub(super) dpi: Option<f64>,
    quality: Option<u8>,
    crop_to_ink: bool,
    pub(super) transform: Affine,
    pub(super) tone: Tone,
    pub(super) is_seamless: bool,
    background: Option<Color>,
    pub(super) tolerance: Option<f64>,
    pub(super) threads: usize,
    pub(super) compression: Compression,
}

impl Default for Frame {
    fn default() -> Self {
        Self::new()
    }
}

impl Frame {
    /// The most pixels that a picture may have along one side.
    pub const MAX_SIDE: u32 = Mask::MAX_SIDE;
    /// The most pixels that a picture may have in all, if it goes straight to a PNG. One that is
    /// kept in memory has the lower limit [`Image::MAX_PIXELS`].
    pub const MAX_PIXELS: u64 = 1 << 31;

    /// A white frame that fits its content.
    pub fn new() -> Self {
        Self {
            size: None,
            origin: None,
            margins: None,
            gravity: None,
            backdrop: None,
            dpi: None,
            quality: None,
            crop_to_ink: false,
            transform: Affine::IDENTITY,
            tone: Tone::LINEAR,
            is_seamless: false,
            background: None,
            tolerance: None,
            threads: 0,
            compression: Compression::default(),
        }
    }

    /// Fixes the size, with no margin added. Unless an origin or a gravity is given, a shape's
    /// (0, 0) is the top left corner, and text is moved to lie just inside that corner.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = Some((width, height));
        self
    }

    /// Sets where the drawing's (0, 0) lands. Fractions count.
    ///
    /// Without a fixed size, the picture reaches right and down to fit. If ink would be cut off
    /// at the left or the top, the drawing moves by whole pixels to lie inside the margin there.
    pub fn origin(mut self, origin: impl Into<Point>) -> Self {
        self.origin = Some(origin.into());
        self
    }

    /// Sets the space around fitted content, in pixels.
    pub fn margin(self, margin: u32) -> Self {
        self.margins([margin; 4])
    }

    /// Sets the space at the top, the right, the bottom and the left, which is the order of CSS.
    pub fn margins(mut self, margins: [u32; 4]) -> Self {
        self.margins = Some(margins);
        self
    }

    /// Fits text by its ink alone, instead of by its ink and its line boxes.
    pub fn crop_to_ink(mut self, crop: bool) -> Self {
        self.crop_to_ink = crop;
        self
    }

    /// Transforms the drawing, before it is moved to the origin.
    pub fn transform(mut self, transform: Affine) -> Self {
        self.transform = transform;
        self
    }

    /// Raises the coverage of every shape to the power `1 / gamma`. Above 1, edges and small text
    /// get heavier; below 1, lighter. It has no effect on SVG.
    pub fn gamma(mut self, gamma: f64) -> Self {
        self.tone.gamma = gamma;
        self
    }

    /// Turns anti-aliasing off: a shape paints the pixels whose coverage, after any gamma, is at
    /// least a half. A picture in one colour then becomes a PNG of one bit a pixel.
    pub fn mono(mut self, mono: bool) -> Self {
        self.tone.mono = mono;
        self
    }

    /// Makes each pixel the true mean of the picture, also where shapes share an edge or hide each
    /// other. Otherwise the background can show along such an edge. It has no effect on SVG output,
    /// and cannot be combined with [`Frame::gamma`] or [`Frame::mono`].
    ///
    /// ```
    /// use inkcast::{Color, Frame, Scene, kurbo::Rect};
    ///
    /// let mut scene = Scene::new();
    /// scene.fill(Rect::new(0.0, 0.0, 0.5, 1.0), Color::BLACK);
    /// scene.fill(Rect::new(0.5, 0.0, 1.0, 1.0), Color::BLACK);
    /// let image = Frame::new().size(1, 1).seamless(true).render(&scene)?;
    /// assert_eq!(image.pixel(0, 0), Some(Color::BLACK));
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    pub fn seamless(mut self, seamless: bool) -> Self {
        self.is_seamless = seamless;
        self
    }

    /// Sets the colour behind the drawing.
    pub fn background(mut self, background: Color) -> Self {
        self.background = Some(background);
        self
    }

    /// Draws on an image, such as a photo, which also sets the size. The background is then clear
    /// by default. Without a [gravity](Frame::gravity), margins that are set apply at the top left.
    ///
    /// ```
    /// use inkcast::{Color, Frame, Gravity, Image, Text};
    ///
    /// let photo = Image::from_rgba(300, 200, [40, 90, 160, 255].repeat(300 * 200))?;
    /// let frame = Frame::new().on(&photo).gravity(Gravity::South).margin(12);
    /// let captioned = Text::new("At sea").color(Color::WHITE).frame(frame).render()?;
    /// assert_eq!((captioned.height(), captioned.pixel(0, 0)), (200, photo.pixel(0, 0)));
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    pub fn on(mut self, image: &Image) -> Self {
        self.backdrop = Some(Arc::new(Backdrop::new(image)));
        self.size(image.width(), image.height())
    }

    /// Pulls the drawing to a side, a corner or the middle of a picture with a fixed size. It moves
    /// by whole pixels, and stays within any margins that are set. An origin overrides it.
    pub fn gravity(mut self, gravity: Gravity) -> Self {
        self.gravity = Some(gravity);
        self
    }

    /// Sets the pixels in an inch, from 1 to 65,535. The file records it, and text that is sized in
    /// points follows it. By default it is 96, and is not recorded.
    pub fn dpi(mut self, dpi: f64) -> Self {
        self.dpi = Some(dpi);
        self
    }

    /// Sets the quality at which the picture is saved as JPEG, from 1 to 100. It is 90 by default.
    #[cfg(feature = "photo")]
    pub fn quality(mut self, quality: u8) -> Self {
        self.quality = Some(quality);
        self
    }

    pub(crate) fn pixels_per_inch(&self) -> f64 {
        self.dpi.unwrap_or(96.0)
    }

    pub(crate) fn check_dpi(&self) -> Result<()> {
        self.dpi.map_or(Ok(()), check_dpi)
    }

    pub(super) fn paper(&self) -> Color {
        self.background.unwrap_or(if self.backdrop.is_some() {
            Color::TRANSPARENT
        } else {
            Color::WHITE
        })
    }

    pub(super) fn metadata(&self) -> Metadata {
        Metadata {
            dpi: self.dpi,
            profile: self.backdrop.as_ref().and_then(|backdrop| backdrop.profile.clone()),
        }
    }

    /// Gives an image what the frame says of its file.
    pub(super) fn with_file_settings(&self, mut image: Image) -> Image {
        (image.metadata, image.quality) = (self.metadata(), self.quality);
        image.with_compression(self.compression)
    }

    /// Draws from chords within this many final pixels of the curves, instead of exactly.
    pub fn tolerance(mut self, pixels: f64) -> Self {
        self.tolerance = Some(pixels);
        self
    }

    /// Sets the most threads to draw with. The default, 0, allows one for each core. Small pictures
    /// use one anyway, and the number never changes a pixel.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Sets how hard to try for a small file, when the picture is written as a PNG.
    pub fn compression(mut self, compression: Compression) -> Self {
        self.compression = compression;
        self
    }

    /// Draws a scene.
    ///
    /// # Errors
    /// As for [`Frame::place`] and [`Picture::to_image`].
    pub fn render(&self, scene: &Scene) -> Result<Image> {
        self.place(scene)?.to_image()
    }

    /// Draws one shape in one colour. Open contours are closed, as in SVG.
    ///
    /// # Errors
    /// As for [`Frame::render`].
    pub fn fill<S>(&self, shape: &S, rule: FillRule, color: Color) -> Result<Image>
    where
        S: Shape + Clone + Send + Sync + 'static,
    {
        let mut scene = Scene::new();
        scene.fill_by(shape.clone(), rule, color);
        self.render(&scene)
    }

    /// Checks the settings that do not depend on the drawing.
    fn validate(&self) -> Result<()> {
        self.tone.validate()?;
        if self.is_seamless && self.tone != Tone::LINEAR {
            return Err(Error::invalid(
                "a seamless picture has true areas, so it takes no gamma and cannot be mono",
            ));
        }
        self.check_dpi()?;
        #[cfg(feature = "photo")]
        self.quality.map_or(Ok(()), crate::image::photo::check_quality)?;
        if !self.transform.is_finite() {
            return Err(Error::invalid("the transform must be finite"));
        }
        if self.origin.is_some_and(|origin| !origin.is_finite()) {
            return Err(Error::invalid("the origin must be finite"));
        }
        self.tolerance.map_or(Ok(()), check_tolerance)
    }

    /// Finds the size of a scene's picture and the scene's place on it, without drawing yet.
    ///
    /// # Errors
    /// If a coordinate or a setting is not finite, the tolerance is not positive, or the picture
    /// would have no pixels or be past [`Frame::MAX_SIDE`] or [`Frame::MAX_PIXELS`].
    pub fn place<'a>(&self, scene: &'a Scene) -> Result<Picture<'a>> {
        self.validate()?;
        // The picture is fitted around the place where the drawing really lands.
        let transform = scene.snapped(self.transform);
        let origin = self.origin.map(|origin| match transform.as_coeffs() {
            [1.0, 0.0, 0.0, 1.0, ..] => {
                scene.snapped(Affine::translate(origin.to_vec2())).translation().to_point()
            }
            _ => origin,
        });
        Self { transform, origin, ..self.clone() }.into_picture(scene)
    }

    fn into_picture(self, scene: &Scene) -> Result<Picture<'_>> {
        let lines = scene.line_bounds(self.transform);
        let is_text = lines.is_some();
        let is_fixed =
            self.size.is_some() && (self.origin.is_some() || !(is_text || self.gravity.is_some()));
        let ink = if is_fixed { None } else { scene.ink_bounds(self.transform)? };
        let lines = lines.filter(|_| !self.crop_to_ink);
        let content = union(ink, lines);
        let content = whole_pixels(content.unwrap_or_default());
        let (origin, width, height) = match self.size {
            Some((width, height)) => {
                let (width, height) = (width.into(), height.into());
                (
                    self.origin.unwrap_or_else(|| self.settle(content, is_text, [width, height])),
                    width,
                    height,
                )
            }
            None => self.fit(content, ink, lines),
        };
        let (width, height) = checked_size(width, height)?;
        let to_pixels = self.transform.then_translate(origin.to_vec2());
        Ok(Picture {
            scene,
            frame: self,
            width,
            height,
            to_pixels,
            plan: OnceLock::new(),
            progress: None,
        })
    }

    /// The origin that puts `content` in its place on a picture of a fixed size.
    fn settle(&self, content: Rect, is_text: bool, [width, height]: [f64; 2]) -> Point {
        let margins = self.margins.filter(|_| self.gravity.is_some() || self.backdrop.is_some());
        let [top, right, bottom, left] = margins.unwrap_or_default().map(f64::from);
        if self.gravity.is_none() && !is_text {
            return Point::new(left, top);
        }
        let (across, down) = self.gravity.unwrap_or(Gravity::NorthWest).shares();
        Point::new(
            left - content.x0 + (across * (width - left - right - content.width())).floor(),
            top - content.y0 + (down * (height - top - bottom - content.height())).floor(),
        )
    }

    /// The origin, width and height of a picture around `content`, which holds `ink` and `lines`.
    fn fit(&self, content: Rect, ink: Option<Rect>, lines: Option<Rect>) -> (Point, f64, f64) {
        let [top, right, bottom, left] = self.margins.unwrap_or([DEFAULT_MARGIN; 4]).map(f64::from);
        let mut origin = Point::new(left - content.x0, top - content.y0);
        if let Some(asked) = self.origin {
            let start = ink.unwrap_or_default().origin();
            origin.x = uncut_origin(asked.x, start.x, left);
            origin.y = uncut_origin(asked.y, start.y, top);
        }
        let placed = ink.into_iter().chain(lines).map(|rect| whole_pixels(rect + origin.to_vec2()));
        let end = placed.reduce(|a, b| a.union(b)).unwrap_or(Rect::new(0.0, 0.0, left, top));
        (origin, (end.x1 + right).max(1.0), (end.y1 + bottom).max(1.0))
    }
}

/// Along one axis: the origin that was asked for or, if that cuts off ink, the one with the same
/// fraction that puts the start of the ink at the margin.
fn uncut_origin(asked: f64, ink_start: f64, margin: f64) -> f64 {
    if asked + ink_start + SLACK >= 0.0 {
        return asked;
    }
    asked.fract() + margin - (asked.fract() + ink_start + SLACK).floor()
}

fn whole_pixels(rect: Rect) -> Rect {
    let [x0, y0] = [rect.x0, rect.y0].map(|start| (start + SLACK).floor());
    let [x1, y1] = [rect.x1, rect.y1].map(|end| (end - SLACK).ceil());
    Rect::new(x0, y0, x1, y1)
}

fn checked_size(width: f64, height: f64) -> Result<(u32, u32)> {
    if width < 1.0 || height < 1.0 {
        return Err(Error::invalid(format!("a picture of {width}x{height} has no pixels")));
    }
    let side = f64::from(Frame::MAX_SIDE);
    if width <= side && height <= side && width * height <= Frame::MAX_PIXELS as f64 {
        return Ok((width as u32, height as u32));
    }
    let [width, height] =
        [width, height].map(|n| if n < 1e12 { format!("{n}") } else { format!("{n:.1e}") });
    Err(Error::limit(format!(
        "a picture of {width}x{height} is past the limit of {side} pixels a side and {} in all; \
         scale the drawing down, or give a smaller canvas",
        Frame::MAX_PIXELS
    )))
}
