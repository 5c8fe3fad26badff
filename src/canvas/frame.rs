//! How big a picture is, and where the drawing lands on it.

use kurbo::{Affine, ParamCurveExtrema, PathEl, Point, Rect};

use super::Color;
use crate::raster::Mask;
use crate::{Error, Result};

/// Ink that passes a pixel edge by less than this covers under half a level, so rounding noise
/// never adds a row or a column.
const SLACK: f64 = 1.0 / 1024.0;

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
    margin: u32,
    crop_to_ink: bool,
    pub(crate) transform: Affine,
    pub(super) background: Color,
    pub(super) tolerance: Option<f64>,
}

/// The room that a drawing takes, after the frame's transform.
pub(crate) struct Extent {
    /// The bounds of its outlines, if it has any.
    pub(crate) ink: Option<Rect>,
    /// For text, the bounds of its lines, which do not depend on the letters' shapes.
    pub(crate) lines: Option<Rect>,
}

/// A frame resolved for one drawing.
pub(crate) struct Placement {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// From the drawing's coordinates to the picture's pixels.
    pub(crate) to_pixels: Affine,
}

impl Default for Frame {
    fn default() -> Self {
        Self::new()
    }
}

impl Frame {
    /// The most pixels that a picture may have along one side.
    pub const MAX_SIDE: u32 = Mask::MAX_SIDE;
    /// The most pixels that a picture may have in all.
    pub const MAX_PIXELS: u64 = 1 << 28;

    /// A white frame that fits its content.
    pub fn new() -> Self {
        Self {
            size: None,
            origin: None,
            margin: 16,
            crop_to_ink: false,
            transform: Affine::IDENTITY,
            background: Color::WHITE,
            tolerance: None,
        }
    }

    /// Fixes the size, with no margin added. Unless an origin is given, a shape's (0, 0) is the
    /// top left corner, and text is moved to lie just inside that corner.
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
    pub fn margin(mut self, margin: u32) -> Self {
        self.margin = margin;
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

    /// Sets the colour behind the drawing.
    pub fn background(mut self, background: Color) -> Self {
        self.background = background;
        self
    }

    /// Draws from chords within this many final pixels of the curves, instead of exactly.
    pub fn tolerance(mut self, pixels: f64) -> Self {
        self.tolerance = Some(pixels);
        self
    }

    pub(super) fn has_fixed_size(&self) -> bool {
        self.size.is_some()
    }

    /// Checks the settings that do not depend on the drawing.
    pub(crate) fn validate(&self) -> Result<()> {
        if !self.transform.is_finite() {
            return Err(Error::invalid("the transform must be finite"));
        }
        if self.origin.is_some_and(|origin| !origin.is_finite()) {
            return Err(Error::invalid("the origin must be finite"));
        }
        match self.tolerance {
            Some(pixels) if !(pixels > 0.0 && pixels.is_finite()) => Err(Error::invalid(format!(
                "the tolerance must be positive and finite, not {pixels}"
            ))),
            _ => Ok(()),
        }
    }

    pub(crate) fn place(&self, extent: &Extent) -> Result<Placement> {
        let lines = extent.lines.filter(|_| !self.crop_to_ink);
        let content = extent.ink.into_iter().chain(lines).reduce(|a, b| a.union(b));
        let content = whole_pixels(content.unwrap_or_default());
        let (origin, width, height) = match self.size {
            Some((width, height)) => {
                let corner = if extent.lines.is_some() {
                    Point::ZERO - content.origin().to_vec2()
                } else {
                    Point::ZERO
                };
                (self.origin.unwrap_or(corner), width.into(), height.into())
            }
            None => self.fit(content, extent.ink, lines),
        };
        let (width, height) = checked_size(width, height)?;
        let to_pixels = self.transform.then_translate(origin.to_vec2());
        Ok(Placement { width, height, to_pixels })
    }

    /// The origin, width and height of a picture around `content`, which holds `ink` and `lines`.
    fn fit(&self, content: Rect, ink: Option<Rect>, lines: Option<Rect>) -> (Point, f64, f64) {
        let margin = f64::from(self.margin);
        let mut origin = Point::new(margin - content.x0, margin - content.y0);
        if let Some(asked) = self.origin {
            let start = ink.unwrap_or_default().origin();
            origin.x = uncut_origin(asked.x, start.x, margin);
            origin.y = uncut_origin(asked.y, start.y, margin);
        }
        let placed = ink.into_iter().chain(lines).map(|rect| whole_pixels(rect + origin.to_vec2()));
        let end = placed.reduce(|a, b| a.union(b)).unwrap_or(Rect::new(0.0, 0.0, margin, margin));
        (origin, (end.x1 + margin).max(1.0), (end.y1 + margin).max(1.0))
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

/// The tight bounds of a transformed path, or `None` if it has no segments.
pub(crate) fn ink_bounds(
    path: impl Iterator<Item = PathEl>,
    transform: Affine,
) -> Result<Option<Rect>> {
    let mut bounds: Option<Rect> = None;
    let mut path = path.map(|element| transform * element).peekable();
    if !matches!(path.peek(), None | Some(PathEl::MoveTo(_))) {
        return Err(Error::invalid("a path must start with a move"));
    }
    for segment in kurbo::segments(path) {
        if !segment.is_finite() {
            return Err(Error::invalid("a coordinate is not finite once it is transformed"));
        }
        let next = segment.bounding_box();
        bounds = Some(bounds.map_or(next, |so_far| so_far.union(next)));
    }
    Ok(bounds)
}
