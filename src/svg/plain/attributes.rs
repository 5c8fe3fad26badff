//! The attributes that usvg reads for itself. It would skip a bad one in silence.

use std::str::FromStr;

use kurbo::Size;
use svgtypes::{Angle, AspectRatio, Length, LengthUnit, Number, NumberListParser, ViewBox};

use super::Writer;
use crate::svg::css::{Property, Style, attribute_length};
use crate::svg::document::Node;

const UNITS: &str = "userSpaceOnUse objectBoundingBox";
const SOURCES_NOT_DRAWN: [&str; 4] =
    ["BackgroundImage", "BackgroundAlpha", "FillPaint", "StrokePaint"];

/// The attributes of an element that are passed on, with spaces between them.
fn names(tag: &str) -> &'static str {
    match tag {
        "rect" => "x y width height rx ry pathLength",
        "circle" => "cx cy r pathLength",
        "ellipse" => "cx cy rx ry pathLength",
        "line" => "x1 y1 x2 y2 pathLength",
        "path" | "polyline" | "polygon" => "pathLength",
        "use" => "x y",
        "svg" | "symbol" => "viewBox preserveAspectRatio",
        "image" => "x y width height preserveAspectRatio",
        "linearGradient" => "x1 y1 x2 y2 gradientUnits spreadMethod",
        "radialGradient" => "cx cy r fx fy fr gradientUnits spreadMethod",
        "stop" => "offset",
        "pattern" => {
            "x y width height patternUnits patternContentUnits viewBox preserveAspectRatio"
        }
        "clipPath" => "clipPathUnits",
        "mask" => "x y width height maskUnits maskContentUnits",
        "marker" => {
            "refX refY markerWidth markerHeight markerUnits orient viewBox preserveAspectRatio"
        }
        "filter" => "x y width height filterUnits primitiveUnits",
        _ => {
            "x y z width height in in2 result mode type values tableValues slope intercept amplitude \
             exponent offset operator k1 k2 k3 k4 order kernelMatrix divisor bias targetX targetY \
             edgeMode kernelUnitLength preserveAlpha surfaceScale diffuseConstant specularConstant \
             specularExponent scale xChannelSelector yChannelSelector dx dy stdDeviation radius \
             baseFrequency numOctaves seed stitchTiles azimuth elevation pointsAtX pointsAtY \
             pointsAtZ limitingConeAngle preserveAspectRatio"
        }
    }
}

/// Whether a value that is no length is valid.
fn is_valid(tag: &str, name: &str, value: &str) -> bool {
    let is = |words: &str| words.split_whitespace().any(|word| word == value);
    let count = || {
        NumberListParser::from(value).try_fold(0, |count, number| number.map(|_| count + 1)).ok()
    };
    match name {
        "in" | "in2" => !SOURCES_NOT_DRAWN.contains(&value),
        "result" => true,
        "viewBox" => ViewBox::from_str(value).is_ok(),
        "preserveAspectRatio" => AspectRatio::from_str(value).is_ok(),
        "markerUnits" => is("userSpaceOnUse strokeWidth"),
        _ if name.ends_with("Units") => is(UNITS),
        "spreadMethod" => is("pad reflect repeat"),
        "orient" => is("auto auto-start-reverse") || Angle::from_str(value).is_ok(),
        "offset" => Number::from_str(value.trim_end_matches('%')).is_ok(),
        "mode" => is(
            "normal multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity",
        ),
        "type" if tag == "feColorMatrix" => is("matrix saturate hueRotate luminanceToAlpha"),
        "type" if tag == "feTurbulence" => is("turbulence fractalNoise"),
        "type" => is("identity table discrete linear gamma"),
        "operator" if tag == "feMorphology" => is("erode dilate"),
        "operator" => is("over in out atop xor lighter arithmetic"),
        "edgeMode" if tag == "feGaussianBlur" => is("none"),
        "edgeMode" => is("none duplicate wrap mirror"),
        "preserveAlpha" => is("true false"),
        "stitchTiles" => is("stitch noStitch"),
        "xChannelSelector" | "yChannelSelector" => is("R G B A"),
        "kernelUnitLength" => false,
        "values" => matches!(count(), Some(1 | 20)),
        "tableValues" | "kernelMatrix" => count().is_some(),
        "order" | "stdDeviation" | "radius" | "baseFrequency" => matches!(count(), Some(1 | 2)),
        _ => Number::from_str(value).is_ok(),
    }
}

