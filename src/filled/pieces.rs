//! The parts of the given segments that are boundary.

use std::collections::HashMap;

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveExtrema, PathSeg, Point};

use super::sources::{Group, Source, WORK_SIZE};
use crate::Result;
use crate::raster::{Edge, Inside, boundary_stretches, snap, solve_monotone};

/// A part of a source, which runs the way that its contour will.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) source: usize,
    /// The source's parameter at the start and at the end.
    pub(super) span: [f64; 2],
    pub(super) ends: [Point; 2],
}

impl Piece {
    pub(super) fn reversed(self) -> Self {
        Self { span: [self.span[1], self.span[0]], ends: [self.ends[1], self.ends[0]], ..self }
    }

    pub(super) fn parameter(&self, share: f64) -> f64 {
        self.span[0] * (1.0 - share) + self.span[1] * share
    }

    pub(super) fn point(&self, group: &Group, share: f64) -> Point {
        group.sources[self.source].scaled.eval(self.parameter(share))
    }

    /// Its shape, with the same parameter as [`Piece::parameter`].
    pub(super) fn curve(&self, group: &Group) -> CubicBez {
        match group.sources[self.source].scaled.subsegment(self.span[0]..self.span[1]) {
            PathSeg::Line(Line { p0, p1 }) => {
                CubicBez::new(p0, p0.lerp(p1, 1.0 / 3.0), p1.lerp(p0, 1.0 / 3.0), p1)
            }
            curved => curved.to_cubic(),
        }
    }
}

/// Where a curve that is monotone along both axes passes within about `reach` of a point.
pub(super) fn passes(curve: &CubicBez, point: Point, reach: f64) -> Option<f64> {
    let CubicBez { p0, p1, p2, p3 } = *curve;
    let axes = [([p0.x, p1.x, p2.x, p3.x], point.x), ([p0.y, p1.y, p2.y, p3.y], point.y)];
    let candidates = axes.into_iter().filter(|(values, _)| values[0] != values[3]).map(
        |(values @ [from, .., to], own)| {
            let t = solve_monotone(values, own.clamp(from.min(to), from.max(to)));
            (curve.eval(t).distance_squared(point), t)
        },
    );
    candidates
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|nearest| nearest.0 <= reach * reach)
        .map(|nearest| nearest.1)
}

/// Monotone pieces that form closed rings. The group gains a source for each level line among them.
pub(super) fn of_boundary(mut group: Group, rule: Inside) -> Result<(Group, Vec<Piece>)> {
    let (edges, mut pieces) = (downward_edges(&group), Vec::new());
    boundary_stretches(
        edges.iter().map(|&(_, edge, winding)| (edge, winding)),
        rule,
        |index, part, weight| {
            let (whole, edge, _) = &edges[index];
            let (CubicBez { p0, p1, p2, p3 }, ends) = (edge.curve, [part.top(), part.bottom()]);
            let share = |y: f64| match (y - p0.y) / (p3.y - p0.y) {
                share if edge.is_line || share == 0.0 || share == 1.0 => share,
                _ => solve_monotone([p0.y, p1.y, p2.y, p3.y], y),
            };
            let piece =
                Piece { span: ends.map(|end| whole.parameter(share(end.y))), ends, ..*whole };
            pieces.push(if weight > 0 { piece.reversed() } else { piece });
        },
    )?;
    add_level_pieces(&mut group, &mut pieces);
    Ok((group, pieces))
}

/// The sources as the sweep takes them, each with what it adds to the winding number on its right.
fn downward_edges(group: &Group) -> Vec<(Piece, Edge, i32)> {
    let mut edges = Vec::new();
    for (index, source) in group.sources.iter().enumerate() {
        for range in source.scaled.extrema_ranges() {
            let span = [range.start, range.end];
            let point = |t: f64| if t == 1.0 { source.scaled.end() } else { source.scaled.eval(t) };
            let ends = span.map(point).map(|end| Point::new(end.x, snap(end.y)));
            let (piece, is_down) = (Piece { source: index, span, ends }, ends[0].y < ends[1].y);
            let piece @ Piece { ends: [top, bottom], .. } =
                if is_down { piece } else { piece.reversed() };
            let edge = match source.is_line() {
                true => Edge::line(top, bottom),
                false => Edge {
                    curve: CubicBez { p0: top, p3: bottom, ..piece.curve(group) },
                    is_line: false,
                },
            };
            edges.extend((top.y < bottom.y).then_some((
                piece,
                edge,
                if is_down { -source.sign } else { source.sign },
            )));
        }
    }
    // Edges that follow each other upward are one chain too, from the top.
    for rising in edges.chunk_by_mut(|a, b| a.2 == b.2 && a.1.top() == b.1.bottom()) {
        rising.reverse();
    }
    edges
}

/// The sweep knows no level lines. They run between the ends and starts that one height has.
fn add_level_pieces(group: &mut Group, pieces: &mut Vec<Piece>) {
    let is_level =
        |source: &&Source| source.is_line() && source.given.start().y == source.given.end().y;
    let level = group.sources.iter().filter(is_level);
    let known: HashMap<_, _> =
        level.map(|source| (snap(source.scaled.start().y).to_bits(), *source)).collect();
    let mut points: Vec<_> =
        pieces.iter().flat_map(|piece| [(piece.ends[0], -1), (piece.ends[1], 1)]).collect();
    points.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y).then(a.0.x.total_cmp(&b.0.x)));
    for row in points.chunk_by(|a, b| a.0.y == b.0.y) {
        let (mut rightward, y, source) = (0i32, row[0].0.y, group.sources.len());
        for pair in row.windows(2) {
            let ends = [pair[0].0, pair[1].0];
            rightward += pair[0].1;
            if rightward != 0 && ends[0] != ends[1] {
                let piece = Piece {
                    source,
                    span: ends.map(|end| (end.x + WORK_SIZE) / (4.0 * WORK_SIZE)),
                    ends,
                };
                let piece = if rightward > 0 { piece } else { piece.reversed() };
                pieces.extend(std::iter::repeat_n(piece, rightward.unsigned_abs() as usize));
            }
        }
        if pieces.last().is_some_and(|last| last.source == source) {
            let heights =
                known.get(&y.to_bits()).map(|own| [own.scaled.start().y, own.given.start().y]);
            let [y, given_y] = heights.unwrap_or([y, (group.to_given * Point::new(0.0, y)).y]);
            let scaled = Line::new((-WORK_SIZE, y), (3.0 * WORK_SIZE, y));
            let Line { p0, p1 } = group.to_given * scaled;
            let given = Line::new((p0.x, given_y), (p1.x, given_y)).into();
            group.sources.push(Source { given, scaled: scaled.into(), sign: 0 });
        }
    }
}
