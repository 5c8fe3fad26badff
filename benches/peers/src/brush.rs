//! Paints, and the form that each rasterizer takes them in.

use std::sync::Arc;

use inkcast::kurbo::{Affine, Point};
use inkcast::{Color, Gradient, Paint, Pattern, SpreadMode};
use tiny_skia::{FilterQuality, Pixmap, Shader, Transform};

pub enum Brush {
    Color(Color),
    Linear([Point; 2], Ramp),
    /// The focus, the centre and the radius.
    Radial([Point; 2], f32, Ramp),
    /// An image that repeats, filtered bilinearly.
    Image(Arc<Texture>, Affine),
}

pub struct Ramp {
    pub stops: Vec<(f32, Color)>,
    pub spread: SpreadMode,
    pub transform: Affine,
}

/// One image, in each rasterizer's type.
pub struct Texture {
    inkcast: Pattern,
    vello_cpu: Arc<vello_cpu::Pixmap>,
    tiny_skia: Pixmap,
}

impl Texture {
    pub fn new(pixmap: Pixmap) -> Self {
        let mut copy = vello_cpu::Pixmap::new(pixmap.width() as u16, pixmap.height() as u16);
        copy.data_as_u8_slice_mut().copy_from_slice(pixmap.data());
        copy.recompute_may_have_transparency();
        Self { inkcast: pixmap.clone().into(), vello_cpu: Arc::new(copy), tiny_skia: pixmap }
    }
}

impl From<Color> for Brush {
    fn from(color: Color) -> Self {
        Self::Color(color)
    }
}

pub fn skia_transform(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}

impl Brush {
    pub fn for_inkcast(&self) -> Paint {
        let (gradient, ramp) = match self {
            Self::Color(color) => return color.into(),
            Self::Image(texture, place) => return Paint::from(&texture.inkcast).transform(*place),
            Self::Linear([from, to], ramp) => (Gradient::linear(*from, *to), ramp),
            Self::Radial([focus, centre], radius, ramp) => {
                (Gradient::two_point(*focus, 0.0, *centre, f64::from(*radius)), ramp)
            }
        };
        let stops = ramp.stops.iter();
        let gradient = stops.fold(gradient, |all, &(at, color)| all.stop(at.into(), color));
        Paint::from(gradient.spread(ramp.spread)).transform(ramp.transform)
    }

    pub fn for_vello_cpu(&self) -> (vello_cpu::PaintType, Affine) {
        use vello_cpu::color::{AlphaColor, Srgb};
        use vello_cpu::peniko::{Extend, Gradient, ImageSampler};
        let convert = |c: Color| AlphaColor::<Srgb>::from_rgba8(c.r, c.g, c.b, c.a);
        let (gradient, ramp) = match self {
            Self::Color(color) => return (convert(*color).into(), Affine::IDENTITY),
            Self::Image(texture, place) => {
                let image = vello_cpu::ImageSource::Pixmap(texture.vello_cpu.clone());
                let sampler = ImageSampler::default().with_extend(Extend::Repeat);
                return (vello_cpu::Image { image, sampler }.into(), *place);
            }
            Self::Linear([from, to], ramp) => (Gradient::new_linear(*from, *to), ramp),
            Self::Radial([focus, centre], radius, ramp) => {
                (Gradient::new_two_point_radial(*focus, 0.0, *centre, *radius), ramp)
            }
        };
        let stops: Vec<_> = ramp.stops.iter().map(|&(at, color)| (at, convert(color))).collect();
        let extend = match ramp.spread {
            SpreadMode::Pad => Extend::Pad,
            SpreadMode::Reflect => Extend::Reflect,
            SpreadMode::Repeat => Extend::Repeat,
        };
        (gradient.with_stops(&stops[..]).with_extend(extend).into(), ramp.transform)
    }

    pub fn for_tiny_skia(&self) -> Option<Shader<'_>> {
        let convert = |c: Color| tiny_skia::Color::from_rgba8(c.r, c.g, c.b, c.a);
        let point = |p: &Point| tiny_skia::Point::from_xy(p.x as f32, p.y as f32);
        let stops = |ramp: &Ramp| {
            let stop = |&(at, color)| tiny_skia::GradientStop::new(at, convert(color));
            ramp.stops.iter().map(stop).collect()
        };
        match self {
            Self::Color(color) => Some(Shader::SolidColor(convert(*color))),
            Self::Image(texture, place) => Some(tiny_skia::Pattern::new(
                texture.tiny_skia.as_ref(),
                SpreadMode::Repeat,
                FilterQuality::Bilinear,
                1.0,
                skia_transform(*place),
            )),
            Self::Linear([from, to], ramp) => {
                let place = skia_transform(ramp.transform);
                tiny_skia::LinearGradient::new(
                    point(from),
                    point(to),
                    stops(ramp),
                    ramp.spread,
                    place,
                )
            }
            Self::Radial([focus, centre], radius, ramp) => {
                let (focus, centre, place) =
                    (point(focus), point(centre), skia_transform(ramp.transform));
                tiny_skia::RadialGradient::new(
                    focus,
                    0.0,
                    centre,
                    *radius,
                    stops(ramp),
                    ramp.spread,
                    place,
                )
            }
        }
    }
}
