//! The mean colour of one pixel.
//!
//! The pixel is cut into slices at each height where a line ends or two lines cross. Within a slice
//! every area is a trapezoid, so the middle of the slice has the mean of all of it.

use super::cutter::{Cut, HEIGHT};
use super::stack::{Layer, Mark, Rgba, ShortStack, Stack, TallStack};

/// Among more lines than this, crossings are not looked for. The slices are thin instead.
const FEW_LINES: usize = 32;

/// The fewest slices that many lines get, and about how many of them each line is to reach.
const THIN_SLICES: f32 = 64.0;
const SLICES_PER_LINE: f32 = 16.0;

/// A crossing that misplaces no more of the pixel than this is passed over.
const SPECK: f32 = 0.0005;

/// Keeps its buffers between pixels.
#[derive(Clone, Debug, Default)]
pub(super) struct Averager {
    slicer: Slicer,
    short: ShortStack,
    tall: TallStack,
}

#[derive(Clone, Copy, Debug)]
struct Line {
    top: f32,
    bottom: f32,
    /// At the top.
    x: f32,
    slope: f32,
    mark: u32,
    /// In the middle of the slice at hand.
    middle: f32,
}

#[derive(Clone, Debug, Default)]
struct Slicer {
    /// By their tops.
    lines: Vec<Line>,
    /// Those in the slice at hand, from the left.
    active: Vec<Line>,
    heights: Vec<u16>,
    sum: Rgba,
}

impl Averager {
    /// The mean of a pixel's marks, which come from the back.
    pub(super) fn mean(&mut self, marks: &[Mark], cuts: &[Cut], layers: &[Layer]) -> Rgba {
        self.slicer.set(marks, cuts);
        if self.short.set(marks) {
            return self.slicer.integrate(&mut self.short);
        }
        self.tall.set(marks, layers);
        self.slicer.integrate(&mut self.tall)
    }
}

fn share(height: u16) -> f32 {
    f32::from(height) / f32::from(HEIGHT)
}

impl Slicer {
    fn set(&mut self, marks: &[Mark], cuts: &[Cut]) {
        self.lines.clear();
        let mut is_end = [0u64; HEIGHT as usize / 64 + 1];
        for (mark, index) in marks.iter().zip(0..) {
            for &Cut { top, bottom, xs: [x, end] } in
                &cuts[mark.cuts.start as usize..mark.cuts.end as usize]
            {
                [top, bottom]
                    .into_iter()
                    .for_each(|height| is_end[usize::from(height / 64)] |= 1 << (height % 64));
                let (top, bottom) = (share(top), share(bottom));
                self.lines.push(Line {
                    top,
                    bottom,
                    x,
                    slope: (end - x) / (bottom - top),
                    mark: index,
                    middle: 0.0,
                });
            }
        }
        self.lines.sort_by_key(|line| line.top.to_bits());
        (is_end[0], is_end[HEIGHT as usize / 64]) = (is_end[0] & !1, 1);
        self.heights.clear();
        for (&word, index) in is_end.iter().zip(0..) {
            self.heights.extend(crate::raster::set_bits(word).map(|bit| 64 * index + bit as u16));
        }
        if self.lines.len() > FEW_LINES {
            self.thin_slices();
        }
    }

    /// Makes the slices thin, and few enough that the work follows the number of lines.
    fn thin_slices(&mut self) {
        let height = self.lines.iter().map(|line| line.bottom - line.top).sum::<f32>()
            / self.lines.len() as f32;
        let count = ((SLICES_PER_LINE / height).clamp(THIN_SLICES, HEIGHT.into()) as u16)
            .next_power_of_two();
        let mut even = HEIGHT / 16;
        if self.heights.len() > count.into() {
            self.heights.clear();
            even = HEIGHT / count;
        }
        self.heights.extend((even..=HEIGHT).step_by(even.into()));
        self.heights.sort_unstable();
        self.heights.dedup();
    }

    fn integrate(&mut self, stack: &mut impl Stack) -> Rgba {
        self.active.clear();
        self.sum = [0.0; 4];
        let (mut top, mut next) = (0.0, 0);
        let splits = if self.lines.len() > FEW_LINES { 0 } else { 12 };
        for index in 0..self.heights.len() {
            let bottom = share(self.heights[index]);
            let middle = 0.5 * (top + bottom);
            while let Some(&line) = self.lines.get(next).filter(|line| line.top <= middle) {
                self.active.push(line);
                next += 1;
            }
            self.active.retain(|line| line.bottom > middle);
            self.add_slice([top, bottom], splits, stack);
            top = bottom;
        }
        self.sum
    }

    /// Adds a slice in which no line ends. It may be split at crossings, `splits` deep.
    fn add_slice(&mut self, [top, bottom]: [f32; 2], splits: u32, stack: &mut impl Stack) {
        let (middle, height) = (0.5 * (top + bottom), bottom - top);
        self.active
            .iter_mut()
            .for_each(|line| line.middle = line.x + line.slope * (middle - line.top));
        self.active.sort_by(|a, b| a.middle.total_cmp(&b.middle));
        let crossing = |pair: &[Line]| {
            let (gap, closing) = (pair[1].middle - pair[0].middle, pair[0].slope - pair[1].slope);
            let overlap = 0.5 * height * closing.abs() - gap;
            (overlap > 0.0 && overlap * overlap > 2.0 * SPECK * closing.abs())
                .then(|| middle + gap / closing)
        };
        if splits > 0
            && let Some(y) = self.active.windows(2).find_map(crossing)
        {
            self.add_slice([top, y], splits - 1, stack);
            return self.add_slice([y, bottom], splits - 1, stack);
        }
        let (mut left, mut sum) = (0.0, self.sum);
        for (right, mark) in
            self.active.iter().map(|line| (line.middle, Some(line.mark))).chain([(1.0, None)])
        {
            if right > left {
                let (color, area) = (stack.color(), (right - left) * height);
                (left, sum) =
                    (right, std::array::from_fn(|channel| sum[channel] + area * color[channel]));
            }
            mark.into_iter().for_each(|mark| stack.cross(mark as usize));
        }
        self.sum = sum;
        stack.leave(self.active.iter().map(|line| line.mark as usize));
    }
}
