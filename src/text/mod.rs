//! A string to positioned glyphs, and drawing them.
//!
//! A [`Text`] holds a string and its style. [`Text::render`] makes an image of it, and
//! [`Text::layout`] a [`Layout`], which can be measured, drawn many times or turned into a path.

// `settings` fills in the style of each `span`, which `markup` may have made, with the fonts of
// `chains`. `shaping` cuts each paragraph into items of one direction, script, font and size, and
// `lines` breaks and places them. `ink` then gives the glyphs outlines, and `editing` finds carets.
// A `run` that was shaped elsewhere goes straight to `ink`, and a `flow` is only shaped, for
// SVG to place.

mod chains;
mod draw;
mod editing;
mod fit;
#[cfg(feature = "svg")]
mod flow;
mod ink;
mod installed;
mod layout;
mod lines;
mod markup;
mod run;
mod settings;
mod shaping;
mod span;
mod style;
mod typesetter;

pub use editing::{Caret, Position};
#[cfg(feature = "svg")]
pub(crate) use flow::{
    Cluster, Flow, GlyphPlaces, RunStyle, Shaped, is_one_cluster, visual_order_of,
};
pub use installed::BorrowedFont;
#[cfg(feature = "svg")]
pub(crate) use installed::borrowing_note;
pub use layout::{Layout, Line, PositionedGlyph};
pub use run::GlyphRun;
pub use span::Span;
pub use style::{Align, Direction, Orientation};

use kurbo::Size;

use crate::curve::ArcLength;
use crate::font::Hinting;
use crate::{Color, Font, Frame, Image, Result, Stroke};
use span::{SpanLength, SpanStyle};
use style::LineHeight;

/// A string and the style to draw it in: by default black on white, in the built-in font at 32
/// pixels an em.
///
/// The string is literal. LF, CRLF, CR and Unicode's other line separators each end a line, and
/// a final one adds no empty line. [`Text::markup`] reads tags.
///
/// ```no_run
/// inkcast::Text::new("Hello").size(48.0).render()?.save("hello.png")?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Text {
    string: String,
    /// Each span's start in the string. It ends where the next one starts.
    spans: Vec<(usize, SpanStyle)>,
    font: Option<Font>,
    fallbacks: Vec<Font>,
    #[cfg(feature = "system-fonts")]
    lenders: Option<crate::font::SystemFonts>,
    #[cfg(feature = "system-fonts")]
    named: Option<crate::font::SystemFonts>,
    weight: Option<f32>,
    italic: Option<bool>,
    underline: bool,
    strikethrough: bool,
    size: Option<SpanLength>,
    max_lines: Option<usize>,
    features: String,
    language: Option<String>,
    script: Option<String>,
    direction: Direction,
    orientation: Orientation,
    hinting: Hinting,
    width: Option<f64>,
    fit: Option<Size>,
    along: Option<ArcLength>,
    along_offset: f64,
    align: Option<Align>,
    line_height: LineHeight,
    line_space: f64,
    letter_spacing: f64,
    tab_size: f64,
    color: Color,
    palette: u16,
    stroke: Option<(Stroke, Color)>,
    strict: bool,
    frame: Frame,
}

impl Text {
    /// The length of the longest string that can be laid out, in bytes.
    pub const MAX_LEN: usize = 1 << 20;

    /// Text in the default style.
    pub fn new(string: impl Into<String>) -> Self {
        Self {
            string: string.into(),
            spans: vec![(0, SpanStyle::default())],
            font: None,
            fallbacks: Vec::new(),
            #[cfg(feature = "system-fonts")]
            lenders: None,
            #[cfg(feature = "system-fonts")]
            named: None,
            weight: None,
            italic: None,
            underline: false,
            strikethrough: false,
            size: None,
            max_lines: None,
            features: String::new(),
            language: None,
            script: None,
            direction: Direction::Auto,
            orientation: Orientation::Upright,
            hinting: Hinting::None,
            width: None,
            fit: None,
            along: None,
            along_offset: 0.0,
            align: None,
            line_height: LineHeight::FromFonts,
            line_space: 0.0,
            letter_spacing: 0.0,
            tab_size: 8.0,
            color: Color::BLACK,
            palette: 0,
            stroke: None,
            strict: false,
            frame: Frame::new(),
        }
    }

