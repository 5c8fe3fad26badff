//! The conditions of `@media` and `@supports`. The picture is a light screen with no pointer.

use std::cmp::Ordering;

use cssparser::{Parser, Token};

use super::declaration::{self, Name};
use super::style::Style;
use super::values::{self, Context, Parsed, Units, invalid, length, number, whole, word};
use crate::Color;

/// The features whose value is a word, with that value.
const WORDS: [(&str, &str); 14] = [
    ("prefers-color-scheme", "light"),
    ("prefers-reduced-motion", "no-preference"),
    ("prefers-reduced-transparency", "no-preference"),
    ("prefers-contrast", "no-preference"),
    ("forced-colors", "none"),
    ("inverted-colors", "none"),
    ("hover", "none"),
    ("any-hover", "none"),
    ("pointer", "none"),
    ("any-pointer", "none"),
    ("scripting", "none"),
    ("color-gamut", "srgb"),
    ("dynamic-range", "standard"),
    ("display-mode", "browser"),
];

/// Whether any of a list of media queries holds. An empty list does.
pub(super) fn media_holds(text: &str, units: &Units) -> bool {
    let each = Parser::new(text).parse_comma_separated_ignoring_errors(|input| query(input, units));
    text.trim().is_empty() || each.contains(&true)
}

pub(super) fn supports_holds(text: &str, units: &Units) -> bool {
    whole(text, |input| condition(input, &|input| is_supported(input, units))) == Some(true)
}

fn query(input: &mut Parser<'_>, units: &Units) -> Parsed<bool> {
    let test = |input: &mut Parser<'_>| feature(input, units);
    if let Ok(holds) = input.try_parse(|input| condition(input, &test)) {
        return Ok(holds);
    }
    let is_negated = word(input, "not only") == Ok("not");
    let is_ours = word(input, "all screen").is_ok() || input.expect_ident().map(|_| false)?;
    let holds = word(input, "and").is_err() || condition(input, &test)?;
    Ok((is_ours && holds) != is_negated)
}

type Test<'a> = dyn Fn(&mut Parser<'_>) -> Parsed<bool> + 'a;

/// Tests in brackets, joined by `not`, `and` and `or`.
fn condition(input: &mut Parser<'_>, test: &Test<'_>) -> Parsed<bool> {
    let bracketed = |input: &mut Parser<'_>| match input.next()? {
        Token::ParenthesisBlock => input
            .parse_nested_block(|input| input.try_parse(test).or_else(|_| condition(input, test)))
            .or(Ok(false)),
        Token::Function(name) => Ok(name.eq_ignore_ascii_case("selector")),
        _ => invalid(),
    };
    if word(input, "not").is_ok() {
        return bracketed(input).map(|holds| !holds);
    }
    let mut holds = bracketed(input)?;
    while let Ok(joint) = word(input, "and or") {
        let next = bracketed(input)?;
        holds = if joint == "and" { holds && next } else { holds || next };
    }
    Ok(holds)
}

fn is_supported(input: &mut Parser<'_>, units: &Units) -> Parsed<bool> {
    let name = input.expect_ident_cloned()?;
    input.expect_colon()?;
    let (mut list, style) = (Vec::new(), Style::initial(Color::BLACK));
    declaration::declare(&name, declaration::value(&name, input)?.0, false, &mut list);
    let context = Context { units: *units, parent: &style, own: &style };
    Ok(list.first().is_some_and(|first| match first.name {
        Name::Longhand(property, None) if !super::variables::has_variable(&first.text) => {
            values::compute(property, &first.text, &context).is_some()
        }
        Name::Longhand(..) | Name::Variable(_) => true,
        Name::Unsupported(_) => false,
    }))
}

fn feature(input: &mut Parser<'_>, units: &Units) -> Parsed<bool> {
    let lower = input
        .try_parse(|input| Ok((amount(input, units)?, comparison(input)?)))
        .or_else(|_: cssparser::ParseError<()>| invalid());
    let name = input.expect_ident()?.to_ascii_lowercase();
    let is_wide = units.window.width > units.window.height;
    let orientation = [("orientation", if is_wide { "landscape" } else { "portrait" })];
    if let Some((_, own)) = WORDS.iter().chain(&orientation).find(|(own, _)| *own == name) {
        if input.is_exhausted() {
            return Ok(!matches!(*own, "none" | "no-preference"));
        }
        input.expect_colon()?;
        return Ok(input.expect_ident()?.eq_ignore_ascii_case(own));
    }
    let name = name.trim_start_matches("-webkit-");
    let (bound, name) = match name.split_at_checked(4) {
        Some(("min-", name)) => ([Ordering::Greater, Ordering::Equal], name),
        Some(("max-", name)) => ([Ordering::Less, Ordering::Equal], name),
        _ => ([Ordering::Equal; 2], name),
    };
    let own = match name.trim_start_matches("device-") {
        "width" => units.window.width,
        "height" => units.window.height,
        "aspect-ratio" => units.window.width / units.window.height,
        "resolution" | "pixel-ratio" => 1.0,
        "color" => 8.0,
        "monochrome" | "color-index" | "grid" => 0.0,
        _ => return invalid(),
    };
    let holds = |a: f64, allowed: [Ordering; 2], b: f64| allowed.contains(&a.total_cmp(&b));
    if input.is_exhausted() {
        return Ok(lower.map_or(own != 0.0, |(other, allowed)| holds(other, allowed, own)));
    }
    let allowed =
        if input.try_parse(Parser::expect_colon).is_ok() { bound } else { comparison(input)? };
    Ok(holds(own, allowed, amount(input, units)?)
        && lower.map_or(true, |(other, allowed)| holds(other, allowed, own)))
}

/// The orders that `<`, `<=`, `=`, `>=` or `>` allows.
fn comparison(input: &mut Parser<'_>) -> Parsed<[Ordering; 2]> {
    let order = match input.next()? {
        Token::Delim('<') => Ordering::Less,
        Token::Delim('>') => Ordering::Greater,
        Token::Delim('=') => Ordering::Equal,
        _ => return invalid(),
    };
    let may_equal = input.try_parse(|input| input.expect_delim('=')).is_ok();
    Ok([order, if may_equal { Ordering::Equal } else { order }])
}

/// A length, a ratio, or a resolution in dots a pixel.
fn amount(input: &mut Parser<'_>, units: &Units) -> Parsed<f64> {
    let resolution = input.try_parse(|input| match input.next()? {
        Token::Dimension { value, unit, .. } if matches!(&**unit, "dppx" | "x") => {
            Ok(f64::from(*value))
        }
        Token::Dimension { value, unit, .. } if &**unit == "dpi" => Ok(f64::from(*value) / 96.0),
        _ => invalid(),
    });
    let first = resolution.or_else(|_| length(input, units, 0.0))?;
    let is_ratio = input.try_parse(|input| input.expect_delim('/')).is_ok();
    Ok(if is_ratio { first / number(input, units)? } else { first })
}
