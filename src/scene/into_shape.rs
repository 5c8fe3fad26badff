//! What can be filled, stroked or clipped to.

use kurbo::{BezPath, PathEl, Point, Shape};
use tiny_skia::PathSegment;

/// Any kurbo [`Shape`] or tiny-skia [`Path`](tiny_skia::Path), by value or by reference.
///
/// `Library` only keeps the two apart, and is always inferred. To draw a type of your own,
/// implement [`Shape`] for it.
pub trait IntoShape<Library>: Sealed<Library> {
    /// The kurbo shape that this becomes.
    type Shape: Shape;

    /// Converts it.
    fn into_shape(self) -> Self::Shape;
}

/// Keeps [`IntoShape`] ours to change: no other crate can name this.
pub trait Sealed<Library> {}

impl<S: Shape> Sealed<BezPath> for S {}
impl Sealed<tiny_skia::Path> for tiny_skia::Path {}
impl Sealed<tiny_skia::Path> for &tiny_skia::Path {}

impl<S: Shape> IntoShape<BezPath> for S {
    type Shape = S;

    fn into_shape(self) -> S {
        self
    }
}

impl IntoShape<tiny_skia::Path> for &tiny_skia::Path {
    type Shape = BezPath;

    fn into_shape(self) -> BezPath {
        let widen = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
        let element = |segment| match segment {
            PathSegment::MoveTo(to) => PathEl::MoveTo(widen(to)),
            PathSegment::LineTo(to) => PathEl::LineTo(widen(to)),
            PathSegment::QuadTo(handle, to) => PathEl::QuadTo(widen(handle), widen(to)),
            PathSegment::CubicTo(first, second, to) => {
                PathEl::CurveTo(widen(first), widen(second), widen(to))
            }
            PathSegment::Close => PathEl::ClosePath,
        };
        self.segments().map(element).collect()
    }
}

impl IntoShape<tiny_skia::Path> for tiny_skia::Path {
    type Shape = BezPath;

    fn into_shape(self) -> BezPath {
        (&self).into_shape()
    }
}
