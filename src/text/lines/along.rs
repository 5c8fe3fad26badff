//! Bending straight lines of glyphs along a path.

use kurbo::{Affine, Point, Rect, Vec2};

use super::place::Block;
use super::plane::{Bend, frame};
use crate::curve::ArcLength;

/// Moves and turns each cluster as a whole, so that its marks stay with their base and the middle
/// of its advance lies on the path. Returns how much of the longest line finds no path under it.
pub(crate) fn bend(block: &mut Block, path: &ArcLength, offset: f64) -> f64 {
    let is_vertical = block.grid.plane.is_vertical;
    // Columns are lines turned a quarter to the right, and this turns them back.
    let level =
        if is_vertical { frame(Point::ZERO, Vec2::new(0.0, -1.0)) } else { Affine::IDENTITY };
    let lap_shift = outward(path) * level.transform_rect_bbox(block.bounds()).height();
    let straight = block.lines.iter().map(|line| level.transform_rect_bbox(line.bounds));
    let all = straight.reduce(|a, b| a.union(b)).unwrap_or_default();
    let overrun = match path.is_closed() {
        true => (all.width() - path.length()).max(0.0),
        false => (-all.x0 - offset).max(0.0) + (all.x1 + offset - path.length()).max(0.0),
    };
    // Text that would run into its own start spirals outwards instead.
    let spirals = path.is_closed() && overrun > SLACK;
    let slope = if spirals { lap_shift / path.length() } else { 0.0 };
    block.grid.plane.bend = Some(Bend { path: path.clone(), offset, slope, start: all.x0 });
    let onto_path = |along: f64| block.grid.plane.motion(along);
    for line in &mut block.lines {
        let straight = level.transform_rect_bbox(line.bounds);
        line.origin = onto_path(straight.x0) * level * line.origin;
        line.bounds = Rect::from_points(line.origin, line.origin);
        let mut index = line.glyphs.start;
        for cluster in block.glyphs[line.glyphs.clone()].chunk_by_mut(|a, b| a.cluster == b.cluster)
        {
            let x0 = block.pens[index];
            let x1 = x0 + cluster.iter().map(|glyph| glyph.advance).sum::<f64>();
            index += cluster.len();
            let motion = onto_path(x0.midpoint(x1));
            line.bounds =
                line.bounds.union(motion.transform_rect_bbox(Rect { x0, x1, ..straight }));
            let motion = motion * level;
            let [cos, sin, ..] = motion.as_coeffs();
            for glyph in cluster {
                (glyph.position, glyph.x_axis) = (
                    motion * glyph.position,
                    if glyph.x_axis.x == 1.0 { Vec2::new(cos, sin) } else { Vec2::new(-sin, cos) },
                );
            }
        }
    }
    if overrun > SLACK { overrun } else { 0.0 }
}

/// An overrun of less than this many pixels is rounding.
const SLACK: f64 = 1e-6;

/// -1 if the tops of letters point out of a closed path, and 1 if they point into it.
fn outward(path: &ArcLength) -> f64 {
    const SIDES: u8 = 64;
    let corner = |i: u8| path.at(path.length() * f64::from(i) / f64::from(SIDES)).point.to_vec2();
    let area: f64 = (0..SIDES).map(|i| corner(i).cross(corner(i + 1))).sum();
    if area < 0.0 { 1.0 } else { -1.0 }
}
