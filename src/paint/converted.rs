//! Painting on a caller's pixels that are not premultiplied RGBA.

use fearless_simd::Level;

use super::mix::{Mix, mix};
use super::packed::mix_channels;
use crate::Color;
use crate::image::{PixelBuffer, PixelFormat, PixelView, premultiply, swap_red_and_blue};
use crate::raster::{CoverageView, Levels, PixelBox, Run, TILE, dispatch_256};

/// Visits the part of each row of each run that lies in `area`.
#[inline(always)]
pub(super) fn for_each_row(
    coverage: CoverageView<'_>,
    area: PixelBox,
    mut visit: impl FnMut(Run, PixelBox, u32),
) {
    for &run in coverage.runs {
        let shown = run.area().intersect(area);
        if !shown.is_empty() {
            for y in shown.rows() {
                visit(run, shown, y);
            }
        }
    }
}

/// Has `paint` work on a premultiplied copy of the pixels under `coverage`.
pub(crate) fn paint_on_copy(
    level: Level,
    coverage: CoverageView<'_>,
    (target, copy): (&mut PixelView<'_>, &mut PixelBuffer),
    paint: impl FnOnce(&mut PixelView<'_>),
) {
    let area = coverage.runs.iter().fold(PixelBox::default(), |all, run| all.union(run.area()));
    // Shading starts its work on such a column.
    let area = PixelBox { left: area.left / 16 * 16, ..area }.intersect(target.area);
    if area.is_empty() {
        return;
    }
    copy.move_to(area);
    let (copy, format) = (&mut copy.view(), target.format);
    dispatch_256!(level, _simd => for_each_row(coverage, area, #[inline(always)] |_, shown, y| {
        format.load(target.bytes(shown.columns(), y), copy.row_from(shown.left, y));
    }));
    paint(copy);
    dispatch_256!(level, _simd => for_each_row(coverage, area, #[inline(always)] |_, shown, y| {
        format.store(copy.row_from(shown.left, y), target.bytes(shown.columns(), y));
    }));
}

/// Lays one colour over the pixels, without a copy where their format allows.
pub(crate) fn mix_color(
    level: Level,
    color: Color,
    coverage: CoverageView<'_>,
    (target, copy): (&mut PixelView<'_>, &mut PixelBuffer),
) {
    let own = premultiply(color.to_array());
    match target.format {
        PixelFormat::PremultipliedBgra => {
            mix(level, Mix::Color(swap_red_and_blue(own)), coverage, target)
        }
        PixelFormat::Xrgb if cfg!(target_endian = "little") => {
            mix(level, Mix::Color(swap_red_and_blue(own)), coverage, target);
            for_each_row(coverage, target.area, |_, shown, y| {
                for word in target.bytes(shown.columns(), y).as_chunks_mut().0 {
                    *word = (u32::from_le_bytes(*word) & 0xFF_FFFF).to_le_bytes();
                }
            });
        }
        PixelFormat::StraightRgba => match is_opaque(coverage, target) {
            // Opaque pixels are the same, premultiplied or not.
            true => mix(level, Mix::Color(own), coverage, target),
            false => mix_straight(color, coverage, target),
        },
        PixelFormat::Rgb | PixelFormat::Bgr => {
            mix_channels::<3, 12>(level, color, coverage, target)
        }
        PixelFormat::Grey | PixelFormat::Alpha => {
            mix_channels::<1, 4>(level, color, coverage, target)
        }
        _ => paint_on_copy(level, coverage, (target, copy), |copy| {
            mix(level, Mix::Color(own), coverage, copy)
        }),
    }
}

fn is_opaque(coverage: CoverageView<'_>, target: &mut PixelView<'_>) -> bool {
    let mut common = u32::MAX;
    for_each_row(coverage, target.area, |_, shown, y| {
        let pixels = target.bytes(shown.columns(), y).as_chunks().0;
        common = pixels.iter().fold(common, |common, &pixel| common & u32::from_le_bytes(pixel));
    });
    common >> 24 == 255
}

/// Mixes without premultiplying, which would round the colour of a faint pixel.
fn mix_straight(color: Color, coverage: CoverageView<'_>, target: &mut PixelView<'_>) {
    // Neighbours tend to be alike, so the last result is kept.
    let mut last = ([0; 4], 0, [0; 4]);
    for_each_row(coverage, target.area, |run, shown, y| {
        let (levels, row) = (coverage.levels(run), (y % TILE) as usize);
        for (x, pixel) in target.bytes(shown.columns(), y).as_chunks_mut().0.iter_mut().enumerate()
        {
            let level = match levels {
                Levels::Flat(levels) => levels[row],
                Levels::Varying(tiles) => tiles[x / 4][4 * row + x % 4],
            };
            if level == 0 || color.a == 0 {
                continue;
            }
            if (*pixel, level) != (last.0, last.1) {
                let [r, g, b, a] = *pixel;
                last = (*pixel, level, color.over(Color { r, g, b, a }, level).to_array());
            }
            *pixel = last.2;
        }
    });
}
