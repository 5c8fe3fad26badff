//! Cutting text into paragraphs, and those into items that can each be shaped in one go.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::bidi::Levels;
use super::fallback::{Fallback, is_format_only};
use super::item::{Paragraph, Traits};
use super::script::{ScriptTracker, first_script};
use super::shaper::Shaper;
use super::upright::is_turned;
use crate::Result;
use crate::text::settings::Settings;

/// The characters after which UAX 14 requires a break. The first four also end a paragraph, and the
/// others leave its direction in force.
pub(crate) const LINE_ENDS: [char; 7] =
    ['\n', '\r', '\u{85}', '\u{2029}', '\u{B}', '\u{C}', '\u{2028}'];

/// A cluster that the text's own fonts do not draw well.
#[cfg_attr(
    not(feature = "system-fonts"),
    expect(dead_code, reason = "only installed fonts fill gaps")
)]
pub(crate) struct Gap {
    pub(super) cluster: Range<usize>,
    /// The characters that no font has. With none, it is an emoji that lacks only colour.
    pub(super) missing: Vec<Range<usize>>,
}

/// The paragraphs, and their gaps if the text may take other fonts.
pub(crate) fn itemize(settings: &Settings) -> Result<(Vec<Paragraph>, Vec<Gap>)> {
    let (shaper, string) = (Shaper::new(settings)?, &settings.text.string);
    let mut itemizer = Itemizer {
        settings,
        shaper,
        fallback: Fallback::default(),
        gaps: Vec::new(),
        drawn_ascii: 0,
    };
    let mut paragraphs = Vec::new();
    for (start, text) in parts(string, &LINE_ENDS[..4]) {
        let levels = Levels::new(text, settings.text.direction);
        for (offset, line) in parts(text, &LINE_ENDS[4..]) {
            paragraphs.push(itemizer.paragraph(start + offset, line, (&levels, offset))?);
        }
        // A line end is final only at the very end of the string.
        let end = start + text.len();
        if text.ends_with(LINE_ENDS) && end < string.len() {
            paragraphs.push(itemizer.paragraph(end, "", (&levels, text.len()))?);
        }
    }
    Ok((paragraphs, itemizer.gaps))
}

/// What lies between `ends`, each with the offset of its start. Empty text has one part.
fn parts<'a>(string: &'a str, ends: &'static [char]) -> impl Iterator<Item = (usize, &'a str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = string.get(start..).filter(|rest| !rest.is_empty() || start == 0)?;
        let (text, ending) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        let ending_len = ending.chars().next().map_or(1, char::len_utf8);
        next += text.len() + if ending.starts_with("\r\n") { 2 } else { ending_len };
        Some((start, text))
    })
}

struct Itemizer<'a> {
    settings: &'a Settings<'a>,
    shaper: Shaper<'a>,
    fallback: Fallback<'a>,
    gaps: Vec<Gap>,
    /// A bit for each character that the first font is known to draw.
    drawn_ascii: u128,
}

impl<'a> Itemizer<'a> {
    /// `levels` are those of the text around it, in which it starts `skipped` bytes in.
    fn paragraph(
        &mut self,
        start: usize,
        text: &'a str,
        (levels, skipped): (&Levels, usize),
    ) -> Result<Paragraph> {
        let (settings, runs_backwards) = (self.settings, levels.base.is_rtl());
        let mut paragraph = Paragraph { range: start..start, runs_backwards, items: Vec::new() };
        let (has_one_font, may_borrow) =
            (settings.fonts.len() == 1, settings.text.may_borrow_fonts());
        let is_plain = text.is_ascii()
            && !text.contains('\t')
            && levels.is_uniform()
            && !settings.text.direction.is_vertical();
        if is_plain
            && has_one_font
            && !settings.has_spans()
            && (!may_borrow || self.draws_ascii(text)?)
        {
            let (level, script) = (levels.base, self.shaper.script.or_else(|| first_script(text)));
            paragraph.push(
                text.len(),
                Traits {
                    level,
                    script,
                    font: 0,
                    scale: 1.0,
                    rise: 0.0,
                    is_tab: false,
                    is_turned: false,
                },
            );
            return Ok(paragraph);
        }
        let (mut scripts, visible) = (ScriptTracker::new(text), text.trim_end_matches(' ').len());
        for (offset, cluster) in text.grapheme_indices(true) {
            let (style, after) =
                (settings.style_at(start + offset), &text[offset + cluster.len()..]);
            let runs_forward = levels.runs_forward(skipped + offset, cluster);
            let script = self.shaper.script.or_else(|| scripts.next(cluster, after, runs_forward));
            let traits = Traits {
                is_turned: is_turned(settings.text, cluster, script),
                level: if offset < visible { levels.at(skipped + offset) } else { levels.base },
                script,
                font: settings.chains[style.chain][0],
                scale: style.scale,
                rise: style.rise,
                is_tab: cluster == "\t",
            };
            if (has_one_font && !may_borrow) || traits.is_tab {
                paragraph.push(cluster.len(), traits);
            } else {
                let gap =
                    self.push_with_fallback(&mut paragraph, cluster, (traits, style.chain))?;
                self.gaps.extend(gap.filter(|_| may_borrow));
            }
        }
        Ok(paragraph)
    }

    /// Whether the first font has all of some ASCII text.
    fn draws_ascii(&mut self, text: &str) -> Result<bool> {
        for (index, byte) in text.bytes().enumerate() {
            if self.drawn_ascii >> byte & 1 == 0 {
                let character = &text[index..=index];
                if !self.shaper.covers(0, character)? || self.shaper.is_blank(0, character)? {
                    return Ok(false);
                }
                self.drawn_ascii |= 1 << byte;
            }
        }
        Ok(true)
    }

    fn push_with_fallback(
        &mut self,
        paragraph: &mut Paragraph,
        cluster: &'a str,
        (traits, chain): (Traits, usize),
    ) -> Result<Option<Gap>> {
        let start = paragraph.range.end;
        let mut gap = Gap { cluster: start..start + cluster.len(), missing: Vec::new() };
        if let Some(last) = paragraph.items.last().filter(|_| is_format_only(cluster)) {
            paragraph.push(cluster.len(), Traits { font: last.traits.font, ..traits });
            return Ok(None);
        }
        if let Some(choice) =
            self.fallback.font_for((cluster, start), chain, self.settings, &mut self.shaper)?
        {
            paragraph.push(cluster.len(), Traits { font: choice.font, ..traits });
            return Ok(choice.lacks_color.then_some(gap));
        }
        // No font has it all, so save what can be saved: marks stay with their letter if they can.
        let mut previous = None;
        for character in cluster.split_inclusive(|_| true) {
            let font = match previous {
                Some(font)
                    if self.shaper.covers(font, character)?
                        && !self.shaper.is_blank(font, character)? =>
                {
                    Some(font)
                }
                _ => self
                    .fallback
                    .font_for(
                        (character, paragraph.range.end),
                        chain,
                        self.settings,
                        &mut self.shaper,
                    )?
                    .map(|choice| choice.font),
            };
            let start = paragraph.range.end;
            gap.missing.extend(font.is_none().then_some(start..start + character.len()));
            paragraph.push(character.len(), Traits { font: font.unwrap_or(traits.font), ..traits });
            previous = font;
        }
        Ok((!gap.missing.is_empty()).then_some(gap))
    }
}
