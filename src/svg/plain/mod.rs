//! A document to *plain* SVG, which has no CSS, no text, no links to files and no cycles. That is
//! what usvg gets, and its limits are counted as it is written, so the two cannot disagree.
//!
//! `root` starts the walk, and `structure` follows groups and copies. `shape`, `image` and `text`
//! write what is drawn, each with all of the `paint` that it inherits, and `effects` adds what a group may
//! have too. A `definition` is written when it is first needed, under a new id. `attributes` checks
//! what is passed on as it is, and `output` holds the result and its cost.

mod attributes;
mod definition;
mod effects;
mod image;
mod output;
mod paint;
mod root;
mod shape;
mod structure;
mod text;

use std::collections::HashMap;

use kurbo::{Rect, Size};
use usvg::roxmltree::NodeId;

use super::css::Style;
use super::document::{Document, Node};
use super::limits::{MAX_DEPTH, too_deep};
use super::outline::Outline;
use super::stand_in::StandIns;
use super::text::{FontBook, Stripes};
use crate::Result;
use output::Output;
pub(super) use root::write;

struct Writer<'w, 'a> {
    document: Document<'a>,
    fonts: FontBook<'a>,
    stand_ins: &'w mut StandIns,
    out: Output,
    /// The elements that are being written, through references too.
    open: Vec<NodeId>,
    /// How many documents this one is embedded in, and how many of their elements are open.
    embedding: usize,
    depth: usize,
    /// If only one element is drawn, that and then its ancestors.
    only: Vec<Node<'a>>,
    /// What is kept of elements that are written more than once.
    outlines: HashMap<NodeId, Outline>,
    boxes: HashMap<NodeId, (Context, [Rect; 2])>,
    pictures: HashMap<&'a str, Option<image::Picture>>,
    has_text: bool,
    /// How many elements with a blend mode have been written.
    blend_count: usize,
}

/// What an element takes from those around it, besides its style.
#[derive(Clone, Copy, PartialEq)]
struct Scope {
    viewport: Size,
    /// The width and the height that a `use` gives to the viewport that it copies.
    given_size: [Option<f64>; 2],
    stripes: Stripes,
    is_in_clip: bool,
    /// Whether it is in a definition or a copy, and so may be written many times.
    is_copy: bool,
    /// Whether an effect around it depends on its box.
    needs_bounds: bool,
}

/// All that the writing of an element depends on.
type Context = (Style, Scope);

impl Scope {
    fn new(viewport: Size) -> Self {
        Self {
            viewport,
            given_size: [None; 2],
            stripes: Stripes::default(),
            is_in_clip: false,
            is_copy: false,
            needs_bounds: false,
        }
    }
}

impl<'a> Writer<'_, 'a> {
    /// Writes something while an element is open.
    fn inside<T>(
        &mut self,
        node: Node<'a>,
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth + self.open.len() >= MAX_DEPTH {
            return Err(too_deep());
        }
        self.open.push(node.id());
        let outcome = write(self);
        self.open.pop();
        outcome
    }

    /// The element at an address, unless it is missing or the reference would close a cycle.
    fn follow(&self, kind: &str, address: &str) -> Option<Node<'a>> {
        let target = self.document.target(kind, address)?;
        // A shape may be copied within a definition that it uses. The definition then ends the cycle.
        let is_definition = |id: &NodeId| {
            self.document.root.document().get_node(*id).is_some_and(|own| {
                matches!(own.tag_name().name(), "marker" | "mask" | "pattern" | "clipPath")
            })
        };
        let mut around = self
            .open
            .iter()
            .rev()
            .take_while(|id| !(kind.starts_with("<use>") && is_definition(id)));
        let is_cycle = around.any(|id| *id == target.id());
        if is_cycle {
            self.document.warn(format!(
                "the {kind} {} refers back to itself, and that reference is dropped",
                super::warnings::quote(address)
            ));
        }
        Some(target).filter(|_| !is_cycle)
    }

    /// Whether one of an element's own children is left out because only another is drawn.
    fn is_passed_over(&self, parent: Node<'a>, child: Node<'a>, scope: Scope) -> bool {
        !scope.is_copy
            && self.only.iter().skip(1).any(|own| *own == parent)
            && !self.only.contains(&child)
    }
}
