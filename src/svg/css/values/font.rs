//! The values that choose a font and its features.

use std::fmt::Write;

use cssparser::{Parser, Token};

use super::number::{Kind, length, number, with_unit};
use super::{Parsed, Property, Units, Value, invalid, word};
use crate::svg::css::Family;
use crate::svg::css::style::MEDIUM_FONT_SIZE;

/// The words of `font-variant`, each with its longhand and the features that it stands for.
pub(in crate::svg::css) const VARIANTS: &[(Property, &[(&str, &str)])] = &[
    (
        Property::FontVariantCaps,
        &[
            ("small-caps", "smcp"),
            ("all-small-caps", "smcp,c2sc"),
            ("petite-caps", "pcap"),
            ("all-petite-caps", "pcap,c2pc"),
            ("unicase", "unic"),
            ("titling-caps", "titl"),
        ],
    ),
    (
        Property::FontVariantLigatures,
        &[
            ("none", "-liga,-clig,-calt"),
            ("common-ligatures", "liga,clig"),
            ("no-common-ligatures", "-liga,-clig"),
            ("discretionary-ligatures", "dlig"),
            ("no-discretionary-ligatures", "-dlig"),
            ("historical-ligatures", "hlig"),
            ("no-historical-ligatures", "-hlig"),
            ("contextual", "calt"),
            ("no-contextual", "-calt"),
        ],
    ),
    (
        Property::FontVariantNumeric,
        &[
            ("lining-nums", "lnum"),
            ("oldstyle-nums", "onum"),
            ("proportional-nums", "pnum"),
            ("tabular-nums", "tnum"),
            ("diagonal-fractions", "frac"),
            ("stacked-fractions", "afrc"),
            ("ordinal", "ordn"),
            ("slashed-zero", "zero"),
        ],
    ),
    (
        Property::FontVariantEastAsian,
        &[
            ("jis78", "jp78"),
            ("jis83", "jp83"),
            ("jis90", "jp90"),
            ("jis04", "jp04"),
            ("simplified", "smpl"),
            ("traditional", "trad"),
            ("full-width", "fwid"),
            ("proportional-width", "pwid"),
            ("ruby", "ruby"),
        ],
    ),
    (Property::FontVariantPosition, &[("sub", "subs"), ("super", "sups")]),
];

pub(in crate::svg::css) fn families(input: &mut Parser<'_>) -> Parsed<Vec<Family>> {
    // Tools leave a comma at the end, and numbers unquoted. Their meaning is plain.
    let list = input.parse_comma_separated_ignoring_errors(family);
    if list.is_empty() { invalid() } else { Ok(list) }
}

fn family(input: &mut Parser<'_>) -> Parsed<Family> {
    if let Ok(name) = input.try_parse(Parser::expect_string_cloned) {
        return Ok(Family::Named(name.to_string()));
    }
    let mut name = input.expect_ident()?.to_string();
    while !input.is_exhausted() {
        let start = input.position();
        match input.next()?.clone() {
            Token::Ident(word) => name.extend([" ", &word]),
            Token::Number { .. } | Token::Dimension { .. } => name += input.slice_from(start),
            _ => return invalid(),
        }
    }
    Ok(match name.to_ascii_lowercase().as_str() {
        "serif" | "ui-serif" => Family::Generic("serif"),
        "sans-serif" | "ui-sans-serif" => Family::Generic("sans-serif"),
        "monospace" | "ui-monospace" => Family::Generic("monospace"),
        "cursive" => Family::Generic("cursive"),
        "fantasy" => Family::Generic("fantasy"),
        "system-ui" => Family::Generic("system-ui"),
        _ => Family::Named(name),
    })
}

/// In user units. The font size of `units` is the parent's.
pub(in crate::svg::css) fn font_size(input: &mut Parser<'_>, units: &Units) -> Parsed<f64> {
    const WORDS: &str =
        "xx-small x-small small medium large x-large xx-large xxx-large smaller larger";
    let size = match word(input, WORDS) {
        Ok("xx-small") => 9.0,
        Ok("x-small") => 10.0,
        Ok("small") => 13.0,
        Ok("large") => 18.0,
        Ok("x-large") => 24.0,
        Ok("xx-large") => 32.0,
        Ok("xxx-large") => 48.0,
        Ok("smaller") => units.font_size / 1.2,
        Ok("larger") => units.font_size * 1.2,
        Ok(_) => MEDIUM_FONT_SIZE,
        Err(_) => length(input, units, units.font_size)?,
    };
    if size < 0.0 { invalid() } else { Ok(size) }
}

