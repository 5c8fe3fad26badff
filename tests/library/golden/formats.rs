//! One picture, stored in each way that PNG has.

use inkcast::golden::{Pixels, Tolerance, compare};
use png::{BitDepth, ColorType};

use super::compare::pixels;

/// A 2x2 picture of these rows, with a `tRNS` chunk unless `clear` is empty.
pub(super) fn stored(color: ColorType, bits: u8, data: &[u8], clear: &[u8]) -> Pixels {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, 2, 2);
    encoder.set_color(color);
    encoder.set_depth(BitDepth::from_u8(bits).unwrap());
    if color == ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 85, 85, 85, 170, 170, 170, 255, 255, 255][..]);
    }
    if !clear.is_empty() {
        encoder.set_trns(clear);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    Pixels::decode_png(&png).unwrap()
}

fn level(a: &Pixels, b: &Pixels) -> u8 {
    assert_eq!(a.size(), b.size());
    compare(a, b, Tolerance::EXACT).max_level
}

#[test]
fn every_colour_type_and_depth_is_the_same_picture() {
    use ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
    let mut rgba = [0, 85, 170, 255].map(|v| [v, v, v, 255]);
    let opaque = pixels(2, &rgba);
    let samples = |channels: &[usize], copies: usize| -> Vec<u8> {
        rgba.iter().flat_map(|p| channels.iter().flat_map(|&i| vec![p[i]; copies])).collect()
    };
    let mut cases = Vec::new();
    for (bits, data) in [(2, vec![0x10, 0xB0]), (4, vec![0x05, 0xAF])] {
        cases.push((Grayscale, bits, data, vec![0, if bits == 2 { 1 } else { 5 }]));
    }
    for (bits, data) in [(2, vec![0x10, 0xB0]), (4, vec![0x01, 0x23]), (8, vec![0, 1, 2, 3])] {
        cases.push((Indexed, bits, data, vec![255, 0]));
    }
    for (bits, copies, key) in [(8, 1, [0, 85]), (16, 2, [85, 85])] {
        cases.push((Grayscale, bits, samples(&[0], copies), key.to_vec()));
        cases.push((Rgb, bits, samples(&[0, 1, 2], copies), key.repeat(3)));
        cases.push((GrayscaleAlpha, bits, samples(&[0, 3], copies), vec![]));
        cases.push((Rgba, bits, samples(&[0, 1, 2, 3], copies), vec![]));
    }
    rgba[1] = [9, 8, 7, 0];
    for (color, bits, data, clear) in cases {
        assert_eq!(level(&stored(color, bits, &data, &[]), &opaque), 0, "{color:?} {bits}");
        if !clear.is_empty() {
            let keyed = stored(color, bits, &data, &clear);
            assert_eq!(level(&keyed, &pixels(2, &rgba)), 0, "{color:?} {bits} with tRNS");
        }
    }
}

#[test]
fn interlacing_changes_nothing() {
    // Adam7 sends a 2x2 picture as three rows, each after a filter byte.
    let rows = [0, 10, 0, 20, 0, 30, 40];
    let (a, b) = rows.iter().fold((1, 0), |(a, b), &v| (a + u16::from(v), b + a + u16::from(v)));
    let zlib =
        [&[0x78, 1, 1, 7, 0, !7, !0][..], &rows, &b.to_be_bytes(), &a.to_be_bytes()].concat();
    let mut info = png::Info::with_size(2, 2);
    info.interlaced = true;
    let mut png = Vec::new();
    let mut writer = png::Encoder::with_info(&mut png, info).unwrap().write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &zlib).unwrap();
    drop(writer);
    let plain = stored(ColorType::Grayscale, 8, &[10, 20, 30, 40], &[]);
    assert_eq!(level(&Pixels::decode_png(&png).unwrap(), &plain), 0);
}

#[test]
fn a_sixteen_bit_difference_rounds_up() {
    let grey = |value: u16| stored(ColorType::Grayscale, 16, &value.to_be_bytes().repeat(4), &[]);
    for (a, b, levels) in [(999, 999, 0), (999, 1000, 1), (1, 258, 1), (1, 259, 2), (0, !0, 255)] {
        assert_eq!(level(&grey(a), &grey(b)), levels, "{a} {b}");
    }
    assert_eq!(level(&grey(0x8081), &pixels(2, &[[128, 128, 128, 255]; 4])), 1);
}
