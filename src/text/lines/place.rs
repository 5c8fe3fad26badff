//! Stacking and aligning shaped lines.

use kurbo::{Point, Rect, Vec2};

use super::decoration::{Decoration, decorate};
use super::grid::{Grid, Row};
use super::line::{ShapedLine, Slot, is_space_at};
use super::plane::Plane;
use super::wrap::Lines;
use crate::font::Metrics;
use crate::text::shaping::LINE_ENDS;
use crate::text::style::LineHeight;
use crate::text::{Align, Line, PositionedGlyph, settings::Settings};

/// Glyphs and lines in their final places.
pub(crate) struct Block {
    pub(crate) glyphs: Vec<PositionedGlyph>,
    pub(crate) lines: Vec<Line>,
    /// For text on a path, how far along its line each glyph's advance starts.
    pub(crate) pens: Vec<f64>,
    pub(crate) decorations: Vec<Decoration>,
    pub(crate) grid: Grid,
    pub(crate) is_truncated: bool,
}

/// How far a line reaches to each side of its baseline, in pixels.
#[derive(Clone, Copy)]
struct Reach {
    ascent: f64,
    descent: f64,
    /// The same two with the leading, which keeps other lines away.
    above: f64,
    below: f64,
}

impl Reach {
    fn raised(self, rise: f64) -> Self {
        let Self { ascent, descent, above, below } = self;
        Self {
            ascent: ascent + rise,
            descent: descent - rise,
            above: above + rise,
            below: below - rise,
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            ascent: self.ascent.max(other.ascent),
            descent: self.descent.max(other.descent),
            above: self.above.max(other.above),
            below: self.below.max(other.below),
        }
    }
}

pub(crate) fn place(settings: &Settings, size: f64, all: Lines) -> Block {
    let (text, Lines { lines: mut shaped, is_truncated, .. }) = (settings.text, all);
    let metrics: Vec<_> = settings.fonts.iter().map(|font| font.metrics()).collect();
    let longest = || shaped.iter().map(|line| line.length).fold(0.0, f64::max);
    let path_length = text.along.as_ref().map(|path| path.length());
    let width = text.width.or(path_length).unwrap_or_else(longest);
    // Without wrapping, every line on a path ends a paragraph.
    let justifies_all = path_length.is_some() && text.width.is_none();
    let mut pens = Vec::new();
    let mut glyphs = Vec::with_capacity(shaped.iter().map(|line| line.slots.len()).sum());
    let mut lines = Vec::with_capacity(shaped.len());
    // Columns are lines turned a quarter to the right.
    let point = |along: f64, across: f64| match text.direction.is_vertical() {
        false => Point::new(along, across),
        true => Point::new(0.0 - across, along),
    };
    let (mut previous_bottom, mut decorations, mut rows) = (None, Vec::new(), Vec::new());
    let ([along, across], snap) =
        (settings.grid(), |value: f64, snaps: bool| if snaps { value.round() } else { value });
    let [snaps_x, snaps_y] =
        if text.direction.is_vertical() { [across, along] } else { [along, across] };
    let (is_decorated, count) = (settings.is_decorated(), shaped.len());
    shaped.extend(line_after_the_end(&text.string, &shaped));
    for mut line in shaped {
        if settings.align == Align::Justify && (justifies_all || !line.ends_paragraph) {
            justify(&mut line, width, &text.string);
        }
        let styles =
            line.slots.chunk_by(|a, b| (a.font, a.size, a.rise) == (b.font, b.size, b.rise));
        let reach = styles
            .map(|slots| {
                // A set height in pixels holds whatever is raised.
                let own = reach(settings, &metrics, slots[0].font, slots[0].size);
                let raised = own.raised(slots[0].rise);
                if matches!(text.line_height, LineHeight::Pixels(_)) {
                    Reach { above: own.above, below: own.below, ..raised }
                } else {
                    raised
                }
            })
            .fold(reach(settings, &metrics, 0, size), Reach::max);
        let baseline = previous_bottom
            .map_or(0.0, |bottom| snap(bottom + text.line_space + reach.above, across));
        previous_bottom = Some(baseline + reach.below);
        let (start, first) = (snap(indent(&line, width, settings.align), along), glyphs.len());
        let [top, bottom] = [baseline - reach.ascent, baseline + reach.descent];
        rows.push(Row::new(&line, start, [top, bottom]));
        if lines.len() == count {
            break;
        }
        if is_decorated {
            decorate(
                settings,
                &line,
                (Rect::new(start, top, start + line.length, bottom), baseline),
                &mut decorations,
            );
        }
        let (mut pen, last) = (start, line.range.end.saturating_sub(1).max(line.range.start));
        for &Slot { id, cluster, font, size, offset, advance, is_turned, .. } in &line.slots {
            if let Some(id) = id {
                let (position, line) = (point(pen, baseline) + offset, lines.len());
                let position = Point::new(snap(position.x, snaps_x), snap(position.y, snaps_y));
                let color = settings.style_at(cluster.min(last)).color;
                pens.extend(path_length.and(Some(pen)));
                glyphs.push(PositionedGlyph {
                    id,
                    position,
                    x_axis: if is_turned { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) },
                    advance,
                    cluster,
                    line,
                    font,
                    size,
                    color,
                });
            }
            pen += advance;
        }
        let corners = (point(start, top), point(pen, bottom));
        lines.push(Line {
            range: line.range,
            glyphs: first..glyphs.len(),
            origin: point(start, baseline),
            bounds: Rect::from_points(corners.0, corners.1),
        });
    }
    let plane = Plane { is_vertical: text.direction.is_vertical(), bend: None };
    Block {
        glyphs,
        lines,
        pens,
        decorations,
        grid: Grid { string: text.string.clone(), plane, rows },
        is_truncated,
    }
}

