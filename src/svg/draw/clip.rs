//! Clip paths and masks.

use std::iter::successors;
use std::sync::Arc;

use kurbo::{Affine, BezPath, PathEl, Rect, Shape};
use usvg::{ClipPath, Group, Mask, MaskType, Node};

use super::convert::{self, affine, is_invertible};
use super::shared::Clip;
use super::{Painter, Place, blends_with_backdrop, is_one_mark};
use crate::raster::Part;
use crate::scene::{KeptRegion, LayerStyle};
use crate::svg::warnings::quote;
use crate::{BlendMode, Color, FillRule, Result};

/// An edge this near to that of a pixel changes no coverage by half a level.
const SLACK: f64 = 1.0 / 1024.0;

/// Using a clip path again in the same place is about this many times less work.
const REUSE_SAVING: usize = 16;

/// What came of opening the clips of a group.
#[derive(Default)]
pub(super) struct Clips<'t> {
    /// Whether they cover some pixel in part.
    pub(super) has_soft_edge: bool,
    /// Those that are no plain union, and must be drawn to erase what lies outside.
    pub(super) late: Vec<(&'t ClipPath, Place)>,
}

/// One child of a clip path.
struct Outline {
    path: Arc<BezPath>,
    rule: FillRule,
    to_pixels: Affine,
    is_crisp: bool,
}

/// The children of a clip path.
#[derive(Default)]
struct Members<'t> {
    outlines: Vec<Outline>,
    /// Those with clip paths of their own, each with its parent's place.
    clipped: Vec<(&'t Group, Place)>,
}

