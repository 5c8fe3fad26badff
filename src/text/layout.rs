//! Glyphs in their places: the one result that measuring and drawing share.

use std::ops::Range;

use kurbo::{BezPath, Point, Rect, Vec2};

use super::lines::Grid;
use super::shaping::{Paragraph, code_points, itemize};
use super::typesetter::Typesetter;
use super::{BorrowedFont, Text, fit, ink::Ink, settings::Settings};
use crate::font::GlyphId;
use crate::{Color, Error, ErrorKind, Font, Frame, Image, Result, Scene};

/// A glyph and its place in a [`Layout`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PositionedGlyph {
    /// Which glyph of its font it is.
    pub id: GlyphId,
    /// Where the glyph's origin lies. It is not rounded to pixels.
    pub position: Point,
    /// The way that the glyph's own x axis points, of length 1. It is (1, 0) except on a path, or
    /// where it is turned in a column.
    pub x_axis: Vec2,
    /// How far the glyph moves the pen to the right, or down a column. Kerning and spacing are
    /// included.
    pub advance: f64,
    /// The offset in the string of the first byte that the glyph stands for.
    pub cluster: usize,
    /// Its index in [`Layout::lines`].
    pub line: usize,
    /// Its index in [`Layout::fonts`].
    pub font: usize,
    /// Its size, in pixels an em.
    pub size: f64,
    /// The colour of its text.
    pub color: Color,
}

/// A line of a [`Layout`], or a column of vertical text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its bytes in the string, without the line end or the spaces at which it wraps.
    pub range: Range<usize>,
    /// Its part of [`Layout::glyphs`].
    pub glyphs: Range<usize>,
    /// The left end of its baseline, or the top of a column's centre line.
    pub origin: Point,
    /// As long as its advance, and from its highest ascender to its lowest descender.
    pub bounds: Rect,
}

/// Shaped text, in pixels with y down.
///
/// (0, 0) is on the first baseline, at the left of the width in which lines are aligned. In
/// vertical text it is at the top of the first column's centre line.
///
/// ```
/// let layout = inkcast::Text::new("Ag Ag").size(20.0).width(40.0).layout()?;
/// assert_eq!((layout.lines().len(), layout.glyphs().len()), (2, 4));
/// assert!(layout.ink_bounds().unwrap().height() < layout.line_bounds().height());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    pub(super) glyphs: Vec<PositionedGlyph>,
    pub(super) lines: Vec<Line>,
    pub(super) fonts: Vec<Font>,
    pub(super) size: f64,
    pub(super) ink: Ink,
    pub(super) scene: Scene,
    pub(super) line_bounds: Rect,
    pub(super) ink_bounds: Option<Rect>,
    pub(super) missing: Vec<char>,
    pub(super) overrun: f64,
    pub(super) borrowed: Vec<BorrowedFont>,
    pub(super) font_warnings: Vec<String>,
    pub(super) is_truncated: bool,
    pub(super) grid: Grid,
}

/// A text's settings and paragraphs, with any installed fonts that it takes for its gaps.
pub(super) fn prepare(text: &Text) -> Result<(Settings<'_>, Vec<Paragraph>, Vec<BorrowedFont>)> {
    #[cfg_attr(
        not(feature = "system-fonts"),
        expect(unused_mut, reason = "only borrowing adds fonts")
    )]
    let mut settings = Settings::new(text)?;
    let (paragraphs, borrowed) = match itemize(&settings)? {
        #[cfg(feature = "system-fonts")]
        (mut paragraphs, gaps) if !gaps.is_empty() => {
            let borrow =
                |fonts| super::shaping::borrow(&mut settings, fonts, &mut paragraphs, gaps);
            let borrowed = text.lenders.as_ref().map(borrow).unwrap_or_default();
            (paragraphs, borrowed)
        }
        (paragraphs, _) => (paragraphs, Vec::new()),
    };
    Ok((settings, paragraphs, borrowed))
}

