//! One `.glif` file.

use std::ops::Range;
use std::str::FromStr;

use kurbo::{BezPath, Point};
use norad::PointType;
use roxmltree::{Document, Node, ParsingOptions};

use super::MAX_FILE_LEN;
use crate::curve::{Continuity, PathData, Tolerances, continuity_with_marks};
use crate::{Error, ErrorKind, Result};

/// How deep the elements of a file may nest. Only its `lib` nests at all.
const MAX_DEPTH: usize = 64;

/// A glyph of a font's source. It parses from the text of a `.glif` file.
///
/// Only its own contours count. A component is checked and mended in the glyph that it names.
#[derive(Clone, Debug)]
pub struct Glyph {
    name: String,
    characters: Vec<char>,
    text: String,
    pub(super) contours: Vec<Vec<GlyphPoint>>,
}

#[derive(Clone, Debug)]
pub(super) struct GlyphPoint {
    pub(super) at: Point,
    pub(super) kind: PointType,
    is_smooth: bool,
    /// Each coordinate as the file has it, and where.
    written: [(f64, Range<usize>); 2],
}

impl GlyphPoint {
    pub(super) fn is_handle(&self) -> bool {
        self.kind == PointType::OffCurve
    }

    /// The coordinates that are no longer those of the file.
    fn changes(&self) -> impl Iterator<Item = (Range<usize>, f64)> {
        let both = self.written.iter().zip([self.at.x, self.at.y]);
        both.filter(|((old, _), new)| old != new).map(|((_, place), new)| (place.clone(), new))
    }
}

fn syntax(problem: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, problem.to_string())
}

pub(super) fn check_len(len: usize) -> Result<()> {
    if len as u64 > MAX_FILE_LEN {
        return Err(Error::limit(format!(
            "the file is past the limit of {} MiB",
            MAX_FILE_LEN >> 20
        )));
    }
    Ok(())
}

/// Parses XML that the readers of glyphs and lists can take without running out of stack.
pub(super) fn check_xml(text: &str) -> Result<Document<'_>> {
    check_len(text.len())?;
    if text.contains("<!ENTITY") {
        return Err(syntax("it declares an entity, which no file of a UFO does"));
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|cause| syntax(format_args!("malformed XML: {cause}")))?;
    if document.descendants().any(|node| node.ancestors().nth(MAX_DEPTH).is_some()) {
        return Err(Error::limit(format!(
            "the file is past the limit of {MAX_DEPTH} levels of nesting"
        )));
    }
    Ok(document)
}

impl FromStr for Glyph {
    type Err = Error;

    /// # Errors
    /// If the text is not a valid `.glif` file, or has over 8 MiB.
    fn from_str(text: &str) -> Result<Self> {
        let document = check_xml(text)?;
        // norad takes a comment for a stray element.
        let mut bare = text.as_bytes().to_vec();
        document
            .descendants()
            .filter(Node::is_comment)
            .for_each(|comment| bare[comment.range()].fill(b' '));
        let glyph = norad::Glyph::parse_raw(&bare)
            .map_err(|cause| syntax(format_args!("not a valid .glif file: {cause}")))?;
        // norad does not say where it found a point. It leaves out only those that stand alone, as anchors.
        let children = |node, tag| {
            Node::children(&node).filter(move |child: &Node<'_, '_>| child.has_tag_name(tag))
        };
        let written = children(document.root_element(), "outline")
            .flat_map(|outline| children(outline, "contour"));
        let written = written
            .map(|contour| children(contour, "point").collect::<Vec<_>>())
            .filter(|points| points.len() > 1);
        let contour = |(own, nodes): (&norad::Contour, Vec<Node<'_, '_>>)| {
            let point = |(own, node): (&norad::ContourPoint, &Node<'_, '_>)| {
                let place =
                    |name| node.attribute_node(name).map(|attribute| attribute.range_value());
                let written = [(own.x, place("x")?), (own.y, place("y")?)];
                Some(GlyphPoint {
                    at: Point::new(own.x, own.y),
                    kind: own.typ,
                    is_smooth: own.smooth,
                    written,
                })
                .filter(|point| point.at.is_finite())
            };
            own.points.iter().zip(&nodes).map(point).collect::<Option<Vec<_>>>()
        };
        let contours = glyph
            .contours
            .iter()
            .filter(|own| own.points.len() > 1)
            .zip(written)
            .map(contour)
            .collect::<Option<_>>();
        let contours = contours
            .ok_or_else(|| syntax("a point has a coordinate that is not a finite number"))?;
        Ok(Self {
            name: glyph.name().to_string(),
            characters: glyph.codepoints.iter().collect(),
            text: text.into(),
            contours,
        })
    }
}

impl Glyph {
    pub(super) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// Such as `numbersign_exclam.liga`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The characters that lead to it.
    pub fn characters(&self) -> &[char] {
        &self.characters
    }

    /// Its contours, in font units with y up.
    pub fn outline(&self) -> PathData {
        let mut path = BezPath::new();
        self.contours.iter().for_each(|contour| add_contour(&mut path, contour));
        path.into()
    }

    /// As [`continuity`](crate::curve::continuity), which also finds the points that are marked as
    /// smooth and [are not](crate::curve::Flaw::NotSmooth).
    ///
    /// # Errors
    /// As for that function.
    pub fn continuity(&self, tolerances: Tolerances) -> Result<Continuity> {
        let smooth: Vec<_> = self
            .contours
            .iter()
            .flatten()
            .filter(|point| point.is_smooth)
            .map(|point| point.at)
            .collect();
        continuity_with_marks(&self.outline(), &smooth, tolerances)
    }

    pub(super) fn is_changed(&self) -> bool {
        self.contours.iter().flatten().any(|point| point.changes().next().is_some())
    }

    /// The text that it was read from, with the numbers of any points that have moved.
    pub fn to_glif(&self) -> String {
        let mut changes: Vec<_> =
            self.contours.iter().flatten().flat_map(GlyphPoint::changes).collect();
        changes.sort_by_key(|(place, _)| place.start);
        let (mut text, mut done) = (String::new(), 0);
        for (place, number) in changes {
            text.extend([
                &self.text[std::mem::replace(&mut done, place.end)..place.start],
                &(number + 0.0).to_string(),
            ]);
        }
        text + &self.text[done..]
    }
}

fn add_contour(path: &mut BezPath, points: &[GlyphPoint]) {
    // A quadratic contour may have no point on the curve. It then starts between two handles.
    let first = points.iter().position(|point| !point.is_handle());
    let start =
        first.map_or(points[0].at.midpoint(points[points.len() - 1].at), |first| points[first].at);
    let is_open = points[0].kind == PointType::Move;
    let rest = points
        .iter()
        .cycle()
        .skip(first.map_or(0, |first| first + 1))
        .take(points.len() - usize::from(is_open));
    let ending = first.is_none().then_some((start, PointType::QCurve));
    path.move_to(start);
    let mut handles = Vec::new();
    for (at, kind) in rest.map(|point| (point.at, point.kind)).chain(ending) {
        match (kind, &handles[..]) {
            (PointType::OffCurve, _) => {
                handles.push(at);
                continue;
            }
            (_, []) => path.line_to(at),
            (PointType::Curve, &[a, b]) => path.curve_to(a, b, at),
            (_, [.., last]) => {
                handles
                    .windows(2)
                    .for_each(|pair| path.quad_to(pair[0], pair[0].midpoint(pair[1])));
                path.quad_to(*last, at);
            }
        }
        handles.clear();
    }
    if !is_open {
        path.close_path();
    }
}
