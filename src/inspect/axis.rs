//! The round numbers along the side of a plot.

/// About how many pixels lie between two ticks.
const SPACING: f64 = 80.0;

/// The multiples of 1, 2 or 5 times a power of ten in a range that is so many pixels long, each with
/// its label.
pub(super) fn ticks([from, to]: [f64; 2], pixels_per_unit: f64) -> Vec<(f64, String)> {
    let wanted = SPACING / pixels_per_unit;
    let exponent = libm::floor(libm::log10(wanted));
    let power = libm::exp10(exponent);
    let factor =
        [1.0, 2.0, 5.0].into_iter().find(|factor| 1.5 * factor * power >= wanted).unwrap_or(10.0);
    let (step, decimals) =
        (factor * power, (-exponent - f64::from(factor == 10.0)).max(0.0) as usize);
    let (first, largest) = ((from / step).ceil(), from.abs().max(to.abs()));
    let label = |value: f64| match largest {
        1e-4..1e9 => format!("{value:.decimals$}"),
        _ if value == 0.0 => "0".into(),
        _ => format!(
            "{value:.*e}",
            (libm::floor(libm::log10(largest)) - exponent).clamp(0.0, 16.0) as usize
        ),
    };
    let values = (0..1000)
        .map(|index| (first + f64::from(index)) * step + 0.0)
        .take_while(|&value| value <= to);
    values.map(|value| (value, label(value))).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ticks_are_round() {
        let labels = |range, scale| {
            super::ticks(range, scale).into_iter().map(|tick| tick.1).collect::<Vec<_>>()
        };
        assert_eq!(labels([-0.7, 1.2], 160.0), ["-0.5", "0.0", "0.5", "1.0"]);
        assert_eq!(labels([90.0, 310.0], 1.0), ["100", "200", "300"]);
        assert_eq!(labels([0.0, 4.1e20], 4e-19), ["0", "2e20", "4e20"]);
    }
}
