//! Following pieces round, from point to point.

use super::pieces::Piece;
use super::sources::Group;
use super::weld::Link;

/// The closed rings that the links form. Areas that only touch at a point get a ring each.
pub(super) fn follow(group: &Group, links: &[Link]) -> Vec<Vec<Piece>> {
    let mut by_start: Vec<_> = links.iter().collect();
    by_start.sort_by_key(|link| link.1[0]);
    let mut is_used = vec![false; links.len()];
    let mut rings = Vec::new();
    for first in 0..links.len() {
        let (mut ring, mut next) = (Vec::new(), Some(first).filter(|&first| !is_used[first]));
        while let Some(index) = next {
            let (piece, [_, end]) = by_start[index];
            is_used[index] = true;
            ring.push(*piece);
            let leaving = by_start.partition_point(|link| link.1[0] < *end)..links.len();
            let leaving = leaving.take_while(|&other| by_start[other].1[0] == *end);
            let turn = |other: usize| turn(group, piece, &by_start[other].0);
            let open = leaving.filter(|&other| !is_used[other] || other == first);
            next = open.max_by(|&a, &b| turn(a).total_cmp(&turn(b))).filter(|&next| next != first);
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

/// The angle by which a contour turns toward its inside. It is judged some way from the point, where
/// curves that touch have parted.
fn turn(group: &Group, before: &Piece, after: &Piece) -> f64 {
    let length = |piece: &Piece| piece.ends[0].distance(piece.ends[1]);
    let share = |piece: &Piece| (16.0 / length(piece)).min(1.0);
    let from = before.point(group, 1.0) - before.point(group, 1.0 - share(before));
    let to = after.point(group, share(after)) - after.point(group, 0.0);
    libm::atan2(from.cross(to), from.dot(to))
}
