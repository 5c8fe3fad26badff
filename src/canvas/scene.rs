//! Drawing that is recorded, to be placed and rendered later.

use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Rect};
use tiny_skia::BlendMode;

use super::compositor::{Compositor, Ink, LayerStyle, check_depth};
use super::direct::nothing_to_pop;
use super::figure::{Figure, Tracer};
use super::paint::check_opacity;
use super::surface::Surface;
use super::{IntoShape, Paint};
use crate::Result;
use crate::curve::bounds::{common, union};
use crate::curve::stroke::Stroke;
use crate::raster::{Boundary, FillRule, Part};

/// A drawing with no size or resolution yet. It has the methods of a [`Canvas`](crate::Canvas), but
/// keeps what it is given.
///
/// A [`Frame`](crate::Frame) renders it, and reports whatever in it cannot be drawn. Clips and
/// layers that are still open then close by themselves.
///
/// ```
/// use inkcast::kurbo::Circle;
/// use inkcast::{Color, Frame, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// scene.stroke(Circle::new((0.0, 0.0), 9.0), &Stroke::new(2.0), Color::BLACK);
/// let image = Frame::new().margin(0).render(&scene)?;
/// assert_eq!((image.width(), image.height()), (20, 20));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Scene {
    pub(super) ops: Vec<Op>,
    transform: Affine,
    depth: usize,
    /// The boxes of lines of text, each with its transform. A fitted picture holds them too.
    lines: Vec<(Rect, Affine)>,
}

/// One recorded call. An `Affine` leads from its figure's coordinates to the scene's.
#[derive(Clone)]
pub(super) enum Op {
    Draw(Figure, Affine, Paint),
    Clip(Figure, Affine),
    Layer(LayerStyle),
    Pop,
    /// A `pop` with nothing open.
    StrayPop,
}

impl Scene {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// The way from the coordinates of what is drawn to the scene's.
    pub fn transform(&self) -> Affine {
        self.transform
    }

    /// Sets the transform of what is drawn from now on, including its pen and its paint.
    pub fn set_transform(&mut self, transform: Affine) {
        self.transform = transform;
    }

    /// Fills a shape by the non-zero rule. Open contours are closed.
    pub fn fill<L>(
        &mut self,
        shape: impl IntoShape<L, Shape: Send + Sync + 'static>,
        paint: impl Into<Paint>,
    ) {
        self.fill_by(shape, FillRule::NonZero, paint);
    }

    /// Fills a shape by the given rule.
    pub fn fill_by<L>(
        &mut self,
        shape: impl IntoShape<L, Shape: Send + Sync + 'static>,
        rule: FillRule,
        paint: impl Into<Paint>,
    ) {
        self.draw(Figure::Fill(Arc::new(shape.into_shape()), rule), paint.into());
    }

    /// Strokes a shape. Where the stroke overlaps itself, it is painted once.
    pub fn stroke<L>(
        &mut self,
        shape: impl IntoShape<L, Shape: Send + Sync + 'static>,
        stroke: &Stroke,
        paint: impl Into<Paint>,
    ) {
        self.draw(
            Figure::Stroke(Arc::new(shape.into_shape()), Arc::new(stroke.clone())),
            paint.into(),
        );
    }

    /// Fills the union of prepared paths, so that no seam shows where they touch or overlap.
    pub(crate) fn fill_union(&mut self, parts: impl Into<Arc<[Part]>>, paint: impl Into<Paint>) {
        self.draw(Figure::Union(parts.into()), paint.into());
    }

    fn draw(&mut self, figure: Figure, paint: Paint) {
        self.ops.push(Op::Draw(figure, self.transform, paint));
    }

    /// Limits drawing to the inside of a shape, within any clips already open, until [`Scene::pop`].
    pub fn push_clip<L>(
        &mut self,
        shape: impl IntoShape<L, Shape: Send + Sync + 'static>,
        rule: FillRule,
    ) {
        self.open(Op::Clip(Figure::Fill(Arc::new(shape.into_shape()), rule), self.transform));
    }

    /// Sends drawing to a clear layer, which [`Scene::pop`] blends as a whole into what is below.
    pub fn push_layer(&mut self, opacity: f64, blend: BlendMode) {
        self.push_styled_layer(LayerStyle::new(opacity, blend));
    }

    pub(crate) fn push_styled_layer(&mut self, style: LayerStyle) {
        self.open(Op::Layer(style));
    }

    fn open(&mut self, op: Op) {
        self.ops.push(op);
        self.depth += 1;
    }

    /// Closes the clip or layer that was opened last.
    pub fn pop(&mut self) {
        self.ops.push(if self.depth == 0 { Op::StrayPop } else { Op::Pop });
        self.depth = self.depth.saturating_sub(1);
    }

    /// Draws another scene under this one's transform, clips and layers. The shapes are shared.
    pub fn draw_scene(&mut self, scene: &Self) {
        let outer = self.transform;
        self.ops.extend(scene.closed_ops().cloned().map(|op| match op {
            Op::Draw(figure, inner, paint) => Op::Draw(figure, outer * inner, paint),
            Op::Clip(figure, inner) => Op::Clip(figure, outer * inner),
            other => other,
        }));
        self.lines.extend(scene.lines.iter().map(|&(lines, inner)| (lines, outer * inner)));
    }

    /// Makes a fitted picture hold the box of some lines of text, even where they have no ink.
    pub(crate) fn reserve_lines(&mut self, lines: Rect) {
        self.lines.push((lines, self.transform));
    }

