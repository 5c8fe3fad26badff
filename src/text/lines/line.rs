//! Shaping one line at one size, with its tabs and letter spacing.

use std::ops::Range;

use kurbo::Vec2;
use unicode_bidi::Level;

use crate::Result;
use crate::font::{GlyphId, Hinting};
use crate::text::settings::Settings;
use crate::text::shaping::{
    Item, Paragraph, ShapedGlyph, Shaper, Traits, is_cursive, visual_order,
};

pub(super) const SOFT_HYPHEN: char = '\u{AD}';

/// A glyph or a tab, in pixels with y down.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    /// `None` for a tab.
    pub(crate) id: Option<GlyphId>,
    pub(crate) cluster: usize,
    pub(crate) font: usize,
    pub(crate) size: f64,
    pub(crate) offset: Vec2,
    pub(crate) advance: f64,
    /// How far it is raised, which `offset` includes.
    pub(crate) rise: f64,
    pub(crate) runs_backwards: bool,
    pub(crate) is_turned: bool,
    /// Whether space may be added between this and the slot to its right.
    pub(crate) can_part: bool,
}

pub(crate) struct ShapedLine {
    pub(crate) range: Range<usize>,
    /// From the left or the top.
    pub(crate) slots: Vec<Slot>,
    pub(crate) length: f64,
    pub(crate) runs_backwards: bool,
    pub(crate) ends_paragraph: bool,
    /// The spaces that were dropped after it: the bytes of each, and its advance.
    pub(crate) hanging: Vec<(Range<usize>, f64)>,
}

/// Makes lines at one size.
pub(crate) struct LineSetter<'a, 'f> {
    pub(crate) settings: &'a Settings<'a>,
    shaper: &'a mut Shaper<'f>,
    size: f64,
    /// The distance between tab stops, once a tab has needed it.
    tab_interval: Option<f64>,
}

impl<'a, 'f> LineSetter<'a, 'f> {
    pub(crate) fn new(settings: &'a Settings, shaper: &'a mut Shaper<'f>, size: f64) -> Self {
        Self { settings, shaper, size, tab_interval: None }
    }

    /// Shapes part of a paragraph as a line.
    pub(crate) fn line(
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
        Ok(ShapedLine {
            range,
            slots,
            length: pen,
            runs_backwards,
            ends_paragraph: true,
            hanging: Vec::new(),
        })
    }

