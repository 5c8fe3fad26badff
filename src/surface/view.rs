//! Shaded pictures of meshes, from a depth buffer with 16 samples a pixel.

use super::Mesh;
use super::vector::{Vec3, dot, sub, unit};
use crate::image::pixel_count;
use crate::{Color, Error, Image, Result};

/// Samples along a pixel's side.
const SAMPLES: usize = 4;

/// Corners are rounded to this many steps a sample, so that the tests of an edge are exact.
const STEPS: i64 = 256;

/// Rows of pixels that are drawn at once.
const BAND: usize = 16;

/// From the eye to the centre of the model, in radii of the model.
const DISTANCE: f64 = 4.0;

/// The longer side of a picture that is given no size.
const DEFAULT_SIDE: f64 = 800.0;

/// The way to each light as the eye sees it, and its strength.
const LIGHTS: [(Vec3, f64); 2] = [([-0.48, 0.2, 0.854], 0.72), ([0.8, 0.0, 0.6], 0.14)];

/// A camera that looks at the centre of a [`Mesh`] in perspective, and fits it to the picture.
///
/// ```
/// use inkcast::surface::{Mesh, View};
/// use inkcast::{FillRule, kurbo::Rect};
///
/// let cube = Mesh::extrude(Rect::new(0.0, 0.0, 1.0, 1.0), FillRule::NonZero, 1.0, 0.01)?;
/// let image = View::new().angles(30.0, 20.0).size(64, 64).render(&cube)?;
/// assert_ne!(image.pixel(0, 0), image.pixel(image.width() / 2, image.height() / 2));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct View {
    angles: [f64; 2],
    size: Option<(u32, u32)>,
    color: Color,
    background: Color,
}

impl Default for View {
    fn default() -> Self {
        let (color, background) = (Color::rgb(226, 150, 84), Color::rgb(255, 255, 255));
        Self { angles: [20.0, 20.0], size: None, color, background }
    }
}

impl View {
    /// A copper model on white, seen from 20° to the right and 20° above.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves the eye from the positive z axis to the right and then up, in degrees.
    #[must_use]
    pub fn angles(self, azimuth: f64, elevation: f64) -> Self {
        Self { angles: [azimuth, elevation], ..self }
    }

    /// Sets the size in pixels. Without one, the picture has the model's shape and a longer side
    /// of 800.
    #[must_use]
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: Some((width, height)), ..self }
    }

    /// Sets the model's colour in full light. Its alpha fades the model as a whole.
    #[must_use]
    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets the colour behind the model.
    #[must_use]
    pub fn background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// Draws the mesh. Both sides of a surface are lit.
    ///
    /// # Errors
    /// If an angle is not finite, or the size is zero or past the limits of an [`Image`].
    pub fn render(&self, mesh: &Mesh) -> Result<Image> {
        if !self.angles.iter().all(|angle| angle.is_finite()) {
            return Err(Error::invalid("the angles of a view must be finite"));
        }
        let axes = self.axes();
        let mut points = project(mesh.positions(), axes);
        let (width, height) = self.fit(&mut points)?;
        let mut rgba = Vec::with_capacity(4 * pixel_count(width, height)?);
        let normals: Vec<_> = mesh.normals().iter().map(|&n| axes.map(|a| dot(a, n))).collect();
        let corners = |index: usize| mesh.triangles()[index].map(|i| points[i as usize]);
        let mut bands = vec![Vec::new(); (height as usize).div_ceil(BAND)];
        for index in 0..mesh.triangles().len() {
            let [a, b, c] = corners(index).map(|point| point[1] as usize / (BAND * SAMPLES));
            let reached = bands.iter_mut().take(a.max(b).max(c) + 1).skip(a.min(b).min(c));
            reached.for_each(|band| band.push(index));
        }
        let stride = width as usize * SAMPLES;
        for (number, triangles) in bands.iter().enumerate() {
            let rows = BAND.min(height as usize - number * BAND) * SAMPLES;
            let samples = vec![Sample::default(); stride * rows];
            let mut band = Band { samples, stride, top: number * BAND * SAMPLES };
            for &index in triangles {
                let normals = mesh.corner_normals()[index].map(|i| normals[i as usize]);
                band.draw(corners(index), normals);
            }
            for row in band.samples.chunks(stride * SAMPLES) {
                rgba.extend((0..stride).step_by(SAMPLES).flat_map(|x| {
                    self.develop(row.chunks(stride).flat_map(|line| &line[x..x + SAMPLES]))
                }));
            }
        }
        Image::from_rgba(width, height, rgba).map(Image::drawn_by_inkcast)
    }

    /// The eye's right, up and backwards.
    fn axes(&self) -> [Vec3; 3] {
        let [(sa, ca), (se, ce)] = self.angles.map(|angle| libm::sincos(angle.to_radians()));
        [[ca, 0.0, -sa], [-sa * se, ce, -ca * se], [sa * ce, se, ca * ce]]
    }

    /// Moves projected points to the samples of the picture, and returns its size.
    fn fit(&self, points: &mut [Vec3]) -> Result<(u32, u32)> {
        let (low, high) = bounds(points);
        let [across, down, _] = sub(high, low);
        let longer = across.max(down);
        let side = |extent: f64| (DEFAULT_SIDE * (0.92 * extent / longer + 0.08)).round() as u32;
        let (width, height) = self.size.unwrap_or((side(across), side(down)));
        if width == 0 || height == 0 {
            return Err(Error::invalid("a view must be at least 1 pixel wide and high"));
        }
        let room = [width, height].map(|side| f64::from(side) * SAMPLES as f64);
        let margins = (0.08 * room[0].max(room[1])).min(0.5 * room[0].min(room[1]));
        let scale = ((room[0] - margins) / across).min((room[1] - margins) / down);
        for point in points {
            for axis in 0..2 {
                let middle = (low[axis] + high[axis]) / 2.0;
                point[axis] = (point[axis] - middle) * scale + room[axis] / 2.0;
            }
        }
        Ok((width, height))
    }

    fn develop<'a>(&self, samples: impl Iterator<Item = &'a Sample>) -> [u8; 4] {
        let (count, light) = (samples.filter(|sample| sample.nearness > 0.0))
            .fold((0.0, 0.0), |(count, light), sample| (count + 1.0, light + sample.light));
        let [front, back] = [self.color, self.background].map(|c| c.to_array().map(f64::from));
        let share = front[3] / 255.0 / (SAMPLES * SAMPLES) as f64;
        let behind = (1.0 - share * count) * back[3] / 255.0;
        let alpha = share * count + behind;
        let channel = |i: usize| (front[i] * share * light + back[i] * behind) / alpha.max(1e-9);
        [channel(0), channel(1), channel(2), 255.0 * alpha].map(|value| (value + 0.5) as u8)
    }
}

