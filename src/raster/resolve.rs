//! From any path to its true boundary within a canvas.

use kurbo::{Affine, PathEl, Size};

use super::boundary::Boundary;
use super::chains::Chains;
use super::clip::{check_edge_count, clip_path};
use super::crossing::TIE;
use super::edge::Edge;
use super::sweep::{Sweep, TooManyCrossings};
use super::union::{Grouper, Part};
use super::{FillRule, Inside};
use crate::{Error, Result};

/// The most times that a shape's edges may cross one another.
const MAX_CROSSINGS: u64 = 100_000_000;

/// Finds the parts of a path that separate inside from outside. Keeps its buffers between paths.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resolver {
    chains: Chains,
    sweep: Sweep,
    /// The boundaries of the parts of a union.
    parts: Chains,
    grouper: Grouper,
}

impl Resolver {
    /// How far [`Self::unite`] widens each part, so that parts that only touch are joined.
    pub(super) const OVERLAP: f64 = 2.0 * TIE;

    /// Replaces `boundary` with that of a path.
    #[inline]
    pub(crate) fn trace(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        rule: FillRule,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        self.resolve(elements, transform, rule, canvas)?;
        boundary.clear();
        self.for_each_edge(|edge, weight| boundary.push(edge, weight));
        boundary.finish();
        Ok(())
    }

    /// Replaces `boundary` with that of the union of `parts`.
    pub(crate) fn trace_union(
        &mut self,
        parts: &[Part],
        transform: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        boundary.clear();
        let mut grouper = std::mem::take(&mut self.grouper);
        for group in grouper.groups(parts, transform, canvas.to_rect()) {
            if let [only] = group {
                let Part { path, transform: placement } = &parts[only.index];
                if path.place(transform * *placement, canvas, boundary) {
                    check_edge_count(boundary.pieces.len())?;
                    continue;
                }
                self.resolve(path.path.elements(), transform * *placement, path.rule, canvas)?;
            } else {
                self.unite(group.iter().map(|member| &parts[member.index]), transform, canvas)?;
            }
            self.for_each_edge(|edge, weight| boundary.push(edge, weight));
            check_edge_count(boundary.pieces.len())?;
        }
        self.grouper = grouper;
        boundary.finish();
        Ok(())
    }

    /// Resolves the union of `parts`. Each is resolved alone first, so that all wind one way.
    pub(super) fn unite<'a>(
        &mut self,
        parts: impl Iterator<Item = &'a Part>,
        transform: Affine,
        canvas: Size,
    ) -> Result<()> {
        let mut all = std::mem::take(&mut self.parts);
        all.clear();
        for part in parts {
            self.resolve(
                part.path.path.elements(),
                transform * part.transform,
                part.path.rule,
                canvas,
            )?;
            self.for_each_edge(|edge, weight| {
                all.push_resolved(edge.shifted(-Self::OVERLAP * f64::from(weight)), weight);
            });
            check_edge_count(all.edges.len())?;
        }
        self.parts = std::mem::replace(&mut self.chains, all);
        self.sweep(FillRule::NonZero.into())
    }

    /// Narrows the result of [`Self::unite`] by twice what that widened it. Whatever had no width
    /// turns inside out, and is dropped.
    pub(super) fn drop_slivers(&mut self) -> Result<()> {
        let mut narrowed = std::mem::take(&mut self.parts);
        narrowed.clear();
        self.for_each_edge(|edge, weight| {
            narrowed.push_resolved(edge.shifted(2.0 * Self::OVERLAP * f64::from(weight)), -weight);
        });
        self.parts = std::mem::replace(&mut self.chains, narrowed);
        self.sweep(Inside::NEGATIVE)
    }

    /// Clips and resolves a path, for [`Self::for_each_edge`] to hand out.
    pub(super) fn resolve(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        rule: FillRule,
        canvas: Size,
    ) -> Result<()> {
        self.chains.clear();
        clip_path(elements, transform, canvas, &mut self.chains)?;
        self.sweep(rule.into())
    }

    fn sweep(&mut self, rule: Inside) -> Result<()> {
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
