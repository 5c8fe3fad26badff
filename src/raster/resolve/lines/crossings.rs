//! Every place where the lines of some polygons cross.
//!
//! Three sieves follow one another. A tree of boxes pairs the blocks of eight lines that are near.
//! Vector code then rules out most pairs of their lines in `f32`, and the rest get an exact test.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::box_tree::{Bounds, BoxTree, Boxes};
use super::chords::CHORD;
use super::nudged::{Nudged, Tie};
use crate::raster::ONE;
use crate::raster::polyline::{Block, LANES, Polyline, Vertex, set_bits};

/// Why a search did not finish.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    Tie,
    /// Going on would cost more than sampling the shape does.
    Tangle,
}

impl From<Tie> for Stop {
    fn from(_: Tie) -> Self {
        Self::Tie
    }
}

/// The work that is left before a shape counts as a tangle, in about a processor's cycles.
#[derive(Clone, Copy)]
pub(super) struct Budget(i64);

impl Budget {
    const BASE: i64 = 300_000;
    const PER_LINE: i64 = 250;
    const PER_PIXEL: i64 = 50;

    pub(super) const NODE: u64 = 10;
    const ROW: u64 = 12;
    pub(super) const EXACT_TEST: u64 = 60;
    const CROSSING: u64 = 250;

    #[inline(always)]
    pub(super) fn spend(&mut self, work: u64) {
        self.0 -= work as i64;
    }

    #[inline(always)]
    pub(super) fn check(self) -> Result<(), Stop> {
        if self.0 < 0 { Err(Stop::Tangle) } else { Ok(()) }
    }
}

/// The bits of a [`Cut`]'s place that say how far along its line it is.
const SHARE_BITS: u32 = 38;

/// A crossing, as one of its two lines meets it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    /// The line's index, and then how far along it.
    place: u64,
    pub(super) crossing: u32,
    /// What the winding number beside the line gains there: 1 or -1.
    pub(super) change: i32,
}

