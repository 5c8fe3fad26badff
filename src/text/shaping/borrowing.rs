//! Filling the gaps in a text with installed fonts.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use harfrust::Script;

use super::emoji::is_emoji;
use super::fallback::{is_format_only, is_selector};
use super::item::{Paragraph, Traits};
use super::itemize::Gap;
use super::script::first_script;
use crate::font::{Lender, Need, SystemFonts};
use crate::text::settings::Settings;
use crate::text::{BorrowedFont, Text};

/// The gaps that one order of fonts serves: those of one chain, script, and need of colour.
type Kind = (usize, Option<Script>, bool);

/// Adds fonts to `settings` for the gaps, and gives them their parts of the paragraphs.
pub(crate) fn borrow(
    settings: &mut Settings<'_>,
    installed: &SystemFonts,
    paragraphs: &mut [Paragraph],
    mut gaps: Vec<Gap>,
) -> Vec<BorrowedFont> {
    let string = &settings.text.string[..];
    // No font draws a control character.
    gaps.retain(|gap| !string[gap.cluster.clone()].starts_with(char::is_control));
    if !installed.lends_color() && gaps.iter().all(|gap| gap.missing.is_empty()) {
        return Vec::new();
    }
    let mut kinds: Vec<(Kind, Vec<Gap>)> = Vec::new();
    for gap in gaps {
        let cluster = &string[gap.cluster.clone()];
        let script =
            first_script(cluster).or(cluster.starts_with(is_wide_sign).then_some(Script::HAN));
        let kind = (settings.style_at(gap.cluster.start).chain, script, is_emoji(cluster));
        match kinds.iter_mut().rfind(|(known, _)| *known == kind) {
            Some((_, gaps)) => gaps.push(gap),
            None => kinds.push((kind, vec![gap])),
        }
    }
    let mut loans = Vec::new();
    for (kind, gaps) in kinds {
        fill(settings, installed, kind, &gaps, &mut loans);
    }
    loans.sort_by_key(|(range, _)| range.start);
    let mut pending = &loans[..];
    paragraphs.iter_mut().for_each(|paragraph| assign(paragraph, &mut pending));
    report(string, &loans)
}

/// The punctuation of Chinese, Japanese and Korean, and the full-width forms.
fn is_wide_sign(character: char) -> bool {
    matches!(u32::from(character), 0x2E80..=0x33FF | 0xFE30..=0xFE4F | 0xFF00..=0xFFEF)
}

/// The characters that a font must have. The shaper hides the others.
fn drawn(text: &str) -> Vec<char> {
    let is_drawn = |&c: &char| !is_selector(c) && !is_format_only(c.encode_utf8(&mut [0; 4]));
    text.chars().filter(is_drawn).collect()
}

/// Adds the ranges that got a font, each with the font's index.
fn fill(
    settings: &mut Settings<'_>,
    installed: &SystemFonts,
    (chain, script, is_emoji): Kind,
    gaps: &[Gap],
    loans: &mut Vec<(Range<usize>, usize)>,
) {
    let (text, own) = (settings.text, &settings.fonts[settings.chains[chain][0]]);
    let han_form = han_form(text, script);
    let given = || text.language.as_deref().unwrap_or("en").to_lowercase();
    let need = Need {
        language: han_form.map_or_else(given, String::from),
        is_emoji,
        style: own.style(),
        // A browser's fallback is the same whatever the family.
        beside: own.family().filter(|_| text.spans[0].1.chain.is_none()).unwrap_or_default(),
    };
    let (mut lender, mut plain) = (Lender::new(installed, need), None);
    if script.is_some() && han_form.is_none() {
        let all: BTreeSet<_> =
            gaps.iter().flat_map(|gap| drawn(&text.string[gap.cluster.clone()])).collect();
        lender.expect(&Vec::from_iter(all));
    }
    let mut known = HashMap::new();
    let mut font_for = |range: &Range<usize>, takes_plain: bool| {
        let piece = &text.string[range.clone()];
        *known.entry((piece, takes_plain)).or_insert_with(|| {
            let characters = Some(drawn(piece)).filter(|characters| !characters.is_empty())?;
            let font = lender.font_for(&characters).or_else(|| {
                let need = (is_emoji && takes_plain)
                    .then(|| Need { is_emoji: false, ..lender.need().clone() })?;
                plain.get_or_insert_with(|| Lender::new(installed, need)).font_for(&characters)
            })?;
            Some(settings.index_of(&font))
        })
    };
    for Gap { cluster, missing } in gaps {
        match font_for(cluster, !missing.is_empty()) {
            Some(font) => loans.push((cluster.clone(), font)),
            None => loans.extend(
                missing.iter().filter_map(|range| Some((range.clone(), font_for(range, true)?))),
            ),
        }
    }
}

