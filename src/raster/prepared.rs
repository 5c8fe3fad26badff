//! Paths whose overlaps are resolved once, for drawing many times.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use kurbo::{Affine, BezPath, Point, Rect, Shape, Size, Vec2};

use super::edge::Edge;
use super::resolve::Resolver;
use super::scan::{Boundary, MAX_PIECE_STEPS, Motion, Piece, Placement, Stepped, is_vertical};
use super::{FillRule, ONE, greater, lesser, to_fixed};
use crate::Result;
use crate::curve::check_start;

/// The size in pixels at which a path is resolved. The result is exact up to that size, and none
/// of its edges has more steps than three times that.
const RESOLVED_SIZE: f64 = 400.0;

/// How far from the origin any point may be at that size. `f64` is still precise there.
const MAX_RESOLVED_REACH: f64 = 1e9;

const _: () = assert!(3.0 * RESOLVED_SIZE + 2.0 < MAX_PIECE_STEPS as f64);

/// The most elements of a path whose resolver is kept for the next one.
const MAX_SMALL_ELEMENTS: usize = 128;

/// Steps are kept for scales up to this one, which makes the path 100 pixels large.
const LARGEST_STEPPED: f32 = 0.25;

/// The ranges of scale that have their own steps: four to an octave, down to 3 pixels.
const SCALE_RANGES: usize = 20;

/// A path whose overlaps are already resolved, such as a glyph in font units.
///
/// [`Rasterizer::fill_prepared`](super::Rasterizer::fill_prepared) draws it at any size and position
/// with less work than the bare path takes. It holds geometry, not pixels: the boundary, and that
/// boundary cut into pixel-sized steps for each of up to 20 ranges of small sizes that it is used at.
#[derive(Clone, Debug)]
pub struct PreparedPath {
    pub(super) path: BezPath,
    pub(super) rule: FillRule,
    bounds: Rect,
    /// From the coordinates of `edges` to those of `path`: one scale, then a shift.
    to_path: (f64, Vec2),
    /// The box around `edges`, which rounding may have moved from `bounds`.
    edge_bounds: Rect,
    edges: Vec<(Edge, i32)>,
    /// Whether it crosses itself too often to be resolved. It then has no edges.
    is_tangle: bool,
    stepped: [OnceLock<Arc<Stepped>>; SCALE_RANGES],
}

/// A transform from the edges' coordinates that only scales, mirrors and moves.
#[derive(Clone, Copy)]
struct Upright {
    scale: Vec2,
    shift: Vec2,
}

impl Upright {
    #[inline]
    fn apply(self, point: Point) -> Point {
        Point::new(point.x * self.scale.x + self.shift.x, point.y * self.scale.y + self.shift.y)
    }

    /// Where a point lands, in fixed point and on the canvas.
    #[inline]
    fn fixed(self, point: Point, canvas: Size) -> [u32; 2] {
        let confine = |value, limit| to_fixed(lesser(greater(value, 0.0), limit));
        let point = self.apply(point);
        [confine(point.x, canvas.width), confine(point.y, canvas.height)]
    }

    #[inline]
    fn larger_scale(self) -> f64 {
        greater(self.scale.x.abs(), self.scale.y.abs())
    }
}

impl PreparedPath {
    /// Resolves `path` under `rule`.
    ///
    /// # Errors
    /// If a point is not finite, the path does not start with a move, or it is past a limit.
    pub fn new(path: BezPath, rule: FillRule) -> Result<Self> {
        thread_local!(static SPARE: Cell<Option<Box<Resolver>>> = const { Cell::new(None) });
        // A new resolver's allocations would be much of a glyph's cost. A large path's are not kept.
        let is_small = path.elements().len() <= MAX_SMALL_ELEMENTS;
        let mut resolver = SPARE.take().unwrap_or_default();
        let prepared = Self::resolve(path, rule, &mut resolver)?;
        if is_small {
            SPARE.set(Some(resolver));
        }
        Ok(prepared)
    }

    fn resolve(path: BezPath, rule: FillRule, resolver: &mut Resolver) -> Result<Self> {
        // kurbo panics on a path that starts by closing.
        check_start(path.elements().first())?;
        let bounds = path.bounding_box();
        // A speck far from the origin, or from a stray move, cannot be magnified without bound.
        let reach = path.control_box().union_pt(Point::ZERO).size().max_side();
        let mut scale = (RESOLVED_SIZE / bounds.size().max_side()).min(MAX_RESOLVED_REACH / reach);
        let mut shift = Vec2::new(1.0, 1.0) - bounds.origin().to_vec2() * scale;
        // A path with no extent has no boundary, and one that is not finite is refused below.
        if !(scale.is_normal() && shift.is_finite()) {
            (scale, shift) = (1.0, Vec2::ZERO);
        }
        let canvas = Size::new(RESOLVED_SIZE + 2.0, RESOLVED_SIZE + 2.0);
        let to_edges = Affine::scale(scale).then_translate(shift);
        let is_tangle =
            !resolver.resolve_unless_tangled(path.elements(), to_edges, rule, canvas)?;
        let mut edges = Vec::new();
        if !is_tangle {
            edges.reserve(path.elements().len());
            resolver.for_each_edge(|edge, weight| edges.push((*edge, weight)));
        }
        let boxes = edges.iter().map(|(edge, _)| Rect::from_points(edge.top(), edge.bottom()));
        let edge_bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
        let (to_path, stepped) = ((1.0 / scale, -shift / scale), Default::default());
        Ok(Self { path, rule, bounds, to_path, edge_bounds, edges, is_tangle, stepped })
    }