pub(in crate::svg::css) fn font_weight(
    input: &mut Parser<'_>,
    units: &Units,
    inherited: Option<f64>,
) -> Parsed<f64> {
    let weight = match (word(input, "normal bold bolder lighter"), inherited.unwrap_or(400.0)) {
        (Ok("normal"), _) | (Ok("bolder"), ..350.0) | (Ok("lighter"), 550.0..750.0) => 400.0,
        (Ok("bold"), _) | (Ok("bolder"), ..550.0) | (Ok("lighter"), 750.0..) => 700.0,
        (Ok("bolder"), inherited) => inherited.max(900.0),
        (Ok(_), inherited) => inherited.min(100.0),
        (Err(_), _) => number(input, units)?,
    };
    if (1.0..=1000.0).contains(&weight) { Ok(weight) } else { invalid() }
}

/// As a percentage.
pub(in crate::svg::css) fn font_stretch(input: &mut Parser<'_>) -> Parsed<f64> {
    const WORDS: &str = "ultra-condensed extra-condensed condensed semi-condensed normal \
        semi-expanded expanded extra-expanded ultra-expanded narrower wider";
    const PERCENTAGES: [f64; 11] =
        [50.0, 62.5, 75.0, 87.5, 100.0, 112.5, 125.0, 150.0, 200.0, 75.0, 125.0];
    let named = word(input, WORDS)
        .ok()
        .and_then(|word| WORDS.split_whitespace().position(|own| own == word));
    match named {
        Some(index) => Ok(PERCENTAGES[index]),
        None => Ok(100.0 * f64::from(input.expect_percentage()?)),
    }
}

pub(super) fn font_style(input: &mut Parser<'_>, units: &Units) -> Parsed<Value> {
    let style = word(input, "normal italic oblique")?;
    let is_level = style == "oblique"
        && !input.is_exhausted()
        && with_unit(input, units, Kind::Angle, 0.0)? == 0.0;
    Ok(Value::Word(if is_level { "normal" } else { style }))
}

/// The features that a longhand of `font-variant` asks for, in HarfBuzz's syntax.
pub(super) fn variant(input: &mut Parser<'_>, property: Property) -> Parsed<Value> {
    if word(input, "normal").is_ok() {
        return Ok(Value::Initial);
    }
    let words = VARIANTS.iter().filter(|(own, _)| *own == property).flat_map(|(_, words)| *words);
    let mut features = Vec::new();
    while features.is_empty() || !input.is_exhausted() {
        let found = input.expect_ident()?;
        let known = words.clone().find(|(word, _)| word.eq_ignore_ascii_case(found));
        features.push(known.map_or_else(invalid, Ok)?.1);
    }
    Ok(Value::Text(features.join(",").into()))
}

/// Tags with values, as in `tnum=1,ss01=0`: those of features, or else those of axes.
pub(super) fn settings(input: &mut Parser<'_>, are_features: bool) -> Parsed<Value> {
    if word(input, "normal").is_ok() {
        return Ok(Value::Initial);
    }
    let mut list = String::new();
    input.parse_comma_separated(|input| {
        let tag = input.expect_string_cloned()?;
        let value = match word(input, "on off") {
            Ok(switch) if are_features => f32::from(switch == "on"),
            _ if are_features && input.is_exhausted() => 1.0,
            _ if are_features => {
                f32::from(u16::try_from(input.expect_integer()?).or_else(|_| invalid())?)
            }
            _ => input.expect_number()?,
        };
        if tag.len() != 4
            || !tag.bytes().all(|byte| byte.is_ascii_alphanumeric())
            || !value.is_finite()
        {
            return invalid();
        }
        write!(list, "{tag}={value},").or_else(|_| invalid())
    })?;
    Ok(Value::Text(list.into()))
}

/// A factor is inherited as it is, and a length once it is worked out.
pub(super) fn line_height(input: &mut Parser<'_>, units: &Units) -> Parsed<Value> {
    if word(input, "normal").is_ok() {
        return Ok(Value::Initial);
    }
    let factor = input.try_parse(|input| number(input, units)).map(Value::Share);
    match factor.or_else(|_| length(input, units, units.font_size).map(Value::Number))? {
        Value::Share(height) | Value::Number(height) if height < 0.0 => invalid(),
        height => Ok(height),
    }
}
