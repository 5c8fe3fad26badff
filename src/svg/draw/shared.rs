//! Outlines that are made once, however often their clip path, mask or pattern is used.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Rect};

use super::convert;
use crate::raster::PreparedPath;
use crate::scene::KeptRegion;
use crate::svg::outline::Outline;
use crate::svg::stand_in::{StandIn, StandIns};
use crate::{FillRule, Result};

/// A clip path that is a plain union, as it was made for one place.
#[derive(Clone)]
pub(super) struct Clip {
    pub(super) region: KeptRegion,
    /// From the region's coordinates to pixels.
    pub(super) placement: Affine,
    /// Whether it may cover a pixel in part.
    pub(super) is_soft: bool,
    pub(super) segments: usize,
}

/// A prepared path, with the path that it came from, so that no other can take that one's address.
type Prepared = (Arc<BezPath>, Arc<PreparedPath>);

/// What was made of the paths in definitions. The tree outlives it, so addresses are keys.
pub(super) struct Shared<'a> {
    stand_ins: &'a StandIns,
    /// The last path outside any definition. The markers of a plot are all alike.
    last: Option<(usvg::tiny_skia_path::Path, Arc<BezPath>)>,
    paths: HashMap<*const usvg::tiny_skia_path::Path, Arc<BezPath>>,
    prepared: HashMap<(*const BezPath, FillRule), Prepared>,
    /// Each clip path, with the way from its contents to pixels at its last use.
    pub(super) clips: HashMap<*const usvg::ClipPath, (Affine, Clip)>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(stand_ins: &'a StandIns) -> Self {
        let (last, paths, prepared, clips) = Default::default();
        Self { stand_ins, last, paths, prepared, clips }
    }

    /// What a path stands in for, if that is an outline, and whether it is crisp.
    fn real(&self, path: &usvg::Path) -> Option<(&'a Outline, bool)> {
        let StandIn::Outline { outline, is_crisp } = self.stand_ins.get(path)? else { return None };
        Some((outline, *is_crisp))
    }

    pub(super) fn is_crisp(&self, path: &usvg::Path) -> bool {
        self.real(path).map_or_else(
            || !path.rendering_mode().use_shape_antialiasing(),
            |(_, is_crisp)| is_crisp,
        )
    }

    pub(super) fn segment_count(&self, path: &usvg::Path) -> usize {
        self.real(path).map_or(path.data().len(), |(outline, _)| outline.path.elements().len())
    }

    pub(super) fn bounds(&self, path: &usvg::Path) -> Rect {
        self.real(path).map_or(convert::rect(path.data().bounds()), |(outline, _)| outline.bounds)
    }

    /// The outline of a path that is in no definition.
    pub(super) fn once(&mut self, path: &usvg::Path) -> Arc<BezPath> {
        if let Some((outline, _)) = self.real(path) {
            return outline.path.clone();
        }
        let known = self.last.take().filter(|(last, _)| last == path.data());
        self.last
            .insert(
                known
                    .unwrap_or_else(|| (path.data().clone(), Arc::new(convert::path(path.data())))),
            )
            .1
            .clone()
    }

    pub(super) fn path(&mut self, path: &usvg::Path) -> Arc<BezPath> {
        if let Some((outline, _)) = self.real(path) {
            return outline.path.clone();
        }
        let new = || Arc::new(convert::path(path.data()));
        self.paths.entry(path.data()).or_insert_with(new).clone()
    }

    /// The inside of a path, made ready to be united with others.
    pub(super) fn prepared(
        &mut self,
        path: &Arc<BezPath>,
        rule: FillRule,
    ) -> Result<Arc<PreparedPath>> {
        let key = (Arc::as_ptr(path), rule);
        if let Some((_, known)) = self.prepared.get(&key) {
            return Ok(known.clone());
        }
        let prepared = Arc::new(PreparedPath::new(BezPath::clone(path), rule)?);
        self.prepared.insert(key, (path.clone(), prepared.clone()));
        Ok(prepared)
    }
}
