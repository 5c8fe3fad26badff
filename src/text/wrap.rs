//! Breaking paragraphs into lines, where UAX 14 allows it.

use super::line::{LineSetter, ShapedLine};
use super::shaping::Paragraph;
use crate::Result;

/// A line that is too long by less than this many pixels fits: it is rounding noise.
const SLACK: f64 = 1e-7;

/// How often one line is shortened because it grew when it was shaped on its own. The limit keeps
/// the time linear whatever the font does.
const MAX_RETRIES: usize = 16;

#[derive(Default)]
pub(super) struct Lines {
    pub(super) lines: Vec<ShapedLine>,
    /// Whether a word was too long for any line.
    pub(super) splits_word: bool,
}

/// The least that can stand on a line: a letter with its marks, or a ligature.
struct Cluster {
    start: usize,
    advance: f64,
    is_tab: bool,
    /// Spaces at a break belong to neither line.
    is_space: bool,
    may_start_line: bool,
}

impl Lines {
    pub(super) fn add(&mut self, paragraph: &Paragraph, setter: &mut LineSetter) -> Result<()> {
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
        while !rest.is_empty() {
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
            rest = &rest[count..];
            self.splits_word |= rest.first().is_some_and(|next| !next.may_start_line);
            self.lines.push(ShapedLine { ends_paragraph: rest.is_empty(), ..line });
        }
        Ok(())
    }
}

fn is_breaking_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

/// The clusters of a shaped paragraph, in reading order.
fn clusters(whole: &ShapedLine, string: &str) -> Vec<Cluster> {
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
    for (offset, _) in unicode_linebreak::linebreaks(&string[whole.range.clone()]) {
        if let Ok(at) = clusters.binary_search_by_key(&(whole.range.start + offset), |c| c.start) {
            clusters[at].may_start_line = true;
        }
    }
    clusters
}

/// How many of the first clusters fit in `width`, judged by their advances in the paragraph.
fn count_fitting(clusters: &[Cluster], width: f64, setter: &mut LineSetter) -> Result<usize> {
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

fn visible_count(clusters: &[Cluster]) -> usize {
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
