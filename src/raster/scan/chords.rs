//! A boundary of any form as plain lines, for work that needs more than its coverage.

use super::boundary::{BAND, Boundary};
use super::piece::Piece;
use crate::raster::ONE;
use crate::raster::polyline::{LANES, unsigned};

/// A line between two points in fixed point. A boundary may leave out those that are level.
pub(crate) type Chord = [[u32; 2]; 2];

/// How far a chord may sag, in fixed point. That costs a third of a level.
const MAX_SAG: f32 = 0.002 * ONE as f32;

impl Boundary {
    /// Whether any of it is a tangle, which has no chords.
    pub(crate) fn is_tangled(&self) -> bool {
        self.tangle.is_some() || self.slabs.iter().any(|(_, slab)| slab.tangle.is_some())
    }

    /// Adds at least the chords in the band that holds row `y`, and all of them if it is small.
    pub(crate) fn add_chords(&self, y: u32, chords: &mut Vec<Chord>) {
        let (bounds, band) = (self.bounds(), y / BAND);
        if !self.slabs.is_empty() {
            let slabs = self.slabs.iter().filter(|(rows, _)| rows.contains(&y));
            return slabs.for_each(|(_, slab)| slab.add_chords(y, chords));
        } else if let Some(super::rectangle::Rectangle([[left, top], [right, bottom]])) =
            self.rectangle()
        {
            return chords.extend([left, right].map(|x| [[x, top], [x, bottom]]));
        }
        let all = 0..self.len() as u32;
        let ranges = match self.is_small() {
            true => std::slice::from_ref(&all),
            false if (bounds.top / BAND..bounds.bottom.div_ceil(BAND)).contains(&band) => {
                self.indices_in(band)
            }
            false => &[],
        };
        for index in ranges.iter().cloned().flatten().map(|index| index as usize) {
            if self.lines.len > 0 {
                let lines = (index * LANES..(index + 1) * LANES)
                    .filter(|&line| self.lines.weights[line] != 0);
                chords.extend(
                    lines.map(|line| {
                        [line, line + 1].map(|end| self.lines.vertex(end).map(unsigned))
                    }),
                );
            } else if let Some(&Piece { start, end, quadratic, cubic, .. }) = self.pieces.get(index)
            {
                add_curve([start, end], [quadratic, cubic], chords);
            } else {
                let (path, placement) = &self.stamps[index - self.pieces.len()];
                path.for_each_step(placement, |ends, bulge| {
                    add_curve(ends, [bulge.map(|own| -own), [0.0; 2]], chords)
                });
            }
        }
    }
}

/// Adds a monotone curve, given its ends and its terms in `t²` and `t³`.
fn add_curve([start, end]: Chord, [quadratic, cubic]: [[f32; 2]; 2], chords: &mut Vec<Chord>) {
    let bend = |axis: usize| {
        (2.0 * quadratic[axis]).abs().max((2.0 * quadratic[axis] + 6.0 * cubic[axis]).abs())
    };
    let count = ((bend(0) + bend(1)) / (8.0 * MAX_SAG)).sqrt() as u32 + 1;
    let mut from = start;
    for t in (1..count).map(|step| step as f32 / count as f32) {
        let to = [0, 1].map(|axis| {
            let travel = (i64::from(end[axis]) - i64::from(start[axis])) as f32;
            let moved = travel * t - t * (1.0 - t) * (quadratic[axis] + cubic[axis] * (1.0 + t));
            start[axis]
                .saturating_add_signed(moved as i32)
                .clamp(start[axis].min(end[axis]), start[axis].max(end[axis]))
        });
        chords.push([std::mem::replace(&mut from, to), to]);
    }
    chords.push([from, end]);
}