impl Cut {
    #[inline(always)]
    pub(super) fn line(self) -> usize {
        (self.place >> SHARE_BITS) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub(super) vertex: Vertex,
    /// Whether it is a shallow crossing of a curve, whose place the chords do not pin down.
    pub(super) is_grazing: bool,
    /// The greatest winding number around it, once one of its lines has been followed.
    pub(super) winding: Option<i32>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Crossings {
    /// The box of each block of lines.
    pub(super) blocks: BoxTree,
    pub(super) crossings: Vec<Crossing>,
    /// In the order of the lines, and along each.
    pub(super) cuts: Vec<Cut>,
    candidates: Vec<(u32, u32)>,
}

impl Crossings {
    /// Prepares to search `lines`, and returns the work that they are worth.
    #[inline(always)]
    pub(super) fn index<S: Simd>(&mut self, simd: S, lines: &Polyline) -> Budget {
        self.blocks.clear();
        let mut pixels = 0;
        for index in 0..lines.blocks() {
            let bounds = Boxes::of_lines(&lines.block(simd, index)).union();
            self.blocks.push(bounds);
            let [across, down] =
                [bounds[0][1].abs_diff(bounds[0][0]), bounds[1][1].abs_diff(bounds[1][0])];
            pixels += i64::from(across / ONE + down / ONE).min(1 << 14);
        }
        self.blocks.finish(simd);
        Budget(Budget::BASE + Budget::PER_LINE * lines.len as i64 + Budget::PER_PIXEL * pixels)
    }

    #[inline(always)]
    pub(super) fn find<S: Simd>(
        &mut self,
        simd: S,
        nudged: Nudged<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.crossings.clear();
        self.cuts.clear();
        let lines = &nudged.polygons.lines;
        let (count, whole) = (lines.blocks(), budget.0);
        for group in 0..count.div_ceil(LANES) {
            // The groups of eight blocks, from this one on, that are near it.
            budget.spend(Budget::NODE * self.blocks.search_groups(simd, group));
            for index in group * LANES..count.min((group + 1) * LANES) {
                self.candidates.clear();
                budget.spend(self.sift_block(simd, lines, index));
                if !self.candidates.is_empty() {
                    self.test_candidates(nudged, budget)?;
                }
                // Give up early where the rate of spending shows how it will end.
                let spent = whole - budget.0;
                if spent > Budget::BASE + whole / 16
                    && spent / (index as i64 + 1) > 3 * whole / count as i64
                {
                    return Err(Stop::Tangle);
                }
                budget.check()?;
            }
        }
        self.cuts.sort_unstable_by_key(|cut| cut.place);
        Ok(())
    }

    /// Lists the pairs that may cross, of a line in one block and any later line. Returns the work.
    #[inline(always)]
    fn sift_block<S: Simd>(&mut self, simd: S, lines: &Polyline, index: usize) -> u64 {
        let (block, bounds) = (lines.block(simd, index), self.blocks.get(index));
        let (boxes, mut work, mut rows) = (Boxes::of_lines(&block), 0, None);
        // The lines that the points after them only ever move away from, up to the next block's end.
        let next = if index + 1 < lines.blocks() { lines.block(simd, index + 1) } else { block };
        let (clear_of_own, clear_of_next) = receding(&block, &next);
        for &group in &self.blocks.found {
            let first = group as usize * LANES;
            let near = self.blocks.group(simd, group as usize).meeting(bounds)
                & (0xff << index.saturating_sub(first));
            work += Budget::NODE;
            for other in set_bits(near).map(|lane| first + lane) {
                let other_bounds = self.blocks.get(other);
                let wanted = match other - index {
                    0 => block.is_real().to_bitmask() & !clear_of_own,
                    1 => boxes.meeting(other_bounds) & !clear_of_next,
                    _ => boxes.meeting(other_bounds),
                };
                if wanted != 0 {
                    if rows.is_none() {
                        rows = Some(Rows::new(&block, lines.vertex(index * LANES)));
                    }
                    if let Some(rows) = &rows {
                        let extent = extent(bounds) + extent(other_bounds);
                        rows.sift(
                            (index, wanted),
                            (&lines.block(simd, other), other),
                            extent,
                            &mut self.candidates,
                        );
                        work += Budget::ROW * u64::from(wanted.count_ones());
                    }
                }
            }
        }
        work
    }

    #[inline(never)]
    fn test_candidates(&mut self, nudged: Nudged<'_>, budget: &mut Budget) -> Result<(), Stop> {
        let lines = &nudged.polygons.lines;
        budget.spend(Budget::EXACT_TEST * self.candidates.len() as u64);
        budget.check()?;
        for &(first, second) in &self.candidates {
            let pair = [first as usize, second as usize];
            let Some(meeting) = nudged.meeting(pair[0], pair[1])? else { continue };
            budget.spend(Budget::CROSSING);
            let (crossing, change) =
                (self.crossings.len() as u32, if meeting.rises { 1 } else { -1 });
            for ((line, share), change) in
                pair.into_iter().zip(meeting.shares).zip([change, -change])
            {
                let along = (share * ((1u64 << SHARE_BITS) - 1) as f64) as i64 as u64;
                self.cuts.push(Cut {
                    place: (line as u64) << SHARE_BITS | along,
                    crossing,
                    change,
                });
            }
            let (from, to) = (lines.vertex(pair[0]), lines.vertex(pair[0] + 1));
            let at = |axis: usize| {
                from[axis] + (f64::from(to[axis] - from[axis]) * meeting.shares[0]) as i32
            };
            let is_grazing =
                meeting.is_shallow && pair.iter().any(|&line| lines.weights[line] == CHORD);
            self.crossings.push(Crossing { vertex: [at(0), at(1)], is_grazing, winding: None });
        }
        Ok(())
    }
}

/// The width plus the height.
#[inline(always)]
fn extent([[left, right], [top, bottom]]: Bounds) -> f32 {
    (i64::from(right) - i64::from(left) + i64::from(bottom) - i64::from(top)) as f32
}

/// The lines of a block from which on the points only advance, along an axis or a diagonal: to the
/// end of the block, and to the end of the next. None of those later lines can cross such a line.
#[inline(always)]
fn receding<S: Simd>(block: &Block<S>, next: &Block<S>) -> (u64, u64) {
    let (mut own, mut both) = (0, 0);
    let ([x, y], [next_x, next_y]) = (block.travel(), next.travel());
    let (is_real, is_next_real) = (block.is_real().to_bitmask(), next.is_real().to_bitmask());
    for (moves, next_moves) in
        [(x, next_x), (y, next_y), (x + y, next_x + next_y), (x - y, next_x - next_y)]
    {
        for (advances, next_advances) in
            [(moves.simd_gt(0), next_moves.simd_gt(0)), (moves.simd_lt(0), next_moves.simd_lt(0))]
        {
            let stretch = ((advances.to_bitmask() & is_real) as u8).leading_ones();
            own = own.max(stretch);
            both = both.max(if next_advances.to_bitmask() & is_next_real == 0xff {
                stretch
            } else {
                0
            });
        }
    }
    // The last two lines have none after them in the block but their neighbours.
    (0xff00 >> own.max(2), 0xff00 >> both)
}

/// The lines of one block in `f32`, from its first point, to be taken one at a time.
struct Rows {
    origin: Vertex,
    starts: [[f32; LANES]; 2],
    travels: [[f32; LANES]; 2],
}

impl Rows {
    #[inline(always)]
    fn new<S: Simd>(block: &Block<S>, origin: Vertex) -> Self {
        let ([x, y], [along_x, along_y]) = (from_origin(block, origin), block.travel());
        let travels =
            [f32x8::float_from(along_x).to_array(), f32x8::float_from(along_y).to_array()];
        Self { origin, starts: [x.to_array(), y.to_array()], travels }
    }

    /// Lists the pairs that may cross, of the `wanted` rows and the later lines of another block.
    /// No point of the two blocks is further than `extent` from another.
    #[inline(always)]
    fn sift<S: Simd>(
        &self,
        (block, wanted): (usize, u64),
        (others, other): (&Block<S>, usize),
        extent: f32,
        candidates: &mut Vec<(u32, u32)>,
    ) {
        let ([start_x, start_y], travel) = (from_origin(others, self.origin), others.travel());
        let (other_x, other_y) = (f32x8::float_from(travel[0]), f32x8::float_from(travel[1]));
        // This covers the nudge and the rounding. Points too far apart for `i32` all pass.
        let margin = if extent < 1e9 { extent * (extent * 2e-6 + 0.6) } else { f32::INFINITY };
        // Lines that are at least two further on. The first of the rows is the lowest bit.
        let later = !0u64 << (2 + LANES).saturating_sub((other - block) * LANES);
        let is_real = others.is_real().to_bitmask();
        for row in set_bits(wanted).map(|row| row % LANES) {
            let (along_x, along_y) = (self.travels[0][row], self.travels[1][row]);
            let (gap_x, gap_y) = (start_x - self.starts[0][row], start_y - self.starts[1][row]);
            // How far the middle of each line is to the side of the other, and its ends from that.
            let half_turn = (other_y * along_x - other_x * along_y) * 0.5;
            let theirs = gap_y * along_x - gap_x * along_y + half_turn;
            let ours = gap_x * other_y - gap_y * other_x - half_turn;
            let may_cross = theirs.abs().max(ours.abs()).simd_le(half_turn.abs() + margin);
            for lane in set_bits(may_cross.to_bitmask() & is_real & (later << row) >> LANES) {
                candidates.push(((block * LANES + row) as u32, (other * LANES + lane) as u32));
            }
        }
    }
}

#[inline(always)]
fn from_origin<S: Simd>(block: &Block<S>, [x, y]: Vertex) -> [f32x8<S>; 2] {
    [f32x8::float_from(block.from[0] - x), f32x8::float_from(block.from[1] - y)]
}
