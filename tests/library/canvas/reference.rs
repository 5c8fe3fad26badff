//! What the canvas is compared with: formulas in `f64`, and tiny-skia.

use fastrand::Rng;
use inkcast::kurbo::{Affine, Rect, Shape};
use inkcast::raster::{Mask, Rasterizer};
use inkcast::tiny_skia::{self, Pixmap, Shader, Transform};
use inkcast::{BlendMode, BlendMode::*, Canvas, Color, FillRule, Paint};

/// Odd, and several vectors wide and several bands high.
pub(super) const WIDTH: u32 = 83;
pub(super) const HEIGHT: u32 = 71;
pub(super) const EVERYWHERE: Rect = Rect::new(-1e3, -1e3, 1e3, 1e3);
pub(super) const RED: Color = Color::rgb(230, 30, 20);
pub(super) const BLUE: Color = Color::rgb(10, 60, 240);

/// The modes that do not magnify rounding come first.
pub(super) const MODES: [BlendMode; 29] = [
    Clear,
    Source,
    Destination,
    SourceOver,
    DestinationOver,
    SourceIn,
    DestinationIn,
    SourceOut,
    DestinationOut,
    SourceAtop,
    DestinationAtop,
    Xor,
    Plus,
    Modulate,
    Screen,
    Multiply,
    Darken,
    Lighten,
    Difference,
    Exclusion,
    Overlay,
    HardLight,
    SoftLight,
    ColorDodge,
    ColorBurn,
    Hue,
    Saturation,
    BlendMode::Color,
    Luminosity,
];
pub(super) const STEADY_MODES: &[BlendMode] = MODES.split_at(20).0;
pub(super) const SEPARABLE_MODES: &[BlendMode] = MODES.split_at(25).0;

/// Premultiplied, from 0 to 1.
pub(super) type Pixel = [f64; 4];

pub(super) fn premultiplied(color: Color) -> Pixel {
    let [r, g, b, a] = color.to_array().map(|value| f64::from(value) / 255.0);
    [r * a, g * a, b * a, a]
}

pub(super) fn pixels_of(bytes: &[u8]) -> Vec<Pixel> {
    bytes.as_chunks().0.iter().map(|pixel| pixel.map(|value| f64::from(value) / 255.0)).collect()
}

pub(super) fn lerp(from: Pixel, to: Pixel, share: f64) -> Pixel {
    std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share)
}

/// The largest difference of a channel, in levels.
pub(super) fn distance(a: Pixel, b: Pixel) -> f64 {
    (0..4).map(|i| 255.0 * (a[i] - b[i]).abs()).fold(0.0, f64::max)
}

/// W3C's Compositing and Blending.
pub(super) fn blend(mode: BlendMode, source: Pixel, backdrop: Pixel) -> Pixel {
    let (sa, da) = (source[3], backdrop[3]);
    std::array::from_fn(|i| {
        let (s, d) = (source[i], backdrop[i]);
        match mode {
            Clear => 0.0,
            Source => s,
            Destination => d,
            SourceOver => s + d * (1.0 - sa),
            DestinationOver => d + s * (1.0 - da),
            SourceIn => s * da,
            DestinationIn => d * sa,
            SourceOut => s * (1.0 - da),
            DestinationOut => d * (1.0 - sa),
            SourceAtop => s * da + d * (1.0 - sa),
            DestinationAtop => d * sa + s * (1.0 - da),
            Xor => s * (1.0 - da) + d * (1.0 - sa),
            Plus => (s + d).min(1.0),
            Modulate => s * d,
            _ if i == 3 || sa * da == 0.0 => s + d - s * d,
            Hue | Saturation | BlendMode::Color | Luminosity => {
                let [cs, cb] = [source, backdrop].map(|[r, g, b, a]| [r / a, g / a, b / a]);
                s * (1.0 - da) + d * (1.0 - sa) + sa * da * mixed_together(mode, cs, cb)[i]
            }
            _ => s * (1.0 - da) + d * (1.0 - sa) + sa * da * mixed(mode, s / sa, d / da),
        }
    })
}

/// The non-separable modes, step by step as W3C gives them.
fn mixed_together(mode: BlendMode, s: [f64; 3], d: [f64; 3]) -> [f64; 3] {
    let lum = |c: [f64; 3]| 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];
    let (min, max) =
        (|c: [f64; 3]| c[0].min(c[1]).min(c[2]), |c: [f64; 3]| c[0].max(c[1]).max(c[2]));
    let sat = |c| max(c) - min(c);
    let set_sat = |c: [f64; 3], to: f64| {
        c.map(|v| if sat(c) > 0.0 { (v - min(c)) * to / sat(c) } else { 0.0 })
    };
    let (color, l) = match mode {
        Hue => (set_sat(s, sat(d)), lum(d)),
        Saturation => (set_sat(d, sat(s)), lum(d)),
        Luminosity => (d, lum(s)),
        _ => (s, lum(d)),
    };
    let shifted = color.map(|v| v + l - lum(color));
    let (n, x) = (min(shifted), max(shifted));
    shifted
        .map(|v| if n < -1e-12 { l + (v - l) * l / (l - n) } else { v })
        .map(|v| if x > 1.0 + 1e-12 { l + (v - l) * (1.0 - l) / (x - l) } else { v })
}

