//! Cutting one long stroke into slabs of rows, so that threads can share the search for its boundary.
//!
//! Each slab gets a shorter path, which draws the same as the whole within the slab's rows. The cut
//! depends on the path alone, never on the number of threads. A fill is not cut: its boundary is
//! found so quickly that cutting it costs what a second thread gains.

use std::ops::Range;

use kurbo::{Affine, PathEl, Point};

use crate::Stroke;
use crate::raster::BAND;

/// The most elements that are kept or left out together.
const STRETCH_LEN: usize = 64;

/// About this many elements are worth a slab.
const ELEMENTS_PER_SLAB: usize = 1 << 12;
const MAX_SLABS: usize = 8;

/// A longer path stays whole, so that the limits on one shape are counted on all of it.
const MAX_ELEMENTS: usize = 1 << 22;

/// Consecutive elements of one contour. One with none stands for the line that closes it.
#[derive(Clone, Debug)]
struct Stretch {
    elements: Range<usize>,
    ends: [Point; 2],
    /// The heights in pixels between which it can leave ink.
    heights: [f64; 2],
}

#[derive(Clone, Debug)]
struct Contour {
    elements: Range<usize>,
    stretches: Range<usize>,
    is_closed: bool,
}

/// Keeps its buffers between paths.
#[derive(Clone, Debug, Default)]
pub(super) struct Slabs {
    stretches: Vec<Stretch>,
    contours: Vec<Contour>,
    /// The number of elements that start in each band.
    counts: Vec<usize>,
    /// The rows of each slab.
    pub(super) rows: Vec<Range<u32>>,
}

impl Stretch {
    fn reaches(&self, rows: &Range<u32>) -> bool {
        self.heights[0] <= rows.end.into() && self.heights[1] >= rows.start.into()
    }

    fn add_to(&self, path: &[PathEl], out: &mut Vec<PathEl>) {
        out.extend_from_slice(&path[self.elements.clone()]);
        out.extend(self.elements.is_empty().then_some(PathEl::LineTo(self.ends[1])));
    }
}

impl Slabs {
    /// Cuts a path on a canvas of `height` rows, and returns whether that is worth it.
    pub(super) fn cut(
        &mut self,
        (path, stroke): (&[PathEl], &Stroke),
        to_pixels: Affine,
        height: u32,
    ) -> bool {
        let mut count = (path.len() / ELEMENTS_PER_SLAB).min(MAX_SLABS);
        if count < 2 || path.len() > MAX_ELEMENTS || self.survey(path, stroke, to_pixels).is_none()
        {
            return false;
        }
        self.counts.clear();
        self.counts.resize(height.div_ceil(BAND) as usize, 0);
        for Stretch { elements, heights: [top, bottom], .. } in &self.stretches {
            if let Some(count) =
                self.counts.get_mut(((top + bottom) / 2.0) as usize / BAND as usize)
            {
                *count += elements.len();
            }
        }
        while count >= 2 {
            self.choose_rows(count, height);
            // What reaches into several slabs is resolved in each.
            let slabs =
                |stretch| self.rows.iter().filter(|rows| Stretch::reaches(stretch, rows)).count();
            let kept: usize =
                self.stretches.iter().map(|stretch| stretch.elements.len() * slabs(stretch)).sum();
            if self.rows.len() >= 2 && kept <= path.len() + path.len() / 6 {
                return true;
            }
            count /= 2;
        }
        false
    }

    /// Gives each slab about the same number of elements.
    fn choose_rows(&mut self, count: usize, height: u32) {
        let (all, mut passed, mut top) = (self.counts.iter().sum::<usize>(), 0, 0);
        self.rows.clear();
        for (&elements, row) in self.counts.iter().zip((0..).step_by(BAND as usize)) {
            if row > top && (passed + elements / 2) * count > all * (self.rows.len() + 1) {
                self.rows.push(std::mem::replace(&mut top, row)..row);
            }
            passed += elements;
        }
        self.rows.push(top..height);
    }

