//! From crossings to weights: following each polygon, and keeping what separates inside from outside.
//!
//! The winding number on a line's positive side is one more than on its other. A ray finds it once
//! for each polygon, and after that it changes only at crossings. Both lines of a crossing must
//! agree on the winding numbers around it. If all do, what is kept is closed, and nothing can leak.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::box_tree::{BoxTree, Boxes};
use super::chords::Polygons;
use super::crossings::{Budget, Crossings, Stop};
use super::nudged::{Nudged, Tie, cross};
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
    #[inline(always)]
    pub(super) fn start<S: Simd>(
        &mut self,
        simd: S,
        nudged: Nudged<'_>,
        blocks: &mut BoxTree,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let polygons = nudged.polygons;
        self.index(simd, polygons);
        self.at_starts.clear();
        for polygon in 0..polygons.count() {
            let (first, last) = polygons.ends(polygon);
            let ([x, y], point) = (polygons.lines.vertex(first), nudged.point(first));
            // Only a polygon whose box holds the point can wind around it.
            let mut visits = self.polygons.search(simd, [[x, x], [y, y]], 0..polygons.count());
            let (ray, mut winding) = ([[i32::MIN, x], [y, y]], 0);
            for &other in &self.polygons.found {
                let (from, to) = polygons.ends(other as usize);
                visits += blocks.search(simd, ray, from / LANES..to.div_ceil(LANES));
                for &block in &blocks.found {
                    let block = block as usize;
                    for lane in
                        set_bits(Boxes::of_lines(&polygons.lines.block(simd, block)).meeting(ray))
                    {
                        let line = block * LANES + lane;
                        if (from..to).contains(&line) && line != first && line != last - 1 {
                            winding += passing(nudged, line, point)?;
                            budget.spend(Budget::EXACT_TEST);
                        }
                    }
                }
            }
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
            budget.spend(Budget::NODE * visits);
            budget.check()?;
        }
        Ok(())
    }

    #[inline(always)]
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
    pub(super) fn weigh_parts(
        &self,
        polygons: &Polygons,
        Crossings { cuts, crossings, .. }: &mut Crossings,
        rule: Inside,
        boundary: &mut Polyline,
    ) -> Result<bool, Tie> {
        let (lines, mut cuts) = (&polygons.lines, cuts.iter().peekable());
        // By a hash of the pixel. Two pixels that share a count can only cause needless care.
        let (mut grazings, mut weaves) = ([0u8; 256], false);
        boundary.len = 0;
        for (polygon, &at_start) in self.at_starts.iter().enumerate() {
            let (mut done, last) = polygons.ends(polygon);
            let (mut pen, mut winding) = (lines.vertex(done), at_start);
            loop {
                // The stretch from the pen, through some points, to the next cut or the end.
                let cut = cuts.next_if(|cut| cut.line() < last);
                let until = cut.map_or(last - 1, |cut| cut.line());
                let end =
                    cut.map_or(lines.vertex(last), |cut| crossings[cut.crossing as usize].vertex);
                let kept = weight(winding, rule);
                if kept != 0 {
                    boundary.push_stretch(pen, (lines, done + 1..until + 1), end, kept);
                }
                let Some(cut) = cut else { break };
                let crossing = &mut crossings[cut.crossing as usize];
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
                (pen, done, winding) = (end, until, winding + cut.change);
            }
            if winding != at_start {
                return Err(Tie);
            }
        }
        boundary.seal();
        Ok(weaves)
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
#[inline(always)]
pub(super) fn weight_if_convex<S: Simd>(simd: S, lines: &Polyline) -> Option<i32> {
    let last = lines.len - 1;
    let mut before = [
        f32x8::splat(simd, (lines.xs[last] - lines.xs[last - 1]) as f32),
        f32x8::splat(simd, (lines.ys[last] - lines.ys[last - 1]) as f32),
    ];
    let (mut not_positive, mut not_negative, mut reversals) = (0, 0, 0);
    for index in 0..lines.blocks() {
        let block = lines.block(simd, index);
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