    /// The smallest box around all outlines under `transform`, cut to the boxes of their clips.
    /// It is `None` if nothing is drawn.
    ///
    /// # Errors
    /// If a coordinate is not finite, or a stroke is not valid or is past a limit.
    pub fn ink_bounds(&self, transform: Affine) -> Result<Option<Rect>> {
        let mut tracer = Tracer::default();
        // For each open group: the ink before it, and how it limits its own.
        let mut open: Vec<(Option<Rect>, &Op)> = Vec::new();
        let mut ink = None;
        for op in self.closed_ops() {
            match op {
                Op::Draw(figure, inner, _) => {
                    ink = union(ink, tracer.bounds(figure, transform * *inner)?)
                }
                Op::Clip(..) | Op::Layer(_) => open.push((ink.take(), op)),
                Op::Pop | Op::StrayPop => {
                    ink = match open.pop().ok_or_else(nothing_to_pop)? {
                        (before, Op::Clip(figure, inner)) => {
                            union(before, common(ink, tracer.bounds(figure, transform * *inner)?))
                        }
                        (before, Op::Layer(LayerStyle { blend: BlendMode::DestinationIn, .. }))
                            if open.last().is_some_and(|group| matches!(group.1, Op::Layer(_))) =>
                        {
                            common(before, ink)
                        }
                        (before, _) => union(before, ink),
                    }
                }
            }
        }
        Ok(ink)
    }

    pub(super) fn line_bounds(&self, transform: Affine) -> Option<Rect> {
        let placed =
            self.lines.iter().map(|&(lines, inner)| (transform * inner).transform_rect_bbox(lines));
        placed.reduce(|a, b| a.union(b))
    }

    /// The calls, and a `pop` for each group that they leave open.
    pub(super) fn closed_ops(&self) -> impl Iterator<Item = &Op> + Clone {
        self.ops.iter().chain(std::iter::repeat_n(&Op::Pop, self.depth))
    }
}

/// What SVG needs beyond the public calls.
#[cfg(feature = "svg")]
impl Scene {
    /// Fills a path that others share.
    pub(crate) fn fill_shared(&mut self, path: Arc<kurbo::BezPath>, rule: FillRule, paint: Paint) {
        self.draw(Figure::Fill(path, rule), paint);
    }

    /// Strokes a path that others share.
    pub(crate) fn stroke_shared(&mut self, path: Arc<kurbo::BezPath>, pen: Stroke, paint: Paint) {
        self.draw(Figure::Stroke(path, Arc::new(pen)), paint);
    }

    /// Limits drawing to the stroke of a path.
    pub(crate) fn push_stroke_clip(&mut self, path: Arc<kurbo::BezPath>, pen: Stroke) {
        self.open(Op::Clip(Figure::Stroke(path, Arc::new(pen)), self.transform));
    }

    /// Limits drawing to the union of prepared paths.
    pub(crate) fn push_union_clip(&mut self, parts: Vec<Part>) {
        self.open(Op::Clip(Figure::Union(parts.into()), self.transform));
    }

    /// Closes clips and layers until `depth` of them are open.
    pub(crate) fn pop_to(&mut self, depth: usize) {
        while self.depth > depth {
            self.pop();
        }
    }

    /// The number of open clips and layers.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }
}

#[cfg(feature = "surface")]
impl Scene {
    /// Replaces each outline, in the scene's coordinates. `map` also says how its paint moves.
    pub(crate) fn map_outlines(
        &self,
        map: impl Fn(&kurbo::BezPath) -> Result<(kurbo::BezPath, Affine)>,
    ) -> Result<Self> {
        let mut tracer = Tracer::default();
        let mut ops: Vec<_> = self.closed_ops().cloned().collect();
        for op in &mut ops {
            let has_plain_color = op.plain_color().is_some();
            if let Op::Draw(figure, inner, _) | Op::Clip(figure, inner) = op {
                let (outline, rule) = tracer.path(figure, *inner, None)?;
                let (outline, motion) = map(&outline)?;
                let moved = motion * *inner;
                let follows = !has_plain_color && moved.inverse().is_finite();
                *inner = if follows { moved } else { Affine::IDENTITY };
                *figure = Figure::Fill(Arc::new(inner.inverse() * outline), rule);
            }
        }
        Ok(Self { ops, ..Self::default() })
    }
}

impl Op {
    pub(super) fn figure(&self) -> Option<(&Figure, Affine)> {
        match self {
            Self::Draw(figure, transform, _) | Self::Clip(figure, transform) => {
                Some((figure, *transform))
            }
            Self::Layer(_) | Self::Pop | Self::StrayPop => None,
        }
    }

    /// The premultiplied colour of a call that draws in one.
    pub(super) fn plain_color(&self) -> Option<[u8; 4]> {
        match self {
            Self::Draw(.., paint) => paint.as_premultiplied_color(),
            _ => None,
        }
    }

    /// Checks all but the figure, given the number of open groups.
    pub(super) fn validate(&self, depth: usize) -> Result<()> {
        match self {
            Self::Draw(.., paint) => paint.validate(),
            Self::Clip(..) => check_depth(depth),
            Self::Layer(style) => check_depth(depth).and(check_opacity(style.opacity)),
            Self::Pop => Ok(()),
            Self::StrayPop => Err(nothing_to_pop()),
        }
    }

    /// Carries out a valid call, given its figure's boundary and way to pixels.
    pub(super) fn run(
        &self,
        boundary: &Boundary,
        to_pixels: Affine,
        compositor: &mut Compositor,
        root: &mut Surface<'_>,
    ) {
        match self {
            Self::Draw(.., paint) => compositor.fill(boundary, Ink::of(paint, to_pixels), root),
            Self::Clip(..) => compositor.push_clip(boundary, root),
            Self::Layer(style) => compositor.push_layer(*style, root),
            Self::Pop => compositor.pop(root),
            Self::StrayPop => {}
        }
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene({} calls)", self.ops.len())
    }
}
