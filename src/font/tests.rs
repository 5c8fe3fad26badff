use kurbo::Shape;

use super::*;

const TRUETYPE: &[u8] = include_bytes!("../../fonts/Quicksand-Regular.ttf");
const CFF: &[u8] = include_bytes!("../../fonts/LeagueSpartan-Regular.otf");

fn outline_of(font: &Font, character: char) -> Result<BezPath> {
    font.outline(font.glyph_id(character).unwrap())
}

fn glyph_of(character: char) -> ttf_parser::GlyphId {
    let font = Font::from_bytes(TRUETYPE, 0).unwrap();
    ttf_parser::GlyphId(font.glyph_id(character).unwrap().0 as u16)
}

/// The TrueType font with the start of the data for `A` overwritten.
fn with_patched_a(patch: impl FnOnce(u16) -> Vec<u16>) -> Font {
    let face = Face::parse(TRUETYPE, 0).unwrap();
    let table = |tag| face.raw_face().table(ttf_parser::Tag::from_bytes(tag)).unwrap();
    let (count, format) =
        (face.tables().maxp.number_of_glyphs, face.tables().head.index_to_location_format);
    let locations = ttf_parser::loca::Table::parse(count, format, table(b"loca")).unwrap();
    let glyph = glyph_of('A');
    let table_start = table(b"glyf").as_ptr().addr() - TRUETYPE.as_ptr().addr();
    let start = table_start + locations.glyph_range(glyph).unwrap().start;
    let patch: Vec<u8> = patch(glyph.0).into_iter().flat_map(u16::to_be_bytes).collect();
    let mut bytes = TRUETYPE.to_vec();
    bytes[start..][..patch.len()].copy_from_slice(&patch);
    Font::from_bytes(bytes, 0).unwrap()
}

#[test]
fn every_glyph_reads_and_only_the_space_in_ascii_is_empty() {
    let bold = Font::builtin().with_variation("wght", 700.0).unwrap();
    let [truetype, cff] = [TRUETYPE, CFF].map(|bytes| Font::from_bytes(bytes, 0).unwrap());
    for font in [Font::builtin(), bold, truetype, cff] {
        for id in 0..font.glyph_count() {
            font.outline(GlyphId(id)).unwrap();
        }
        for character in ' '..='~' {
            assert_eq!(outline_of(&font, character).unwrap().is_empty(), character == ' ');
        }
        assert!(font.outline(GlyphId(font.glyph_count())).is_err());
        assert_eq!(font.glyph_id('\u{E01}'), None);
    }
}

#[test]
fn a_damaged_glyph_is_an_error_and_spares_the_others() {
    let font = with_patched_a(|_| vec![0x7000]);
    assert_eq!(outline_of(&font, 'A').unwrap_err().kind(), ErrorKind::Font);
    assert!(!outline_of(&font, 'B').unwrap().is_empty());
}

#[test]
fn a_composite_that_contains_itself_is_refused() {
    let font = with_patched_a(|itself| vec![0xFFFF, 0, 0, 0, 0, 0x22, itself, 0, 0x02, itself, 0]);
    assert_eq!(outline_of(&font, 'A').unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_component_can_be_placed_by_matching_points() {
    // The later parts have their point 0 matched to point 0, so all three lie on each other.
    let part = glyph_of('l').0;
    let words = vec![0xFFFF, 0, 0, 0, 0, 0x22, part, 0, 0x20, part, 0, 0, part, 0];
    let font = with_patched_a(|_| words);
    let [one, three] = ['l', 'A'].map(|character| outline_of(&font, character).unwrap());
    assert!((three.area() / one.area() - 3.0).abs() < 0.01);
    assert!((three.bounding_box().width() - one.bounding_box().width()).abs() < 1.0);
}

#[test]
fn a_component_offset_is_scaled_only_if_its_flags_say_so() {
    // Half the size, and 200 units up.
    let bottom = |flags: u16| {
        let words = vec![0xFFFF, 0, 0, 0, 0, 0x0B | flags, glyph_of('l').0, 0, 200, 0x2000];
        let font = with_patched_a(|_| words);
        let [whole, half] = ['l', 'A'].map(|c| outline_of(&font, c).unwrap().bounding_box().y0);
        half - whole / 2.0
    };
    for (flags, expected) in [(0, 200.0), (0x0800, 100.0), (0x1000, 200.0), (0x1800, 200.0)] {
        assert!((bottom(flags) - expected).abs() <= 0.5, "{flags:#x}: {}", bottom(flags));
    }
}

#[test]
fn the_side_bearing_places_the_outline() {
    let plain = outline_of(&Font::from_bytes(TRUETYPE, 0).unwrap(), 'A').unwrap();
    let face = Face::parse(TRUETYPE, 0).unwrap();
    let x_min = face.tables().glyf.unwrap().bbox(glyph_of('A')).unwrap().x_min;
    let contours = plain.iter().filter(|&element| element == kurbo::PathEl::ClosePath).count();
    let font = with_patched_a(|_| vec![contours as u16, (x_min + 100).cast_unsigned()]);
    assert_eq!(outline_of(&font, 'A').unwrap(), kurbo::Affine::translate((-100.0, 0.0)) * plain);
}

#[test]
fn weight_adds_ink_and_starts_at_400() {
    let ink = |list| {
        outline_of(&Font::builtin().with_variations(list).unwrap(), 'l').unwrap().area().abs()
    };
    assert!(ink("wght=100") < ink("") && ink("") < ink("wght=700"));
    assert_eq!(ink(""), ink("wght=400"));
    assert_eq!(ink("wght=5000"), ink("'wght' 900"));
}

#[test]
fn errors_name_their_cause() {
    let message = |result: Result<Font>| result.unwrap_err().to_string();
    assert!(message(Font::builtin().with_variations("wdth=80")).contains("wght (100 to 900)"));
    assert!(message(Font::builtin().with_variations("wght")).contains("AXIS=NUMBER"));
    assert!(message(Font::builtin().with_variations("wght=NaN")).contains("finite"));
    assert!(message(Font::from_bytes(CFF, 1)).contains("no face 1"));
    assert!(message(Font::from_bytes(b"plain text", 0)).contains("not a TrueType"));
    assert!(message(Font::from_bytes(&CFF[..40], 0)).contains("cut short"));
    assert!(message(Font::open("absent.ttf")).starts_with("absent.ttf: "));
}

#[test]
fn fonts_cross_threads() {
    let font = Font::builtin();
    let there = std::thread::scope(|scope| scope.spawn(|| font.clone()).join().unwrap());
    assert_eq!(outline_of(&there, 'g').unwrap(), outline_of(&font, 'g').unwrap());
}
