//! From any path to its true boundary within a canvas, by one of two routes.
//!
//! Most shapes become polygons, and `lines` resolves those. The other route keeps the curves, so
//! that its result can be scaled or made a path again. Text takes it, and so do a few
//! large curves. Its stages, in order:
//!
//! 1. `clip` transforms the path and cuts it into monotone edges on the canvas.
//! 2. `chains` joins those into stretches that run only down or only up.
//! 3. One of three methods finds the `runs` of those chains that separate inside from outside:
//!    `pairwise` for a few chains that do not cross, `sweep_line` for most other shapes, and
//!    `tangle` where crossings are too many to follow. `crossing` compares two edges for them.
//!
//! A `rectangle` needs neither route. `union` treats many prepared paths as one shape, and `merge`
//! makes that a path again. `stretches` tells which edge each part of a boundary came from.
//! `crisp` finds the boundary of the whole pixels that stand for a path.

mod chains;
mod clip;
#[cfg(feature = "svg")]
mod crisp;
mod crossing;
mod lines;
mod merge;
mod pairwise;
mod rectangle;
mod runs;
mod stretches;
mod sweep_line;
mod tangle;
mod union;

use fearless_simd::Level;
use kurbo::{Affine, PathEl, Rect, Size};

use crate::raster::edge::Edge;
use crate::raster::scan::Boundary;
use crate::raster::{FillRule, Inside, PreparedPath, SimdLevel, greater, to_fixed};
use crate::{Error, Result};
use chains::Chains;
use clip::{check_edge_count, clip_path};
use crossing::TIE;
pub(crate) use lines::Fineness;
use lines::{LineResolver, Lines};
pub(crate) use merge::merge;
use pairwise::Pairwise;
pub(crate) use rectangle::find_if_rectangle;
use runs::for_each_edge;
pub(crate) use stretches::boundary_stretches;
use sweep_line::{SweepLine, TooManyCrossings};
use tangle::Tangle;
pub(crate) use union::{Grouper, Part};

/// The most crossings that may be on a shape's boundary. Under even-odd, all of them are.
const MAX_CROSSINGS: u64 = 1 << 24;

/// The most crossings that are followed to find those, under the non-zero rule.
const MAX_FOLLOWED: u64 = 1 << 27;

/// The most pixels that the edges of a tangle may rise and fall in all.
const MAX_TANGLE_ROWS: f64 = (1 << 28) as f64;

/// The longest that a boundary may be, in pixels. That bounds its memory and its time.
const MAX_LENGTH: f64 = 1e9;

/// The most elements of a short path. The sweep slows down as more of them lie side by side.
const MAX_SHORT_PATH: usize = 1024;

/// Finds the parts of a path that separate inside from outside. Keeps its buffers between paths.
#[derive(Clone, Debug)]
pub(crate) struct Resolver {
    level: Level,
    lines: LineResolver,
    chains: Chains,
    pairwise: Box<Pairwise>,
    sweep: SweepLine,
    tangle: Tangle,
    /// Whether the result is the tangle's, and not the sweep's.
    is_tangled: bool,
    /// The boundaries of the parts of a union.
    parts: Chains,
    grouper: Grouper,
}

impl Default for Resolver {
    fn default() -> Self {
        Self::new(SimdLevel::default())
    }
}

impl Resolver {
    pub(crate) fn new(level: SimdLevel) -> Self {
        Self {
            level: level.detect(),
            lines: LineResolver::default(),
            chains: Chains::default(),
            pairwise: Box::default(),
            sweep: SweepLine::default(),
            tangle: Tangle::default(),
            is_tangled: false,
            parts: Chains::default(),
            grouper: Grouper::default(),
        }
    }

    /// How far [`Self::unite`] widens each part, so that parts that only touch are joined.
    pub(crate) const OVERLAP: f64 = 2.0 * TIE;

