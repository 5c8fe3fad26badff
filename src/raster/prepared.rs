//! Paths whose overlaps are resolved once, for drawing many times.

use kurbo::{Affine, BezPath, Point, Rect, Shape, Size, Vec2};

use super::boundary::{Boundary, MAX_CUBIC_TERM, Motion, Piece, is_vertical, longer_side};
use super::resolve::Resolver;
use super::steps::MAX_PIECE_STEPS;
use super::{FillRule, ONE, greater, to_fixed};
use crate::Result;

/// The size in pixels at which a path is resolved. The result is exact up to that size, and none
/// of its edges has more steps than three times that.
const RESOLVED_SIZE: f64 = 400.0;

const _: () = assert!(3.0 * RESOLVED_SIZE + 2.0 < MAX_PIECE_STEPS as f64);

/// A path whose overlaps are already resolved, such as a glyph in font units.
///
/// [`Rasterizer::fill_prepared`](super::Rasterizer::fill_prepared) draws it at any size and position
/// with less work than the bare path takes. It holds geometry, not pixels.
#[derive(Clone, Debug)]
pub struct PreparedPath {
    pub(super) path: BezPath,
    pub(super) rule: FillRule,
    bounds: Rect,
    /// From the coordinates of `edges` to those of `path`.
    to_path: Affine,
    /// The box around `edges`, which rounding may have moved from `bounds`.
    edge_bounds: Rect,
    edges: Vec<PreparedEdge>,
}

/// A [`Piece`] before its size is known.
#[derive(Clone, Copy, Debug)]
struct PreparedEdge {
    start: Point,
    end: Point,
    quadratic: [f32; 2],
    cubic: [f32; 2],
    /// The steps that its length needs at scale 1. They grow with the scale.
    speed: f32,
    /// The steps that its cubic term needs at scale 1. They grow with the scale's cube root.
    bend: f32,
    is_vertical: bool,
    weight: i8,
}

impl PreparedPath {
    /// Resolves `path` under `rule`.
    ///
    /// # Errors
    /// If a point is not finite, the path does not start with a move, or it is past a limit.
    pub fn new(path: BezPath, rule: FillRule) -> Result<Self> {
        let bounds = path.bounding_box();
        let scale = RESOLVED_SIZE / bounds.size().max_side();
        // A path with no extent has no boundary, and one that is not finite is refused below.
        let to_edges = if scale.is_normal() && bounds.is_finite() {
            Affine::translate(-bounds.origin().to_vec2())
                .then_scale(scale)
                .then_translate(Vec2::new(1.0, 1.0))
        } else {
            Affine::IDENTITY
        };
        let mut resolver = Resolver::default();
        let canvas = Size::new(RESOLVED_SIZE + 2.0, RESOLVED_SIZE + 2.0);
        resolver.resolve(path.elements(), to_edges, rule, canvas)?;
        let mut edges = Vec::new();
        resolver.for_each_edge(|edge, weight| {
            let Motion { quadratic, cubic, speed } = Motion::of(edge);
            edges.push(PreparedEdge {
                start: edge.top(),
                end: edge.bottom(),
                quadratic: [quadratic.x as f32, quadratic.y as f32],
                cubic: [cubic.x as f32, cubic.y as f32],
                speed: speed as f32,
                bend: libm::cbrt(longer_side(cubic) / MAX_CUBIC_TERM) as f32,
                is_vertical: is_vertical(edge),
                weight: weight as i8,
            });
        });
        // Like with like, so that the choice between their routes is easy to predict.
        edges.sort_by_key(|edge| edge.is_vertical);
        let boxes = edges.iter().map(|edge| Rect::from_points(edge.start, edge.end));
        let edge_bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
        Ok(Self { path, rule, bounds, to_path: to_edges.inverse(), edge_bounds, edges })
    }

    /// The smallest box around the path, in its own coordinates.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Adds the boundary under `transform`, and returns whether it could: the
    /// transform must keep the axes, and leave the path small and wholly on the canvas.
    #[inline]
    pub(super) fn place(&self, transform: Affine, canvas: Size, boundary: &mut Boundary) -> bool {
        // Rounding must not take the route away from a path that fits its canvas exactly.
        const OVERHANG: f64 = 1.0 / ONE as f64;
        let [sx, shear_y, shear_x, sy, dx, dy] = (transform * self.to_path).as_coeffs();
        let apply = |point: Point| Point::new(point.x * sx + dx, point.y * sy + dy);
        let Rect { x0, y0, x1, y1 } = self.edge_bounds;
        let room = canvas.to_rect().inflate(OVERHANG, OVERHANG);
        let scale = greater(sx.abs(), sy.abs());
        let fits =
            room.contains(apply(Point::new(x0, y0))) && room.contains(apply(Point::new(x1, y1)));
        if !(fits && shear_x == 0.0 && shear_y == 0.0 && scale <= 1.0) {
            return false;
        }
        let fixed = |point: Point| {
            let point = apply(point);
            let confine = |value, limit| to_fixed(super::lesser(greater(value, 0.0), limit));
            [confine(point.x, canvas.width), confine(point.y, canvas.height)]
        };
        let units = [sx as f32 * ONE as f32, sy as f32 * ONE as f32];
        let (scale, scale_root) = (scale as f32, libm::cbrtf(scale as f32));
        // A mirror image has its inside on the other side.
        let orientation = if (sx < 0.0) == (sy < 0.0) { 1 } else { -1 };
        boundary.include(fixed(Point::new(x0, y0)), fixed(Point::new(x1, y1)));
        boundary.pieces.extend(self.edges.iter().map(|edge| {
            let (for_length, for_bend) = (edge.speed * scale, edge.bend * scale_root);
            let steps = if for_length > for_bend { for_length } else { for_bend } as u32 + 1;
            Piece {
                start: fixed(edge.start),
                end: fixed(edge.end),
                quadratic: [edge.quadratic[0] * units[0], edge.quadratic[1] * units[1]],
                cubic: [edge.cubic[0] * units[0], edge.cubic[1] * units[1]],
                steps: if edge.is_vertical { 0 } else { steps },
                weight: i32::from(edge.weight) * orientation,
            }
        }));
        true
    }
}
