//! From a ring of pieces to a contour of few segments, in the given coordinates.

use std::collections::HashMap;

use kurbo::{
    BezPath, CubicBez, Line, ParamCurve, ParamCurveNearest, PathEl, PathSeg, Point, Shape,
};

use super::pieces::Piece;
use super::sources::{Group, Operand};

/// The place of each given point among all of them, so that a result can keep their order.
pub(super) struct Ranks(HashMap<[u64; 2], usize>);

impl Ranks {
    pub(super) fn new(operands: &[Operand<'_>]) -> Self {
        let points =
            operands.iter().flat_map(|operand| operand.elements).filter_map(PathEl::end_point);
        let mut ranks = HashMap::new();
        points
            .enumerate()
            .for_each(|(rank, point)| _ = ranks.entry(Self::key(point)).or_insert(rank));
        Self(ranks)
    }

    fn key(point: Point) -> [u64; 2] {
        [point.x, point.y].map(|coordinate| (coordinate + 0.0).to_bits())
    }

    fn of(&self, point: Point) -> usize {
        self.0.get(&Self::key(point)).copied().unwrap_or(usize::MAX)
    }
}

/// The contour and the rank of its start, or `None` if it has no width. It starts at its earliest
/// given point, or else at its top left.
pub(super) fn rejoin(
    group: &Group,
    mut ring: Vec<Piece>,
    ranks: &Ranks,
) -> Option<(usize, BezPath)> {
    merge(&mut ring, continued);
    // What lies on another's source goes to the piece before it, or else to the one after.
    for _ in 0..2 {
        merge(&mut ring, |before, after| extended(group, before, after));
        ring.reverse();
        ring.iter_mut().for_each(|piece| *piece = piece.reversed());
    }
    if !has_width(group, &ring) {
        return None;
    }
    let mut corners: Vec<_> =
        (0..ring.len()).map(|index| settle(group, &mut ring, index)).collect();
    let keys = corners
        .iter()
        .enumerate()
        .map(|(index, &corner)| (ranks.of(corner), corner.y, corner.x, index));
    let (place, .., start) = keys.reduce(|least, key| if key < least { key } else { least })?;
    ring.rotate_left(start);
    corners.rotate_left(start);
    let mut path = BezPath::from_vec(vec![PathEl::MoveTo(corners[0])]);
    for (index, piece) in ring.iter().enumerate() {
        let (from, to) = (corners[index], corners[(index + 1) % ring.len()]);
        match part(group.sources[piece.source].given, piece.span) {
            PathSeg::Line(_) if index + 1 == ring.len() => {}
            PathSeg::Line(_) => path.line_to(to),
            PathSeg::Quad(curve) => path.quad_to(curve.p1, to),
            PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) => {
                path.curve_to(p1 + (from - p0), p2 + (to - p3), to)
            }
        }
    }
    path.close_path();
    Some((place, path))
}

fn part(segment: PathSeg, span: [f64; 2]) -> PathSeg {
    match span {
        [0.0, 1.0] => segment,
        [1.0, 0.0] => segment.reverse(),
        [from, to] => segment.subsegment(from..to),
    }
}

/// Replaces neighbours by what `join` makes of them, all the way round.
fn merge(ring: &mut Vec<Piece>, join: impl Fn(&Piece, &Piece) -> Option<Piece>) {
    ring.dedup_by(|after, before| join(before, after).map(|joined| *before = joined).is_some());
    let mut first = 0;
    while let [after, .., before] = &mut ring[first..]
        && let Some(joined) = join(before, after)
    {
        (*before, first) = (joined, first + 1);
    }
    ring.drain(..first);
}

/// The two as one, if they are consecutive parts of one source.
fn continued(before: &Piece, after: &Piece) -> Option<Piece> {
    let ([a, b], [c, d]) = (before.span, after.span);
    let follows = before.source == after.source && (b - c).abs() < 1e-6 && (a < b) == (c < d);
    follows.then_some(Piece { span: [a, d], ends: [before.ends[0], after.ends[1]], ..*before })
}

