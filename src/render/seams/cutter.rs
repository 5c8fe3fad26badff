//! A shape's boundary, cut up among the pixels that are in doubt.

use std::ops::Range;

use super::doubt::Doubt;
use crate::raster::{BAND, Chord, CoverageView, FRACTION_BITS, Levels, ONE, PixelBox, TILE};

/// Heights within a pixel are rounded to this many steps, each a quarter of a level.
pub(super) const HEIGHT: u16 = 1024;

/// A line within one pixel. A point is inside a shape if an odd number of its cuts are on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub(super) top: u16,
    pub(super) bottom: u16,
    /// At the top and at the bottom, from 0 to 1.
    pub(super) xs: [f32; 2],
}

/// A shape's part of a pixel.
#[derive(Clone, Debug)]
pub(super) struct Share {
    pub(super) y: u32,
    pub(super) x: u32,
    /// There are none if it has all of the pixel.
    pub(super) cuts: Range<u32>,
    /// This is 255, except that a tangle counts as an even haze of its coverage.
    pub(super) density: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cutter {
    /// Those of all shapes so far.
    pub(super) cuts: Vec<Cut>,
    /// For each row, the cuts of one shape. Each has twice its column, plus 1 unless it lies on the
    /// pixel's left border.
    rows: [Vec<(u32, Cut)>; BAND as usize],
    /// The heights at which the left border of a pixel goes into the shape and out of it, in order.
    border: Vec<u16>,
}

impl Cutter {
    /// Adds a shape's shares, in order, for those `rows` of `area` that have their bit set.
    pub(super) fn cut(
        &mut self,
        chords: &[Chord],
        (area, rows): (PixelBox, u32),
        doubt: &Doubt,
        shares: &mut Vec<Share>,
    ) {
        for &[a, b] in chords {
            // Shapes that share an edge run along it in opposite ways, and must get the same cuts.
            let [[x0, y0], [x1, y1]] = if a[1] < b[1] { [a, b] } else { [b, a] };
            let (first, last) =
                ((y0 >> FRACTION_BITS).max(area.top), y1.div_ceil(ONE).min(area.bottom));
            if y0 == y1 || first >= last {
                continue;
            }
            let slope = (f64::from(x1) - f64::from(x0)) / f64::from(y1 - y0);
            let x_at = |y: u32| if y == y1 { f64::from(x1) } else { f64::from(x0) + slope * f64::from(y - y0) } / f64::from(ONE);
            for y in (first..last).filter(|y| rows >> (y % BAND) & 1 == 1) {
                let heights = [y0.max(y * ONE), y1.min(y * ONE + ONE)];
                let local = heights
                    .map(|own| f64::from(own - y * ONE) * (f64::from(HEIGHT) / f64::from(ONE)));
                cut_across(heights.map(x_at), local, &mut self.rows[(y % BAND) as usize]);
            }
        }
        for y in area.rows().filter(|y| rows >> (y % BAND) & 1 == 1) {
            self.walk_row(y, area.right, doubt, shares);
        }
    }

    fn walk_row(&mut self, y: u32, right: u32, doubt: &Doubt, shares: &mut Vec<Share>) {
        let Self { cuts, rows, border } = self;
        let row = &mut rows[(y % BAND) as usize];
        row.sort_by_key(|cut| cut.0);
        border.clear();
        let mut add = |columns: Range<u32>, border: &[u16], own: &[(u32, Cut)]| {
            let mut columns = doubt.columns(y, columns).peekable();
            if columns.peek().is_none() {
                return;
            }
            let first = cuts.len() as u32;
            if !own.is_empty() || border != [0, HEIGHT] {
                cuts.extend(border.as_chunks().0.iter().map(|&[top, bottom]| Cut {
                    top,
                    bottom,
                    xs: [0.0; 2],
                }));
                cuts.extend(own.iter().map(|cut| cut.1));
            }
            shares.extend(columns.map(|x| Share {
                y,
                x,
                cuts: first..cuts.len() as u32,
                density: 255,
            }));
        };
        let mut done = 0;
        for own in row.chunk_by(|a, b| a.0 == b.0) {
            let (x, is_within) = (own[0].0 / 2, own[0].0 % 2);
            if !border.is_empty() && done < x {
                add(done..x.min(right), border, &[]);
            }
            if is_within == 1 && x < right {
                add(x..x + 1, border, own);
            }
            done = x + is_within;
            for height in own.iter().flat_map(|(_, cut)| [cut.top, cut.bottom]) {
                match border.binary_search(&height) {
                    Ok(index) => _ = border.remove(index),
                    Err(index) => border.insert(index, height),
                }
            }
        }
        row.clear();
    }
}

/// Cuts a line that lies in one row at each column. Its `xs` are in pixels.
#[inline]
fn cut_across([x0, x1]: [f64; 2], [y0, y1]: [f64; 2], row: &mut Vec<(u32, Cut)>) {
    let round = |y: f64| (y + 0.5) as u16;
    let (left, right) = (x0.min(x1), x0.max(x1));
    let mut push = |column: u32, ends: [(f64, u16); 2]| {
        let [top, bottom] = if ends[0].1 < ends[1].1 { ends } else { [ends[1], ends[0]] };
        let xs = [top.0, bottom.0].map(|x| (x - f64::from(column)) as f32);
        if top.1 < bottom.1 {
            row.push((
                2 * column + u32::from(xs != [0.0; 2]),
                Cut { top: top.1, bottom: bottom.1, xs },
            ));
        }
    };
    let [mut from, end] = if x0 < x1 {
        [(x0, round(y0)), (x1, round(y1))]
    } else {
        [(x1, round(y1)), (x0, round(y0))]
    };
    let mut column = left as u32;
    while f64::from(column + 1) < right {
        let x = f64::from(column + 1);
        let to = (x, round(y0 + (y1 - y0) * ((x - x0) / (x1 - x0))));
        push(column, [from, to]);
        (from, column) = (to, column + 1);
    }
    push(column, [from, end]);
}

/// Adds the shares of a shape that has no boundary, in order.
pub(super) fn haze(
    coverage: CoverageView<'_>,
    area: PixelBox,
    doubt: &Doubt,
    shares: &mut Vec<Share>,
) {
    for runs in coverage.runs.chunk_by(|a, b| a.strip == b.strip) {
        for y in runs[0].area().intersect(area).rows() {
            for &run in runs {
                for x in doubt.columns(y, run.area().intersect(area).columns()) {
                    let (row, offset) = ((y % TILE) as usize, (x - run.area().left) as usize);
                    let density = match coverage.levels(run) {
                        Levels::Flat(levels) => levels[row],
                        Levels::Varying(tiles) => tiles[offset / 4][4 * row + offset % 4],
                    };
                    shares.extend((density > 0).then_some(Share { y, x, cuts: 0..0, density }));
                }
            }
        }
    }
}
