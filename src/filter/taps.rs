//! Weighted means along one axis, which make up `feGaussianBlur` and `feOffset`.
//!
//! A blur follows `paint::blur`: it reduces pixels to samples, blurs those, and expands them again.

use fearless_simd::Level;

use super::{Area, Kernel, Mosaic, Patch};
use crate::paint::blur::{Axis, BLOCK, add_up};

/// Gives pixel `i` a weighted mean of the input's pixels from `i * stride + first` on.
pub(crate) struct Taps {
    axis: usize,
    stride: i64,
    first: i64,
    weights: Vec<f32>,
}

impl Taps {
    /// Moves by some pixels, unless that is next to nothing.
    pub(crate) fn shift(axis: usize, pixels: f64) -> Option<Self> {
        // A move by whole pixels must stay one, whatever `f32` made of it.
        let pixels = (pixels * 256.0).round() / 256.0;
        let share = (pixels.ceil() - pixels) as f32;
        let weights = if share > 0.0 { vec![1.0 - share, share] } else { vec![1.0] };
        (pixels != 0.0).then(|| Self { axis, stride: 1, first: Area::floor(-pixels), weights })
    }

    /// From pixels to the samples of a blur, unless they are the same.
    pub(crate) fn reduce(axis: usize, blur: &Axis) -> Option<Self> {
        let step = i64::from(blur.step);
        let weights = (1 - step..step).map(|tap| (step - tap.abs()) as f32 / (step * step) as f32);
        (step > 1).then(|| Self { axis, stride: step, first: 1 - step, weights: weights.collect() })
    }

    /// Blurs those samples, unless that is next to nothing.
    pub(crate) fn blur(axis: usize, blur: &Axis) -> Option<Self> {
        let radius = blur.radius();
        let weights = (-radius..=radius).filter_map(|tap| blur.weight(tap)).collect();
        (radius > 0).then(|| Self { axis, stride: 1, first: (-radius).into(), weights })
    }
}

/// Overwrites a row of `result` from `start` on, and some values after it that are yet to be set.
pub(super) fn add_rows(
    level: Level,
    terms: &[(f32, &[f32])],
    result: &mut [f32],
    (start, width): (usize, usize),
) {
    add_up(level, terms, &mut result[start..][..width.next_multiple_of(BLOCK)]);
}

impl Kernel for Taps {
    fn window(&self, _: usize, area: Area) -> Area {
        let place = |pixel: i64| pixel * self.stride + self.first;
        let last = place(area.end[self.axis] - 1);
        area.with(self.axis, place(area.start[self.axis])..last + self.weights.len() as i64)
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        let (input, reach) = (inputs[0].along(self.axis), self.weights.len() as i64);
        let after = |pixel: i64| (pixel - self.first).div_euclid(self.stride) + 1;
        inputs[0].with(self.axis, after(input.start - reach)..after(input.end - 1))
    }

    fn cost(&self) -> f64 {
        self.weights.len() as f64 * if self.axis == 0 && self.stride > 1 { 3.0 } else { 0.3 }
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let input = inputs[0].patch();
        if self.weights.len() == 1 {
            return Patch { area, ..input };
        }
        let (width, from, stride) = (area.side(0), input.area.side(0), self.stride as usize);
        let (per_row, per_tap) = if self.axis == 0 { (from, 1) } else { (from * stride, from) };
        input.each_varying(area, |values, result| {
            let mut terms = Vec::with_capacity(self.weights.len());
            for row in 0..area.side(1) {
                let values = &values[row * per_row..];
                if self.axis == 0 && stride > 1 {
                    self.reduce_row(values, &mut result[row * width..][..width]);
                    continue;
                }
                terms.clear();
                let taps = self.weights.iter().zip(0..);
                terms.extend(taps.map(|(&weight, tap)| (weight, &values[tap * per_tap..])));
                add_rows(level, &terms, result, (row * width, width));
            }
        })
    }
}

impl Taps {
    /// Takes a tap at a time, so that no addition waits for the one before.
    fn reduce_row(&self, values: &[f32], sums: &mut [f32]) {
        for (tap, weight) in self.weights.iter().enumerate() {
            let spaced = values[tap..].chunks(self.stride as usize);
            sums.iter_mut().zip(spaced).for_each(|(sum, values)| *sum += weight * values[0]);
        }
    }
}

/// From samples to pixels, along a quadratic B-spline. Straight lines would show as facets under a
/// light.
pub(crate) struct Expand {
    axis: usize,
    /// The pixels from one sample to the next, and the pixel at which sample 0 lies.
    spacing: f64,
    origin: f64,
}

impl Expand {
    /// The variance that it adds to that of linear interpolation, in samples squared.
    pub(crate) const VARIANCE: f64 = 1.0 / 12.0;

    /// For a blur on pixels that are `coarseness` times as large as those of the result.
    pub(crate) fn new(axis: usize, blur: &Axis, coarseness: f64) -> Option<Self> {
        let spacing = f64::from(blur.step) * coarseness;
        (spacing > 1.0).then_some(Self { axis, spacing, origin: (coarseness - 1.0) / 2.0 })
    }

    /// The first of the three samples of a pixel, and their weights.
    fn taps(&self, pixel: i64) -> (i64, [f32; 3]) {
        let place = (pixel as f64 - self.origin) / self.spacing - 0.5;
        let t = (place - place.floor()) as f32;
        let (before, after) = (0.5 * (1.0 - t) * (1.0 - t), 0.5 * t * t);
        (Area::floor(place), [before, 1.0 - before - after, after])
    }
}

impl Kernel for Expand {
    fn window(&self, _: usize, area: Area) -> Area {
        let pixels = area.along(self.axis);
        area.with(self.axis, self.taps(pixels.start).0..self.taps(pixels.end - 1).0 + 3)
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        let samples = inputs[0].along(self.axis);
        let pixel = |sample: f64| Area::floor(sample * self.spacing + self.origin);
        let (first, last) = (samples.start as f64 - 1.5, samples.end as f64 + 0.5);
        inputs[0].with(self.axis, pixel(first)..pixel(last) + 1)
    }

    fn cost(&self) -> f64 {
        if self.axis == 0 { 6.0 } else { 1.0 }
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let input = inputs[0].patch();
        let (width, from) = (area.side(0), input.area.side(0));
        let taps = std::cell::LazyCell::new(|| {
            let start = input.area.start[self.axis];
            let taps = area.along(self.axis).map(|pixel| self.taps(pixel));
            taps.map(|(first, weights)| ((first - start) as usize, weights)).collect::<Vec<_>>()
        });
        input.each_varying(area, |values, result| {
            for row in 0..area.side(1) {
                if self.axis == 1 {
                    let (first, weights) = taps[row];
                    let terms =
                        [0, 1, 2].map(|tap| (weights[tap], &values[(first + tap) * from..]));
                    add_rows(level, &terms, result, (row * width, width));
                    continue;
                }
                let samples = &values[row * from..];
                for (slot, &(first, [a, b, c])) in result[row * width..].iter_mut().zip(&*taps) {
                    let near = &samples[first..first + 3];
                    *slot = a * near[0] + b * near[1] + c * near[2];
                }
            }
        })
    }
}