    /// Adds text at the end: a [`Span`] with its own font, size or colour, or a plain string.
    pub fn span(mut self, span: impl Into<Span>) -> Self {
        let Span { string, style } = span.into();
        self.spans.push((self.string.len(), style));
        self.string += &string;
        self
    }

    /// Sets the font.
    pub fn font(mut self, font: &Font) -> Self {
        self.font = Some(font.clone());
        self
    }

    /// Adds a font for what the fonts before it lack. A letter and its marks, or an emoji sequence,
    /// come from the first font that has all of them.
    pub fn fallback(mut self, font: &Font) -> Self {
        self.fallbacks.push(font.clone());
        self
    }

    /// Sets the size, in pixels an em.
    pub fn size(mut self, pixels: f64) -> Self {
        self.size = Some(SpanLength::pixels(pixels));
        self
    }

    /// Sets the size in points, of which an inch has 72. The [frame](Frame::dpi) says how many pixels
    /// that is.
    pub fn size_pt(mut self, points: f64) -> Self {
        self.size = Some(SpanLength::points(points));
        self
    }

    fn size_in_pixels(&self) -> Option<f64> {
        self.size.map(|size| size.in_pixels(0.0, self.frame.pixels_per_inch()))
    }

    /// Sets the weight of the font and its fallbacks, as [`Font::with_weight`] does. Where the text
    /// has several faces of one family, the nearest is taken.
    pub fn weight(mut self, weight: f32) -> Self {
        self.weight = Some(weight);
        self
    }

    /// Sets the [weight](Text::weight) to 700 or to 400.
    pub fn bold(self, bold: bool) -> Self {
        self.weight(if bold { 700.0 } else { 400.0 })
    }

    /// Sets the font and its fallbacks in italics or upright, as [`Font::with_italic`] does.
    pub fn italic(mut self, italic: bool) -> Self {
        self.italic = Some(italic);
        self
    }

    /// Draws a line under the letters, where the font puts it and as thick as it says.
    pub fn underline(mut self, underline: bool) -> Self {
        self.underline = underline;
        self
    }

    /// Draws a line through the letters, where the font puts it and as thick as it says.
    pub fn strikethrough(mut self, strikethrough: bool) -> Self {
        self.strikethrough = strikethrough;
        self
    }

    /// Cuts the text after this many lines, and ends the last in an ellipsis.
    /// [`Layout::is_truncated`] tells whether anything was cut. [`Text::fit`] shrinks text rather
    /// than cut a paragraph short.
    pub fn max_lines(mut self, lines: usize) -> Self {
        self.max_lines = Some(lines);
        self
    }

    /// Turns OpenType features on and off, in HarfBuzz's syntax: `-liga,smcp,aalt=2`.
    pub fn features(mut self, list: impl Into<String>) -> Self {
        self.features = list.into();
        self
    }

