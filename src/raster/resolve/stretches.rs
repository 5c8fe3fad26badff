//! A boundary as stretches of the very edges that were given.

use super::chains::Chains;
use super::sweep_line::SweepLine;
use crate::raster::{Edge, Inside};
use crate::{Error, Result};

/// The most crossings that are followed, and the most stretches in the result.
const MAX_CROSSINGS: u64 = 1 << 23;
const MAX_STRETCHES: usize = 1 << 22;

/// Visits each stretch of the boundary, with the index of its edge and its weight.
///
/// Each edge has its ends on the grid of heights, and what it adds to the winding number on its right.
pub(crate) fn boundary_stretches(
    edges: impl Iterator<Item = (Edge, i32)>,
    rule: Inside,
    mut visit: impl FnMut(usize, Edge, i32),
) -> Result<()> {
    let (mut chains, mut sweep) = (Chains::default(), SweepLine::default());
    edges.for_each(|(edge, winding)| chains.push_resolved(edge, winding));
    if sweep.run(&chains, rule, &mut { MAX_CROSSINGS }).is_err() || sweep.runs.len() > MAX_STRETCHES
    {
        return Err(Error::limit(format!(
            "the outlines are past the limit of {MAX_CROSSINGS} crossings, or {MAX_STRETCHES} on the result"
        )));
    }
    for run in &sweep.runs {
        for (index, edge) in chains.edges.iter().enumerate().skip(run.first_edge as usize) {
            visit(index, edge.between(run.top, run.bottom), run.weight);
            if edge.bottom().y >= run.bottom {
                break;
            }
        }
    }
    Ok(())
}
