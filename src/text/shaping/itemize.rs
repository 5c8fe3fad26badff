//! Cutting text into paragraphs, and those into items that can each be shaped in one go.

use unicode_segmentation::UnicodeSegmentation;

use super::bidi::Levels;
use super::fallback::{Fallback, is_format_only};
use super::item::{Paragraph, Traits};
use super::script::{ScriptTracker, first_script};
use super::shaper::Shaper;
use crate::Result;
use crate::text::settings::Settings;

/// The characters after which UAX 14 requires a break.
const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'];

pub(crate) fn itemize(settings: &Settings, shaper: &mut Shaper) -> Result<Vec<Paragraph>> {
    let mut itemizer = Itemizer { settings, shaper, fallback: Fallback::default() };
    paragraphs(&settings.text.string).map(|(start, text)| itemizer.paragraph(start, text)).collect()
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
    settings: &'a Settings<'a>,
    shaper: &'b mut Shaper<'f>,
    fallback: Fallback<'a>,
}

impl<'a> Itemizer<'a, '_, '_> {
    fn paragraph(&mut self, start: usize, text: &'a str) -> Result<Paragraph> {
        let levels = Levels::new(text, self.settings.text.direction);
        let runs_backwards = levels.base.is_rtl();
        let mut paragraph = Paragraph { range: start..start, runs_backwards, items: Vec::new() };
        let has_one_font = self.settings.fonts.len() == 1;
        let is_plain = text.is_ascii() && !text.contains('\t') && levels.is_uniform();
        if is_plain && has_one_font && !self.settings.has_spans() {
            let (level, script) = (levels.base, self.shaper.script.or_else(|| first_script(text)));
            paragraph
                .push(text.len(), Traits { level, script, font: 0, scale: 1.0, is_tab: false });
            return Ok(paragraph);
        }
        let mut scripts = ScriptTracker::new(text);
        for (offset, cluster) in text.grapheme_indices(true) {
            let style = self.settings.style_at(start + offset);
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
            _ => self.fallback.font_for(cluster, traits.font, self.settings, self.shaper)?,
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
                _ => self.fallback.font_for(character, traits.font, self.settings, self.shaper)?,
            };
            paragraph.push(character.len(), Traits { font: font.unwrap_or(traits.font), ..traits });
            previous = font;
        }
        Ok(())
    }
}
