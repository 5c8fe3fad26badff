//! The choices that a [`Text`](super::Text) takes.

use crate::{Color, Font};

/// The way that text runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Horizontal. Each paragraph runs the way of its first letter.
    #[default]
    Auto,
    /// Paragraphs run from the left. Arabic or Hebrew within them still runs from the right.
    LeftToRight,
    /// Paragraphs run from the right. Latin and numbers within them still run from the left.
    RightToLeft,
    /// Upright glyphs run down columns, which follow each other from right to left.
    TopToBottom,
    /// Upright glyphs run up columns, which follow each other from right to left.
    BottomToTop,
}

impl Direction {
    pub(super) fn is_vertical(self) -> bool {
        matches!(self, Self::TopToBottom | Self::BottomToTop)
    }
}

/// Where a line lies within the width of the text. In columns, left is the top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// At the side where its paragraph starts: the left for English, the right for Arabic.
    #[default]
    Start,
    /// At the side where its paragraph ends.
    End,
    /// At the left.
    Left,
    /// In the middle.
    Center,
    /// At the right.
    Right,
    /// Spread over the whole width. The last line of a paragraph is at the start.
    Justify,
}

/// A piece of a [`Text`](super::Text) in a style of its own. What it leaves unset is the text's.
///
/// ```
/// use inkcast::text::Span;
/// use inkcast::{Color, Text};
///
/// let price = Text::new("Now ").span(Span::new("9.99").size(48.0).color(Color::rgb(200, 0, 0)));
/// assert_eq!(price.span(" only").layout()?.glyphs()[4].size, 48.0);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Span {
    pub(super) string: String,
    pub(super) style: SpanStyle,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SpanStyle {
    pub(super) font: Option<Font>,
    pub(super) size: Option<f64>,
    pub(super) color: Option<Color>,
}

impl Span {
    /// A span in the style of its text.
    pub fn new(string: impl Into<String>) -> Self {
        Self { string: string.into(), style: SpanStyle::default() }
    }

    /// Sets the font. The text's own fonts become its fallbacks.
    pub fn font(mut self, font: &Font) -> Self {
        self.style.font = Some(font.clone());
        self
    }

    /// Sets the size, in pixels an em.
    pub fn size(mut self, pixels: f64) -> Self {
        self.style.size = Some(pixels);
        self
    }

    /// Sets the colour. A change of colour alone keeps kerning, joins and ligatures.
    pub fn color(mut self, color: Color) -> Self {
        self.style.color = Some(color);
        self
    }
}

impl From<&str> for Span {
    fn from(string: &str) -> Self {
        Self::new(string)
    }
}

impl From<String> for Span {
    fn from(string: String) -> Self {
        Self::new(string)
    }
}

/// The distance between baselines.
#[derive(Clone, Copy, Debug)]
pub(super) enum LineHeight {
    FromFonts,
    Ems(f64),
    Pixels(f64),
}
