//! Outlines that are made once, however often their clip path, mask or pattern is used.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, BezPath};

use super::convert;
use crate::raster::{Part, PreparedPath};
use crate::{FillRule, Result};

/// A path of the tree, which outlives the painter, by its address.
type Key = *const usvg::tiny_skia_path::Path;

/// The outlines of the paths in definitions.
#[derive(Default)]
pub(super) struct Outlines {
    plain: HashMap<Key, Arc<BezPath>>,
    prepared: HashMap<(Key, FillRule), Arc<PreparedPath>>,
}

impl Outlines {
    pub(super) fn plain(&mut self, path: &usvg::Path) -> Arc<BezPath> {
        let new = || Arc::new(convert::path(path.data()));
        self.plain.entry(path.data()).or_insert_with(new).clone()
    }

    /// The inside of a path, made ready to be united with others.
    pub(super) fn part(&mut self, path: &usvg::Path, transform: Affine) -> Result<Part> {
        let key = (std::ptr::from_ref(path.data()), convert::clip_rule(path));
        if let Some(known) = self.prepared.get(&key) {
            return Ok(Part { path: known.clone(), transform });
        }
        let path = Arc::new(PreparedPath::new(convert::path(path.data()), key.1)?);
        self.prepared.insert(key, path.clone());
        Ok(Part { path, transform })
    }
}
