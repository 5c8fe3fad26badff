//! Bounds on what parsing the XML will cost, taken before the parser allocates anything.

use std::collections::HashMap;

use crate::Result;
use crate::svg::limits::{Allowance, Limit, past};

/// The parser looks through all entities for each reference, and all attributes for each one.
const MAX_ENTITIES: usize = 2048;
const MAX_ATTRIBUTES_OF_ELEMENT: u64 = 256;
const MAX_ENTITY_DEPTH: u32 = 10;
/// What a reference, element or attribute in an expansion counts as, in bytes.
const ITEM_BYTES: u64 = 32;

pub(super) fn check(text: &str, allowance: &Allowance) -> Result<()> {
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        // What a comment or a script holds is no markup.
        let section = [("!--", "-->"), ("![CDATA[", "]]>")]
            .into_iter()
            .find(|(start, _)| tag.starts_with(start));
        rest = section.and_then(|(_, end)| tag.split_once(end)).map_or(tag, |(_, after)| after);
        if section.is_some() && rest.len() == tag.len() {
            break;
        }
        if !tag.starts_with('/') {
            allowance.spend(Limit::Elements, 1)?;
        }
        if !tag.starts_with(['/', '!', '?']) {
            let count;
            (count, rest) = count_attributes(tag)?;
            allowance.spend(Limit::Attributes, count)?;
        }
    }
    let mut entities = Entities::declared_in(text)?;
    if entities.values.is_empty() {
        return Ok(());
    }
    allowance.spend(Limit::EntityBytes, entities.added_to(text, 0)?)
}

/// The number of a tag's attributes, and what follows the last.
fn count_attributes(mut tag: &str) -> Result<(u64, &str)> {
    for count in 0..=MAX_ATTRIBUTES_OF_ELEMENT {
        let next = tag.bytes().position(|byte| matches!(byte, b'"' | b'\'' | b'>' | b'<'));
        match next.and_then(|at| quoted(&tag[at..])) {
            Some((_, rest)) => tag = rest,
            None => return Ok((count, tag)),
        }
    }
    Err(past(&format!("{MAX_ATTRIBUTES_OF_ELEMENT} attributes on one element")))
}

/// The quoted string that `text` starts with, and what follows it.
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// The name of each entity, and the text that follows it.
pub(super) fn entity_declarations(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_space = |c: char| c.is_ascii_whitespace();
    text.match_indices("<!ENTITY").filter_map(move |(at, keyword)| {
        let rest = text[at + keyword.len()..].trim_ascii_start();
        let rest = rest.strip_prefix('%').unwrap_or(rest).trim_ascii_start();
        let (name, rest) = rest.split_at(rest.find(|c| is_space(c) || c == '<')?);
        Some((name, rest.trim_ascii_start()))
    })
}

#[derive(Default)]
struct Entities<'a> {
    values: HashMap<&'a str, Vec<&'a str>>,
    sizes: HashMap<&'a str, u64>,
}

impl<'a> Entities<'a> {
    fn declared_in(text: &'a str) -> Result<Self> {
        let (mut entities, written) = (Self::default(), Allowance::default());
        for (index, (name, rest)) in entity_declarations(text).enumerate() {
            if index == MAX_ENTITIES {
                return Err(past(&format!("{MAX_ENTITIES} entities")));
            }
            if let Some((value, _)) = quoted(rest) {
                written.spend(Limit::EntityBytes, value.len() as u64)?;
                entities.values.entry(name).or_default().push(value);
            }
        }
        Ok(entities)
    }

    /// The bytes that the references in `text` expand to.
    fn added_to(&mut self, text: &'a str, depth: u32) -> Result<u64> {
        let added = Allowance::default();
        for (name, _) in text.split('&').skip(1).filter_map(|rest| rest.split_once(';')) {
            added.spend(Limit::EntityBytes, self.size(name, depth)?)?;
        }
        Ok(added.spent(Limit::EntityBytes))
    }

    fn size(&mut self, name: &'a str, depth: u32) -> Result<u64> {
        if let Some(&size) = self.sizes.get(name) {
            return Ok(size);
        }
        let Some(values) = self.values.get(name).cloned() else { return Ok(0) };
        if depth == MAX_ENTITY_DEPTH {
            let amount = format!("{MAX_ENTITY_DEPTH} levels of entity expansion, at &{name};");
            return Err(past(&amount));
        }
        let mut size = 0;
        for value in values {
            let items = 1 + value.matches(['<', '=']).count() as u64;
            let own = value.len() as u64 + items * ITEM_BYTES;
            size = size.max(own + self.added_to(value, depth + 1)?);
        }
        self.sizes.insert(name, size);
        Ok(size)
    }
}
