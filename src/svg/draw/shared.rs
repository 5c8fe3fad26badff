//! Outlines that are made once, however often their clip path, mask or pattern is used.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Rect};

use super::convert;
use crate::raster::{Part, PreparedPath};
use crate::svg::outline::Outline;
use crate::svg::stand_in::{StandIn, StandIns};
use crate::{FillRule, Result};

/// A path of the tree, which outlives the painter, by its address.
type Key = *const usvg::tiny_skia_path::Path;

/// The outlines of the paths in definitions.
pub(super) struct Outlines<'a> {
    stand_ins: &'a StandIns,
    plain: HashMap<Key, Arc<BezPath>>,
    prepared: HashMap<(Key, FillRule), Arc<PreparedPath>>,
    /// The last path outside any definition. The markers of a plot are all alike.
    last: Option<(usvg::tiny_skia_path::Path, Arc<BezPath>)>,
}

impl<'a> Outlines<'a> {
    pub(super) fn new(stand_ins: &'a StandIns) -> Self {
        Self { stand_ins, plain: HashMap::new(), prepared: HashMap::new(), last: None }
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

    pub(super) fn plain(&mut self, path: &usvg::Path) -> Arc<BezPath> {
        if let Some((outline, _)) = self.real(path) {
            return outline.path.clone();
        }
        let new = || Arc::new(convert::path(path.data()));
        self.plain.entry(path.data()).or_insert_with(new).clone()
    }

    /// The inside of a path, made ready to be united with others.
    pub(super) fn part(&mut self, path: &usvg::Path, transform: Affine) -> Result<Part> {
        let key = (std::ptr::from_ref(path.data()), convert::clip_rule(path));
        if let Some(known) = self.prepared.get(&key) {
            return Ok(Part { path: known.clone(), transform });
        }
        let path = Arc::new(PreparedPath::new(BezPath::clone(&self.plain(path)), key.1)?);
        self.prepared.insert(key, path.clone());
        Ok(Part { path, transform })
    }
}