    fn shape(
        &mut self,
        item: &Item,
        paragraph: &Paragraph,
        is_broken: bool,
        slots: &mut Vec<Slot>,
    ) -> Result<()> {
        let (text, font) = (self.settings.text, item.traits.font);
        let to_slot = self.slot_maker(item);
        let first = slots.len();
        slots.extend(self.shaper.shape(item, &paragraph.range)?.map(&to_slot));
        if is_broken
            && text.string[item.range.clone()].ends_with(SOFT_HYPHEN)
            && let Some(hyphen) = self.shaper.shape_alone(font, '-', item.traits.is_turned)?
            && hyphen.id != GlyphId(0)
        {
            let cluster = item.range.end - SOFT_HYPHEN.len_utf8();
            let at = if item.traits.level.is_rtl() { first } else { slots.len() };
            slots.insert(at, Slot { cluster, ..to_slot(hyphen) });
        }
        self.adjust_advances(&mut slots[first..])?;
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

    fn slot_maker(&self, item: &Item) -> impl Fn(ShapedGlyph) -> Slot + use<> {
        let (traits, text) = (item.traits, self.settings.text);
        let (font, size, rise) = (traits.font, self.size * traits.scale, self.size * traits.rise);
        let scale = size / self.settings.fonts[font].units_per_em();
        let lift =
            if text.direction.is_vertical() { Vec2::new(rise, 0.0) } else { Vec2::new(0.0, -rise) };
        // A line that is turned has the middle of its height on the column's centre line.
        let metrics = traits.is_turned.then(|| self.settings.fonts[font].metrics());
        let middle = metrics.map(|metrics| metrics.ascender.midpoint(metrics.descender));
        move |glyph| Slot {
            id: Some(glyph.id),
            cluster: glyph.cluster,
            font,
            size,
            offset: lift
                + match middle {
                    None => Vec2::new(scale * glyph.offset.x, -scale * glyph.offset.y),
                    Some(middle) => {
                        Vec2::new(scale * (glyph.offset.y - middle), scale * glyph.offset.x)
                    }
                },
            advance: scale * glyph.advance,
            rise,
            runs_backwards: traits.level.is_rtl(),
            is_turned: traits.is_turned,
            can_part: false,
        }
    }

    /// Changes the advances of one item, if its outlines are made bolder or made for their size.
    fn adjust_advances(&self, slots: &mut [Slot]) -> Result<()> {
        let (text, mut added) = (self.settings.text, 0.0);
        let is_full = text.hinting == Hinting::Full;
        for slot in slots.iter_mut().filter(|slot| slot.is_turned || !text.direction.is_vertical())
        {
            let font = &self.settings.fonts[slot.font];
            match slot.id {
                Some(id) if slot.advance != 0.0 => {
                    let scale = slot.size / font.units_per_em();
                    added = match (is_full || font.is_bitmap_font()) && !font.has_color(id) {
                        true => {
                            font.hinted_glyph(id, slot.size, text.hinting)?.advance()
                                - scale * font.stored_advance(id)
                        }
                        false => font.added_advance(id) * slot.size / font.units_per_em(),
                    };
                    // Whole pixels must not come out a hair off.
                    let (sum, is_whole) = (slot.advance + added, |sum: f64| {
                        font.is_bitmap_font() && (sum - sum.round()).abs() < 1e-9
                    });
                    let advance = if is_full || is_whole(sum) { sum.round() } else { sum };
                    (added, slot.advance) =
                        (if advance == sum { added } else { advance - slot.advance }, advance);
                }
                // A mark is placed back from the end of its letter's advance.
                _ if slot.runs_backwards => {}
                _ if slot.is_turned => slot.offset.y -= added,
                _ => slot.offset.x -= added,
            }
        }
        Ok(())
    }

    /// The slots for characters that are not in the string, in the style of the byte at `offset`.
    /// It is `None` unless one font of that style has them all.
    pub(super) fn insertion(
        &mut self,
        characters: &str,
        offset: usize,
    ) -> Result<Option<Vec<Slot>>> {
        let style = self.settings.style_at(offset);
        for &font in self.settings.chains[style.chain].iter().chain(&self.settings.spare) {
            if self.shaper.covers(font, characters)? {
                let traits = Traits {
                    level: Level::ltr(),
                    script: None,
                    font,
                    scale: style.scale,
                    rise: 0.0,
                    is_tab: false,
                    is_turned: false,
                };
                let to_slot = self.slot_maker(&Item { range: 0..0, traits });
                let mut slots: Vec<_> =
                    self.shaper.glyphs_of(font, characters)?.map(to_slot).collect();
                self.adjust_advances(&mut slots)?;
                return Ok(Some(slots));
            }
        }
        Ok(None)
    }

    fn tab(&self, item: &Item, advance: f64) -> Slot {
        Slot {
            id: None,
            cluster: item.range.start,
            font: item.traits.font,
            size: self.size * item.traits.scale,
            offset: Vec2::ZERO,
            advance,
            rise: 0.0,
            runs_backwards: item.traits.level.is_rtl(),
            is_turned: false,
            can_part: false,
        }
    }

    /// The distance from `pen` to the next tab stop.
    pub(crate) fn tab_advance(&mut self, pen: f64) -> Result<f64> {
        let interval = match self.tab_interval {
            Some(interval) => interval,
            None => {
                let em = self.settings.fonts[0].units_per_em();
                let space = self.shaper.shape_alone(0, ' ', false)?.map(|space| space.advance);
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

pub(crate) fn is_space_at(string: &str, offset: usize) -> bool {
    string.get(offset..).is_some_and(|rest| rest.starts_with([' ', '\u{A0}']))
}
