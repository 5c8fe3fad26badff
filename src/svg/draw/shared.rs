//! Outlines that are made once, however often their clip path, mask or pattern is used.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, BezPath};

use super::convert;
use crate::raster::PreparedPath;
use crate::scene::KeptRegion;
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
#[derive(Default)]
pub(super) struct Shared {
    paths: HashMap<*const usvg::tiny_skia_path::Path, Arc<BezPath>>,
    prepared: HashMap<(*const BezPath, FillRule), Prepared>,
    /// Each clip path, with the way from its contents to pixels at its last use.
    pub(super) clips: HashMap<*const usvg::ClipPath, (Affine, Clip)>,
}

impl Shared {
    pub(super) fn path(&mut self, path: &usvg::Path) -> Arc<BezPath> {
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
