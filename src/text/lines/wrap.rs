//! Breaking paragraphs into lines, where UAX 14 allows it.

use super::breaks::breaks;
use super::ellipsis::end_in_ellipsis;
use super::line::{LineSetter, SOFT_HYPHEN, ShapedLine};
use crate::Result;
use crate::text::shaping::Paragraph;

/// A line that is too long by less than this many pixels fits: it is rounding noise.
pub(super) const SLACK: f64 = 1e-7;

/// How often one line is shortened because it grew when it was shaped on its own. The limit keeps
/// the time linear whatever the font does.
const MAX_RETRIES: usize = 16;

#[derive(Default)]
pub(crate) struct Lines {
    pub(crate) lines: Vec<ShapedLine>,
    /// Whether a word was too long for any line, or a paragraph for the lines that are allowed.
    pub(crate) is_cramped: bool,
    pub(crate) is_truncated: bool,
}

/// The least that can stand on a line: a letter with its marks, or a ligature.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    pub(super) start: usize,
    advance: f64,
    is_tab: bool,
    /// Spaces at a break belong to neither line.
    is_space: bool,
    may_start_line: bool,
}

impl Lines {
    pub(crate) fn new(paragraphs: &[Paragraph], setter: &mut LineSetter) -> Result<Self> {
        let (text, mut all) = (setter.settings.text, Self::default());
        let most = text.max_lines.unwrap_or(usize::MAX);
        for paragraph in paragraphs {
            all.add(paragraph, most, setter)?;
            if all.lines.len() == most {
                let last = &mut all.lines[most - 1];
                all.is_truncated = !text.string[last.range.end..].trim().is_empty();
                if all.is_truncated {
                    all.is_cramped |= !last.ends_paragraph;
                    *last = end_in_ellipsis(paragraph, last.range.start, setter)?;
                }
                break;
            }
        }
        Ok(all)
    }

    /// Adds the lines of a paragraph, until there are `most` in all.
    fn add(&mut self, paragraph: &Paragraph, most: usize, setter: &mut LineSetter) -> Result<()> {
        let whole = setter.line(paragraph, paragraph.range.clone())?;
        let text = setter.settings.text;
        let Some(width) = text.width.map(|width| width + SLACK) else {
            self.lines.push(whole);
            return Ok(());
        };
        let ends_in_space = text.string[paragraph.range.clone()].ends_with(is_breaking_space);
        if whole.slots.is_empty() || (whole.length <= width && !ends_in_space) {
            self.lines.push(whole);
            return Ok(());
        }
        let clusters = clusters(&whole, &text.string);
        let mut rest = &clusters[..];
        while !rest.is_empty() && self.lines.len() < most {
            let mut count = break_before(rest, count_fitting(rest, width, setter)?);
            let mut line = set_line(rest, count, paragraph, setter)?;
            // Kerning across the break is gone now, and a hyphen may have appeared.
            for _ in 0..MAX_RETRIES {
                let visible = visible_count(&rest[..count]);
                if line.length <= width || visible <= 1 {
                    break;
                }
                count = break_before(rest, visible - 1);
                line = set_line(rest, count, paragraph, setter)?;
            }
            let end_of =
                |index: usize| rest.get(index + 1).map_or(paragraph.range.end, |next| next.start);
            let spaces = visible_count(&rest[..count])..count;
            line.hanging = spaces
                .map(|index| (rest[index].start..end_of(index), rest[index].advance))
                .collect();
            rest = &rest[count..];
            self.is_cramped |= rest.first().is_some_and(|next| !next.may_start_line);
            self.lines.push(ShapedLine { ends_paragraph: rest.is_empty(), ..line });
        }
        Ok(())
    }
}

fn is_breaking_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

/// The clusters of a shaped paragraph, in reading order.
pub(super) fn clusters(whole: &ShapedLine, string: &str) -> Vec<Cluster> {
    let groups = whole.slots.chunk_by(|a, b| a.cluster == b.cluster);
    let mut clusters: Vec<_> = groups
        .map(|slots| Cluster {
            start: slots[0].cluster,
            advance: slots.iter().map(|slot| slot.advance).sum(),
            is_tab: slots[0].id.is_none(),
            is_space: false,
            may_start_line: false,
        })
        .collect();
    clusters.sort_by_key(|cluster| cluster.start);
    // The shaper may have dropped invisible characters at the start.
    clusters[0].start = whole.range.start;
    let mut end = whole.range.end;
    for cluster in clusters.iter_mut().rev() {
        cluster.is_space = string[cluster.start..end].chars().all(is_breaking_space);
        end = cluster.start;
    }
    let mut hidden = Vec::new();
    for start in
        breaks(&string[whole.range.clone()]).into_iter().map(|offset| whole.range.start + offset)
    {
        match clusters.binary_search_by_key(&start, |cluster| cluster.start) {
            Ok(at) => clusters[at].may_start_line = true,
            // A ligature reaches across a sign that is there only to allow a break.
            Err(after)
                if start < whole.range.end
                    && string[..start].ends_with([SOFT_HYPHEN, '\u{200B}']) =>
            {
                clusters[after - 1].advance /= 2.0;
                hidden.push(Cluster { start, may_start_line: true, ..clusters[after - 1] });
            }
            Err(_) => {}
        }
    }
    clusters.extend(hidden);
    clusters.sort_by_key(|cluster| cluster.start);
    clusters
}

/// How many of the first clusters fit in `width`, judged by their advances in the paragraph.
pub(super) fn count_fitting(
    clusters: &[Cluster],
    width: f64,
    setter: &mut LineSetter,
) -> Result<usize> {
    let room = width + setter.settings.text.letter_spacing;
    let mut pen = 0.0;
    for (index, cluster) in clusters.iter().enumerate() {
        pen += if cluster.is_tab { setter.tab_advance(pen)? } else { cluster.advance };
        if pen > room && !cluster.is_space {
            return Ok(index);
        }
    }
    Ok(clusters.len())
}

/// How many clusters a line takes if at most `limit` fit. It takes at least one, and any spaces
/// that follow.
fn break_before(clusters: &[Cluster], limit: usize) -> usize {
    let allowed = (1..=limit).rfind(|&at| clusters.get(at).is_none_or(|next| next.may_start_line));
    let count = allowed.unwrap_or(limit.max(1));
    count + clusters[count..].iter().take_while(|cluster| cluster.is_space).count()
}

pub(super) fn visible_count(clusters: &[Cluster]) -> usize {
    clusters.iter().rposition(|cluster| !cluster.is_space).map_or(0, |last| last + 1)
}

/// Shapes the first `count` clusters as a line, without the spaces at their end.
fn set_line(
    clusters: &[Cluster],
    count: usize,
    paragraph: &Paragraph,
    setter: &mut LineSetter,
) -> Result<ShapedLine> {
    let next = clusters.get(visible_count(&clusters[..count]));
    setter.line(paragraph, clusters[0].start..next.map_or(paragraph.range.end, |next| next.start))
}
