//! From the bytes of a file to XML.

use std::borrow::Cow;
use std::path::Path;

use usvg::roxmltree::{Document, ParsingOptions};

use crate::{Error, ErrorKind, Result};

/// The bytes of a file.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>> {
    Ok(std::fs::read(path)?)
}

/// The text of a document.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(syntax)
}

/// The XML of a document's text.
pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(syntax)
}

/// Says why usvg refused a document.
pub(super) fn explain(cause: usvg::Error) -> Error {
    syntax(cause)
}

fn syntax(cause: impl ToString) -> Error {
    Error::new(ErrorKind::Syntax, cause.to_string())
}