impl Layout {
    pub(super) fn new(text: &Text) -> Result<Self> {
        let (settings, paragraphs, borrowed) = prepare(text)?;
        settings.check_palette()?;
        let mut setter = Typesetter::new(&settings, paragraphs)?;
        let mut layout = match text.fit {
            Some(room) => fit::fit(&mut setter, room, text.size_in_pixels())?,
            None => {
                let (block, _) = setter.arrange(settings.size)?;
                setter.finish(block, settings.size)?
            }
        };
        layout.font_warnings = setter.font_warnings(&layout);
        (layout.missing, layout.borrowed) = (setter.missing(&layout)?, borrowed);
        if let Some(problem) = layout.warning().filter(|_| text.strict) {
            return Err(Error::new(ErrorKind::Font, problem));
        }
        if let Some(width) = text.width.filter(|_| text.along.is_none()) {
            let lines = layout.line_bounds;
            let full = lines.union(match text.direction.is_vertical() {
                false => Rect { x0: 0.0, x1: width, ..lines },
                true => Rect { y0: 0.0, y1: width, ..lines },
            });
            layout.line_bounds = text.fit.map_or(full, |room| fit::confine(full, &layout, room));
        }
        layout.scene.reserve_lines(layout.line_bounds);
        Ok(layout)
    }

    /// The glyphs, line by line and from the left or the top. Tabs and line ends have none.
    pub fn glyphs(&self) -> &[PositionedGlyph] {
        &self.glyphs
    }

    /// The lines, of which there is at least one.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The text's font, its fallbacks, and then any other fonts of its spans or that it borrowed.
    /// Each is in the weight and the slant that it draws in.
    pub fn fonts(&self) -> &[Font] {
        &self.fonts
    }

    /// The size in pixels an em: the one that was set, or the one that [`Text::fit`] found.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The box around all lines, and at least as wide as [`Text::width`] where that fits. Ink may
    /// reach outside it.
    pub fn line_bounds(&self) -> Rect {
        self.line_bounds
    }

    /// The point that lies these shares of the way across and down [`Layout::line_bounds`]. (0, 0)
    /// is its top left corner, and (1, 0.5) is the middle of its right side.
    pub fn anchor(&self, (across, down): (f64, f64)) -> Point {
        let lines = self.line_bounds;
        Point::new(lines.x0 + across * lines.width(), lines.y0 + down * lines.height())
    }

    /// The tight bounds of all that is drawn, with the stroke and colour glyphs, or `None` for
    /// blank text.
    pub fn ink_bounds(&self) -> Option<Rect> {
        self.ink_bounds
    }

    /// How many pixels of the text's length lie beyond the path of [`Text::along`], if it has one.
    pub fn overrun(&self) -> f64 {
        self.overrun
    }

    /// The characters that no font has, or has only as a blank, once each, in order of appearance.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// A message with the code points of [`Layout::missing`], if there are any.
    pub fn warning(&self) -> Option<String> {
        (!self.missing.is_empty())
            .then(|| format!("no font has a glyph for {}", code_points(&self.missing)))
    }

    /// A sentence for each way in which a font is not drawn as it was meant to be, such as hinting
    /// that failed. Missing characters are not among them.
    pub fn font_warnings(&self) -> &[String] {
        &self.font_warnings
    }

    /// The installed fonts that were taken for what the text's own lack.
    pub fn borrowed(&self) -> &[BorrowedFont] {
        &self.borrowed
    }

    /// A line that names each of [`Layout::borrowed`] with its code points, if there are any.
    pub fn borrowing_note(&self) -> Option<String> {
        let loans = self.borrowed.iter();
        super::installed::borrowing_note(
            loans.map(|loan| (self.fonts[loan.font].name_for_messages(), &loan.characters[..])),
        )
    }

    /// Whether [`Text::max_lines`] left any of the text out.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The string that all offsets count in: that of the text and its spans, without any markup.
    pub fn text(&self) -> &str {
        &self.grid.string
    }

    /// Whether any glyph has colours of its own, and so is left out of [`Layout::to_path`].
    pub fn has_color_glyphs(&self) -> bool {
        self.glyphs().iter().any(|glyph| self.fonts[glyph.font].has_color(glyph.id))
    }

    /// The outline of the union of all glyphs but those with colours of their own. Its contours
    /// are closed and do not cross.
    ///
    /// # Errors
    /// If a group of touching glyphs is past a limit of the rasterizer.
    pub fn to_path(&self) -> Result<BezPath> {
        self.ink.to_path()
    }

    /// The text as a scene. Glyphs of one colour that touch or overlap leave no seam.
    pub fn to_scene(&self) -> Scene {
        self.scene.clone()
    }

    /// Draws the text.
    ///
    /// # Errors
    /// As for [`Frame::render`].
    pub fn render(&self, frame: &Frame) -> Result<Image> {
        frame.render(&self.scene)
    }
}
