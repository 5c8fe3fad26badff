//! Shaping one line at one size, with its tabs and letter spacing.

use std::ops::Range;

use kurbo::Vec2;
use unicode_bidi::Level;

use super::settings::Settings;
use super::shaping::{Item, Paragraph, ShapedGlyph, Shaper, is_cursive, visual_order};
use crate::Result;
use crate::font::GlyphId;

const SOFT_HYPHEN: char = '\u{AD}';

/// A glyph or a tab, in pixels with y down.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// `None` for a tab.
    pub(super) id: Option<GlyphId>,
    pub(super) cluster: usize,
    pub(super) font: usize,
    pub(super) size: f64,
    pub(super) offset: Vec2,
    pub(super) advance: f64,
    /// Whether space may be added between this and the slot to its right.
    pub(super) can_part: bool,
}

pub(super) struct ShapedLine {
    pub(super) range: Range<usize>,
    /// From the left or the top.
    pub(super) slots: Vec<Slot>,
    pub(super) length: f64,
    pub(super) runs_backwards: bool,
    pub(super) ends_paragraph: bool,
}

/// Makes lines at one size.
pub(super) struct LineSetter<'a, 'f> {
    pub(super) settings: &'a Settings<'a>,
    shaper: &'a mut Shaper<'f>,
    size: f64,
    /// The distance between tab stops, once a tab has needed it.
    tab_interval: Option<f64>,
}

impl<'a, 'f> LineSetter<'a, 'f> {
    pub(super) fn new(settings: &'a Settings, shaper: &'a mut Shaper<'f>, size: f64) -> Self {
        Self { settings, shaper, size, tab_interval: None }
    }

    /// Shapes part of a paragraph as a line.
    pub(super) fn line(
        &mut self,
        paragraph: &Paragraph,
        range: Range<usize>,
    ) -> Result<ShapedLine> {
        let mut slots = Vec::with_capacity(range.len());
        let (mut runs, mut levels) = (Vec::new(), Vec::new());
        // Tabs have the paragraph's own level, so reading order gives their distance from its edge.
        let mut pen = 0.0;
        for item in paragraph.items_in(range.clone()) {
            let first = slots.len();
            if item.traits.is_tab {
                let advance = self.tab_advance(pen)?;
                slots.push(self.tab(&item, advance));
            } else {
                let is_broken = item.range.end == range.end && range.end < paragraph.range.end;
                self.shape(&item, paragraph, is_broken, &mut slots)?;
            }
            pen += slots[first..].iter().map(|slot| slot.advance).sum::<f64>();
            runs.push(first..slots.len());
            levels.push(item.traits.level);
        }
        if levels.len() > 1 && levels.iter().any(|&level| level != Level::ltr()) {
            let order = visual_order(&levels).into_iter();
            slots = order.flat_map(|run| &slots[runs[run].clone()]).copied().collect();
        }
        // Spacing goes between letters, not after the last.
        if let Some(last) = slots.iter_mut().rfind(|slot| slot.can_part || slot.advance != 0.0)
            && std::mem::take(&mut last.can_part)
        {
            last.advance -= self.settings.text.letter_spacing;
            pen -= self.settings.text.letter_spacing;
        }
        let runs_backwards = paragraph.runs_backwards;
        Ok(ShapedLine { range, slots, length: pen, runs_backwards, ends_paragraph: true })
    }

    fn shape(
        &mut self,
        item: &Item,
        paragraph: &Paragraph,
        is_broken: bool,
        slots: &mut Vec<Slot>,
    ) -> Result<()> {
        let (text, font) = (self.settings.text, item.traits.font);
        let size = self.size * item.traits.scale;
        let scale = size / self.settings.fonts[font].units_per_em();
        let to_slot = |glyph: ShapedGlyph| Slot {
            id: Some(glyph.id),
            cluster: glyph.cluster,
            font,
            size,
            offset: Vec2::new(scale * glyph.offset.x, -scale * glyph.offset.y),
            advance: scale * glyph.advance,
            can_part: false,
        };
        let first = slots.len();
        slots.extend(self.shaper.shape(item, &paragraph.range)?.map(to_slot));
        if is_broken
            && text.string[item.range.clone()].ends_with(SOFT_HYPHEN)
            && let Some(hyphen) = self.shaper.shape_alone(font, '-')?
            && hyphen.id != GlyphId(0)
        {
            let cluster = item.range.end - SOFT_HYPHEN.len_utf8();
            let at = if item.traits.level.is_rtl() { first } else { slots.len() };
            slots.insert(at, Slot { cluster, ..to_slot(hyphen) });
        }
        let is_joined = is_cursive(item.traits.script);
        for cluster in slots[first..].chunk_by_mut(|a, b| a.cluster == b.cluster) {
            if cluster.iter().any(|slot| slot.advance != 0.0)
                && let Some(last) = cluster.last_mut()
                && (!is_joined || is_space_at(&text.string, last.cluster))
            {
                last.can_part = true;
                last.advance += text.letter_spacing;
            }
        }
        Ok(())
    }

    fn tab(&self, item: &Item, advance: f64) -> Slot {
        Slot {
            id: None,
            cluster: item.range.start,
            font: item.traits.font,
            size: self.size * item.traits.scale,
            offset: Vec2::ZERO,
            advance,
            can_part: false,
        }
    }

    /// The distance from `pen` to the next tab stop.
    pub(super) fn tab_advance(&mut self, pen: f64) -> Result<f64> {
        let interval = match self.tab_interval {
            Some(interval) => interval,
            None => {
                let em = self.settings.fonts[0].units_per_em();
                let space = self.shaper.shape_alone(0, ' ')?.map(|space| space.advance);
                let space = space.filter(|&advance| advance > 0.0).unwrap_or(em / 4.0);
                let spaced = (space * self.size / em + self.settings.text.letter_spacing).max(0.0);
                *self.tab_interval.insert(spaced * self.settings.text.tab_size)
            }
        };
        if interval == 0.0 {
            return Ok(0.0);
        }
        // A pen that is on a stop but for rounding goes on to the next.
        Ok(((pen / interval + 1e-9).floor() + 1.0) * interval - pen)
    }
}

pub(super) fn is_space_at(string: &str, offset: usize) -> bool {
    string.get(offset..).is_some_and(|rest| rest.starts_with([' ', '\u{A0}']))
}
