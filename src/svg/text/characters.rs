//! The characters of a text once its white space is settled, and their shaping.

use std::rc::Rc;

use super::fonts::FontBook;
use super::span::Span;
use crate::Result;
use crate::svg::css::{Property, Style};
use crate::svg::document::Reading;
use crate::svg::limits::Limit;
use crate::text::{Cluster, Direction, Flow, RunStyle, Shaped};

#[derive(Clone, Copy)]
pub(super) struct Character {
    pub(super) value: char,
    /// Its index in [`Characters::spans`].
    pub(super) span: usize,
    /// Whether it is a space that gives way to another, or to the end of a line.
    collapses: bool,
    is_small_capital: bool,
}

#[derive(Default)]
pub(super) struct Characters {
    pub(super) all: Vec<Character>,
    pub(super) spans: Vec<Span>,
}

/// Clusters in reading order, each of which starts at the index of a character.
pub(super) struct ShapedCharacters {
    pub(super) shaped: Shaped,
    pub(super) firsts: Vec<usize>,
}

impl ShapedCharacters {
    pub(super) fn clusters(&self) -> &[Cluster] {
        &self.shaped.clusters
    }
}

impl Characters {
    pub(super) fn span_of(&self, character: usize) -> &Span {
        &self.spans[self.all[character].span]
    }

    /// Adds text in a span. Its line ends are kept only if it `has_lines` and its style says so.
    pub(super) fn push(
        &mut self,
        text: &str,
        span: usize,
        has_lines: bool,
        reading: Reading<'_>,
    ) -> Result<()> {
        reading.allowance.spend(Limit::StyleSteps, text.len() as u64 / 4)?;
        let (style, has_small_caps) =
            (self.spans[span].style.clone(), self.spans[span].small_caps.is_some());
        let (collapse, transform) =
            (style.word(Property::WhiteSpaceCollapse), style.word(Property::TextTransform));
        let collapses = matches!(collapse, "" | "collapse" | "preserve-breaks");
        let keeps_lines = has_lines && !matches!(collapse, "" | "collapse" | "preserve-spaces");
        let text = if transform == "lowercase" { &text.to_lowercase() } else { text };
        for value in text.chars() {
            let (count, last) = (self.all.len(), self.all.last().copied());
            let plain = Character { value, span, collapses: false, is_small_capital: false };
            let starts_word = last.is_none_or(|last| {
                !last.value.is_alphanumeric() && !matches!(last.value, '\'' | '’')
            });
            let is_capital = transform == "uppercase" || transform == "capitalize" && starts_word;
            match value {
                '\n' if keeps_lines => self.break_line(span),
                ' ' | '\t' | '\n' | '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}'
                | '\u{2029}' => {
                    if !(collapses && last.is_none_or(|last| matches!(last.value, ' ' | '\n'))) {
                        self.all.push(Character { value: ' ', collapses, ..plain });
                    }
                }
                _ if is_capital || has_small_caps && value.is_lowercase() => {
                    self.all.extend(value.to_uppercase().map(|value| Character {
                        value,
                        is_small_capital: !is_capital,
                        ..plain
                    }));
                }
                _ => self.all.push(plain),
            }
            reading
                .allowance
                .spend(Limit::CopiedElements, self.all.len().saturating_sub(count) as u64)?;
        }
        Ok(())
    }

    pub(super) fn break_line(&mut self, span: usize) {
        self.trim_end();
        self.all.push(Character { value: '\n', span, collapses: false, is_small_capital: false });
    }

    pub(super) fn trim_end(&mut self) {
        self.all.pop_if(|last| last.collapses);
    }

    /// Shapes the text in pieces that know nothing of each other, given which characters start one.
    pub(super) fn shape(
        &self,
        (outermost, is_vertical): (&Style, bool),
        starts_piece: impl Fn(usize) -> bool,
        reading: Reading<'_>,
        fonts: &mut FontBook<'_>,
    ) -> Result<ShapedCharacters> {
        let (mut string, mut runs, mut offsets) =
            (String::new(), Vec::<(usize, Rc<RunStyle>)>::new(), Vec::new());
        let mut open = ["", ""];
        for (index, character) in self.all.iter().enumerate() {
            let span = &self.spans[character.span];
            let (controls, is_apart) =
                (bidi_controls(&span.style), index > 0 && starts_piece(index));
            if controls != open || is_apart {
                string.extend([open[1], if is_apart { "\n" } else { "" }]);
            }
            let run = span
                .small_caps
                .as_ref()
                .filter(|_| character.is_small_capital)
                .unwrap_or(&span.run);
            if runs.last().is_none_or(|(_, last)| !Rc::ptr_eq(last, run) && last != run) {
                runs.push((string.len(), run.clone()));
            }
            offsets.push(string.len());
            if std::mem::replace(&mut open, controls) != controls || is_apart {
                string += controls[0];
            }
            string.push(character.value);
        }
        let direction =
            match (outermost.word(Property::UnicodeBidi), outermost.word(Property::Direction)) {
                ("plaintext", _) => Direction::Auto,
                (_, "rtl") => Direction::RightToLeft,
                _ => Direction::LeftToRight,
            };
        let shaped = Flow { string, runs: &runs, direction, is_vertical }
            .shape(|text| reading.options.lend_fonts(text))?;
        shaped.missing.iter().for_each(|&character| {
            reading.warnings.missing_character(character, reading.options.may_borrow_fonts())
        });
        shaped.warnings.iter().for_each(|warning| reading.warnings.add(warning));
        fonts.choices.add_loans(shaped.borrowed.iter().cloned());
        let firsts = shaped
            .clusters
            .iter()
            .map(|cluster| {
                offsets.partition_point(|&offset| offset <= cluster.start).saturating_sub(1)
            })
            .collect();
        Ok(ShapedCharacters { shaped, firsts })
    }
}

/// The characters of UAX 9 that go before and after the text of a span.
fn bidi_controls(style: &Style) -> [&'static str; 2] {
    match (style.word(Property::UnicodeBidi), style.word(Property::Direction) == "rtl") {
        ("embed", false) => ["\u{202A}", "\u{202C}"],
        ("embed", true) => ["\u{202B}", "\u{202C}"],
        ("isolate", false) => ["\u{2066}", "\u{2069}"],
        ("isolate", true) => ["\u{2067}", "\u{2069}"],
        ("bidi-override" | "isolate-override", false) => ["\u{202D}", "\u{202C}"],
        ("bidi-override" | "isolate-override", true) => ["\u{202E}", "\u{202C}"],
        _ => ["", ""],
    }
}
