//! The outline of a union as closed contours, with no lines inside it.

use kurbo::{Affine, BezPath, CubicBez, PathEl, Point, Rect, Shape, Size, Vec2};

use super::Resolver;
use super::union::{Grouper, Part};
use crate::Result;
use crate::raster::edge::Edge;

/// Each group is scaled by a power of two to between half this size and this size.
const WORK_SIZE: f64 = 16_384.0;

/// Points this near at that size are one point. It is what a crossing's rounding can leave.
const NEAR: f64 = 0.004;

/// The contours around the union of `parts`. They do not cross, and outer ones have positive area.
pub(crate) fn merge(parts: &[Part]) -> Result<BezPath> {
    let (mut resolver, mut merged) = (Resolver::default(), BezPath::new());
    let everywhere = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);
    for group in Grouper::default().groups(parts, Affine::IDENTITY, everywhere) {
        let bounds = group.iter().fold(group[0].bounds, |all, member| all.union(member.bounds));
        let scale = libm::exp2(libm::floor(libm::log2(WORK_SIZE / bounds.size().max_side())));
        if bounds.is_finite() && !scale.is_normal() {
            continue;
        }
        let shift = Vec2::new(2.0, 2.0) - (bounds.origin().to_vec2() * scale).round();
        let to_work = Affine::scale(scale).then_translate(shift);
        let members = group.iter().map(|member| &parts[member.index]);
        resolver.unite(members, to_work, Size::new(WORK_SIZE + 4.0, WORK_SIZE + 4.0))?;
        resolver.drop_slivers()?;
        let mut edges = Vec::new();
        resolver.for_each_edge(|edge, weight| edges.push(directed(edge, weight)));
        let back = Affine::translate(-shift).then_scale(1.0 / scale);
        for contour in contours(&edges) {
            merged.extend(back * contour);
        }
    }
    Ok(merged)
}

/// An edge that runs the way its contour does: up if the inside is to its right.
struct Directed {
    curve: CubicBez,
    is_line: bool,
}

fn directed(edge: &Edge, weight: i32) -> Directed {
    let CubicBez { p0, p1, p2, p3 } = edge.shifted(-Resolver::OVERLAP * f64::from(weight)).curve;
    let curve =
        if weight > 0 { CubicBez::new(p3, p2, p1, p0) } else { CubicBez::new(p0, p1, p2, p3) };
    Directed { curve, is_line: edge.is_line }
}

/// For each edge, the one that follows it.
///
/// Along any height, ends and starts alternate, and the horizontal edges run between such pairs.
/// Ties may upset the alternation, so they are matched like brackets.
fn successors(edges: &[Directed]) -> Vec<usize> {
    let mut points: Vec<(Point, usize, bool)> = (edges.iter().enumerate())
        .flat_map(|(index, edge)| [(edge.curve.p0, index, true), (edge.curve.p3, index, false)])
        .collect();
    points.sort_by(|a, b| a.0.y.total_cmp(&b.0.y).then(a.0.x.total_cmp(&b.0.x)));
    let mut next = vec![0; edges.len()];
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (_, index, is_start) in points {
        match open.pop_if(|&mut (_, was_start)| was_start != is_start) {
            Some((other, _)) if is_start => next[other] = index,
            Some((other, _)) => next[index] = other,
            None => open.push((index, is_start)),
        }
    }
    next
}

fn contours(edges: &[Directed]) -> Vec<BezPath> {
    let next = successors(edges);
    let mut is_used = vec![false; edges.len()];
    let mut contours = Vec::new();
    for first in 0..edges.len() {
        let mut index = first;
        let ring = std::iter::from_fn(|| {
            if std::mem::replace(&mut is_used[index], true) {
                return None;
            }
            let current = index;
            index = next[current];
            Some(&edges[current])
        });
        // What has no width is left where edges coincide.
        contours.extend(
            contour(ring)
                .filter(|path| path.area().abs() > NEAR * path.control_box().size().max_side()),
        );
    }
    contours
}

/// Joins edges into a closed contour, without the specks that would give a stroke false corners.
fn contour<'a>(edges: impl Iterator<Item = &'a Directed>) -> Option<BezPath> {
    let near = |a: Point, b: Point| (a - b).hypot2() <= NEAR * NEAR;
    let mut edges = edges.peekable();
    let start = edges.peek()?.curve.p0;
    let (mut path, mut pen) = (BezPath::from_vec(vec![PathEl::MoveTo(start)]), start);
    let settle = |point: Point| if near(point, start) { start } else { point };
    for &Directed { curve: CubicBez { p0, p1, p2, p3 }, is_line } in edges {
        if !near(pen, p0) {
            pen = settle(p0);
            path.line_to(pen);
        }
        if near(pen, p3) {
            continue;
        }
        let end = settle(p3);
        if is_line {
            path.line_to(end);
        } else {
            let handle =
                |handle, old, new| if near(handle, old) { new } else { new + (handle - old) };
            path.curve_to(handle(p1, p0, pen), handle(p2, p3, end), end);
        }
        pen = end;
    }
    path.close_path();
    Some(path)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::raster::{FillRule, PreparedPath};

    fn merged(paths: &[&str]) -> BezPath {
        let part = |data: &&str| Part {
            path: Arc::new(
                PreparedPath::new(BezPath::from_svg(data).unwrap(), FillRule::NonZero).unwrap(),
            ),
            transform: Affine::IDENTITY,
        };
        merge(&paths.iter().map(part).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn a_union_has_its_own_area_and_perimeter() {
        for (paths, area, perimeter) in [
            (&["M0 0H4V4H0Z", "M2 2V6H6V2Z"][..], 28.0, 24.0),
            (&["M0 0H4V4H0Z M2 2H6V6H2Z"], 28.0, 24.0),
            (&["M0 0H4V4H0Z", "M4 1H8V3H4Z", "M0 4H4V5H0Z"], 28.0, 26.0),
            (&["M0 0V4H4V0Z M4 0V4H8V0Z"], 32.0, 24.0),
            (&["M0 0H10V10H0Z M3 3V7H7V3Z", "M20 0L23 4H20Z"], 90.0, 68.0),
            (&["M0 0L8 6V0L0 6Z"], 24.0, 32.0),
            (&["M0 0H4V4H0Z", "M0 0H4V4H0Z", "M2 2L9 9Z"], 16.0, 16.0),
        ] {
            let outline = merged(paths);
            assert!((outline.area() - area).abs() < 1e-4, "{paths:?}: {}", outline.to_svg());
            assert!(
                (outline.perimeter(1e-9) - perimeter).abs() < 1e-4,
                "{paths:?}: {}",
                outline.to_svg()
            );
        }
    }
}
