//! From crossings to weights: following each polygon, and keeping what separates inside from outside.
//!
//! The winding number on a line's positive side is one more than on its other. A ray finds it once
//! for each polygon, and after that it changes only at crossings. Both lines of a crossing must
//! agree on the winding numbers around it. If all do, what is kept is closed, and nothing can leak.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::box_tree::{BoxTree, Boxes};
use super::budget::{Budget, Stop};
use super::crossings::Crossings;
use super::nudged::{Nudged, Tie, cross};
use super::polygons::Polygons;
use crate::raster::polyline::{LANES, Polyline, set_bits};
use crate::raster::{FRACTION_BITS, Inside};

/// This many grazing crossings in one pixel show that two curves run along each other.
const WEAVING: u8 = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct Windings {
    /// The box of each polygon.
    polygons: BoxTree,
    /// For each polygon, the winding number on the positive side of its start.
    at_starts: Vec<i32>,
}

fn weight(winding: i32, rule: Inside) -> i32 {
    i32::from(rule.contains(winding - 1)) - i32::from(rule.contains(winding))
}

impl Windings {
    /// Finds the winding number at the start of each polygon. `blocks` has the boxes of their lines.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn start<S: Simd>(
        &mut self,
        simd: S,
        nudged: Nudged<'_>,
        blocks: &mut BoxTree,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let polygons = nudged.polygons;
        self.at_starts.clear();
        for polygon in 0..polygons.count() {
            let (first, last) = polygons.ends(polygon);
            let ([x, y], point) = (polygons.lines.vertex(first), nudged.point(first));
            let mut ray = Ray { nudged, first, last, point, winding: 0, budget };
            let bounds = [[i32::MIN, x], [y, y]];
            if let Some(met) = blocks.search_few(simd, bounds) {
                for block in set_bits(met) {
                    ray.pass(simd, block, 0..usize::MAX)?;
                }
            } else {
                if polygon == 0 {
                    self.index(simd, polygons);
                }
                // Only a polygon whose box holds the point can wind around it.
                let mut visits = self.polygons.search(simd, [[x, x], [y, y]], 0..polygons.count());
                for &other in &self.polygons.found {
                    let (from, to) = polygons.ends(other as usize);
                    visits += blocks.search(simd, bounds, from / LANES..to.div_ceil(LANES));
                    for &block in &blocks.found {
                        ray.pass(simd, block as usize, from..to)?;
                    }
                }
                ray.budget.spend(Budget::NODE * visits);
            }
            let winding = ray.winding;
            // The ray leaves on the positive side if it lies in that wedge of the corner.
            let (arriving, leaving) =
                (point - nudged.point(last - 1), nudged.point(first + 1) - point);
            if arriving.y == 0.0 || leaving.y == 0.0 {
                return Err(Stop::Tie);
            }
            let is_positive = match (arriving.y > 0.0, leaving.y > 0.0) {
                (before, after) if before == after => before,
                _ => cross(arriving, leaving)? < 0.0,
            };
            self.at_starts.push(winding + i32::from(!is_positive));
            budget.check()?;
        }
        Ok(())
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn index<S: Simd>(&mut self, simd: S, polygons: &Polygons) {
        self.polygons.clear();
        if polygons.count() == 1 {
            return self.polygons.push([[i32::MIN, i32::MAX]; 2]);
        }
        let lanes = i32x8::from_fn(simd, |lane| lane as i32);
        for polygon in 0..polygons.count() {
            let (first, last) = polygons.ends(polygon);
            let mut all: Option<Boxes<S>> = None;
            for index in first / LANES..last.div_ceil(LANES) {
                let (mut block, lines) =
                    (polygons.lines.block(simd, index), lanes + (index * LANES) as i32);
                block.weights &=
                    (lines.simd_ge(first as i32) & lines.simd_lt(last as i32)).to_vector();
                let boxes = Boxes::of_lines(&block);
                all.get_or_insert(boxes).widen(boxes);
            }
            if let Some(all) = all {
                self.polygons.push(all.union());
            }
        }
        self.polygons.finish(simd);
    }

    /// Gives each polygon its one weight, where nothing crosses.
    #[inline(always)]
    pub(super) fn weigh_whole(&self, polygons: &mut Polygons, rule: Inside) {
        for (polygon, &winding) in self.at_starts.iter().enumerate() {
            let (first, last) = polygons.ends(polygon);
            polygons.lines.weights[first..last].fill(weight(winding, rule));
        }
    }

