//! The options of fills and strokes.

use inkcast::{Color, FillRule, LineCap, LineJoin, Stroke};
use pyo3::prelude::*;

use super::Options;
use crate::value::Value;

pub(crate) fn fill_rule(options: &mut Options<'_>) -> PyResult<FillRule> {
    let rules = [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)];
    Ok(options.get("fill_rule", |rule| rule.choice(&rules))?.unwrap_or(FillRule::NonZero))
}

/// The pen, if any of its options is given.
pub(crate) fn pen(options: &mut Options<'_>) -> PyResult<Option<Stroke>> {
    let caps = [("butt", LineCap::Butt), ("round", LineCap::Round), ("square", LineCap::Square)];
    let joins = [
        ("miter", LineJoin::Miter),
        ("miter-clip", LineJoin::MiterClip),
        ("round", LineJoin::Round),
        ("bevel", LineJoin::Bevel),
    ];
    options.requires("dash_offset", &["dash"])?;
    let is_given =
        ["stroke_width", "cap", "join", "miter_limit", "dash"].iter().any(|name| options.has(name));
    let width = options.get("stroke_width", Value::length)?;
    let mut pen = Stroke::new(width.map_or(1.0, |own| own.pixels(options.pixels_per_inch())));
    pen = options.get("cap", |cap| cap.choice(&caps))?.into_iter().fold(pen, Stroke::cap);
    pen = options.get("join", |join| join.choice(&joins))?.into_iter().fold(pen, Stroke::join);
    pen = options.get("miter_limit", Value::number)?.into_iter().fold(pen, Stroke::miter_limit);
    let offset = options.get("dash_offset", Value::number)?.unwrap_or(0.0);
    pen = options
        .get("dash", dashes)?
        .into_iter()
        .fold(pen, |pen, lengths| pen.dash(&lengths, offset));
    Ok(is_given.then_some(pen))
}

fn dashes(value: &Value<'_>) -> PyResult<Vec<f64>> {
    match value.as_str()? {
        Some("none") => Ok(Vec::new()),
        _ => value.list()?.iter().map(Value::number).collect(),
    }
}

/// The pen and its colour, if any option of either is given.
pub(crate) fn outline(
    options: &mut Options<'_>,
    default: Color,
) -> PyResult<Option<(Stroke, Color)>> {
    let color = options.get("stroke_color", Value::color)?;
    let pen = pen(options)?.or_else(|| color.map(|_| Stroke::new(1.0)));
    Ok(pen.map(|pen| (pen, color.unwrap_or(default))))
}
