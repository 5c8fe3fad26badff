//! Colours and paints.

use std::fmt::Write;
use std::rc::Rc;

use ::color::{AlphaColor, ColorSpaceTag, DynamicColor, HueDirection, Srgb};
use cssparser::color::{clamp_unit_f32, parse_hash_color};
use cssparser::{Parser, ToCss, Token};

use super::number::{Kind, amount, percentage};
use super::{Context, Parsed, Property, Value, invalid, word};
use crate::Color;

/// The system colours that drawings use, as a light page has them.
const SYSTEM_COLORS: [(&str, Color); 8] = [
    ("Canvas", Color::WHITE),
    ("CanvasText", Color::BLACK),
    ("Window", Color::WHITE),
    ("WindowText", Color::BLACK),
    ("ButtonFace", Color::rgb(239, 239, 239)),
    ("ButtonText", Color::BLACK),
    ("GrayText", Color::rgb(128, 128, 128)),
    ("LinkText", Color::rgb(0, 0, 238)),
];

pub(super) fn paint(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<Value> {
    if let Ok(word) = word(input, "none context-fill context-stroke") {
        return Ok(Value::Word(word));
    }
    let Ok(address) = input.try_parse(Parser::expect_url) else { return color(input, context) };
    let fallback = match word(input, "none") {
        Ok(none) => Value::Word(none),
        Err(_) if input.is_exhausted() => Value::Initial,
        Err(_) => color(input, context)?,
    };
    Ok(Value::Link(Rc::new((address.trim().into(), fallback))))
}

/// A colour, or the word `currentColor`.
pub(in crate::svg::css) fn color(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<Value> {
    let color = match input.next()?.clone() {
        Token::Hash(digits) | Token::IDHash(digits) => {
            let (r, g, b, alpha) = parse_hash_color(digits.as_bytes()).or_else(|()| invalid())?;
            Color::rgba(r, g, b, clamp_unit_f32(alpha))
        }
        Token::Ident(name) if name.eq_ignore_ascii_case("currentColor") => {
            return Ok(Value::Word("currentColor"));
        }
        Token::Ident(name) => named(&name).map_or_else(invalid, Ok)?,
        Token::Function(name) if name.eq_ignore_ascii_case("light-dark") => {
            return input.parse_nested_block(|input| light_or_dark(input, context));
        }
        Token::Function(name) if name.eq_ignore_ascii_case("color-mix") => {
            input.parse_nested_block(|input| mix(input, context))?
        }
        Token::Function(name) => {
            let arguments = input.parse_nested_block(|input| calculated(&name, input, context))?;
            format!("{name}({arguments})").parse().or_else(|_| invalid())?
        }
        _ => return invalid(),
    };
    // SVG 1.1 lets the colour in a profile follow the one in sRGB.
    let _ = input.try_parse(|input| input.expect_function_matching("icc-color"));
    Ok(Value::Color(color))
}

fn named(name: &str) -> Option<Color> {
    // `Color` reads these too, and CSS does not.
    let is_ours =
        name.eq_ignore_ascii_case("none") || name.bytes().all(|byte| byte.is_ascii_hexdigit());
    let system = || SYSTEM_COLORS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
    name.parse().ok().filter(|_| !is_ours).or_else(|| Some(system()?.1))
}

/// A function's arguments, with each `calc()` worked out.
fn calculated(name: &str, input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<String> {
    let (mut text, mut kinds) = (String::new(), Vec::new());
    while !input.is_exhausted() {
        let amount = input.try_parse(|input| amount(input, &context.units, None));
        kinds.extend(amount.iter().map(|amount| amount.1));
        let _ = match amount {
            Ok((value, Kind::Number)) => write!(text, " {value}"),
            Ok((value, Kind::Percentage)) => write!(text, " {}%", (100.0 * value) as f32),
            Ok((value, Kind::Angle)) => write!(text, " {value}deg"),
            Ok((_, Kind::Length)) => return invalid(),
            Err(_) if input.try_parse(Parser::expect_comma).is_ok() => write!(text, ","),
            Err(_) => write!(text, " {}", input.next()?.to_css_string()),
        };
    }
    // With commas, the three channels are all numbers or all percentages.
    let is_mixed = text.contains(',') && kinds.iter().take(3).any(|kind| *kind != kinds[0]);
    if is_mixed && name.to_ascii_lowercase().starts_with("rgb") { invalid() } else { Ok(text) }
}

/// The page is light, so the dark colour is only for an element that allows nothing else.
fn light_or_dark(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<Value> {
    let light = color(input, context)?;
    input.expect_comma()?;
    let dark = color(input, context)?;
    let allows = |scheme| context.own.has_word(Property::ColorScheme, scheme);
    Ok(if allows("dark") && !allows("light") { dark } else { light })
}

fn mix(input: &mut Parser<'_>, context: &Context<'_>) -> Parsed<Color> {
    word(input, "in")?;
    let space: ColorSpaceTag = input.expect_ident()?.parse().or_else(|_| invalid())?;
    let direction = match word(input, "shorter longer increasing decreasing") {
        Ok("longer") => HueDirection::Longer,
        Ok("increasing") => HueDirection::Increasing,
        Ok("decreasing") => HueDirection::Decreasing,
        _ => HueDirection::Shorter,
    };
    let _ = word(input, "hue");
    let mut part = || -> Parsed<_> {
        input.expect_comma()?;
        let share = |input: &mut Parser<'_>| {
            input.try_parse(|input| percentage(input, &context.units)).ok()
        };
        let before = share(input);
        let Color { r, g, b, a } =
            context.own.color_of(&color(input, context)?).map_or_else(invalid, Ok)?;
        let color = DynamicColor::from_alpha_color(AlphaColor::<Srgb>::from_rgba8(r, g, b, a));
        Ok((color, before.or_else(|| share(input))))
    };
    let ((first, first_share), (second, second_share)) = (part()?, part()?);
    let first_share = first_share.unwrap_or(1.0 - second_share.unwrap_or(0.5));
    let second_share = second_share.unwrap_or(1.0 - first_share);
    let sum = first_share + second_share;
    if first_share < 0.0 || second_share < 0.0 || sum == 0.0 {
        return invalid();
    }
    let mixed = first.interpolate(second, space, direction).eval((second_share / sum) as f32);
    let rgba = mixed.multiply_alpha(sum.min(1.0) as f32).to_alpha_color::<Srgb>().to_rgba8();
    Ok(Color::rgba(rgba.r, rgba.g, rgba.b, rgba.a))
}
