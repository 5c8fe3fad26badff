//! Where each cluster lies on its line, which is what carets and selections are found from.

use std::ops::Range;

use super::line::ShapedLine;
use super::plane::Plane;

/// In the coordinates of a [`Plane`].
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub(crate) string: String,
    pub(crate) plane: Plane,
    /// One for each line, and one more if the string ends in a line end.
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Its bytes, with any spaces at which it wraps.
    pub(crate) range: Range<usize>,
    pub(crate) top: f64,
    pub(crate) bottom: f64,
    /// Where a caret stands if there are no clusters.
    pub(crate) start: f64,
    pub(crate) stops: Vec<Stop>,
}

/// The advance of one cluster.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) cluster: usize,
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) runs_backwards: bool,
}

impl Row {
    /// For a line whose left end is at `left`.
    pub(super) fn new(line: &ShapedLine, left: f64, [top, bottom]: [f64; 2]) -> Self {
        let (mut stops, mut pen) = (Vec::with_capacity(line.slots.len()), left);
        for slots in line.slots.chunk_by(|a, b| a.cluster == b.cluster) {
            let (cluster, runs_backwards, left) = (slots[0].cluster, slots[0].runs_backwards, pen);
            pen += slots.iter().map(|slot| slot.advance).sum::<f64>();
            // An ellipsis stands for no byte of the line.
            stops.extend((cluster < line.range.end).then_some(Stop {
                cluster,
                left,
                right: pen,
                runs_backwards,
            }));
        }
        let runs_backwards = line.runs_backwards;
        let (start, mut edge) = if runs_backwards { (pen, left) } else { (left, pen) };
        for (range, advance) in &line.hanging {
            let next = if runs_backwards { edge - advance } else { edge + advance };
            stops.push(Stop {
                cluster: range.start,
                left: edge.min(next),
                right: edge.max(next),
                runs_backwards,
            });
            edge = next;
        }
        let end = line.hanging.last().map_or(line.range.end, |(range, _)| range.end);
        Self { range: line.range.start..end, top, bottom, start, stops }
    }
}
