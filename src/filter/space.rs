//! The colour spaces that a filter works in.
//!
//! The two curves of sRGB are polynomials in a root here, which vector code can round exactly. Each
//! is within 0.005 of a level.

use fearless_simd::Level;

use super::patch::within;
use super::{Area, Kernel, Mosaic, Patch};

/// What the colours of a result mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Srgb,
    /// Proportional to light.
    Linear,
    /// They are all black, so only alpha is computed.
    Alpha,
}

impl Space {
    /// A colour that is given in sRGB.
    pub(crate) fn color(self, srgb: [f32; 3]) -> [f32; 3] {
        match self {
            Self::Srgb => srgb,
            Self::Linear => srgb.map(to_linear),
            Self::Alpha => [0.0; 3],
        }
    }
}

#[inline(always)]
fn to_linear(value: f32) -> f32 {
    let x = value.sqrt();
    let high = 0.043_690_78 + x * (0.222_016_9 + x * (0.738_704_7 - x * 0.038_142_296));
    let curve = 0.000_858_673_7 + x * (-0.000_103_225_41 + x * (0.032_972_185 + x * high));
    if value <= 0.04045 { value * (1.0 / 12.92) } else { within(curve * 1.000_002_5, 1.0) }
}

#[inline(always)]
fn to_srgb(light: f32) -> f32 {
    let x = light.sqrt().sqrt();
    let high = 1.243_968_4 + x * (-0.558_921_04 + x * (0.275_250_95 - x * 0.063_951_75));
    let curve = -0.061_699_79 + x * (0.165_342_2 + x * high);
    if light <= 0.003_130_8 { light * 12.92 } else { curve }
}

/// Turns its input into this space, from the other one that has colours.
pub(crate) struct Convert(pub(crate) Space);

impl Kernel for Convert {
    fn cost(&self) -> f64 {
        if self.0 == Space::Alpha { 0.0 } else { 5.0 }
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let input = inputs[0].patch();
        match (self.0, input.tint()) {
            (Space::Alpha, _) => Patch::tinted(area, [0.0; 3], input.alpha),
            (Space::Linear, Some(tint)) => Patch::tinted(area, tint.map(to_linear), input.alpha),
            (Space::Srgb, Some(tint)) => Patch::tinted(area, tint.map(to_srgb), input.alpha),
            (Space::Linear, None) => input.map_straight(
                level,
                #[inline(always)]
                |[r, g, b, a]| [to_linear(r), to_linear(g), to_linear(b), a],
            ),
            (Space::Srgb, None) => input.map_straight(
                level,
                #[inline(always)]
                |[r, g, b, a]| [to_srgb(r), to_srgb(g), to_srgb(b), a],
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomials_follow_the_curves_of_srgb() {
        for value in (0..=10_000).map(|step| f64::from(step) / 10_000.0) {
            let curve = libm::pow((value + 0.055) / 1.055, 2.4);
            let light = if value <= 0.04045 { value / 12.92 } else { curve };
            assert!((f64::from(to_linear(value as f32)) - light).abs() < 1e-5, "{value}");
            assert!((f64::from(to_srgb(light as f32)) - value).abs() < 0.005 / 255.0, "{value}");
        }
    }
}
