//! What the caller chooses about a document.

use kurbo::Size;

use crate::{Color, Error, Font, Frame, Result, Scene};

/// A side that passes a whole pixel by less than this share of itself is rounding noise in `f32`.
const SLACK: f64 = 1e-6;

/// The size, fonts and colour with which an [`Svg`](super::Svg) is drawn.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SvgOptions {
    width: Option<u32>,
    height: Option<u32>,
    scale: Option<f64>,
    pub(super) fonts: Vec<Font>,
    pub(super) color: Option<Color>,
    pub(super) strict: bool,
    pub(super) dpi: Option<f64>,
}

impl SvgOptions {
    /// The document's own size, the built-in font, and black.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scales the document to this width. With a height too, it is the largest that fits in both.
    pub fn width(mut self, pixels: u32) -> Self {
        self.width = Some(pixels);
        self
    }

    /// Scales the document to this height. With a width too, it is the largest that fits in both.
    pub fn height(mut self, pixels: u32) -> Self {
        self.height = Some(pixels);
        self
    }

    /// Multiplies the size, after any width or height.
    pub fn scale(mut self, factor: f64) -> Self {
        self.scale = Some(factor);
        self
    }

    /// Sets the pixels in an inch, for the document's lengths in `in`, `cm`, `mm`, `pt` and `pc`. It
    /// is 96 by default.
    pub fn dpi(mut self, dpi: f64) -> Self {
        self.dpi = Some(dpi);
        self
    }

    /// Adds a font for `<text>`. Text takes the family that it names, or else the first one added.
    /// The others, and then the built-in font, supply missing characters.
    ///
    /// The document sets the axes of a variable font.
    pub fn font(mut self, font: &Font) -> Self {
        self.fonts.push(font.clone());
        self
    }

    /// Sets `currentColor`, wherever the document does not.
    pub fn color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Makes every warning an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// The scale of a document, and the whole pixels that then hold it.
    pub(super) fn output(&self, natural: Size) -> Result<(f64, (u32, u32))> {
        let factor = self.scale.unwrap_or(1.0);
        if !(factor > 0.0 && factor.is_finite()) {
            return Err(Error::invalid(format!(
                "the scale must be positive and finite, not {factor}"
            )));
        }
        if self.width == Some(0) || self.height == Some(0) {
            return Err(Error::invalid("the width and the height must be at least 1 pixel"));
        }
        let fits = [(self.width, natural.width), (self.height, natural.height)]
            .into_iter()
            .filter_map(|(asked, side)| Some(f64::from(asked?) / side));
        let scale = factor * fits.reduce(f64::min).unwrap_or(1.0);
        let [width, height] = [natural.width, natural.height]
            .map(|side| (side * scale * (1.0 - SLACK)).ceil().max(1.0) as u32);
        // Refuses a picture past the limits before any work goes into it.
        Frame::new().size(width, height).place(&Scene::new())?;
        Ok((scale, (width, height)))
    }
}
