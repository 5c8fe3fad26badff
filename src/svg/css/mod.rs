//! Style sheets and `style` attributes to the computed style of each element, as in a browser.
//!
//! `sheet` reads the rules, with the help of `selector`, `media`, `font_face` and
//! `declaration`. For each element
//! `cascade` orders the declarations that apply, fills in their `variables`, takes a `shorthand`
//! apart, and has `values` read the rest. The result is a `style` with a value for each `property`.
//! What is known to matter and is not drawn is listed in `unsupported`.

mod cascade;
mod declaration;
mod font_face;
mod html;
mod media;
mod property;
mod selector;
mod sheet;
mod shorthand;
mod style;
mod unsupported;
mod values;
mod variables;

pub(super) use cascade::Cascade;
pub(super) use font_face::FontFace;
pub(super) use property::Property;
pub(super) use sheet::{Origin, Sheet, SheetReader};
pub(super) use style::{Family, FilterStep, Style, Value};
pub(super) use values::{Units, attribute_length, attribute_lengths, clip_shape, transform_of};
