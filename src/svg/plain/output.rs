//! The text for usvg, and what it will cost.

use std::collections::HashMap;
use std::fmt::{self, Display, Write};

use kurbo::{Rect, Size};
use usvg::roxmltree::NodeId;

use super::{Context, Writer};
use crate::svg::limits::{Limit, past};
use crate::svg::stand_in::{self, StandIn};
use crate::{Color, Result};

/// The most uses of paint servers and effects that usvg may get at once. It looks through all of
/// them for each.
const MAX_REFERENCES: u64 = 65_536;

/// What usvg will make of some text, with each copy counted.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) elements: u64,
    pub(super) bytes: u64,
    /// The bytes of path data that stand-ins keep from usvg. They are still drawn.
    pub(super) outline_bytes: u64,
    pub(super) references: u64,
    /// Each paint that is `context-fill` or `context-stroke`.
    pub(super) context_paints: u64,
}

impl Cost {
    fn zip(self, other: Self, join: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            elements: join(self.elements, other.elements),
            bytes: join(self.bytes, other.bytes),
            outline_bytes: join(self.outline_bytes, other.outline_bytes),
            references: join(self.references, other.references),
            context_paints: join(self.context_paints, other.context_paints),
        }
    }

    pub(super) fn times(self, count: u64) -> Self {
        self.zip(self, |own, _| own.saturating_mul(count))
    }
}

/// An element that is among the definitions. One that came to nothing has no id.
#[derive(Clone, Copy)]
pub(super) struct Defined {
    pub(super) id: Option<Id>,
    pub(super) cost: Cost,
}

#[derive(Clone, Copy)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "d{}", self.0)
    }
}

/// A colour as usvg reads it.
pub(super) struct Hex(pub(super) Color);

impl Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:08x}", u32::from_be_bytes(self.0.to_array()))
    }
}

/// One document for usvg.
#[derive(Default)]
pub(super) struct Output {
    pub(super) body: String,
    definitions: String,
    definition_count: usize,
    pub(super) cost: Cost,
    pub(super) known: HashMap<NodeId, Defined>,
    /// The latest copy of each element that a `use` names.
    pub(super) copies: HashMap<NodeId, (Context, Defined)>,
}

impl Output {
    /// Starts a tag, and returns where.
    pub(super) fn start(&mut self, tag: &str) -> usize {
        let start = self.body.len();
        self.body.extend(["<", tag]);
        start
    }

    pub(super) fn attribute(&mut self, name: &str, value: impl Display) {
        let _ = write!(self.body, r#" {name}="{value}""#);
    }

    /// An attribute with the document's own text.
    pub(super) fn quote(&mut self, name: &str, text: &str) {
        self.body.extend([" ", name, "=\""]);
        for part in text.split_inclusive(['"', '&', '<']) {
            match part.as_bytes().last() {
                Some(&sign @ (b'"' | b'&' | b'<')) => {
                    _ = write!(self.body, "{}&#{sign};", &part[..part.len() - 1])
                }
                _ => self.body += part,
            }
        }
        self.body.push('"');
    }

    pub(super) fn close(&mut self, tag: &str) {
        self.body.extend(["</", tag, ">"]);
    }

    /// The whole document, if its body is that of a root that is not yet closed.
    pub(super) fn into_text(mut self) -> String {
        self.body.extend(["<defs>", &self.definitions, "</defs></svg>"]);
        self.body
    }
}

impl Writer<'_, '_> {
    pub(super) fn charge(&mut self, cost: Cost) -> Result<()> {
        let allowance = self.document.reading.allowance;
        allowance.spend(Limit::CopiedElements, cost.elements)?;
        allowance.spend(Limit::CopiedBytes, cost.bytes.saturating_add(cost.outline_bytes))?;
        self.out.cost = self.out.cost.zip(cost, u64::saturating_add);
        if self.out.cost.references > MAX_REFERENCES {
            return Err(past(&format!(
                "{MAX_REFERENCES} uses of paints and effects within one element, with a copy for each use"
            )));
        }
        Ok(())
    }

    /// Ends the tag that began at `start` with `>` or `/>`, and pays for it.
    pub(super) fn end(&mut self, start: usize, ending: &str) -> Result<()> {
        self.out.body += ending;
        self.charge(Cost {
            elements: 1,
            bytes: (self.out.body.len() - start) as u64,
            ..Cost::default()
        })
    }

    /// Writes at most one element, as a definition.
    pub(super) fn define(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Defined> {
        let (outer, before) = (std::mem::take(&mut self.out.body), self.out.cost);
        write(self)?;
        let out = &mut self.out;
        let text = std::mem::replace(&mut out.body, outer);
        let id = text.find([' ', '/', '>']).map(|name_end| {
            out.definition_count += 1;
            let (id, (name, rest)) = (Id(out.definition_count), text.split_at(name_end));
            let _ = write!(out.definitions, r#"{name} id="{id}"{rest}"#);
            id
        });
        Ok(Defined { id, cost: out.cost.zip(before, u64::saturating_sub) })
    }

    /// Writes a document of its own, with a viewport that changes no coordinate.
    pub(super) fn apart(
        &mut self,
        viewport: Size,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<String> {
        let outer = std::mem::take(&mut self.out);
        let _ = write!(
            self.out.body,
            r#"<svg width="{}" height="{}">"#,
            viewport.width as f32, viewport.height as f32
        );
        write(self)?;
        Ok(std::mem::replace(&mut self.out, outer).into_text())
    }

    /// Starts the `<path>` of a stand-in.
    pub(super) fn start_stand_in(&mut self, content: StandIn, bounds: Rect) -> usize {
        let start = self.out.start("path");
        stand_in::write_attributes(&mut self.out.body, self.stand_ins.add(content), bounds);
        start
    }

    /// The boxes around the fills and around the strokes of plain SVG.
    pub(super) fn boxes_of(&self, plain: &str) -> Result<[Rect; 2]> {
        let tree = crate::svg::tree::resolve(
            plain,
            self.stand_ins,
            self.document.reading.options.pixels_per_inch(),
        )?;
        let side = |own: usvg::Rect| {
            Rect::new(own.left().into(), own.top().into(), own.right().into(), own.bottom().into())
        };
        Ok([tree.root().bounding_box(), tree.root().stroke_bounding_box()]
            .map(|own| own.map_or(Rect::ZERO, side)))
    }
}
