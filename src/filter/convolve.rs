//! `feConvolveMatrix`. Its edge mode is a `Repeat` before it.

use fearless_simd::Level;
use usvg::filtra_types::ConvolveMatrix;

use super::patch::{Plane, map, reciprocal, room, within};
use super::taps::add_rows;
use super::{Area, Kernel, Mosaic, Patch};

/// A weighted sum of each pixel's neighbours.
pub(crate) struct Convolve {
    /// The columns and rows of weights, and those of the one that lies on the pixel itself.
    order: [usize; 2],
    target: [i64; 2],
    /// As they lie on the picture, and divided by the divisor.
    weights: Vec<f32>,
    bias: f32,
    keeps_alpha: bool,
}

impl Convolve {
    /// `None` if the weights or the target do not fit the order.
    pub(crate) fn new(matrix: &ConvolveMatrix) -> Option<Self> {
        let order = [matrix.order_x, matrix.order_y].map(i64::from);
        let target = [0, 1].map(|axis| {
            [matrix.target_x, matrix.target_y][axis].map_or(order[axis] / 2, i64::from)
        });
        if order[0].checked_mul(order[1]) != Some(matrix.kernel.len() as i64)
            || !(Area { start: [0; 2], end: order }).holds(target[0], target[1])
        {
            return None;
        }
        let weights = matrix.kernel.iter().rev().map(|&weight| f64::from(weight));
        let (sum, size) =
            (weights.clone().sum::<f64>(), weights.clone().map(f64::abs).sum::<f64>());
        let divisor = match matrix.divisor {
            Some(divisor) if divisor != 0.0 => divisor.into(),
            // Weights such as 0.1 cancel only up to rounding.
            _ if sum.abs() <= 1e-6 * size => 1.0,
            _ => sum,
        };
        Some(Self {
            order: order.map(|side| side as usize),
            target,
            weights: weights.map(|weight| (weight / divisor) as f32).collect(),
            bias: matrix.bias,
            keeps_alpha: matrix.preserve_alpha,
        })
    }

    fn sum(&self, level: Level, (plane, window): (&Plane, Area), area: Area) -> Plane {
        let values = match plane {
            Plane::Flat(value) => {
                return Plane::Flat(self.weights.iter().map(|weight| weight * value).sum());
            }
            Plane::Values(values) => values,
        };
        let (width, from, across) = (area.side(0), window.side(0), self.order[0]);
        let (mut result, mut terms) = (vec![0.0; room(area.len())], Vec::new());
        for row in 0..area.side(1) {
            terms.clear();
            for (weights, y) in self.weights.chunks(across).zip(row..) {
                let taps = weights.iter().zip(y * from..);
                terms.extend(taps.map(|(&weight, start)| (weight, &values[start..])));
            }
            add_rows(level, &terms, &mut result, (row * width, width));
        }
        Plane::new(result, area.len())
    }
}

impl Kernel for Convolve {
    fn window(&self, _: usize, area: Area) -> Area {
        (0..2).fold(area, |area, axis| {
            area.grown(axis, self.target[axis], self.order[axis] as i64 - 1 - self.target[axis])
        })
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        let reach = self.order[0].max(self.order[1]) as i64;
        if self.bias > 0.0 && !self.keeps_alpha { Area::ALL } else { inputs[0].padded(reach) }
    }

    fn cost(&self) -> f64 {
        6.0 + 0.6 * self.weights.len() as f64
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, bias) = (inputs[0].patch(), self.bias);
        let (planes, sum) =
            (input.planes(level), |plane: &Plane| self.sum(level, (plane, input.area), area));
        if !self.keeps_alpha {
            let sums =
                map(level, planes.each_ref().map(sum).each_ref(), area.len(), |[r, g, b, a]| {
                    let a = within(a + bias, 1.0);
                    [within(r + bias, a), within(g + bias, a), within(b + bias, a), a]
                });
            return Patch::new(area, sums);
        }
        let straight = map(level, planes.each_ref(), input.area.len(), |[r, g, b, a]| {
            [r * reciprocal(a), g * reciprocal(a), b * reciprocal(a)]
        });
        let ([r, g, b], alpha) = (straight.each_ref().map(sum), inputs[0].part(area).alpha);
        let sums = map(level, [&r, &g, &b, &alpha], area.len(), |[r, g, b, a]| {
            [within(r + bias, 1.0) * a, within(g + bias, 1.0) * a, within(b + bias, 1.0) * a, a]
        });
        Patch::new(area, sums)
    }
}
