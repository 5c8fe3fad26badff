//! Every place where the lines of some polygons cross.

use fearless_simd::Simd;

use super::budget::{Budget, Stop};
use super::nudged::Nudged;
use super::polygons::CHORD;
use super::sieve::Sieve;
use crate::raster::polyline::Vertex;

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
    pub(super) crossings: Vec<Crossing>,
    /// In the order of the lines, and along each.
    pub(super) cuts: Vec<Cut>,
    unsorted: Vec<Cut>,
    buckets: Vec<u32>,
}

impl Crossings {
    /// Finds them among the polygons that `sieve` has indexed.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn find<S: Simd>(
        &mut self,
        simd: S,
        (sieve, nudged): (&mut Sieve, Nudged<'_>),
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.crossings.clear();
        self.cuts.clear();
        sieve.sift(
            simd,
            &nudged.polygons.lines,
            budget,
            #[inline(always)]
            |first, second, budget| self.test([first, second], nudged, budget),
        )?;
        self.sort_cuts(nudged.polygons.lines.len);
        Ok(())
    }

    /// Deals the cuts into about as many buckets, which leaves them nearly in order.
    fn sort_cuts(&mut self, lines: usize) {
        const FEW: usize = 20;
        let Self { cuts, unsorted, buckets, .. } = self;
        if cuts.len() <= FEW {
            return cuts.sort_unstable_by_key(|cut| cut.place);
        }
        let shift = SHARE_BITS + lines.ilog2() - cuts.len().ilog2() - 1;
        let bucket = |cut: &Cut| (cut.place >> shift) as usize;
        buckets.clear();
        buckets.resize(((lines as u64) << SHARE_BITS >> shift) as usize + 1, 0);
        cuts.iter().for_each(|cut| buckets[bucket(cut)] += 1);
        let (mut start, mut fullest) = (0, 0);
        for count in buckets.iter_mut() {
            (*count, start, fullest) = (start, start + *count, fullest.max(*count));
        }
        if fullest as usize > 4 * FEW {
            return cuts.sort_unstable_by_key(|cut| cut.place);
        }
        unsorted.clone_from(cuts);
        for cut in unsorted.iter() {
            let next = &mut buckets[bucket(cut)];
            cuts[*next as usize] = *cut;
            *next += 1;
        }
        for mut index in 1..cuts.len() {
            while index > 0 && cuts[index - 1].place > cuts[index].place {
                cuts.swap(index - 1, index);
                index -= 1;
            }
        }
    }

    #[inline(always)]
    fn test(
        &mut self,
        [first, second]: [usize; 2],
        nudged: Nudged<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let lines = &nudged.polygons.lines;
        budget.spend(Budget::EXACT_TEST);
        let Some(meeting) = nudged.meeting(first, second)? else { return Ok(()) };
        budget.spend(Budget::CROSSING);
        let (crossing, change) = (self.crossings.len() as u32, if meeting.rises { 1 } else { -1 });
        let cut = |line: usize, share: f64, change: i32| {
            let along = (share * ((1u64 << SHARE_BITS) - 1) as f64 + (1u64 << 52) as f64).to_bits();
            let place = ((line as u64) << SHARE_BITS) | (along % (1 << SHARE_BITS));
            Cut { place, crossing, change }
        };
        self.cuts.extend([
            cut(first, meeting.shares[0], change),
            cut(second, meeting.shares[1], -change),
        ]);
        let is_grazing =
            meeting.is_shallow & ((lines.weights[first] | lines.weights[second]) & CHORD != 0);
        self.crossings.push(Crossing { vertex: meeting.vertex, is_grazing, winding: None });
        Ok(())
    }
}
