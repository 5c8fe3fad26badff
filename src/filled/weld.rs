//! Removing what has no width.
//!
//! Where outlines coincide or touch, the sweep may leave a crack or a sliver between them. Once near
//! points are one, and each piece is cut at the points that it passes, both sides of such a thing are
//! the same pieces in opposite directions. They cancel, and the rings stay closed.

use kurbo::{CubicBez, Point, Rect};

use super::pieces::{Piece, passes};
use super::point_tree::PointTree;
use super::sources::Group;

/// A piece, and the numbers of the points at its start and its end.
pub(super) type Link = (Piece, [usize; 2]);

pub(super) fn weld(group: &Group, pieces: Vec<Piece>) -> Vec<Link> {
    let order = |a: &Point, b: &Point| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x));
    let mut points: Vec<_> = pieces.iter().map(|piece| piece.ends[0]).collect();
    points.sort_unstable_by(order);
    points.dedup();
    let tree = PointTree::new(&points);
    let leaders = leaders(&points, &tree, group.near);
    let (mut links, mut stops) = (Vec::with_capacity(pieces.len()), Vec::new());
    for piece in pieces {
        let [first, last] = piece
            .ends
            .map(|end| leaders[points.partition_point(|point| order(point, &end).is_lt())]);
        let (curve, reach) = (piece.curve(group), group.near);
        stops.clear();
        tree.search(neighbourhood(&curve, reach), |point, index| {
            if ![first, last].contains(&leaders[index]) {
                stops.extend(passes(&curve, point, reach).map(|share| (share, leaders[index])));
            }
        });
        stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut from = (0.0, first);
        for to in stops.iter().copied().chain([(1.0, last)]) {
            let (span, ends) = ([from.0, to.0].map(|share| piece.parameter(share)), [from.1, to.1]);
            links.extend(
                (from.1 != to.1)
                    .then(|| (Piece { span, ends: ends.map(|end| points[end]), ..piece }, ends)),
            );
            from = to;
        }
    }
    cancel(group, links)
}

/// For each point, the one that stands for it. A cluster spreads from neighbour to neighbour, so that
/// no piece passes another cluster just beyond its end. It stops before it could swallow a fine outline.
fn leaders(points: &[Point], tree: &PointTree, near: f64) -> Vec<usize> {
    let (mut leaders, mut pending) = (vec![usize::MAX; points.len()], Vec::new());
    for (index, &leader) in points.iter().enumerate() {
        pending.extend((leaders[index] == usize::MAX).then_some(leader));
        while let Some(point) = pending.pop() {
            let around = Rect::from_center_size(point, (3.0 * near, 3.0 * near));
            tree.search(
                |area| area.overlaps(around),
                |other, number| {
                    if leaders[number] == usize::MAX {
                        leaders[number] = index;
                        pending.extend(
                            (number != index && other.distance(leader) < 6.0 * near)
                                .then_some(other),
                        );
                    }
                },
            );
        }
    }
    leaders
}

/// A test of whether a box may come within `reach` of a monotone curve.
fn neighbourhood(
    &CubicBez { p0, p1, p2, p3 }: &CubicBez,
    reach: f64,
) -> impl Fn(Rect) -> bool + use<> {
    let (bounds, chord) = (Rect::from_points(p0, p3).inflate(reach, reach), p3 - p0);
    let (first, second) = ((p1 - p0).cross(chord), (p2 - p0).cross(chord));
    let (least, greatest) = (first.min(second).min(0.0), first.max(second).max(0.0));
    move |area| {
        area.overlaps(bounds) && {
            let offset = (area.center() - p0).cross(chord);
            let spread = (area.width() / 2.0 + reach) * chord.y.abs()
                + (area.height() / 2.0 + reach) * chord.x.abs();
            offset + spread >= least && offset - spread <= greatest
        }
    }
}

fn cancel(group: &Group, mut links: Vec<Link>) -> Vec<Link> {
    let pair = |&(_, [from, to]): &Link| (from.min(to), from.max(to));
    links.sort_by_key(pair);
    let mut kept: Vec<Link> = Vec::with_capacity(links.len());
    for alike in links.chunk_by(|a, b| pair(a) == pair(b)) {
        let first = kept.len();
        for link in alike {
            let undoes = |other: &Link| {
                let is_beside = |share| {
                    passes(&other.0.curve(group), link.0.point(group, share), 4.0 * group.near)
                        .is_some()
                };
                let is_speck = link.0.ends[0].distance(link.0.ends[1]) < 8.0 * group.near;
                other.1 != link.1 && (is_speck || [0.25, 0.5, 0.75].into_iter().all(is_beside))
            };
            match kept[first..].iter().position(undoes) {
                Some(index) => _ = kept.swap_remove(first + index),
                None => kept.push(*link),
            }
        }
    }
    kept
}
