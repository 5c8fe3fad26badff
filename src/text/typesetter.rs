//! Running the stages of layout, at one size or at several.

use kurbo::Affine;

use super::ink::Ink;
use super::layout::{Layout, PositionedGlyph};
use super::lines::{Block, LineSetter, Lines, bend, frame, place};
use super::settings::Settings;
use super::shaping::{Missing, Paragraph, Shaper};
use crate::font::{GlyphId, is_visible};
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
        let ink = Ink::new(&glyphs, fonts, (text.palette, text.hinting), at_position)?
            .decorated(&decorations, &grid.plane)?;
        let [along, across] = self.settings.grid();
        let scene = ink.to_scene(text.stroke.as_ref())?.on_grid(if text.direction.is_vertical() {
            [across, along]
        } else {
            [along, across]
        });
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
            font_warnings: Vec::new(),
            overrun,
            is_truncated,
            grid,
        })
    }

    /// What the fonts do not draw as they were meant to.
    pub(super) fn font_warnings(&self, layout: &Layout) -> Vec<String> {
        let (mut warnings, string) = (layout.ink.warnings.clone(), &self.settings.text.string);
        for (index, font) in self.settings.fonts.iter().enumerate() {
            let is_complex = |glyph: &PositionedGlyph| {
                glyph.font == index
                    && string.as_bytes().get(glyph.cluster).is_some_and(|byte| !byte.is_ascii())
            };
            if font.needs_graphite() && layout.glyphs.iter().any(is_complex) {
                warnings.push(format!(
                    "{}: the font has only Graphite rules, which inkcast cannot run, so its letters may not join; use an OpenType font",
                    font.source()
                ));
            }
            if self.shaper.faulty.contains(&index) {
                warnings.push(lacks_glyph(font));
            }
        }
        warnings
    }

    pub(super) fn missing(&mut self, layout: &Layout) -> Result<Vec<char>> {
        let mut missing = Missing::default();
        let (string, blanks) = (&self.settings.text.string, &layout.ink.blanks);
        for line in &layout.lines {
            let glyphs = &layout.glyphs[line.glyphs.clone()];
            let is_lost = |cluster: &[PositionedGlyph], first: usize| {
                string[cluster[0].cluster..].starts_with(is_visible)
                    && (first..first + cluster.len())
                        .all(|index| blanks.binary_search(&index).is_ok())
            };
            let notdefs = glyphs.iter().filter(|glyph| glyph.id == GlyphId(0));
            let mut lost: Vec<_> = notdefs.map(|glyph| (glyph.cluster, glyph.font)).collect();
            let own = &blanks[blanks.partition_point(|&index| index < line.glyphs.start)..];
            let suspects = own.iter().take_while(|&&index| index < line.glyphs.end);
            if suspects
                .clone()
                .any(|&index| string[layout.glyphs[index].cluster..].starts_with(is_visible))
            {
                let mut first = line.glyphs.start;
                for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
                    lost.extend(
                        is_lost(cluster, first).then_some((cluster[0].cluster, cluster[0].font)),
                    );
                    // A colour glyph is known to be blank only once it is read.
                    if is_lost(cluster, first)
                        && cluster.iter().any(|glyph| layout.fonts[glyph.font].has_color(glyph.id))
                    {
                        string[cluster[0].cluster..]
                            .chars()
                            .take(1)
                            .for_each(|character| missing.add(character));
                    }
                    first += cluster.len();
                }
            }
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

pub(super) fn lacks_glyph(font: &crate::Font) -> String {
    format!(
        "{}: the font's rules ask for a glyph that it does not have, which is left out",
        font.source()
    )
}
