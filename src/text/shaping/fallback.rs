//! Which font draws each cluster, and which characters no font has.

use std::collections::{HashMap, HashSet};

use unicode_bidi::{BidiClass, bidi_class};

use super::shaper::Shaper;
use crate::text::settings::Settings;
use crate::{Font, Result};

const TEXT_SELECTOR: char = '\u{FE0E}';
const EMOJI_SELECTOR: char = '\u{FE0F}';

/// The most missing characters that a message lists.
const MAX_LISTED: usize = 32;

/// Chooses fonts, and remembers its choices.
#[derive(Default)]
pub(crate) struct Fallback<'a> {
    chosen: HashMap<(usize, &'a str), Option<usize>>,
}

impl<'a> Fallback<'a> {
    /// The first font that has all of `cluster`, in the order for a style whose font is `first`.
    /// One that has the form which a variation selector asks for goes before the others.
    pub(crate) fn font_for(
        &mut self,
        cluster: &'a str,
        first: usize,
        settings: &Settings,
        shaper: &mut Shaper,
    ) -> Result<Option<usize>> {
        if let Some(&font) = self.chosen.get(&(first, cluster)) {
            return Ok(font);
        }
        let mut chosen = None;
        for font in settings.font_order(first) {
            if !shaper.covers(font, cluster)? {
                continue;
            }
            if has_selected_form(cluster, &settings.fonts[font], font, shaper) {
                chosen = Some(font);
                break;
            }
            chosen = chosen.or(Some(font));
        }
        self.chosen.insert((first, cluster), chosen);
        Ok(chosen)
    }
}

fn has_selected_form(cluster: &str, font: &Font, index: usize, shaper: &Shaper) -> bool {
    let mut characters = cluster.chars();
    let (Some(base), Some(selector)) = (characters.next(), characters.next()) else {
        return true;
    };
    let is_colored = || font.glyph_id(base).is_some_and(|glyph| font.has_color(glyph));
    match selector {
        TEXT_SELECTOR => !is_colored(),
        EMOJI_SELECTOR => shaper.has_variant(index, base, selector) || is_colored(),
        '\u{FE00}'..='\u{FE0D}' | '\u{E0100}'..='\u{E01EF}' => {
            shaper.has_variant(index, base, selector)
        }
        _ => true,
    }
}

/// Whether a cluster only steers its neighbours, as a joiner does. It then stays in their font.
pub(crate) fn is_format_only(cluster: &str) -> bool {
    cluster.chars().all(|c| !c.is_control() && bidi_class(c) == BidiClass::BN)
}

/// The characters that came out as `.notdef`, once each, in order of appearance.
#[derive(Default)]
pub(crate) struct Missing {
    pub(crate) characters: Vec<char>,
    seen: HashSet<(usize, char)>,
    listed: HashSet<char>,
}

impl Missing {
    /// Notes the characters to blame for a `.notdef` in `cluster`.
    pub(crate) fn note(&mut self, cluster: &str, font: usize, shaper: &mut Shaper) -> Result<()> {
        for character in cluster.chars() {
            if self.seen.insert((font, character))
                && !shaper.covers(font, character.encode_utf8(&mut [0; 4]))?
                && self.listed.insert(character)
            {
                self.characters.push(character);
            }
        }
        Ok(())
    }
}

/// A sentence that gives the code points of missing characters.
pub(crate) fn describe_missing(characters: &[char]) -> Option<String> {
    let listed = characters.iter().take(MAX_LISTED);
    let mut names: Vec<_> = listed.map(|&c| format!("U+{:04X}", u32::from(c))).collect();
    if characters.len() > MAX_LISTED {
        names.push(format!("and {} more", characters.len() - MAX_LISTED));
    }
    (!names.is_empty()).then(|| format!("no font has a glyph for {}", names.join(", ")))
}
