//! A picture as coloured half blocks, for a terminal.

use inkcast::Image;

/// The most pixels that a preview has from top to bottom, at two a line.
const MAX_HEIGHT: u32 = 200;

/// What shows through clear pixels: a grey on which both black and white can be seen.
const BACKDROP: u64 = 128;

pub(crate) fn terminal_columns() -> u32 {
    terminal_size::terminal_size().map_or(80, |(width, _)| width.0.into())
}

/// The picture, shrunk by a whole factor to fit in `columns`.
pub(crate) fn half_blocks(image: &Image, columns: u32) -> String {
    let step = (image.width().div_ceil(columns.max(1))).max(image.height().div_ceil(MAX_HEIGHT));
    let mut text = String::new();
    for y in (0..image.height()).step_by(2 * step as usize) {
        for x in (0..image.width()).step_by(step as usize) {
            // The upper half is the character's colour, and the lower half its background.
            for (layer, y) in [(38, y), (48, y + step)] {
                if let Some([r, g, b]) = average(image, x, y, step) {
                    text += &format!("\x1b[{layer};2;{r};{g};{b}m");
                }
            }
            text.push('▀');
        }
        text += "\x1b[0m\n";
    }
    text
}

/// The mean colour of a square of pixels, or `None` if it lies outside the picture.
fn average(image: &Image, left: u32, top: u32, side: u32) -> Option<[u64; 3]> {
    let (mut sums, mut weight) = ([0; 3], 0);
    for y in top..image.height().min(top + side) {
        for pixel in (left..left + side).map_while(|x| image.pixel(x, y)) {
            let alpha = u64::from(pixel.a);
            for (sum, channel) in sums.iter_mut().zip(pixel.to_array()) {
                *sum += u64::from(channel) * alpha + BACKDROP * (255 - alpha);
            }
            weight += 255;
        }
    }
    (weight > 0).then(|| sums.map(|sum| (sum + weight / 2) / weight))
}

#[cfg(test)]
mod tests {
    use inkcast::{Color, raster::Mask};

    use super::*;

    #[test]
    fn a_wide_picture_is_averaged_down_to_the_terminal() {
        let mut mask = Mask::new(2, 4).unwrap();
        mask.data_mut()[..5].fill(255);
        let image = Image::from_mask(mask, Color::rgb(200, 0, 40), Color::BLACK);
        assert_eq!(half_blocks(&image, 1), "\x1b[38;2;200;0;40m\x1b[48;2;50;0;10m▀\x1b[0m\n");
        assert_eq!(half_blocks(&image, 80).matches('▀').count(), 4);
    }
}
