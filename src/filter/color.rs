//! Kernels that give each pixel a colour from its own alone: `feFlood`, `feColorMatrix` and
//! `feComponentTransfer`.

use fearless_simd::Level;
use usvg::filtra_types::{ColorMatrix, ComponentTransfer, TransferFunction};

use super::patch::{Plane, map, within};
use super::power::power;
use super::{Area, Kernel, Mosaic, Patch};

/// One straight colour and its alpha, everywhere.
pub(crate) struct Flood(pub(crate) [f32; 3], pub(crate) f32);

impl Kernel for Flood {
    fn extent(&self, _: &[Area]) -> Area {
        if self.1 > 0.0 { Area::ALL } else { Area::NONE }
    }

    fn cost(&self) -> f64 {
        0.0
    }

    fn apply(&self, _: Level, _: &[Mosaic], area: Area) -> Patch {
        Patch::tinted(area, self.0, Plane::Flat(self.1))
    }
}

/// For each channel, the weights of the straight red, green, blue, alpha and 1.
pub(crate) struct Matrix([[f32; 5]; 4]);

impl Matrix {
    pub(crate) fn new(matrix: &ColorMatrix) -> Self {
        const GREY: [f32; 3] = [0.213, 0.715, 0.072];
        const TURN: [[f32; 3]; 3] =
            [[-0.213, -0.715, 0.928], [0.143, 0.140, -0.283], [-0.787, 0.715, 0.072]];
        // Keeps some of each colour's distance from its grey, and adds some at right angles to that.
        let around_grey = |kept: f32, turned: f32| {
            std::array::from_fn(|row| {
                std::array::from_fn(|column| match f32::from(row == column) {
                    own if row > 2 || column > 2 => own,
                    own => GREY[column] + kept * (own - GREY[column]) + turned * TURN[row][column],
                })
            })
        };
        Self(match *matrix {
            ColorMatrix::Matrix(values) => bytemuck::cast(values),
            ColorMatrix::Saturate(amount) => around_grey(amount, 0.0),
            ColorMatrix::HueRotate(degrees) => {
                let (sin, cos) = libm::sincos(f64::from(degrees).to_radians());
                around_grey(cos as f32, sin as f32)
            }
            ColorMatrix::LuminanceToAlpha => {
                [[0.0; 5], [0.0; 5], [0.0; 5], [0.2125, 0.7154, 0.0721, 0.0, 0.0]]
            }
        })
    }

    /// Paints its input's alpha in one straight colour, times an opacity.
    pub(crate) fn painting([r, g, b]: [f32; 3], opacity: f32) -> Self {
        let constant = |value| [0.0, 0.0, 0.0, 0.0, value];
        Self([constant(r), constant(g), constant(b), [0.0, 0.0, 0.0, opacity, 0.0]])
    }

    /// Whether its input's colours matter to its alpha or, unless `only_alpha`, to its colours.
    pub(crate) fn reads_colors(&self, only_alpha: bool) -> bool {
        self.0[if only_alpha { 3 } else { 0 }..].iter().any(|row| row[..3] != [0.0; 3])
    }

    #[inline(always)]
    fn row(&self, row: usize, [r, g, b, a]: [f32; 4]) -> f32 {
        let weights = self.0[row];
        weights[0] * r + weights[1] * g + weights[2] * b + weights[3] * a + weights[4]
    }
}

impl Kernel for Matrix {
    fn extent(&self, inputs: &[Area]) -> Area {
        if self.0[3][4] > 0.0 { Area::ALL } else { inputs[0] }
    }

    fn cost(&self) -> f64 {
        4.0
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, [.., gain, bias]) = (inputs[0].patch(), self.0[3]);
        // A clear pixel counts as black, whatever the tint.
        if let Some(tint @ [r, g, b]) = input.tint()
            && (tint == [0.0; 3] || (bias <= 0.0 && !self.reads_colors(true)))
            && self.0[..3].iter().all(|row| row[3] == 0.0)
        {
            let tint = [0, 1, 2].map(|row| within(self.row(row, [r, g, b, 0.0]), 1.0));
            let [alpha] =
                map(level, [&input.alpha], area.len(), |[a]| [within(gain * a + bias, 1.0)]);
            return Patch::tinted(area, tint, alpha);
        }
        input.map_straight(
            level,
            #[inline(always)]
            |pixel| {
                [self.row(0, pixel), self.row(1, pixel), self.row(2, pixel), self.row(3, pixel)]
            },
        )
    }
}

/// A function for each straight channel.
pub(crate) struct Transfer([TransferFunction; 4]);

impl Transfer {
    pub(crate) fn new(transfer: &ComponentTransfer) -> Self {
        let ComponentTransfer { red, green, blue, alpha } = transfer.clone();
        Self([red, green, blue, alpha])
    }

    fn fills_clear_pixels(&self) -> bool {
        transfer(&self.0[3], 0.0) > 0.0
    }
}

#[inline]
fn transfer(function: &TransferFunction, value: f32) -> f32 {
    let value = within(value, 1.0);
    let result = match *function {
        TransferFunction::Table(ref table) if !table.is_empty() => {
            let last = table.len() - 1;
            let place = value * last as f32;
            let index = (place as usize).min(last);
            table[index] + (place - index as f32) * (table[(index + 1).min(last)] - table[index])
        }
        TransferFunction::Discrete(ref steps) if !steps.is_empty() => {
            // A level that lies right on a step must not fall short of it by rounding.
            steps[((value * steps.len() as f32 * 1.000_001) as usize).min(steps.len() - 1)]
        }
        TransferFunction::Linear { slope, intercept } => slope * value + intercept,
        TransferFunction::Gamma { amplitude, exponent, offset } => {
            amplitude * power(value, exponent) + offset
        }
        _ => value,
    };
    within(result, 1.0)
}

impl Kernel for Transfer {
    fn extent(&self, inputs: &[Area]) -> Area {
        if self.fills_clear_pixels() { Area::ALL } else { inputs[0] }
    }

    fn cost(&self) -> f64 {
        let is_slow = |function| matches!(function, &TransferFunction::Gamma { .. });
        if self.0.iter().any(is_slow) { 40.0 } else { 20.0 }
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, functions) = (inputs[0].patch(), &self.0);
        match input.tint() {
            Some(tint) if tint == [0.0; 3] || !self.fills_clear_pixels() => {
                let tint = [0, 1, 2].map(|channel| transfer(&functions[channel], tint[channel]));
                let [alpha] =
                    map(level, [&input.alpha], area.len(), |[a]| [transfer(&functions[3], a)]);
                Patch::tinted(area, tint, alpha)
            }
            _ => input.map_straight(level, |pixel| {
                std::array::from_fn(|channel| transfer(&functions[channel], pixel[channel]))
            }),
        }
    }
}
