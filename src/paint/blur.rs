//! A Gaussian blur whose cost does not grow with its radius.
//!
//! Along each axis, pixels are *reduced* to samples some pixels apart, the samples are blurred, and
//! the result is *expanded* again. Both of those steps interpolate linearly, and each adds a known
//! variance, which the blur in between leaves out. That blur is always a few samples wide.
//!
//! Every value is a sum of products in a fixed order, so no vector width changes it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8};

use crate::raster::dispatch_256;

/// The least standard deviation in samples, which keeps reducing and expanding within a level.
const LEAST_DEVIATION: f64 = 2.75;

/// A step of two pixels loses less, and is taken from this deviation on.
const LEAST_HALVED: f64 = 4.4;

/// The standard deviations at which the kernel ends. Its tails hold a quarter of a level.
const KERNEL_REACH: f64 = 3.3;

/// Rows of samples are a whole number of blocks long.
pub(crate) const BLOCK: usize = 64;

/// How one axis is blurred. Sample `i` lies on pixel `i * step`.
#[derive(Debug)]
pub(crate) struct Axis {
    pub(crate) step: u32,
    /// The weights from the middle outward.
    kernel: Vec<f32>,
}

impl Axis {
    pub(crate) fn new(deviation: f64) -> Self {
        let step = (deviation / LEAST_DEVIATION).floor().max(if deviation < LEAST_HALVED {
            1.0
        } else {
            2.0
        });
        let variance = (deviation * deviation - (step * step - 1.0) / 3.0) / (step * step);
        let radius = (KERNEL_REACH * variance.sqrt()).round() as u32;
        let height = |index: u32| {
            if index == 0 { 1.0 } else { libm::exp(-f64::from(index * index) / (2.0 * variance)) }
        };
        let total = 2.0 * (0..=radius).map(height).sum::<f64>() - 1.0;
        Self {
            step: step as u32,
            kernel: (0..=radius).map(|index| (height(index) / total) as f32).collect(),
        }
    }

    /// How many samples the blur reaches on each side.
    pub(crate) fn radius(&self) -> i32 {
        self.kernel.len() as i32 - 1
    }

    /// The weight of a sample that is this far away.
    pub(crate) fn weight(&self, distance: i32) -> Option<f32> {
        self.kernel.get(distance.unsigned_abs() as usize).copied()
    }

    /// The samples that some pixels are reduced to.
    pub(crate) fn samples(&self, pixels: Range<u32>) -> Range<i32> {
        (pixels.start / self.step) as i32..(pixels.end - 1).div_ceil(self.step) as i32 + 1
    }

    /// The sample at or before a pixel, and the pixel's weights in that one and the next.
    fn shares(&self, pixel: u32) -> (i32, [f32; 2]) {
        let (rest, whole) = (pixel % self.step, (self.step * self.step) as f32);
        ((pixel / self.step) as i32, [(self.step - rest) as f32 / whole, rest as f32 / whole])
    }
}

/// Rows of samples, or of pixels on their way to or from those.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    pub(crate) indices: Range<i32>,
    stride: usize,
    values: Vec<f32>,
}

impl Rows {
    /// The values in a row that holds at least `len`.
    pub(crate) fn stride_for(len: usize) -> usize {
        len.next_multiple_of(BLOCK)
    }

    /// Takes another shape, with unspecified values.
    pub(crate) fn reshape(&mut self, indices: Range<i32>, len: usize) {
        self.stride = Self::stride_for(len);
        self.values.resize(self.values.len().max(indices.len() * self.stride), 0.0);
        self.indices = indices;
    }

    #[inline(always)]
    pub(crate) fn row(&self, index: i32) -> &[f32] {
        &self.values[(index - self.indices.start) as usize * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, index: i32) -> &mut [f32] {
        &mut self.values[(index - self.indices.start) as usize * self.stride..][..self.stride]
    }
}

/// Overwrites the whole blocks of `sum` with a weighted sum of rows that are at least as long.
pub(crate) fn add_up(level: Level, terms: &[(f32, &[f32])], sum: &mut [f32]) {
    dispatch_256!(level, simd => {
        for (index, block) in sum.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let mut sums = [f32x8::splat(simd, 0.0); BLOCK / 8];
            for &(weight, row) in terms {
                let values = row[index * BLOCK..][..BLOCK].as_chunks().0;
                for (sum, values) in sums.iter_mut().zip(values) {
                    *sum += f32x8::load_array_ref(simd, values) * weight;
                }
            }
            for (sum, slot) in sums.iter().zip(block.as_chunks_mut().0) {
                sum.store_array(slot);
            }
        }
    });
}

/// The first half of a blur: from rows of pixels to rows of samples that are blurred along x.
///
/// `CHANNELS` is 4 for premultiplied RGBA, and 1 for its alpha alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reducer {
    /// Reduced along y only.
    tall: Rows,
    /// One row reduced along both axes, with room for the kernel at its ends.
    padded: Vec<f32>,
}

impl Reducer {
    /// The columns of the samples that it makes of some columns of pixels.
    pub(crate) fn columns(across: &Axis, pixels: Range<u32>) -> Range<i32> {
        let samples = across.samples(pixels);
        samples.start - across.radius()..samples.end + across.radius()
    }