    /// Sets the language by its BCP 47 tag, such as `tr` or `zh-Hant`, for a font's local forms.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.language = Some(tag.into());
        self
    }

    /// Shapes all of the text as one script, given by its ISO 15924 tag, such as `Arab`.
    pub fn script(mut self, tag: impl Into<String>) -> Self {
        self.script = Some(tag.into());
        self
    }

    /// Sets the way that paragraphs run.
    pub fn direction(mut self, direction: Direction) -> Self {
        self.direction = direction;
        self
    }

    /// Sets which way up the letters of vertical text are.
    pub fn orientation(mut self, orientation: Orientation) -> Self {
        self.orientation = orientation;
        self
    }

    /// Fits the outlines to the pixel grid, which makes small text crisper. Baselines then lie on
    /// whole pixels, and under [`Hinting::Full`] so does each glyph. The place where the text is
    /// drawn is rounded to match.
    ///
    /// A transform that scales or turns the text applies to the hinted outlines, which gains
    /// nothing. So set the size that the text will have in pixels.
    pub fn hinting(mut self, hinting: Hinting) -> Self {
        self.hinting = hinting;
        self
    }

    /// Wraps lines to this many pixels, where Unicode's rules (UAX 14) allow a break. A word that
    /// is longer than a line breaks between letters. For vertical text this is the columns' height.
    pub fn width(mut self, pixels: f64) -> Self {
        self.width = Some(pixels);
        self
    }

    /// Takes the largest size at which the lines and all ink fit a box of this many pixels.
    /// [`Layout::size`] reports it.
    ///
    /// A size that was set is the upper bound, and spans keep their proportion to it. Lines wrap
    /// only if there is a [`Text::width`].
    pub fn fit(mut self, width: f64, height: f64) -> Self {
        self.fit = Some(Size::new(width, height));
        self
    }

    /// Sets the first baseline on a path, in whose coordinates the layout then is. Further lines
    /// run beside it. Each letter turns with its marks.
    ///
    /// Text that is too long goes straight on from the ends of an open path, and spirals out from a
    /// closed one. [`Layout::overrun`] reports it.
    ///
    /// ```
    /// use inkcast::{Text, curve::ArcLength, kurbo::Circle};
    ///
    /// let ring = ArcLength::new(&Circle::new((0.0, 0.0), 80.0), 1e-6)?;
    /// assert_eq!(Text::new("Round we go").along(&ring).layout()?.overrun(), 0.0);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    pub fn along(mut self, path: &ArcLength) -> Self {
        self.along = Some(path.clone());
        self
    }

    /// Slides the aligned text along its path by this many pixels. They may be negative.
    pub fn along_offset(mut self, pixels: f64) -> Self {
        self.along_offset = pixels;
        self
    }

    /// Aligns lines within [`Text::width`], or else within the length of their path or the longest
    /// line. By default they follow the [gravity](Frame::gravity) of the frame, if it has one.
    pub fn align(mut self, align: Align) -> Self {
        self.align = Some(align);
        self
    }

    /// Sets the distance between baselines as a multiple of the size, instead of by the fonts.
    pub fn line_height(mut self, ems: f64) -> Self {
        self.line_height = LineHeight::Ems(ems);
        self
    }

    /// Sets the distance between baselines in pixels, in place of [`Text::line_height`].
    pub fn line_height_px(mut self, pixels: f64) -> Self {
        self.line_height = LineHeight::Pixels(pixels);
        self
    }

    /// Adds pixels to the distance between baselines. They may be negative.
    pub fn line_space(mut self, pixels: f64) -> Self {
        self.line_space = pixels;
        self
    }

    /// Adds pixels between letters, and turns optional ligatures off. They may be negative. The
    /// letters of joined scripts, such as Arabic, stay joined.
    pub fn letter_spacing(mut self, pixels: f64) -> Self {
        self.letter_spacing = pixels;
        self
    }

    /// Sets the distance between tab stops, in spaces of the first font. It is 8 by default.
    pub fn tab_size(mut self, spaces: f64) -> Self {
        self.tab_size = spaces;
        self
    }

    /// Sets the colour of the letters.
    pub fn color(mut self, color: Color) -> Self {
        self.color = color;
        self
    }

    /// Chooses a palette of the colour fonts, from 0. A font that has fewer uses its first.
    pub fn palette(mut self, index: u16) -> Self {
        self.palette = index;
        self
    }

    /// Strokes the outline of the letters behind them, so half of the pen's width shows. It follows
    /// their union, and has no lines where contours or glyphs overlap.
    pub fn stroke(mut self, stroke: &Stroke, color: Color) -> Self {
        self.stroke = Some((stroke.clone(), color));
        self
    }

    /// Makes a character that no font has an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Sets the picture's size and background, and the text's place on it, for [`Text::render`].
    ///
    /// A canvas or a scene has no use for those, and ignores the frame's gamma and `mono` too. For
    /// text with either on a canvas, render it and paint the image as a [`Pattern`](crate::Pattern).
    pub fn frame(mut self, frame: Frame) -> Self {
        self.frame = frame;
        self
    }

    /// Shapes and measures the text without drawing it.
    ///
    /// # Errors
    ///
    /// If a setting is out of its range or malformed, a glyph cannot be read, no size fits, the
    /// string is longer than [`Text::MAX_LEN`], or a character is missing under [`Text::strict`].
    pub fn layout(&self) -> Result<Layout> {
        Layout::new(self)
    }

    /// Draws the text. A character that no font has is drawn as the first font's `.notdef` glyph;
    /// to learn of those, use [`Text::strict`] or [`Layout::missing`].
    ///
    /// # Errors
    ///
    /// As for [`Text::layout`] and [`Layout::render`].
    pub fn render(&self) -> Result<Image> {
        self.layout()?.render(&self.frame)
    }
}
