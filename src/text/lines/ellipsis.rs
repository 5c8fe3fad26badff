//! The last line of a text that is cut short.

use super::line::{LineSetter, SOFT_HYPHEN, ShapedLine, Slot};
use super::wrap::{SLACK, clusters, count_fitting, visible_count};
use crate::text::shaping::Paragraph;
use crate::{Error, ErrorKind, Result};

/// As much of a paragraph from `start` on as fits one line with an ellipsis. It may end within a word.
pub(super) fn end_in_ellipsis(
    paragraph: &Paragraph,
    start: usize,
    setter: &mut LineSetter,
) -> Result<ShapedLine> {
    let (text, rest) = (setter.settings.text, setter.line(paragraph, start..paragraph.range.end)?);
    let width = text.width.map_or(f64::INFINITY, |width| width + SLACK);
    let clusters = if rest.slots.is_empty() { Vec::new() } else { clusters(&rest, &text.string) };
    let mut count = count_fitting(&clusters, width, setter)?;
    loop {
        count = visible_count(&clusters[..count]);
        let end = clusters.get(count).map_or(paragraph.range.end, |next| next.start);
        let end = start + text.string[start..end].trim_end_matches(SOFT_HYPHEN).len();
        let dots = dots(end.saturating_sub(1).max(start), setter)?;
        let spacing = if count > 0 { text.letter_spacing } else { 0.0 };
        let added = spacing + dots.iter().map(|dot| dot.advance).sum::<f64>();
        let mut line = setter.line(paragraph, start..end)?;
        if line.length + added > width && count > 0 {
            // The advances within the paragraph are a good guess, and save shaping for each letter.
            count = count_fitting(&clusters[..count - 1], width - added, setter)?;
            continue;
        }
        let (runs_backwards, len) = (line.runs_backwards, line.slots.len());
        let at = if runs_backwards { 0 } else { len };
        line.slots
            .splice(at..at, dots.iter().map(|&dot| Slot { cluster: end, runs_backwards, ..dot }));
        let before_gap = if runs_backwards { dots.len() } else { len };
        if let Some(slot) = before_gap.checked_sub(1).and_then(|index| line.slots.get_mut(index)) {
            slot.advance += spacing;
        }
        line.length += added;
        return Ok(line);
    }
}

/// An ellipsis in the style of the byte at `offset`.
fn dots(offset: usize, setter: &mut LineSetter) -> Result<Vec<Slot>> {
    for form in ["…", "..."] {
        if let Some(slots) = setter.insertion(form, offset)? {
            return Ok(slots);
        }
    }
    Err(Error::new(
        ErrorKind::Font,
        "no font has an ellipsis or a full stop to end the last line with",
    ))
}
