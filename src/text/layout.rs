//! Glyphs in their places: the one result that measuring and drawing share.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use kurbo::{Affine, BezPath, Point, Rect};

use super::{Text, shape::Shaper, winding::wind_positively};
use crate::canvas::{Extent, ink_bounds};
use crate::{Color, Error, FillRule, Font, Frame, GlyphId, Image, Result};

/// The most path elements that the glyphs of one picture may have, which bounds its memory.
const MAX_ELEMENTS: usize = 1 << 24;

/// A glyph and its place in a [`Layout`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PositionedGlyph {
    /// Which glyph of the font it is.
    pub id: GlyphId,
    /// Where the glyph's origin lies. It is not rounded to pixels.
    pub position: Point,
    /// How far the glyph moves the pen, kerning included.
    pub advance: f64,
    /// The offset in the string of the first byte that the glyph stands for.
    pub cluster: usize,
    /// The number of its line, from 0.
    pub line: usize,
}

/// Shaped text, in pixels with y down. (0, 0) is the left end of the first baseline.
///
/// ```
/// let layout = inkcast::Text::new("Ag\nAg").size(20.0).layout()?;
/// assert_eq!(layout.glyphs().len(), 4);
/// assert!(layout.ink_bounds().unwrap().height() < layout.line_bounds().height());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    glyphs: Vec<PositionedGlyph>,
    /// Each glyph's outline about its own origin, in pixels and wound positively.
    outlines: BTreeMap<GlyphId, BezPath>,
    line_bounds: Rect,
    ink_bounds: Option<Rect>,
    missing: Vec<char>,
}

impl Layout {
    pub(super) fn new(text: &Text) -> Result<Self> {
        validate(text)?;
        let font = text.font.clone().unwrap_or_else(Font::builtin);
        let mut shaper = Shaper::new(&font, &text.features)?;
        let scale = text.size / font.units_per_em();
        let to_pixels = Affine::scale_non_uniform(scale, -scale);
        let metrics = font.metrics();

        // The pen moves in font units, where sums are exact.
        let mut glyphs = Vec::new();
        let mut extent = Rect::new(0.0, metrics.descender, 0.0, metrics.ascender);
        for (line, (start, run)) in lines(&text.string).enumerate() {
            let mut pen = Point::new(0.0, -metrics.line_pitch() * line as f64);
            for glyph in shaper.shape(run)? {
                glyphs.push(PositionedGlyph {
                    id: glyph.id,
                    position: to_pixels * (pen + glyph.offset),
                    advance: scale * glyph.advance,
                    cluster: start + glyph.cluster,
                    line,
                });
                pen.x += glyph.advance;
            }
            extent = extent.union_pt(pen + (0.0, metrics.descender));
        }

        let mut outlines = BTreeMap::new();
        for glyph in &glyphs {
            if let Entry::Vacant(slot) = outlines.entry(glyph.id) {
                slot.insert(wind_positively(&(to_pixels * font.outline(glyph.id)?)));
            }
        }
        let mut missing = Vec::new();
        if outlines.contains_key(&GlyphId(0)) {
            missing = missing_characters(&text.string, &mut shaper)?;
        }
        let line_bounds = to_pixels.transform_rect_bbox(extent);
        let mut layout = Self { glyphs, outlines, line_bounds, ink_bounds: None, missing };
        layout.ink_bounds = layout.ink_under(Affine::IDENTITY)?;
        Ok(layout)
    }

    /// The glyphs, line by line and from left to right.
    pub fn glyphs(&self) -> &[PositionedGlyph] {
        &self.glyphs
    }

    /// The box of the lines: as wide as the longest one's advance, and from the first one's
    /// ascender to the last one's descender. Ink may reach outside it.
    pub fn line_bounds(&self) -> Rect {
        self.line_bounds
    }

    /// The tight bounds of the outlines, or `None` for blank text.
    pub fn ink_bounds(&self) -> Option<Rect> {
        self.ink_bounds
    }

