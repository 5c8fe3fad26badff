//! Chains: the stretches of a contour between its turns from downward to upward.

use kurbo::{CubicBez, Point, Rect};

use super::clip::EdgeSink;
use crate::raster::edge::Edge;
use crate::raster::{greater, lesser, snap};

/// Consecutive edges that follow one another downward with no gap in y.
///
/// Horizontal edges bound no area, so they are left out: a chain may jump sideways.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chain {
    /// The index of the top edge.
    pub(super) first: u32,
    /// The index of the bottom edge.
    pub(super) last: u32,
    /// 1 where the contour runs down the chain, and -1 where it runs up.
    pub(super) direction: i32,
    pub(super) ends_contour: bool,
    pub(super) min_x: f64,
    pub(super) max_x: f64,
    pub(super) top: f64,
    pub(super) bottom: f64,
}

/// A shape as chains of edges, whose ends have heights that fixed point holds exactly.
#[derive(Clone, Debug, Default)]
pub(super) struct Chains {
    pub(super) edges: Vec<Edge>,
    pub(super) chains: Vec<Chain>,
    /// The chain being added to: its first edge, its direction or 0, and its extent in x.
    open_first: usize,
    open_direction: i32,
    open_xs: [f64; 2],
}

impl Chains {
    pub(super) fn clear(&mut self) {
        self.edges.clear();
        self.chains.clear();
        self.open_direction = 0;
    }

    /// The box around all chains, if there are any.
    pub(super) fn bounds(&self) -> Option<Rect> {
        let boxes = self
            .chains
            .iter()
            .map(|chain| Rect::new(chain.min_x, chain.top, chain.max_x, chain.bottom));
        boxes.reduce(|a, b| {
            Rect::new(
                lesser(a.x0, b.x0),
                lesser(a.y0, b.y0),
                greater(a.x1, b.x1),
                greater(a.y1, b.y1),
            )
        })
    }

    #[inline(always)]
    fn push(&mut self, edge: Edge, direction: i32) {
        let (min_x, max_x) = (edge.min_x(), edge.max_x());
        self.edges.push(edge);
        if direction == self.open_direction {
            self.open_xs = [lesser(self.open_xs[0], min_x), greater(self.open_xs[1], max_x)];
        } else {
            let index = self.edges.len() - 1;
            self.end_chain(index, false);
            (self.open_first, self.open_direction, self.open_xs) =
                (index, direction, [min_x, max_x]);
        }
    }

    /// Adds an edge of a resolved boundary, in the order that it is handed out.
    pub(super) fn push_resolved(&mut self, edge: Edge, weight: i32) {
        let index = self.edges.len() as u32;
        let continues = self.edges.last().is_some_and(|last| last.bottom() == edge.top());
        let (min_x, max_x, top, bottom) =
            (edge.min_x(), edge.max_x(), edge.top().y, edge.bottom().y);
        match self.chains.last_mut() {
            Some(chain) if continues && chain.direction == weight => {
                (chain.last, chain.bottom) = (index, bottom);
                (chain.min_x, chain.max_x) =
                    (lesser(chain.min_x, min_x), greater(chain.max_x, max_x));
            }
            _ => self.chains.push(Chain {
                first: index,
                last: index,
                direction: weight,
                ends_contour: false,
                min_x,
                max_x,
                top,
                bottom,
            }),
        }
        self.edges.push(edge);
    }

    /// Ends the open chain, if there is one, before the edge with index `end`.
    #[inline(always)]
    fn end_chain(&mut self, end: usize, ends_contour: bool) {
        let (direction, [min_x, max_x]) = (self.open_direction, self.open_xs);
        if direction == 0 {
            return;
        }
        let edges = &mut self.edges[self.open_first..end];
        let (earliest, latest) = (&edges[0], &edges[edges.len() - 1]);
        let top = lesser(earliest.top().y, latest.top().y);
        let bottom = greater(earliest.bottom().y, latest.bottom().y);
        if direction < 0 {
            edges.reverse();
        }
        let (first, last) = (self.open_first as u32, end as u32 - 1);
        self.chains.push(Chain { first, last, direction, ends_contour, min_x, max_x, top, bottom });
    }
}

impl EdgeSink for Chains {
    #[inline(always)]
    fn push_line(&mut self, from: Point, to: Point) {
        let (from, to) = (Point::new(from.x, snap(from.y)), Point::new(to.x, snap(to.y)));
        if from.y < to.y {
            self.push(Edge::line(from, to), 1);
        } else if to.y < from.y {
            self.push(Edge::line(to, from), -1);
        }
    }

    #[inline(always)]
    fn push_curve(&mut self, CubicBez { mut p0, p1, p2, mut p3 }: CubicBez) {
        (p0.y, p3.y) = (snap(p0.y), snap(p3.y));
        if p0.y < p3.y {
            self.push(Edge { curve: CubicBez { p0, p1, p2, p3 }, is_line: false }, 1);
        } else if p3.y < p0.y {
            self.push(Edge { curve: CubicBez::new(p3, p2, p1, p0), is_line: false }, -1);
        }
    }

    fn end_contour(&mut self) {
        self.end_chain(self.edges.len(), true);
        self.open_direction = 0;
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }
}
