//! Kernels that lay one input on another: `feComposite`, `feBlend` and `feMerge`.

use fearless_simd::Level;
use usvg::filtra_types::{BlendMode, CompositeOperator};

use super::patch::{Plane, map, reciprocal, within};
use super::{Area, Kernel, Mosaic, Patch};
use crate::paint::blend::mix_channels;

/// Lays each input on those after it. Only `Over` takes more or fewer than two.
#[derive(Clone, Copy)]
pub(crate) enum Combine {
    Composite(CompositeOperator),
    Blend(BlendMode),
}

impl Combine {
    pub(crate) const OVER: Self = Self::Composite(CompositeOperator::Over);

    fn pair(self, level: Level, top: &Patch, below: &Patch) -> Patch {
        use CompositeOperator::*;
        const NONE: [f32; 2] = [0.0, 0.0];
        const INSIDE: [f32; 2] = [0.0, 1.0];
        const OUTSIDE: [f32; 2] = [1.0, -1.0];
        let shares = match self {
            Self::Composite(In) => [INSIDE, NONE],
            Self::Composite(Out) => [OUTSIDE, NONE],
            Self::Composite(Atop) => [INSIDE, OUTSIDE],
            Self::Composite(Xor) => [OUTSIDE, OUTSIDE],
            Self::Composite(Lighter) => return arithmetic(level, [0.0, 1.0, 1.0, 0.0], top, below),
            Self::Composite(Arithmetic { k1, k2, k3, k4 }) => {
                return arithmetic(level, [k1, k2, k3, k4], top, below);
            }
            Self::Blend(mode)
                if mode != BlendMode::Normal && !top.is_clear() && !below.is_clear() =>
            {
                return blend(level, mode, top, below);
            }
            Self::Composite(Over) | Self::Blend(_) => [[1.0, 0.0], OUTSIDE],
        };
        porter_duff(level, shares, top, below)
    }
}

impl Kernel for Combine {
    fn extent(&self, inputs: &[Area]) -> Area {
        match self {
            Self::Composite(CompositeOperator::In) => inputs[0].intersect(inputs[1]),
            Self::Composite(CompositeOperator::Out) => inputs[0],
            Self::Composite(CompositeOperator::Arithmetic { k4, .. }) if *k4 > 0.0 => Area::ALL,
            _ => inputs.iter().copied().fold(Area::NONE, Area::union),
        }
    }

    fn cost(&self) -> f64 {
        if matches!(self, Self::Composite(_) | Self::Blend(BlendMode::Normal)) { 2.0 } else { 40.0 }
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let from_the_back = inputs.iter().rev().map(Mosaic::patch);
        from_the_back
            .reduce(|below, top| self.pair(level, &top, &below))
            .unwrap_or(Patch::clear(area))
    }
}

/// Adds a share of each patch. A share is a constant plus a multiple of the other's alpha.
fn porter_duff(level: Level, shares: [[f32; 2]; 2], top: &Patch, below: &Patch) -> Patch {
    let (area, len) = (top.area, top.area.len());
    let share = |[constant, slope]: [f32; 2], own: &Patch, other: &Patch| match slope {
        _ if own.is_clear() => [Plane::Flat(0.0)],
        0.0 => [Plane::Flat(constant)],
        _ => map(level, [&other.alpha], len, |[alpha]| [within(constant + slope * alpha, 1.0)]),
    };
    let ([of_top], [of_below]) = (share(shares[0], top, below), share(shares[1], below, top));
    if of_below.is(0.0) {
        return top.times(level, &of_top);
    } else if of_top.is(0.0) {
        return below.times(level, &of_below);
    }
    let sum = |channel: usize| {
        let ((a, a_factor), (b, b_factor)) = (top.channel(channel), below.channel(channel));
        let [sum] = map(
            level,
            [a, &of_top, b, &of_below],
            len,
            #[inline(always)]
            |[a, of_a, b, of_b]| [a * a_factor * of_a + b * b_factor * of_b],
        );
        sum
    };
    match top.tint() {
        Some(tint) if below.tint() == Some(tint) => Patch::tinted(area, tint, sum(3)),
        _ => Patch::new(area, [0, 1, 2, 3].map(sum)),
    }
}

