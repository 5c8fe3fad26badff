//! `<text>` and the labels in `<foreignObject>` to glyphs, through the crate's own `text` module.
//!
//! Both gather their `characters`, in `span`s whose `fonts` are chosen as CSS says, and have them
//! shaped. `element` reads a `<text>`, `chunks` places its clusters, and `track` is the path that they
//! may follow. `label` reads HTML into `boxes`, and `lines` wraps it. `marks` then gives the placed
//! clusters their outlines and decorations.

mod boxes;
mod characters;
mod chunks;
mod element;
mod fonts;
mod label;
mod lines;
mod marks;
mod span;
mod track;

pub(super) use element::lay_out_text;
pub(super) use fonts::{FontBook, FontChoices};
pub(super) use label::{foreign_tag, lay_out_label};
pub(super) use marks::{Paints, Typeset};
pub(super) use span::Stripes;
