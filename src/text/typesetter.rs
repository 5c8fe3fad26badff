//! Running the stages of layout, at one size or at several.

use kurbo::Affine;

use super::ink::Ink;
use super::layout::{Layout, PositionedGlyph};
use super::lines::{Block, LineSetter, Lines, bend, frame, place};
use super::settings::Settings;
use super::shaping::{Missing, Paragraph, Shaper};
use crate::font::GlyphId;
use crate::{Error, Result};

/// Lays out one text at any size, and keeps the work that does not depend on the size.
pub(super) struct Typesetter<'a> {
    settings: &'a Settings<'a>,
    shaper: Shaper<'a>,
    paragraphs: Vec<Paragraph>,
}

impl<'a> Typesetter<'a> {
    pub(super) fn new(settings: &'a Settings, paragraphs: Vec<Paragraph>) -> Result<Self> {
        Ok(Self { settings, shaper: Shaper::new(settings)?, paragraphs })
    }

    /// The glyphs' places, and whether a word or a paragraph had to be cut.
    pub(super) fn arrange(&mut self, size: f64) -> Result<(Block, bool)> {
        let mut setter = LineSetter::new(self.settings, &mut self.shaper, size);
        let lines = Lines::new(&self.paragraphs, &mut setter)?;
        let is_cramped = lines.is_cramped;
        Ok((place(self.settings, size, lines), is_cramped))
    }

    /// Gives the glyphs their ink, and measures it.
    pub(super) fn finish(&self, mut block: Block, size: f64) -> Result<Layout> {
        let Settings { text, fonts, .. } = self.settings;
        let follow = |path| bend(&mut block, path, text.along_offset);
        let overrun = text.along.as_ref().map_or(0.0, follow);
        let line_bounds = block.bounds();
        if !line_bounds.is_finite() {
            return Err(Error::limit("the text is too large to measure"));
        }
        let Block { glyphs, lines, decorations, grid, is_truncated, .. } = block;
        let at_position = |glyph: &PositionedGlyph| frame(glyph.position, glyph.x_axis);
        let ink = Ink::new(&glyphs, fonts, text.palette, at_position)?
            .decorated(&decorations, &grid.plane)?;
        let scene = ink.to_scene(text.stroke.as_ref())?;
        let ink_bounds = scene.ink_bounds(Affine::IDENTITY)?;
        Ok(Layout {
            glyphs,
            lines,
            fonts: fonts.clone(),
            size,
            ink,
            scene,
            line_bounds,
            ink_bounds,
            missing: Vec::new(),
            borrowed: Vec::new(),
            overrun,
            is_truncated,
            grid,
        })
    }

    pub(super) fn missing(&mut self, layout: &Layout) -> Result<Vec<char>> {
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
