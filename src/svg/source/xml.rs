//! Text to an XML tree, with errors that give the line and column.

use usvg::roxmltree::{Document, Error as XmlError, Node, ParsingOptions, TextPos};

use super::limits::Limit;
use super::markup::{entity_declarations, quoted};
use crate::{Error, ErrorKind, Result};

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";

/// Parses a document whose root is `<svg>`. No external entity or DTD is read.
pub(in crate::svg) fn parse(text: &str) -> Result<Document<'_>> {
    // Templates often leave a blank line before the declaration, where XML allows none.
    let trimmed = text.trim_ascii_start();
    let skipped = &text[..text.len() - trimmed.len()];
    if trimmed.is_empty() {
        return Err(Error::new(ErrorKind::Syntax, "the file is empty"));
    }
    // Text may stand before each start tag and each end tag.
    let nodes_limit = 3 * Limit::Elements.most() as u32;
    let options = ParsingOptions { allow_dtd: true, nodes_limit, entity_resolver: None };
    let document = Document::parse_with_options(trimmed, options)
        .map_err(|cause| explain(&cause, trimmed, skipped))?;
    let root = document.root_element();
    let problem = match (root.tag_name().name(), root.tag_name().namespace()) {
        ("svg", None | Some(SVG_NAMESPACE)) => return Ok(document),
        ("svg", Some(other)) => format!("its namespace is {other:?}, not {SVG_NAMESPACE:?}"),
        (other, _) => format!("its root is <{other}>, not <svg>"),
    };
    Err(Error::new(ErrorKind::Syntax, format!("not an SVG document: {problem}")))
}

fn explain(cause: &XmlError, text: &str, skipped: &str) -> Error {
    let place = match cause {
        XmlError::NodesLimitReached => return Limit::Elements.exceeded(),
        XmlError::UnclosedRootNode | XmlError::UnexpectedEndOfStream => end_of(text),
        _ => cause.pos(),
    };
    let external = match cause {
        XmlError::UnknownEntityReference(name, _) => {
            external_entities(text).find(|(declared, _)| declared == name)
        }
        _ => None,
    };
    let problem = match external {
        Some((name, file)) => {
            format!("the entity &{name}; is in {file:?}, and other files are never read")
        }
        None => format!("malformed XML: {cause}").replace(&format!(" at {}", cause.pos()), ""),
    };
    let start = end_of(skipped);
    let line = start.row + place.row - 1;
    let column = if place.row == 1 { start.col + place.col - 1 } else { place.col };
    Error::new(ErrorKind::Syntax, format!("line {line}, column {column}: {problem}"))
}

fn end_of(text: &str) -> TextPos {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    TextPos::new(1 + text.matches('\n').count() as u32, 1 + last_line.chars().count() as u32)
}

/// The name and the address of each entity that is declared to be in another file.
pub(super) fn external_entities(text: &str) -> impl Iterator<Item = (&str, &str)> {
    entity_declarations(text).filter_map(|(name, rest)| {
        let address = match rest.strip_prefix("PUBLIC") {
            Some(rest) => quoted(rest.trim_ascii_start())?.1,
            None => rest.strip_prefix("SYSTEM")?,
        };
        Some((name, quoted(address.trim_ascii_start())?.0))
    })
}

/// An element's name, unless it belongs to another language.
pub(super) fn svg_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let is_svg = matches!(node.tag_name().namespace(), None | Some(SVG_NAMESPACE));
    (node.is_element() && is_svg).then(|| node.tag_name().name())
}

/// The attributes that usvg reads, whatever their prefix.
pub(super) fn attributes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let known = [SVG_NAMESPACE, XLINK_NAMESPACE, usvg::roxmltree::NS_XML_URI];
    node.attributes()
        .filter(move |attribute| attribute.namespace().is_none_or(|uri| known.contains(&uri)))
        .map(|attribute| (attribute.name(), attribute.value()))
}

/// `href`, or else `xlink:href`.
pub(super) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let find = |uri| node.attributes().find(|a| a.name() == "href" && a.namespace() == uri);
    find(None).or_else(|| find(Some(XLINK_NAMESPACE))).map(|attribute| attribute.value())
}
