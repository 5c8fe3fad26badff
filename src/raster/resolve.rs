//! From any path to its true boundary within a canvas.

use kurbo::{Affine, PathEl, Size};

use super::FillRule;
use super::chains::Chains;
use super::clip::clip_path;
use super::edge::Edge;
use super::sweep::{Sweep, TooManyCrossings};
use crate::{Error, Result};

/// The most times that a shape's edges may cross one another.
const MAX_CROSSINGS: u64 = 100_000_000;

/// Finds the parts of a path that separate inside from outside. Keeps its buffers between paths.
#[derive(Clone, Debug, Default)]
pub(super) struct Resolver {
    chains: Chains,
    sweep: Sweep,
}

impl Resolver {
    /// Clips and resolves a path, for [`Self::for_each_edge`] to hand out.
    pub(super) fn resolve(
        &mut self,
        elements: impl Iterator<Item = PathEl>,
        transform: Affine,
        rule: FillRule,
        canvas: Size,
    ) -> Result<()> {
        self.chains.clear();
        clip_path(elements, transform, canvas, &mut self.chains)?;
        self.sweep.run(&self.chains, rule, MAX_CROSSINGS).map_err(|TooManyCrossings| {
            Error::limit(format!("a shape is past the limit of {MAX_CROSSINGS} self-crossings"))
        })
    }

    /// Visits each edge of the boundary with its weight: 1 if the inside is to its right, or -1.
    #[inline]
    pub(super) fn for_each_edge(&self, mut visit: impl FnMut(&Edge, i32)) {
        for run in &self.sweep.runs {
            for edge in &self.chains.edges[run.first_edge as usize..] {
                let mut part = edge;
                let (lower, upper);
                if part.top().y < run.top {
                    lower = part.cut_at(run.top).1;
                    part = &lower;
                }
                if part.bottom().y > run.bottom {
                    upper = part.cut_at(run.bottom).0;
                    part = &upper;
                }
                visit(part, run.weight);
                if edge.bottom().y >= run.bottom {
                    break;
                }
            }
        }
    }
}
