//! The tokens that SVG's path data and transform lists share.

use crate::{Error, Result};

/// A whole number of up to 15 digits is exact in `f64`, and so is each of these.
const POWERS_OF_TEN: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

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
    #[inline]
    pub(super) fn take<const N: usize>(&mut self, choices: &[u8; N]) -> Option<u8> {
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
    #[inline]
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
    #[inline]
    pub(super) fn number(&mut self, role: &str) -> Result<f64> {
        let start = self.offset;
        let sign = if self.take(b"+-") == Some(b'-') { -1.0 } else { 1.0 };
        let mut all_digits = 0;
        let whole = self.take_digits(&mut all_digits);
        let decimals =
            if self.take(b".").is_some() { self.take_digits(&mut all_digits) } else { 0 };
        let digits = whole + decimals;
        if (1..POWERS_OF_TEN.len()).contains(&digits) && !matches!(self.peek(), Some(b'e' | b'E')) {
            // One division of exact numbers rounds correctly.
            return Ok(sign * (all_digits as f64 / POWERS_OF_TEN[decimals]));
        }
        self.finish_unusual_number(start, digits, role)
    }

    /// Appends the digits that come next to `value`, and counts them.
    #[inline]
    fn take_digits(&mut self, value: &mut i64) -> usize {
        let start = self.offset;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            *value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            self.offset += 1;
        }
        self.offset - start
    }

    /// A number that has an exponent, many digits, or none.
    fn finish_unusual_number(&mut self, start: usize, digits: usize, role: &str) -> Result<f64> {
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
        let start = self.offset;
        while self.peek().as_ref().is_some_and(&test) {
            self.offset += 1;
        }
        self.offset - start
    }
}
