//! Underlines, strikethroughs and backgrounds.

use kurbo::Rect;

use super::line::{ShapedLine, Slot};
use crate::Color;
use crate::font::Stripe;
use crate::text::settings::{Settings, Style};

/// A box in the coordinates of a [`Plane`](super::Plane).
#[derive(Clone, Copy)]
pub(crate) struct Decoration {
    pub(crate) area: Rect,
    pub(crate) color: Color,
    pub(crate) is_background: bool,
}

/// Slots side by side that have one style.
struct Run<'a> {
    style: &'a Style,
    slot: &'a Slot,
    left: f64,
    right: f64,
}

/// Adds the decorations of a line, given its box and the height of its baseline.
pub(super) fn decorate(
    settings: &Settings,
    line: &ShapedLine,
    (bounds, baseline): (Rect, f64),
    decorations: &mut Vec<Decoration>,
) {
    // An ellipsis is in the style of what it follows.
    let last = line.range.end.saturating_sub(1).max(line.range.start);
    let style_of = |slot: &Slot| settings.style_at(slot.cluster.min(last));
    let mut pen = bounds.x0;
    let runs = line.slots.chunk_by(|a, b| std::ptr::eq(style_of(a), style_of(b))).map(|slots| {
        let left = pen;
        pen += slots.iter().map(|slot| slot.advance).sum::<f64>();
        Run { style: style_of(&slots[0]), slot: &slots[0], left, right: pen }
    });
    let runs: Vec<_> = runs.collect();
    let mut add = |runs: &[Run<'_>], [top, bottom]: [f64; 2], color, is_background| {
        // Beside letters that are fitted to the grid, a stripe is whole pixels too.
        let [top, bottom] = if settings.grid()[1] {
            [top.round(), top.round() + (bottom - top).round().max(1.0)]
        } else {
            [top, bottom]
        };
        let area = Rect::new(runs[0].left, top, runs[runs.len() - 1].right, bottom).abs();
        decorations.extend((!area.is_zero_area()).then_some(Decoration {
            area,
            color,
            is_background,
        }));
    };
    for run in runs.chunks(1) {
        if let Some(color) = run[0].style.background {
            add(run, [bounds.y0, bounds.y1], color, true);
        }
        if let Some(color) = run[0].style.strikethrough {
            let [top, thickness] = measure(settings, &run[0], false);
            let top = baseline + top - run[0].slot.rise;
            add(run, [top, top + thickness], color, false);
        }
    }
    // One underline stays level through changes of font and size, at the lowest and the thickest.
    for runs in runs.chunk_by(|a, b| a.style.underline == b.style.underline) {
        let Some((count, color)) = runs[0].style.underline else { continue };
        let each = runs.iter().map(|run| {
            let [top, thickness] = measure(settings, run, true);
            [top - run.slot.rise, thickness]
        });
        let [top, thickness] = each.fold([f64::MIN; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        for top in (0..count).map(|index| baseline + top + 2.0 * thickness * f64::from(index)) {
            add(runs, [top, top + thickness], color, false);
        }
    }
}

/// How far below the baseline a stripe starts, and its thickness. They come from the style's own
/// font, so that a fallback makes no step.
fn measure(settings: &Settings, run: &Run<'_>, is_under: bool) -> [f64; 2] {
    let font = &settings.fonts[settings.chains[run.style.chain][0]];
    let Stripe { top, thickness } = if is_under { font.underline() } else { font.strikethrough() };
    let top = match (settings.text.direction.is_vertical(), is_under) {
        (false, _) => top,
        // A column has its line on the right, as Japanese does.
        (true, true) => 0.5 + thickness,
        (true, false) => thickness / 2.0,
    };
    [-top * run.slot.size, thickness * run.slot.size]
}
