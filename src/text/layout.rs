//! Glyphs in their places: the one result that measuring and drawing share.

use std::ops::Range;

use kurbo::{Affine, BezPath, Point, Rect, Vec2};

use super::along::{bend, frame};
use super::place::{Block, place};
use super::shaping::{Missing, Paragraph, Shaper, describe_missing, itemize};
use super::{Text, fit, ink::Ink, line::LineSetter, settings::Settings, wrap::Lines};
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
    /// The way that the glyph's own x axis points, of length 1. It is (1, 0) except on a path.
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
    glyphs: Vec<PositionedGlyph>,
    lines: Vec<Line>,
    fonts: Vec<Font>,
    size: f64,
    ink: Ink,
    scene: Scene,
    line_bounds: Rect,
    ink_bounds: Option<Rect>,
    missing: Vec<char>,
    overrun: f64,
}

/// Lays out one text at any size, and keeps the work that does not depend on the size.
pub(super) struct Typesetter<'a> {
    settings: &'a Settings<'a>,
    shaper: Shaper<'a>,
    paragraphs: Vec<Paragraph>,
}

impl<'a> Typesetter<'a> {
    fn new(settings: &'a Settings) -> Result<Self> {
        let mut shaper = Shaper::new(settings)?;
        let paragraphs = itemize(settings, &mut shaper)?;
        Ok(Self { settings, shaper, paragraphs })
    }

    /// The glyphs' places, and whether a word had to be split.
    pub(super) fn arrange(&mut self, size: f64) -> Result<(Block, bool)> {
        let mut setter = LineSetter::new(self.settings, &mut self.shaper, size);
        let mut lines = Lines::default();
        for paragraph in &self.paragraphs {
            lines.add(paragraph, &mut setter)?;
        }
        Ok((place(self.settings, size, lines.lines), lines.splits_word))
    }

    /// Gives the glyphs their ink, and measures it.
    pub(super) fn finish(&self, mut block: Block, size: f64) -> Result<Layout> {
        let Settings { text, fonts, .. } = self.settings;
        let is_vertical = text.direction.is_vertical();
        let follow = |path| bend(&mut block, path, text.along_offset, is_vertical);
        let overrun = text.along.as_ref().map_or(0.0, follow);
        let line_bounds = block.bounds();
        if !line_bounds.is_finite() {
            return Err(Error::limit("the text is too large to measure"));
        }
        let Block { glyphs, lines, .. } = block;
        let at_position = |glyph: &PositionedGlyph| frame(glyph.position, glyph.x_axis);
        let ink = Ink::new(&glyphs, fonts, text.palette, at_position)?;
        let scene = ink.to_scene(text.stroke.as_ref())?;
        let ink_bounds = scene.ink_bounds(Affine::IDENTITY)?;
        let (fonts, missing) = (fonts.clone(), Vec::new());
        Ok(Layout {
            glyphs,
            lines,
            fonts,
            size,
            ink,
            scene,
            line_bounds,
            ink_bounds,
            missing,
            overrun,
        })
    }

    fn missing(&mut self, layout: &Layout) -> Result<Vec<char>> {
        let mut missing = Missing::default();
        let is_notdef = |glyph: &&PositionedGlyph| glyph.id == GlyphId(0);
        for line in &layout.lines {
            let glyphs = &layout.glyphs[line.glyphs.clone()];
            let mut lost: Vec<_> =
                glyphs.iter().filter(is_notdef).map(|glyph| (glyph.cluster, glyph.font)).collect();
            if lost.is_empty() {
                continue;
            }
            lost.sort_unstable();
            lost.dedup();
            let mut starts: Vec<_> = glyphs.iter().map(|glyph| glyph.cluster).collect();
            starts.sort_unstable();
            for (start, font) in lost {
                let next = starts.get(starts.partition_point(|&other| other <= start));
                let text = &self.settings.text.string[start..*next.unwrap_or(&line.range.end)];
                // A tab has no glyph to mark the end of the cluster before it.
                missing.note(text.trim_end_matches('\t'), font, &mut self.shaper)?;
            }
        }
        Ok(missing.characters)
    }
}

impl Layout {
    pub(super) fn new(text: &Text) -> Result<Self> {
        let settings = Settings::new(text)?;
        let mut setter = Typesetter::new(&settings)?;
        let mut layout = match text.fit {
            Some(room) => fit::fit(&mut setter, room, text.size)?,
            None => {
                let (block, _) = setter.arrange(settings.size)?;
                setter.finish(block, settings.size)?
            }
        };
        layout.missing = setter.missing(&layout)?;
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

    /// The text's font, its fallbacks, and then any other fonts of its spans.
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

    /// The tight bounds of all that is drawn, with the stroke and colour glyphs, or `None` for
    /// blank text.
    pub fn ink_bounds(&self) -> Option<Rect> {
        self.ink_bounds
    }

    /// How many pixels of the text's length lie beyond the path of [`Text::along`], if it has one.
    pub fn overrun(&self) -> f64 {
        self.overrun
    }

    /// The characters that no font has, once each, in order of appearance.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// A message with the code points of [`Layout::missing`], if there are any.
    pub fn warning(&self) -> Option<String> {
        describe_missing(&self.missing)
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
