//! What a font calls itself and its parts.

use harfrust::font::name::NameId;

use super::Font;

impl Font {
    /// The name of the family, such as `Source Sans 3`.
    pub(crate) fn family(&self) -> Option<String> {
        self.name(NameId::TYPOGRAPHIC_FAMILY_NAME).or_else(|| self.name(NameId::FAMILY_NAME))
    }

    /// An entry of the `name` table, in English if there is a choice.
    pub(super) fn name(&self, id: NameId) -> Option<String> {
        let name = self.shaping().names().get(id)?.english_or_first()?.name();
        Some(name.chars().collect::<String>()).filter(|name| !name.is_empty())
    }
}

/// A tag without its padding.
pub(super) fn tag(tag: harfrust::Tag) -> String {
    tag.to_string().trim_end().into()
}

/// A name without what people spell in different ways: case, spaces and hyphens.
pub(crate) fn fold(name: &str) -> String {
    let significant = name.chars().filter(|&c| !c.is_whitespace() && c != '-' && c != '_');
    significant.flat_map(char::to_lowercase).collect()
}

impl super::Font {
    /// The name that the font gives a glyph, such as `numbersign_exclam.liga`.
    pub fn glyph_name(&self, glyph: super::GlyphId) -> Option<&str> {
        self.face()
            .glyph_name(ttf_parser::GlyphId(glyph.0.try_into().ok()?))
            .filter(|name| !name.is_empty())
    }

    /// The glyph with a name.
    pub fn glyph_named(&self, name: &str) -> Option<super::GlyphId> {
        self.face().glyph_index_by_name(name).map(|glyph| super::GlyphId(glyph.0.into()))
    }

    /// Its family or else its source, with nothing that could steer a terminal.
    pub(crate) fn name_for_messages(&self) -> String {
        self.family().unwrap_or_else(|| self.source().into()).replace(char::is_control, " ")
    }
}
