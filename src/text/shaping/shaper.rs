//! Characters to glyphs, through harfrust.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use harfrust::{Buffer, Direction, Feature, Language, Script, ShapeOptions, ShapePlan, ShaperFont};
use kurbo::Vec2;

use super::item::{Item, Traits};
use super::script::{first_script, is_cursive};
use crate::font::{Font, GlyphId, is_visible};
use crate::text::settings::Settings;
use crate::{Error, ErrorKind, Result};

/// The features of text whose letters are spaced.
const SPACED: &str = "-liga,-clig";

/// A glyph as the shaper gives it, in font units with y up.
pub(crate) struct ShapedGlyph {
    pub(crate) id: GlyphId,
    /// The offset in the string of the first byte that the glyph stands for.
    pub(crate) cluster: usize,
    pub(crate) offset: Vec2,
    /// Rightwards in a line, and downwards in a column.
    pub(crate) advance: f64,
}

/// Shapes the items of one text.
pub(crate) struct Shaper<'a> {
    string: &'a str,
    fonts: Vec<ShaperFont<'a, 'a>>,
    /// The same fonts, as the text has them.
    sources: &'a [Font],
    /// Those whose rules gave a glyph that they do not have.
    pub(crate) faulty: BTreeSet<usize>,
    is_vertical: bool,
    /// The script that was set for all of the text.
    pub(crate) script: Option<Script>,
    language: Option<Language>,
    features: Vec<Feature>,
    /// How many of the first features are there for letter spacing, which joined scripts ignore.
    spacing_features: usize,
    /// A font keeps only a few plans, and a text may need more.
    plans: HashMap<(usize, Option<Script>, Direction), Arc<ShapePlan>>,
    buffer: Buffer,
}

