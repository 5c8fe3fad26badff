//! Properties that change a browser's picture and are not drawn. Any other that is unknown, such as
//! `cursor` or an editor's own, is passed over without a word.

use super::property::Scope::{self, *};

/// Where it matters, and the values with which it changes nothing.
pub(super) type Unsupported = (&'static str, Scope, &'static [&'static str]);

const NONE: &[&str] = &["none"];
const NO_LINE: &[&str] =
    &["none", "0", "0px", "hidden", "medium", "0 none", "0px none", "medium none"];

const ALL: &[Unsupported] = &[
    ("all", Anything, &[]),
    ("animation", Anything, NONE),
    ("animation-name", Anything, NONE),
    ("backdrop-filter", Anything, NONE),
    ("clip", Anything, &["auto"]),
    ("mask-composite", Anything, &["add"]),
    ("mask-mode", Anything, &["match-source"]),
    ("offset", Anything, NONE),
    ("offset-path", Anything, NONE),
    ("outline", Anything, NO_LINE),
    ("outline-style", Anything, NONE),
    ("perspective", Anything, NONE),
    ("zoom", Anything, &["1", "100%", "normal"]),
    ("font-palette", Text, &["normal"]),
    ("font-size-adjust", Text, NONE),
    ("glyph-orientation-vertical", Text, &["auto"]),
    ("text-combine-upright", Text, NONE),
    ("text-decoration-thickness", Text, &["auto", "from-font"]),
    ("text-emphasis", Text, NONE),
    ("text-shadow", Text, NONE),
    ("text-underline-offset", Text, &["auto"]),
    ("background-image", Boxes, NONE),
    ("border", Boxes, NO_LINE),
    ("border-top", Boxes, NO_LINE),
    ("border-right", Boxes, NO_LINE),
    ("border-bottom", Boxes, NO_LINE),
    ("border-left", Boxes, NO_LINE),
    ("border-style", Boxes, NO_LINE),
    ("border-radius", Boxes, &["0", "0px"]),
    ("box-shadow", Boxes, NONE),
    ("column-count", Boxes, &["auto", "1"]),
    ("float", Boxes, NONE),
    ("gap", Boxes, &["normal", "0", "0px"]),
    ("min-height", Boxes, &["auto", "0", "0px"]),
    ("position", Boxes, &["static", "relative"]),
    ("text-indent", Boxes, &["0", "0px"]),
    ("text-overflow", Boxes, &["clip"]),
    ("text-stroke", Boxes, &["0", "0px"]),
];

pub(super) fn named(name: &str) -> Option<&'static Unsupported> {
    ALL.iter().find(|(own, ..)| *own == name)
}

/// Whether a value of `background` has an image.
pub(super) fn has_image(background: &str) -> bool {
    let text = background.to_ascii_lowercase();
    text.contains("url(") || text.contains("gradient(")
}

pub(super) fn is_harmless((.., harmless): &Unsupported, value: &str) -> bool {
    let defaults = ["initial", "inherit", "unset", "revert"];
    harmless.iter().chain(&defaults).any(|own| own.eq_ignore_ascii_case(value))
}

/// Whether SVG has an attribute for one of them.
pub(super) fn is_attribute(name: &str) -> bool {
    matches!(name, "clip" | "font-size-adjust" | "glyph-orientation-vertical")
}
