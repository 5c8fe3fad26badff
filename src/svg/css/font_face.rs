//! `@font-face`.

use std::path::PathBuf;

use cssparser::{Parser, Token};

use super::values::{Parsed, Units, families, font_stretch, font_weight, whole};
use super::{Family, declaration};
use crate::font::FaceRange;

/// A font that a style sheet offers.
pub(in crate::svg) struct FontFace {
    pub(in crate::svg) family: String,
    /// The addresses to try in turn, and what they are relative to.
    pub(in crate::svg) addresses: Vec<String>,
    pub(in crate::svg) folder: Option<PathBuf>,
    /// The names in `local()`.
    pub(in crate::svg) local_names: Vec<String>,
    /// The styles that it is declared to serve.
    pub(in crate::svg) range: FaceRange,
}

impl FontFace {
    /// The rule with this block, if it names a family.
    pub(super) fn read(
        input: &mut Parser<'_>,
        units: &Units,
        folder: Option<PathBuf>,
    ) -> Option<Self> {
        let (family, addresses, local_names) = Default::default();
        let mut face = Self { family, addresses, folder, local_names, range: FaceRange::REGULAR };
        declaration::for_each(
            input,
            &mut |name, text, _| match name.to_ascii_lowercase().as_str() {
                "font-family" => {
                    if let Some([Family::Named(name)]) = whole(text, families).as_deref() {
                        face.family.clone_from(name);
                    }
                }
                "src" => face.read_sources(&mut Parser::new(text)),
                "font-style" => {
                    face.range.slants = [text.starts_with("normal"), !text.starts_with("normal")]
                }
                "font-weight" => {
                    face.range.weights = span(text, |input| font_weight(input, units, None))
                        .unwrap_or(face.range.weights)
                }
                "font-stretch" => {
                    face.range.widths = span(text, font_stretch).unwrap_or(face.range.widths)
                }
                _ => {}
            },
        );
        (!face.family.is_empty()).then_some(face)
    }

    fn read_sources(&mut self, input: &mut Parser<'_>) {
        (self.addresses, self.local_names) = Default::default();
        while !input.is_exhausted() {
            if let Ok(address) = input.try_parse(Parser::expect_url) {
                self.addresses.push(address.to_string());
            } else if matches!(input.next(), Ok(Token::Function(name)) if name.eq_ignore_ascii_case("local"))
                && let Ok([Family::Named(name)]) = input.parse_nested_block(families).as_deref()
            {
                self.local_names.push(name.clone());
            }
        }
    }
}

/// One value, or the two ends of a range.
fn span(text: &str, read: impl Fn(&mut Parser<'_>) -> Parsed<f64>) -> Option<[f32; 2]> {
    whole(text, |input| {
        let first = read(input)?;
        let second = if input.is_exhausted() { first } else { read(input)? };
        Ok([first.min(second) as f32, first.max(second) as f32])
    })
}