impl<'a> Shaper<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Result<Self> {
        let text = settings.text;
        let mut features = parse_features(if text.letter_spacing == 0.0 { "" } else { SPACED })?;
        let spacing_features = features.len();
        features.extend(parse_features(&text.features)?);
        Ok(Self {
            string: &text.string,
            fonts: settings.fonts.iter().map(|font| ShaperFont::new(font.shaping())).collect(),
            sources: &settings.fonts,
            faulty: BTreeSet::new(),
            is_vertical: text.direction.is_vertical(),
            script: text.script.as_deref().map(parse_script).transpose()?,
            language: text.language.as_deref().map(parse_language).transpose()?,
            features,
            spacing_features,
            plans: HashMap::new(),
            buffer: Buffer::new(),
        })
    }

    /// The same with other settings than its text's. A language that is not valid counts as none.
    #[cfg(feature = "svg")]
    pub(crate) fn restyled(
        self,
        features: &str,
        language: Option<&str>,
        is_vertical: bool,
    ) -> Result<Self> {
        let (features, language) =
            (parse_features(features)?, language.and_then(|tag| parse_language(tag).ok()));
        let spacing_features = if features.starts_with(&parse_features(SPACED)?) { 2 } else { 0 };
        Ok(Self { features, spacing_features, language, is_vertical, ..self })
    }

    #[cfg(feature = "svg")]
    pub(crate) fn is_language(tag: &str) -> bool {
        parse_language(tag).is_ok()
    }

    /// The glyphs of an item, from the left or the top. Its letters join those around it in
    /// `paragraph`.
    pub(crate) fn shape(
        &mut self,
        item: &Item,
        paragraph: &Range<usize>,
    ) -> Result<impl Iterator<Item = ShapedGlyph>> {
        let Range { start, end } = item.range;
        self.buffer.reset();
        for (offset, character) in self.string[start..end].char_indices() {
            self.buffer.push(character.into(), (start + offset) as u32);
        }
        self.buffer.set_pre_context(&self.string[paragraph.start..start]);
        self.buffer.set_post_context(&self.string[end..paragraph.end]);
        let Traits { font, script, level, is_turned, .. } = item.traits;
        self.run(font, script, (self.is_vertical && !is_turned, level.is_rtl()))?;
        Ok(self.glyphs())
    }

    /// The first glyph of a character that is not part of the string.
    pub(crate) fn shape_alone(
        &mut self,
        font: usize,
        text: char,
        is_turned: bool,
    ) -> Result<Option<ShapedGlyph>> {
        self.buffer.reset();
        self.buffer.push(text.into(), 0);
        self.run(font, None, (self.is_vertical && !is_turned, false))?;
        Ok(self.glyphs().next())
    }

    /// The glyphs of a cluster on its own.
    pub(crate) fn glyphs_of<'s>(
        &'s mut self,
        font: usize,
        cluster: &str,
    ) -> Result<impl Iterator<Item = ShapedGlyph> + use<'s, 'a>> {
        self.run_alone(font, cluster)?;
        Ok(self.glyphs())
    }

    /// Whether `cluster` comes out with no `.notdef`. It need not have a glyph for each character:
    /// the shaper hides joiners, makes up odd spaces, and composes or decomposes accented letters.
    pub(crate) fn covers(&mut self, font: usize, cluster: &str) -> Result<bool> {
        let own_glyph = |character: char| self.fonts[font].nominal_glyph(character.into());
        if cluster.chars().all(|c| own_glyph(c).is_some_and(|glyph| glyph.to_u32() != 0)) {
            return Ok(true);
        }
        self.run_alone(font, cluster)?;
        Ok(self.glyphs().all(|glyph| glyph.id != GlyphId(0)))
    }

    /// Whether a cluster that should show draws nothing on its own.
    pub(crate) fn is_blank(&mut self, font: usize, cluster: &str) -> Result<bool> {
        let source = &self.sources[font];
        let has_ink = |character: char| {
            self.fonts[font]
                .nominal_glyph(character.into())
                .is_some_and(|glyph| !source.is_blank(GlyphId(glyph.to_u32())))
        };
        if !cluster.chars().any(is_visible) || cluster.chars().any(has_ink) {
            return Ok(false);
        }
        Ok(self.glyphs_of(font, cluster)?.all(|glyph| source.is_blank(glyph.id)))
    }

    /// Whether the character at `offset` is part of anything with ink, when its word is shaped.
    pub(crate) fn has_ink_in_word(&mut self, font: usize, offset: usize) -> Result<bool> {
        const REACH: usize = 32;
        let (string, source) = (self.string, &self.sources[font]);
        let length = |characters: &mut dyn Iterator<Item = char>| -> usize {
            characters
                .take(REACH)
                .take_while(|character| !character.is_whitespace())
                .map(char::len_utf8)
                .sum()
        };
        let (before, after) =
            (length(&mut string[..offset].chars().rev()), length(&mut string[offset..].chars()));
        let glyphs: Vec<_> =
            self.glyphs_of(font, &string[offset - before..offset + after])?.collect();
        let own =
            glyphs.iter().map(|glyph| glyph.cluster).filter(|&cluster| cluster <= before).max();
        Ok(glyphs.iter().any(|glyph| Some(glyph.cluster) == own && !source.is_blank(glyph.id)))
    }

    pub(crate) fn has_variant(&self, font: usize, base: char, selector: char) -> bool {
        self.fonts[font].variation_glyph(base.into(), selector.into()).is_some()
    }

    fn run_alone(&mut self, font: usize, text: &str) -> Result<()> {
        self.buffer.reset();
        self.buffer.push_str(text);
        self.run(font, first_script(text), (self.is_vertical, false))
    }

    fn run(
        &mut self,
        index: usize,
        script: Option<Script>,
        (is_vertical, backwards): (bool, bool),
    ) -> Result<()> {
        let direction = match (is_vertical, backwards) {
            (false, false) => Direction::LeftToRight,
            (false, true) => Direction::RightToLeft,
            (true, false) => Direction::TopToBottom,
            (true, true) => Direction::BottomToTop,
        };
        let (font, buffer) = (&self.fonts[index], &mut self.buffer);
        buffer.set_direction(direction);
        buffer.set_script(script);
        buffer.set_language(self.language.clone());
        let features = &self.features[if is_cursive(script) { self.spacing_features } else { 0 }..];
        let plan = self.plans.entry((index, script, direction)).or_insert_with(|| {
            self.sources[index].shape_plan(direction, script, self.language.as_ref(), features)
        });
        let options = ShapeOptions::new().plan(Some(plan)).features(features);
        harfrust::shape(font, buffer, options).map_err(|cause| {
            Error::new(ErrorKind::Font, format!("the text cannot be shaped: {cause}"))
        })?;
        if !buffer.allocation_successful() {
            return Err(Error::limit("the font's layout rules go past the shaper's limits"));
        }
        // As the shaper does for what is invisible, a space with no width takes the place of such a glyph.
        let (count, space) = (self.sources[index].glyph_count(), font.nominal_glyph(' '.into()));
        for glyph in buffer.glyph_infos_mut().iter_mut().filter(|glyph| glyph.glyph_id >= count) {
            glyph.glyph_id =
                space.map(|space| space.to_u32()).filter(|&space| space < count).unwrap_or(0);
            self.faulty.insert(index);
        }
        Ok(())
    }

    fn glyphs(&self) -> impl Iterator<Item = ShapedGlyph> {
        let glyphs = self.buffer.glyph_infos().iter().zip(self.buffer.glyph_positions());
        glyphs.map(|(glyph, position)| ShapedGlyph {
            id: GlyphId(glyph.glyph_id),
            cluster: glyph.cluster as usize,
            offset: Vec2::new(position.x_offset.into(), position.y_offset.into()),
            advance: match self.buffer.direction() {
                Direction::TopToBottom | Direction::BottomToTop => -f64::from(position.y_advance),
                _ => position.x_advance.into(),
            },
        })
    }
}

fn malformed(what: &str, value: &str, expected: &str) -> Error {
    Error::new(ErrorKind::Syntax, format!("{what} {value:?}: expected {expected}"))
}

fn parse_features(list: &str) -> Result<Vec<Feature>> {
    let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
    let parse = |item: &str| {
        item.parse().map_err(|_| malformed("feature", item, "a tag, like smcp, -liga or aalt=2"))
    };
    items.map(parse).collect()
}

fn parse_script(tag: &str) -> Result<Script> {
    let is_tag = tag.len() == 4 && tag.bytes().all(|byte| byte.is_ascii_alphabetic());
    let script = tag.parse().ok().filter(|_| is_tag);
    script.ok_or_else(|| malformed("script", tag, "four letters of ISO 15924, like Latn or Arab"))
}

fn parse_language(tag: &str) -> Result<Language> {
    // A locale's name, such as sr_RS.UTF-8, is as good as a tag.
    let name = tag.split(['.', '@']).next().unwrap_or(tag).replace('_', "-");
    let is_tag = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let language = Language::new(name).filter(|_| is_tag);
    language.ok_or_else(|| malformed("language", tag, "a BCP 47 tag, like tr or zh-Hant"))
}
