//! What a document asks for and does not get.

use std::sync::{Mutex, PoisonError};

use crate::{Error, Result};

/// The most warnings that are listed for a document.
const MAX_WARNINGS: usize = 32;
/// The most characters of a document's own text in a warning.
const MAX_QUOTED: usize = 80;

/// Distinct warnings in the order that they arose. usvg's callbacks share it, and must be `Sync`.
#[derive(Default)]
pub(super) struct Warnings(Mutex<Vec<String>>);

impl Warnings {
    pub(super) fn add(&self, warning: impl Into<String>) {
        let warning = warning.into();
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if all.len() <= MAX_WARNINGS && !all.contains(&warning) {
            let is_full = all.len() == MAX_WARNINGS;
            all.push(if is_full { "more is not drawn than is listed".into() } else { warning });
        }
    }

    pub(super) fn missing_character(&self, character: char) {
        let code = u32::from(character);
        self.add(format!(
            "no glyph was found for {character:?} (U+{code:04X}); add a font with it"
        ));
    }

    /// The warnings or, if any is too many, an error that lists them.
    pub(super) fn finish(self, strict: bool) -> Result<Vec<String>> {
        let all = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        if strict && !all.is_empty() {
            return Err(Error::invalid(all.join("; ")));
        }
        Ok(all)
    }
}

/// A document's text in quotes, cut short and with control characters escaped.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