    /// Replaces `boundary` with that of a path.
    #[inline]
    pub(crate) fn find_boundary(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        (rule, fineness): (FillRule, Fineness),
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        boundary.clear();
        let lines = &mut boundary.lines;
        match self.lines.resolve(
            self.level,
            (elements, transform),
            (rule.into(), fineness),
            canvas,
            lines,
        )? {
            Lines::TooMany => {
                self.find_curved_boundary(elements, transform, rule, canvas, boundary)
            }
            found => {
                boundary.finish_lines(self.level, (found == Lines::Tangle).then_some(rule));
                check_length(boundary.length_if_over(MAX_LENGTH))
            }
        }
    }

    /// As [`Self::find_boundary`], by the route that keeps the curves.
    #[inline]
    pub(crate) fn find_curved_boundary(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        rule: FillRule,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        self.resolve(elements, transform, rule, canvas)?;
        boundary.clear();
        self.add_to(boundary)?;
        boundary.finish();
        Ok(())
    }

    /// As [`Self::find_boundary`], but keeps the curves of a short path that is no tangle.
    #[inline]
    pub(crate) fn find_boundary_keeping_curves(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        (rule, fineness): (FillRule, Fineness),
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        if elements.len() > MAX_SHORT_PATH
            || !self.resolve_unless_tangled(elements, transform, rule, canvas)?
        {
            return self.find_boundary(elements, transform, (rule, fineness), canvas, boundary);
        }
        boundary.clear();
        self.add_to(boundary)?;
        boundary.finish();
        Ok(())
    }

    /// Replaces `boundary` with that of a prepared path, resolved anew.
    pub(crate) fn find_glyph_boundary(
        &mut self,
        path: &PreparedPath,
        transform: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        let elements = path.path.elements();
        if path.is_tangle() {
            return self.find_boundary(
                elements,
                transform,
                (path.rule, Fineness::FILL),
                canvas,
                boundary,
            );
        }
        self.find_curved_boundary(elements, transform, path.rule, canvas, boundary)
    }

    /// Replaces `boundary` with that of the union of `parts`.
    pub(crate) fn find_union_boundary(
        &mut self,
        parts: &[Part],
        transform: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        if let [Part { path, transform: placement }] = parts
            && path.is_tangle()
        {
            return self.find_glyph_boundary(path, transform * *placement, canvas, boundary);
        }
        boundary.clear();
        let mut grouper = std::mem::take(&mut self.grouper);
        for group in grouper.groups(parts, transform, canvas.to_rect()) {
            if let [only] = group {
                let Part { path, transform: placement } = &parts[only.index];
                if path.place(transform * *placement, canvas, boundary) {
                    check_edge_count(boundary.len())?;
                    continue;
                }
                self.resolve(path.path.elements(), transform * *placement, path.rule, canvas)?;
            } else {
                self.unite(group.iter().map(|member| &parts[member.index]), transform, canvas)?;
            }
            self.add_to(boundary)?;
            check_edge_count(boundary.len())?;
        }
        self.grouper = grouper;
        boundary.finish();
        Ok(())
    }

    /// Resolves the union of `parts`. Each is resolved alone first, so that all wind one way.
    pub(crate) fn unite<'a>(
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
    pub(crate) fn drop_slivers(&mut self) -> Result<()> {
        let mut narrowed = std::mem::take(&mut self.parts);
        narrowed.clear();
        self.for_each_edge(|edge, weight| {
            narrowed.push_resolved(edge.shifted(2.0 * Self::OVERLAP * f64::from(weight)), -weight);
        });
        self.parts = std::mem::replace(&mut self.chains, narrowed);
        self.sweep(Inside::NEGATIVE)
    }

    /// Clips and resolves a path, for [`Self::for_each_edge`] to hand out.
    pub(crate) fn resolve(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        rule: FillRule,
        canvas: Size,
    ) -> Result<()> {
        if self.resolve_unless_tangled(elements, transform, rule, canvas)? {
            return Ok(());
        }
        self.resolve_tangle(rule.into())
    }

