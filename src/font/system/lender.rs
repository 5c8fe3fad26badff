//! Choosing an installed font for characters that a text's own fonts lack.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::SystemFonts;
use super::catalog::{Catalog, NORMAL_WIDTH, distance};
use super::listing::Listing;
use crate::font::{FaceStyle, Font, fold};

/// The languages that share Chinese characters but draw them differently. Each has the ending of its
/// fonts' names, and the bit of its character set in the `OS/2` table.
const HAN_FORMS: [(&str, &str, u32); 5] = [
    ("ja", "jp", 17),
    ("zh-cn", "sc", 18),
    ("ko", "kr", 19),
    ("zh-tw", "tc", 20),
    ("zh-hk", "hk", 20),
];

/// Fonts that have nearly every character, and few of them well.
const LAST_RESORTS: [&str; 3] = ["unifont", "lastresort", "adobeblank"];

/// What kind of font some characters call for.
#[derive(Clone, PartialEq)]
pub(crate) struct Need {
    /// As fontconfig writes it, such as `th` or `zh-tw`.
    pub(crate) language: String,
    pub(crate) is_emoji: bool,
    pub(crate) style: FaceStyle,
    /// The family of the font that lacks them.
    pub(crate) beside: String,
}

/// The installed fonts in the order that suits one need.
pub(crate) struct Lender<'a> {
    catalog: &'a Arc<Catalog>,
    need: Need,
    /// The best face of each family comes before all of the others.
    order: Vec<usize>,
    family_count: usize,
    /// The faces that were lent, which go first so that a word has few fonts.
    lent: Vec<usize>,
}

impl<'a> Lender<'a> {
    pub(crate) fn new(fonts: &'a SystemFonts, need: Need) -> Self {
        let (catalog, beside) = (fonts.catalog(), fold(&need.beside));
        let kind = kind_of(catalog, &beside);
        let candidates =
            catalog.rules.candidates(if need.is_emoji { "emoji" } else { kind }, &need.language);
        let mut places = HashMap::new();
        for (place, family) in candidates.strong.iter().chain(&candidates.weak).enumerate() {
            places.entry(family.as_str()).or_insert(place);
        }
        let mut order: Vec<_> = (0..catalog.faces.len()).collect();
        order.sort_by_cached_key(|&index| {
            let face = &catalog.faces[index];
            let (name, names) =
                (&face.families[0], face.families.iter().chain(&face.older_families));
            let place = names.filter_map(|name| places.get(name.as_str())).min();
            let is_last_resort = LAST_RESORTS.iter().any(|last| name.starts_with(last));
            let fitness = (
                face.has_color != need.is_emoji,
                is_last_resort,
                misfit(face, &need.language),
                face.rank,
            );
            let likeness = (
                !name.starts_with(&beside),
                *place.unwrap_or(&usize::MAX),
                !face.can_shape,
                unlikeness(name, kind),
            );
            (fitness, likeness, name.len(), name, distance(face, need.style, NORMAL_WIDTH))
        });
        let mut seen = HashSet::new();
        let (mut order, others): (Vec<_>, Vec<_>) =
            order.into_iter().partition(|&index| seen.insert(&catalog.faces[index].families[0]));
        let family_count = order.len();
        order.extend(others);
        Self { catalog, need, order, family_count, lent: Vec::new() }
    }

    pub(crate) fn need(&self) -> &Need {
        &self.need
    }

    /// Prefers a font that has all of `characters`, if there is a good one.
    pub(crate) fn expect(&mut self, characters: &[char]) {
        let faces = &self.catalog.faces;
        let is_good = |&&index: &&usize| {
            !LAST_RESORTS.iter().any(|last| faces[index].families[0].starts_with(last))
        };
        let mut good = self.order[..self.family_count].iter().filter(is_good);
        self.lent.extend(good.find(|&&index| faces[index].maps(characters)));
    }

    /// The best font that has all of `characters` and can be read. An emoji gets one with colour.
    pub(crate) fn font_for(&mut self, characters: &[char]) -> Option<Font> {
        let (catalog, style) = (self.catalog, self.need.style);
        let (index, font) = self.lent.iter().chain(&self.order).find_map(|&index| {
            let face = &catalog.faces[index];
            let is_fit = (face.has_color || !self.need.is_emoji) && face.maps(characters);
            let font = is_fit.then(|| catalog.open(index, &face.families[0]).ok())??;
            // A bold face may lack what the regular one has, which is then thickened.
            let font = font.restyled(style).ok()?;
            let draws = |&character: &char| {
                font.glyph_id(character).is_some_and(|glyph| {
                    font.has_color(glyph)
                        || font.prepared_glyph(glyph).is_ok_and(|path| {
                            !(path.is_blank() && crate::font::is_visible(character))
                        })
                })
            };
            characters.iter().all(draws).then_some((index, font))
        })?;
        self.lent.extend((!self.lent.contains(&index)).then_some(index));
        Some(font)
    }
}

/// The generic family that a folded one belongs to.
fn kind_of(catalog: &Catalog, family: &str) -> &'static str {
    let listed = catalog.rules.candidates(family, "en").weak;
    let is = |kind: &str| listed.iter().any(|name| name == kind);
    if is("monospace") || family.contains("mono") {
        "monospace"
    } else if is("serif") || (family.contains("serif") && !family.contains("sans")) {
        "serif"
    } else {
        "sansserif"
    }
}

/// How badly a face suits a language that has its own forms of Chinese characters. 0 is best.
fn misfit(face: &Listing, language: &str) -> u8 {
    let Some(&(_, ending, bit)) = HAN_FORMS.iter().find(|form| form.0 == language) else {
        return 0;
    };
    let last_word = face.family.rsplit(' ').next().unwrap_or_default();
    match HAN_FORMS.iter().find(|form| last_word.eq_ignore_ascii_case(form.1)) {
        Some(form) if form.1 == ending => 0,
        None if face.code_pages >> bit & 1 == 1 => 0,
        Some(_) => 1,
        None => 2,
    }
}

/// How unlike a generic family a folded name sounds. 0 is most alike.
fn unlikeness(name: &str, kind: &str) -> u8 {
    let is_alike = match kind {
        "serif" => name.contains("serif") || name.contains("naskh"),
        "monospace" => name.contains("mono"),
        _ => name.contains("sans") && !name.contains("mono"),
    };
    2 * u8::from(!is_alike) + u8::from(!name.contains("sans"))
}
