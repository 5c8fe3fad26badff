//! `feTurbulence`: Perlin's noise, with the random numbers that the SVG specification prescribes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4};
use kurbo::{Affine, Rect};
use usvg::filtra_types::{self, TurbulenceType};

use super::patch::within;
use super::{Area, Kernel, Mosaic, Patch};
use crate::raster::dispatch_256;

/// All later octaves together are worth under half a level.
const MAX_OCTAVES: i32 = 10;

/// Noise in all four channels.
pub(crate) struct Turbulence {
    shuffled: [u8; 256],
    /// For each point of the lattice, the x and the y of each channel's gradient.
    gradients: Box<[[[f32; 4]; 2]; 256]>,
    axes: [Axis; 2],
    octaves: i32,
    is_fractal: bool,
}

/// The first octave along x or y.
struct Axis {
    /// From a pixel's coordinate to one of the lattice: a factor, and then a shift.
    scale: f64,
    shift: f64,
    /// To stitch tiles: the point of the lattice from which it repeats, and its period.
    stitch: Option<(i64, i64)>,
}

/// Where a column or a row of pixels lies in one octave.
#[derive(Clone, Copy)]
struct Cell {
    points: [u8; 2],
    distance: f32,
    eased: f32,
}

impl Axis {
    fn new(mut frequency: f64, [scale, shift]: [f64; 2], tile: Option<(f64, f64)>) -> Self {
        let stitch = tile.filter(|_| frequency > 0.0).map(|(start, length)| {
            let (low, high) = ((length * frequency).floor(), (length * frequency).ceil());
            let is_lower = length * frequency / low < high / (length * frequency);
            let period = if is_lower { low } else { high };
            frequency = period / length;
            (Area::floor(start * frequency + period), Area::floor(period))
        });
        Self { scale: scale * frequency, shift: shift * frequency, stitch }
    }

    fn cell(&self, pixel: i64, octave: i32) -> Cell {
        let place = ((pixel as f64 + 0.5) * self.scale + self.shift) * f64::from(1 << octave);
        let distance = (place - place.floor()) as f32;
        let point = |point: i64| match self.stitch {
            Some((end, period)) if point >= end << octave => (point - (period << octave)) as u8,
            _ => point as u8,
        };
        let first = Area::floor(place);
        let eased = distance * distance * (3.0 - 2.0 * distance);
        Cell { points: [point(first), point(first + 1)], distance, eased }
    }
}

impl Turbulence {
    /// `to_user` leads from pixels to the filter's units, and only scales and moves. `tile` is the
    /// subregion, in those units.
    pub(crate) fn new(noise: &filtra_types::Turbulence, to_user: Affine, tile: Rect) -> Self {
        const MODULUS: i64 = i32::MAX as i64;
        let mut state = match i64::from(noise.seed as i32) {
            seed @ ..=0 => 1 - seed % (MODULUS - 1),
            seed => seed.min(MODULUS - 1),
        };
        let mut random = || {
            state = state * 16807 % MODULUS;
            state
        };
        let mut gradients = Box::new([[[0.0; 4]; 2]; 256]);
        for channel in 0..4 {
            for gradient in gradients.iter_mut() {
                let [x, y] = [(); 2].map(|()| (random() % 512 - 256) as f32);
                let length = (x * x + y * y).sqrt().max(1.0);
                (gradient[0][channel], gradient[1][channel]) = (x / length, y / length);
            }
        }
        let mut shuffled = std::array::from_fn(|index| index as u8);
        (1..256)
            .rev()
            .for_each(|index| <[u8]>::swap(&mut shuffled, index, (random() % 256) as usize));
        let given = [noise.base_frequency_x, noise.base_frequency_y].map(f64::from);
        let [across, down] = if given.iter().all(|&own| own >= 0.0) { given } else { [0.0; 2] };
        let ([a, _, _, d, e, f], tile) = (to_user.as_coeffs(), noise.stitch_tiles.then_some(tile));
        Self {
            shuffled,
            gradients,
            axes: [
                Axis::new(across, [a, e], tile.map(|tile| (tile.x0, tile.width()))),
                Axis::new(down, [d, f], tile.map(|tile| (tile.y0, tile.height()))),
            ],
            octaves: noise.num_octaves.clamp(0, MAX_OCTAVES),
            is_fractal: noise.kind == TurbulenceType::FractalNoise,
        }
    }

    #[inline(always)]
    fn noise<S: Simd>(&self, simd: S, x: Cell, y: Cell) -> f32x4<S> {
        let corner = {
            #[inline(always)]
            |right: usize, below: usize| {
                let column = self.shuffled[usize::from(x.points[right])];
                let point = self.shuffled[usize::from(column.wrapping_add(y.points[below]))];
                let [across, down] = &self.gradients[usize::from(point)];
                f32x4::load_array_ref(simd, across) * (x.distance - right as f32)
                    + f32x4::load_array_ref(simd, down) * (y.distance - below as f32)
            }
        };
        let (a, b, c, d) = (corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1));
        let (above, below) = (a + (b - a) * x.eased, c + (d - c) * x.eased);
        above + (below - above) * y.eased
    }
}

impl Kernel for Turbulence {
    fn extent(&self, _: &[Area]) -> Area {
        Area::ALL
    }

    fn cost(&self) -> f64 {
        10.0 + 8.0 * f64::from(self.octaves)
    }

    fn apply(&self, level: Level, _: &[Mosaic], area: Area) -> Patch {
        let mut sums = vec![[0.0; 4]; area.len()];
        for octave in 0..self.octaves {
            let columns: Vec<_> = area.along(0).map(|x| self.axes[0].cell(x, octave)).collect();
            let weight = 1.0 / (1 << octave) as f32;
            dispatch_256!(level, simd => for (y, sums) in area.along(1).zip(sums.chunks_mut(columns.len())) {
                let row = self.axes[1].cell(y, octave);
                for (sum, &column) in sums.iter_mut().zip(&columns) {
                    let noise = self.noise(simd, column, row);
                    let noise = if self.is_fractal { noise } else { noise.abs() };
                    (f32x4::load_array_ref(simd, sum) + noise * weight).store_array(sum);
                }
            });
        }
        let (gain, bias) = if self.is_fractal { (0.5, 0.5) } else { (1.0, 0.0) };
        Patch::from_fn(area, |x, y| {
            let [r, g, b, a] = sums[area.index(x, y)].map(|sum| within(sum * gain + bias, 1.0));
            [r * a, g * a, b * a, a]
        })
    }
}
