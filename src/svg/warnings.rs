//! What a document asks for and does not get.

use std::cell::RefCell;

use crate::{Error, Result};

/// The most characters of a document's own text in a warning.
const MAX_QUOTED: usize = 80;

/// Distinct warnings in the order that they arose.
#[derive(Default)]
pub(super) struct Warnings {
    faults: RefCell<Vec<String>>,
    /// Those that do not make a strict reading fail.
    tolerated: RefCell<Vec<String>>,
}

impl Warnings {
    /// The most of each kind that are listed for a document.
    pub(super) const MAX: usize = 32;

    pub(super) fn add(&self, warning: impl Into<String>) {
        add_to(&mut self.faults.borrow_mut(), warning.into());
    }

    pub(super) fn tolerate(&self, warning: String) {
        add_to(&mut self.tolerated.borrow_mut(), warning);
    }

    pub(super) fn append(&self, others: Self) {
        others.faults.into_inner().into_iter().for_each(|warning| self.add(warning));
    }

    pub(super) fn missing_character(&self, character: char, has_tried_installed: bool) {
        let (code, more) = (
            u32::from(character),
            if has_tried_installed { "" } else { ", or try --system-fonts" },
        );
        self.add(format!(
            "no glyph was found for {character:?} (U+{code:04X}); add a font with it{more}"
        ));
    }

    /// The warnings or, if any is too many, an error that lists them.
    pub(super) fn finish(self, strict: bool) -> Result<Vec<String>> {
        let faults = self.faults.into_inner();
        if strict && !faults.is_empty() {
            return Err(Error::invalid(faults.join("; ")));
        }
        Ok([faults, self.tolerated.into_inner()].concat())
    }
}

fn add_to(all: &mut Vec<String>, warning: String) {
    if all.len() <= Warnings::MAX && !all.contains(&warning) {
        let is_full = all.len() == Warnings::MAX;
        all.push(if is_full { "more is not drawn than is listed".into() } else { warning });
    }
}

/// A document's text in quotes, cut short and with control characters escaped.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
