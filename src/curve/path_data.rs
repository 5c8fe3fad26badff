//! A path as SVG describes it, with its elliptical arcs intact.

use std::fmt;

use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use super::ellipse::EllipticalArc;

/// A path of lines, Bézier curves and elliptical arcs, read from and printed as SVG path data.
///
/// Arcs stay arcs. As a [`Shape`], the path turns them into cubics at the tolerance that each use
/// asks for, so it is accurate at any magnification. Printing gives absolute commands, with all
/// the digits needed to read the same path back.
///
/// ```
/// use inkcast::{curve::PathData, kurbo::Shape};
///
/// let half_disc: PathData = "m0 0a5 5 0 0110 0z".parse()?;
/// assert_eq!(half_disc.to_string(), "M0 0 A5 5 0 0 1 10 0 Z");
/// assert!((half_disc.area() - 12.5 * std::f64::consts::PI).abs() < 1e-12);
///
/// let error = "M0 0L10".parse::<PathData>().unwrap_err();
/// assert_eq!(error.offset(), Some(7));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PathData {
    /// Each arc is here as its chord, so that a path without arcs can be lent as a slice.
    elements: Vec<PathEl>,
    /// The arcs in order, each with the index of its chord.
    arcs: Vec<(usize, EllipticalArc)>,
}

/// One absolute command of a path.
#[derive(Clone, Copy)]
pub(super) enum Command<'a> {
    Plain(PathEl),
    Arc(&'a EllipticalArc),
}

impl PathData {
    /// Whether the path has no commands at all.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// The path's elements with a move in place of each arc, which has no control polygon.
    pub(crate) fn control_elements(&self) -> impl Iterator<Item = PathEl> {
        self.commands().map(|command| match command {
            Command::Plain(element) => element,
            Command::Arc(arc) => PathEl::MoveTo(arc.to),
        })
    }

    /// The path's elements with a line in place of each arc.
    pub(crate) fn chords(&self) -> impl Iterator<Item = PathEl> {
        self.elements.iter().copied()
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn push(&mut self, element: PathEl) {
        self.elements.push(element);
    }

    pub(super) fn push_arc(&mut self, arc: EllipticalArc) {
        self.arcs.push((self.elements.len(), arc));
        self.push(PathEl::LineTo(arc.to));
    }

    pub(super) fn commands(&self) -> impl Iterator<Item = Command<'_>> {
        let mut arcs = self.arcs.iter().peekable();
        let elements = self.elements.iter().enumerate();
        elements.map(move |(i, &element)| match arcs.next_if(|arc| arc.0 == i) {
            Some((_, arc)) => Command::Arc(arc),
            None => Command::Plain(element),
        })
    }
}

impl From<BezPath> for PathData {
    fn from(path: BezPath) -> Self {
        Self { elements: path.into_iter().collect(), arcs: Vec::new() }
    }
}

impl Shape for PathData {
    type PathElementsIter<'iter> = Box<dyn Iterator<Item = PathEl> + 'iter>;

    fn path_elements(&self, tolerance: f64) -> Self::PathElementsIter<'_> {
        Box::new(self.commands().flat_map(move |command| {
            let (plain, cubics) = match command {
                Command::Plain(element) => (Some(element), None),
                Command::Arc(arc) => (None, Some(arc.cubics(tolerance))),
            };
            plain.into_iter().chain(cubics.into_iter().flatten())
        }))
    }

    fn area(&self) -> f64 {
        let bulges = self.arcs.iter().map(|(_, arc)| arc.area_beyond_chord());
        self.elements.as_slice().area() + bulges.sum::<f64>()
    }

    fn perimeter(&self, accuracy: f64) -> f64 {
        // A convex curve that moves by d changes its length by at most 2π d.
        let tolerance = accuracy / (16.0 * self.arcs.len().max(1) as f64);
        self.to_path(tolerance).perimeter(0.5 * accuracy)
    }

    fn winding(&self, point: Point) -> i32 {
        self.to_path(0.0).winding(point)
    }

    fn bounding_box(&self) -> Rect {
        let arcs = self.arcs.iter().map(|(_, arc)| arc.bounding_box());
        arcs.fold(self.elements.as_slice().bounding_box(), |a, b| a.union(b))
    }

    fn as_path_slice(&self) -> Option<&[PathEl]> {
        self.arcs.is_empty().then_some(&self.elements)
    }
}

impl fmt::Display for PathData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, command) in self.commands().enumerate() {
            if i > 0 {
                f.write_str(" ")?;
            }
            let (letter, numbers): (_, &[f64]) = match command {
                Command::Plain(PathEl::MoveTo(p)) => ("M", &[p.x, p.y]),
                Command::Plain(PathEl::LineTo(p)) => ("L", &[p.x, p.y]),
                Command::Plain(PathEl::QuadTo(a, p)) => ("Q", &[a.x, a.y, p.x, p.y]),
                Command::Plain(PathEl::CurveTo(a, b, p)) => ("C", &[a.x, a.y, b.x, b.y, p.x, p.y]),
                Command::Plain(PathEl::ClosePath) => ("Z", &[]),
                Command::Arc(arc) => ("A", &arc_arguments(arc)),
            };
            f.write_str(letter)?;
            write_numbers(f, numbers)?;
        }
        Ok(())
    }
}

fn arc_arguments(arc: &EllipticalArc) -> [f64; 7] {
    let (given, to) = (arc.parameters, arc.to);
    let (rx, ry) = given.radii.into();
    let (large, sweep) = (given.large.into(), given.sweep.into());
    [rx, ry, given.rotation, large, sweep, to.x, to.y]
}

fn write_numbers(f: &mut fmt::Formatter<'_>, numbers: &[f64]) -> fmt::Result {
    for (i, &number) in numbers.iter().enumerate() {
        let space = if i == 0 { "" } else { " " };
        if number == 0.0 {
            write!(f, "{space}0")?;
        } else if (1e-5..1e16).contains(&number.abs()) {
            write!(f, "{space}{number}")?;
        } else {
            write!(f, "{space}{number:e}")?;
        }
    }
    Ok(())
}
