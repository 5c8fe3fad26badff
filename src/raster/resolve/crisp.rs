//! The boundary of the pixels whose centres a path holds, for drawing without anti-aliasing.
//!
//! Shapes that share an edge then share no pixel, and leave none out.

use kurbo::{Affine, CubicBez, ParamCurve, PathEl, Point, Size};

use super::clip::{EdgeSink, check_edge_count, clip_path};
use super::{MAX_TANGLE_ROWS, Resolver, find_if_rectangle};
use crate::raster::polyline::{MAX_LINE, to_vertex};
use crate::raster::{Boundary, FillRule, Inside, ONE, from_fixed};
use crate::{Error, Result};

/// How far left of and above its centre a pixel is sampled. Edges often run right through centres,
/// and rounding must not decide their side. The two differ, for the sake of diagonals.
const NUDGE: [f64; 2] = [1.0 / 389.0, 1.0 / 613.0];

/// How far a chord may lie from its curve, in pixels.
const TOLERANCE: f64 = 1.0 / 256.0;

/// The first column or row whose samples lie past a coordinate.
fn first_past(coordinate: f64, axis: usize) -> u32 {
    (coordinate + 0.5 + NUDGE[axis]) as u32
}

/// A line that passes the samples of some rows.
struct Line {
    top: Point,
    slope: f64,
    rows: std::ops::Range<u32>,
    direction: i32,
}

impl EdgeSink for Vec<Line> {
    fn push_line(&mut self, from: Point, to: Point) {
        let (top, bottom, direction) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let rows = first_past(top.y, 1)..first_past(bottom.y, 1);
        if !rows.is_empty() {
            let slope = (bottom.x - top.x) / (bottom.y - top.y);
            self.push(Line { top, slope, rows, direction });
        }
    }

    fn push_curve(&mut self, curve @ CubicBez { p0, p1, p2, p3 }: CubicBez) {
        let bend = ((p2 - p1) - (p1 - p0)).hypot2().max(((p3 - p2) - (p2 - p1)).hypot2()).sqrt();
        let (count, mut from) = ((0.75 * bend / TOLERANCE).sqrt() as u32 + 1, p0);
        for to in (1..count).map(|step| curve.eval(f64::from(step) / f64::from(count))).chain([p3])
        {
            self.push_line(std::mem::replace(&mut from, to), to);
        }
    }

    fn end_contour(&mut self) {}

    fn edge_count(&self) -> usize {
        self.len()
    }
}

/// An upright piece of the boundary that is still growing downward.
struct Wall {
    column: u32,
    top: u32,
    weight: i32,
}

impl Resolver {
    /// Replaces `boundary` with that of the pixels whose centres are inside a path.
    pub(crate) fn find_crisp_boundary(
        &self,
        (elements, rule): (&[PathEl], FillRule),
        transform: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        if find_if_rectangle(elements, transform, canvas, boundary) {
            let snap = |corner: [u32; 2]| {
                [0, 1].map(|axis| first_past(from_fixed(corner[axis]), axis) * ONE)
            };
            let [least, greatest] =
                boundary.corners().map_or([[0; 2]; 2], |corners| corners.map(snap));
            boundary.set_rectangle(least, greatest);
            return Ok(());
        }
        let mut lines: Vec<Line> = Vec::new();
        clip_path(elements, transform, canvas, &mut lines)?;
        if lines.iter().map(|line| line.rows.len() as f64).sum::<f64>() > MAX_TANGLE_ROWS {
            return Err(Error::limit(format!(
                "the edges of a crisp shape are past the limit of {MAX_TANGLE_ROWS} rows in all"
            )));
        }
        lines.sort_by_key(|line| std::cmp::Reverse(line.rows.start));
        boundary.clear();
        let (mut active, mut walls, mut sides) = (Vec::new(), Vec::new(), Vec::new());
        let mut row = 0;
        while !(lines.is_empty() && walls.is_empty() && active.is_empty()) {
            if walls.is_empty() && active.is_empty() {
                row = lines.last().map_or(row, |line| line.rows.start);
            }
            while let Some(line) = lines.pop_if(|line| line.rows.start == row) {
                active.push((0, line));
            }
            active.retain(|(_, line)| row < line.rows.end);
            find_sides(&mut active, (row, canvas.width), rule.into(), &mut sides);
            // A wall goes on for as long as each row has a side in its place.
            for wall in walls.drain(..) {
                let Wall { column, top, weight } = wall;
                match sides.binary_search_by_key(&column, |side: &Wall| side.column) {
                    Ok(same) if sides[same].weight == weight && row - top < MAX_LINE / ONE => {
                        sides[same].top = top;
                    }
                    _ => {
                        let end = |y: u32| to_vertex(Point::new(column.into(), y.into()));
                        boundary.lines.push(end(top), end(row), weight);
                    }
                }
            }
            check_edge_count(boundary.lines.len / 2)?;
            std::mem::swap(&mut walls, &mut sides);
            row += 1;
        }
        boundary.lines.seal();
        boundary.finish_lines(self.level, None);
        Ok(())
    }
}

/// Adds the places in a row where pixels turn from outside to inside or back, from the left.
fn find_sides(
    lines: &mut [(u32, Line)],
    (row, width): (u32, f64),
    rule: Inside,
    sides: &mut Vec<Wall>,
) {
    let y = f64::from(row) + 0.5 - NUDGE[1];
    for (column, line) in &mut *lines {
        *column = first_past((line.top.x + (y - line.top.y) * line.slope).min(width), 0);
    }
    lines.sort_by_key(|&(column, _)| column);
    let mut winding = 0;
    for lines in lines.chunk_by(|a, b| a.0 == b.0) {
        let was_inside = rule.contains(winding);
        winding += lines.iter().map(|(_, line)| line.direction).sum::<i32>();
        let weight = i32::from(rule.contains(winding)) - i32::from(was_inside);
        sides.extend((weight != 0).then_some(Wall { column: lines[0].0, top: row, weight }));
    }
}
