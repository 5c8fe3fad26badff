//! Path data and lists of points, read as usvg would read them.

use std::sync::Arc;

use kurbo::{BezPath, ParamCurveExtrema, PathEl, PathSeg, Point, Rect};
use svgtypes::{NumberListParser, SimplePathSegment, SimplifyingPathParser};

use crate::curve::PathData;

/// A path, as far as its text was valid.
#[derive(Clone)]
pub(super) struct Outline {
    pub(super) path: Arc<BezPath>,
    /// The tight box around it.
    pub(super) bounds: Rect,
    /// What ended the reading early.
    pub(super) fault: Option<String>,
}

/// All other shapes pass through `f32`, and must meet these exactly.
fn point(x: f64, y: f64) -> Point {
    Point::new((x as f32).into(), (y as f32).into())
}

/// Appends an element with its points rounded. A move replaces one just before it.
fn push(elements: &mut Vec<PathEl>, element: PathEl) {
    if matches!((elements.last(), element), (Some(PathEl::MoveTo(_)), PathEl::MoveTo(_))) {
        elements.pop();
    }
    let round = |own: Point| point(own.x, own.y);
    elements.push(match element {
        PathEl::MoveTo(end) => PathEl::MoveTo(round(end)),
        PathEl::LineTo(end) => PathEl::LineTo(round(end)),
        PathEl::QuadTo(handle, end) => PathEl::QuadTo(round(handle), round(end)),
        PathEl::CurveTo(first, second, end) => {
            PathEl::CurveTo(round(first), round(second), round(end))
        }
        PathEl::ClosePath => PathEl::ClosePath,
    });
}

impl Outline {
    pub(super) fn new(path: BezPath) -> Self {
        let mut ends = path.iter().filter_map(|element| element.end_point());
        let first = ends.next().map_or(Rect::ZERO, |first| Rect::from_points(first, first));
        let mut bounds = ends.fold(first, |bounds, end| bounds.union_pt(end));
        for segment in path.segments() {
            let is_within = |handle: Point| bounds.union_pt(handle) == bounds;
            match segment {
                PathSeg::Quad(quad) if !is_within(quad.p1) => {
                    bounds = bounds.union(quad.bounding_box())
                }
                PathSeg::Cubic(cubic) if !(is_within(cubic.p1) && is_within(cubic.p2)) => {
                    bounds = bounds.union(cubic.bounding_box());
                }
                _ => {}
            }
        }
        Self { path: Arc::new(path), bounds, fault: None }
    }

    pub(super) fn of_path(data: &str) -> Self {
        let (mut elements, mut fault) = (Vec::with_capacity(data.len() / 16), None);
        // Our own reader is faster, but cuts arcs up differently and keeps nothing after an error.
        let has_arc = data.bytes().fold(false, |seen, byte| seen | matches!(byte, b'A' | b'a'));
        if !has_arc && let Ok(path) = data.parse::<PathData>() {
            path.chords().for_each(|element| push(&mut elements, element));
            return Self::checked(elements, None);
        }
        for segment in SimplifyingPathParser::from(data) {
            let element = match segment {
                Ok(SimplePathSegment::MoveTo { x, y }) => PathEl::MoveTo((x, y).into()),
                Ok(SimplePathSegment::LineTo { x, y }) => PathEl::LineTo((x, y).into()),
                Ok(SimplePathSegment::Quadratic { x1, y1, x, y }) => {
                    PathEl::QuadTo((x1, y1).into(), (x, y).into())
                }
                Ok(SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y }) => {
                    PathEl::CurveTo((x1, y1).into(), (x2, y2).into(), (x, y).into())
                }
                Ok(SimplePathSegment::ClosePath) => PathEl::ClosePath,
                Err(cause) => {
                    fault = Some(cause.to_string());
                    break;
                }
            };
            push(&mut elements, element);
        }
        Self::checked(elements, fault)
    }

    pub(super) fn of_points(list: &str, is_closed: bool) -> Self {
        let mut fault = None;
        let numbers = NumberListParser::from(list)
            .map_while(|number| number.inspect_err(|cause| fault = Some(cause.to_string())).ok());
        let numbers: Vec<_> = numbers.collect();
        let (pairs, rest) = numbers.as_chunks::<2>();
        let mut corners = pairs.iter().map(|&[x, y]| point(x, y));
        let mut elements: Vec<_> = corners
            .next()
            .map(PathEl::MoveTo)
            .into_iter()
            .chain(corners.map(PathEl::LineTo))
            .collect();
        elements.extend((is_closed && pairs.len() > 1).then_some(PathEl::ClosePath));
        Self::checked(
            elements,
            fault.or_else(|| rest.first().map(|_| "the last point has no y".into())),
        )
    }

    fn checked(mut elements: Vec<PathEl>, mut fault: Option<String>) -> Self {
        if !elements.iter().all(PathEl::is_finite) {
            (elements, fault) = (Vec::new(), Some("a coordinate is too large".into()));
        }
        Self { fault, ..Self::new(BezPath::from_vec(elements)) }
    }

    /// Whether there is more to it than a move.
    pub(super) fn is_drawn(&self) -> bool {
        self.path.elements().len() > 1
    }
}

#[cfg(test)]
mod tests {
    use super::Outline;

    #[test]
    fn both_readers_give_the_same_path() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut data = String::from("m1 2");
            for _ in 0..12 {
                let index = random.usize(..18);
                data.push(b"MLHVCSQTZmlhvcsqtz"[index].into());
                for _ in 0..[2, 2, 1, 1, 6, 4, 4, 2, 0][index % 9] {
                    data += &format!(" {}", f64::from(random.i32(-9999..9999)) / 64.0);
                }
            }
            // An error at the end leaves the text to svgtypes.
            assert_eq!(Outline::of_path(&data).path, Outline::of_path(&format!("{data}?")).path);
        }
    }
}