    /// Finds the contours and stretches. Returns `None` for a path that must stay whole: one that is
    /// dashed, or not sound, or that draws on after closing a contour.
    fn survey(&mut self, path: &[PathEl], stroke: &Stroke, to_pixels: Affine) -> Option<()> {
        let [_, across, _, down, ..] = to_pixels.as_coeffs();
        let ruler =
            Ruler { to_pixels, reach: 1.0 + stroke.solid_reach()? * (across.abs() + down.abs()) };
        self.stretches.clear();
        self.contours.clear();
        let mut index = 0;
        while let Some(element) = path.get(index) {
            let PathEl::MoveTo(start) = *element else { return None };
            let (first, first_stretch, mut pen) = (index, self.stretches.len(), start);
            index += 1;
            while path.get(index).is_some_and(is_segment) {
                let segments = &path[index..path.len().min(index + STRETCH_LEN)];
                let stretch = ruler.measure(pen, segments, index)?;
                (index, pen) = (stretch.elements.end, stretch.ends[1]);
                self.stretches.push(stretch);
            }
            let is_closed = path.get(index) == Some(&PathEl::ClosePath);
            if is_closed {
                let closing = ruler.measure(pen, &[PathEl::LineTo(start)], index)?;
                self.stretches.push(Stretch { elements: 0..0, ..closing });
                index += 1;
            }
            let stretches = first_stretch..self.stretches.len();
            self.contours.push(Contour { elements: first..index, stretches, is_closed });
        }
        Some(())
    }

    /// Replaces `out` with what matters of the path that was cut, within some rows.
    pub(super) fn shorten(&self, path: &[PathEl], rows: &Range<u32>, out: &mut Vec<PathEl>) {
        out.clear();
        for contour in &self.contours {
            let stretches = &self.stretches[contour.stretches.clone()];
            let Some(hidden) = stretches.iter().position(|stretch| !stretch.reaches(rows)) else {
                out.extend_from_slice(&path[contour.elements.clone()]);
                continue;
            };
            // A closed contour may start anywhere, and must not break where it shows.
            let (later, earlier) = stretches.split_at(if contour.is_closed { hidden } else { 0 });
            let mut is_drawing = false;
            for stretch in earlier.iter().chain(later) {
                if stretch.reaches(rows) {
                    out.extend((!is_drawing).then_some(PathEl::MoveTo(stretch.ends[0])));
                    stretch.add_to(path, out);
                }
                is_drawing = stretch.reaches(rows);
            }
        }
    }
}

fn is_segment(element: &PathEl) -> bool {
    !matches!(element, PathEl::MoveTo(_) | PathEl::ClosePath)
}

/// Finds the heights of stretches.
struct Ruler {
    to_pixels: Affine,
    /// How far above and below its path the pen can leave ink, in pixels.
    reach: f64,
}

impl Ruler {
    /// The segments that `elements` start with, the first of which has this `index`. Returns `None`
    /// if a point is far out or not finite, since leaving that out would hide an error.
    fn measure(&self, from: Point, elements: &[PathEl], index: usize) -> Option<Stretch> {
        let (mut top, mut bottom, mut end, mut size, mut len) = (f64::MAX, f64::MIN, from, 0.0, 0);
        let mut include = |point: Point| {
            let Point { x, y } = self.to_pixels * point;
            (top, bottom) = (if y < top { y } else { top }, if y > bottom { y } else { bottom });
            (end, size) = (point, size + (x.abs() + y.abs()));
        };
        include(from);
        for element in elements {
            match *element {
                PathEl::LineTo(a) => include(a),
                PathEl::QuadTo(a, b) => [a, b].into_iter().for_each(&mut include),
                PathEl::CurveTo(a, b, c) => [a, b, c].into_iter().for_each(&mut include),
                PathEl::MoveTo(_) | PathEl::ClosePath => break,
            }
            len += 1;
        }
        let heights = [top - self.reach, bottom + self.reach];
        (size < 1e12).then_some(Stretch {
            elements: index..index + len,
            ends: [from, end],
            heights,
        })
    }
}
