//! Shapes, and their markers.

use super::output::Cost;
use super::{Scope, Writer};
use crate::Result;
use crate::svg::css::{FilterStep, Property, Style, Value};
use crate::svg::document::Node;
use crate::svg::outline::Outline;
use crate::svg::source::xml;
use crate::svg::stand_in::StandIn;
use crate::svg::text::Paints;
use crate::svg::warnings::quote;

/// Path data of more bytes than this is read only once, and passes usvg by.
const LONG_DATA: usize = 256;

const MARKERS: [Property; 3] = [Property::MarkerStart, Property::MarkerMid, Property::MarkerEnd];

impl<'a> Writer<'_, 'a> {
    #[inline(never)]
    pub(super) fn shape(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let tag = node.tag_name().name();
        let is_crisp =
            matches!(style.word(Property::ShapeRendering), "crispEdges" | "optimizeSpeed");
        let may_have_markers = !scope.is_in_clip && takes_markers(node);
        let has_markers =
            may_have_markers && MARKERS.iter().any(|&marker| *style.get(marker) != Value::Initial);
        let data = match (tag, style.get(Property::D)) {
            ("path", Value::Text(data)) => Some(("d", &**data)),
            ("path", Value::Word(_)) => return Ok(()),
            ("path", _) => Some(("d", node.attribute("d").unwrap_or_default())),
            ("polyline" | "polygon", _) => {
                Some(("points", node.attribute("points").unwrap_or_default()))
            }
            _ => None,
        };
        let outline = data.map(|(_, data)| {
            self.outline(node, data, scope.is_copy && *style.get(Property::D) == Value::Initial)
        });
        if outline.as_ref().is_some_and(|outline| !outline.is_drawn()) {
            return Ok(());
        }
        let vertices = outline.as_ref().map_or(10, |outline| outline.path.elements().len() as u64);
        let is_flat = outline.as_ref().map_or_else(
            || tag == "line" && is_level_or_upright(node),
            |own| own.bounds.is_zero_area(),
        );
        let start = match data.zip(outline) {
            Some(((_, data), outline))
                if data.len() > LONG_DATA && !has_markers && !node.has_attribute("pathLength") =>
            {
                self.charge(Cost { outline_bytes: data.len() as u64, ..Cost::default() })?;
                let bounds = outline.bounds;
                self.start_stand_in(StandIn::Outline { outline, is_crisp }, bounds)
            }
            _ => {
                let start = self.out.start(tag);
                data.into_iter().for_each(|(name, data)| self.out.quote(name, data));
                self.attributes(node, style, scope.viewport);
                if is_crisp {
                    self.out.attribute("shape-rendering", "crispEdges");
                }
                start
            }
        };
        self.effects(node, style, scope)?;
        self.paints(style, Paints::Both, scope)?;
        if is_flat && !scope.is_in_clip {
            self.note_lack_of_area(style);
        }
        if has_markers {
            self.markers(style, vertices, scope)?;
        }
        self.end(start, "/>")
    }

    fn outline(&mut self, node: Node<'a>, data: &str, is_kept: bool) -> Outline {
        if let Some(known) = self.outlines.get(&node.id()).filter(|_| is_kept) {
            return known.clone();
        }
        let tag = node.tag_name().name();
        let outline = if tag == "path" {
            Outline::of_path(data)
        } else {
            Outline::of_points(data, tag == "polygon")
        };
        if let Some(fault) = outline.fault.as_ref().filter(|_| data.trim() != "none") {
            self.document.warn(format!(
                "the <{tag}> {} is drawn only up to an error in it: {fault}",
                quote(data.trim())
            ));
        }
        self.outlines.extend(is_kept.then(|| (node.id(), outline.clone())));
        outline
    }

    fn markers(&mut self, style: &Style, vertices: u64, scope: Scope) -> Result<()> {
        for property in MARKERS {
            let Value::Link(link) = style.get(property) else { continue };
            let Some(marker) = self.definition(("marker", &["marker"]), &link.0, scope)? else {
                continue;
            };
            marker
                .id
                .into_iter()
                .for_each(|id| self.out.attribute(property.name(), format_args!("url(#{id})")));
            if property == Property::MarkerMid {
                self.document.reading.allowance.earn(if scope.is_copy { 0 } else { vertices });
                self.charge(marker.cost.times(vertices.saturating_sub(3)))?;
            }
        }
        Ok(())
    }

    /// Browsers draw nothing here either, but it is never what was meant.
    fn note_lack_of_area(&self, style: &Style) {
        let links =
            [Property::Stroke, Property::Mask].into_iter().filter_map(|property| {
                match style.get(property) {
                    Value::Link(link) if link.1 == Value::Initial => Some(&link.0),
                    _ => None,
                }
            });
        let steps =
            if let Value::Filters(steps) = style.get(Property::Filter) { &steps[..] } else { &[] };
        let filters = steps.iter().filter_map(|step| {
            if let FilterStep::Link(address) = step { Some(address) } else { None }
        });
        if steps.iter().any(|step| matches!(step, FilterStep::Function(_))) {
            self.document.warn("a CSS filter function is not applied to a level or upright line, whose box has no area");
        }
        let is_fitted_to_box = |own: Node<'_>| {
            xml::href(own).is_none() && own.attributes().all(|own| own.value() != "userSpaceOnUse")
        };
        for address in links.chain(filters).filter(|address| {
            self.document.by_id(address.trim_start_matches('#')).is_some_and(is_fitted_to_box)
        }) {
            self.document.warn(format!("{} is fitted to the box of a level or upright line, which has no area, so the line is not drawn", quote(address)));
        }
    }
}

/// Browsers put no markers on boxes and circles, and editors do. So those take only their own.
fn takes_markers(shape: Node<'_>) -> bool {
    let names_one = |own: usvg::roxmltree::Attribute<'_, '_>| {
        own.name().starts_with("marker") || own.name() == "style" && own.value().contains("marker")
    };
    !matches!(shape.tag_name().name(), "rect" | "circle" | "ellipse")
        || shape.attributes().any(names_one)
}

fn is_level_or_upright(line: Node<'_>) -> bool {
    [["x1", "x2"], ["y1", "y2"]].iter().any(|ends| {
        line.attribute(ends[0]).unwrap_or("0") == line.attribute(ends[1]).unwrap_or("0")
    })
}
