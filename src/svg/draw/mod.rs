//! The walk over usvg's tree, and which groups need a layer. Each kind of thing that it meets
//! has a file of its own.

mod budget;
mod clip;
mod convert;
mod filter;
mod gradient;
mod image;
mod pattern;
mod shape;
mod shared;
mod stand_in;

use std::collections::{HashMap, HashSet};

use kurbo::{Affine, Rect};
use usvg::{Group, Node, Tree};

use crate::svg::stand_in::{BLENDS, HAS_MANY_MARKS, StandIns, has_flag};
use crate::svg::warnings::Warnings;
use crate::{BlendMode, Color, Pattern, Result, Scene};
use budget::{Budget, Nesting};
use convert::{affine, blend_mode, is_invertible};
use pattern::TileKey;
use shared::Shared;

/// What a tree is drawn with.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) stand_ins: &'a StandIns,
    pub(super) warnings: &'a Warnings,
    pub(super) dpi: f64,
    /// The pixels in a unit of a stroke that does not scale.
    pub(super) zoom: f64,
    pub(super) to_pixels: Affine,
    /// The pixels that the scene will be drawn on.
    pub(super) visible: Rect,
    pub(super) background: Option<Color>,
}

pub(super) fn to_scene(tree: &Tree, job: Job<'_>) -> Result<Scene> {
    let first = record(tree, job, Budget::on_trial())?;
    if !first.budget.only_counts() {
        return Ok(first.scene);
    }
    drop(first);
    Ok(record(tree, job, Budget::default())?.scene)
}

fn record<'a>(tree: &Tree, job: Job<'a>, budget: Budget) -> Result<Painter<'a>> {
    let mut painter = Painter {
        scene: Scene::new(),
        job,
        visible: job.visible,
        warnings: job.warnings,
        budget,
        shared: Shared::new(job.stand_ins),
        tiles: HashMap::new(),
        filter_elements: HashSet::new(),
    };
    job.background.into_iter().for_each(|color| painter.scene.fill(job.visible, color));
    // Blend modes must not reach the background, which is no part of the document.
    if blends_with_backdrop(tree.root()) {
        painter.isolate();
    }
    let place = Place { to_pixels: job.to_pixels, opacity: 1.0, nesting: Nesting::default() };
    painter.group(tree.root(), place)?;
    Ok(painter)
}

/// Records a tree as a scene.
struct Painter<'a> {
    scene: Scene,
    job: Job<'a>,
    /// The pixels that what is being recorded may show in.
    visible: Rect,
    warnings: &'a Warnings,
    budget: Budget,
    shared: Shared<'a>,
    tiles: HashMap<TileKey, Pattern>,
    /// The one primitive of each `filter` element that could be taken for a CSS function.
    filter_elements: HashSet<String>,
}

/// What a node inherits.
#[derive(Clone, Copy)]
struct Place {
    to_pixels: Affine,
    /// The opacity of the groups around, if they hold only one mark and so have no layer.
    opacity: f64,
    nesting: Nesting,
}

impl Place {
    /// The place of the contents of a clip path, mask or pattern that is used here.
    fn in_definition(self, transform: Affine) -> Result<Self> {
        let nesting = self.nesting.in_definition()?;
        Ok(Self { to_pixels: self.to_pixels * transform, opacity: 1.0, nesting })
    }
}

impl Painter<'_> {
    fn group(&mut self, group: &Group, outer: Place) -> Result<()> {
        let mut place = Place {
            to_pixels: outer.to_pixels * affine(group.transform()),
            opacity: outer.opacity * f64::from(group.opacity().get()),
            nesting: outer.nesting.in_group()?,
        };
        self.budget.spend(place.nesting, 0)?;
        if !is_invertible(place.to_pixels) || place.opacity == 0.0 {
            return Ok(());
        }
        let depth = self.scene.depth();
        let late_clips = self.open_group(group, &mut place)?;
        let (unfiltered, visible) = (self.scene.depth(), self.visible);
        self.open_filters(group, place)?;
        for node in group.children() {
            if self.budget.only_counts() {
                self.scene.discard();
            }
            match node {
                Node::Group(inner) => self.group(inner, place)?,
                Node::Path(path) => self.shape_or_stand_in(path, place)?,
                Node::Image(image) => self.image(image, place)?,
                Node::Text(_) => {}
            }
        }
        self.scene.pop_to(unfiltered);
        self.visible = visible;
        for (clip, place) in late_clips {
            self.erase_outside_clip(clip, place)?;
        }
        self.erase_outside_masks(group.mask(), place)?;
        self.scene.pop_to(depth);
        Ok(())
    }

    /// Opens a group's clips and layer. Returns the clip paths that must wait for its contents.
    // Not inlined, so that each level of nesting takes little stack.
    #[inline(never)]
    fn open_group<'t>(
        &mut self,
        group: &'t Group,
        place: &mut Place,
    ) -> Result<Vec<(&'t usvg::ClipPath, Place)>> {
        if !group.should_isolate() && place.opacity == 1.0 {
            return Ok(Vec::new());
        }
        let clips = self.open_clips(group, *place)?;
        let blend = blend_mode(group.blend_mode());
        // Marks that overlap would each let the last show through, at a soft edge or in full.
        let is_sheer = place.opacity < 1.0 || clips.has_soft_edge;
        // A filter's result is one mark, and its opacity applies after it.
        let is_filtered = !group.filters().is_empty();
        if blend != BlendMode::SourceOver
            || group.mask().is_some()
            || !clips.late.is_empty()
            || (is_filtered && place.opacity < 1.0)
            || (!is_filtered && ((is_sheer && !is_one_mark(group)) || blends_with_backdrop(group)))
        {
            self.scene.push_layer(std::mem::replace(&mut place.opacity, 1.0), blend);
        }
        Ok(clips.late)
    }

    /// Opens a plain layer.
    fn isolate(&mut self) {
        self.scene.push_layer(1.0, BlendMode::SourceOver);
    }
}

/// Whether a group's contents paint no pixel twice.
fn is_one_mark(mut group: &Group) -> bool {
    loop {
        match group.children() {
            [] => return true,
            [Node::Group(inner)] => group = inner,
            [Node::Path(path)] if has_flag(path, HAS_MANY_MARKS) => return false,
            [Node::Path(path)] => return path.fill().is_none() || path.stroke().is_none(),
            [Node::Image(image)] => return !matches!(image.kind(), usvg::ImageKind::SVG(_)),
            _ => return false,
        }
    }
}

/// Whether something in a group would blend with what is behind the group.
fn blends_with_backdrop(group: &Group) -> bool {
    group.children().iter().any(|node| match node {
        Node::Group(inner) if inner.should_isolate() => {
            inner.blend_mode() != usvg::BlendMode::Normal
        }
        Node::Group(inner) => blends_with_backdrop(inner),
        Node::Path(path) => has_flag(path, BLENDS),
        Node::Text(_) | Node::Image(_) => false,
    })
}
