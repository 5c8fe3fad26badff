//! The text of a declaration to its computed value. Each kind of value has a file.

mod color;
mod filter;
mod font;
mod number;
mod shape;
mod transform;

use std::rc::Rc;

use cssparser::{ParseError, Parser};

use super::property::{Basis, Grammar, Property};
use super::style::{Style, Value};
pub(super) use color::color;
pub(super) use font::{VARIANTS, families, font_size, font_stretch, font_weight};
pub(in crate::svg) use number::{Units, attribute_length, attribute_lengths};
pub(super) use number::{length, number};
pub(in crate::svg) use shape::clip_shape;
pub(in crate::svg) use transform::transform_of;

pub(super) type Parsed<T> = Result<T, ParseError<()>>;

pub(super) fn invalid<T>() -> Parsed<T> {
    Err(ParseError::unexpected_token())
}

/// Reads all of `text`.
pub(super) fn whole<'i, T>(
    text: &'i str,
    read: impl FnOnce(&mut Parser<'i>) -> Parsed<T>,
) -> Option<T> {
    Parser::new(text).parse_entirely(read).ok()
}

/// The next word, in the spelling that it has in `words`.
pub(super) fn word(input: &mut Parser<'_>, words: &'static str) -> Parsed<&'static str> {
    input.try_parse(|input| {
        let found = input.expect_ident()?;
        words
            .split_whitespace()
            .find(|word| word.eq_ignore_ascii_case(found))
            .map_or_else(invalid, Ok)
    })
}

/// The name of the next function in lower case. Its arguments are the next nested block.
pub(super) fn function(input: &mut Parser<'_>) -> Parsed<String> {
    Ok(input.expect_function()?.to_ascii_lowercase())
}

/// What a value may depend on.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) units: Units,
    pub(super) parent: &'a Style,
    /// The element's own style, as far as it is known.
    pub(super) own: &'a Style,
}

/// The computed value, unless the text is not valid.
pub(super) fn compute(property: Property, text: &str, context: &Context<'_>) -> Option<Value> {
    let units = &context.units;
    whole(text, |input| match property.grammar() {
        Grammar::Word(words) => word(input, words).map(Value::Word),
        Grammar::Words(words) => {
            let mut all = vec![word(input, words)?];
            all.extend(std::iter::from_fn(|| word(input, words).ok()));
            Ok(Value::Text(all.join(" ").into()))
        }
        Grammar::Length(basis, words) => length_or_word(input, units, basis, words),
        Grammar::Extent(words) => match length_or_word(input, units, Basis::Later, words)? {
            Value::Number(amount) | Value::Share(amount) if amount < 0.0 => invalid(),
            extent => Ok(extent),
        },
        Grammar::Color => color(input, context),
        Grammar::Paint => color::paint(input, context),
        Grammar::Opacity => Ok(Value::Number(number::factor(input, units)?.clamp(0.0, 1.0))),
        Grammar::MiterLimit => match number(input, units)? {
            limit if limit >= 0.0 => Ok(Value::Number(limit.max(1.0))),
            _ => invalid(),
        },
        Grammar::Dashes => dashes(input, units),
        Grammar::Link => none(input).or_else(|_| link(input)),
        Grammar::ClipPath => none(input)
            .or_else(|_| input.try_parse(link))
            .or_else(|_| shape::check(input, units).map(|()| Value::Text(text.into()))),
        Grammar::Filter => none(input).or_else(|_| filter::steps(input, context)),
        Grammar::Transform => none(input).or_else(|_| {
            transform::check(property, input, units).map(|()| Value::Text(text.into()))
        }),
        Grammar::PathData => word(input, "none").map(Value::Word).or_else(|_| {
            input.expect_function_matching("path")?;
            input
                .parse_nested_block(|input| Ok(Value::Text(input.expect_string()?.as_ref().into())))
        }),
        Grammar::Families => families(input).map(|list| Value::Families(list.into())),
        Grammar::FontSize => font_size(input, units).map(Value::Number),
        Grammar::FontWeight => {
            font_weight(input, units, context.parent.number(property)).map(Value::Number)
        }
        Grammar::FontStretch => font_stretch(input).map(Value::Number),
        Grammar::FontStyle => font::font_style(input, units),
        Grammar::FontVariant => font::variant(input, property),
        Grammar::FontFeatures => font::settings(input, true),
        Grammar::FontVariations => font::settings(input, false),
        Grammar::LineHeight => font::line_height(input, units),
    })
}

fn none(input: &mut Parser<'_>) -> Parsed<Value> {
    word(input, "none").map(|_| Value::Initial)
}

fn link(input: &mut Parser<'_>) -> Parsed<Value> {
    Ok(Value::Link(Rc::new((input.expect_url()?.trim().into(), Value::Initial))))
}

fn length_or_word(
    input: &mut Parser<'_>,
    units: &Units,
    basis: Basis,
    words: &'static str,
) -> Parsed<Value> {
    if let Ok(word) = word(input, words) {
        return Ok(Value::Word(word));
    }
    if basis == Basis::FontSize {
        return length(input, units, units.font_size).map(Value::Number);
    }
    if let Ok(share) = input.try_parse(|input| number::percentage(input, units)) {
        return Ok(Value::Share(share));
    }
    // A sum in `calc()` is known from its values for two wholes.
    let (start, all) = (input.state(), units.diagonal().max(1.0));
    let usual = length(input, units, all)?;
    if !input.slice_from(start.position()).contains('%') {
        return Ok(Value::Number(usual));
    }
    input.reset(&start);
    let share = (length(input, units, 2.0 * all)? - usual) / all;
    Ok(Value::Sum([usual - share * all, share]))
}

fn dashes(input: &mut Parser<'_>, units: &Units) -> Parsed<Value> {
    if let Ok(none) = none(input) {
        return Ok(none);
    }
    let mut lengths = Vec::new();
    while lengths.is_empty() || !input.is_exhausted() {
        lengths.push(length(input, units, units.diagonal())?);
        let _ = input.try_parse(Parser::expect_comma);
    }
    if lengths.iter().any(|&length| length < 0.0) {
        invalid()
    } else {
        Ok(Value::Numbers(lengths.into()))
    }
}
