//! Characters to glyphs.
//!
//! `itemize` cuts a string into the `item`s that can each be shaped in one go. It takes their
//! direction from `bidi`, their writing system from `script` and their font from `fallback`, which
//! consult the tables of `extensions` and `emoji`. `upright` says which are turned in a column, and
//! `borrowing` may fill what the fonts lack from installed ones. The `shaper` then gives each item its glyphs.

mod bidi;
#[cfg(feature = "system-fonts")]
mod borrowing;
mod emoji;
mod extensions;
mod fallback;
mod item;
mod itemize;
mod script;
mod shaper;
mod upright;

pub(super) use bidi::visual_order;
#[cfg(feature = "system-fonts")]
pub(super) use borrowing::borrow;
pub(super) use fallback::{Missing, code_points};
pub(super) use item::{Item, Paragraph, Traits};
pub(super) use itemize::{LINE_ENDS, itemize};
pub(super) use script::is_cursive;
pub(super) use shaper::{ShapedGlyph, Shaper};
#[cfg(feature = "svg")]
pub(super) use upright::is_turned_in;