impl Painter<'_> {
    /// Opens the clip paths of a group, and the regions of its masks.
    pub(super) fn open_clips<'t>(&mut self, group: &'t Group, place: Place) -> Result<Clips<'t>> {
        let mut clips = Clips::default();
        for clip in successors(group.clip_path(), |clip| clip.clip_path()) {
            let inside = place.in_definition(affine(clip.transform()))?;
            if let Some(is_soft) = self.push_plain_clip(clip, inside)? {
                clips.has_soft_edge |= is_soft;
            } else {
                clips.late.push((clip, inside));
            }
        }
        for mask in successors(group.mask(), |mask| mask.mask()) {
            self.scene.set_transform(place.to_pixels);
            self.scene.push_clip(convert::rect(mask.rect().to_rect()), FillRule::NonZero);
        }
        Ok(clips)
    }

    /// Adds the children of a group that has the place `outer` before its own transform.
    fn gather<'t>(&mut self, group: &'t Group, outer: Place, into: &mut Members<'t>) -> Result<()> {
        let to_pixels = outer.to_pixels * affine(group.transform());
        let place = Place { to_pixels, nesting: outer.nesting.in_group()?, ..outer };
        if !is_invertible(to_pixels) {
            return Ok(());
        }
        for node in group.children() {
            self.budget.spend(place.nesting, 0)?;
            match node {
                Node::Path(path) if path.is_visible() => {
                    self.budget.spend(place.nesting, self.shared.segment_count(path))?;
                    into.outlines.push(Outline {
                        path: self.shared.path(path),
                        rule: path.fill().map_or(FillRule::NonZero, convert::fill_rule),
                        to_pixels,
                        is_crisp: self.shared.is_crisp(path),
                    });
                }
                Node::Group(inner) if inner.clip_path().is_some() => {
                    into.clipped.push((inner, place));
                }
                Node::Group(inner) => self.gather(inner, place, into)?,
                Node::Path(_) | Node::Image(_) | Node::Text(_) => {}
            }
        }
        Ok(())
    }

    /// Clips to a clip path if it is a plain union. Returns whether that may cover a pixel in part.
    fn push_plain_clip(&mut self, path: &ClipPath, inside: Place) -> Result<Option<bool>> {
        let clip = match self.shared.clips.get(&std::ptr::from_ref(path)) {
            Some((to_pixels, known)) if *to_pixels == inside.to_pixels => known.clone(),
            _ => {
                let Some(clip) = self.plain_clip(path, inside)? else { return Ok(None) };
                self.shared.clips.insert(path, (inside.to_pixels, clip.clone()));
                self.scene.set_transform(clip.placement);
                self.scene.push_region_clip(clip.region);
                return Ok(Some(clip.is_soft));
            }
        };
        self.scene.set_transform(clip.placement);
        if self.scene.push_region_clip(clip.region) {
            self.budget.spend(inside.nesting, clip.segments / REUSE_SAVING)?;
        }
        Ok(Some(clip.is_soft))
    }

    fn plain_clip(&mut self, path: &ClipPath, inside: Place) -> Result<Option<Clip>> {
        let mut members = Members::default();
        self.gather(path.root(), inside, &mut members)?;
        let outlines = &members.outlines[..];
        let is_crisp = outlines.first().is_some_and(|first| first.is_crisp);
        if !members.clipped.is_empty() || outlines.iter().any(|own| own.is_crisp != is_crisp) {
            return Ok(None);
        }
        let (region, placement, is_soft) = match outlines {
            [Outline { path, rule, to_pixels, .. }] => (
                KeptRegion::Fill(path.clone(), *rule),
                *to_pixels,
                !is_on_pixel_edges(path, *to_pixels),
            ),
            _ => (self.union(outlines)?, Affine::IDENTITY, true),
        };
        let segments = outlines.iter().map(|own| own.path.elements().len()).sum();
        Ok(Some(Clip {
            region: region.crisp_if(is_crisp),
            placement,
            is_soft: is_soft && !is_crisp,
            segments,
        }))
    }

    /// Some outlines as one region, in pixels.
    fn union(&mut self, outlines: &[Outline]) -> Result<KeptRegion> {
        let part = |own: &Outline| {
            Ok(Part { path: self.shared.prepared(&own.path, own.rule)?, transform: own.to_pixels })
        };
        Ok(KeptRegion::Union(outlines.iter().map(part).collect::<Result<_>>()?))
    }

    /// Erases what the open layer has outside a clip path whose contents lie at `inside`.
    #[inline(never)]
    pub(super) fn erase_outside_clip(&mut self, clip: &ClipPath, inside: Place) -> Result<()> {
        self.scene.push_layer(1.0, BlendMode::DestinationIn);
        self.silhouette(clip.root(), inside)?;
        self.scene.pop();
        Ok(())
    }

    /// Paints the area of the children of a group in a clip path.
    fn silhouette(&mut self, group: &Group, outer: Place) -> Result<()> {
        let mut members = Members::default();
        self.gather(group, outer, &mut members)?;
        self.scene.set_transform(Affine::IDENTITY);
        let (crisp, soft): (Vec<_>, _) = members.outlines.into_iter().partition(|own| own.is_crisp);
        for (outlines, is_crisp) in [(soft, false), (crisp, true)] {
            if !outlines.is_empty() {
                let region = self.union(&outlines)?.crisp_if(is_crisp);
                self.scene.draw(region, Color::BLACK.into());
            }
        }
        for (child, parent) in members.clipped {
            let to_pixels = parent.to_pixels * affine(child.transform());
            if !is_invertible(to_pixels) {
                continue;
            }
            let depth = self.scene.depth();
            let clips = self.open_clips(child, Place { to_pixels, ..parent })?;
            self.isolate();
            self.silhouette(child, parent)?;
            for (clip, inside) in clips.late {
                self.erase_outside_clip(clip, inside)?;
            }
            self.scene.pop_to(depth);
        }
        Ok(())
    }

    /// Multiplies the open layer by a mask, and by that mask's own.
    #[inline(never)]
    pub(super) fn erase_outside_masks(&mut self, first: Option<&Mask>, place: Place) -> Result<()> {
        for mask in successors(first, |mask| mask.mask()) {
            let luminance_to_alpha = mask.kind() == MaskType::Luminance;
            if luminance_to_alpha && mask.color_interpolation() != usvg::ColorInterpolation::SRGB {
                let name = quote(mask.id());
                self.warnings.add(format!("the mask {name} is measured in sRGB, not linearRGB"));
            }
            let style = LayerStyle::new(1.0, BlendMode::DestinationIn);
            self.scene.push_styled_layer(LayerStyle { luminance_to_alpha, ..style });
            self.group(mask.root(), place.in_definition(Affine::IDENTITY)?)?;
            self.scene.pop();
        }
        Ok(())
    }

    /// Draws a group as a picture of its own, cut to a rectangle.
    pub(super) fn viewport(&mut self, root: &Group, rect: Rect, mut place: Place) -> Result<()> {
        let depth = self.scene.depth();
        self.scene.set_transform(place.to_pixels);
        self.scene.push_clip(rect, FillRule::NonZero);
        if !is_one_mark(root) || blends_with_backdrop(root) {
            let opacity = std::mem::replace(&mut place.opacity, 1.0);
            self.scene.push_layer(opacity, BlendMode::SourceOver);
        }
        self.group(root, place)?;
        self.scene.pop_to(depth);
        Ok(())
    }
}

/// Whether a path runs only along the edges of pixels.
fn is_on_pixel_edges(path: &BezPath, to_pixels: Affine) -> bool {
    let is_grid_line = |a: f64, b: f64| (a - a.round()).abs().max((b - a.round()).abs()) < SLACK;
    let is_closed = path.elements().last() == Some(&PathEl::ClosePath);
    let contours = path.iter().filter(|element| matches!(element, PathEl::MoveTo(_)));
    is_closed
        && path.path_segments(0.0).all(|segment| match to_pixels * segment {
            kurbo::PathSeg::Line(line) => {
                is_grid_line(line.p0.x, line.p1.x) || is_grid_line(line.p0.y, line.p1.y)
            }
            _ => false,
        })
        && contours.count() == 1
}