    /// As [`Self::resolve`], but returns `false` at once for a path with very many crossings.
    pub(crate) fn resolve_unless_tangled(
        &mut self,
        elements: &[PathEl],
        transform: Affine,
        rule: FillRule,
        canvas: Size,
    ) -> Result<bool> {
        self.chains.clear();
        clip_path(elements, transform, canvas, &mut self.chains)?;
        self.is_tangled = false;
        Ok(self.pairwise.resolve(self.level, &self.chains, rule.into(), &mut self.sweep.runs)
            || self.sweep_briefly(rule.into()))
    }

    fn sweep(&mut self, rule: Inside) -> Result<()> {
        if self.sweep_briefly(rule) { Ok(()) } else { self.resolve_tangle(rule) }
    }

    #[inline]
    fn sweep_briefly(&mut self, rule: Inside) -> bool {
        self.is_tangled = false;
        // Most shapes are done within a few crossings an edge, and need no second thought.
        let mut allowed = 10_000 + self.chains.edges.len() as u64;
        self.sweep.run(&self.chains, rule, &mut allowed).is_ok()
    }

    fn resolve_tangle(&mut self, rule: Inside) -> Result<()> {
        self.sweep_with_many_crossings(rule).map_err(|TooManyCrossings| {
            Error::limit(format!(
                "a shape is past the limit of {MAX_CROSSINGS} self-crossings on its outline, or is too dense to count them"
            ))
        })
    }

    #[cold]
    fn sweep_with_many_crossings(&mut self, rule: Inside) -> Result<(), TooManyCrossings> {
        let (crossings, mut allowed) = (self.tangle.estimate_crossings(&self.chains), MAX_FOLLOWED);
        if rule == FillRule::NonZero.into() {
            // Slicing pays for each edge in each row, and the sweep some ten times that a crossing.
            let rows: f64 =
                self.chains.edges.iter().map(|edge| 1.0 + edge.bottom().y - edge.top().y).sum();
            let mut affordable = MAX_CROSSINGS.min((rows / 10.0) as u64);
            if crossings > affordable as f64
                || self.sweep.run(&self.chains, rule, &mut affordable).is_err()
            {
                if rows > MAX_TANGLE_ROWS {
                    return Err(TooManyCrossings);
                }
                self.is_tangled = true;
                return self.tangle.resolve(&self.chains, &mut self.sweep, &mut allowed);
            }
            return Ok(());
        }
        if crossings > MAX_CROSSINGS as f64 {
            return Err(TooManyCrossings);
        }
        self.sweep.run(&self.chains, rule, &mut allowed)
    }

    /// Adds the result to `boundary`.
    fn add_to(&self, boundary: &mut Boundary) -> Result<()> {
        if let Some(bounds) = self.chains.bounds() {
            let longest = greater(bounds.width(), bounds.height());
            if longest * self.chains.edges.len() as f64 > MAX_LENGTH {
                self.check_length()?;
            }
            // Slicing a tangle may round its edges a hair past their chains' box.
            let Rect { x0, y0, x1, y1 } = bounds.inflate(1e-7, 0.0);
            boundary.include([x0, y0].map(to_fixed), [x1, y1].map(to_fixed));
        }
        boundary.pieces.reserve(self.chains.edges.len());
        self.for_each_edge(
            #[inline(always)]
            |edge, weight| boundary.push(edge, weight),
        );
        Ok(())
    }

    #[cold]
    fn check_length(&self) -> Result<()> {
        let mut length = 0.0;
        self.for_each_edge(|edge, _| {
            length += greater(edge.max_x() - edge.min_x(), edge.bottom().y - edge.top().y)
        });
        check_length(length)
    }

    /// Visits each edge of the boundary with its weight: 1 if the inside is to its right, or -1.
    #[inline(always)]
    pub(crate) fn for_each_edge(&self, mut visit: impl FnMut(&Edge, i32)) {
        if self.is_tangled {
            self.tangle.boundary.iter().for_each(|(edge, weight)| visit(edge, *weight));
        } else {
            for_each_edge(&self.sweep.runs, &self.chains, visit);
        }
    }
}

fn check_length(length: f64) -> Result<()> {
    if length > MAX_LENGTH {
        return Err(Error::limit(format!(
            "a shape's outline is past the limit of {MAX_LENGTH:e} pixels in length"
        )));
    }
    Ok(())
}
