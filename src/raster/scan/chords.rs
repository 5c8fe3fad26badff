//! A boundary of any form as plain lines, for work that needs more than its coverage.

use super::boundary::{BAND, Boundary};
use super::piece::Piece;
use crate::raster::polyline::{LANES, unsigned};
use crate::raster::{FRACTION_BITS, ONE};

/// A line between two points in fixed point. A boundary may leave out those that are level.
pub(crate) type Chord = [[u32; 2]; 2];

/// How far a chord may sag, in fixed point. That costs a third of a level.
const MAX_SAG: f32 = 0.002 * ONE as f32;

/// A monotone curve. It has many chords, so they are made only where they are needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    ends: Chord,
    /// Those in `t²` and `t³`.
    terms: [[f32; 2]; 2],
}

/// The straight and the curved edges of boundaries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    pub(crate) chords: Vec<Chord>,
    pub(crate) curves: Vec<Curve>,
}

impl Edges {
    pub(crate) fn clear(&mut self) {
        self.chords.clear();
        self.curves.clear();
    }
}

impl Boundary {
    /// Whether any of it is a tangle, which has no chords.
    pub(crate) fn is_tangled(&self) -> bool {
        self.tangle.is_some() || self.slabs.iter().any(|(_, slab)| slab.tangle.is_some())
    }

    /// Adds at least the edges in the band that holds row `y`, and all of them if it is small.
    pub(crate) fn add_edges(&self, y: u32, edges: &mut Edges) {
        let (bounds, band) = (self.bounds(), y / BAND);
        if !self.slabs.is_empty() {
            let slabs = self.slabs.iter().filter(|(rows, _)| rows.contains(&y));
            return slabs.for_each(|(_, slab)| slab.add_edges(y, edges));
        } else if let Some(super::rectangle::Rectangle([[left, top], [right, bottom]])) =
            self.rectangle()
        {
            return edges.chords.extend([left, right].map(|x| [[x, top], [x, bottom]]));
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
                edges.chords.extend(
                    lines.map(|line| {
                        [line, line + 1].map(|end| self.lines.vertex(end).map(unsigned))
                    }),
                );
            } else if let Some(&Piece { start, end, quadratic, cubic, .. }) = self.pieces.get(index)
            {
                edges.curves.push(Curve { ends: [start, end], terms: [quadratic, cubic] });
            } else {
                let (path, placement) = &self.stamps[index - self.pieces.len()];
                path.for_each_step(placement, |ends, bulge| {
                    edges.curves.push(Curve { ends, terms: [bulge.map(|own| -own), [0.0; 2]] })
                });
            }
        }
    }
}

impl Curve {
    /// Adds its chords, unless it lies outside the band that holds row `y`.
    pub(crate) fn add_chords(&self, y: u32, chords: &mut Vec<Chord>) {
        let Self { ends: [start, end], terms: [quadratic, cubic] } = *self;
        let bands =
            [start[1].min(end[1]), start[1].max(end[1])].map(|y| (y >> FRACTION_BITS) / BAND);
        if !(bands[0]..=bands[1]).contains(&(y / BAND)) {
            return;
        }
        let bend = |axis: usize| {
            (2.0 * quadratic[axis]).abs().max((2.0 * quadratic[axis] + 6.0 * cubic[axis]).abs())
        };
        let count = ((bend(0) + bend(1)) / (8.0 * MAX_SAG)).sqrt() as u32 + 1;
        let mut from = start;
        for t in (1..count).map(|step| step as f32 / count as f32) {
            let along = |axis: usize| {
                let travel = (i64::from(end[axis]) - i64::from(start[axis])) as f32;
                let moved =
                    travel * t - t * (1.0 - t) * (quadratic[axis] + cubic[axis] * (1.0 + t));
                start[axis]
                    .saturating_add_signed(moved as i32)
                    .clamp(start[axis].min(end[axis]), start[axis].max(end[axis]))
            };
            let to = [along(0), along(1)];
            chords.push([std::mem::replace(&mut from, to), to]);
        }
        chords.push([from, end]);
    }
}
