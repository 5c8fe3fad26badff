//! The fill and the stroke of a shape.

use std::fmt::Write;

use super::output::{Cost, Hex};
use super::{Scope, Writer};
use crate::Result;
use crate::svg::css::Property::{self, *};
use crate::svg::css::{Style, Value};
use crate::svg::stand_in::NON_SCALING;
use crate::svg::text::Paints;

/// No miter that is longer than this many widths can be told from a longer one.
const MAX_MITER_LIMIT: f64 = 1e9;

const SERVERS: &[&str] = &["linearGradient", "radialGradient", "pattern"];

impl Writer<'_, '_> {
    pub(super) fn paints(&mut self, style: &Style, paints: Paints, scope: Scope) -> Result<()> {
        if !style.is_visible() {
            self.out.attribute("visibility", "hidden");
        }
        if scope.is_in_clip {
            self.simple_values(style, &[ClipRule]);
            return Ok(());
        }
        // Both are always written, since a copy would otherwise inherit those of its `use`.
        self.paint(
            Fill,
            if paints == Paints::Stroke { &Value::Word("none") } else { style.get(Fill) },
            style,
            scope,
        )?;
        self.paint(
            Stroke,
            if paints == Paints::Fill { &Value::Word("none") } else { style.get(Stroke) },
            style,
            scope,
        )?;
        self.simple_values(style, &[FillOpacity, FillRule, PaintOrder]);
        // The width scales markers too.
        self.stroke_length(StrokeWidth, style, scope);
        if paints == Paints::Fill || !style.is_stroked() {
            return Ok(());
        }
        self.simple_values(style, &[StrokeOpacity, StrokeLinecap, StrokeLinejoin, StrokeDasharray]);
        self.stroke_length(StrokeDashoffset, style, scope);
        let limit = style.number(StrokeMiterlimit).map(|limit| limit.min(MAX_MITER_LIMIT) as f32);
        let limit = if style.word(VectorEffect) == "non-scaling-stroke" {
            Some(limit.unwrap_or(4.0) * NON_SCALING)
        } else {
            limit
        };
        limit.into_iter().for_each(|limit| self.out.attribute(StrokeMiterlimit.name(), limit));
        Ok(())
    }

    fn stroke_length(&mut self, property: Property, style: &Style, scope: Scope) {
        let length =
            || style.length(property, self.document.units(style, scope.viewport).diagonal());
        if let Some(length) = style
            .number(property)
            .or_else(|| (*style.get(property) != Value::Initial).then(length)?)
        {
            self.out.attribute(property.name(), length as f32);
        }
    }

    /// What `context-fill` and `context-stroke` stand for in the copy of a `use`.
    pub(super) fn context_paints(&mut self, style: &Style, scope: Scope) -> Result<()> {
        [Fill, Stroke]
            .into_iter()
            .try_for_each(|property| self.paint(property, style.get(property), style, scope))
    }

    fn paint(
        &mut self,
        property: Property,
        value: &Value,
        style: &Style,
        scope: Scope,
    ) -> Result<()> {
        let name = property.name();
        match (value, style.color_of(value)) {
            (_, Some(color)) => self.out.attribute(name, Hex(color)),
            (Value::Word("none"), _) => self.out.body.extend([" ", name, "=\"none\""]),
            (Value::Word(context), _) => {
                self.out.attribute(name, context);
                self.charge(Cost { context_paints: 1, ..Cost::default() })?;
            }
            (Value::Link(link), _) => {
                let (address, fallback) = &**link;
                // With a fallback, a missing paint is provided for.
                let is_provided_for = *fallback != Value::Initial
                    && address
                        .strip_prefix('#')
                        .is_some_and(|id| self.document.by_id(id).is_none());
                let server = if is_provided_for {
                    None
                } else {
                    self.definition(("paint", SERVERS), address, scope)?
                };
                match (server.and_then(|server| server.id), style.color_of(fallback)) {
                    (Some(id), Some(color)) => {
                        self.out.attribute(name, format_args!("url(#{id}) {}", Hex(color)))
                    }
                    (Some(id), None) => self.out.attribute(name, format_args!("url(#{id})")),
                    (None, Some(color)) => self.out.attribute(name, Hex(color)),
                    (None, None) => self.out.attribute(name, "none"),
                }
            }
            _ => self.out.attribute(name, if property == Fill { "#000" } else { "none" }),
        }
        Ok(())
    }

    /// Writes those of some properties that are set, and refer to nothing.
    pub(super) fn simple_values(&mut self, style: &Style, properties: &[Property]) {
        for &property in properties {
            let name = property.name();
            match style.get(property) {
                Value::Initial => {}
                Value::Word("auto") if property == ColorInterpolationFilters => {
                    self.out.attribute(name, "sRGB")
                }
                Value::Number(number) => self.out.attribute(name, *number as f32),
                Value::Text(words) => self.out.quote(name, words),
                Value::Numbers(numbers) => {
                    let list = numbers.iter().fold(String::new(), |mut list, &number| {
                        let _ = write!(list, "{} ", number as f32);
                        list
                    });
                    self.out.attribute(name, list);
                }
                value => match style.color_of(value) {
                    Some(color) => self.out.attribute(name, Hex(color)),
                    None => self.out.attribute(name, style.word(property)),
                },
            }
        }
    }
}
