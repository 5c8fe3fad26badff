//! Custom properties, and `var()`.

use std::collections::HashMap;
use std::rc::Rc;

use cssparser::{Parser, Token};

use super::values::{Parsed, invalid};
use crate::Result;
use crate::svg::limits::{Allowance, Limit};

/// The longest that a value may grow, in bytes. Each variable can double the one before.
const MAX_LEN: usize = 1 << 20;
/// The longest chain of one element's variables that refer to each other.
const MAX_CHAIN: usize = 32;

/// The variables of an element: its own, and a link to those that it inherits.
#[derive(Clone, Default)]
pub(super) struct Variables(Option<Rc<(Values, Variables)>>);

/// A variable that is declared but not valid has no value.
type Values = HashMap<String, Option<Rc<str>>>;

impl PartialEq for Variables {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl Variables {
    fn get(&self, name: &str) -> Option<Rc<str>> {
        let mut levels = std::iter::successors(self.0.as_ref(), |level| level.1.0.as_ref());
        levels.find_map(|level| level.0.get(name))?.clone()
    }

    /// These with some more, each given by its name and text. Those in a cycle have no value.
    pub(super) fn with(&self, declared: &[(&str, &str)], allowance: &Allowance) -> Result<Self> {
        let texts = declared.iter().copied().collect();
        let mut level = Level { texts, values: HashMap::new(), inherited: self, allowance };
        for (name, _) in declared {
            level.value(name, 0);
            allowance.spend(Limit::StyleSteps, 0)?;
        }
        Ok(Self(Some(Rc::new((level.values, self.clone())))))
    }

    /// The text with each `var()` replaced, unless one has neither a value nor a fallback.
    pub(super) fn substitute(&self, text: &str) -> Option<String> {
        substitute(text, &mut |name| self.get(name))
    }
}

struct Level<'a> {
    texts: HashMap<&'a str, &'a str>,
    values: Values,
    inherited: &'a Variables,
    allowance: &'a Allowance,
}

impl Level<'_> {
    fn value(&mut self, name: &str, depth: usize) -> Option<Rc<str>> {
        if let Some(known) = self.values.get(name) {
            return known.clone();
        }
        let text = match self.texts.get(name) {
            None | Some(&("inherit" | "unset" | "revert")) => return self.inherited.get(name),
            Some(&text) => text,
        };
        // A cycle finds this.
        self.values.insert(name.into(), None);
        let value = match text {
            _ if text == "initial" || depth > MAX_CHAIN => return None,
            _ if has_variable(text) => {
                substitute(text, &mut |name| self.value(name, depth + 1))?.into()
            }
            _ => Rc::<str>::from(text),
        };
        self.allowance.spend(Limit::StyleSteps, 8 + value.len() as u64).ok()?;
        self.values.insert(name.into(), Some(value.clone()));
        Some(value)
    }
}

pub(super) fn has_variable(text: &str) -> bool {
    text.as_bytes().windows(4).any(|part| part[3] == b'(' && part.eq_ignore_ascii_case(b"var("))
}

type Lookup<'a> = dyn FnMut(&str) -> Option<Rc<str>> + 'a;

fn substitute(text: &str, lookup: &mut Lookup<'_>) -> Option<String> {
    let mut result = String::new();
    copy(&mut Parser::new(text), lookup, &mut result).ok()?;
    Some(result.trim().into())
}

fn copy(input: &mut Parser<'_>, lookup: &mut Lookup<'_>, result: &mut String) -> Parsed<()> {
    loop {
        let start = input.position();
        match input.next_including_whitespace_and_comments().cloned() {
            Err(_) => return Ok(()),
            Ok(Token::Function(name)) if name.eq_ignore_ascii_case("var") => {
                // The spaces keep its tokens from running into those around it.
                result.push(' ');
                input.parse_nested_block(|input| replace(input, lookup, result))?;
                result.push(' ');
            }
            Ok(Token::Function(_) | Token::ParenthesisBlock) => {
                *result += input.slice_from(start);
                input.parse_nested_block(|input| copy(input, lookup, result))?;
                result.push(')');
            }
            Ok(_) => *result += input.slice_from(start),
        }
        if result.len() > MAX_LEN {
            return invalid();
        }
    }
}

fn replace(input: &mut Parser<'_>, lookup: &mut Lookup<'_>, result: &mut String) -> Parsed<()> {
    let Some(value) = lookup(input.expect_ident()?) else {
        input.expect_comma()?;
        return copy(input, lookup, result);
    };
    *result += &value;
    while input.next().is_ok() {}
    Ok(())
}
