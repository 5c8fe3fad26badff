//! `feDiffuseLighting` and `feSpecularLighting`, which light their input's alpha as a relief.

use std::iter::repeat_n;

use fearless_simd::Level;
use kurbo::Affine;
use usvg::filtra_types::LightSource;

use super::patch::{Plane, map, within};
use super::power::power;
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

#[inline(always)]
fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// A vector at length 1, or zero if it has none.
#[inline(always)]
fn unit([x, y, z]: Vector) -> Vector {
    let length = dot([x, y, z], [x, y, z]).sqrt();
    let scale = if length > 0.0 { 1.0 / length } else { 0.0 };
    [x * scale, y * scale, z * scale]
}

fn sin_cos(degrees: f32) -> (f32, f32) {
    libm::sincosf(degrees.to_radians())
}

impl Lighting {
    /// Sobel's slopes of alpha along one axis, from the neighbours that are on the surface.
    fn slopes(&self, input: &Patch, area: Area, axis: usize) -> Plane {
        let Plane::Values(alpha) = &input.alpha else { return Plane::Flat(0.0) };
        // For each column, and then each row: the offsets of the pixel before, itself and the next.
        let [columns, rows] = [0, 1].map(|axis| {
            let (surface, stride) = (self.surface.along(axis), [1, input.area.side(0)][axis]);
            let near =
                |own: i64| [(own - 1).max(surface.start), own, (own + 1).min(surface.end - 1)];
            let offset = |pixel: i64| (pixel - input.area.start[axis]) as usize * stride;
            area.along(axis).map(|own| near(own).map(offset)).collect::<Vec<_>>()
        });
        let mut slopes = Vec::with_capacity(area.len());
        for &row in &rows {
            slopes.extend(columns.iter().map(|&column| {
                let ([before, own, after], sides) =
                    if axis == 0 { (column, row) } else { (row, column) };
                let rise = |side: usize| alpha[after + sides[side]] - alpha[before + sides[side]];
                let (first, last) =
                    (f32::from(sides[0] != sides[1]), f32::from(sides[2] != sides[1]));
                let span = if before != own && after != own { 1.0 } else { 0.5 };
                (first * rise(0) + 2.0 * rise(1) + last * rise(2)) / ((first + 2.0 + last) * span)
            }));
        }
        Plane::new(slopes, area.len())
    }

    /// For each pixel, the way to the light and the light's strength.
    fn rays(&self, level: Level, alpha: &Plane, area: Area) -> [Plane; 4] {
        let place = match self.light {
            LightSource::Distant(light) => {
                let ((y, x), (z, flat)) = (sin_cos(light.azimuth), sin_cos(light.elevation));
                return [x * flat, y * flat, z, 1.0].map(Plane::Flat);
            }
            LightSource::Point(light) => [light.x, light.y, light.z],
            LightSource::Spot(light) => [light.x, light.y, light.z],
        };
        let [across, _, _, down, left, top] = self.to_user.as_coeffs();
        let to_light = |own: f32, pixel: i64, scale: f64, shift: f64| {
            own - ((pixel as f64 + 0.5) * scale + shift) as f32
        };
        let row: Vec<_> = area.along(0).map(|x| to_light(place[0], x, across, left)).collect();
        let ys = area.along(1).flat_map(|y| repeat_n(to_light(place[1], y, down, top), row.len()));
        let [xs, ys] =
            [row.repeat(area.side(1)), ys.collect()].map(|all| Plane::new(all, area.len()));
        let LightSource::Spot(spot) = self.light else {
            return map(
                level,
                [&xs, &ys, alpha],
                area.len(),
                #[inline(always)]
                |[x, y, alpha]| {
                    let [x, y, z] = unit([x, y, place[2] - self.height * alpha]);
                    [x, y, z, 1.0]
                },
            );
        };
        let axis =
            unit([spot.points_at_x - spot.x, spot.points_at_y - spot.y, spot.points_at_z - spot.z]);
        let exponent = if spot.specular_exponent > 0.0 { spot.specular_exponent } else { 1.0 };
        let edge = spot.limiting_cone_angle.map_or(-1.0, |angle| sin_cos(angle).1);
        map(
            level,
            [&xs, &ys, alpha],
            area.len(),
            #[inline(always)]
            |[x, y, alpha]| {
                let ray = [x, y, place[2] - self.height * alpha];
                let way = unit(ray);
                let cosine = -dot(way, axis);
                // How much the cosine changes across a pixel, which anti-aliases the cone.
                let slope = [axis[0] + cosine * way[0], axis[1] + cosine * way[1], 0.0];
                let change = dot(slope, slope).sqrt() * across as f32 / dot(way, ray);
                let strength =
                    power(cosine, exponent) * within((cosine - edge) / change + 0.5, 1.0);
                [way[0], way[1], way[2], if cosine > 0.0 { strength } else { 0.0 }]
            },
        )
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
        40.0
    }

    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, len) = (inputs[0].patch(), area.len());
        let [dx, dy] = [0, 1].map(|axis| self.slopes(&input, area, axis));
        let [x, y, z, strength] = self.rays(level, &inputs[0].part(area).alpha, area);
        let [across, _, _, down, ..] =
            self.to_user.as_coeffs().map(|own| -self.height / own as f32);
        let planes = [&dx, &dy, &x, &y, &z, &strength];
        let [reflected] = match self.reflection {
            Reflection::Diffuse(constant) => map(
                level,
                planes,
                len,
                #[inline(always)]
                |[dx, dy, x, y, z, strength]| {
                    [strength
                        * constant.max(0.0)
                        * dot(unit([dx * across, dy * down, 1.0]), [x, y, z])]
                },
            ),
            Reflection::Specular(constant, exponent) => {
                let exponent = exponent.clamp(1.0, 128.0);
                map(
                    level,
                    planes,
                    len,
                    #[inline(always)]
                    |[dx, dy, x, y, z, strength]| {
                        let cosine =
                            dot(unit([dx * across, dy * down, 1.0]), unit([x, y, z + 1.0]));
                        [strength * constant * power(cosine, exponent)]
                    },
                )
            }
        };
        let [r, g, b] = self.color;
        let (most, is_opaque) =
            (r.max(g).max(b), matches!(self.reflection, Reflection::Diffuse(_)));
        let lit = map(
            level,
            [&reflected],
            len,
            #[inline(always)]
            |[light]| {
                let alpha = if is_opaque { 1.0 } else { within(most * light, 1.0) };
                [within(r * light, 1.0), within(g * light, 1.0), within(b * light, 1.0), alpha]
            },
        );
        Patch::new(area, lit)
    }
}
