//! The blend modes that are not left to tiny-skia.
//!
//! Its dodge and burn use an approximate reciprocal, which differs by processor. Its hue,
//! saturation, colour and luminosity cut off a negative channel, which makes dark results too light.

use tiny_skia::BlendMode;

/// Blends a premultiplied source pixel with its backdrop.
type Blend = fn(BlendMode, [u8; 4], [u8; 4]) -> [u8; 4];

/// Our own function for `mode`, if it has one.
pub(crate) fn replacement(mode: BlendMode) -> Option<Blend> {
    use BlendMode::*;
    match mode {
        ColorDodge | ColorBurn => Some(dodge_or_burn),
        Hue | Saturation | Color | Luminosity => Some(non_separable),
        _ => None,
    }
}

fn dodge_or_burn(mode: BlendMode, source: [u8; 4], backdrop: [u8; 4]) -> [u8; 4] {
    let (sa, da) = (f32::from(source[3]), f32::from(backdrop[3]));
    std::array::from_fn(|channel| {
        let (s, d) = (f32::from(source[channel]).min(sa), f32::from(backdrop[channel]).min(da));
        // What the part that both cover shows, times both alphas. `min` passes over a NaN.
        let both = match mode {
            _ if channel == 3 => sa * da,
            BlendMode::ColorDodge if d == 0.0 => 0.0,
            BlendMode::ColorDodge => sa * da.min(d * sa / (sa - s)),
            _ if d == da => sa * da,
            _ => sa * (da - da.min((da - d) * sa / s)),
        };
        ((both + s * (255.0 - da) + d * (255.0 - sa)) / 255.0 + 0.5) as u8
    })
}

/// The modes of W3C's Compositing and Blending that mix the channels.
fn non_separable(mode: BlendMode, source: [u8; 4], backdrop: [u8; 4]) -> [u8; 4] {
    match (source[3], backdrop[3]) {
        (0, _) => return backdrop,
        (_, 0) => return source,
        _ => {}
    }
    let straight = |[r, g, b, a]: [u8; 4]| [r, g, b].map(|c| f64::from(c.min(a)) / f64::from(a));
    let (s, d) = (straight(source), straight(backdrop));
    let both = mix_channels(mode, s, d);
    let (sa, da) = (f64::from(source[3]), f64::from(backdrop[3]));
    [(both[0], s[0], d[0]), (both[1], s[1], d[1]), (both[2], s[2], d[2]), (1.0, 1.0, 1.0)].map(
        |(both, s, d)| {
            ((both * sa * da + s * sa * (255.0 - da) + d * da * (255.0 - sa)) / 255.0 + 0.5) as u8
        },
    )
}

/// What one of those modes makes of a straight source and backdrop, from 0 to 1.
pub(crate) fn mix_channels(mode: BlendMode, s: [f64; 3], d: [f64; 3]) -> [f64; 3] {
    match mode {
        BlendMode::Hue => with_luminosity(with_saturation_of(s, d), luminosity(d)),
        BlendMode::Saturation => with_luminosity(with_saturation_of(d, s), luminosity(d)),
        BlendMode::Color => with_luminosity(s, luminosity(d)),
        _ => with_luminosity(d, luminosity(s)),
    }
}

fn luminosity([r, g, b]: [f64; 3]) -> f64 {
    0.3 * r + 0.59 * g + 0.11 * b
}

fn extremes([r, g, b]: [f64; 3]) -> (f64, f64) {
    (r.min(g).min(b), r.max(g).max(b))
}

fn with_saturation_of(color: [f64; 3], model: [f64; 3]) -> [f64; 3] {
    let ((low, high), (model_low, model_high)) = (extremes(color), extremes(model));
    let gain = if high > low { (model_high - model_low) / (high - low) } else { 0.0 };
    color.map(|channel| (channel - low) * gain)
}

/// Gives up as much saturation as it takes to keep each channel from 0 to 1.
fn with_luminosity(color: [f64; 3], wanted: f64) -> [f64; 3] {
    let from_grey = color.map(|channel| channel - luminosity(color));
    let (low, high) = extremes(from_grey);
    let share_that_fits = |room: f64, reach: f64| if reach > room { room / reach } else { 1.0 };
    let kept = share_that_fits(wanted, -low).min(share_that_fits((1.0 - wanted).max(0.0), high));
    from_grey.map(|offset| wanted + offset * kept)
}
