//! What a font is and what it can do.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use harfrust::Tag;
use harfrust::font::attribute::Style;
use harfrust::font::name::NameId;
use read_fonts::TableProvider;

use super::{Font, names, outline};

/// Facts about one face, from [`Font::describe`]. Lengths are in font units, and tags have no
/// padding.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// Such as `Source Sans 3`.
    pub family: Option<String>,
    /// Such as `Bold Italic`. In a variable font, this names the file's default instance.
    pub style: Option<String>,
    /// The family and the style together.
    pub full_name: Option<String>,
    /// Such as `SourceSans3-BoldIt`.
    pub postscript_name: Option<String>,
    /// The version, as its maker wrote it.
    pub version: Option<String>,
    /// The copyright notice.
    pub copyright: Option<String>,
    /// The font's own words on its licence.
    pub license: Option<String>,
    /// The weight of the file's default instance, where 400 is regular.
    pub weight: f32,
    /// Whether the default instance is italic or oblique.
    pub italic: bool,
    /// Whether the font says that its glyphs have one width.
    pub monospaced: bool,
    /// The height of a lower-case x.
    pub x_height: Option<f64>,
    /// The height of a capital H.
    pub cap_height: Option<f64>,
    /// The outlines that are drawn: `TrueType`, `CFF` or `CFF2`.
    pub outlines: Option<&'static str>,
    /// Any of `COLRv0`, `COLRv1`, `CBDT`, `sbix` and `SVG`.
    pub color_formats: Vec<&'static str>,
    /// The tags of the OpenType features in `GSUB` and `GPOS`, sorted.
    pub features: Vec<String>,
    /// The tags of the OpenType scripts in `GSUB` and `GPOS`, sorted.
    pub scripts: Vec<String>,
    /// The tags of the face's tables, sorted.
    pub tables: Vec<String>,
}

impl Font {
    /// The font's names, formats and features. See also [`Font::axes`], [`Font::metrics`] and
    /// [`Font::coverage`].
    ///
    /// ```
    /// let inter = inkcast::Font::builtin().describe();
    /// assert!(inter.features.iter().any(|tag| tag == "tnum"));
    /// ```
    pub fn describe(&self) -> Description {
        let font = self.shaping();
        let attributes = font.default_attributes();
        let records = self.face().raw_face().table_records.into_iter();
        let tables = sorted(records.map(|record| Tag::new(&record.tag.to_bytes())));
        let (features, scripts) = layout_tags(font);
        let height = |height: Option<i16>| height.filter(|&height| height > 0).map(f64::from);
        Description {
            family: self.family(),
            style: (self.name(NameId::TYPOGRAPHIC_SUBFAMILY_NAME))
                .or_else(|| self.name(NameId::SUBFAMILY_NAME)),
            full_name: self.name(NameId::FULL_NAME),
            postscript_name: self.name(NameId::POSTSCRIPT_NAME),
            version: self.name(NameId::VERSION_STRING),
            copyright: self.name(NameId::COPYRIGHT_NOTICE),
            license: self.name(NameId::LICENSE_DESCRIPTION),
            weight: attributes.weight.value(),
            italic: attributes.style != Style::Normal,
            monospaced: self.face().is_monospaced(),
            x_height: height(self.face().x_height()),
            cap_height: height(self.face().capital_height()),
            outlines: match outline::truetype_table(self) {
                Some(_) => Some("TrueType"),
                None => ["CFF", "CFF2"].into_iter().find(|&tag| tables.iter().any(|t| t == tag)),
            },
            color_formats: color_formats(font, &tables),
            features,
            scripts,
            tables,
        }
    }

    /// The characters that have a glyph, as sorted ranges that do not touch.
    pub fn coverage(&self) -> Vec<RangeInclusive<char>> {
        let charmap = self.shaping().charmap();
        let mapped = charmap.unicodes().filter_map(|(code, _)| char::from_u32(code));
        let mut characters: Vec<char> = mapped.collect();
        if charmap.unicode_is_symbol() {
            // The shaper finds these in the private use area: Latin-1, or Arabic in old fonts.
            characters.extend(('\0'..'\u{F000}').filter(|&c| self.glyph_id(c).is_some()));
        }
        characters.sort_unstable();
        let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
        for character in characters {
            match ranges.last_mut() {
                Some(last) if u32::from(character) <= u32::from(*last.end()) + 1 => {
                    *last = *last.start()..=character;
                }
                _ => ranges.push(character..=character),
            }
        }
        ranges
    }
}

fn sorted(tags: impl Iterator<Item = Tag>) -> Vec<String> {
    tags.collect::<BTreeSet<_>>().into_iter().map(names::tag).collect()
}

/// The features and the scripts.
fn layout_tags(font: &harfrust::Font) -> (Vec<String>, Vec<String>) {
    let (gsub, gpos) = (font.tables().gsub(), font.tables().gpos());
    let lists = [
        gsub.map(|table| (table.feature_list(), table.script_list())),
        gpos.map(|table| (table.feature_list(), table.script_list())),
    ];
    let lists = || lists.iter().flatten();
    let features = lists().flat_map(|list| &list.0).flat_map(|list| list.feature_records());
    let scripts = lists().flat_map(|list| &list.1).flat_map(|list| list.script_records());
    (sorted(features.map(|r| r.feature_tag())), sorted(scripts.map(|r| r.script_tag())))
}

fn color_formats(font: &harfrust::Font, tables: &[String]) -> Vec<&'static str> {
    let colr = font.tables().colr().ok();
    let colr = colr.map(|table| if table.version() == 0 { "COLRv0" } else { "COLRv1" });
    let others = ["CBDT", "sbix", "SVG"].into_iter().filter(|&tag| tables.iter().any(|t| t == tag));
    colr.into_iter().chain(others).collect()
}
