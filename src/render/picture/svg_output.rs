//! A picture as an SVG document of filled paths. It holds numbers and fixed words only.

use kurbo::{Affine, Rect};
use tiny_skia::{BlendMode, SpreadMode};

use super::Picture;
use crate::curve::{PathData, flatten};
use crate::paint::Source;
use crate::paint::gradient::{Form, Gradient};
use crate::scene::{AsRegion, Blur, KeptRegion, Op, PathBuilder};
use crate::{Color, Effect, Error, FillRule, Paint, Result};

pub(super) fn document(picture: &Picture<'_>) -> Result<String> {
    let Picture { width, height, .. } = *picture;
    if picture.frame.backdrop.is_some() {
        return Err(unsupported("an image"));
    }
    let [shown_width, shown_height] = [width, height].map(|pixels| match picture.frame.dpi {
        Some(dpi) => format!("{}in", f64::from(pixels) / dpi),
        None => pixels.to_string(),
    });
    let mut writer =
        Writer { picture, paths: PathBuilder::default(), text: String::new(), open: Vec::new() };
    writer.line(&format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}">"#
    ));
    if picture.frame.paper().a != 0 {
        let fill = color_attributes("fill", "fill-opacity", picture.frame.paper());
        writer.line(&format!(r#"<rect width="{width}" height="{height}"{fill}/>"#));
    }
    for (id, op) in picture.scene.closed_ops().enumerate() {
        writer.write(id, op)?;
    }
    writer.line("</svg>");
    Ok(writer.text)
}

struct Writer<'a, 'scene> {
    picture: &'a Picture<'scene>,
    paths: PathBuilder,
    text: String,
    /// The id of each open clip, and `None` for each open layer.
    open: Vec<Option<usize>>,
}

impl Writer<'_, '_> {
    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    fn write(&mut self, id: usize, op: &Op) -> Result<()> {
        op.validate(self.open.len())?;
        // Each element names its clip, since a clipped group would keep blend modes from the backdrop.
        let clip = match self.open.last() {
            Some(Some(id)) => format!(r#" clip-path="url(#c{id})""#),
            _ => String::new(),
        };
        match op {
            Op::Draw(region, placement, paint) => {
                let fill = self.fill_attributes(id, paint, self.picture.to_pixels * *placement)?;
                let path = self.path_attributes(region, *placement, "fill-rule")?;
                let is_plain = paint.opacity == 1.0 && paint.blend == BlendMode::SourceOver;
                let effects = if is_plain {
                    String::new()
                } else {
                    effect_attributes(paint.opacity, paint.blend)?
                };
                self.line(&format!("<path{fill}{effects}{clip}{path}/>"));
            }
            Op::Clip(region, placement) => {
                let path = self.path_attributes(region, *placement, "clip-rule")?;
                self.line(&format!(r#"<clipPath id="c{id}"{clip}><path{path}/></clipPath>"#));
                self.open.push(Some(id));
            }
            Op::Layer(style) => {
                self.line(&format!(
                    r#"<g{}{clip}>"#,
                    effect_attributes(style.opacity, style.blend)?
                ));
                self.open.push(None);
            }
            Op::Effect(effect, placement) => {
                self.filter(id, effect, self.picture.to_pixels * *placement)?;
                self.line(&format!(r#"<g filter="url(#f{id})"{clip}>"#));
                self.open.push(None);
            }
            Op::Pop | Op::StrayPop => {
                if self.open.pop() == Some(None) {
                    self.line("</g>");
                }
            }
        }
        Ok(())
    }

    fn filter(&mut self, id: usize, effect: &Effect, to_pixels: Affine) -> Result<()> {
        effect.validate(to_pixels)?;
        effect.check_unfiltered("written as SVG outlines; write a PNG instead")?;
        // What lies off the picture may reach into it.
        let reach = effect.bounds(Some(Rect::ZERO), to_pixels).unwrap_or_default().size();
        let area = self.picture.size().to_rect().inflate(reach.width, reach.height).expand();
        self.line(&format!(
            r#"<filter id="f{id}" filterUnits="userSpaceOnUse" x="{}" y="{}" width="{}" height="{}" color-interpolation-filters="sRGB">"#,
            area.x0, area.y0, area.width(), area.height()
        ));
        let mut merged = String::new();
        for (index, blur) in effect.blurs().enumerate() {
            let Blur { offset, deviation, color } = blur.under(to_pixels);
            let mut input = "SourceGraphic";
            if let Some(color) = color {
                let flood = color_attributes("flood-color", "flood-opacity", color);
                self.line(&format!(
                    r#"<feFlood{flood}/><feComposite in2="SourceAlpha" operator="in"/>"#
                ));
                self.line(&format!(
                    r#"<feOffset dx="{}" dy="{}" result="moved"/>"#,
                    offset.x, offset.y
                ));
                input = "moved";
            }
            self.line(&format!(
                r#"<feGaussianBlur in="{input}" stdDeviation="{} {}" result="b{index}"/>"#,
                deviation.x, deviation.y
            ));
            merged += &format!(r#"<feMergeNode in="b{index}"/>"#);
        }
        let own = if effect.is_sharp() { r#"<feMergeNode in="SourceGraphic"/>"# } else { "" };
        self.line(&format!("<feMerge>{merged}{own}</feMerge></filter>"));
        Ok(())
    }

    fn path_attributes(
        &mut self,
        region: &KeptRegion,
        placement: Affine,
        rule_name: &str,
    ) -> Result<String> {
        let (mut path, rule) = self.paths.path(
            region.as_region(),
            self.picture.to_pixels * placement,
            Some(self.picture.size()),
        )?;
        if let Some(tolerance) = self.picture.frame.tolerance {
            path = flatten(&path, tolerance)?;
        }
        let rule = if rule == FillRule::EvenOdd {
            format!(r#" {rule_name}="evenodd""#)
        } else {
            String::new()
        };
        let edges = if region.is_crisp() { r#" shape-rendering="crispEdges""# } else { "" };
        Ok(format!(r#"{rule}{edges} d="{}""#, PathData::from(path)))
    }

    fn fill_attributes(&mut self, id: usize, paint: &Paint, to_pixels: Affine) -> Result<String> {
        match &paint.source {
            Source::Solid(color) => Ok(color_attributes("fill", "fill-opacity", *color)),
            Source::Gradient(gradient) => {
                self.gradient(id, gradient, to_pixels * paint.transform)?;
                Ok(format!(r#" fill="url(#g{id})""#))
            }
            Source::Pattern(_) => Err(unsupported("an image")),
        }
    }

    fn gradient(&mut self, id: usize, gradient: &Gradient, to_pixels: Affine) -> Result<()> {
        let (name, geometry) = match gradient.form {
            Form::Linear { from, to } => (
                "linearGradient",
                format!(r#"x1="{}" y1="{}" x2="{}" y2="{}""#, from.x, from.y, to.x, to.y),
            ),
            Form::Radial { from: (focus, fr), to: (centre, r) } => (
                "radialGradient",
                format!(
                    r#"fx="{}" fy="{}" fr="{fr}" cx="{}" cy="{}" r="{r}""#,
                    focus.x, focus.y, centre.x, centre.y
                ),
            ),
            Form::Angular { .. } => return Err(unsupported("a sweep gradient")),
        };
        let spread = match gradient.spread {
            SpreadMode::Pad => "pad",
            SpreadMode::Reflect => "reflect",
            SpreadMode::Repeat => "repeat",
        };
        let [a, b, c, d, e, f] = to_pixels.as_coeffs();
        self.line(&format!(
            r#"<{name} id="g{id}" {geometry} spreadMethod="{spread}" gradientUnits="userSpaceOnUse" gradientTransform="matrix({a} {b} {c} {d} {e} {f})">"#
        ));
        for &(offset, color) in gradient.stops.iter() {
            self.line(&format!(
                r#"<stop offset="{offset}"{}/>"#,
                color_attributes("stop-color", "stop-opacity", color)
            ));
        }
        self.line(&format!("</{name}>"));
        Ok(())
    }
}

fn color_attributes(name: &str, opacity_name: &str, Color { r, g, b, a }: Color) -> String {
    let opacity = if a == 255 {
        String::new()
    } else {
        format!(r#" {opacity_name}="{:.4}""#, f64::from(a) / 255.0)
    };
    format!(r##" {name}="#{r:02x}{g:02x}{b:02x}"{opacity}"##)
}

fn effect_attributes(opacity: f64, blend: BlendMode) -> Result<String> {
    let opacity = if opacity == 1.0 { String::new() } else { format!(r#" opacity="{opacity}""#) };
    let name = match blend {
        BlendMode::SourceOver => "normal",
        BlendMode::Multiply => "multiply",
        BlendMode::Screen => "screen",
        BlendMode::Overlay => "overlay",
        BlendMode::Darken => "darken",
        BlendMode::Lighten => "lighten",
        BlendMode::ColorDodge => "color-dodge",
        BlendMode::ColorBurn => "color-burn",
        BlendMode::HardLight => "hard-light",
        BlendMode::SoftLight => "soft-light",
        BlendMode::Difference => "difference",
        BlendMode::Exclusion => "exclusion",
        BlendMode::Hue => "hue",
        BlendMode::Saturation => "saturation",
        BlendMode::Color => "color",
        BlendMode::Luminosity => "luminosity",
        other => return Err(unsupported(&format!("the blend mode {other:?}"))),
    };
    Ok(format!(r#"{opacity} style="isolation:isolate;mix-blend-mode:{name}""#))
}

fn unsupported(what: &str) -> Error {
    Error::invalid(format!("{what} cannot be written as SVG outlines; write a PNG instead"))
}
