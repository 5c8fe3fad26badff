//! Chains: the stretches of a contour between its turns from downward to upward.

use kurbo::{CubicBez, Point};

use super::edge::Edge;
use super::{greater, lesser, snap};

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
    pub(super) min_x: f64,
    pub(super) max_x: f64,
}

impl Chain {
    const EMPTY: Self =
        Self { first: 0, last: 0, direction: 0, min_x: f64::INFINITY, max_x: f64::NEG_INFINITY };
}

/// A shape as chains of edges, whose ends have heights that fixed point holds exactly.
#[derive(Clone, Debug)]
pub(super) struct Chains {
    pub(super) edges: Vec<Edge>,
    pub(super) chains: Vec<Chain>,
    /// The chain being added to. Its direction is 0 while it has no edge.
    open: Chain,
}

impl Default for Chains {
    fn default() -> Self {
        Self { edges: Vec::new(), chains: Vec::new(), open: Chain::EMPTY }
    }
}

impl Chains {
    pub(super) fn clear(&mut self) {
        self.edges.clear();
        self.chains.clear();
        self.open = Chain::EMPTY;
    }

    /// Adds a line that starts at the height where the contour's previous edge ended.
    #[inline]
    pub(super) fn push_line(&mut self, from: Point, to: Point) {
        let (from, to) = (Point::new(from.x, snap(from.y)), Point::new(to.x, snap(to.y)));
        if from.y < to.y {
            self.push(Edge::line(from, to), 1);
        } else if to.y < from.y {
            self.push(Edge::line(to, from), -1);
        }
    }

    /// Adds a monotone curve, as [`Self::push_line`] does a line.
    #[inline]
    pub(super) fn push_curve(&mut self, CubicBez { mut p0, p1, p2, mut p3 }: CubicBez) {
        (p0.y, p3.y) = (snap(p0.y), snap(p3.y));
        if p0.y < p3.y {
            self.push(Edge { curve: CubicBez { p0, p1, p2, p3 }, is_line: false }, 1);
        } else if p3.y < p0.y {
            self.push(Edge { curve: CubicBez::new(p3, p2, p1, p0), is_line: false }, -1);
        }
    }

    #[inline]
    fn push(&mut self, edge: Edge, direction: i32) {
        if direction != self.open.direction {
            self.end_chain();
            self.open = Chain { first: self.edges.len() as u32, direction, ..Chain::EMPTY };
        }
        self.open.min_x = lesser(self.open.min_x, edge.min_x());
        self.open.max_x = greater(self.open.max_x, edge.max_x());
        self.edges.push(edge);
    }

    /// Adds an edge of a resolved boundary, in the order that it is handed out.
    pub(super) fn push_resolved(&mut self, edge: Edge, weight: i32) {
        let index = self.edges.len() as u32;
        let continues = self.edges.last().is_some_and(|last| last.bottom() == edge.top());
        match self.chains.last_mut() {
            Some(chain) if continues && chain.direction == weight => {
                chain.last = index;
                chain.min_x = lesser(chain.min_x, edge.min_x());
                chain.max_x = greater(chain.max_x, edge.max_x());
            }
            _ => self.chains.push(Chain {
                first: index,
                last: index,
                direction: weight,
                min_x: edge.min_x(),
                max_x: edge.max_x(),
            }),
        }
        self.edges.push(edge);
    }

    /// Ends the open chain, as the end of each contour must.
    pub(super) fn end_chain(&mut self) {
        if self.open.direction == 0 {
            return;
        }
        if self.open.direction < 0 {
            self.edges[self.open.first as usize..].reverse();
        }
        self.chains.push(Chain { last: self.edges.len() as u32 - 1, ..self.open });
        self.open.direction = 0;
    }
}
