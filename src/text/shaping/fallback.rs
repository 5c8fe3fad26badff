//! Which font draws each cluster, and which characters no font has.

use std::collections::{HashMap, HashSet};

use unicode_bidi::{BidiClass, bidi_class};

use super::emoji::{EMOJI_SELECTOR, TEXT_SELECTOR, is_emoji};
use super::shaper::Shaper;
use crate::text::settings::Settings;
use crate::{Font, Result};

/// The most characters that a message lists.
const MAX_LISTED: usize = 32;

/// A font that has all of a cluster.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) font: usize,
    /// Whether the cluster is an emoji, which the font has only without colour.
    pub(crate) lacks_color: bool,
}

/// Chooses fonts, and remembers its choices.
#[derive(Default)]
pub(crate) struct Fallback<'a> {
    chosen: HashMap<(usize, &'a str), Option<Choice>>,
}

impl<'a> Fallback<'a> {
    /// The first font of a chain that has all of `cluster`. One that has the right form goes before
    /// the others: colour for an emoji, or what a variation selector asks for. The cluster lies at
    /// `start` in the text.
    pub(crate) fn font_for(
        &mut self,
        (cluster, start): (&'a str, usize),
        chain: usize,
        settings: &Settings,
        shaper: &mut Shaper,
    ) -> Result<Option<Choice>> {
        if let Some(&choice) = self.chosen.get(&(chain, cluster)) {
            return Ok(choice);
        }
        let (wants_color, mut best, mut is_general) = (is_emoji(cluster), None, true);
        for &index in &settings.chains[chain] {
            if !shaper.covers(index, cluster)? {
                continue;
            }
            if shaper.is_blank(index, cluster)? {
                // The letters of an icon font are blank, but for the words that they spell.
                is_general = false;
                if !shaper.has_ink_in_word(index, start)? {
                    continue;
                }
            }
            let font = &settings.fonts[index];
            let lacks_color = wants_color
                && !shaper.glyphs_of(index, cluster)?.any(|glyph| font.has_color(glyph.id));
            let flaws = (lacks_color, !has_selected_form(cluster, font, index, shaper));
            if best.is_none_or(|(least, _)| flaws < least) {
                best = Some((flaws, Choice { font: index, lacks_color }));
            }
            if flaws == (false, false) {
                break;
            }
        }
        let choice = best.map(|(_, choice)| choice);
        self.chosen.extend(is_general.then_some(((chain, cluster), choice)));
        Ok(choice)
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
        _ if is_selector(selector) => shaper.has_variant(index, base, selector),
        _ => true,
    }
}

pub(crate) fn is_selector(character: char) -> bool {
    matches!(character, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}

/// Whether a cluster only steers its neighbours, as a joiner does. It then stays in their font.
pub(crate) fn is_format_only(cluster: &str) -> bool {
    cluster.chars().all(|c| !c.is_control() && bidi_class(c) == BidiClass::BN)
}

/// The characters that came out as `.notdef` or blank, once each, in order of appearance.
#[derive(Default)]
pub(crate) struct Missing {
    pub(crate) characters: Vec<char>,
    seen: HashSet<(usize, char)>,
    listed: HashSet<char>,
}

impl Missing {
    /// Notes the characters to blame for a `.notdef` or a blank in `cluster`.
    pub(crate) fn note(&mut self, cluster: &str, font: usize, shaper: &mut Shaper) -> Result<()> {
        for (character, text) in cluster.chars().zip(cluster.split_inclusive(|_| true)) {
            if self.seen.insert((font, character))
                && (!shaper.covers(font, text)? || shaper.is_blank(font, text)?)
            {
                self.add(character);
            }
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, character: char) {
        self.characters.extend(self.listed.insert(character).then_some(character));
    }
}

/// The code points of some characters, or of the first few.
pub(crate) fn code_points(characters: &[char]) -> String {
    let listed = characters.iter().take(MAX_LISTED);
    let mut names: Vec<_> = listed.map(|&c| format!("U+{:04X}", u32::from(c))).collect();
    if characters.len() > MAX_LISTED {
        names.push(format!("and {} more", characters.len() - MAX_LISTED));
    }
    names.join(", ")
}
