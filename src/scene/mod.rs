//! What was drawn, as data. No pixels.
//!
//! A drawing call is an [`Op`]: a `region` of the plane, and what to do there. A [`Scene`] is a
//! list of them, and `outline` turns any region into a path to fill. A layer may have an `effect`,
//! which may be an SVG `filter`. `tint` tells whether calls draw in one colour.

mod effect;
#[cfg(feature = "svg")]
mod filter;
mod into_shape;
mod op;
mod outline;
mod region;
mod tint;

use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Rect, Vec2};
use tiny_skia::BlendMode;

use crate::Result;
use crate::curve::bounds::{common, union};
use crate::paint::Paint;
use crate::raster::Part;
pub(crate) use effect::Blur;
pub use effect::Effect;
#[cfg(feature = "svg")]
pub(crate) use filter::{Filter, Input, Step};
pub use into_shape::IntoShape;
use op::nothing_to_pop;
pub(crate) use op::{LayerStyle, Op};
pub(crate) use outline::PathBuilder;
pub(crate) use region::{AsRegion, KeptRegion, Region, Style};
pub(crate) use tint::tint;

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
    pub(crate) ops: Vec<Op>,
    pub(crate) transform: Affine,
    /// The index of the call that opened each open clip or layer.
    open: Vec<usize>,
    /// The same for the one that the last call closed.
    last_closed: Option<usize>,
    /// The boxes of lines of text, each with its transform. A fitted picture holds them too.
    lines: Vec<(Rect, Affine)>,
    /// Along x and y, whether it has anything but text that is fitted to the pixel grid.
    is_off_grid: [bool; 2],
}

// A scene only reads its shapes, so a panic cannot leave one half changed.
impl std::panic::UnwindSafe for Scene {}
impl std::panic::RefUnwindSafe for Scene {}

impl Scene {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes it as new, but keeps its memory for the next frame.
    pub fn clear(&mut self) {
        self.ops.clear();
        self.lines.clear();
        self.open.clear();
        (self.transform, self.last_closed, self.is_off_grid) = (Affine::IDENTITY, None, [false; 2]);
    }

    /// The number of open clips and layers.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Keeps a drawing call.
    pub(crate) fn submit(&mut self, op: Op<impl Into<KeptRegion>>) {
        let mut op = op.map(Into::into);
        self.last_closed = None;
        match op {
            Op::Clip(..) | Op::Layer(_) | Op::Effect(..) => self.open.push(self.ops.len()),
            Op::Pop if self.open.is_empty() => op = Op::StrayPop,
            Op::Pop => self.last_closed = self.open.pop(),
            Op::Draw(..) => self.is_off_grid = [true; 2],
            Op::StrayPop => {}
        }
        self.ops.push(op);
    }

    /// Keeps the calls of another scene, whose coordinates `outer` leads to this one's.
    pub(crate) fn submit_scene(&mut self, scene: &Self, outer: Affine) {
        let (outer, only_moves) =
            (scene.snapped(outer), outer.with_translation(Vec2::ZERO) == Affine::IDENTITY);
        self.is_off_grid =
            [0, 1].map(|axis| self.is_off_grid[axis] || scene.is_off_grid[axis] || !only_moves);
        self.last_closed = None;
        self.ops.extend(scene.closed_ops().cloned().map(|op| match op {
            Op::Draw(region, inner, paint) => Op::Draw(region, outer * inner, paint),
            Op::Clip(region, inner) => Op::Clip(region, outer * inner),
            Op::Effect(effect, inner) => Op::Effect(effect, outer * inner),
            other => other,
        }));
        self.lines.extend(scene.lines.iter().map(|&(lines, inner)| (lines, outer * inner)));
    }

    /// Declares along which axes all that it draws is fitted to the pixel grid.
    pub(crate) fn on_grid(self, axes: [bool; 2]) -> Self {
        Self { is_off_grid: axes.map(|is_on| !is_on), ..self }
    }

    /// A transform that only moves, rounded so that what is fitted to the grid stays on it.
    pub(crate) fn snapped(&self, transform: Affine) -> Affine {
        let [1.0, 0.0, 0.0, 1.0, x, y] = transform.as_coeffs() else { return transform };
        let snaps = |axis: usize| {
            !self.is_off_grid[axis] && self.ops.iter().any(|op| matches!(op, Op::Draw(..)))
        };
        Affine::translate((
            if snaps(0) { x.round() } else { x },
            if snaps(1) { y.round() } else { y },
        ))
    }

    /// Fills the union of prepared paths, so that no seam shows where they touch or overlap.
    pub(crate) fn fill_union(&mut self, parts: impl Into<Arc<[Part]>>, paint: impl Into<Paint>) {
        self.draw(KeptRegion::Union(parts.into()), paint.into());
    }

    /// Paints a region.
    pub(crate) fn draw(&mut self, region: KeptRegion, paint: Paint) {
        self.submit(Op::Draw(region, self.transform, paint));
    }

    /// Makes a fitted picture hold the box of some lines of text, even where they have no ink.
    pub(crate) fn reserve_lines(&mut self, lines: Rect) {
        self.lines.push((lines, self.transform));
    }

