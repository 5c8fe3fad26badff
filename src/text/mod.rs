//! A string to positioned glyphs, and drawing them.

mod draw;
mod layout;
mod shape;

pub use layout::{Layout, PositionedGlyph};

use crate::{Color, Font, Frame, Image, Result, Stroke};

/// A string and the style to draw it in: by default black on white, in the built-in font at 32
/// pixels an em.
///
/// The string is literal. LF, CRLF and CR each end a line, and a final one adds no empty line.
///
/// ```no_run
/// inkcast::Text::new("Hello").size(48.0).render()?.save("hello.png")?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Text {
    string: String,
    font: Option<Font>,
    size: f64,
    features: String,
    color: Color,
    stroke: Option<(Stroke, Color)>,
    frame: Frame,
}

impl Text {
    /// The length of the longest string that can be laid out, in bytes.
    pub const MAX_LEN: usize = 1 << 20;

    /// Text in the default style.
    pub fn new(string: impl Into<String>) -> Self {
        Self {
            string: string.into(),
            font: None,
            size: 32.0,
            features: String::new(),
            color: Color::BLACK,
            stroke: None,
            frame: Frame::new(),
        }
    }

    /// Sets the font.
    pub fn font(mut self, font: &Font) -> Self {
        self.font = Some(font.clone());
        self
    }

    /// Sets the size, in pixels an em.
    pub fn size(mut self, pixels: f64) -> Self {
        self.size = pixels;
        self
    }

    /// Turns OpenType features on and off, in HarfBuzz's syntax: `-liga,smcp,aalt=2`.
    pub fn features(mut self, list: impl Into<String>) -> Self {
        self.features = list.into();
        self
    }

    /// Sets the colour of the letters.
    pub fn color(mut self, color: Color) -> Self {
        self.color = color;
        self
    }

    /// Strokes the outline of the letters behind them, so half of the pen's width shows. It follows
    /// their union, and has no lines where contours or glyphs overlap.
    pub fn stroke(mut self, stroke: &Stroke, color: Color) -> Self {
        self.stroke = Some((stroke.clone(), color));
        self
    }

    /// Sets the picture's size and background, and the text's place on it.
    pub fn frame(mut self, frame: Frame) -> Self {
        self.frame = frame;
        self
    }

    /// Shapes and measures the text without drawing it.
    ///
    /// # Errors
    ///
    /// If the size is not positive and finite, a feature is malformed, a glyph cannot be read, or
    /// the string is longer than [`Text::MAX_LEN`].
    pub fn layout(&self) -> Result<Layout> {
        Layout::new(self)
    }

    /// Draws the text. A character that the font lacks is drawn as its `.notdef` glyph; to learn
    /// of those, go through [`Text::layout`] and [`Layout::missing`].
    ///
    /// # Errors
    ///
    /// As for [`Text::layout`] and [`Layout::render`].
    pub fn render(&self) -> Result<Image> {
        self.layout()?.render(&self.frame)
    }
}
