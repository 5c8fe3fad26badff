//! Characters to glyphs, through harfrust.

use std::collections::HashMap;

use harfrust::{Buffer, Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperFont};
use kurbo::Vec2;

use crate::{Error, ErrorKind, Font, GlyphId, Result};

/// A glyph as the shaper gives it, in font units with y up.
pub(super) struct ShapedGlyph {
    pub(super) id: GlyphId,
    /// The offset in the run of the first byte that the glyph stands for.
    pub(super) cluster: usize,
    pub(super) offset: Vec2,
    pub(super) advance: f64,
}

/// Shapes runs of text in one font with one set of features.
pub(super) struct Shaper<'a> {
    font: ShaperFont<'a, 'a>,
    features: Vec<Feature>,
    /// Making a plan costs more than shaping a short line with it.
    plans: HashMap<(Option<Script>, Direction), ShapePlan>,
    buffer: Buffer,
}

impl<'a> Shaper<'a> {
    pub(super) fn new(font: &'a Font, features: &str) -> Result<Self> {
        Ok(Self {
            font: ShaperFont::new(font.shaping()),
            features: parse_features(features)?,
            plans: HashMap::new(),
            buffer: Buffer::new(),
        })
    }

    /// The glyphs of `run` from left to right. Its first letter decides script and direction.
    pub(super) fn shape(&mut self, run: &str) -> Result<impl Iterator<Item = ShapedGlyph>> {
        let buffer = &mut self.buffer;
        buffer.reset();
        buffer.push_str(run);
        buffer.guess_segment_properties();
        let (script, direction) = (buffer.script(), buffer.direction());
        let plan = (self.plans.entry((script, direction)))
            .or_insert_with(|| ShapePlan::new(&self.font, direction, script, None, &self.features));
        let options = ShapeOptions::new().plan(Some(plan)).features(&self.features);
        harfrust::shape(&self.font, buffer, options).map_err(|cause| {
            Error::new(ErrorKind::Font, format!("the text cannot be shaped: {cause}"))
        })?;
        if !buffer.allocation_successful() {
            return Err(Error::limit("the font's layout rules go past the shaper's limits"));
        }
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        Ok(glyphs.map(|(glyph, position)| ShapedGlyph {
            id: GlyphId(glyph.glyph_id),
            cluster: glyph.cluster as usize,
            offset: Vec2::new(position.x_offset.into(), position.y_offset.into()),
            advance: position.x_advance.into(),
        }))
    }

    /// Whether `character` comes out as `.notdef`. Having no glyph of its own is not enough: the
    /// shaper hides joiners, makes up odd spaces, and builds accented letters from parts.
    pub(super) fn lacks(&mut self, character: char) -> Result<bool> {
        let own_glyph = self.font.nominal_glyph(character.into());
        if own_glyph.is_some_and(|glyph| glyph.to_u32() != 0) {
            return Ok(false);
        }
        let mut bytes = [0; 4];
        let mut glyphs = self.shape(character.encode_utf8(&mut bytes))?;
        Ok(glyphs.any(|glyph| glyph.id == GlyphId(0)))
    }
}

fn parse_features(list: &str) -> Result<Vec<Feature>> {
    let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
    let parse = |item: &str| {
        item.parse().map_err(|_| {
            let problem = format!("feature {item:?}: expected a tag, like smcp, -liga or aalt=2");
            Error::new(ErrorKind::Syntax, problem)
        })
    };
    items.map(parse).collect()
}
