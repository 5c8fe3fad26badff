//! From the bytes of a file to XML.
//!
//! `text` unpacks and decodes them, `markup` checks what parsing will cost, and `xml` parses.

mod markup;
mod text;
pub(super) mod xml;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::limits::{Allowance, Limit};
use crate::Result;
pub(super) use xml::parse;

/// The bytes of a file. An endless stream is refused.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let (stated, most) = (file.metadata()?.len(), Limit::FileBytes.most());
    Allowance::default().spend(Limit::FileBytes, stated)?;
    let mut bytes = Vec::with_capacity(stated as usize + 1);
    file.take(most + 1).read_to_end(&mut bytes)?;
    Allowance::default().spend(Limit::FileBytes, bytes.len() as u64)?;
    Ok(bytes)
}

/// The text of a document that is within the limits of [`parse`].
pub(super) fn decode<'a>(bytes: &'a [u8], allowance: &Allowance) -> Result<Cow<'a, str>> {
    let text = text::read(bytes, allowance)?;
    markup::check(&text, allowance)?;
    Ok(text)
}
