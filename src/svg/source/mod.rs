//! From the bytes of a file to XML that is safe to give to usvg, which has few limits of its own.
//!
//! `markup` checks the text before `xml` parses it. `graph` and `style` then find what refers to
//! what, so that `expansion` can count the copies that usvg would make.

mod expansion;
mod graph;
mod limits;
mod markup;
mod outside;
mod style;
mod text;
mod xml;

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use data_url::DataUrl;
use usvg::roxmltree::{Document, Node};

use super::warnings::Warnings;
use crate::{Error, ErrorKind, Result};
use expansion::Cost;
use limits::{Allowance, Limit, MAX_DEPTH, MAX_EMBEDDING, past};
use outside::Outside;
use style::Styles;
pub(super) use xml::parse;

/// The bytes of a file. An endless stream is refused.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(Limit::FileBytes.most() + 1).read_to_end(&mut bytes)?;
    Allowance::default().spend(Limit::FileBytes, bytes.len() as u64)?;
    Ok(bytes)
}

/// The text of a document that is within the limits of [`parse`].
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    decode_within(bytes, &mut Allowance::default())
}

fn decode_within(bytes: &[u8], allowance: &mut Allowance) -> Result<String> {
    let text = text::read(bytes, allowance)?;
    markup::check(&text, allowance)?;
    Ok(text)
}

/// Refuses a document that, with the SVG images inside it, expands past a limit, and warns of
/// the other files that it names.
pub(super) fn check(document: &Document, warnings: &Warnings) -> Result<()> {
    let mut checker = Checker { allowance: Allowance::default(), outside: Outside(warnings) };
    checker.document(document, 0).map(drop)
}

/// Options with which usvg stops at a long cycle of `use`, before the stack runs out.
pub(super) fn usvg_options() -> usvg::Options {
    // It counts a `use` twice.
    usvg::Options { max_depth: 2 * MAX_DEPTH, ..usvg::Options::default() }
}

/// Says why usvg refused a document.
pub(super) fn explain(cause: usvg::Error) -> Error {
    match cause {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached) => {
            past(&format!("{MAX_DEPTH} levels of nesting: its <use> elements form a cycle"))
        }
        usvg::Error::InvalidSize => {
            Error::invalid("the document has no size: its width and height must be positive")
        }
        _ => Error::new(ErrorKind::Syntax, cause.to_string()),
    }
}

struct Checker<'a> {
    allowance: Allowance,
    outside: Outside<'a>,
}

impl Checker<'_> {
    fn document(&mut self, document: &Document, embedding: u32) -> Result<Cost> {
        let sheets = style::sheets(document);
        self.outside.note_document(document, &sheets);
        let styles = Styles::parse(&sheets, &mut self.allowance)?;
        let count = document.descendants().filter(Node::is_element).count() as u64;
        self.allowance.spend(Limit::CopiedStyleTests, count * styles.rule_count())?;
        let elements = graph::build(document, &styles, &mut self.allowance, &self.outside)?;
        let mut images = HashMap::new();
        for (index, element) in elements.iter().enumerate() {
            let Some(bytes) = embedded_svg(element.node) else { continue };
            match self.image(&bytes, embedding + 1) {
                Ok(cost) => drop(images.insert(index, cost)),
                Err(error) if error.kind() == ErrorKind::LimitExceeded => return Err(error),
                // Drawing it gives the warning.
                Err(_) => {}
            }
        }
        expansion::measure(&elements, &images, &mut self.allowance)
    }

    fn image(&mut self, bytes: &[u8], embedding: u32) -> Result<Cost> {
        let text = decode_within(bytes, &mut self.allowance)?;
        if embedding > MAX_EMBEDDING {
            return Err(past(&format!("{MAX_EMBEDDING} levels of SVG images in each other")));
        }
        Ok(self.document(&parse(&text)?, embedding)?.with_bytes(text.len() as u64))
    }
}

/// The data of an image that may be SVG. A URL with no type has `text/plain`.
fn embedded_svg(node: Node) -> Option<Vec<u8>> {
    xml::svg_name(node).filter(|name| matches!(*name, "image" | "feImage"))?;
    let url = DataUrl::process(xml::href(node)?).ok()?;
    let mime = url.mime_type();
    if !(mime.matches("image", "svg+xml") || mime.matches("text", "plain")) {
        return None;
    }
    Some(url.decode_to_vec().ok()?.0)
}
