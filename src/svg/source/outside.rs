//! References to other files. None is followed, so each is worth a warning.

use usvg::roxmltree::{Document, Node};

use super::xml;
use crate::svg::warnings::{Warnings, quote};

/// Gives a warning for each thing that a document wants from outside itself.
pub(super) struct Outside<'a>(pub(super) &'a Warnings);

impl Outside<'_> {
    /// Notes style sheets, fonts and entities.
    pub(super) fn note_document(&self, document: &Document, sheets: &[String]) {
        for (_, address) in xml::external_entities(document.input_text()) {
            self.note("entity", address);
        }
        for node in document.descendants() {
            if let Some(instruction) = node.pi().filter(|pi| pi.target == "xml-stylesheet") {
                let href = instruction.value.and_then(|value| value.split_once("href"));
                self.note("style sheet", href.map_or("", |(_, rest)| first_address(rest)));
            } else if node.has_tag_name("link") && node.attribute("rel") == Some("stylesheet") {
                self.note("style sheet", xml::href(node).unwrap_or_default());
            } else if node.has_tag_name(("http://www.w3.org/2001/XInclude", "include")) {
                self.note("document", xml::href(node).unwrap_or_default());
            }
        }
        for sheet in sheets {
            for rule in sheet.split("@import").skip(1) {
                self.note("style sheet", first_address(rule));
            }
            for rule in sheet.split("@font-face").skip(1) {
                self.note_urls("font", rule.split('}').next().unwrap_or_default());
            }
        }
    }

    /// Notes an element's `href`. A link draws nothing, and images are noted as they are drawn.
    pub(super) fn note_element(&self, node: Node) {
        match (node.tag_name().name(), xml::href(node)) {
            ("foreignObject", _) if !node.parent().is_some_and(|it| it.has_tag_name("switch")) => {
                self.0.add("<foreignObject> is not drawn".to_owned());
            }
            ("a" | "image" | "feImage", _) | (_, None) => {}
            (name, Some(address)) => self.note(&format!("<{name}> target"), address),
        }
    }

    /// Notes each `url(…)` in the value of a property.
    pub(super) fn note_urls(&self, kind: &str, value: &str) {
        for rest in value.split("url(").skip(1) {
            self.note(kind, first_address(rest));
        }
    }

    fn note(&self, kind: &str, address: &str) {
        let address = address.trim();
        let is_data = address.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("data:"));
        if !(address.is_empty() || address.starts_with('#') || is_data) {
            self.0.add(format!("the external {kind} {} is not read", quote(address)));
        }
    }
}

/// The address that `text` starts with, bare, in quotes or in `url(…)`.
fn first_address(text: &str) -> &str {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '=');
    let text = text.strip_prefix("url(").unwrap_or(text).trim_start();
    super::markup::quoted(text).map_or_else(|| text.split(')').next().unwrap_or(text), |q| q.0)
}
