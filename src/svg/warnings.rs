//! What a document asks for and does not get.

use std::sync::{Mutex, PoisonError};

use usvg::filtra_types::Primitive;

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

    pub(super) fn filter(&self, filter: &usvg::filter::Filter) {
        let mut steps: Vec<_> = filter.nodes().iter().map(|node| tag(&node.primitive)).collect();
        steps.sort_unstable();
        steps.dedup();
        // Its id is no name for it, since usvg makes one up for each use after the first.
        let steps = steps.join(", ");
        self.add(format!("a filter ({steps}) is not drawn; its element is unfiltered"));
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

fn tag(primitive: &Primitive<usvg::Group>) -> &'static str {
    match primitive {
        Primitive::Blend(_) => "feBlend",
        Primitive::ColorMatrix(_) => "feColorMatrix",
        Primitive::ComponentTransfer(_) => "feComponentTransfer",
        Primitive::Composite(_) => "feComposite",
        Primitive::ConvolveMatrix(_) => "feConvolveMatrix",
        Primitive::DiffuseLighting(_) => "feDiffuseLighting",
        Primitive::DisplacementMap(_) => "feDisplacementMap",
        Primitive::DropShadow(_) => "feDropShadow",
        Primitive::Flood(_) => "feFlood",
        Primitive::GaussianBlur(_) => "feGaussianBlur",
        Primitive::Image(_) => "feImage",
        Primitive::Merge(_) => "feMerge",
        Primitive::Morphology(_) => "feMorphology",
        Primitive::Offset(_) => "feOffset",
        Primitive::SpecularLighting(_) => "feSpecularLighting",
        Primitive::Tile(_) => "feTile",
        Primitive::Turbulence(_) => "feTurbulence",
    }
}