    /// The characters that the font lacks, once each, in order of appearance.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// All outlines as one path. Filled by the non-zero rule, it is the union of the glyphs.
    pub fn to_path(&self) -> BezPath {
        self.path_of(&self.glyphs)
    }

    /// Draws the text in one colour. Glyphs that touch or overlap leave no seam.
    ///
    /// # Errors
    ///
    /// As for [`Frame::fill`], or if the visible glyphs have more than 2²⁴ segments in all.
    pub fn render(&self, frame: &Frame, color: Color) -> Result<Image> {
        frame.validate()?;
        let placement = frame.place(&Extent {
            ink: self.ink_under(frame.transform)?,
            lines: Some(frame.transform.transform_rect_bbox(self.line_bounds)),
        })?;
        let picture = Rect::new(0.0, 0.0, placement.width.into(), placement.height.into());
        let visible: Vec<_> = (self.inked_glyphs(placement.to_pixels)?)
            .filter_map(|(glyph, ink)| ink.overlaps(picture).then_some(*glyph))
            .collect();
        let elements: usize = visible.iter().map(|g| self.outlines[&g.id].elements().len()).sum();
        if elements > MAX_ELEMENTS {
            let problem = format!("the text has more than the limit of {MAX_ELEMENTS} segments");
            return Err(Error::limit(problem));
        }
        frame.fill_placed(&placement, &self.path_of(&visible), FillRule::NonZero, color)
    }

    fn path_of(&self, glyphs: &[PositionedGlyph]) -> BezPath {
        let placed = glyphs.iter().flat_map(|glyph| {
            let shift = Affine::translate(glyph.position.to_vec2());
            self.outlines[&glyph.id].iter().map(move |element| shift * element)
        });
        placed.collect()
    }

    fn ink_under(&self, transform: Affine) -> Result<Option<Rect>> {
        Ok(self.inked_glyphs(transform)?.map(|(_, ink)| ink).reduce(|a, b| a.union(b)))
    }

    /// Each glyph that has ink, with the tight bounds of its transformed outline.
    fn inked_glyphs(
        &self,
        transform: Affine,
    ) -> Result<impl Iterator<Item = (&PositionedGlyph, Rect)>> {
        let linear = transform.with_translation(kurbo::Vec2::ZERO);
        let mut bounds = BTreeMap::new();
        for (&id, outline) in &self.outlines {
            bounds.insert(id, ink_bounds(outline.iter(), linear)?);
        }
        Ok(self.glyphs.iter().filter_map(move |glyph| {
            Some((glyph, bounds[&glyph.id]? + (transform * glyph.position).to_vec2()))
        }))
    }
}

fn validate(text: &Text) -> Result<()> {
    if !(text.size > 0.0 && text.size.is_finite()) {
        let problem = format!("the font size must be positive and finite, not {}", text.size);
        return Err(Error::invalid(problem));
    }
    if text.string.len() > Text::MAX_LEN {
        let (len, limit) = (text.string.len(), Text::MAX_LEN);
        return Err(Error::limit(format!("the text has {len} bytes, past the limit of {limit}")));
    }
    Ok(())
}

/// Each line with the offset of its start. Unlike `str::lines`, a lone CR ends a line too.
fn lines(string: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = string.get(start..).filter(|rest| !rest.is_empty())?;
        let (line, ending) = rest.split_at(rest.find(['\n', '\r']).unwrap_or(rest.len()));
        next += line.len() + if ending.starts_with("\r\n") { 2 } else { 1 };
        Some((start, line))
    })
}

fn missing_characters(string: &str, shaper: &mut Shaper) -> Result<Vec<char>> {
    let mut seen = BTreeSet::new();
    let mut missing = Vec::new();
    for character in lines(string).flat_map(|(_, line)| line.chars()) {
        if seen.insert(character) && shaper.lacks(character)? {
            missing.push(character);
        }
    }
    Ok(missing)
}
