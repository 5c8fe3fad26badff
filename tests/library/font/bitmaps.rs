//! Fonts that have bitmaps in place of outlines.

use inkcast::{Color, Font, Text};

use super::build::*;
use crate::text::clear;

/// Each strike has a size, a depth, and the rows of its `A`, which is 3 by 2 and advances 4.
fn with_strikes(mut tables: Tables, strikes: &[(u8, u8, [u8; 2])]) -> Font {
    let (mut sizes, mut indices, mut data, id) =
        (Vec::new(), Vec::new(), words(&[2, 0]), id_of('A'));
    for &(size, depth, rows) in strikes {
        let start = 8 + 48 * strikes.len() + indices.len();
        sizes.extend(
            [longs(&[start, 24, 1, 0]), vec![0; 24], words(&[id, id]), vec![size, size, depth, 1]]
                .concat(),
        );
        indices.extend([words(&[id, id, 0, 8, 1, 1]), longs(&[data.len(), 0, 7])].concat());
        data.extend([2, 3, 0, 2, 4, rows[0], rows[1]]);
    }
    tables.extend([
        (*b"EBLC", [words(&[2, 0, 0, strikes.len() as u16]), sizes, indices].concat()),
        (*b"EBDT", data),
    ]);
    truetype(&tables)
}

fn alphas(font: &Font, size: f64, (width, height): (u32, u32)) -> Vec<u8> {
    let frame = clear().size(width, height).origin((0.0, f64::from(height) - 0.2));
    let image = Text::new("AA")
        .font(font)
        .size(size)
        .features("-kern")
        .strict(true)
        .color(Color::WHITE)
        .frame(frame)
        .render()
        .unwrap();
    image.to_rgba().into_iter().skip(3).step_by(4).collect()
}

#[test]
fn the_nearest_strike_is_drawn_with_its_own_advance() {
    let strikes = [(10, 1, [0b1010_0000, 0b0100_0000]), (14, 2, [0b0001_1000, 0b1111_1100])];
    let mut without_outlines = with_glyphs(&[]);
    without_outlines.insert(*b"loca", vec![0; 4]);
    for font in [with_glyphs(&[]), without_outlines].map(|tables| with_strikes(tables, &strikes)) {
        assert_eq!(
            alphas(&font, 10.0, (7, 2)),
            [255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 0, 0, 255, 0]
        );
        assert_eq!(alphas(&font, 14.0, (3, 2)), [0, 85, 170, 255, 255, 255]);
        assert!(matches!(alphas(&font, 5.0, (2, 1))[..], [127 | 128, 64]));
        assert_eq!(Text::new("A B").font(&font).layout().unwrap().missing(), ['B']);
    }
}

#[test]
fn a_font_with_outlines_keeps_to_them() {
    let both = with_strikes(tables_of(TRUETYPE), &[(10, 1, [255; 2])]);
    assert_eq!(
        alphas(&both, 10.0, (16, 9)),
        alphas(&truetype(&tables_of(TRUETYPE)), 10.0, (16, 9))
    );
}