fn bounds(points: &[Vec3]) -> (Vec3, Vec3) {
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NAN, pick))
    };
    (extreme(f64::min), extreme(f64::max))
}

/// Each point on the screen with y down, and the inverse of its depth, which is linear there.
fn project(positions: &[Vec3], axes: [Vec3; 3]) -> Vec<Vec3> {
    let (low, high) = bounds(positions);
    let centre = [0, 1, 2].map(|axis| low[axis] / 2.0 + high[axis] / 2.0);
    let [x, y, z] = sub(high, centre);
    let radius = libm::hypot(libm::hypot(x, y), z);
    let project = |&position: &Vec3| {
        let offset = sub(position, centre).map(|value| value / radius);
        let [x, y, z] = axes.map(|axis| dot(axis, offset));
        [x, -y, 1.0].map(|value| value / (DISTANCE - z))
    };
    positions.iter().map(project).collect()
}

#[derive(Clone, Copy, Default)]
struct Sample {
    /// The inverse of the depth, or 0 where nothing is drawn.
    nearness: f64,
    light: f64,
}

struct Band {
    samples: Vec<Sample>,
    stride: usize,
    top: usize,
}

impl Band {
    /// A sample on a shared edge belongs to both triangles, so none falls between them.
    fn draw(&mut self, corners: [Vec3; 3], normals: [Vec3; 3]) {
        let [a, b, c] = corners.map(|[x, y, _]| [x, y].map(|v| (v * STEPS as f64) as i64));
        let side = |p: [i64; 2], q: [i64; 2], [x, y]: [i64; 2]| {
            (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0])
        };
        let area = side(a, b, c);
        if area == 0 {
            return;
        }
        let (sign, (low, high)) = (area.signum(), bounds(&corners));
        let bottom = self.top + self.samples.len() / self.stride;
        for y in (low[1] as usize).max(self.top)..bottom.min(high[1] as usize + 1) {
            for x in low[0] as usize..self.stride.min(high[0] as usize + 1) {
                // Shifted within the pixel, so that its 16 samples share no column or row.
                let shift = |other: usize| (2 * (other % SAMPLES) as i64 + 1) * STEPS / 8;
                let at = [x as i64 * STEPS + shift(y), (y as i64 + 1) * STEPS - shift(x)];
                let shares = [side(b, c, at), side(c, a, at), side(a, b, at)].map(|s| s * sign);
                if shares.iter().any(|&share| share < 0) {
                    continue;
                }
                let weights = [0, 1, 2].map(|i| shares[i] as f64 * corners[i][2]);
                let nearness = weights.iter().sum::<f64>() / area.abs() as f64;
                let sample = &mut self.samples[(y - self.top) * self.stride + x];
                if nearness > sample.nearness {
                    // With y down, the outside of a triangle has negative area.
                    let mixed = |axis: usize| -sign as f64 * dot(weights, normals.map(|n| n[axis]));
                    *sample = Sample { nearness, light: light([0, 1, 2].map(mixed)) };
                }
            }
        }
    }
}

fn light(normal: Vec3) -> f64 {
    let normal = unit(normal).unwrap_or([0.0, 0.0, 1.0]);
    LIGHTS.iter().fold(0.25, |sum, &(way, strength)| sum + strength * dot(normal, way).max(0.0))
}