/// The language whose fonts suit an East Asian script: the text's, or else a guess from its letters.
fn han_form(text: &Text, script: Option<Script>) -> Option<&'static str> {
    let tag = text.language.as_deref().unwrap_or_default().to_lowercase();
    let has =
        |subtags: &[&str]| tag.split(['-', '_', '.', '@']).any(|subtag| subtags.contains(&subtag));
    let uses = |script| {
        text.string.split_inclusive(|_| true).any(|letter| first_script(letter) == Some(script))
    };
    let given = match tag.split(['-', '_', '.', '@']).next() {
        Some("ja") => Some("ja"),
        Some("ko") => Some("ko"),
        Some("zh" | "yue") if has(&["hans"]) => Some("zh-cn"),
        Some("zh" | "yue") if has(&["hk", "mo", "yue"]) => Some("zh-hk"),
        Some("zh") if has(&["tw", "hant"]) => Some("zh-tw"),
        Some("zh") => Some("zh-cn"),
        _ => None,
    };
    Some(match script? {
        Script::KATAKANA => given.unwrap_or("ja"),
        Script::HANGUL => given.unwrap_or("ko"),
        Script::BOPOMOFO => given.unwrap_or("zh-tw"),
        Script::HAN => given.unwrap_or_else(|| {
            let signs =
                [(Script::KATAKANA, "ja"), (Script::HANGUL, "ko"), (Script::BOPOMOFO, "zh-tw")];
            signs
                .into_iter()
                .find(|(script, _)| uses(*script))
                .map_or("zh-cn", |(_, language)| language)
        }),
        _ => return None,
    })
}

/// Cuts a paragraph's items at the loans that lie in it, and takes those off the front of `loans`.
fn assign(paragraph: &mut Paragraph, loans: &mut &[(Range<usize>, usize)]) {
    if loans.first().is_none_or(|(range, _)| range.start >= paragraph.range.end) {
        return;
    }
    paragraph.range.end = paragraph.range.start;
    for item in std::mem::take(&mut paragraph.items) {
        while paragraph.range.end < item.range.end {
            let done = paragraph.range.end;
            let (end, font) = match loans.first() {
                Some((range, font)) if range.start <= done => (range.end, *font),
                next => (next.map_or(usize::MAX, |(range, _)| range.start), item.traits.font),
            };
            paragraph.push(end.min(item.range.end) - done, Traits { font, ..item.traits });
            *loans = &loans[loans.partition_point(|(range, _)| range.end <= paragraph.range.end)..];
        }
    }
}

fn report(string: &str, loans: &[(Range<usize>, usize)]) -> Vec<BorrowedFont> {
    let (mut borrowed, mut seen) = (Vec::<BorrowedFont>::new(), BTreeSet::new());
    for &(ref range, font) in loans {
        let new = drawn(&string[range.clone()])
            .into_iter()
            .filter(|&character| seen.insert((font, character)));
        match borrowed.iter_mut().find(|known| known.font == font) {
            Some(known) => known.characters.extend(new),
            None => borrowed.push(BorrowedFont { font, characters: new.collect() }),
        }
    }
    borrowed
}
