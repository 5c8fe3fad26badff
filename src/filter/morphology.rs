//! `feMorphology` along one axis.

use fearless_simd::Level;

use super::{Area, Kernel, Mosaic, Patch};
use crate::raster::dispatch_256;

/// Gives each channel its extreme within `radius` pixels.
pub(crate) struct Morphology {
    pub(crate) axis: usize,
    pub(crate) radius: i64,
    /// Whether that is the greatest value, and not the least.
    pub(crate) dilates: bool,
}

impl Kernel for Morphology {
    fn window(&self, _: usize, area: Area) -> Area {
        area.grown(self.axis, self.radius, self.radius)
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        let growth = if self.dilates { self.radius } else { -self.radius };
        inputs[0].grown(self.axis, growth, growth)
    }

    fn window_cost(&self) -> f64 {
        3.0 * f64::from(self.radius.ilog2() + 2)
    }

    /// Each pass doubles the run that a value is the extreme of, so the work follows the logarithm
    /// of the radius.
    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let input = inputs[0].patch();
        let (width, from) = (area.side(0), input.area.side(0));
        let (per_pixel, wanted) =
            (if self.axis == 0 { 1 } else { from }, 2 * self.radius as usize + 1);
        input.each_varying(area, |values, result| {
            let (mut runs, mut longer, mut run) = (values.to_vec(), vec![0.0; values.len()], 1);
            while run < wanted {
                let more = run.min(wanted - run);
                let pairs = runs.iter().zip(&runs[more * per_pixel..]).zip(&mut longer);
                dispatch_256!(level, _simd => for ((&a, &b), slot) in pairs {
                    *slot = if (a > b) == self.dilates { a } else { b };
                });
                (runs, longer, run) = (longer, runs, run + more);
            }
            for (row, runs) in result[..area.len()].chunks_mut(width).zip(runs.chunks(from)) {
                row.copy_from_slice(&runs[..width]);
            }
        })
    }
}
