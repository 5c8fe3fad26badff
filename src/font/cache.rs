//! Glyphs that are ready to draw, kept for as long as their font.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kurbo::BezPath;
use ttf_parser::Tag;

use super::{Font, GlyphId, HintedGlyph, Hinting};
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

/// A glyph, the bits of its size or 0 for font units, and its hinting.
type Key = (GlyphId, u64, Hinting);

#[derive(Default)]
struct Generations {
    young: HashMap<Key, HintedGlyph>,
    old: HashMap<Key, HintedGlyph>,
    young_cost: usize,
}

impl Generations {
    fn get(&mut self, key: Key) -> Option<HintedGlyph> {
        if let Some(glyph) = self.young.get(&key) {
            return Some(glyph.clone());
        }
        self.old.remove(&key).inspect(|glyph| self.insert(key, glyph.clone()))
    }

    fn insert(&mut self, key: Key, glyph: HintedGlyph) {
        let cost = glyph.path.element_count() + OVERHEAD;
        if self.young_cost + cost > BUDGET {
            self.old = std::mem::take(&mut self.young);
            self.young_cost = 0;
        }
        self.young_cost += cost;
        self.young.insert(key, glyph);
    }
}

impl GlyphCache {
    fn lock(&self) -> MutexGuard<'_, Generations> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get_or_make(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<HintedGlyph>,
    ) -> Result<HintedGlyph> {
        if let Some(glyph) = self.lock().get(key) {
            return Ok(glyph);
        }
        make().inspect(|glyph| self.lock().insert(key, glyph.clone()))
    }
}

impl Font {
    /// The outline of a glyph that has no colour form, with its overlaps resolved.
    pub(crate) fn prepared_glyph(&self, glyph: GlyphId) -> Result<Arc<PreparedPath>> {
        let make = || {
            // Such a font stores nothing at all for its spaces.
            let outline =
                if self.has_only_pictures() { BezPath::new() } else { self.outline(glyph)? };
            Ok(HintedGlyph {
                path: Arc::new(PreparedPath::new(outline, FillRule::NonZero)?),
                advance: 0.0,
                warning: None,
            })
        };
        Ok(self.0.cache.get_or_make((glyph, 0, Hinting::None), make)?.path)
    }

    /// Whether a glyph draws nothing. One that is damaged does not count, since it is an error.
    pub(crate) fn is_blank(&self, glyph: GlyphId) -> bool {
        !self.has_color(glyph) && self.prepared_glyph(glyph).is_ok_and(|path| path.is_blank())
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
        let glyph = Font::builtin().hinted_glyph(GlyphId(1), 9.0, Hinting::None).unwrap();
        let (mut cache, key) = (Generations::default(), |id| (GlyphId(id), 0, Hinting::None));
        let generation = BUDGET / (glyph.path.element_count() + OVERHEAD);
        for id in 0..3 * generation as u32 {
            cache.insert(key(id), glyph.clone());
            assert!(cache.get(key(0)).is_some());
            assert!(cache.young.len() + cache.old.len() <= 2 * generation);
        }
        assert!(cache.get(key(1)).is_none());
    }
}
