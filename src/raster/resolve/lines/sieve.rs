//! Ruling out nearly all pairs of lines, before the exact test of whether they cross.
//!
//! Lines come in blocks of eight, and there are three sieves:
//!
//! 1. *Pairs* of blocks whose boxes meet.
//! 2. The *rows* of a pair, which are the lines of its later block that meet the earlier one's box.
//! 3. The *hits* of a row, which are the lines of the earlier block that it may cross, in `f32`.
//!
//! The first two fill lists in loops with no branch. On small shapes, a branch that the processor
//! guesses wrong costs more than the test that it would save.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u32x8};

use super::box_tree::{Bounds, BoxTree, Boxes};
use super::budget::{Budget, Stop};
use crate::raster::ONE;
use crate::raster::polyline::{LANES, Polyline, Vertex, set_bits};

/// A pair has its later block in these low bits. Above them is the earlier block, counted from the
/// start of its batch.
const LATER_BITS: u32 = 24;
const BATCH: usize = 1 << (32 - LATER_BITS);

/// The length of the list of pairs. It is worked off before the next two groups could overfill it.
const MAX_PAIRS: usize = 256;

/// A block of lines in the form that the tests read.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
struct Entry {
    /// From the middle of the shape to that of each line, and from there to the line's end.
    middles: [[f32; LANES]; 2],
    halves: [[f32; LANES]; 2],
    bounds: Bounds,
    /// Its share of what rounding and the nudge can change a cross product by.
    margin: f32,
    /// A bit for each line that is no bridge.
    real: u8,
    /// A bit for each line that meets the box around the earlier lines, up to the second before it.
    /// Those are of its own block, or for the first two lines of the block before.
    near: u8,
}

