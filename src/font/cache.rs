//! Glyphs that are ready to draw, kept for as long as their font.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kurbo::BezPath;
use ttf_parser::Tag;

use super::{Font, GlyphId};
use crate::Result;
use crate::raster::{FillRule, PreparedPath};

/// The most path elements in one generation. That is about 10 MB, or 800 Chinese characters.
const BUDGET: usize = 1 << 16;

/// What a glyph costs besides its path, counted in elements.
const OVERHEAD: usize = 4;

/// Two generations of glyphs. When the young one is full the old one is dropped, so a glyph stays
/// as long as it is used once in each.
#[derive(Default)]
pub(super) struct GlyphCache(Mutex<Generations>);

#[derive(Default)]
struct Generations {
    young: HashMap<GlyphId, Entry>,
    old: HashMap<GlyphId, Entry>,
    young_cost: usize,
}

struct Entry {
    path: Arc<PreparedPath>,
    cost: usize,
}

impl Generations {
    fn get(&mut self, glyph: GlyphId) -> Option<Arc<PreparedPath>> {
        if let Some(entry) = self.old.remove(&glyph) {
            self.insert(glyph, entry);
        }
        self.young.get(&glyph).map(|entry| entry.path.clone())
    }

    fn insert(&mut self, glyph: GlyphId, entry: Entry) {
        if self.young_cost + entry.cost > BUDGET {
            self.old = std::mem::take(&mut self.young);
            self.young_cost = 0;
        }
        self.young_cost += entry.cost;
        self.young.insert(glyph, entry);
    }
}

impl GlyphCache {
    fn lock(&self) -> MutexGuard<'_, Generations> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Font {
    /// The outline of a glyph that has no colour form, with its overlaps resolved.
    pub(crate) fn prepared_glyph(&self, glyph: GlyphId) -> Result<Arc<PreparedPath>> {
        if let Some(path) = self.0.cache.lock().get(glyph) {
            return Ok(path);
        }
        // Such a font stores nothing at all for its spaces.
        let outline = if self.has_only_pictures() { BezPath::new() } else { self.outline(glyph)? };
        let cost = outline.elements().len() + OVERHEAD;
        let path = Arc::new(PreparedPath::new(outline, FillRule::NonZero)?);
        self.0.cache.lock().insert(glyph, Entry { path: path.clone(), cost });
        Ok(path)
    }

    fn has_only_pictures(&self) -> bool {
        let has = |tag| self.face().raw_face().table(Tag::from_bytes(tag)).is_some();
        [b"CBDT", b"sbix"].into_iter().any(has) && ![b"glyf", b"CFF ", b"CFF2"].into_iter().any(has)
    }

    /// Whether one font is a clone of the other.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glyphs_in_use_stay_and_the_rest_are_dropped() {
        let path = Font::builtin().prepared_glyph(GlyphId(1)).unwrap();
        let mut cache = Generations::default();
        for id in 0..100 {
            cache.insert(GlyphId(id), Entry { path: path.clone(), cost: BUDGET / 4 });
            assert!(cache.get(GlyphId(0)).is_some());
            assert!(cache.young.len() + cache.old.len() <= 8);
        }
        assert!(cache.get(GlyphId(1)).is_none());
    }
}
