//! The shapes of a document as path data, just as they are written.

use std::path::Path;

use kurbo::Size;

use super::css::{Units, attribute_length};
use super::document::Node;
use super::limits::Allowance;
use super::source::{self, xml};
use crate::Result;
use crate::curve::PathData;

/// A path or a basic shape of an SVG file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SvgShape {
    /// Its id, or else its tag and its line, as in `path on line 3`.
    pub name: String,
    /// In the coordinates that are written in the file, before any transform. Arcs stay exact.
    pub path: PathData,
    /// The step that its numbers were rounded to, by their most decimals. It is 0 if all are whole.
    pub rounding: f64,
}

impl SvgShape {
    /// Every shape in a file, whether it is drawn or not, in the order that they are written. That is
    /// what a check of their [`continuity`](crate::curve::continuity) needs.
    ///
    /// # Errors
    /// If the file cannot be read, is not SVG, is past a limit, or has an error in its path data.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let path = path.as_ref();
        source::read_file(path).and_then(Self::all_in).map_err(|error| error.about(path.display()))
    }

    /// The same for a document in memory.
    ///
    /// # Errors
    /// As for [`SvgShape::read_all`].
    pub fn all_in(bytes: impl AsRef<[u8]>) -> Result<Vec<Self>> {
        let text = source::decode(bytes.as_ref(), &Allowance::default())?;
        let document = source::parse(&text)?;
        let (root, units) = (document.root_element(), Units::initial(96.0));
        let side = |name| {
            root.attribute(name)
                .and_then(|text| attribute_length(text, &units, 100.0))
                .unwrap_or(100.0)
        };
        let units = Units {
            viewport: xml::view_box(root).unwrap_or(Size::new(side("width"), side("height"))),
            ..units
        };
        let skipped = text.len() - document.input_text().len();
        let (mut shapes, mut line, mut counted) = (Vec::new(), 1, 0);
        for (node, data) in
            root.descendants().filter_map(|node| Some((node, path_data_of(node, &units)?)))
        {
            // An element from an entity lies before those around it.
            let start = (skipped + node.range().start).max(counted);
            line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
            let name = node.attribute("id").or(node.attribute("glyph-name"));
            let name = name
                .map_or_else(|| format!("{} on line {line}", node.tag_name().name()), String::from);
            let path = data.parse().map_err(|error: crate::Error| error.about(&name))?;
            let written = node.attribute("d").or(node.attribute("points")).unwrap_or_default();
            let decimals = written
                .split('.')
                .skip(1)
                .map(|rest| rest.bytes().take_while(u8::is_ascii_digit).count())
                .max();
            let rounding = decimals
                .filter(|&count| count > 0)
                .map_or(0.0, |count| libm::exp10(-(count.min(15) as f64)));
            shapes.push(Self { name, path, rounding });
        }
        Ok(shapes)
    }
}

/// The path that SVG 2 gives a shape.
pub(super) fn path_data_of(shape: Node<'_>, units: &Units) -> Option<String> {
    let length = |name, whole| attribute_length(shape.attribute(name)?, units, whole);
    let (across, down) =
        (|name| length(name, units.viewport.width), |name| length(name, units.viewport.height));
    let place = |x, y| (across(x).unwrap_or(0.0), down(y).unwrap_or(0.0));
    let radii = || [across("rx").or(down("ry")), down("ry").or(across("rx"))];
    Some(match xml::svg_name(shape)? {
        "path" | "glyph" => shape.attribute("d").filter(|data| data.trim() != "none")?.into(),
        "polyline" => {
            format!("M{}", shape.attribute("points").filter(|list| !list.trim().is_empty())?)
        }
        "polygon" => {
            format!("M{}Z", shape.attribute("points").filter(|list| !list.trim().is_empty())?)
        }
        "line" => {
            let ((x1, y1), (x2, y2)) = (place("x1", "y1"), place("x2", "y2"));
            format!("M{x1} {y1}L{x2} {y2}")
        }
        tag @ ("circle" | "ellipse") => {
            let ([rx, ry], (x, y)) = (
                if tag == "circle" { [length("r", units.diagonal()); 2] } else { radii() },
                place("cx", "cy"),
            );
            let (rx, ry) = (rx?, ry?);
            format!(
                "M{} {y}A{rx} {ry} 0 0 1 {} {y}A{rx} {ry} 0 0 1 {} {y}Z",
                x + rx,
                x - rx,
                x + rx
            )
        }
        "rect" => {
            let ((x, y), (width, height), [rx, ry]) =
                (place("x", "y"), place("width", "height"), radii());
            let (rx, ry) = (
                rx.unwrap_or(0.0).min(width / 2.0).abs(),
                ry.unwrap_or(0.0).min(height / 2.0).abs(),
            );
            let (w, h, arc) = (width - 2.0 * rx, height - 2.0 * ry, format!("a{rx} {ry} 0 0 1"));
            format!(
                "M{} {y}h{w}{arc} {rx} {ry}v{h}{arc} -{rx} {ry}h{}{arc} -{rx} -{ry}v{}{arc} {rx} -{ry}Z",
                x + rx,
                -w,
                -h
            )
        }
        _ => return None,
    })
}