fn mixed(mode: BlendMode, s: f64, d: f64) -> f64 {
    match mode {
        Multiply => s * d,
        Screen => s + d - s * d,
        Darken => s.min(d),
        Lighten => s.max(d),
        Difference => (s - d).abs(),
        Exclusion => s + d - 2.0 * s * d,
        Overlay => mixed(HardLight, d, s),
        HardLight if s <= 0.5 => 2.0 * s * d,
        HardLight => mixed(Screen, 2.0 * s - 1.0, d),
        SoftLight if s <= 0.5 => d - (1.0 - 2.0 * s) * d * (1.0 - d),
        SoftLight if d <= 0.25 => d + (2.0 * s - 1.0) * (((16.0 * d - 12.0) * d + 4.0) * d - d),
        SoftLight => d + (2.0 * s - 1.0) * (d.sqrt() - d),
        ColorDodge if d == 0.0 => 0.0,
        ColorDodge => (d / (1.0 - s)).min(1.0),
        ColorBurn if d == 1.0 => 1.0,
        ColorBurn => 1.0 - ((1.0 - d) / s).min(1.0),
        _ => panic!("{mode:?} is not separable"),
    }
}

pub(super) fn coverage(shape: &impl Shape, rule: FillRule) -> Vec<f64> {
    let mut mask = Mask::new(WIDTH, HEIGHT).unwrap();
    Rasterizer::new().fill(shape, Affine::IDENTITY, rule, &mut mask).unwrap();
    mask.data().iter().map(|&level| f64::from(level) / 255.0).collect()
}

/// A colour whose channels are often at their ends, where formulas have special cases.
pub(super) fn random_color(rng: &mut Rng) -> Color {
    let [r, g, b, a] = [(); 4].map(|()| rng.i32(-40..320).clamp(0, 255) as u8);
    Color::rgba(r, g, b, a)
}

pub(super) fn skia_color(color: Color) -> tiny_skia::Color {
    tiny_skia::Color::from_rgba8(color.r, color.g, color.b, color.a)
}

pub(super) fn skia_transform(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}

pub(super) fn blank() -> Pixmap {
    Pixmap::new(WIDTH, HEIGHT).unwrap()
}

pub(super) fn noise(seed: u64, width: u32, height: u32) -> Pixmap {
    let (mut rng, mut pixmap) = (Rng::with_seed(seed), Pixmap::new(width, height).unwrap());
    pixmap
        .pixels_mut()
        .fill_with(|| skia_color(random_color(&mut rng)).premultiply().to_color_u8());
    pixmap
}

/// A clear canvas, painted all over.
pub(super) fn painted(paint: impl Into<Paint>, transform: Affine) -> Vec<Pixel> {
    let mut canvas = Canvas::new(WIDTH, HEIGHT).unwrap();
    canvas.set_transform(transform);
    canvas.fill(EVERYWHERE, paint).unwrap();
    pixels_of(canvas.data())
}

/// A pixmap, painted all over by tiny-skia.
pub(super) fn skia_painted(
    mut pixmap: Pixmap,
    shader: Shader<'_>,
    blend_mode: BlendMode,
    mask: Option<&tiny_skia::Mask>,
) -> Vec<Pixel> {
    let paint =
        tiny_skia::Paint { shader, blend_mode, force_hq_pipeline: true, ..Default::default() };
    let all = tiny_skia::Rect::from_xywh(0.0, 0.0, WIDTH as f32, HEIGHT as f32).unwrap();
    pixmap.fill_rect(all, &paint, Transform::identity(), mask);
    pixels_of(pixmap.data())
}

/// Compares the pixels that have an expected value, which must be at least a tenth of them.
#[track_caller]
pub(super) fn assert_near(
    actual: &[Pixel],
    expected: impl IntoIterator<Item = impl Into<Option<Pixel>>>,
    levels: f64,
    case: impl std::fmt::Debug,
) {
    let mut compared = 0;
    for ((&actual, expected), index) in actual.iter().zip(expected).zip(0..) {
        let Some(expected) = expected.into() else { continue };
        let (x, y, off) = (index % WIDTH, index / WIDTH, distance(actual, expected));
        assert!(
            off <= levels + 1e-6,
            "{case:?}: ({x}, {y}) is {off:.2} off: {actual:.3?}, not {expected:.3?}"
        );
        compared += 1;
    }
    assert!(compared > actual.len() / 10, "{case:?}: only {compared} pixels were compared");
}
