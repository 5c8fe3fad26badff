//! A picture of where two images differ.

use super::distance::Distances;
use super::{Criteria, Pixels, Tolerance};
use crate::image::pixel_count;
use crate::{Color, Image, Result};

pub(super) const BEYOND_TOLERANCE: Color = Color::rgb(230, 0, 0);
pub(super) const WITHIN_TOLERANCE: Color = Color::rgb(255, 190, 0);
pub(super) const ONLY_EXPECTED: Color = Color::rgb(0, 90, 255);
pub(super) const ONLY_ACTUAL: Color = Color::rgb(200, 0, 220);
pub(super) const IGNORED: Color = Color::rgb(90, 190, 150);

/// Draws where two images differ, on a picture large enough for both.
///
/// | Colour | Pixels |
/// |---|---|
/// | Pale grey | Equal: a faded copy of the image |
/// | Amber | Different, within the tolerance's levels |
/// | Red | Different beyond that |
/// | Blue | Only in the expected image |
/// | Purple | Only in the actual image |
/// | Green stripes | In a region that [`Criteria`] ignore |
/// | Clear | In neither |
///
/// # Errors
///
/// If a picture that holds both would be larger than [`Image::from_rgba`] allows.
pub fn diff_image(expected: &Pixels, actual: &Pixels, tolerance: Tolerance) -> Result<Image> {
    Criteria::new(tolerance).diff_image(expected, actual)
}

impl Criteria {
    /// Draws where two images differ as [`diff_image`] does, with stripes on the ignored regions.
    ///
    /// # Errors
    ///
    /// As for [`diff_image`].
    pub fn diff_image(&self, expected: &Pixels, actual: &Pixels) -> Result<Image> {
        let (old, new) = (expected.size(), actual.size());
        let (width, height) = (old.0.max(new.0), old.1.max(new.1));
        let count = pixel_count(width, height).map_err(|error| error.about("the diff picture"))?;
        let mut rgba = Vec::with_capacity(count);
        let mut distances = Distances::new(expected, actual, self);
        let mut ignored = vec![false; width as usize];
        for y in 0..height {
            ignored.fill(false);
            self.blank_out(&mut ignored, y, true);
            let levels = if y < old.1.min(new.1) { distances.row(y) } else { None };
            rgba.extend((0..width).map(|x| {
                let color = match (x < old.0 && y < old.1, x < new.0 && y < new.1) {
                    (true, true) if ignored[x as usize] => {
                        striped(faded(expected.color(x, y)), x + y)
                    }
                    (true, true) => match levels.map_or(0, |levels| levels[x as usize]) {
                        0 => faded(expected.color(x, y)),
                        level if level <= self.tolerance.levels => WITHIN_TOLERANCE,
                        _ => BEYOND_TOLERANCE,
                    },
                    (true, false) => ONLY_EXPECTED,
                    (false, true) => ONLY_ACTUAL,
                    (false, false) => Color::TRANSPARENT,
                };
                color.to_array()
            }));
        }
        Image::from_rgba(width, height, rgba.into_flattened())
    }
}

/// Every pixel is tinted, so that a region of any size shows.
fn striped(grey: Color, diagonal: u32) -> Color {
    if diagonal % 8 < 3 { IGNORED } else { Color { r: grey.r - 40, b: grey.b - 20, ..grey } }
}

/// A pale grey. What is behind the pixel is not white, so that white ink on nothing still shows.
fn faded(color: Color) -> Color {
    const BEHIND: u32 = 176;
    let [r, g, b, a] = color.to_array().map(u32::from);
    let luma = (54 * r + 183 * g + 19 * b) / 256;
    let grey = (192 + (luma * a + BEHIND * (255 - a)) / 255 / 4) as u8;
    Color::rgb(grey, grey, grey)
}
