//! The pixels of a row in which the winding number cannot be zero.
//!
//! Each pixel is divided into 8x8 cells. The winding number at a point is that at the top of its
//! cell, straight above it, plus a step for each line in between. The first is known exactly. Only
//! lines that pass through the cell can add a step, and each has a known sign. That bounds the
//! winding number on both sides.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::Part;
use crate::raster::ONE;

const CELLS: usize = 8;
const CELL_WIDTH: u32 = ONE / CELLS as u32;
const CELL_HEIGHT: i32 = ONE as i32 / CELLS as i32;

#[derive(Clone, Debug, Default)]
pub(super) struct Certainty {
    /// For each column of cells: how the least and the greatest winding number in each of its cells
    /// differ from those in the column before.
    changes: Vec<[[i32; CELLS]; 2]>,
}

impl Certainty {
    /// Makes `next_doubtful` skip the full pixels among `columns`, which hold all of `parts`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn find<S: Simd>(
        &mut self,
        simd: S,
        parts: &[Part],
        columns: Range<usize>,
        next_doubtful: &mut [u32],
    ) {
        let (count, left) = (CELLS * columns.len(), columns.start as u32 * ONE);
        self.changes.clear();
        self.changes.resize(count + 1, [[0; CELLS]; 2]);
        let tops = i32x8::from_fn(simd, |cell| cell as i32 * CELL_HEIGHT);
        for &Part { xs, ys: [top, bottom], direction } in parts {
            let [start, end] = [xs[0] - left, xs[1] - left];
            if bottom - top == ONE as i32 && start.abs_diff(end) < CELL_WIDTH / 2 {
                // A steep line through the whole row has nearly the same cells in each slice.
                let (from, to) = ((start / CELL_WIDTH) as usize, (end / CELL_WIDTH) as usize);
                let bound = usize::from(direction > 0);
                for (cell, bound) in [(from.min(to), bound), (from.max(to) + 1, 1 - bound)] {
                    let changes = &mut self.changes[cell][bound];
                    (i32x8::load_array_ref(simd, changes) + direction).store_array(changes);
                }
                continue;
            }
            // Where it enters and leaves each slice of the row, in cells from a whole one near it.
            let in_cells = |length: u32| length as i32 as f32 * (1.0 / CELL_WIDTH as f32);
            let (base, travel) = ((start / CELL_WIDTH) as i32, in_cells(end.wrapping_sub(start)));
            let (offset, height) = (in_cells(start % CELL_WIDTH), (bottom - top).max(1) as f32);
            let [enter, leave] =
                [(tops - top).max(0), (tops + (CELL_HEIGHT - top)).min((bottom - top).max(1))];
            let enter = f32x8::float_from(enter) * (travel / height) + offset;
            let leave = f32x8::float_from(leave) * (travel / height) + offset;
            let firsts = (i32x8::truncate_from(enter.min(leave).floor()) + base)
                .max(0)
                .min(count as i32 - 1)
                .to_array();
            let lasts = (i32x8::truncate_from(enter.max(leave).floor()) + base)
                .max(0)
                .min(count as i32 - 1)
                .to_array();

            let (mut slice, end) =
                ((top / CELL_HEIGHT) as usize, ((bottom + CELL_HEIGHT - 1) / CELL_HEIGHT) as usize);
            if top % CELL_HEIGHT != 0 {
                // It starts within a slice: it may add a step in its cells, and adds none beyond.
                let step = if travel > 0.0 { -direction } else { direction };
                let (bound, cell) = (usize::from(step > 0), slice % CELLS);
                self.changes[firsts[cell] as usize][bound][cell] += step;
                self.changes[lasts[cell] as usize + 1][bound][cell] -= step;
                slice += 1;
            }
            // It enters at the top: it may add its step in its cells, and does beyond them.
            let bound = usize::from(direction > 0);
            for cell in slice..end.min(CELLS) {
                self.changes[firsts[cell] as usize][bound][cell] += direction;
                self.changes[lasts[cell] as usize + 1][1 - bound][cell] += direction;
            }
        }
        let (mut least, mut greatest) = (i32x8::splat(simd, 0), i32x8::splat(simd, 0));
        for (x, cells) in columns.clone().zip(self.changes.as_chunks::<CELLS>().0) {
            let mut margin = i32x8::splat(simd, 1);
            for [lower, upper] in cells {
                least += i32x8::load_array_ref(simd, lower);
                greatest += i32x8::load_array_ref(simd, upper);
                margin = margin.min(least.max(-greatest));
            }
            next_doubtful[x] += u32::from(margin.simd_gt(0).all_true());
        }
        for x in columns.rev() {
            next_doubtful[x] = next_doubtful[next_doubtful[x] as usize];
        }
    }
}