    /// Replaces `boundary` with the parts of the polygons that have a weight. Returns whether it
    /// weaves: whether some pixel has several grazing crossings on it.
    #[inline(always)]
    pub(super) fn weigh_parts(
        &self,
        polygons: &Polygons,
        Crossings { cuts, crossings, .. }: &mut Crossings,
        rule: Inside,
        boundary: &mut Polyline,
    ) -> Result<bool, Tie> {
        let (lines, mut cuts, crossings) = (&polygons.lines, &cuts[..], &mut crossings[..]);
        // By a hash of the pixel. Two pixels that share a count can only cause needless care.
        let (mut grazings, mut weaves) = ([0u8; 256], false);
        boundary.len = 0;
        let mut writer = boundary.writer(lines.len + 2 * cuts.len());
        for (polygon, &at_start) in self.at_starts.iter().enumerate() {
            let (mut done, last) = polygons.ends(polygon);
            let (mut pen, mut winding) = ((lines.vertex(done), false), at_start);
            while let [cut, later @ ..] = cuts
                && cut.line() < last
            {
                // The stretch from the pen, through some points, to the cut.
                let crossing = &mut crossings[cut.crossing as usize];
                let (end, kept) = (crossing.vertex, weight(winding, rule));
                if kept != 0 {
                    writer.push_stretch(pen, (lines, done + 1..cut.line() + 1), end, kept);
                }
                let greatest = winding + cut.change.max(0);
                if *crossing.winding.get_or_insert(greatest) != greatest {
                    return Err(Tie);
                }
                if crossing.is_grazing && kept != 0 {
                    let [x, y] = end.map(|coordinate| coordinate >> FRACTION_BITS);
                    let count = &mut grazings[usize::from((x + 23 * y) as u8)];
                    *count = count.saturating_add(1);
                    weaves |= *count >= WEAVING;
                }
                (pen, done, winding, cuts) =
                    ((end, kept != 0), cut.line(), winding + cut.change, later);
            }
            let kept = weight(winding, rule);
            if kept != 0 {
                writer.push_stretch(pen, (lines, done + 1..last), lines.vertex(last), kept);
            }
            if winding != at_start {
                return Err(Tie);
            }
        }
        drop(writer);
        boundary.seal();
        Ok(weaves)
    }
}

/// A ray to the left from the first point of a polygon, and the winding number found along it.
struct Ray<'a> {
    nudged: Nudged<'a>,
    first: usize,
    last: usize,
    point: kurbo::Vec2,
    winding: i32,
    budget: &'a mut Budget,
}

impl Ray<'_> {
    /// Counts those of `lines` that are in one block, except for the two that meet at the point.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn pass<S: Simd>(&mut self, simd: S, index: usize, lines: Range<usize>) -> Result<(), Tie> {
        let polyline = &self.nudged.polygons.lines;
        let (block, [x, y], base) =
            (polyline.block(simd, index), polyline.vertex(self.first), index * LANES);
        let before = |line: usize| !(!0u64 << line.saturating_sub(base).min(LANES));
        let bit = |line: usize| 1u64 << line.wrapping_sub(base).min(LANES);
        let wanted = Boxes::of_lines(&block).meeting([[i32::MIN, x], [y, y]])
            & before(lines.end)
            & !(before(lines.start) | bit(self.first) | bit(self.last - 1));
        // Most are wholly on the left, and end well above and below.
        let ([from_x, from_y], [to_x, to_y]) = (block.from, block.to);
        let is_left = from_x.max(to_x).simd_lt(x).to_bitmask() & wanted;
        let rising = (from_y.simd_gt(y) & to_y.simd_lt(y)).to_bitmask() & is_left;
        let falling = (from_y.simd_lt(y) & to_y.simd_gt(y)).to_bitmask() & is_left;
        self.winding += rising.count_ones() as i32 - falling.count_ones() as i32;
        self.budget.spend(Budget::ROW);
        for lane in set_bits(wanted ^ rising ^ falling) {
            self.winding += passing(self.nudged, base + lane, self.point)?;
            self.budget.spend(Budget::EXACT_TEST);
        }
        Ok(())
    }
}

/// What a line adds to the winding number of a point, if it passes on the point's left.
#[inline(always)]
fn passing(nudged: Nudged<'_>, line: usize, point: kurbo::Vec2) -> Result<i32, Tie> {
    let (from, to) = (nudged.point(line), nudged.point(nudged.end_of(line)));
    if from.y == point.y || to.y == point.y {
        return Err(Tie);
    }
    if (from.y < point.y) == (to.y < point.y) {
        return Ok(0);
    }
    Ok(match (from.y < to.y, cross(to - from, point - from)? > 0.0) {
        (true, false) => -1,
        (false, true) => 1,
        _ => 0,
    })
}

/// The weight of a single polygon that is plainly convex, which needs no search.
///
/// It is convex if it always turns the same way, and goes down and up only once.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn weight_if_convex<S: Simd>(simd: S, lines: &Polyline) -> Option<i32> {
    let last = lines.len - 1;
    let mut before = [
        f32x8::splat(simd, (lines.xs[last] - lines.xs[last - 1]) as f32),
        f32x8::splat(simd, (lines.ys[last] - lines.ys[last - 1]) as f32),
    ];
    let (mut not_positive, mut not_negative, mut reversals) = (0, 0, 0);
    for block in lines.each_block(simd) {
        let (travel, real) = (block.travel(), block.is_real().to_bitmask());
        let (x, y) = (f32x8::float_from(travel[0]), f32x8::float_from(travel[1]));
        let (previous_x, previous_y) = (before[0].slide::<7>(x), before[1].slide::<7>(y));
        let (first, second) = (previous_x * y, previous_y * x);
        let margin = (first.abs() + second.abs()) * 1e-6;
        not_positive |= (first - second).simd_le(margin).to_bitmask() & real;
        not_negative |= (second - first).simd_le(margin).to_bitmask() & real;
        reversals += ((previous_y.simd_gt(0.0) ^ y.simd_gt(0.0)).to_bitmask() & real).count_ones();
        if (not_positive != 0) & (not_negative != 0) {
            return None;
        }
        before = [x, y];
    }
    (reversals == 2).then_some(if not_positive == 0 { -1 } else { 1 })
}
