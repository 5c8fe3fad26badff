//! Which fonts a style tries in turn.

use std::collections::HashMap;
use std::sync::Arc;

use crate::font::{FaceWish, fold};
use crate::svg::SvgOptions;
use crate::svg::css::{Family, FontFace, Property, Style, Value};
use crate::svg::document::Reading;
use crate::svg::limits::Limit;
use crate::svg::warnings::quote;
use crate::{ErrorKind, Font, Result};

/// The most fonts that one style tries, besides those of the caller.
const MAX_CHAIN: usize = 256;

/// What all the documents of a reading did for want of fonts.
#[derive(Default)]
pub(in crate::svg) struct FontChoices {
    pub(in crate::svg) has_substituted: bool,
    /// The name of each installed font that was taken for missing characters, and those.
    pub(in crate::svg) borrowed: Vec<(String, Vec<char>)>,
}

/// The fonts that one document can use.
pub(in crate::svg) struct FontBook<'a> {
    reading: Reading<'a>,
    faces: &'a [FontFace],
    /// The font of each `@font-face` that has been needed, if it could be read.
    loaded: HashMap<usize, Option<Font>>,
    /// The caller's fonts and then the built-in one, with their folded families.
    given: Vec<(Font, String)>,
    chains: HashMap<Request, Arc<[Font]>>,
    /// A font for each family in each style, so that those that differ only in size share them.
    found: HashMap<(Family, [u32; 3]), Vec<Font>>,
    pub(in crate::svg) choices: FontChoices,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    families: Vec<Family>,
    wish: [u32; 3],
    /// Values for the axes, as in `opsz=12,`.
    axes: String,
}

impl<'a> FontBook<'a> {
    pub(in crate::svg) fn new(reading: Reading<'a>, faces: &'a [FontFace]) -> Self {
        let (loaded, given, chains, found, choices) = Default::default();
        Self { reading, faces, loaded, given, chains, found, choices }
    }

    pub(super) fn chain(&mut self, style: &Style) -> Result<Arc<[Font]>> {
        let may_make = |what| {
            style.text(Property::FontSynthesis).is_empty()
                || style.has_word(Property::FontSynthesis, what)
        };
        let wish = FaceWish {
            weight: style.number(Property::FontWeight).unwrap_or(400.0) as f32,
            width: style.number(Property::FontStretch).unwrap_or(100.0) as f32,
            italic: matches!(style.word(Property::FontStyle), "italic" | "oblique"),
            may_thicken: may_make("weight"),
            may_slant: may_make("style"),
        };
        let families = if let Value::Families(list) = style.get(Property::FontFamily) {
            &list[..]
        } else {
            &[]
        };
        self.reading.allowance.spend(Limit::StyleSteps, 4 * families.len() as u64)?;
        let plain =
            Request { families: families.into(), wish: wish.to_bits(), axes: String::new() };
        let chain = self.kept(plain.clone(), |book| book.choose(families, wish))?;
        let is_optical = style.word(Property::FontOpticalSizing) != "none"
            && chain.iter().any(Font::has_optical_sizes);
        let size =
            if is_optical { format!("opsz={},", style.font_size() as f32) } else { String::new() };
        let axes = size + style.text(Property::FontVariationSettings);
        self.kept(Request { axes: axes.clone(), ..plain }, |_| {
            chain.iter().map(|font| font.with_any_axes(&axes)).collect()
        })
    }

    fn kept(
        &mut self,
        request: Request,
        make: impl FnOnce(&mut Self) -> Result<Vec<Font>>,
    ) -> Result<Arc<[Font]>> {
        if let Some(chain) = self.chains.get(&request) {
            return Ok(chain.clone());
        }
        self.reading.allowance.spend(Limit::FontStyles, 1)?;
        let chain: Arc<[Font]> = make(self)?.into();
        self.chains.insert(request, chain.clone());
        Ok(chain)
    }

    fn choose(&mut self, families: &[Family], wish: FaceWish) -> Result<Vec<Font>> {
        let options = self.reading.options;
        if self.given.is_empty() {
            let all = options.fonts.iter().cloned().chain([Font::builtin()]);
            self.given =
                all.map(|font| (font.clone(), fold(&font.family().unwrap_or_default()))).collect();
        }
        let mut chain = Vec::new();
        for family in families.iter().take(MAX_CHAIN) {
            chain.extend(self.family(family, wish)?);
        }
        chain.truncate(MAX_CHAIN);
        let is_substituted = chain.is_empty()
            && !matches!(families, [] | [Family::Generic("sans-serif" | "system-ui"), ..]);
        // Where a browser's fonts are at hand, so is its default.
        let is_browser = options.uses_installed_families();
        if chain.is_empty() && is_browser && options.fonts.is_empty() {
            chain = self.family(&Family::Generic("serif"), wish)?;
        }
        let count = self.given.len()
            - usize::from(is_browser && !(chain.is_empty() && options.fonts.is_empty()));
        for (font, family) in &self.given[..count] {
            let nearest = self
                .nearest_given(wish, |_, own| own == family && !own.is_empty())
                .unwrap_or(font)
                .fitted_to(wish)?;
            if !chain.iter().any(|known| known.is_same(&nearest)) {
                chain.push(nearest);
            }
        }
        if is_substituted {
            self.note_substitute(&families[0], &chain[0]);
        }
        Ok(chain)
    }

