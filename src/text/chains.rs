//! The fonts that each span tries in turn, in the span's weight and slant.

use std::collections::HashMap;

use super::Text;
use super::span::SpanStyle;
use crate::font::{FaceStyle, check_weight, fold};
use crate::{Error, Font, Result};

/// The most combinations of a family, a weight and a slant in one text. Each opens or makes fonts.
const MAX_STYLES: usize = 1024;

/// A weight as its bits, and a slant. What is not set stays as each font has it.
type Request = (Option<u32>, Option<bool>);

pub(super) struct ChainBuilder<'a> {
    text: &'a Text,
    /// The text's font, its fallbacks and then the fonts of spans, before any change of style.
    given: Vec<Font>,
    families: HashMap<&'a str, usize>,
    known: HashMap<(usize, Request), usize>,
    /// The chains that spans state whole, by their addresses.
    stated: HashMap<*const Font, usize>,
    restyled: usize,
    fonts: Vec<Font>,
    chains: Vec<Vec<usize>>,
}

/// The index of a font in a list, to which it is added if it is new.
pub(super) fn index_of(fonts: &mut Vec<Font>, font: &Font) -> usize {
    fonts.iter().position(|known| known.is_same(font)).unwrap_or_else(|| {
        fonts.push(font.clone());
        fonts.len() - 1
    })
}

impl<'a> ChainBuilder<'a> {
    pub(super) fn new(text: &'a Text) -> Result<Self> {
        let mut given = vec![text.font.clone().unwrap_or_else(Font::builtin)];
        given.extend_from_slice(&text.fallbacks);
        let request = (text.weight.map(f32::to_bits), text.italic);
        let fonts =
            given.iter().map(|font| restyle(font, request, &given)).collect::<Result<_>>()?;
        let (chains, known) =
            (vec![(0..given.len()).collect()], HashMap::from([((0, request), 0)]));
        Ok(Self {
            text,
            given,
            families: HashMap::new(),
            known,
            stated: HashMap::new(),
            restyled: 0,
            fonts,
            chains,
        })
    }

    /// The index of the chain for a span.
    pub(super) fn chain_for(&mut self, span: &'a SpanStyle) -> Result<usize> {
        if let Some(fonts) = &span.chain {
            return Ok(*self.stated.entry(fonts.as_ptr()).or_insert_with(|| {
                self.chains
                    .push(fonts.iter().map(|font| index_of(&mut self.fonts, font)).collect());
                self.chains.len() - 1
            }));
        }
        let first = match (&span.font, &span.family) {
            (Some(font), _) => index_of(&mut self.given, font),
            (None, Some(family)) => self.family(family)?,
            (None, None) => 0,
        };
        let request =
            (span.weight.or(self.text.weight).map(f32::to_bits), span.italic.or(self.text.italic));
        if let Some(&chain) = self.known.get(&(first, request)) {
            return Ok(chain);
        }
        self.restyled += usize::from(span.weight.is_some() || span.family.is_some());
        if self.restyled > MAX_STYLES {
            return Err(Error::limit(format!(
                "the text is past the limit of {MAX_STYLES} families and weights"
            )));
        }
        let own = &self.given[..=self.text.fallbacks.len()];
        let others = (0..own.len()).filter(|&font| font != first);
        let chain = [first]
            .into_iter()
            .chain(others)
            .map(|font| Ok(index_of(&mut self.fonts, &restyle(&self.given[font], request, own)?)));
        self.chains.push(chain.collect::<Result<_>>()?);
        self.known.insert((first, request), self.chains.len() - 1);
        Ok(self.chains.len() - 1)
    }

    /// The index among the given fonts of one that markup names.
    fn family(&mut self, name: &'a str) -> Result<usize> {
        if let Some(&index) = self.families.get(name) {
            return Ok(index);
        }
        let is_named = |font: &Font| font.family().is_some_and(|own| fold(&own) == fold(name));
        let index = match self.given.iter().position(is_named) {
            Some(index) => index,
            None => index_of(&mut self.given, &self.text.open_family(name)?),
        };
        Ok(*self.families.entry(name).or_insert(index))
    }

    /// All the fonts, and the chains of their indices.
    pub(super) fn finish(self) -> (Vec<Font>, Vec<Vec<usize>>) {
        (self.fonts, self.chains)
    }
}

/// A font in a style. Where `given` has a face of its family that is nearer, that takes its place.
fn restyle(font: &Font, (weight, italic): Request, given: &[Font]) -> Result<Font> {
    if (weight, italic) == (None, None) {
        return Ok(font.clone());
    }
    let (own, family) = (font.style(), font.family());
    let style = FaceStyle {
        weight: weight.map_or(own.weight, f32::from_bits),
        italic: italic.unwrap_or(own.italic),
    };
    check_weight(style.weight)?;
    let relatives = given.iter().filter(|other| family.is_some() && other.family() == family);
    let faces = [font].into_iter().chain(relatives).map(|face| face.with_style(style));
    let distance = |face: &Font| {
        let stored = face.stored_style();
        (stored.italic != style.italic, (stored.weight - style.weight).abs() as u32)
    };
    Ok(faces
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .min_by_key(distance)
        .unwrap_or_else(|| font.clone()))
}
