//! Exif data: the way that a camera was held, and a picture's resolution.

use std::io::Cursor;

use exif::experimental::Writer;
use exif::{Field, In, Rational, Reader, Tag, Value};

/// The width, height and pixels of a photo, turned as its Exif data says.
pub(super) fn upright(
    width: u32,
    height: u32,
    rgba: Vec<u8>,
    exif: Option<Vec<u8>>,
) -> (u32, u32, Vec<u8>) {
    // Whether the stored rows are columns, and whether x and y count from the far side there.
    let (swaps, flips_x, flips_y) = match exif.and_then(orientation) {
        Some(2) => (false, true, false),
        Some(3) => (false, true, true),
        Some(4) => (false, false, true),
        Some(5) => (true, false, false),
        Some(6) => (true, false, true),
        Some(7) => (true, true, true),
        Some(8) => (true, true, false),
        _ => return (width, height, rgba),
    };
    let (new_width, new_height) = if swaps { (height, width) } else { (width, height) };
    let (pixels, mut turned) = (rgba.as_chunks::<4>().0, Vec::with_capacity(rgba.len() / 4));
    for row in 0..new_height {
        turned.extend((0..new_width).map(|column| {
            let (x, y) = if swaps { (row, column) } else { (column, row) };
            let (x, y) =
                (if flips_x { width - 1 - x } else { x }, if flips_y { height - 1 - y } else { y });
            pixels[y as usize * width as usize + x as usize]
        }));
    }
    (new_width, new_height, turned.into_flattened())
}

fn orientation(data: Vec<u8>) -> Option<u32> {
    // Some writers keep JPEG's prefix in other formats, and many leave a damaged field somewhere.
    let data = data.strip_prefix(b"Exif\0\0").unwrap_or(&data).to_vec();
    let exif = Reader::new().continue_on_error(true).read_raw(data);
    let exif = exif.or_else(|error| error.distill_partial_result(drop)).ok()?;
    exif.get_field(Tag::Orientation, In::PRIMARY)?.value.get_uint(0)
}

/// Exif data that gives only a resolution.
pub(super) fn resolution(dpi: f64) -> Result<Vec<u8>, exif::Error> {
    const INCHES: u16 = 2;
    let field = |tag, value| Field { tag, ifd_num: In::PRIMARY, value };
    let ratio =
        || Value::Rational(vec![Rational { num: (dpi * 1000.0).round() as u32, denom: 1000 }]);
    let fields = [
        field(Tag::XResolution, ratio()),
        field(Tag::YResolution, ratio()),
        field(Tag::ResolutionUnit, Value::Short(vec![INCHES])),
    ];
    let (mut writer, mut data) = (Writer::new(), Cursor::new(Vec::new()));
    fields.iter().for_each(|field| writer.push_field(field));
    writer.write(&mut data, true).map(|()| data.into_inner())
}