    fn note_substitute(&mut self, wanted: &Family, taken: &Font) {
        let wanted = match wanted {
            Family::Named(name) => quote(name),
            Family::Generic(name) => (*name).into(),
        };
        let taken = taken.name_for_messages();
        let (lack, advice) = match self.reading.options.uses_installed_families() {
            true => ("installed", ""),
            false => ("among the given fonts", "; --system-fonts would try the installed ones"),
        };
        self.reading.warnings.tolerate(format!(
            "the font family {wanted} is not {lack}, so {taken} stands in for it{advice}"
        ));
        self.choices.has_substituted = true;
    }

    /// The nearest face of a family. There may be several, each with a part of the characters.
    fn family(&mut self, family: &Family, wish: FaceWish) -> Result<Vec<Font>> {
        let key = (family.clone(), wish.to_bits());
        if !self.found.contains_key(&key) {
            self.reading.allowance.spend(Limit::FontStyles, 1)?;
            let faces = match family {
                Family::Named(name) => self.named(name, wish)?,
                Family::Generic(generic) => self.generic(generic, wish)?,
            };
            self.found.insert(
                key.clone(),
                faces.iter().map(|face| face.fitted_to(wish)).collect::<Result<_>>()?,
            );
        }
        Ok(self.found[&key].clone())
    }

    fn generic(&mut self, generic: &'static str, wish: FaceWish) -> Result<Vec<Font>> {
        let options = self.reading.options;
        if let Some((_, name)) =
            options.generic_families.iter().rfind(|(own, _)| own.name() == generic)
        {
            return self.named(name, wish);
        }
        let given = self
            .nearest_given(wish, |font, _| generic == "monospace" && font.describe().monospaced)
            .cloned();
        // The families that browsers start with come before the system's own choice.
        let usual = match generic {
            "serif" => ["Times New Roman", generic],
            "sans-serif" => ["Arial", generic],
            "system-ui" => [generic, "sans-serif"],
            _ => [generic; 2],
        };
        let installed = || usual.iter().find_map(|name| installed(options, name, wish));
        Ok(given.or_else(installed).into_iter().collect())
    }

    fn named(&mut self, name: &str, wish: FaceWish) -> Result<Vec<Font>> {
        self.reading.allowance.spend(Limit::StyleSteps, self.faces.len() as u64)?;
        let declared = self
            .faces
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, face)| face.family.eq_ignore_ascii_case(name));
        let least = declared.clone().map(|(_, face)| face.range.distance(wish)).min();
        let mut fonts = Vec::new();
        for (index, face) in
            declared.filter(|(_, face)| Some(face.range.distance(wish)) == least).take(MAX_CHAIN)
        {
            if !self.loaded.contains_key(&index) {
                self.loaded.insert(index, load(face, self.reading)?);
            }
            fonts.extend(self.loaded[&index].clone());
        }
        if fonts.is_empty() {
            let wanted = fold(name);
            let given = self.nearest_given(wish, |_, family| *family == wanted).cloned();
            // The built-in font has fewer faces than the same family may have installed.
            let is_builtin = given
                .as_ref()
                .zip(self.given.last())
                .is_some_and(|(font, last)| font.is_same(&last.0));
            let installed = || installed(self.reading.options, name, wish);
            fonts.extend(if is_builtin { installed().or(given) } else { given.or_else(installed) });
        }
        Ok(fonts)
    }

    fn nearest_given(
        &self,
        wish: FaceWish,
        is_wanted: impl Fn(&Font, &String) -> bool,
    ) -> Option<&Font> {
        let (_, family) = self.given.iter().find(|(font, family)| is_wanted(font, family))?;
        let members = self.given.iter().filter(|(_, own)| own == family).map(|(font, _)| font);
        members.min_by_key(|font| font.face_range().distance(wish))
    }
}

#[cfg_attr(
    not(feature = "system-fonts"),
    expect(unused_variables, reason = "no font is installed")
)]
fn installed(options: &SvgOptions, name: &str, wish: FaceWish) -> Option<Font> {
    #[cfg(feature = "system-fonts")]
    return options.family_fonts()?.nearest_face(name, wish);
    #[cfg(not(feature = "system-fonts"))]
    None
}

/// The first source of a face that can be read. Those that cannot are reported only if none can.
fn load(face: &FontFace, reading: Reading<'_>) -> Result<Option<Font>> {
    let is_embedded = |address: &&String| address.trim_start().starts_with("data:");
    let (embedded, linked): (Vec<_>, Vec<_>) = face.addresses.iter().partition(is_embedded);
    let local = || {
        face.local_names.iter().find_map(|name| installed(reading.options, name, FaceWish::REGULAR))
    };
    if let Some(font) = embedded.is_empty().then(local).flatten() {
        return Ok(Some(font));
    }
    let mut fault = None;
    for address in embedded.into_iter().chain(linked) {
        let Some(file) = reading.files.read("font", address, face.folder.as_deref())? else {
            continue;
        };
        match Font::from_bytes(file.bytes, 0) {
            Ok(font) => {
                return reading
                    .allowance
                    .spend(Limit::FileBytes, font.bytes().len() as u64)
                    .map(|()| Some(font));
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => return Err(error),
            Err(error) => fault = Some(error),
        }
    }
    fault.iter().for_each(|error| {
        reading.warnings.add(format!("the @font-face {} is not used: {error}", quote(&face.family)))
    });
    Ok(None)
}

impl FontChoices {
    pub(in crate::svg) fn add_loans(&mut self, loans: impl Iterator<Item = (String, Vec<char>)>) {
        for (name, characters) in loans {
            match self.borrowed.iter_mut().find(|(known, _)| *known == name) {
                Some((_, all)) => {
                    all.extend(characters);
                    all.sort_unstable();
                    all.dedup();
                }
                None => self.borrowed.push((name, characters)),
            }
        }
    }
}
