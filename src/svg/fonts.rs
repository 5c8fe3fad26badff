//! Which of the caller's fonts sets a piece of text.

use std::sync::OnceLock;

use usvg::{FontData, FontFamily, FontKey, FontResolver, FontStyle};

use super::warnings::Warnings;
use crate::Font;

/// The caller's fonts and then the built-in one. A key is a place in that order.
pub(super) struct Fonts<'a> {
    given: &'a [Font],
    /// Left unread until some text needs it.
    faces: OnceLock<Vec<Face>>,
    warnings: &'a Warnings,
}

struct Face {
    font: Font,
    family: String,
    /// The lightest and the heaviest that it can be.
    weights: (f32, f32),
    italic: bool,
    monospaced: bool,
}

impl Face {
    fn new(font: Font) -> Self {
        let about = font.describe();
        let axis = font.axes().into_iter().find(|axis| axis.tag == "wght");
        Self {
            font,
            family: about.family.unwrap_or_default().to_lowercase(),
            weights: axis.map_or((about.weight, about.weight), |axis| (axis.min, axis.max)),
            italic: about.italic,
            monospaced: about.monospaced,
        }
    }

    fn is_of(&self, family: &FontFamily) -> bool {
        match family {
            FontFamily::Named(name) => name.to_lowercase() == self.family,
            FontFamily::Monospace => self.monospaced,
            _ => false,
        }
    }

    /// How far it is from a style. As in CSS, the slant matters before the weight.
    fn distance(&self, wanted: &usvg::Font) -> (bool, u32) {
        let weight = f32::from(wanted.weight());
        let gap = (self.weights.0 - weight).max(weight - self.weights.1).max(0.0);
        (self.italic != (wanted.style() != FontStyle::Normal), gap as u32)
    }
}

impl<'a> Fonts<'a> {
    pub(super) fn new(given: &'a [Font], warnings: &'a Warnings) -> Self {
        Self { given, faces: OnceLock::new(), warnings }
    }

    fn faces(&self) -> impl Iterator<Item = (FontKey, &Face)> + Clone {
        let read = || self.given.iter().cloned().chain([Font::builtin()]).map(Face::new).collect();
        (0..).map(FontKey).zip(self.faces.get_or_init(read))
    }
}

/// Among the faces in the family of the first, the nearest to a style.
fn nearest<'a>(
    faces: impl Iterator<Item = (FontKey, &'a Face)> + Clone,
    wanted: &usvg::Font,
) -> Option<FontKey> {
    let (_, first) = faces.clone().next()?;
    let family = faces.filter(|(_, face)| face.family == first.family);
    family.min_by_key(|(_, face)| face.distance(wanted)).map(|(key, _)| key)
}

impl FontResolver for Fonts<'_> {
    fn select_font(&self, wanted: &usvg::Font) -> Option<FontKey> {
        let named = |family| nearest(self.faces().filter(|(_, face)| face.is_of(family)), wanted);
        wanted.families().iter().find_map(named).or_else(|| nearest(self.faces(), wanted))
    }

    fn select_fallback(&self, c: char, wanted: &usvg::Font, used: &[FontKey]) -> Option<FontKey> {
        let has_it = |(_, face): &(FontKey, &Face)| face.font.glyph_id(c).is_some();
        if !self.faces().any(|face| has_it(&face)) {
            self.warnings.missing_character(c);
        }
        let unused = self.faces().filter(|(key, _)| !used.contains(key));
        // Giving up on this character would give up on the ones after it too.
        nearest(unused.clone().filter(has_it), wanted).or_else(|| nearest(unused, wanted))
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let (_, face) = self.faces().nth(key.0 as usize)?;
        Some(FontData::new(FileOf(face.font.clone()), face.font.face_index()))
    }
}

struct FileOf(Font);

impl AsRef<[u8]> for FileOf {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}
