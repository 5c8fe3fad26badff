//! `feDiffuseLighting` and `feSpecularLighting`, which light their input's alpha as a relief.

use fearless_simd::Level;
use kurbo::{Affine, Point};
use usvg::filtra_types::LightSource;

use super::patch::{Plane, within};
use super::{Area, Kernel, Mosaic, Patch};

type Vector = [f32; 3];

/// How a surface gives light back, with its constant.
#[derive(Clone, Copy)]
pub(crate) enum Reflection {
    Diffuse(f32),
    /// The constant, and the exponent.
    Specular(f32, f32),
}

/// Works in the filter's own units, so that the picture's size does not change the relief.
pub(crate) struct Lighting {
    pub(crate) reflection: Reflection,
    pub(crate) light: LightSource,
    pub(crate) color: [f32; 3],
    /// The height of the relief where alpha is 1.
    pub(crate) height: f32,
    /// The relief ends here, and has no slope to what lies beyond.
    pub(crate) surface: Area,
    /// From pixels to the filter's units. It only scales and moves.
    pub(crate) to_user: Affine,
}

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A vector at length 1, or zero if it has none.
fn unit(vector: Vector) -> Vector {
    let length = dot(vector, vector).sqrt();
    let scale = if length > 0.0 { 1.0 / length } else { 0.0 };
    vector.map(|own| own * scale)
}

fn power(base: f32, exponent: f32) -> f32 {
    match exponent {
        _ if base <= 0.0 => 0.0,
        1.0 => base,
        _ => libm::powf(base, exponent),
    }
}

/// A light, with what is the same for all pixels worked out.
enum Lamp {
    /// The way to it.
    Distant(Vector),
    Point(Vector),
    /// `edge` is the cosine of the angle at which its cone ends.
    Spot {
        place: Vector,
        axis: Vector,
        exponent: f32,
        edge: f32,
    },
}

impl Lamp {
    fn new(light: LightSource) -> Self {
        let sin_cos = |degrees: f32| libm::sincosf(degrees.to_radians());
        match light {
            LightSource::Distant(light) => {
                let ((y, x), (z, level)) = (sin_cos(light.azimuth), sin_cos(light.elevation));
                Self::Distant([x * level, y * level, z])
            }
            LightSource::Point(light) => Self::Point([light.x, light.y, light.z]),
            LightSource::Spot(light) => Self::Spot {
                place: [light.x, light.y, light.z],
                axis: unit([
                    light.points_at_x - light.x,
                    light.points_at_y - light.y,
                    light.points_at_z - light.z,
                ]),
                exponent: if light.specular_exponent > 0.0 { light.specular_exponent } else { 1.0 },
                edge: light.limiting_cone_angle.map_or(-1.0, |angle| sin_cos(angle).1),
            },
        }
    }

    /// The way to it from a point, and its strength there. A pixel is `pixel` units wide.
    #[inline]
    fn shine(&self, [x, y, z]: Vector, pixel: f32) -> (Vector, f32) {
        let towards = |place: Vector| [place[0] - x, place[1] - y, place[2] - z];
        match *self {
            Self::Distant(way) => (way, 1.0),
            Self::Point(place) => (unit(towards(place)), 1.0),
            Self::Spot { place, axis, exponent, edge } => {
                let way = unit(towards(place));
                let (cosine, distance) = (-dot(way, axis), dot(way, towards(place)));
                // How much the cosine changes across a pixel, which anti-aliases the cone.
                let slope = [axis[0] + cosine * way[0], axis[1] + cosine * way[1], 0.0];
                let change = dot(slope, slope).sqrt() * pixel / distance;
                (way, power(cosine, exponent) * within((cosine - edge) / change + 0.5, 1.0))
            }
        }
    }
}

impl Lighting {
    /// Sobel's slopes of alpha for each pixel of distance, from the neighbours on the surface.
    #[inline]
    fn slopes(&self, alpha: impl Fn(i64, i64) -> f32, x: i64, y: i64) -> [f32; 2] {
        let Area { start, end } = self.surface;
        let near =
            |own: i64, axis: usize| [(own - 1).max(start[axis]), (own + 1).min(end[axis] - 1)];
        let slope = |span: [i64; 2], own: i64, sides: [i64; 2], rise: &dyn Fn(i64) -> f32| {
            let [before, after] = sides.map(|side| f32::from(side != own));
            let sum = before * rise(sides[0]) + 2.0 * rise(own) + after * rise(sides[1]);
            2.0 * sum / ((before + 2.0 + after) * (span[1] - span[0]).max(1) as f32)
        };
        let (xs, ys) = (near(x, 0), near(y, 1));
        [
            slope(xs, y, ys, &|y| alpha(xs[1], y) - alpha(xs[0], y)),
            slope(ys, x, xs, &|x| alpha(x, ys[1]) - alpha(x, ys[0])),
        ]
    }
}

impl Kernel for Lighting {
    fn window(&self, _: usize, area: Area) -> Area {
        area.padded(1)
    }

    fn extent(&self, _: &[Area]) -> Area {
        self.surface
    }

    fn cost(&self) -> f64 {
        100.0
    }

    fn apply(&self, _: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, lamp) = (inputs[0].patch(), Lamp::new(self.light));
        let [across, _, _, down, ..] = self.to_user.as_coeffs().map(|own| own as f32);
        let alpha = |x, y| input.alpha.at(input.area.index(x, y));
        let is_level = matches!(input.alpha, Plane::Flat(_));
        let pixel = |x: i64, y: i64| {
            let [dx, dy] = if is_level { [0.0; 2] } else { self.slopes(alpha, x, y) };
            let normal = unit([-self.height * dx / across, -self.height * dy / down, 1.0]);
            let place = self.to_user * Point::new(x as f64 + 0.5, y as f64 + 0.5);
            let place = [place.x as f32, place.y as f32, self.height * alpha(x, y)];
            let (way, strength) = lamp.shine(place, across);
            let reflected = match self.reflection {
                Reflection::Diffuse(constant) => constant.max(0.0) * dot(normal, way),
                Reflection::Specular(constant, exponent) => {
                    let halfway = unit([way[0], way[1], way[2] + 1.0]);
                    constant * power(dot(normal, halfway), exponent.clamp(1.0, 128.0))
                }
            };
            let [r, g, b] = self.color.map(|own| within(own * strength * reflected, 1.0));
            let is_opaque = matches!(self.reflection, Reflection::Diffuse(_));
            [r, g, b, if is_opaque { 1.0 } else { r.max(g).max(b) }]
        };
        if is_level && matches!(lamp, Lamp::Distant(_)) {
            return Patch::new(area, pixel(area.start[0], area.start[1]).map(Plane::Flat));
        }
        Patch::from_fn(area, pixel)
    }
}
