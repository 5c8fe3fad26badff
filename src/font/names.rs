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
    /// Its family or else its source, with nothing that could steer a terminal.
    pub(crate) fn name_for_messages(&self) -> String {
        self.family().unwrap_or_else(|| self.source().into()).replace(char::is_control, " ")
    }
}
