//! From a name to a font.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::catalog::{Catalog, NORMAL_WIDTH, REGULAR};
use super::rules::generic;
use super::style_words::readings;
use crate::font::{FaceStyle, Font, fold};
use crate::{Error, Result};

const MAX_NEAR_NAMES: usize = 5;

/// The Jaro-Winkler similarity from which a name counts as near.
const NEAR: f64 = 0.75;

/// The font, and its family if that only stands in for the one that was asked for.
pub(super) fn open<'a>(catalog: &'a Arc<Catalog>, name: &str) -> Result<(Font, Option<&'a str>)> {
    let wanted = fold(name);
    let whole =
        catalog.members(&wanted).any(|index| catalog.faces[index].families.contains(&wanted));
    if !whole && let Some(font) = with_own_style(catalog, &wanted) {
        return Ok((font, None));
    }
    let named = catalog.faces.iter().position(|face| face.postscript_name == wanted);
    if let Some(index) = named.filter(|_| !catalog.by_family.contains_key(&wanted)) {
        return Ok((catalog.open(index, &catalog.faces[index].families[0])?, None));
    }
    let plain = (wanted.as_str(), REGULAR, NORMAL_WIDTH);
    let mut readings: Vec<_> = [plain].into_iter().chain(readings(&wanted)).collect();
    // An installed family is better than a substitute for a longer name.
    readings.sort_by_key(|(family, ..)| !catalog.by_family.contains_key(*family));
    for (asked, style, width) in readings {
        let Some((index, family)) = find(catalog, asked, style, width) else { continue };
        let font = catalog.open(index, &family)?;
        let stands_in = family != asked && generic(asked).is_none();
        let font = if asked == wanted { font } else { font.with_style(style)? };
        return Ok((font, stands_in.then_some(&catalog.faces[index].family)));
    }
    Err(not_found(catalog, name))
}

/// The nearest face of the best family for a name, and that family.
fn find(catalog: &Catalog, name: &str, style: FaceStyle, width: u16) -> Option<(usize, String)> {
    let candidates = catalog.rules.candidates(name, "en");
    let nearest =
        |family: String| Some((catalog.nearest(catalog.members(&family), style, width)?, family));
    // As in fontconfig, a weak family must be able to write the language.
    let writes =
        |(index, _): &(usize, _)| name == "emoji" || catalog.faces[*index].maps(&['A', 'z']);
    let weak = candidates.weak.into_iter().filter(|_| candidates.is_known);
    candidates
        .strong
        .into_iter()
        .find_map(nearest)
        .or_else(|| weak.filter_map(nearest).find(writes))
}

#[cfg(feature = "svg")]
pub(super) fn nearest_face(
    catalog: &Arc<Catalog>,
    name: &str,
    wish: crate::font::FaceWish,
) -> Option<Font> {
    use ttf_parser::os2::Style;

    let (name, faces) = (fold(name), &catalog.faces);
    let distance = |&index: &usize| {
        let face = &faces[index];
        let range = crate::font::FaceRange {
            weights: [*face.weights.start(), *face.weights.end()],
            widths: [crate::font::matching::width_of_class(face.width); 2],
            slants: [face.slant == Style::Normal, face.slant != Style::Normal || face.can_slant],
        };
        (range.distance(wish), face.rank, face.postscript_name.len())
    };
    let candidates = catalog.rules.candidates(&name, "en");
    let weak = candidates.weak.into_iter().filter(|_| generic(&name).is_some());
    let nearest = |family: String| Some((catalog.members(&family).min_by_key(distance)?, family));
    let writes = |(index, _): &(usize, String)| faces[*index].maps(&['A', 'z']);
    let found = candidates
        .strong
        .into_iter()
        .find_map(nearest)
        .or_else(|| weak.filter_map(nearest).find(writes));
    let by_face =
        || Some((faces.iter().position(|face| face.postscript_name == name)?, name.clone()));
    found.or_else(by_face).and_then(|(index, family)| catalog.open(index, &family).ok())
}

/// The face for a family followed by one of its own styles or named instances.
fn with_own_style(catalog: &Arc<Catalog>, wanted: &str) -> Option<Font> {
    let styled = catalog.faces.iter().enumerate().filter_map(|(index, face)| {
        let style = face.families.iter().find_map(|family| wanted.strip_prefix(family))?;
        (face.style == style || face.is_variable).then_some((index, style))
    });
    let mut styled: Vec<_> = styled.collect();
    styled.sort_by_key(|&(index, _)| {
        let face = &catalog.faces[index];
        (
            face.rank,
            super::catalog::distance(face, REGULAR, NORMAL_WIDTH),
            face.postscript_name.len(),
        )
    });
    styled.into_iter().find_map(|(index, style)| {
        let face = &catalog.faces[index];
        let font = catalog.open(index, &face.families[0]).ok()?;
        font.with_instance(style).ok().or((face.style == style).then_some(font))
    })
}

fn not_found(catalog: &Catalog, name: &str) -> Error {
    let wanted = fold(name);
    let nearness = |family: &str| {
        let family = fold(family);
        let similarity = strsim::jaro_winkler(&family, &wanted);
        if family.contains(&wanted) { 1.0 + similarity } else { similarity }
    };
    let families: BTreeSet<_> = catalog.faces.iter().map(|face| face.family.as_str()).collect();
    let mut near: Vec<_> = families.iter().map(|&family| (nearness(family), family)).collect();
    near.retain(|&(nearness, _)| nearness >= NEAR);
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    let near: Vec<_> = near.into_iter().take(MAX_NEAR_NAMES).map(|(_, name)| name).collect();
    let hint = match near.as_slice() {
        [] => format!("none of the {} installed families is near", families.len()),
        near => format!("near names are {}", near.join(", ")),
    };
    Error::invalid(format!("there is no font family {name:?}; {hint}"))
}
