//! Numbers, lengths and angles, with `calc()`, `min()`, `max()` and `clamp()`.

use std::f64::consts::{E, PI, SQRT_2};

use cssparser::{Parser, Token};
use kurbo::Size;

use super::{Parsed, invalid, whole};

/// The sizes that relative lengths refer to, in user units.
#[derive(Clone, Copy)]
pub(in crate::svg) struct Units {
    pub(in crate::svg) font_size: f64,
    pub(in crate::svg) root_font_size: f64,
    pub(in crate::svg) dpi: f64,
    /// The document's size, for `vw` and `vh`.
    pub(in crate::svg) window: Size,
    /// The nearest viewport, for percentages.
    pub(in crate::svg) viewport: Size,
}

impl Units {
    /// Those of a document whose size is not yet known.
    pub(in crate::svg) fn initial(dpi: f64) -> Self {
        let font_size = crate::svg::css::style::MEDIUM_FONT_SIZE;
        Self { font_size, root_font_size: font_size, dpi, window: Size::ZERO, viewport: Size::ZERO }
    }

    /// What a percentage is of when a length runs neither across nor down.
    pub(in crate::svg) fn diagonal(&self) -> f64 {
        libm::hypot(self.viewport.width, self.viewport.height) / SQRT_2
    }

    fn of(&self, unit: &str) -> Option<(f64, Kind)> {
        let length = match unit.to_ascii_lowercase().as_str() {
            "px" => 1.0,
            "em" | "ic" => self.font_size,
            // CSS allows half an em where the font is not at hand.
            "ex" | "ch" => self.font_size / 2.0,
            "rem" => self.root_font_size,
            "in" => self.dpi,
            "cm" => self.dpi / 2.54,
            "mm" => self.dpi / 25.4,
            "q" => self.dpi / 101.6,
            "pt" => self.dpi / 72.0,
            "pc" => self.dpi / 6.0,
            "vw" => self.window.width / 100.0,
            "vh" => self.window.height / 100.0,
            "vmin" => self.window.min_side() / 100.0,
            "vmax" => self.window.max_side() / 100.0,
            "deg" => return Some((1.0, Kind::Angle)),
            "grad" => return Some((0.9, Kind::Angle)),
            "rad" => return Some((180.0 / PI, Kind::Angle)),
            "turn" => return Some((360.0, Kind::Angle)),
            _ => return None,
        };
        Some((length, Kind::Length))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    Length,
    /// In degrees.
    Angle,
    /// 1 is 100%.
    Percentage,
}

type Amount = (f64, Kind);

/// Reads amounts. With a `whole`, percentages are lengths.
struct Calculator<'a> {
    units: &'a Units,
    whole: Option<f64>,
}

