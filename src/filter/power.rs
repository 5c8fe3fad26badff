//! Powers in plain arithmetic, which becomes vector code and rounds the same way everywhere.

use super::patch::within;

/// `base` to the power of `exponent`, within a hundredth of a level for a base from 0 to 1.
/// A base that is not positive counts as next to 0.
#[inline(always)]
pub(super) fn power(base: f32, exponent: f32) -> f32 {
    // The sum's last bit is worth 1, so the addition does the rounding.
    const ROUNDER: f32 = (3 << 22) as f32;
    // The base is 2^whole times a factor within √2 of 1, whose logarithm is an inverse tanh.
    let bits = (if base > f32::MIN_POSITIVE { base } else { f32::MIN_POSITIVE }).to_bits() as i32;
    let whole = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let factor = f32::from_bits((bits - (whole << 23)) as u32);
    let t = (factor - 1.0) / (factor + 1.0);
    let series = 1.0 + t * t * (1.0 / 3.0 + t * t * (1.0 / 5.0 + t * t * (1.0 / 7.0)));
    let log = exponent * (whole as f32 + 2.0 * std::f32::consts::LOG2_E * t * series);
    // Far from the ends of `f32`, since products that underflow are slow.
    let log = within(log + 40.0, 80.0) - 40.0;
    let rounded = log + ROUNDER;
    let x = (log - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let rest = 1.0 + x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0)))));
    rest * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_within_a_hundredth_of_a_level() {
        for exponent in [0.0, 0.2, 0.5, 1.0, 2.4, 20.0, 128.0, 5000.0] {
            for base in (0..=2000).map(|step| step as f32 / 2000.0) {
                let error = power(base, exponent) - libm::powf(base, exponent);
                assert!(error.abs() < 0.01 / 255.0, "{base} to the {exponent}");
            }
        }
    }
}
