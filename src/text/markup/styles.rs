//! What each tag and attribute of the markup does to a style.

use crate::Color;
use crate::font::{named_weight, parse_weight};
use crate::text::span::{SpanLength, SpanStyle};

/// The ratio of one named size to the next.
const SIZE_STEP: f64 = 1.2;

/// Pango's bare numbers are in 1024ths of a point.
const UNITS_PER_POINT: f64 = 1024.0;

const NAMED_SIZES: [&str; 7] =
    ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];

pub(super) fn apply_tag(name: &str, style: &mut SpanStyle) -> Result<(), String> {
    match name {
        "b" => style.weight = Some(700.0),
        "i" => style.italic = Some(true),
        "u" => style.underlines = Some(1),
        "s" => style.strikethrough = Some(true),
        "sub" => style.script(false),
        "sup" => style.script(true),
        "small" => style.scale(1.0 / SIZE_STEP),
        "big" => style.scale(SIZE_STEP),
        "tt" => style.family = Some("monospace".into()),
        "span" | "markup" => {}
        _ => {
            return Err(format!(
                "there is no tag <{name}>; the tags are b, i, u, s, sub, sup, small, big, tt and span"
            ));
        }
    }
    Ok(())
}

pub(super) fn apply_attribute(
    name: &str,
    value: &str,
    style: &mut SpanStyle,
) -> Result<(), String> {
    let expected = |what: &str| format!("{name}={value:?}: expected {what}");
    let color = || value.parse::<Color>().map(Some).map_err(|error| format!("{name}: {error}"));
    match name.replace('-', "_").as_str() {
        "color" | "foreground" | "fgcolor" => style.color = color()?,
        "background" | "bgcolor" => style.background = color()?,
        "underline_color" => style.underline_color = color()?,
        "strikethrough_color" => style.strikethrough_color = color()?,
        "alpha" | "fgalpha" => {
            style.alpha = Some(alpha(value).ok_or_else(|| expected("a percentage, like 50%"))?)
        }
        "face" | "font_family" => style.family = Some(value.into()),
        "font" | "font_desc" => describe(value, style),
        "weight" | "font_weight" => {
            style.weight = Some(parse_weight(value).map_err(|error| error.to_string())?)
        }
        "style" | "font_style" => {
            style.italic = Some(match value {
                "normal" => false,
                "italic" | "oblique" => true,
                _ => return Err(expected("normal, italic or oblique")),
            })
        }
        "size" | "font_size" => {
            style.size = Some(
                size(value, style.own_size())
                    .ok_or_else(|| expected("a size like 12pt, 16px, 150% or large"))?,
            )
        }
        "rise" => {
            let rise = length(value, style.own_size())
                .ok_or_else(|| expected("a length like 3pt or -2px"))?;
            style.rise = style.rise.plus(1.0, rise);
        }
        "underline" => {
            style.underlines = Some(match value {
                "none" | "false" => 0,
                "single" | "true" => 1,
                "double" => 2,
                _ => return Err(expected("none, single or double")),
            })
        }
        "strikethrough" => {
            style.strikethrough = Some(value.parse().map_err(|_| expected("true or false"))?)
        }
        _ => {
            return Err(format!(
                "<span> has no attribute {name}; it takes color, background, alpha, font, face, size, weight, \
                 style, rise, underline, underline_color, strikethrough and strikethrough_color"
            ));
        }
    }
    Ok(())
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn alpha(value: &str) -> Option<u8> {
    let share = value
        .strip_suffix('%')
        .map_or_else(|| Some(number(value)? / 65536.0), |percent| Some(number(percent)? / 100.0))?;
    (0.0..=1.0).contains(&share).then_some((255.0 * share + 0.5) as u8)
}

/// `em` is the size that the length may be a share of.
fn length(value: &str, em: SpanLength) -> Option<SpanLength> {
    let (digits, unit) =
        value.split_at(value.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%').len());
    let amount = number(digits)?;
    Some(match unit {
        "" => SpanLength::points(amount / UNITS_PER_POINT),
        "pt" => SpanLength::points(amount),
        "px" => SpanLength::pixels(amount),
        "em" => SpanLength::default().plus(amount, em),
        "%" => SpanLength::default().plus(amount / 100.0, em),
        _ => return None,
    })
}

fn size(value: &str, outer: SpanLength) -> Option<SpanLength> {
    if let Some(step) = NAMED_SIZES.iter().position(|&name| name == value) {
        return Some(SpanLength::ems(libm::pow(SIZE_STEP, step as f64 - 3.0)));
    }
    match value {
        "smaller" => Some(SpanLength::default().plus(1.0 / SIZE_STEP, outer)),
        "larger" => Some(SpanLength::default().plus(SIZE_STEP, outer)),
        // `size="20"` is surely not meant as a fiftieth of a point.
        _ if number(value).is_some_and(|units| units < UNITS_PER_POINT) => None,
        _ => length(value, outer).filter(|size| size.in_pixels(1.0, 1.0) > 0.0),
    }
}

/// Applies a description such as `DejaVu Serif Bold Italic 12`.
fn describe(description: &str, style: &mut SpanStyle) {
    let mut words: Vec<_> = description.split_whitespace().collect();
    let size = |word: &str| match word.strip_suffix("px") {
        Some(pixels) => number(pixels).map(SpanLength::pixels),
        None => number(word).map(SpanLength::points),
    };
    if let Some(size) = words.last().and_then(|word| size(word)) {
        style.size = Some(size);
        words.pop();
    }
    while let Some(word) = words.last() {
        match named_weight(word) {
            Some(weight) => style.weight = Some(weight),
            None if ["italic", "oblique"].contains(&word.to_lowercase().as_str()) => {
                style.italic = Some(true)
            }
            None => break,
        }
        words.pop();
    }
    if !words.is_empty() {
        style.family = Some(words.join(" ").trim_end_matches(',').into());
    }
}
