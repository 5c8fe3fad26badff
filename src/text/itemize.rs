//! Cutting text into paragraphs, and those into items that can each be shaped in one go.

use std::ops::Range;

use harfrust::Script;
use unicode_bidi::Level;
use unicode_segmentation::UnicodeSegmentation;

use super::bidi::Levels;
use super::fallback::{Fallback, is_format_only};
use super::script::{ScriptTracker, first_script};
use super::{shape::Shaper, sheet::Sheet};
use crate::Result;

/// The characters after which UAX 14 requires a break.
const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Text between two line ends. All ranges are bytes of the whole string.
pub(super) struct Paragraph {
    pub(super) range: Range<usize>,
    pub(super) runs_backwards: bool,
    pub(super) items: Vec<Item>,
}

/// One tab, or text that is alike in all that shaping depends on.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) range: Range<usize>,
    pub(super) traits: Traits,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Traits {
    pub(super) level: Level,
    pub(super) script: Option<Script>,
    pub(super) font: usize,
    /// The size, as a multiple of the text's.
    pub(super) scale: f64,
    pub(super) is_tab: bool,
}

impl Paragraph {
    /// The items in `range`, cut to it.
    pub(super) fn items_in(&self, range: Range<usize>) -> impl Iterator<Item = Item> {
        let first = self.items.partition_point(|item| item.range.end <= range.start);
        let cut = self.items[first..].iter().map(move |item| Item {
            range: item.range.start.max(range.start)..item.range.end.min(range.end),
            traits: item.traits,
        });
        cut.take_while(|item| !item.range.is_empty())
    }

    /// Takes in the next `len` bytes.
    fn push(&mut self, len: usize, traits: Traits) {
        let start = self.range.end;
        self.range.end += len;
        match self.items.last_mut() {
            Some(last) if last.traits == traits && !traits.is_tab => last.range.end += len,
            _ => self.items.push(Item { range: start..start + len, traits }),
        }
    }
}

pub(super) fn itemize(sheet: &Sheet, shaper: &mut Shaper) -> Result<Vec<Paragraph>> {
    let mut itemizer = Itemizer { sheet, shaper, fallback: Fallback::default() };
    paragraphs(&sheet.text.string).map(|(start, text)| itemizer.paragraph(start, text)).collect()
}

/// Each paragraph with the offset of its start. Empty text has one.
fn paragraphs(string: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = string.get(start..).filter(|rest| !rest.is_empty() || start == 0)?;
        let (text, ending) = rest.split_at(rest.find(LINE_ENDS).unwrap_or(rest.len()));
        let ending_len = ending.chars().next().map_or(1, char::len_utf8);
        next += text.len() + if ending.starts_with("\r\n") { 2 } else { ending_len };
        Some((start, text))
    })
}

struct Itemizer<'a, 'b, 'f> {
    sheet: &'a Sheet<'a>,
    shaper: &'b mut Shaper<'f>,
    fallback: Fallback<'a>,
}

impl<'a> Itemizer<'a, '_, '_> {
    fn paragraph(&mut self, start: usize, text: &'a str) -> Result<Paragraph> {
        let levels = Levels::new(text, self.sheet.text.direction);
        let runs_backwards = levels.base.is_rtl();
        let mut paragraph = Paragraph { range: start..start, runs_backwards, items: Vec::new() };
        let has_one_font = self.sheet.fonts.len() == 1;
        let is_plain = text.is_ascii() && !text.contains('\t') && levels.is_uniform();
        if is_plain && has_one_font && !self.sheet.has_spans() {
            let (level, script) = (levels.base, self.shaper.script.or_else(|| first_script(text)));
            paragraph
                .push(text.len(), Traits { level, script, font: 0, scale: 1.0, is_tab: false });
            return Ok(paragraph);
        }
        let mut scripts = ScriptTracker::new(text);
        for (offset, cluster) in text.grapheme_indices(true) {
            let style = self.sheet.style_at(start + offset);
            let traits = Traits {
                level: levels.at(offset),
                script: self.shaper.script.or_else(|| scripts.next(cluster)),
                font: style.font,
                scale: style.scale,
                is_tab: cluster == "\t",
            };
            if has_one_font || traits.is_tab {
                paragraph.push(cluster.len(), traits);
            } else {
                self.push_with_fallback(&mut paragraph, cluster, traits)?;
            }
        }
        Ok(paragraph)
    }

    fn push_with_fallback(
        &mut self,
        paragraph: &mut Paragraph,
        cluster: &'a str,
        traits: Traits,
    ) -> Result<()> {
        let whole = match paragraph.items.last() {
            Some(last) if is_format_only(cluster) => Some(last.traits.font),
            _ => self.fallback.font_for(cluster, traits.font, self.sheet, self.shaper)?,
        };
        if let Some(font) = whole {
            paragraph.push(cluster.len(), Traits { font, ..traits });
            return Ok(());
        }
        // No font has it all, so save what can be saved: marks stay with their letter if they can.
        let mut previous = None;
        for character in cluster.split_inclusive(|_| true) {
            let font = match previous {
                Some(font) if self.shaper.covers(font, character)? => Some(font),
                _ => self.fallback.font_for(character, traits.font, self.sheet, self.shaper)?,
            };
            paragraph.push(character.len(), Traits { font: font.unwrap_or(traits.font), ..traits });
            previous = font;
        }
        Ok(())
    }
}
