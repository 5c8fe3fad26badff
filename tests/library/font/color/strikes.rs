use inkcast::kurbo::{Rect, Shape};

use super::*;

/// Four pixels square, with a blue top half.
fn png(bottom: Color) -> Vec<u8> {
    let rgba = [BLUE, bottom].map(|color| color.to_array().repeat(8)).concat();
    Image::from_rgba(4, 4, rgba).unwrap().encode_png().unwrap()
}

fn record(kind: &[u8; 4], data: Vec<u8>) -> Vec<u8> {
    [words(&[1, 2]), kind.to_vec(), data].concat()
}

/// A size, and the records of some glyphs.
type Strike = (i32, Vec<(u32, Vec<u8>)>);

fn sbix(strikes: &[Strike]) -> Font {
    let count = font_with(&[]).glyph_count();
    let (mut table, mut body) = (words(&[1, 1, 0, strikes.len() as i32]), Vec::new());
    for (size, records) in strikes {
        table.extend(longs(&[8 + 4 * strikes.len() + body.len()]));
        let (mut offsets, mut data) = (Vec::new(), Vec::<u8>::new());
        for glyph in 0..=count {
            offsets.push(8 + 4 * count as usize + data.len());
            data.extend(records.iter().filter(|r| r.0 == glyph).flat_map(|r| &r.1));
        }
        body.extend([words(&[*size, 72]), longs(&offsets), data].concat());
    }
    font_with(&[(b"sbix", [table, body].concat())])
}

fn glyph(character: char) -> u32 {
    font_with(&[]).glyph_id(character).unwrap().0
}

/// In whole font units.
fn bounds(font: &Font, glyph: u32, size: f64) -> Rect {
    scene_of(font, glyph, size).unwrap().ink_bounds(Affine::IDENTITY).unwrap().unwrap().round()
}

#[test]
fn the_smallest_strike_that_is_large_enough_is_used() {
    let space = glyph(' ');
    let full = |size| (size, vec![(space, record(b"png ", png(RED)))]);
    let font = sbix(&[full(20), full(10), (80, vec![]), full(40)]);
    for (size, unit) in [(3.0, 100.0), (10.0, 100.0), (10.5, 50.0), (40.0, 25.0), (500.0, 25.0)] {
        assert_eq!(
            bounds(&font, space, size),
            Rect::new(1.0, 2.0, 5.0, 6.0).scale_from_origin(unit)
        );
    }
    let image = render(&scene_of(&font, space, 10.0).unwrap());
    assert_eq!([20, 59].map(|y| image.pixel(10, y).unwrap()), [RED, BLUE]);
    assert!(is_plain(&font, glyph('A')));
}

#[test]
fn duplicates_are_followed_and_other_types_reported() {
    let [space, a, b, c, d] = [' ', 'A', 'B', 'C', 'D'].map(glyph);
    let dupe = |of: u32| record(b"dupe", words(&[of as i32]));
    let (picture, cut) = (record(b"png ", png(RED)), record(b"png ", png(RED)[..40].to_vec()));
    let records = vec![
        (space, picture),
        (a, dupe(space)),
        (b, dupe(b)),
        (c, record(b"jpg ", vec![0])),
        (d, cut),
    ];
    let font = sbix(&[(10, records)]);
    let corner = font.outline(GlyphId(a)).unwrap().bounding_box().origin();
    assert_eq!(bounds(&font, a, 10.0), bounds(&font, space, 10.0) + corner.to_vec2());
    for (glyph, cause) in [(b, "cycle"), (c, "jpg"), (d, "damaged")] {
        assert!(scene_of(&font, glyph, 10.0).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

/// A font with one strike of 10 pixels an em, in which glyph 1 has bearings of 1 and 6.
fn cbdt(format: i32, data: &[u8]) -> Font {
    let image = [vec![4, 4, 1, 6, 5], longs(&[data.len()]), data.to_vec()].concat();
    let strike = [longs(&[56, 24, 1, 0]), vec![0; 24], words(&[1, 1]), vec![10, 10, 32, 1]];
    let index = [words(&[1, 1, 0, 8, 1, format]), longs(&[4, 0, image.len()])];
    let cblc = [words(&[3, 0, 0, 1]), strike.concat(), index.concat()].concat();
    font_with(&[(b"CBLC", cblc), (b"CBDT", [words(&[3, 0]), image].concat())])
}

#[test]
fn cbdt_pictures_stand_on_their_bearings() {
    let font = cbdt(17, &png(GREEN));
    assert_eq!(bounds(&font, 1, 64.0), Rect::new(100.0, 200.0, 500.0, 600.0));
    let image = render(&scene_of(&font, 1, 100.0).unwrap());
    assert_eq!([20, 59].map(|y| image.pixel(49, y).unwrap()), [GREEN, BLUE]);
    assert!(is_plain(&font, 2));
    let raw = scene_of(&cbdt(1, &[0; 64]), 1, 10.0).unwrap_err();
    assert!(raw.to_string().contains("only PNG"), "{raw}");
}
