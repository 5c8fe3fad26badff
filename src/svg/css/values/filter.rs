//! The list of `filter`.

use cssparser::Parser;

use super::number::{Kind, factor, length, with_unit};
use super::{Context, Parsed, Value, color, function, invalid};
use crate::Color;
use crate::svg::css::FilterStep;

pub(super) fn steps(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<Value> {
    let mut steps = Vec::new();
    while steps.is_empty() || !input.is_exhausted() {
        if let Ok(address) = input.try_parse(Parser::expect_url) {
            steps.push(FilterStep::Link(address.trim().into()));
            continue;
        }
        let name = function(input)?;
        let arguments = input.parse_nested_block(|input| arguments(&name, input, context))?;
        steps.push(FilterStep::Function(format!("{name}({arguments})")));
    }
    Ok(Value::Filters(steps.into()))
}

fn arguments(name: &str, input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<String> {
    let (units, is_empty) = (&context.units, input.is_exhausted());
    let amount = match name {
        "drop-shadow" => return shadow(input, context),
        "blur" | "hue-rotate" if is_empty => 0.0,
        "blur" => distance(input, context)?,
        "hue-rotate" => return Ok(format!("{}deg", with_unit(input, units, Kind::Angle, 0.0)?)),
        "brightness" | "contrast" | "grayscale" | "invert" | "opacity" | "saturate" | "sepia" => {
            if is_empty {
                1.0
            } else {
                factor(input, units)?
            }
        }
        _ => return invalid(),
    };
    if amount < 0.0 { invalid() } else { Ok(amount.to_string()) }
}

/// A length that is no percentage.
fn distance(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<f64> {
    input.try_parse(|input| length(input, &context.units, f64::NAN))
}

fn shadow(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<String> {
    let tint = |input: &mut Parser<'_>| {
        context.own.color_of(&input.try_parse(|input| color(input, context)).ok()?)
    };
    let first = tint(input);
    let (dx, dy) = (distance(input, context)?, distance(input, context)?);
    let deviation = distance(input, context).unwrap_or(0.0);
    let Color { r, g, b, a } = first.or_else(|| tint(input)).unwrap_or(context.own.current_color());
    if deviation < 0.0 {
        invalid()
    } else {
        Ok(format!("#{r:02x}{g:02x}{b:02x}{a:02x} {dx} {dy} {deviation}"))
    }
}
