//! The root of a document, and the start of its writing.

use std::path::Path;

use kurbo::Size;

use super::{Scope, Writer};
use crate::svg::css::{Property, Units, attribute_length};
use crate::svg::document::{Document, Node, Reading, read_sheets};
use crate::svg::source::{self, xml};
use crate::svg::stand_in::StandIns;
use crate::svg::text::{FontBook, FontChoices};
use crate::svg::warnings::quote;
use crate::{Color, Error, Result};

/// What usvg takes a percentage of the root's size to be of, for want of a `viewBox`.
const DEFAULT_SIDE: f64 = 100.0;

/// A document as usvg gets it.
pub(in crate::svg) struct Plain {
    pub(in crate::svg) text: String,
    /// What its root puts behind all of the picture.
    pub(in crate::svg) background: Option<Color>,
    /// Whether it is of one element, which has no viewport of its own to be drawn in.
    pub(in crate::svg) is_excerpt: bool,
    pub(in crate::svg) fonts: FontChoices,
}

/// `folder` is what its addresses are relative to, `embedding` how many documents it lies in, and
/// `depth` how many of their elements.
pub(in crate::svg) fn write(
    bytes: &[u8],
    (folder, embedding, depth): (Option<&Path>, usize, usize),
    reading: Reading<'_>,
    stand_ins: &mut StandIns,
) -> Result<Plain> {
    let text = source::decode(bytes, reading.allowance)?;
    let xml = source::parse(&text)?;
    let (root, options, is_outermost) = (xml.root_element(), reading.options, embedding == 0);
    let mut units = Units::initial(options.pixels_per_inch());
    (units.window, units.viewport) = sizes(root, &units);
    // As for an image in a page, conditions see the size that it is drawn at.
    let window = units.window * if is_outermost { options.fit(units.window) } else { 1.0 };
    let sheet = read_sheets(root, reading, (Units { window, ..units }, folder), is_outermost)?;
    let color = options.color.filter(|_| is_outermost).unwrap_or(Color::BLACK);
    let document = Document::new(root, &sheet, reading, (units, folder), color)?;
    let (out, open, only, outlines, boxes, pictures) = Default::default();
    let fonts = FontBook::new(reading, &sheet.font_faces);
    let mut writer = Writer {
        document,
        fonts,
        stand_ins,
        out,
        open,
        embedding,
        depth,
        only,
        outlines,
        boxes,
        pictures,
        has_text: false,
        blend_count: 0,
    };
    let chosen = options.element.as_deref().filter(|_| is_outermost).map(|id| {
        writer
            .document
            .by_id(id.trim_start_matches('#'))
            .ok_or_else(|| Error::invalid(format!("no element has the id {}", quote(id))))
    });
    let chosen = chosen.transpose()?.filter(|&chosen| chosen != root);
    let background = writer.root(chosen, units.viewport)?;
    if writer.has_text {
        reading.warnings.append(std::mem::take(&mut writer.document.cascade.text_warnings));
    }
    let is_excerpt = chosen.is_some_and(|chosen| !has_own_viewport(chosen));
    Ok(Plain { text: writer.out.into_text(), background, is_excerpt, fonts: writer.fonts.choices })
}

/// The size of a root, and that of its viewport in its own user units.
fn sizes(root: Node<'_>, units: &Units) -> (Size, Size) {
    let view_box = xml::view_box(root);
    let whole = view_box.unwrap_or(Size::new(DEFAULT_SIDE, DEFAULT_SIDE));
    let side = |name, whole| {
        attribute_length(root.attribute(name)?, units, whole).filter(|&side| side > 0.0)
    };
    let size = match (side("width", whole.width), side("height", whole.height), view_box) {
        (Some(width), None, Some(view_box)) => view_box * (width / view_box.width),
        (None, Some(height), Some(view_box)) => view_box * (height / view_box.height),
        (width, height, _) => {
            Size::new(width.unwrap_or(whole.width), height.unwrap_or(whole.height))
        }
    };
    (size, view_box.unwrap_or(size))
}

fn has_own_viewport(node: Node<'_>) -> bool {
    node.has_tag_name("symbol") && xml::view_box(node).is_some()
}

impl<'a> Writer<'_, 'a> {
    /// Writes all, or the `chosen` element, and returns the background.
    fn root(&mut self, chosen: Option<Node<'a>>, viewport: Size) -> Result<Option<Color>> {
        let root = chosen.filter(|&own| has_own_viewport(own)).unwrap_or(self.document.root);
        let style = self.document.style_in_place(root, viewport)?;
        let (size, viewport) = sizes(root, &self.document.units(&style, viewport));
        let is_relative = |name| root.attribute(name).is_none_or(|side| side.trim().ends_with('%'));
        // A document with no size is as large as its contents.
        let needs_bounds =
            xml::view_box(root).is_none() && (is_relative("width") || is_relative("height"));
        let scope = Scope { needs_bounds, ..Scope::new(viewport) };
        let start = self.out.start("svg");
        self.some_attributes(root, "width height viewBox preserveAspectRatio", &style, viewport);
        let is_in_flow = |own: Node<'_>| {
            own.ancestors()
                .skip(1)
                .filter(Node::is_element)
                .all(|own| matches!(own.tag_name().name(), "svg" | "g" | "a" | "switch"))
        };
        if let Some(chosen) = chosen.filter(|&own| own.has_tag_name("symbol") || !is_in_flow(own)) {
            self.end(start, ">")?;
            let style = self.document.style_in_place(chosen, viewport)?;
            self.inside(chosen, |writer| match chosen.has_tag_name("symbol") {
                true => writer.children(chosen, &style, scope),
                false => writer.drawn(chosen, &style, scope),
            })?;
            return Ok(None);
        }
        self.only = chosen.into_iter().flat_map(|chosen| chosen.ancestors()).collect();
        let is_shown = style.is_displayed() && self.document.passes_tests(root);
        self.inside(root, |writer| {
            // usvg would turn the root about its middle once more.
            writer.out.attribute("transform-origin", "0 0");
            writer.transform("transform", (root, &style), Scope::new(size))?;
            let scope = writer.layer_effects(root, &style, scope)?;
            writer.end(start, ">")?;
            if is_shown { writer.children(root, &style, scope) } else { Ok(()) }
        })?;
        Ok(style
            .color(Property::BackgroundColor)
            .filter(|color| color.a > 0 && is_shown && chosen.is_none()))
    }
}
