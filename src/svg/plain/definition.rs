//! Gradients, patterns, clip paths, masks, markers and filters, each in the style of its own place.

use super::output::{Cost, Defined};
use super::{Scope, Writer};
use crate::Result;
use crate::svg::css::Property::*;
use crate::svg::css::{Style, Value};
use crate::svg::document::Node;
use crate::svg::source::xml;
use crate::svg::warnings::quote;

/// The most stops in a gradient, or primitives in a filter. usvg looks through them for each.
const MAX_PARTS: usize = 16_384;

const GRADIENTS: &[&str] = &["linearGradient", "radialGradient"];

/// The elements that may be children of one that holds no drawing.
fn parts_of(tag: &str) -> &'static str {
    match tag {
        "linearGradient" | "radialGradient" => "stop",
        "filter" => {
            "feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting \
             feDisplacementMap feDropShadow feFlood feGaussianBlur feImage feMerge feMorphology feOffset \
             feSpecularLighting feTile feTurbulence"
        }
        "feComponentTransfer" => "feFuncR feFuncG feFuncB feFuncA",
        "feDiffuseLighting" | "feSpecularLighting" => "feDistantLight fePointLight feSpotLight",
        "feMerge" => "feMergeNode",
        _ => "",
    }
}

impl<'a> Writer<'_, 'a> {
    /// Pays for one use of the definition at an address, and writes it if that is the first. It is
    /// called a `kind` in warnings, and must have one of the `tags`.
    #[inline(never)]
    pub(super) fn definition(
        &mut self,
        (kind, tags): (&str, &[&str]),
        address: &str,
        scope: Scope,
    ) -> Result<Option<Defined>> {
        let Some(node) = self.follow(kind, address) else { return Ok(None) };
        if !xml::svg_name(node).is_some_and(|tag| tags.contains(&tag)) {
            self.document.warn(format!(
                "the {kind} {} is a <{}>, which cannot be drawn as one",
                quote(address),
                node.tag_name().name()
            ));
            return Ok(None);
        }
        self.charge(Cost { references: 1, ..Cost::default() })?;
        if let Some(&known) = self.out.known.get(&node.id()) {
            // The painter counts the outlines of these itself, and may draw them just once.
            let outline_bytes = if kind == "marker" { known.cost.outline_bytes } else { 0 };
            // usvg keeps a gradient's stops in a few bytes each.
            let elements =
                if GRADIENTS.contains(&node.tag_name().name()) { 0 } else { known.cost.elements };
            return self
                .charge(Cost { outline_bytes, elements, ..known.cost })
                .map(|()| Some(known));
        }
        let style = self.document.style_in_place(node, scope.viewport)?;
        let scope = Scope { is_copy: true, ..Scope::new(scope.viewport) };
        let defined = self.define(|writer| {
            writer.inside(node, |writer| writer.define_element(node, &style, scope))
        })?;
        self.out.known.insert(node.id(), defined);
        Ok(Some(defined))
    }

    fn define_element(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let tag = node.tag_name().name();
        let start = self.out.start(tag);
        self.attributes(node, style, scope.viewport);
        self.own_attributes(node, style, scope)?;
        self.end(start, ">")?;
        match tag {
            "pattern" | "mask" | "marker" | "clipPath" => {
                self.children(node, style, Scope { is_in_clip: tag == "clipPath", ..scope })?
            }
            _ => self.parts(node, style, scope)?,
        }
        self.out.close(tag);
        Ok(())
    }

    #[inline(never)]
    fn own_attributes(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        match node.tag_name().name() {
            "linearGradient" | "radialGradient" => {
                self.transform("gradientTransform", (node, style), scope)?;
                self.simple_values(style, &[ColorInterpolation]);
                self.template(node, GRADIENTS, scope)?;
            }
            "pattern" => {
                if xml::href(node).is_none()
                    && !(node.has_attribute("width") && node.has_attribute("height"))
                {
                    self.document
                        .warn("a <pattern> has no width or no height, so it paints nothing");
                }
                self.transform("patternTransform", (node, style), scope)?;
                self.template(node, &["pattern"], scope)?;
            }
            "clipPath" => {
                if matches!(style.get(ClipPath), Value::Text(_)) {
                    self.document.warn("a basic shape does not clip a <clipPath>");
                }
                self.transform("transform", (node, style), scope)?;
                self.link(ClipPath, ("clip path", &["clipPath"]), style, scope)?;
            }
            "mask" => {
                self.simple_values(style, &[MaskType, ColorInterpolation]);
                self.link(Mask, ("mask", &["mask"]), style, scope)?;
            }
            "marker" if !self.clips(style, true) => self.out.attribute("overflow", "visible"),
            "filter" => self.template(node, &["filter"], scope)?,
            "fePointLight" | "feSpotLight"
                if node
                    .ancestors()
                    .any(|own| own.attribute("primitiveUnits") == Some("objectBoundingBox")) =>
            {
                self.document.warn("the position of a light is taken in user units, not in those of the bounding box");
            }
            "stop" => self.simple_values(style, &[StopColor, StopOpacity]),
            "feImage" => self.filter_image(node, style, scope)?,
            _ => {}
        }
        if node.tag_name().name().starts_with("fe") {
            self.simple_values(
                style,
                &[ColorInterpolationFilters, FloodColor, FloodOpacity, LightingColor],
            );
        }
        Ok(())
    }

    /// Writes the link to the element from which this one takes what it lacks.
    fn template(&mut self, node: Node<'a>, tags: &[&str], scope: Scope) -> Result<()> {
        let template = xml::href(node)
            .map(|address| self.definition(("template", tags), address, scope))
            .transpose()?;
        template
            .flatten()
            .and_then(|own| own.id)
            .into_iter()
            .for_each(|id| self.out.attribute("href", format_args!("#{id}")));
        Ok(())
    }

    fn parts(&mut self, parent: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let (tag, mut count) = (parent.tag_name().name(), 0);
        for child in parent.children() {
            self.document.visit(child)?;
            match xml::svg_name(child) {
                Some(name) if parts_of(tag).split_whitespace().any(|own| own == name) => {
                    count += 1;
                    if count > MAX_PARTS {
                        return Err(crate::svg::limits::past(&format!(
                            "{MAX_PARTS} elements in a <{tag}>"
                        )));
                    }
                    let style = self.document.style(child, style, scope.viewport)?;
                    self.inside(child, |writer| writer.define_element(child, &style, scope))?;
                }
                None | Some("title" | "desc" | "metadata") => {}
                Some(name) => self.document.warn(
                    xml::animation(name)
                        .unwrap_or_else(|| format!("<{name}> has no effect in a <{tag}>")),
                ),
            }
        }
        Ok(())
    }
}
