//! Glyphs in their places: the one result that measuring and drawing share.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};
use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Rect};

use super::{Text, shape::Shaper};
use crate::raster::{Part, PreparedPath, merge};
use crate::{Color, Error, FillRule, Font, Frame, GlyphId, Image, Result, Scene, Stroke};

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
    /// The glyphs that have ink.
    parts: Arc<[Part]>,
    color: Color,
    stroke: Option<(Stroke, Color)>,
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
        let mut parts = Vec::new();
        for glyph in &glyphs {
            let outline = match outlines.entry(glyph.id) {
                Entry::Occupied(slot) => slot.into_mut(),
                Entry::Vacant(slot) => slot.insert(Arc::new(PreparedPath::new(
                    font.outline(glyph.id)?,
                    FillRule::NonZero,
                )?)),
            };
            if !outline.bounds().is_zero_area() {
                parts.push(Part {
                    path: outline.clone(),
                    transform: to_pixels.then_translate(glyph.position.to_vec2()),
                });
            }
        }
        let mut missing = Vec::new();
        if outlines.contains_key(&GlyphId(0)) {
            missing = missing_characters(&text.string, &mut shaper)?;
        }
        let line_bounds = to_pixels.transform_rect_bbox(extent);
        let boxes = parts.iter().map(|part| part.transform.transform_rect_bbox(part.path.bounds()));
        let ink_bounds = boxes.reduce(|a, b| a.union(b));
        let (color, stroke) = (text.color, text.stroke.clone());
        Ok(Self { glyphs, parts: parts.into(), color, stroke, line_bounds, ink_bounds, missing })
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

    /// The outline of the union of all glyphs. Its contours are closed and do not cross.
    ///
    /// # Errors
    /// If a group of touching glyphs is past a limit of the rasterizer.
    pub fn to_path(&self) -> Result<BezPath> {
        merge(&self.parts)
    }

    /// The text as a scene. Glyphs that touch or overlap leave no seam.
    ///
    /// # Errors
    /// For stroked text, as for [`Layout::to_path`].
    pub fn to_scene(&self) -> Result<Scene> {
        let mut scene = Scene::new();
        scene.reserve_lines(self.line_bounds);
        if let Some((stroke, color)) = &self.stroke {
            scene.stroke(self.to_path()?, stroke, *color);
        }
        scene.fill_union(self.parts.clone(), self.color);
        Ok(scene)
    }

    /// Draws the text.
    ///
    /// # Errors
    /// As for [`Layout::to_scene`] and [`Frame::render`].
    pub fn render(&self, frame: &Frame) -> Result<Image> {
        frame.render(&self.to_scene()?)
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
