//! A label's run of text, wrapped to a width.

use std::ops::Range;

use kurbo::{Affine, Point};
use unicode_linebreak::linebreaks;

use super::characters::{Characters, ShapedCharacters};
use super::marks::{Placed, Typeset};
use super::span::Span;
use crate::Result;
use crate::svg::css::{Property, Value};
use crate::svg::document::Reading;
use crate::text::visual_order_of;

/// A line fits if it is too long by no more than this, since browsers measure in 1/64 of a pixel.
const SLACK: f64 = 1.0 / 32.0;

pub(super) struct Paragraph {
    characters: Characters,
    shaped: ShapedCharacters,
    /// The span of its block, which every line is at least as high as.
    strut: Span,
    /// The advance of each cluster with its spacing, and whether a line may start with it.
    cells: Vec<(f64, bool)>,
    /// The clusters between the breaks that it spells out.
    hard_lines: Vec<Range<usize>>,
}

impl Paragraph {
    pub(super) fn new(characters: Characters, shaped: ShapedCharacters, strut: Span) -> Self {
        let string: String = characters.all.iter().map(|character| character.value).collect();
        let offsets: Vec<_> = string.char_indices().map(|(offset, _)| offset).collect();
        let breaks: Vec<_> = linebreaks(&string).map(|(offset, _)| offset).collect();
        let cell = |(cluster, &first): (&crate::text::Cluster, &usize)| {
            let (span, before) =
                (characters.span_of(first), &characters.span_of(first.saturating_sub(1)).style);
            let spacing =
                span.spacing(characters.all[first].value, cluster.is_joined, span.run.size);
            let may_break = breaks.binary_search(&offsets[first]).is_ok()
                || before.word(Property::WordBreak) == "break-all";
            (
                cluster.advance + spacing[0] + spacing[1],
                may_break && before.word(Property::TextWrapMode) != "nowrap",
            )
        };
        let cells = shaped.clusters().iter().zip(&shaped.firsts).map(cell).collect();
        let (mut hard_lines, mut start) = (Vec::new(), 0);
        let ends = (0..characters.all.len()).filter(|&index| {
            characters.all[index].value == '\n' || index + 1 == characters.all.len()
        });
        for end in ends.map(|end| shaped.firsts.partition_point(|&first| first <= end)) {
            hard_lines.push(std::mem::replace(&mut start, end)..end);
        }
        Self { characters, shaped, strut, cells, hard_lines }
    }

    /// Its width if it wraps wherever it may, and if it does not wrap.
    pub(super) fn widths(&self) -> [f64; 2] {
        let longest = |lines: Vec<Range<usize>>| {
            lines.into_iter().map(|line| self.length(line)).fold(0.0, f64::max)
        };
        [longest(self.wrap(0.0, false)), longest(self.hard_lines.clone())]
    }

    pub(super) fn height(&self, width: f64) -> f64 {
        self.wrap(width, true).into_iter().map(|line| self.reach(line).iter().sum::<f64>()).sum()
    }

    pub(super) fn draw(
        &self,
        (origin, width): (Point, f64),
        typeset: &mut Typeset,
        reading: Reading<'_>,
    ) -> Result<()> {
        let (mut placed, mut top) = (Vec::new(), origin.y);
        for line in self.wrap(width, true) {
            let [above, below] = self.reach(line.clone());
            // A line that is too long overflows at its end.
            let (spare, is_rtl) = (
                width - self.length(line.clone()),
                self.strut.style.word(Property::Direction) == "rtl",
            );
            let mut pen = origin.x
                + spare * if spare < 0.0 { f64::from(is_rtl) } else { alignment(&self.strut) };
            for cluster in visual_order_of(&self.shaped.clusters()[line.clone()])
                .into_iter()
                .map(|index| line.start + index)
            {
                let (advance, rise) = (self.cells[cluster].0, self.span_of(cluster).rise);
                placed.push(Placed {
                    cluster,
                    transform: Affine::translate((pen, top + above - rise)),
                    advance,
                });
                pen += advance;
            }
            top += above + below;
        }
        typeset.add(&self.characters, &self.shaped, &placed, reading)
    }

    fn span_of(&self, cluster: usize) -> &Span {
        self.characters.span_of(self.shaped.firsts[cluster])
    }

    fn is_space(&self, cluster: usize) -> bool {
        self.characters.all[self.shaped.firsts[cluster]].value == ' '
    }

    fn length(&self, line: Range<usize>) -> f64 {
        self.cells[line].iter().map(|cell| cell.0).sum()
    }

    /// The clusters of each line, without the spaces at which it wraps.
    fn wrap(&self, width: f64, may_cut_words: bool) -> Vec<Range<usize>> {
        let mut lines = Vec::new();
        for hard in &self.hard_lines {
            let (mut start, mut length, mut chance) = (hard.start, 0.0, None);
            for cluster in hard.clone() {
                let ((advance, may_break), style) =
                    (self.cells[cluster], &self.span_of(cluster).style);
                let cuts = may_cut_words
                    && style.word(Property::TextWrapMode) != "nowrap"
                    && [Property::OverflowWrap, Property::WordBreak]
                        .iter()
                        .any(|&own| matches!(style.word(own), "break-word" | "anywhere"));
                chance = if may_break && cluster > start { Some(cluster) } else { chance };
                length += advance;
                if length > width + SLACK
                    && !self.is_space(cluster)
                    && let Some(end) =
                        chance.take().or((cuts && cluster > start).then_some(cluster))
                {
                    lines.push(
                        start
                            ..(start..end)
                                .rfind(|&own| !self.is_space(own))
                                .map_or(start, |last| last + 1),
                    );
                    (start, length) = (end, self.length(end..cluster + 1));
                }
            }
            lines.push(start..hard.end);
        }
        lines
    }

    /// How far a line reaches above and below its baseline.
    fn reach(&self, line: Range<usize>) -> [f64; 2] {
        let of_span = |span: &Span| {
            // Browsers round these, and the tools that write labels have measured in a browser.
            let [ascent, descent, gap] =
                [span.baselines.ascent, span.baselines.descent, span.baselines.line_gap]
                    .map(f64::round);
            let height = match span.style.get(Property::LineHeight) {
                Value::Share(factor) => factor * span.run.size,
                Value::Number(height) => *height,
                _ => ascent + descent + gap,
            };
            let above = ((height + ascent - descent) / 2.0).floor();
            [above + span.rise, height - above - span.rise]
        };
        line.map(|cluster| of_span(self.span_of(cluster)))
            .fold(of_span(&self.strut), |a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }
}

/// The share of the spare width that goes to the left of a block's lines.
pub(super) fn alignment(block: &Span) -> f64 {
    match (block.style.word(Property::TextAlign), block.style.word(Property::Direction) == "rtl") {
        ("center" | "-webkit-center", _) => 0.5,
        ("right", _) | ("end", false) | ("" | "start", true) => 1.0,
        _ => 0.0,
    }
}