    /// The smallest box around all outlines under `transform`, cut to the boxes of their clips
    /// and widened by their effects. It is `None` if nothing is drawn.
    ///
    /// # Errors
    /// If a coordinate is not finite, or a stroke is not valid or is past a limit.
    pub fn ink_bounds(&self, transform: Affine) -> Result<Option<Rect>> {
        let mut builder = PathBuilder::default();
        // For each open group: the ink before it, and how it limits its own.
        let mut open: Vec<(Option<Rect>, &Op)> = Vec::new();
        let mut ink = None;
        for op in self.closed_ops() {
            match op {
                Op::Draw(region, inner, _) => {
                    ink = union(ink, builder.bounds(region.as_region(), transform * *inner)?)
                }
                Op::Clip(..) | Op::Layer(_) | Op::Effect(..) => open.push((ink.take(), op)),
                Op::Pop | Op::StrayPop => {
                    ink = match open.pop().ok_or_else(nothing_to_pop)? {
                        (before, Op::Clip(region, inner)) => union(
                            before,
                            common(ink, builder.bounds(region.as_region(), transform * *inner)?),
                        ),
                        (before, Op::Layer(LayerStyle { blend: BlendMode::DestinationIn, .. }))
                            if open.last().is_some_and(|group| matches!(group.1, Op::Layer(_))) =>
                        {
                            common(before, ink)
                        }
                        (before, Op::Effect(effect, inner)) => {
                            effect.validate(transform * *inner)?;
                            union(before, effect.bounds(ink, transform * *inner))
                        }
                        (before, _) => union(before, ink),
                    }
                }
            }
        }
        Ok(ink)
    }

    pub(crate) fn line_bounds(&self, transform: Affine) -> Option<Rect> {
        let placed =
            self.lines.iter().map(|&(lines, inner)| (transform * inner).transform_rect_bbox(lines));
        placed.reduce(|a, b| a.union(b))
    }

    /// The calls, and a `pop` for each group that they leave open.
    pub(crate) fn closed_ops(&self) -> impl Iterator<Item = &Op> + Clone {
        self.ops.iter().chain(std::iter::repeat_n(&Op::Pop, self.depth()))
    }
}

/// What SVG needs beyond the public calls.
#[cfg(feature = "svg")]
impl Scene {
    pub(crate) fn push_styled_layer(&mut self, style: LayerStyle) {
        self.submit(Op::<KeptRegion>::Layer(style));
    }

    /// Sends drawing to a clear layer, which `pop` filters.
    pub(crate) fn push_filter(&mut self, filter: Filter) {
        self.push_effect(&Effect { filter: Some(Arc::new(filter)), ..Effect::new() });
    }

    /// Limits drawing to a region. If the last call closed a clip to the same one, that goes on
    /// instead, so that neighbours with one clip path pay for it once. Returns whether it is new.
    pub(crate) fn push_region_clip(&mut self, region: KeptRegion) -> bool {
        let closed = self.last_closed.and_then(|index| self.ops.get(index));
        let goes_on = matches!(closed, Some(Op::Clip(own, placement))
            if *placement == self.transform && own.identity() == region.identity());
        if goes_on {
            self.ops.pop();
            self.open.extend(self.last_closed.take());
        } else {
            self.submit(Op::Clip(region, self.transform));
        }
        !goes_on
    }

    /// Forgets what was drawn, but not how many clips and layers are open. It is then good for
    /// nothing but to count.
    pub(crate) fn discard(&mut self) {
        self.ops.clear();
        self.open.fill(usize::MAX);
        self.last_closed = None;
    }

    /// Closes clips and layers until `depth` of them are open.
    pub(crate) fn pop_to(&mut self, depth: usize) {
        while self.depth() > depth {
            self.pop();
        }
    }
}

#[cfg(feature = "surface")]
impl Scene {
    /// Replaces each outline, in the scene's coordinates. `map` also says how its paint moves.
    pub(crate) fn map_outlines(
        &self,
        map: impl Fn(&kurbo::BezPath) -> Result<(kurbo::BezPath, Affine)>,
    ) -> Result<Self> {
        let mut builder = PathBuilder::default();
        let mut ops: Vec<_> = self.closed_ops().cloned().collect();
        for op in &mut ops {
            if let Op::Effect(effect, _) = op {
                effect.check_unfiltered("warped")?;
            }
            let has_plain_color = op.plain_color().is_some();
            if let Op::Draw(region, inner, _) | Op::Clip(region, inner) = op {
                let (outline, rule) = builder.path(region.as_region(), *inner, None)?;
                let (outline, motion) = map(&outline)?;
                let moved = motion * *inner;
                let follows = !has_plain_color && moved.inverse().is_finite();
                *inner = if follows { moved } else { Affine::IDENTITY };
                *region = KeptRegion::Fill(Arc::new(inner.inverse() * outline), rule);
            }
        }
        Ok(Self { ops, is_off_grid: [true; 2], ..Self::default() })
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene({} calls)", self.ops.len())
    }
}
