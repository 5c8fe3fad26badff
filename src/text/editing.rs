//! What an editor asks of a layout: the position at a point, its caret, and a selection's boxes.

use std::ops::Range;

use kurbo::{Point, Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::Layout;
use super::lines::Row;

/// A place between two characters.
///
/// One offset can have two carets: at the end of a wrapped line and the start of the next, or on
/// both sides of a change of direction. A plain offset converts to the one before its character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// In bytes of [`Layout::text`].
    pub offset: usize,
    /// Whether the caret follows the character before the offset, rather than leads the one at it.
    pub is_trailing: bool,
}

impl Position {
    /// The place just after the character that ends at `offset`.
    pub fn trailing(offset: usize) -> Self {
        Self { offset, is_trailing: true }
    }
}

impl From<usize> for Position {
    fn from(offset: usize) -> Self {
        Self { offset, is_trailing: false }
    }
}

/// The line that shows a [`Position`], as high as its line of text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Caret {
    /// Its end at the ascender, or at the right of a column.
    pub top: Point,
    /// Its other end.
    pub bottom: Point,
    /// The index in [`Layout::lines`]. After a final line end it is one more than the last.
    pub line: usize,
}

/// One character as a reader sees it, and its part of the line.
struct Cell {
    range: Range<usize>,
    left: f64,
    right: f64,
    runs_backwards: bool,
}

impl Cell {
    /// Where it starts or ends, in reading order.
    fn side(&self, is_end: bool) -> f64 {
        if is_end == self.runs_backwards { self.left } else { self.right }
    }
}

impl Layout {
    /// The position that is nearest to a point, as for a click. It never lies within a letter and
    /// its marks, or an emoji sequence. A ligature is shared evenly among its letters.
    ///
    /// ```
    /// let layout = inkcast::Text::new("Hello").layout()?;
    /// let caret = layout.caret(2);
    /// assert_eq!(layout.position_at(caret.top.midpoint(caret.bottom)).offset, 2);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    pub fn position_at(&self, point: impl Into<Point>) -> Position {
        let (point, plane) = (point.into(), &self.grid.plane);
        // The point in the coordinates of a box on a line, and how far across and along it lies outside.
        let locate = |row: &Row, left: f64, right: f64| {
            let Point { x, y } = plane.motion(left.midpoint(right)).inverse() * point;
            (x, [(row.top - y).max(y - row.bottom), (left - x).max(x - right)])
        };
        let rows = self.grid.rows.iter();
        let across = |row: &&Row| locate(row, 0.0, 0.0).1[0];
        let nearest = rows.clone().min_by(|a, b| across(a).total_cmp(&across(b)));
        let rows = rows.filter(|&row| {
            plane.is_bent() || nearest.is_some_and(|nearest| std::ptr::eq(row, nearest))
        });
        let candidates = rows.flat_map(|row| {
            let mut cells = self.cells(row);
            let (range, left) = (row.range.start..row.range.start, row.start);
            cells.extend(cells.is_empty().then_some(Cell {
                range,
                left,
                right: left,
                runs_backwards: false,
            }));
            cells.into_iter().map(move |cell| {
                let (x, [across, along]) = locate(row, cell.left, cell.right);
                let is_end = (x > cell.left.midpoint(cell.right)) != cell.runs_backwards
                    && !cell.range.is_empty();
                let position = if is_end {
                    Position::trailing(cell.range.end)
                } else {
                    cell.range.start.into()
                };
                (if plane.is_bent() { across.max(along) } else { along }, position)
            })
        });
        candidates
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, position)| position)
            .unwrap_or_default()
    }

    /// The caret for a position, or for a plain offset. An offset within a character counts as its
    /// start, and one past the text that is shown counts as its end.
    pub fn caret(&self, position: impl Into<Position>) -> Caret {
        let (Position { offset, is_trailing }, rows) = (position.into(), &self.grid.rows);
        let mut line = rows.partition_point(|row| row.range.start <= offset).saturating_sub(1);
        line -= usize::from(is_trailing && line > 0 && rows[line - 1].range.end == offset);
        let (row, cells) = (&rows[line], self.cells(&rows[line]));
        let before = cells.iter().rfind(|cell| cell.range.end <= offset);
        let at = cells.iter().find(|cell| cell.range.contains(&offset));
        let x = match (before, at) {
            (Some(before), None) => before.side(true),
            (Some(before), _) if is_trailing && before.range.end == offset => before.side(true),
            (_, at) => at.map_or(row.start, |at| at.side(false)),
        };
        let motion = self.grid.plane.motion(x);
        Caret {
            top: motion * Point::new(x, row.top),
            bottom: motion * Point::new(x, row.bottom),
            line,
        }
    }

    /// The boxes that show a range of bytes as selected, line by line and from the left. A line has
    /// several where its direction changes. On a path, each character has the box around its own.
    pub fn selection(&self, range: Range<usize>) -> Vec<Rect> {
        /// Cells that are nearer than this touch.
        const TOUCHING: f64 = 1e-6;
        let (range, plane) =
            (range.start.min(range.end)..range.start.max(range.end), &self.grid.plane);
        let overlaps =
            |other: &Range<usize>| range.start.max(other.start) < range.end.min(other.end);
        let mut boxes = Vec::new();
        for row in self.grid.rows.iter().filter(|row| overlaps(&row.range)) {
            let mut cells = self.cells(row);
            cells.retain(|cell| overlaps(&cell.range));
            cells.sort_by(|a, b| a.left.total_cmp(&b.left));
            cells.dedup_by(|next, cell| {
                let joins = next.left <= cell.right + TOUCHING && !plane.is_bent();
                cell.right = if joins { cell.right.max(next.right) } else { cell.right };
                joins
            });
            boxes.extend(cells.iter().map(|&Cell { left, right, .. }| {
                plane
                    .motion(left.midpoint(right))
                    .transform_rect_bbox(Rect::new(left, row.top, right, row.bottom))
            }));
        }
        boxes
    }

    /// The characters of a row, in reading order.
    fn cells(&self, row: &Row) -> Vec<Cell> {
        let text = &self.grid.string[row.range.clone()];
        let mut starts: Vec<_> =
            text.grapheme_indices(true).map(|(start, _)| row.range.start + start).collect();
        starts.push(row.range.end);
        let mut stops = row.stops.clone();
        stops.sort_by_key(|stop| stop.cluster);
        let (mut cells, mut first) = (Vec::<Cell>::new(), 0);
        for (index, stop) in stops.iter().enumerate() {
            let end = stops.get(index + 1).map_or(row.range.end, |next| next.cluster);
            let count = starts[first..].partition_point(|&start| start < end);
            if let (0, Some(cell)) = (count, cells.last_mut()) {
                // The character began in an earlier cluster.
                (cell.left, cell.right) = (cell.left.min(stop.left), cell.right.max(stop.right));
            }
            let at =
                |share: usize| stop.left + (stop.right - stop.left) * share as f64 / count as f64;
            cells.extend((0..count).map(|letter| {
                let place = if stop.runs_backwards { count - 1 - letter } else { letter };
                let range = starts[first + letter]..starts[first + letter + 1];
                Cell {
                    range,
                    left: at(place),
                    right: at(place + 1),
                    runs_backwards: stop.runs_backwards,
                }
            }));
            first += count;
        }
        cells
    }
}
