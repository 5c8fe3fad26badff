//! Characters to glyphs.
//!
//! `itemize` cuts a string into the `item`s that can each be shaped in one go. It takes their
//! direction from `bidi`, their writing system from `script` and their font from `fallback`. The
//! `shaper` then gives each item its glyphs.

mod bidi;
mod fallback;
mod item;
mod itemize;
mod script;
mod shaper;

pub(super) use bidi::visual_order;
pub(super) use fallback::{Missing, describe_missing};
pub(super) use item::{Item, Paragraph};
pub(super) use itemize::itemize;
pub(super) use script::is_cursive;
pub(super) use shaper::{ShapedGlyph, Shaper};
