//! Resolving a shape as polygons, which is how most are drawn. The stages, in order:
//!
//! 1. `polygons` turns the path into those, with `chords` that have the area of its curves.
//! 2. `crossings` finds where their lines cross, within a `budget`. A `box_tree` and a `sieve` rule
//!    out most pairs, and the rest get the exact test of `nudged`.
//! 3. `windings` keeps the stretches between crossings that are boundary.
//!
//! A shape with too many crossings to follow is a *tangle*. It stays as it is, and is sampled.

mod box_tree;
mod budget;
mod chords;
mod crossings;
mod nudged;
mod polygons;
mod sieve;
mod windings;

use fearless_simd::{Level, Simd};
use kurbo::{Affine, PathEl, Size};

use crate::Result;
use crate::raster::Inside;
use crate::raster::dispatch_256;
use crate::raster::polyline::Polyline;
use budget::Stop;
pub(crate) use chords::Fineness;
use crossings::Crossings;
use nudged::Nudged;
use polygons::Polygons;
use sieve::Sieve;
use windings::{Windings, weight_if_convex};

/// The nudges to try in turn. Each fails about once in ten thousand shapes that are full of ties.
const SEEDS: [u64; 3] = [1, 1 << 32, 1 << 40];

/// What the lines of a shape have become.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lines {
    Boundary,
    /// The polygons themselves, with a weight of 1.
    Tangle,
    /// Nothing, since there would be too many.
    TooMany,
}

/// Keeps its buffers between shapes.
#[derive(Clone, Debug, Default)]
pub(super) struct LineResolver {
    polygons: Polygons,
    sieve: Sieve,
    crossings: Crossings,
    windings: Windings,
}

impl LineResolver {
    /// Replaces `lines` with those of a path.
    pub(super) fn resolve(
        &mut self,
        level: Level,
        path: (&[PathEl], Affine),
        (rule, mut fineness): (Inside, Fineness),
        canvas: Size,
        lines: &mut Polyline,
    ) -> Result<Lines> {
        for is_last in [false, true] {
            if !self.polygons.set(level, path, canvas, fineness)? {
                return Ok(Lines::TooMany);
            }
            match dispatch_256!(level, simd => self.weigh(simd, rule, lines)) {
                Some(weaves) if is_last || !weaves => return Ok(Lines::Boundary),
                Some(_) => fineness = Fineness::WEAVING,
                None if is_last || !self.polygons.has_curves => break,
                None => {
                    let fineness =
                        if rule == Inside::ODD { Fineness::WEAVING } else { Fineness::TANGLE };
                    if self.polygons.set(level, path, canvas, fineness)? {
                        break;
                    }
                    return Ok(Lines::TooMany);
                }
            }
        }
        std::mem::swap(lines, &mut self.polygons.lines);
        lines.weights[..lines.len].iter_mut().for_each(|weight| *weight = weight.signum());
        Ok(Lines::Tangle)
    }

    /// Replaces `boundary` with that of the polygons, and returns whether its curves weave.
    /// Returns `None` for a tangle.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn weigh<S: Simd>(&mut self, simd: S, rule: Inside, boundary: &mut Polyline) -> Option<bool> {
        let Self { polygons, sieve, crossings, windings } = self;
        let convex = match polygons.count() {
            0 => Some(0),
            1 => weight_if_convex(simd, &polygons.lines),
            _ => None,
        };
        if let Some(weight) = convex {
            polygons.lines.weights[..polygons.lines.len.saturating_sub(1)].fill(weight);
            std::mem::swap(boundary, &mut polygons.lines);
            return Some(false);
        }
        let whole = sieve.index(simd, &polygons.lines, polygons.lines.corners(simd));
        for seed in SEEDS {
            let (nudged, mut budget) = (Nudged { polygons, seed }, whole);
            let mut found = crossings.find(simd, (sieve, nudged), &mut budget);
            if found.is_ok() {
                found = windings.start(simd, nudged, &mut sieve.tree, &mut budget);
            }
            match found {
                Err(Stop::Tangle) => break,
                Err(Stop::Tie) => {}
                Ok(()) if crossings.cuts.is_empty() => {
                    windings.weigh_whole(polygons, rule);
                    std::mem::swap(boundary, &mut polygons.lines);
                    return Some(false);
                }
                Ok(()) => {
                    if let Ok(weaves) = windings.weigh_parts(polygons, crossings, rule, boundary) {
                        return Some(weaves);
                    }
                }
            }
        }
        None
    }
}
