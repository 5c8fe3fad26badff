//! Path data and lists of points, read as usvg would read them.

use std::sync::Arc;

use kurbo::{BezPath, ParamCurveExtrema, PathEl, PathSeg, Point, Rect};
use svgtypes::{NumberListParser, SimplePathSegment, SimplifyingPathParser};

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
        for segment in SimplifyingPathParser::from(data) {
            let element = match segment {
                Ok(SimplePathSegment::MoveTo { x, y }) => PathEl::MoveTo(point(x, y)),
                Ok(SimplePathSegment::LineTo { x, y }) => PathEl::LineTo(point(x, y)),
                Ok(SimplePathSegment::Quadratic { x1, y1, x, y }) => {
                    PathEl::QuadTo(point(x1, y1), point(x, y))
                }
                Ok(SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y }) => {
                    PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y))
                }
                Ok(SimplePathSegment::ClosePath) => PathEl::ClosePath,
                Err(cause) => {
                    fault = Some(cause.to_string());
                    break;
                }
            };
            if matches!((elements.last(), element), (Some(PathEl::MoveTo(_)), PathEl::MoveTo(_))) {
                elements.pop();
            }
            elements.push(element);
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
