//! A colour glyph as a tree in the glyph's own coordinates, and its way into a scene.

use kurbo::{BezPath, Rect, Shape};

use crate::curve::bounds::{common, union};
use crate::font::unreadable;
use crate::{BlendMode, FillRule, Paint, Result, Scene};

/// The extent of a paint that nothing has clipped.
const PLANE: Rect = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);

pub(super) struct Node {
    kind: Kind,
    /// A box around the ink, or `None` if there is none.
    bounds: Option<Rect>,
}

enum Kind {
    Fill(Paint),
    Layers(Vec<Node>),
    Clip(BezPath, Box<Node>),
    Composite { source: Box<Node>, mode: BlendMode, backdrop: Box<Node> },
}

impl Node {
    pub(super) fn empty() -> Self {
        Self::layers(Vec::new())
    }

    /// Paint over the whole plane.
    pub(super) fn fill(paint: Paint) -> Self {
        Self { kind: Kind::Fill(paint), bounds: Some(PLANE) }
    }

    /// Layers from the bottom up.
    pub(super) fn layers(layers: Vec<Self>) -> Self {
        let bounds = layers.iter().map(|layer| layer.bounds).fold(None, union);
        Self { kind: Kind::Layers(layers), bounds }
    }

    pub(super) fn clip(self, outline: BezPath) -> Self {
        let bounds = common(self.bounds, Some(outline.bounding_box()));
        Self { kind: Kind::Clip(outline, Box::new(self)), bounds }
    }

    /// Whether a clip to `area` would cut nothing. It would still thin the pixels along its edge.
    pub(super) fn is_within(&self, area: Rect) -> bool {
        self.bounds.is_none_or(|bounds| area.contains_rect(bounds))
    }

    pub(super) fn composite(source: Self, mode: BlendMode, backdrop: Self) -> Self {
        use BlendMode::*;
        let bounds = match mode {
            Clear => None,
            Source | SourceOut | DestinationAtop => source.bounds,
            Destination | DestinationOut | SourceAtop => backdrop.bounds,
            SourceIn | DestinationIn => common(source.bounds, backdrop.bounds),
            _ => union(source.bounds, backdrop.bounds),
        };
        let (source, backdrop) = (Box::new(source), Box::new(backdrop));
        Self { kind: Kind::Composite { source, mode, backdrop }, bounds }
    }

    pub(super) fn into_scene(self, units_per_em: f64) -> Result<Scene> {
        if self.bounds == Some(PLANE) {
            return Err(unreadable("its paint has no outline or clip box to bound it"));
        }
        let mut scene = Scene::new();
        // At 8 pixels an em and more, this keeps a fill's own edge out of the pixels that show.
        self.draw(PLANE, units_per_em / 8.0, &mut scene);
        Ok(scene)
    }

    /// Draws what shows within `visible`. A fill becomes that box, grown by `margin`.
    fn draw(self, visible: Rect, margin: f64, scene: &mut Scene) {
        let Some(visible) = common(self.bounds, Some(visible)) else { return };
        match self.kind {
            Kind::Fill(paint) => scene.fill(visible.inflate(margin, margin), paint),
            Kind::Layers(layers) => {
                layers.into_iter().for_each(|layer| layer.draw(visible, margin, scene));
            }
            Kind::Clip(outline, inner) => match inner.kind {
                Kind::Fill(paint) => scene.fill(outline, paint),
                _ => {
                    scene.push_clip(outline, FillRule::NonZero);
                    inner.draw(visible, margin, scene);
                    scene.pop();
                }
            },
            Kind::Composite { source, mode, backdrop } => {
                scene.push_layer(1.0, BlendMode::SourceOver);
                backdrop.draw(visible, margin, scene);
                scene.push_layer(1.0, mode);
                source.draw(visible, margin, scene);
                scene.pop();
                scene.pop();
            }
        }
    }
}
