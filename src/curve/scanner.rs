//! The tokens that SVG's path data and transform lists share.

use crate::{Error, Result};

/// A position in text, which only ever moves past ASCII.
pub(super) struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    /// Takes the next byte if it is one of `choices`.
    pub(super) fn take(&mut self, choices: &[u8]) -> Option<u8> {
        let byte = self.peek().filter(|byte| choices.contains(byte))?;
        self.offset += 1;
        Some(byte)
    }

    /// Takes `word` if it comes next.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        let found = self.text[self.offset..].starts_with(word);
        if found {
            self.offset += word.len();
        }
        found
    }

    pub(super) fn skip_space(&mut self) {
        self.skip_while(u8::is_ascii_whitespace);
    }

    /// Skips white space with at most one comma in it, and tells whether there was a comma.
    pub(super) fn skip_separator(&mut self) -> bool {
        self.skip_space();
        let comma = self.take(b",").is_some();
        self.skip_space();
        comma
    }

    pub(super) fn at_number(&self) -> bool {
        matches!(self.peek(), Some(b'0'..=b'9' | b'+' | b'-' | b'.'))
    }

    /// Takes a finite number. `role` says in an error what it was wanted for.
    pub(super) fn number(&mut self, role: &str) -> Result<f64> {
        let start = self.offset;
        self.take(b"+-");
        let mut digits = self.skip_while(u8::is_ascii_digit);
        if self.take(b".").is_some() {
            digits += self.skip_while(u8::is_ascii_digit);
        }
        if digits == 0 {
            self.offset = start;
            return Err(self.expected(&format!("a number ({role})")));
        }
        if self.take(b"eE").is_some() {
            self.take(b"+-");
            if self.skip_while(u8::is_ascii_digit) == 0 {
                return Err(self.expected("the digits of an exponent"));
            }
        }
        let number = self.text[start..self.offset].parse::<f64>().ok();
        number.filter(|n| n.is_finite()).ok_or_else(|| {
            let problem = format!("expected a finite number ({role}), found one that overflows");
            Error::syntax_at(start, problem)
        })
    }

    /// The error for finding something other than `wanted` here.
    pub(super) fn expected(&self, wanted: &str) -> Error {
        let rest = &self.text[self.offset..];
        let found = match rest.chars().next() {
            None => "the end".to_owned(),
            // Such a character may be invisible, or look like an ASCII one.
            Some(c) if !c.is_ascii_graphic() => format!("{c:?} (U+{:04X})", u32::from(c)),
            Some(_) => {
                let word = rest.chars().take_while(char::is_ascii_graphic).take(12);
                format!("`{}`", word.collect::<String>())
            }
        };
        Error::syntax_at(self.offset, format!("expected {wanted}, found {found}"))
    }

    fn skip_while(&mut self, test: impl Fn(&u8) -> bool) -> usize {
        let rest = self.text[self.offset..].bytes();
        let count = rest.take_while(test).count();
        self.offset += count;
        count
    }
}