/// The empty line after a final line end. It takes no room, but a caret can stand on it.
fn line_after_the_end(string: &str, lines: &[ShapedLine]) -> Option<ShapedLine> {
    let last = lines.last()?;
    let ending = &string[last.hanging.last().map_or(last.range.end, |(range, _)| range.end)..];
    let is_final = ending == "\r\n" || ending.strip_prefix(LINE_ENDS) == Some("");
    is_final.then(|| ShapedLine {
        range: string.len()..string.len(),
        slots: Vec::new(),
        length: 0.0,
        runs_backwards: last.runs_backwards,
        ends_paragraph: true,
        hanging: Vec::new(),
    })
}

fn reach(settings: &Settings, metrics: &[Metrics], font: usize, size: f64) -> Reach {
    let extents = |font: usize| {
        let scale = size / settings.fonts[font].units_per_em();
        let Metrics { ascender, descender, line_gap, .. } = metrics[font];
        let half = (ascender - descender) / 2.0;
        match settings.text.direction.is_vertical() {
            false => [ascender, -descender, line_gap].map(|units| scale * units),
            true => [half, half, line_gap].map(|units| scale * units),
        }
    };
    // A set height is shared out by the first font's metrics, so that no fallback can change it.
    let share = |pitch: f64| {
        let [ascent, descent, _] = extents(0);
        ((pitch + ascent - descent) / 2.0, (pitch - ascent + descent) / 2.0)
    };
    let [ascent, descent, gap] = extents(font);
    let (above, below) = match settings.text.line_height {
        LineHeight::FromFonts => (ascent + gap / 2.0, descent + gap / 2.0),
        LineHeight::Ems(ems) => share(ems * size),
        LineHeight::Pixels(pitch) => (pitch / 2.0, pitch / 2.0),
    };
    Reach { ascent, descent, above, below }
}

/// The distance from the left of the text to that of a line.
fn indent(line: &ShapedLine, width: f64, align: Align) -> f64 {
    let spare = width - line.length;
    match (align, line.runs_backwards) {
        (Align::Left, _) | (Align::Start | Align::Justify, false) | (Align::End, true) => 0.0,
        (Align::Right, _) | (Align::Start | Align::Justify, true) | (Align::End, false) => spare,
        (Align::Center, _) if is_on_grid(line, width) => (spare / 2.0).floor(),
        (Align::Center, _) => spare / 2.0,
    }
}

/// Whether all advances are whole pixels, as a pixel font's are. Half a pixel would blur it.
fn is_on_grid(line: &ShapedLine, width: f64) -> bool {
    width.fract() == 0.0 && line.slots.iter().all(|slot| slot.advance.fract() == 0.0)
}

/// Widens the spaces of a line or, if it has none, the gaps between its Chinese or Japanese
/// characters.
fn justify(line: &mut ShapedLine, width: f64, string: &str) {
    let is_space = |slot: &Slot| is_space_at(string, slot.cluster);
    // Indents and what tabs have lined up stay as they are.
    let tabs = line.slots.iter().filter(|slot| slot.id.is_none());
    let words = line.slots.iter().filter(|slot| !is_space(slot));
    let fixed = tabs.map(|tab| tab.cluster).max().or(words.map(|slot| slot.cluster).min());
    let is_gap = |slot: &Slot| slot.can_part && Some(slot.cluster) >= fixed;
    let has_spaces = line.slots.iter().any(|slot| is_gap(slot) && is_space(slot));
    let stretches = |slot: &Slot| {
        is_gap(slot)
            && if has_spaces { is_space(slot) } else { string[slot.cluster..].starts_with(is_cjk) }
    };
    let count = line.slots.iter().filter(|slot| stretches(slot)).count();
    if count > 0 && line.length < width {
        let extra = (width - line.length) / count as f64;
        line.slots.iter_mut().filter(|slot| stretches(slot)).for_each(|slot| slot.advance += extra);
        line.length = width;
    }
}

/// Ideographs, kana, their punctuation and the full-width forms.
fn is_cjk(character: char) -> bool {
    matches!(u32::from(character), 0x2E80..=0x9FFF | 0xF900..=0xFAFF | 0xFF00..=0xFFEF | 0x20000..=0x3FFFF)
}

impl Block {
    /// The smallest box around the lines.
    pub(crate) fn bounds(&self) -> Rect {
        self.lines.iter().map(|line| line.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
    }
}