    pub(super) fn is_tangle(&self) -> bool {
        self.is_tangle
    }

    /// Whether it fills nothing.
    pub(crate) fn is_blank(&self) -> bool {
        self.edges.is_empty() && !self.is_tangle
    }

    pub(crate) fn element_count(&self) -> usize {
        self.path.elements().len()
    }

    /// The smallest box around the path, in its own coordinates.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The transform of the edges, if it keeps the axes, and leaves them small and on the canvas.
    #[inline]
    fn upright(&self, transform: Affine, canvas: Size) -> Option<Upright> {
        // Rounding must not take this route away from a path that fits its canvas exactly.
        const OVERHANG: f64 = 1.0 / ONE as f64;
        let [sx, 0.0, 0.0, sy, dx, dy] = transform.as_coeffs() else { return None };
        let (scale, shift) = self.to_path;
        let upright = Upright {
            scale: Vec2::new(sx, sy) * scale,
            shift: Vec2::new(sx * shift.x + dx, sy * shift.y + dy),
        };
        let fits = |x, y| {
            let Point { x, y } = upright.apply(Point::new(x, y));
            (x >= -OVERHANG)
                & (y >= -OVERHANG)
                & (x <= canvas.width + OVERHANG)
                & (y <= canvas.height + OVERHANG)
        };
        let Rect { x0, y0, x1, y1 } = self.edge_bounds;
        (fits(x0, y0) & fits(x1, y1) & (upright.larger_scale() <= 1.0) & !self.is_tangle)
            .then_some(upright)
    }

    /// The steps and their place under `transform`, if the path is small and upright on the canvas.
    #[inline]
    pub(super) fn stepped(
        &self,
        transform: Affine,
        canvas: Size,
    ) -> Option<(&Arc<Stepped>, Placement)> {
        // An `f32`'s bits rise with its value. These keep its exponent and two more.
        const FINER_BITS: u32 = 21;
        let upright = self.upright(transform, canvas)?;
        let range =
            LARGEST_STEPPED.to_bits().checked_sub((upright.larger_scale() as f32).to_bits())?
                >> FINER_BITS;
        let range = range.min(SCALE_RANGES as u32 - 1);
        let stepped = self.stepped[range as usize].get_or_init(|| {
            let largest = f32::from_bits(LARGEST_STEPPED.to_bits() - (range << FINER_BITS));
            Arc::new(Stepped::new(&self.edges, largest.into()))
        });
        let Rect { x0, y0, x1, y1 } = self.edge_bounds;
        let (a, b) =
            (upright.fixed(Point::new(x0, y0), canvas), upright.fixed(Point::new(x1, y1), canvas));
        let (corner, shift) =
            ([a[0].min(b[0]), a[1].min(b[1])], [upright.shift.x, upright.shift.y]);
        let placement = Placement {
            scale: [upright.scale.x, upright.scale.y].map(|scale| scale as f32 * ONE as f32),
            shift: [0, 1].map(|axis| to_fixed(shift[axis]).wrapping_sub(corner[axis]) as i32),
            corner,
            size: [0, 1].map(|axis| a[axis].abs_diff(b[axis]) as i32),
        };
        Some((stepped, placement))
    }

    /// Adds the boundary under `transform`, and returns whether it could: the transform must keep
    /// the axes, and leave the path small and wholly on the canvas.
    pub(super) fn place(&self, transform: Affine, canvas: Size, boundary: &mut Boundary) -> bool {
        if self.edges.is_empty() {
            return !self.is_tangle;
        }
        if let Some((stepped, placement)) = self.stepped(transform, canvas) {
            boundary.include(placement.corner, placement.far_corner());
            boundary.stamps.push((stepped.clone(), placement));
            return true;
        }
        let Some(upright) = self.upright(transform, canvas) else { return false };
        let fixed = |point: Point| upright.fixed(point, canvas);
        let units = upright.scale * f64::from(ONE);
        let in_units = |term: Vec2| [(term.x * units.x) as f32, (term.y * units.y) as f32];
        // A mirror image has its inside on the other side.
        let orientation = if (units.x < 0.0) == (units.y < 0.0) { 1 } else { -1 };
        let Rect { x0, y0, x1, y1 } = self.edge_bounds;
        boundary.include(fixed(Point::new(x0, y0)), fixed(Point::new(x1, y1)));
        boundary.pieces.extend(self.edges.iter().map(|(edge, weight)| {
            let motion = Motion::of(edge);
            Piece {
                start: fixed(edge.top()),
                end: fixed(edge.bottom()),
                quadratic: in_units(motion.quadratic),
                cubic: in_units(motion.cubic),
                steps: if is_vertical(edge) { 0 } else { motion.steps(upright.larger_scale()) },
                weight: (weight * orientation) as i16,
                is_line: edge.is_line,
            }
        }));
        true
    }
}

#[cfg(test)]
mod tests {
    use kurbo::PathEl;

    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_path_without_a_first_move_is_refused() {
        for first in [PathEl::ClosePath, PathEl::LineTo(Point::ZERO)] {
            let mut path = Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.0);
            path.elements_mut()[0] = first;
            let error = PreparedPath::new(path, FillRule::NonZero).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
        }
    }
}
