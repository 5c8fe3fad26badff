//! Pieces of a text in styles of their own.

use crate::{Color, Font};

/// How much smaller a subscript or a superscript is, and how far each is raised in ems, as in browsers.
const SCRIPT_SCALE: f64 = 1.0 / 1.2;
const SUBSCRIPT_RISE: f64 = -1.0 / 5.0;
const SUPERSCRIPT_RISE: f64 = 1.0 / 3.0;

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
    pub(super) family: Option<String>,
    /// The very fonts to try, in place of all of the text's own.
    pub(super) chain: Option<std::sync::Arc<[Font]>>,
    pub(super) weight: Option<f32>,
    pub(super) italic: Option<bool>,
    pub(super) size: Option<SpanLength>,
    pub(super) rise: SpanLength,
    pub(super) color: Option<Color>,
    /// In place of the alpha of the colour.
    pub(super) alpha: Option<u8>,
    pub(super) background: Option<Color>,
    /// How many lines are under it.
    pub(super) underlines: Option<u8>,
    pub(super) underline_color: Option<Color>,
    pub(super) strikethrough: Option<bool>,
    pub(super) strikethrough_color: Option<Color>,
}

/// A sum of lengths in three units, of which two are known only when the text is laid out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SpanLength {
    /// In multiples of the text's size.
    ems: f64,
    pixels: f64,
    points: f64,
}

impl SpanLength {
    pub(super) fn ems(ems: f64) -> Self {
        Self { ems, ..Self::default() }
    }

    pub(super) fn pixels(pixels: f64) -> Self {
        Self { pixels, ..Self::default() }
    }

    pub(super) fn points(points: f64) -> Self {
        Self { points, ..Self::default() }
    }

    pub(super) fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            ems: self.ems + factor * other.ems,
            pixels: self.pixels + factor * other.pixels,
            points: self.points + factor * other.points,
        }
    }

    /// In a text of `size` pixels an em, at `dpi` pixels an inch.
    pub(super) fn in_pixels(self, size: f64, dpi: f64) -> f64 {
        self.ems * size + self.pixels + self.points * dpi / 72.0
    }
}

impl SpanStyle {
    pub(super) fn own_size(&self) -> SpanLength {
        self.size.unwrap_or(SpanLength::ems(1.0))
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.size = Some(SpanLength::default().plus(factor, self.own_size()));
    }

    /// Makes it a subscript or a superscript of what it was.
    pub(super) fn script(&mut self, is_raised: bool) {
        let rise = if is_raised { SUPERSCRIPT_RISE } else { SUBSCRIPT_RISE };
        self.rise = self.rise.plus(rise, self.own_size());
        self.scale(SCRIPT_SCALE);
    }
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
        self.style.size = Some(SpanLength::pixels(pixels));
        self
    }

    /// Sets the colour. A change of colour alone keeps kerning, joins and ligatures.
    pub fn color(mut self, color: Color) -> Self {
        self.style.color = Some(color);
        self
    }

    /// Sets the weight, as [`Text::weight`](super::Text::weight) does.
    pub fn weight(mut self, weight: f32) -> Self {
        self.style.weight = Some(weight);
        self
    }

    /// Sets the weight to 700 or to 400.
    pub fn bold(self, bold: bool) -> Self {
        self.weight(if bold { 700.0 } else { 400.0 })
    }

    /// Sets the letters in italics or upright, as [`Text::italic`](super::Text::italic) does.
    pub fn italic(mut self, italic: bool) -> Self {
        self.style.italic = Some(italic);
        self
    }

    /// Turns the line under the letters on or off.
    pub fn underline(mut self, underline: bool) -> Self {
        self.style.underlines = Some(underline.into());
        self
    }

    /// Turns the line through the letters on or off.
    pub fn strikethrough(mut self, strikethrough: bool) -> Self {
        self.style.strikethrough = Some(strikethrough);
        self
    }

    /// Paints a box behind the letters, as high as their line.
    pub fn background(mut self, color: Color) -> Self {
        self.style.background = Some(color);
        self
    }

    /// Makes the letters smaller, and lowers them.
    pub fn subscript(mut self) -> Self {
        self.style.script(false);
        self
    }

    /// Makes the letters smaller, and raises them.
    pub fn superscript(mut self) -> Self {
        self.style.script(true);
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
