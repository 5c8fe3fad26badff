//! Reading a part of Pango's markup into spans. This file reads tags and entities, and `styles`
//! says what each means.

mod styles;

use super::span::SpanStyle;
use super::{Span, Text};
use crate::{Error, Result};

/// The most tags that may be open at once.
const MAX_DEPTH: usize = 256;

impl Text {
    /// Text with the styles that its markup gives it. The tags are Pango's `<b>`, `<i>`, `<u>`,
    /// `<s>`, `<sub>`, `<sup>`, `<small>`, `<big>`, `<tt>` and `<span>`, and `&lt;` and `&amp;` stand
    /// for `<` and `&`. Offsets in the [`Layout`](super::Layout) count the text without its tags.
    ///
    /// ```
    /// let text = inkcast::Text::markup("E = <b>mc</b><sup>2</sup> &amp; <span color='red'>more</span>")?;
    /// assert_eq!(text.layout()?.text(), "E = mc2 & more");
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the markup is malformed, or has a tag or an attribute that is not supported. The message
    /// gives the line and the column, and [`Error::offset`] the byte.
    pub fn markup(markup: &str) -> Result<Self> {
        let mut reader = Reader { markup, rest: markup, open: Vec::new() };
        let mut text = Self::new("");
        while !reader.rest.is_empty() {
            if reader.rest.starts_with('<') {
                reader.tag()?;
            } else {
                let string = reader.characters(&['<'])?;
                let style = reader.open.last().map(|tag| tag.style.clone()).unwrap_or_default();
                text = text.span(Span { string, style });
            }
        }
        match reader.open.last() {
            Some(Tag { name, place, .. }) => {
                Err(reader.fault(place, format!("<{name}> is never closed; add </{name}>")))
            }
            None => Ok(text),
        }
    }
}

struct Tag<'a> {
    name: &'a str,
    /// The markup from its `<` on.
    place: &'a str,
    /// The style within it.
    style: SpanStyle,
}

struct Reader<'a> {
    markup: &'a str,
    rest: &'a str,
    open: Vec<Tag<'a>>,
}

impl<'a> Reader<'a> {
    /// An error at the start of `place`, which is the end of the markup.
    fn fault(&self, place: &str, problem: impl std::fmt::Display) -> Error {
        let before = &self.markup[..self.markup.len() - place.len()];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&character| character != '\n').count();
        Error::syntax(before.len(), format!("markup, line {line}, column {column}: {problem}"))
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes a name, and the space after it.
    fn name(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '-'));
        let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        name
    }

    /// Takes text up to one of `ends`, with its entities replaced.
    fn characters(&mut self, ends: &[char]) -> Result<String> {
        let mut string = String::new();
        while let Some(character) =
            self.rest.chars().next().filter(|character| !ends.contains(character))
        {
            let (character, len) = match character {
                '&' => entity(self.rest).ok_or_else(|| {
                    self.fault(
                        self.rest,
                        "this & starts no entity; write &amp; for the sign itself",
                    )
                })?,
                plain => (plain, plain.len_utf8()),
            };
            string.push(character);
            self.rest = &self.rest[len..];
        }
        Ok(string)
    }

    fn tag(&mut self) -> Result<()> {
        let place = self.rest;
        if self.take("<!--") {
            self.rest = self
                .rest
                .split_once("-->")
                .ok_or_else(|| self.fault(place, "this comment is never closed"))?
                .1;
            return Ok(());
        }
        let closes = self.take("</") || !self.take("<");
        let name = self.name();
        if !name.starts_with(char::is_alphabetic) {
            return Err(self.fault(place, "this < starts no tag; write &lt; for the sign itself"));
        }
        if closes {
            return match (self.take(">"), self.open.pop()) {
                (false, _) => Err(self.fault(self.rest, format!("expected the > of </{name}>"))),
                (_, Some(open)) if open.name == name => Ok(()),
                (_, Some(open)) => {
                    Err(self.fault(place, format!("expected </{}>, not </{name}>", open.name)))
                }
                (_, None) => Err(self.fault(place, format!("</{name}> closes nothing"))),
            };
        }
        let mut style = self.open.last().map(|tag| tag.style.clone()).unwrap_or_default();
        styles::apply_tag(name, &mut style).map_err(|problem| self.fault(place, problem))?;
        while !self.take(">") {
            if self.take("/>") {
                return Ok(());
            }
            self.attribute(name, &mut style)?;
        }
        if self.open.len() == MAX_DEPTH {
            return Err(self.fault(place, format!("tags are nested past the limit of {MAX_DEPTH}")));
        }
        self.open.push(Tag { name, place, style });
        Ok(())
    }

    fn attribute(&mut self, tag: &str, style: &mut SpanStyle) -> Result<()> {
        let (place, name) = (self.rest, self.name());
        if name.is_empty() || !self.take("=") {
            return Err(self.fault(
                place,
                format!("expected the > of <{tag}>, or an attribute like color=\"red\""),
            ));
        }
        self.rest = self.rest.trim_start();
        let value_place = self.rest;
        let quote = ['"', '\''].into_iter().find(|quote| self.take(&quote.to_string()));
        let quote = quote
            .ok_or_else(|| self.fault(value_place, format!("the value of {name} needs quotes")))?;
        let value = self.characters(&[quote])?;
        if !self.take(&quote.to_string()) {
            return Err(
                self.fault(value_place, format!("the value of {name} has no closing quote"))
            );
        }
        self.rest = self.rest.trim_start();
        if tag != "span" {
            return Err(self.fault(place, format!("<{tag}> takes no attributes; use <span>")));
        }
        styles::apply_attribute(name, value.trim(), style)
            .map_err(|problem| self.fault(place, problem))
    }
}

/// The character that `text` starts with an entity for, and the entity's length.
fn entity(text: &str) -> Option<(char, usize)> {
    const LONGEST: usize = 12;
    let end = text.bytes().take(LONGEST).position(|byte| byte == b';')?;
    let character = match &text[1..end] {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => '\u{A0}',
        name => {
            let number = name.strip_prefix('#')?;
            let (digits, radix) =
                number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)?
        }
    };
    Some((character, end + 1))
}