impl Calculator<'_> {
    fn amount(&self, input: &mut Parser<'_>, is_inside: bool) -> Parsed<Amount> {
        let amount = match input.next()?.clone() {
            Token::Number { value, .. } => (value.into(), Kind::Number),
            Token::Percentage { unit_value, .. } => match self.whole {
                Some(whole) => (whole * f64::from(unit_value), Kind::Length),
                None => (unit_value.into(), Kind::Percentage),
            },
            Token::Dimension { value, unit, .. } => {
                let (size, kind) = self.units.of(&unit).map_or_else(invalid, Ok)?;
                (f64::from(value) * size, kind)
            }
            Token::Function(name) => input.parse_nested_block(|input| self.call(&name, input))?,
            Token::ParenthesisBlock if is_inside => {
                input.parse_nested_block(|input| self.sum(input))?
            }
            Token::Ident(name) if is_inside && name.eq_ignore_ascii_case("pi") => {
                (PI, Kind::Number)
            }
            Token::Ident(name) if is_inside && name.eq_ignore_ascii_case("e") => (E, Kind::Number),
            _ => return invalid(),
        };
        if (amount.0 as f32).is_finite() { Ok(amount) } else { invalid() }
    }

    fn call(&self, name: &str, input: &mut Parser<'_>) -> Parsed<Amount> {
        let all = input.parse_comma_separated(|input| self.sum(input))?;
        let kind = all[0].1;
        if all.iter().any(|amount| amount.1 != kind) {
            return invalid();
        }
        let values = all.iter().map(|amount| amount.0);
        let value = match (name.to_ascii_lowercase().as_str(), &all[..]) {
            ("calc" | "-webkit-calc", [only]) => only.0,
            ("min", _) => values.fold(f64::INFINITY, f64::min),
            ("max", _) => values.fold(f64::NEG_INFINITY, f64::max),
            ("clamp", [least, wanted, most]) => wanted.0.min(most.0).max(least.0),
            _ => return invalid(),
        };
        Ok((value, kind))
    }

    fn sum(&self, input: &mut Parser<'_>) -> Parsed<Amount> {
        let mut sum = self.product(input)?;
        while let Ok(sign) = operator(input, ['+', '-']) {
            let (value, kind) = self.product(input)?;
            if kind != sum.1 {
                return invalid();
            }
            sum.0 += if sign == '+' { value } else { -value };
        }
        Ok(sum)
    }

    fn product(&self, input: &mut Parser<'_>) -> Parsed<Amount> {
        let mut product = self.amount(input, true)?;
        while let Ok(operator) = operator(input, ['*', '/']) {
            product = match (product, operator, self.amount(input, true)?) {
                ((a, kind), '*', (b, Kind::Number)) | ((a, Kind::Number), '*', (b, kind)) => {
                    (a * b, kind)
                }
                ((a, kind), '/', (b, Kind::Number)) => (a / b, kind),
                ((a, kind), '/', (b, other)) if kind == other => (a / b, Kind::Number),
                _ => return invalid(),
            };
        }
        Ok(product)
    }
}

fn operator(input: &mut Parser<'_>, either: [char; 2]) -> Parsed<char> {
    input.try_parse(|input| match *input.next()? {
        Token::Delim(sign) if either.contains(&sign) => Ok(sign),
        _ => invalid(),
    })
}

/// An amount of any kind. With a `whole`, a percentage is a length.
pub(super) fn amount(input: &mut Parser<'_>, units: &Units, whole: Option<f64>) -> Parsed<Amount> {
    Calculator { units, whole }.amount(input, false)
}

fn one_of(amount: Amount, kinds: &[Kind]) -> Parsed<f64> {
    if kinds.contains(&amount.1) { Ok(amount.0) } else { invalid() }
}

pub(in crate::svg::css) fn number(input: &mut Parser<'_>, units: &Units) -> Parsed<f64> {
    one_of(amount(input, units, None)?, &[Kind::Number])
}

pub(super) fn percentage(input: &mut Parser<'_>, units: &Units) -> Parsed<f64> {
    one_of(amount(input, units, None)?, &[Kind::Percentage])
}

/// A number or a percentage.
pub(super) fn factor(input: &mut Parser<'_>, units: &Units) -> Parsed<f64> {
    one_of(amount(input, units, None)?, &[Kind::Number, Kind::Percentage])
}

/// A length, which in SVG needs no unit. A percentage is of `whole`.
pub(in crate::svg::css) fn length(
    input: &mut Parser<'_>,
    units: &Units,
    whole: f64,
) -> Parsed<f64> {
    one_of(amount(input, units, Some(whole))?, &[Kind::Number, Kind::Length])
}

/// A length or an angle where CSS's own rule holds: only zero needs no unit.
pub(super) fn with_unit(
    input: &mut Parser<'_>,
    units: &Units,
    kind: Kind,
    whole: f64,
) -> Parsed<f64> {
    match amount(input, units, Some(whole))? {
        (0.0, Kind::Number) => Ok(0.0),
        amount => one_of(amount, &[kind]),
    }
}

/// The length in an attribute. A percentage is of `all`.
pub(in crate::svg) fn attribute_length(text: &str, units: &Units, all: f64) -> Option<f64> {
    whole(text, |input| length(input, units, all))
}

/// The lengths in an attribute, with spaces or commas between them.
pub(in crate::svg) fn attribute_lengths(text: &str, units: &Units, all: f64) -> Option<Vec<f64>> {
    whole(text, |input| {
        let mut lengths = Vec::new();
        while !input.is_exhausted() {
            lengths.push(length(input, units, all)?);
            let _ = input.try_parse(Parser::expect_comma);
        }
        Ok(lengths)
    })
}
