//! The result of resolving a shape: the stretches of its chains that are its true boundary.

use super::chains::Chains;
use crate::raster::edge::Edge;

/// A stretch of one chain that separates inside from outside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The edge that holds `top`.
    pub(super) first_edge: u32,
    pub(super) top: f64,
    pub(super) bottom: f64,
    /// 1 where the inside is to the right, and -1 where it is to the left.
    pub(super) weight: i32,
}

/// Visits each edge of `runs`, cut to them, with its weight.
#[inline(always)]
pub(super) fn for_each_edge(runs: &[Run], shape: &Chains, mut visit: impl FnMut(&Edge, i32)) {
    for run in runs {
        for edge in &shape.edges[run.first_edge as usize..] {
            let cut;
            let is_whole = (edge.top().y >= run.top) & (edge.bottom().y <= run.bottom);
            let part = if is_whole {
                edge
            } else {
                cut = edge.between(run.top, run.bottom);
                &cut
            };
            visit(part, run.weight);
            if edge.bottom().y >= run.bottom {
                break;
            }
        }
    }
}