/// For each byte, the indices of its set bits.
static BIT_INDICES: [[u8; LANES]; 256] = {
    let (mut table, mut byte) = ([[0; LANES]; 256], 0);
    while byte < 256 {
        let (mut rest, mut count) = (byte as u8, 0);
        while rest != 0 {
            table[byte][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        byte += 1;
    }
    table
};

#[derive(Clone, Debug)]
struct Pairs {
    /// There is room for a whole vector past any of them.
    items: [u32; MAX_PAIRS + LANES],
    rows: [u8; MAX_PAIRS],
}

impl Default for Pairs {
    fn default() -> Self {
        Self { items: [0; _], rows: [0; _] }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sieve {
    /// The box of each block.
    pub(super) tree: BoxTree,
    /// Those past `len` are left from an earlier shape.
    entries: Vec<Entry>,
    len: usize,
    pairs: Option<Box<Pairs>>,
}

#[inline(always)]
fn pack(block: usize, later: usize) -> u32 {
    ((block % BATCH) << LATER_BITS | later) as u32
}

#[inline(always)]
fn unpack(item: u32, first_block: usize) -> (usize, usize) {
    (first_block + (item >> LATER_BITS) as usize, item as usize % (1 << LATER_BITS))
}

impl Sieve {
    /// Prepares to search `lines`, which lie between two corners. Returns the work that they are worth.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn index<S: Simd>(
        &mut self,
        simd: S,
        lines: &Polyline,
        [least, greatest]: [Vertex; 2],
    ) -> Budget {
        let origin = [0, 1].map(|axis| least[axis] / 2 + greatest[axis] / 2);
        let reach = greatest[0].abs_diff(least[0]).max(greatest[1].abs_diff(least[1]));
        let blur = reach as f32 * 1e-6 + 0.3;
        self.len = lines.blocks();
        if self.entries.len() < self.len {
            self.entries.resize(self.len, Entry::default());
        }
        let (mut pixels, mut before) = (0, Boxes::empty(simd));
        let mut entries = self.entries.iter_mut();
        for block in lines.each_block(simd) {
            let Some(entry) = entries.next() else { break };
            let boxes = Boxes::of_lines(&block);
            let so_far = boxes.running_unions();
            let near = boxes.meeting_each(&so_far.after_last_two_of(&before));
            let bounds @ [[left, right], [top, bottom]] = so_far.last();
            let size =
                (right.wrapping_sub(left) as u32 / 2) + (bottom.wrapping_sub(top) as u32 / 2);
            pixels += i64::from((size / (ONE / 2)).min(1 << 14));
            let [x, y] = block.travel();
            let halves = [f32x8::float_from(x) * 0.5, f32x8::float_from(y) * 0.5];
            *entry = Entry {
                middles: [
                    (f32x8::float_from(block.from[0] - origin[0]) + halves[0]).to_array(),
                    (f32x8::float_from(block.from[1] - origin[1]) + halves[1]).to_array(),
                ],
                halves: [halves[0].to_array(), halves[1].to_array()],
                bounds,
                margin: (size / 2 + 1) as i32 as f32 * (2.0 * blur),
                real: block.is_real().to_bitmask() as u8,
                near,
            };
            before = so_far;
        }
        self.tree.set(simd, self.entries[..self.len].iter().map(|entry| entry.bounds));
        Budget::new(lines.len, pixels)
    }

    /// Hands `test` every pair of lines that crosses, and a few more. The earlier line is first.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn sift<S: Simd>(
        &mut self,
        simd: S,
        lines: &Polyline,
        budget: &mut Budget,
        mut test: impl FnMut(usize, usize, &mut Budget) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (entries, pairs) =
            (&self.entries[..self.len], &mut **self.pairs.get_or_insert_default());
        let mut len = 0;
        for (group, own) in entries.chunks(LANES).enumerate() {
            let (first, end) = (group * LANES, group * LANES + own.len());
            // The groups of eight blocks, from this one on, that are near it.
            budget.spend(Budget::NODE * self.tree.search_groups(simd, group));
            for (index, &other) in self.tree.found.iter().enumerate() {
                let (boxes, is_own) =
                    (self.tree.group(simd, other as usize), other as usize == group);
                let (mut wanted, mut pair) = (0xff, pack(first, other as usize * LANES));
                for entry in own {
                    let met = (boxes.meeting(entry.bounds) & wanted) as u8;
                    let lanes = &BIT_INDICES[usize::from(met)];
                    (u32x8::from_fn(simd, |lane| lanes[lane].into()) + pair)
                        .store_slice(&mut pairs.items[len % MAX_PAIRS..][..LANES]);
                    len += met.count_ones() as usize;
                    (wanted, pair) =
                        (wanted << u32::from(is_own), pair.wrapping_add(1 << LATER_BITS));
                }
                budget.spend(Budget::NODE * own.len() as u64);
                let ends_batch = (index + 1 == self.tree.found.len())
                    & ((end == entries.len()) | (end % BATCH == 0));
                if ends_batch | (len >= MAX_PAIRS - LANES * LANES) {
                    let batch = first / BATCH * BATCH;
                    budget.spend(Budget::NODE * len as u64);
                    let kept =
                        pairs.find_rows(simd, (lines, entries), batch, std::mem::take(&mut len));
                    for (&pair, &rows) in pairs.items[..kept].iter().zip(&pairs.rows) {
                        let (block, other) = unpack(pair, batch);
                        budget.spend(Budget::ROW * u64::from(rows.count_ones()));
                        for hit in set_bits(hits(simd, entries, (block, other), rows)) {
                            test(block * LANES + hit % LANES, other * LANES + hit / LANES, budget)?;
                        }
                    }
                    budget.check_rate(end, entries.len())?;
                }
            }
        }
        Ok(())
    }
}

impl Pairs {
    /// Finds the rows of the first `len` pairs, and drops those that have none. Returns how many stay.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn find_rows<S: Simd>(
        &mut self,
        simd: S,
        (lines, entries): (&Polyline, &[Entry]),
        batch: usize,
        len: usize,
    ) -> usize {
        let xs = &lines.xs[..entries.len() * LANES + 1];
        let (ys, mut kept) = (&lines.ys[..xs.len()], 0);
        for index in 0..len.min(MAX_PAIRS) {
            let pair = self.items[index];
            let (block, other) = unpack(pair, batch);
            let (points, later) = (other * LANES..(other + 1) * LANES + 1, &entries[other]);
            let boxes = Boxes::between([ends(simd, &xs[points.clone()]), ends(simd, &ys[points])]);
            let met = boxes.meeting(entries[block].bounds) as u8;
            // A block's own lines and the next two always meet its box, or nearly.
            let (if_near, if_met) = [(0xfc, 0), (0x03, 0xfc), (0, 0xff)][(other - block).min(2)];
            let rows = (later.near & if_near | met & if_met) & later.real;
            (self.items[kept % MAX_PAIRS], self.rows[kept % MAX_PAIRS]) = (pair, rows);
            kept += usize::from(rows != 0);
        }
        kept
    }
}

/// For each of `rows`, a byte with a bit for each line of the earlier block that it may cross.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn hits<S: Simd>(simd: S, entries: &[Entry], (block, other): (usize, usize), rows: u8) -> u64 {
    /// Lines that follow one another do not count. By how many blocks later the rows are:
    const APART: [u64; 3] = [0x3f1f_0f07_0301_0000, !0x80, !0];
    let (own, later) = (&entries[block], &entries[other]);
    let (x, y) =
        (f32x8::load_array_ref(simd, &own.halves[0]), f32x8::load_array_ref(simd, &own.halves[1]));
    let middles = [
        f32x8::load_array_ref(simd, &own.middles[0]),
        f32x8::load_array_ref(simd, &own.middles[1]),
    ];
    let (margin, mut hits) = (own.margin + later.margin, 0);
    for row in set_bits(rows.into()).map(|row| row % LANES) {
        let (other_x, other_y) = (later.halves[0][row], later.halves[1][row]);
        let (gap_x, gap_y) =
            (middles[0] - later.middles[0][row], middles[1] - later.middles[1][row]);
        // How far the middle of each line is to the side of the other, and its ends from that.
        let (ours, theirs) = (gap_x * other_y - gap_y * other_x, gap_x * y - gap_y * x);
        let reach = (x * other_y - y * other_x).abs() + margin;
        hits |= ours.abs().max(theirs.abs()).simd_le(reach).to_bitmask() << (LANES * row);
    }
    hits & APART[(other - block).min(2)] & (u64::from(own.real) * 0x0101_0101_0101_0101)
}

/// One coordinate of the starts and the ends of eight lines, from their nine points.
#[inline(always)]
fn ends<S: Simd>(simd: S, points: &[i32]) -> [i32x8<S>; 2] {
    [i32x8::from_slice(simd, &points[..LANES]), i32x8::from_slice(simd, &points[1..])]
}
