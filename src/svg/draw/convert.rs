//! usvg's values as ours.

use kurbo::{Affine, BezPath, PathEl, Point, Rect};
use usvg::tiny_skia_path::{Path, PathSegment};

use crate::{BlendMode, Color, FillRule, LineCap, LineJoin, Stroke};

pub(super) fn affine(t: usvg::Transform) -> Affine {
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from))
}

/// Whether a transform leaves any area. SVG draws nothing under one that does not.
pub(super) fn is_invertible(transform: Affine) -> bool {
    transform.is_finite() && transform.determinant().is_normal()
}

pub(super) fn rect(rect: usvg::Rect) -> Rect {
    Rect::new(rect.left().into(), rect.top().into(), rect.right().into(), rect.bottom().into())
}

pub(super) fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

pub(super) fn path(path: &Path) -> BezPath {
    let mut elements = Vec::with_capacity(path.len());
    elements.extend(path.segments().map(|segment| match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(point(to.x, to.y)),
        PathSegment::LineTo(to) => PathEl::LineTo(point(to.x, to.y)),
        PathSegment::QuadTo(a, to) => PathEl::QuadTo(point(a.x, a.y), point(to.x, to.y)),
        PathSegment::CubicTo(a, b, to) => {
            PathEl::CurveTo(point(a.x, a.y), point(b.x, b.y), point(to.x, to.y))
        }
        PathSegment::Close => PathEl::ClosePath,
    }));
    BezPath::from_vec(elements)
}

pub(super) fn color(color: usvg::Color) -> Color {
    Color::rgb(color.red, color.green, color.blue)
}

pub(super) fn fill_rule(fill: &usvg::Fill) -> FillRule {
    match fill.rule() {
        usvg::FillRule::NonZero => FillRule::NonZero,
        usvg::FillRule::EvenOdd => FillRule::EvenOdd,
    }
}

/// A stroke's pen, at some width.
pub(super) fn stroke(stroke: &usvg::Stroke, width: f64) -> Stroke {
    let pen = Stroke::new(width)
        .miter_limit(stroke.miterlimit().get().into())
        .cap(match stroke.linecap() {
            usvg::LineCap::Butt => LineCap::Butt,
            usvg::LineCap::Round => LineCap::Round,
            usvg::LineCap::Square => LineCap::Square,
        })
        .join(match stroke.linejoin() {
            usvg::LineJoin::Miter => LineJoin::Miter,
            usvg::LineJoin::MiterClip => LineJoin::MiterClip,
            usvg::LineJoin::Round => LineJoin::Round,
            usvg::LineJoin::Bevel => LineJoin::Bevel,
        });
    let Some(dashes) = stroke.dasharray() else { return pen };
    let dashes: Vec<f64> = dashes.iter().map(|&length| length.into()).collect();
    pen.dash(dashes, stroke.dashoffset().into())
}

pub(super) fn blend_mode(mode: usvg::BlendMode) -> BlendMode {
    use usvg::BlendMode::*;
    match mode {
        Normal => BlendMode::SourceOver,
        Multiply => BlendMode::Multiply,
        Screen => BlendMode::Screen,
        Overlay => BlendMode::Overlay,
        Darken => BlendMode::Darken,
        Lighten => BlendMode::Lighten,
        ColorDodge => BlendMode::ColorDodge,
        ColorBurn => BlendMode::ColorBurn,
        HardLight => BlendMode::HardLight,
        SoftLight => BlendMode::SoftLight,
        Difference => BlendMode::Difference,
        Exclusion => BlendMode::Exclusion,
        Hue => BlendMode::Hue,
        Saturation => BlendMode::Saturation,
        Color => BlendMode::Color,
        Luminosity => BlendMode::Luminosity,
        PlusLighter => BlendMode::Plus,
    }
}