fn arithmetic(level: Level, [k1, k2, k3, k4]: [f32; 4], top: &Patch, below: &Patch) -> Patch {
    let channel = |channel: usize, most: &Plane| {
        let ((a, a_factor), (b, b_factor)) = (top.channel(channel), below.channel(channel));
        if a_factor == 0.0 && b_factor == 0.0 && k4 <= 0.0 {
            return Plane::Flat(0.0);
        }
        let [result] = map(
            level,
            [a, b, most],
            top.area.len(),
            #[inline(always)]
            |[a, b, most]| {
                let (a, b) = (a * a_factor, b * b_factor);
                [within(k1 * a * b + k2 * a + k3 * b + k4, most)]
            },
        );
        result
    };
    let alpha = channel(3, &Plane::Flat(1.0));
    Patch::new(top.area, [channel(0, &alpha), channel(1, &alpha), channel(2, &alpha), alpha])
}

/// The modes of W3C's Compositing and Blending.
fn blend(level: Level, mode: BlendMode, top: &Patch, below: &Patch) -> Patch {
    let ([r, g, b, a], [red, green, blue, alpha]) = (top.planes(level), below.planes(level));
    let planes = [&r, &g, &b, &a, &red, &green, &blue, &alpha];
    let blended = map(level, planes, top.area.len(), |[r, g, b, a, red, green, blue, alpha]| {
        let (source, backdrop) = ([r, g, b], [red, green, blue]);
        let straight =
            |color: [f32; 3], alpha| color.map(|own| within(own * reciprocal(alpha), 1.0));
        let both = blend_colors(mode, straight(source, a), straight(backdrop, alpha));
        let sum = |s: f32, d: f32, both: f32| s * (1.0 - alpha) + d * (1.0 - a) + both * a * alpha;
        [sum(r, red, both[0]), sum(g, green, both[1]), sum(b, blue, both[2]), sum(a, alpha, 1.0)]
    });
    Patch::new(top.area, blended)
}

/// What the part of a pixel shows that both straight colours cover.
#[inline]
fn blend_colors(mode: BlendMode, source: [f32; 3], backdrop: [f32; 3]) -> [f32; 3] {
    let each = |blend: fn(f32, f32) -> f32| [0, 1, 2].map(|own| blend(source[own], backdrop[own]));
    let together = |mode| {
        mix_channels(mode, source.map(f64::from), backdrop.map(f64::from)).map(|own| own as f32)
    };
    match mode {
        BlendMode::Normal => source,
        BlendMode::Multiply => each(|s, d| s * d),
        BlendMode::Screen => each(|s, d| s + d - s * d),
        BlendMode::Overlay => each(|s, d| hard_light(d, s)),
        BlendMode::Darken => each(f32::min),
        BlendMode::Lighten => each(f32::max),
        BlendMode::ColorDodge => each(|s, d| within(d / (1.0 - s), 1.0)),
        BlendMode::ColorBurn => each(|s, d| 1.0 - within((1.0 - d) / s, 1.0)),
        BlendMode::HardLight => each(hard_light),
        BlendMode::SoftLight => each(soft_light),
        BlendMode::Difference => each(|s, d| (s - d).abs()),
        BlendMode::Exclusion => each(|s, d| s + d - 2.0 * s * d),
        BlendMode::Hue => together(crate::BlendMode::Hue),
        BlendMode::Saturation => together(crate::BlendMode::Saturation),
        BlendMode::Color => together(crate::BlendMode::Color),
        BlendMode::Luminosity => together(crate::BlendMode::Luminosity),
    }
}

fn hard_light(s: f32, d: f32) -> f32 {
    if s <= 0.5 { 2.0 * s * d } else { 1.0 - 2.0 * (1.0 - s) * (1.0 - d) }
}

fn soft_light(s: f32, d: f32) -> f32 {
    let lighter = if d <= 0.25 { ((16.0 * d - 12.0) * d + 4.0) * d } else { d.sqrt() };
    d + (2.0 * s - 1.0) * if s <= 0.5 { d * (1.0 - d) } else { lighter - d }
}
