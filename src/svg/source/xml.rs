//! Text to an XML tree, with errors that give the line and column, and what SVG reads from a node.

use kurbo::{Affine, Size};
use usvg::roxmltree::{Document, Error as XmlError, Node, ParsingOptions, TextPos};

use super::markup::{entity_declarations, quoted};
use crate::svg::limits::Limit;
use crate::{Error, ErrorKind, Result};

pub(in crate::svg) const HTML_NAMESPACE: &str = "http://www.w3.org/1999/xhtml";
pub(in crate::svg) const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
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
pub(in crate::svg) fn external_entities(text: &str) -> impl Iterator<Item = (&str, &str)> {
    entity_declarations(text).filter_map(|(name, rest)| {
        let address = match rest.strip_prefix("PUBLIC") {
            Some(rest) => quoted(rest.trim_ascii_start())?.1,
            None => rest.strip_prefix("SYSTEM")?,
        };
        Some((name, quoted(address.trim_ascii_start())?.0))
    })
}

/// An element's name, unless it belongs to another language.
pub(in crate::svg) fn svg_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let is_svg = matches!(node.tag_name().namespace(), None | Some(SVG_NAMESPACE));
    (node.is_element() && is_svg).then(|| node.tag_name().name())
}

/// `href`, or else `xlink:href`.
pub(in crate::svg) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let find = |uri| node.attributes().find(|a| a.name() == "href" && a.namespace() == uri);
    find(None).or_else(|| find(Some(XLINK_NAMESPACE))).map(|attribute| attribute.value())
}

pub(in crate::svg) fn is_html(node: Node<'_, '_>) -> bool {
    node.tag_name().namespace() == Some(HTML_NAMESPACE)
}

/// The value of `name="…"` in a processing instruction.
pub(in crate::svg) fn pseudo_attribute<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    Some(quoted(text.split_once(name)?.1.trim_start().strip_prefix('=')?.trim_start())?.0)
}

/// The language that an element or its nearest ancestor states.
pub(in crate::svg) fn language<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let stated = |node: Node<'a, '_>| {
        node.attributes().find(|own| own.name() == "lang").map(|own| own.value())
    };
    node.ancestors()
        .take(crate::svg::limits::MAX_DEPTH)
        .find_map(stated)
        .filter(|tag| !tag.is_empty())
}

/// Whether a tag such as `en-GB` is of a language such as `en`.
pub(in crate::svg) fn is_in_language(tag: &str, language: &str) -> bool {
    tag.split_at_checked(language.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(language) && (rest.is_empty() || rest.starts_with(['-', '_']))
    })
}

/// The size of an element's `viewBox`, if it has a valid one.
pub(in crate::svg) fn view_box(node: Node<'_, '_>) -> Option<Size> {
    let area: svgtypes::ViewBox = node.attribute("viewBox")?.parse().ok()?;
    Some(Size::new(area.w, area.h))
        .filter(|size| [size.width, size.height].iter().all(|&side| (side as f32).is_normal()))
}

/// The value of an attribute such as `transform`.
pub(in crate::svg) fn transform(text: &str) -> Option<Affine> {
    let svgtypes::Transform { a, b, c, d, e, f } = text.parse().ok()?;
    Some(Affine::new([a, b, c, d, e, f]))
}

/// A warning, if an element animates its parent.
pub(in crate::svg) fn animation(tag: &str) -> Option<String> {
    (tag == "set" || tag.starts_with("animate"))
        .then(|| "animation is not run, so the picture is that of before it starts".into())
}

/// A warning for an element that is not drawn where it stands, unless it is not meant to be.
pub(in crate::svg) fn left_out(tag: &str) -> Option<String> {
    const UNSEEN: &str = "defs title desc metadata style script link meta view cursor color-profile font-face symbol \
        linearGradient radialGradient pattern clipPath mask marker filter stop meshgradient hatch solidcolor solidColor";
    let is_unseen = UNSEEN.split_whitespace().any(|own| own == tag);
    animation(tag).or_else(|| (!is_unseen).then(|| format!("<{tag}> is not drawn")))
}