/// What a percentage is of, if the attribute is a length.
fn whole_of(name: &str, viewport: Size, diagonal: f64) -> Option<f64> {
    match name {
        "x" | "x1" | "x2" | "cx" | "fx" | "rx" | "width" | "refX" | "markerWidth" => {
            Some(viewport.width)
        }
        "y" | "y1" | "y2" | "cy" | "fy" | "ry" | "height" | "refY" | "markerHeight" => {
            Some(viewport.height)
        }
        "r" | "fr" => Some(diagonal),
        _ => None,
    }
}

/// The property that overrides an attribute of a shape's geometry, if it is set.
fn styled(node: Node<'_>, name: &str, style: &Style) -> Option<Property> {
    let is_styled = style.has_own()
        && matches!(
            node.tag_name().name(),
            "rect" | "circle" | "ellipse" | "image" | "foreignObject"
        );
    let all = [
        Property::X,
        Property::Y,
        Property::Width,
        Property::Height,
        Property::Cx,
        Property::Cy,
        Property::R,
        Property::Rx,
        Property::Ry,
    ];
    all.into_iter()
        .filter(|_| is_styled)
        .find(|own| own.name() == name && style.length(*own, 0.0).is_some())
}

impl<'a> Writer<'_, 'a> {
    pub(super) fn attributes(&mut self, node: Node<'a>, style: &Style, viewport: Size) {
        self.some_attributes(node, names(node.tag_name().name()), style, viewport);
    }

    pub(super) fn some_attributes(
        &mut self,
        node: Node<'a>,
        names: &str,
        style: &Style,
        viewport: Size,
    ) {
        let tag = node.tag_name().name();
        for name in names.split_whitespace() {
            let (value, is_length) = (
                node.attribute(name).map(str::trim).filter(|value| !value.is_empty()),
                whole_of(name, viewport, 0.0).is_some(),
            );
            // usvg knows no font size, and a percentage may be of a box that only it knows.
            let is_plain = |text| {
                Length::from_str(text).is_ok_and(|own| {
                    own.number >= 0.0 && !matches!(own.unit, LengthUnit::Em | LengthUnit::Ex)
                })
            };
            match value {
                Some(value) if !is_length && is_valid(tag, name, value) => {
                    self.out.quote(name, value)
                }
                Some(value) if !is_length => self.document.warn_of_attribute(node, name, value),
                Some(value)
                    if styled(node, name, style).is_none()
                        && (is_plain(value)
                            || value.starts_with('-')
                                && is_plain(&value[1..])
                                && !is_size(name)) =>
                {
                    self.out.quote(name, value);
                }
                _ if is_length => self
                    .length(node, name, style, viewport)
                    .into_iter()
                    .for_each(|length| self.out.attribute(name, length as f32)),
                _ => {}
            }
        }
    }

    /// An attribute that is a length, in user units.
    pub(super) fn length(
        &self,
        node: Node<'a>,
        name: &str,
        style: &Style,
        viewport: Size,
    ) -> Option<f64> {
        let units = || self.document.units(style, viewport);
        let whole = || whole_of(name, viewport, units().diagonal()).unwrap_or(0.0);
        if let Some(property) = styled(node, name, style) {
            return style.length(property, whole());
        }
        let text = node.attribute(name).filter(|text| !matches!(text.trim(), "" | "auto"))?;
        let length = attribute_length(text, &units(), whole());
        if length.is_none_or(|length| length < 0.0 && is_size(name)) {
            self.document.warn_of_attribute(node, name, text);
        }
        length
    }
}

fn is_size(name: &str) -> bool {
    matches!(name, "width" | "height" | "r" | "rx" | "ry" | "fr" | "markerWidth" | "markerHeight")
}
