//! Reading a style off the end of a name, as in `Arial Bold Italic`.

use super::catalog::{NORMAL_WIDTH, REGULAR};
use crate::font::{FaceStyle, named_weight};

/// Longer words come before those that they end in.
const WIDTHS: [(&str, u16); 8] = [
    ("extracondensed", 2),
    ("semicondensed", 4),
    ("condensed", 3),
    ("narrow", 3),
    ("extraexpanded", 8),
    ("semiexpanded", 6),
    ("expanded", 7),
    ("wide", 7),
];

/// The longest word for a weight.
const LONGEST: usize = 10;

/// Each way to read a folded name as a family with a style and a width, the longest family first.
pub(super) fn readings(name: &str) -> impl Iterator<Item = (&str, FaceStyle, u16)> {
    let shorter =
        |&(rest, style, width): &(&str, FaceStyle, u16)| -> Option<(usize, FaceStyle, u16)> {
            if let Some(family) = rest.strip_suffix("italic").or(rest.strip_suffix("oblique")) {
                return Some((family.len(), FaceStyle { italic: true, ..style }, width));
            }
            if let Some((word, width)) = WIDTHS.into_iter().find(|(word, _)| rest.ends_with(word)) {
                return Some((rest.len() - word.len(), style, width));
            }
            (rest.len().saturating_sub(LONGEST)..rest.len()).find_map(|start| {
                Some((
                    start,
                    FaceStyle { weight: named_weight(rest.get(start..)?)?, ..style },
                    width,
                ))
            })
        };
    let next =
        move |reading: &_| shorter(reading).map(|(len, style, width)| (&name[..len], style, width));
    // A style has a weight, a slant and a width at most.
    std::iter::successors(Some((name, REGULAR, NORMAL_WIDTH)), next).skip(1).take(3)
}
