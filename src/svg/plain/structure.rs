//! Groups, viewports and copies.

use kurbo::{Rect, Size};

use super::output::Cost;
use super::{Scope, Writer};
use crate::Result;
use crate::svg::css::{Property, Style};
use crate::svg::document::Node;
use crate::svg::source::xml;
use crate::svg::stand_in::StandIn;
use crate::svg::text::foreign_tag;

/// About the most elements that usvg gets at once. It takes no more than a million, keeps them all
/// in memory, and is slow with many gradients or clips.
const PART_ELEMENTS: u64 = 16_384;

fn is_drawn(tag: &str) -> bool {
    matches!(
        tag,
        "g" | "a"
            | "svg"
            | "switch"
            | "use"
            | "image"
            | "text"
            | "foreignObject"
            | "path"
            | "rect"
            | "circle"
            | "ellipse"
            | "line"
            | "polyline"
            | "polygon"
    )
}

impl<'a> Writer<'_, 'a> {
    pub(super) fn children(&mut self, parent: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let scope = Scope { stripes: scope.stripes.with(style), given_size: [None; 2], ..scope };
        let mut rest = parent.children().peekable();
        let mut write_some = |writer: &mut Self| {
            while let Some(child) =
                rest.next_if(|_| scope.is_copy || writer.out.cost.elements < PART_ELEMENTS)
            {
                if !writer.is_passed_over(parent, child, scope) {
                    writer.element(child, style, scope)?;
                }
            }
            Ok(rest.clone().any(|own| own.is_element()))
        };
        let mut has_more = write_some(self)?;
        while has_more {
            self.part(scope, &mut |writer| write_some(writer).map(|is_left| has_more = is_left))?;
        }
        Ok(())
    }

    /// Writes some elements as a document of their own, and a stand-in for that.
    #[inline(never)]
    fn part(&mut self, scope: Scope, write: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let blends_before = self.blend_count;
        let text = self.apart(scope.viewport, write)?;
        let bounds =
            if scope.needs_bounds { self.boxes_of(&text)?[0] } else { scope.viewport.to_rect() };
        let start = self.start_stand_in(
            StandIn::Document { text, blends: self.blend_count > blends_before },
            bounds,
        );
        self.end(start, "/>")
    }

    /// Writes a node as at most one element.
    pub(super) fn element(&mut self, node: Node<'a>, parent: &Style, scope: Scope) -> Result<()> {
        self.document.visit(node)?;
        let Some(tag) = xml::svg_name(node) else { return Ok(()) };
        let is_copied_symbol = tag == "symbol"
            && self.open.last().is_some_and(|&last| {
                node.document().get_node(last).is_some_and(|own| own.has_tag_name("use"))
            });
        if !is_drawn(tag) && !is_copied_symbol {
            xml::left_out(tag).into_iter().for_each(|warning| self.document.warn(warning));
            return Ok(());
        }
        let style = self.document.style(node, parent, scope.viewport)?;
        if !(style.is_displayed() || is_copied_symbol) || !self.document.passes_tests(node) {
            return Ok(());
        }
        self.inside(node, |writer| writer.drawn(node, &style, scope))
    }

    /// The same for an element that is open, and whose style is known.
    pub(super) fn drawn(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let tag = node.tag_name().name();
        let is_group = matches!(tag, "g" | "a" | "switch" | "svg" | "symbol");
        if !is_group && !scope.is_copy {
            self.document.reading.allowance.earn(1);
        }
        if scope.is_in_clip && (is_group || matches!(tag, "image" | "foreignObject")) {
            self.document.warn(format!("<{tag}> has no effect in a <clipPath>"));
            return Ok(());
        }
        if !is_group && tag != "text" && tag != "foreignObject" {
            self.note_animations(node)?;
        }
        match tag {
            "g" | "a" | "switch" => self.group(node, style, scope),
            "svg" | "symbol" => self.viewport(node, style, scope),
            "use" => self.copy(node, style, scope),
            "image" => self.image(node, style, scope),
            "text" => self.text(node, style, scope),
            "foreignObject" => self.label(node, style, scope),
            _ if is_drawn(tag) => self.shape(node, style, scope),
            _ => Ok(()),
        }
    }

    /// Warns of those among the children of an element that draws none.
    pub(super) fn note_animations(&self, node: Node<'a>) -> Result<()> {
        node.children().try_for_each(|child| {
            xml::svg_name(child)
                .and_then(xml::animation)
                .into_iter()
                .for_each(|warning| self.document.warn(warning));
            self.document.visit(child)
        })
    }

    fn group(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let start = self.out.start("g");
        let scope = self.effects(node, style, scope)?;
        self.end(start, ">")?;
        if !node.has_tag_name("switch") {
            self.children(node, style, scope)?;
        } else if let Some(child) = self.choice(node, scope)? {
            self.element(child, style, Scope { given_size: [None; 2], ..scope })?;
        }
        self.out.close("g");
        Ok(())
    }

    /// The child of a `<switch>` to draw. HTML that is no plain label gives way to its fallback.
    #[inline(never)]
    fn choice(&self, switch: Node<'a>, scope: Scope) -> Result<Option<Node<'a>>> {
        switch.children().try_for_each(|child| self.document.visit(child))?;
        let is_candidate = |child: &Node<'a>| {
            xml::svg_name(*child).is_some_and(is_drawn)
                && self.document.passes_tests(*child)
                && !self.is_passed_over(switch, *child, scope)
        };
        let mut candidates = switch.children().filter(is_candidate);
        let Some(first) = candidates.next() else { return Ok(None) };
        if first.has_tag_name("foreignObject") {
            first.descendants().try_for_each(|part| self.document.visit(part))?;
            if let Some((tag, fallback)) = foreign_tag(first).zip(candidates.next()) {
                self.document.warn(format!(
                    "a <foreignObject> with <{tag}> is no plain label, so its fallback is drawn"
                ));
                return Ok(Some(fallback));
            }
        }
        Ok(Some(first))
    }

    /// An `<svg>` within another, or a `<symbol>`.
    fn viewport(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let length = |name| self.length(node, name, style, scope.viewport);
        let width = scope.given_size[0].or_else(|| length("width")).unwrap_or(scope.viewport.width);
        let height =
            scope.given_size[1].or_else(|| length("height")).unwrap_or(scope.viewport.height);
        let area = Rect::from_origin_size(
            (length("x").unwrap_or(0.0), length("y").unwrap_or(0.0)),
            (width, height),
        );
        if !(width > 0.0 && height > 0.0) {
            return Ok(());
        }
        self.in_viewport(
            (node, style, scope),
            (area, self.clips(style, true)),
            &mut |writer, scope| {
                writer.attributes(node, style, scope.viewport);
                writer.out.body.push('>');
                writer.children(
                    node,
                    style,
                    Scope {
                        viewport: xml::view_box(node).unwrap_or(Size::new(width, height)),
                        ..scope
                    },
                )
            },
        )
    }

    pub(super) fn clips(&self, style: &Style, by_default: bool) -> bool {
        match style.word(Property::Overflow) {
            "" => by_default,
            overflow => !matches!(overflow, "visible" | "auto"),
        }
    }

    /// Writes an `<svg>` on an area, inside an element's effects. `write` ends its start tag.
    pub(super) fn in_viewport(
        &mut self,
        (node, style, scope): (Node<'a>, &Style, Scope),
        (area, clips): (Rect, bool),
        write: &mut dyn FnMut(&mut Self, Scope) -> Result<()>,
    ) -> Result<()> {
        // usvg would apply the effects of an `<svg>` within its viewBox.
        let start = self.out.start("g");
        let scope = self.effects(node, style, scope)?;
        let has_effects = self.out.body.len() > start + 2;
        if has_effects {
            self.end(start, ">")?
        } else {
            self.out.body.truncate(start)
        }
        self.out.start("svg");
        for (name, length) in
            [("x", area.x0), ("y", area.y0), ("width", area.width()), ("height", area.height())]
        {
            self.out.attribute(name, length as f32);
        }
        self.out.attribute("overflow", if clips { "hidden" } else { "visible" });
        self.charge(Cost { elements: 1, bytes: 128, references: clips.into(), ..Cost::default() })?;
        write(self, scope)?;
        self.out.close("svg");
        if has_effects {
            self.out.close("g");
        }
        Ok(())
    }

    /// A `<use>`. Its copy is written apart, in the style that it inherits from here.
    fn copy(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let Some(target) = xml::href(node).and_then(|address| self.follow("<use> target", address))
        else {
            return Ok(());
        };
        let is_viewport = matches!(target.tag_name().name(), "svg" | "symbol");
        let given_size = ["width", "height"].map(|name| {
            is_viewport.then(|| self.length(node, name, style, scope.viewport)).flatten()
        });
        let inner =
            Scope { given_size, is_copy: true, stripes: scope.stripes.with(style), ..scope };
        let known = self
            .out
            .copies
            .get(&target.id())
            .filter(|((own_style, own_scope), _)| *own_scope == inner && own_style == style);
        let copy = match known.map(|(_, copy)| *copy) {
            Some(copy) => self.charge(copy.cost).map(|()| copy)?,
            None => self.define(|writer| writer.element(target, style, inner))?,
        };
        self.out.copies.insert(target.id(), ((style.clone(), inner), copy));
        let Some(id) = copy.id else { return Ok(()) };
        let start = self.out.start("use");
        self.out.attribute("href", format_args!("#{id}"));
        self.attributes(node, style, scope.viewport);
        self.effects(node, style, scope)?;
        if copy.cost.context_paints > 0 {
            self.context_paints(style, scope)?;
        }
        self.end(start, "/>")
    }
}