/// The two as one, if the source of the first runs on along the second.
fn extended(group: &Group, before: &Piece, after: &Piece) -> Option<Piece> {
    let (source, [start, end], reach) =
        (group.sources[before.source].scaled, before.span, 3.0 * group.near);
    let limit = if start < end { 1.0 } else { 0.0 };
    // The parameter of the point on the rest of the source, if it is there.
    let find = |point: Point| {
        let t = match source {
            PathSeg::Line(Line { p0, p1 }) => (point - p0).dot(p1 - p0) / (p1 - p0).hypot2(),
            _ if end == limit => return None,
            _ => end + (limit - end) * source.subsegment(end..limit).nearest(point, 1e-9).t,
        };
        ((t > end) == (start < end) && source.eval(t).distance_squared(point) <= reach * reach)
            .then_some(t)
    };
    let heading = group.sources[before.source].velocity(end) * (end - start);
    let ahead = after.point(group, 1e-3) - after.point(group, 0.0);
    if heading.cross(ahead).abs() > heading.dot(ahead)
        && after.ends[0].distance(after.ends[1]) > reach
    {
        return None;
    }
    let t = find(after.ends[1])?;
    // Each must lie along the other, or a loop of the source could slip in where it crosses itself.
    let is_beside = |share: f64| {
        let own = source.eval(end + (t - end) * share);
        matches!(source, PathSeg::Line(_))
            || after.curve(group).nearest(own, 1e-9).distance_sq <= reach * reach
    };
    let [a, b, c] = [0.25, 0.5, 0.75].map(|share| find(after.point(group, share)));
    let is_in_order = [a?, b?, c?, t].map(|own| (own - end).abs()).is_sorted();
    let is_along = is_in_order && [0.05, 0.3, 0.7].into_iter().all(is_beside);
    is_along.then_some(Piece { span: [start, t], ends: [before.ends[0], after.ends[1]], ..*before })
}

fn has_width(group: &Group, ring: &[Piece]) -> bool {
    let mut path = BezPath::from_vec(vec![PathEl::MoveTo(ring[0].ends[0])]);
    for piece in ring {
        let curve = piece.curve(group);
        path.curve_to(curve.p1, curve.p2, piece.ends[1]);
    }
    path.area().abs() > 2.0 * group.near * path.control_box().size().max_side()
}

/// The point at which a piece starts, in the given coordinates. The spans that meet there are
/// moved to it. It is a given point if one is near, and otherwise where the two sources cross.
fn settle(group: &Group, ring: &mut [Piece], index: usize) -> Point {
    let (point, reach) = (ring[index].ends[0], 3.0 * group.near);
    let sides = [((index + ring.len() - 1) % ring.len(), 1), (index, 0)];
    let mut given = None;
    for (index, side) in sides {
        let (source, t) = (&group.sources[ring[index].source], &mut ring[index].span[side]);
        let (end, scaled, own) = match *t < 0.5 {
            true => (0.0, source.scaled.start(), source.given.start()),
            false => (1.0, source.scaled.end(), source.given.end()),
        };
        if scaled.distance(point) <= reach && (source.is_line() || (*t - end).abs() < 0.01) {
            (*t, given) = (end, Some(own));
        }
    }
    if let Some(given) = given {
        return given;
    }
    let sources = sides.map(|(index, _)| &group.sources[ring[index].source]);
    let [mut s, mut t] = sides.map(|(index, side)| ring[index].span[side]);
    for _ in 0..3 {
        let (u, v) = (sources[0].velocity(s), sources[1].velocity(t));
        let gap = sources[1].scaled.eval(t) - sources[0].scaled.eval(s);
        (s, t) = (s + gap.cross(v) / u.cross(v), t + gap.cross(u) / u.cross(v));
    }
    let found = [sources[0].scaled.eval(s), sources[1].scaled.eval(t)];
    let mut scaled = point;
    // Curves that only touch have no crossing that could be found.
    if found.iter().all(|own| own.distance(point) <= 16.0 * reach) {
        (ring[sides[0].0].span[1], ring[index].span[0], scaled) = (s, t, found[0]);
        if let [PathSeg::Line(a), PathSeg::Line(b)] = sources.map(|source| source.scaled) {
            // Dividing last keeps whole numbers whole.
            let (u, v) = (a.p1 - a.p0, b.p1 - b.p0);
            let (above, below) = ((b.p0 - a.p0).cross(v), u.cross(v));
            scaled = Point::new(a.p0.x + u.x * above / below, a.p0.y + u.y * above / below);
        }
    }
    // An upright or a level line has one coordinate exactly.
    sources.iter().fold(group.to_given * scaled, |point, source| match source.given {
        PathSeg::Line(Line { p0, p1 }) if p0.x == p1.x => Point::new(p0.x, point.y),
        PathSeg::Line(Line { p0, p1 }) if p0.y == p1.y => Point::new(point.x, p0.y),
        _ => point,
    })
}