    /// A sample that also has pixels outside `rows` gets only the share of those inside.
    pub(crate) fn reduce<const CHANNELS: usize>(
        &mut self,
        level: Level,
        [across, down]: &[Axis; 2],
        (pixels, columns, rows): (&[u8], Range<u32>, Range<u32>),
    ) -> Rows {
        self.tall.reshape(down.samples(rows.clone()), CHANNELS * columns.len());
        self.tall.values.fill(0.0);
        for (row, y) in pixels.chunks(4 * columns.len()).zip(rows) {
            let (first, weights) = down.shares(y);
            for (weight, index) in weights.into_iter().zip(first..).filter(|share| share.0 > 0.0) {
                let sums = self.tall.row_mut(index);
                dispatch_256!(level, _simd => add_pixels::<CHANNELS>(weight, row, sums));
            }
        }
        let (mut blurred, radius) = (Rows::default(), across.radius());
        blurred.reshape(
            self.tall.indices.clone(),
            CHANNELS * Self::columns(across, columns.clone()).len(),
        );
        let margin = 2 * CHANNELS * radius as usize;
        for index in self.tall.indices.clone() {
            self.padded.clear();
            self.padded.resize(blurred.stride + margin + 2 * CHANNELS, 0.0);
            reduce_row::<CHANNELS>(
                across,
                (self.tall.row(index), columns.clone()),
                &mut self.padded[margin..],
            );
            let term = |tap: i32| {
                Some((across.weight(tap - radius)?, &self.padded[CHANNELS * tap as usize..]))
            };
            add_up(level, &(0..).map_while(term).collect::<Vec<_>>(), blurred.row_mut(index));
        }
        blurred
    }
}

#[inline(always)]
fn add_pixels<const CHANNELS: usize>(weight: f32, pixels: &[u8], sums: &mut [f32]) {
    if CHANNELS == 1 {
        for (sum, &pixel) in sums.iter_mut().zip(pixels.as_chunks().0) {
            *sum += weight * (u32::from_le_bytes(pixel) >> 24) as i32 as f32;
        }
    } else {
        for (sum, &value) in sums.iter_mut().zip(pixels) {
            *sum += weight * f32::from(value);
        }
    }
}

fn reduce_row<const CHANNELS: usize>(
    across: &Axis,
    (row, columns): (&[f32], Range<u32>),
    samples: &mut [f32],
) {
    let row = &row[..CHANNELS * columns.len()];
    if across.step == 1 {
        return samples[..row.len()].copy_from_slice(row);
    }
    let (step, mut pixels) = (across.step as usize, row.as_chunks::<CHANNELS>().0);
    let (mut skipped, mut carried) = (columns.start as usize % step, [0.0; CHANNELS]);
    let scale = 1.0 / (step * step) as f32;
    for sample in
        samples.as_chunks_mut::<CHANNELS>().0.iter_mut().take(across.samples(columns).len())
    {
        let (own, later) = pixels.split_at(pixels.len().min(step - skipped));
        // The sum of the pixels, and of each times its distance from this sample.
        let (mut sum, mut moment, mut distance) =
            ([0.0; CHANNELS], [0.0; CHANNELS], skipped as f32);
        for pixel in own {
            sum = std::array::from_fn(|channel| sum[channel] + pixel[channel]);
            moment = std::array::from_fn(|channel| moment[channel] + distance * pixel[channel]);
            distance += 1.0;
        }
        *sample = std::array::from_fn(|channel| {
            (carried[channel] + step as f32 * sum[channel] - moment[channel]) * scale
        });
        (pixels, skipped, carried) = (later, 0, moment);
    }
}

/// Interpolates a row of samples. Each pixel has the index of the sample before it, and the weight
/// of the next.
pub(crate) fn expand_row<const CHANNELS: usize>(
    samples: &[f32],
    places: &[(u32, f32)],
    pixels: &mut [f32],
) {
    let samples = samples.as_chunks::<CHANNELS>().0;
    for (pixel, &(index, share)) in pixels.as_chunks_mut::<CHANNELS>().0.iter_mut().zip(places) {
        let (before, after) = (samples[index as usize], samples[index as usize + 1]);
        *pixel =
            std::array::from_fn(|channel| before[channel] * (1.0 - share) + after[channel] * share);
    }
}

/// Interpolates between two expanded rows, to RGBA. A row of alpha is painted in `color`.
pub(crate) fn finish_row(
    level: Level,
    [above, below]: [&[f32]; 2],
    share: f32,
    color: Option<[u8; 4]>,
    pixels: &mut [u8],
) {
    // The sum's last bit is worth 1, so the addition does the rounding.
    let round = |value: f32| (value + (3 << 22) as f32).to_bits() & 255;
    dispatch_256!(level, _simd => {
        let values = above.iter().zip(below).map(#[inline(always)] |(above, below)| above * (1.0 - share) + below * share);
        if let Some(color) = color {
            let [r, g, b, a] = color.map(|channel| f32::from(channel) / 255.0);
            for (pixel, alpha) in pixels.as_chunks_mut().0.iter_mut().zip(values) {
                *pixel = (round(r * alpha) | round(g * alpha) << 8 | round(b * alpha) << 16 | round(a * alpha) << 24).to_le_bytes();
            }
        } else {
            for (channel, value) in pixels.iter_mut().zip(values) {
                *channel = round(value) as u8;
            }
            // Rounding must not leave a channel above its alpha.
            for pixel in pixels.as_chunks_mut().0 {
                let (word, alpha) = (u32::from_le_bytes(*pixel), u32::from_le_bytes(*pixel) >> 24);
                let limited = |shift: u32| (word >> shift & 255).min(alpha) << shift;
                *pixel = (limited(0) | limited(8) | limited(16) | alpha << 24).to_le_bytes();
            }
        }
    });
}
