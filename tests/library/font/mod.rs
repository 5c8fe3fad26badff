//! Font formats, character maps and variations.

mod bitmaps;
pub(crate) mod build;
mod color;
#[cfg(feature = "hinting")]
mod hinting;
mod rare;
#[cfg(feature = "svg")]
mod svg_table;

use build::*;
use inkcast::font::{GlyphId, apply_instance, apply_variations};
use inkcast::kurbo::{BezPath, Rect, Shape};
use inkcast::{ErrorKind, Font, Text};

const TRUETYPE_TAG: &[u8; 4] = &[0, 1, 0, 0];

/// Moves to (10, 20), then draws 100 right, 50 up and 100 left.
const BOX: &[u8] = &[149, 159, 21, 239, 189, 39, 6];
const END_CHAR: u8 = 14;

fn open(bytes: impl Into<Vec<u8>>) -> Font {
    Font::from_bytes(bytes.into(), 0).unwrap()
}

fn letter(font: &Font, character: char) -> BezPath {
    font.outline(font.glyph_id(character).unwrap()).unwrap()
}

fn with_table(font: &[u8], tag: &[u8; 4], table: Vec<u8>) -> Font {
    let mut tables = tables_of(font);
    tables.insert(*tag, table);
    open(sfnt(font.first_chunk().unwrap(), &tables, 0))
}

fn cff_glyph(charstring: &[u8], subroutines: &[&[u8]]) -> inkcast::Result<BezPath> {
    with_table(CFF, b"CFF ", cff(charstring, subroutines)).outline(GlyphId(0))
}

#[test]
fn dotsection_is_passed_over() {
    let path = cff_glyph(&[&[12, 0], BOX, &[12, 0, END_CHAR]].concat(), &[]).unwrap();
    assert_eq!(path.bounding_box(), Rect::new(10.0, 20.0, 110.0, 70.0));
    assert_eq!(path.area().abs(), 5000.0);
}

#[test]
fn the_font_matrix_maps_charstrings_to_the_em() {
    // 0.002, 0, 0.001, 0.002, 0.01 and 0.
    let (one, two) = ([30, 0xA0, 0x01, 0xFF], [30, 0xA0, 0x02, 0xFF]);
    let matrix = [&two[..], &[139], &one, &two, &[30, 0xA0, 0x1F, 139, 12, 7]].concat();
    let table = cff_with_entries(&matrix, &[BOX, &[END_CHAR]].concat(), &[]);
    let font = with_table(CFF, b"CFF ", table);
    let bounds = font.outline(GlyphId(0)).unwrap().bounding_box();
    let ems = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|n| n / font.units_per_em());
    for (found, expected) in ems.into_iter().zip([0.05, 0.04, 0.3, 0.14]) {
        assert!((found - expected).abs() < 1e-5, "{ems:?}");
    }
}

/// The variable font with these line metrics, and a Windows set of 900 and 300.
fn with_metrics(hhea: [i16; 3], typographic: [i16; 3], prefers_typographic: bool) -> Tables {
    let mut tables = tables_of(VARIABLE);
    let mut set = |tag: &[u8; 4], at: usize, values: &[i16]| {
        let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_be_bytes()).collect();
        tables.get_mut(tag).unwrap()[at..][..bytes.len()].copy_from_slice(&bytes);
    };
    set(b"hhea", 4, &hhea);
    set(b"OS/2", 0, &[4]);
    set(b"OS/2", 62, &[i16::from(prefers_typographic) << 7]);
    set(b"OS/2", 68, &typographic);
    set(b"OS/2", 74, &[900, 300]);
    tables
}

fn line_metrics(font: &Font) -> [f64; 3] {
    let metrics = font.metrics();
    [metrics.ascender, metrics.descender, metrics.line_gap]
}

#[test]
fn line_metrics_come_whole_from_the_first_set_that_has_a_height() {
    let (hhea, typographic) = ([800, -200, 10], [700, -100, 20]);
    for (tables, expected) in [
        (with_metrics(hhea, typographic, false), hhea),
        (with_metrics(hhea, typographic, true), typographic),
        (with_metrics(hhea, [0; 3], true), hhea),
        (with_metrics([0; 3], typographic, false), typographic),
        (with_metrics([0; 3], [0; 3], false), [900, -300, 0]),
        (with_metrics([800, 0, 0], typographic, false), [800, 0, 0]),
        (with_metrics([-800, 200, -5], typographic, false), [800, -200, 0]),
    ] {
        assert_eq!(line_metrics(&open(sfnt(TRUETYPE_TAG, &tables, 0))), expected.map(f64::from));
    }
}

#[test]
fn mvar_moves_the_ascender_of_either_set() {
    // One delta, which adds 100 at the heavy end.
    let store = words(&[1, 0, 12, 1, 0, 22, 1, 1, 0, 0x4000, 0x4000, 1, 1, 1, 0, 100]);
    let mvar = [words(&[1, 0, 0, 8, 1, 20]), b"hasc".to_vec(), words(&[0, 0]), store].concat();
    for (prefers_typographic, ascender) in [(false, 900.0), (true, 800.0)] {
        let mut tables = with_metrics([800, -200, 0], [700, -200, 0], prefers_typographic);
        tables.insert(*b"MVAR", mvar.clone());
        let font = open(sfnt(TRUETYPE_TAG, &tables, 0)).with_variation("wght", 900.0).unwrap();
        assert_eq!(line_metrics(&font), [ascender, -200.0, 0.0]);
    }
}

#[test]
fn a_varied_glyph_is_refused_just_past_the_limit_on_work() {
    // Glyph 0 has all its points at the origin, and sets of deltas that each move one of them.
    let outline = |sets: u16| {
        let flags = [[0x39, 255].repeat(16), vec![0x31, 0]].concat();
        let glyph = [words(&[1, 0, 0, 0, 0, 4096, 0]), flags].concat();
        let headers = words(&[6, 0xA000, 0x4000]).repeat(sets.into());
        let deltas = [1, 0, 0, 1, 5, 5].repeat(sets.into());
        let data = [words(&[sets, 4 + 6 * sets]), headers, deltas].concat();
        let header = words(&[1, 0, 1, 0, 0, 28, 1, 1, 0, 28]);
        let mut tables = tables_of(VARIABLE);
        tables.get_mut(b"head").unwrap()[51] = 1;
        tables.insert(*b"loca", longs(&[0, glyph.len()]));
        tables.insert(*b"glyf", glyph);
        tables.insert(*b"gvar", [header, longs(&[0, data.len()]), data].concat());
        let font = open(sfnt(TRUETYPE_TAG, &tables, 0));
        assert!(font.outline(GlyphId(0)).is_ok(), "the default has no deltas to apply");
        font.with_variation("wght", 900.0).unwrap().outline(GlyphId(0))
    };
    assert!(outline(1).is_ok());
    // 64 times the square of 4,096 is the limit.
    assert_eq!(outline(65).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_damaged_charstring_is_an_error() {
    assert!(cff_glyph(&[END_CHAR], &[]).unwrap().is_empty());
    for charstring in [&[21, END_CHAR][..], &[0, 0, 0], &[139, 29, END_CHAR], &BOX[..5]] {
        assert_eq!(cff_glyph(charstring, &[]).unwrap_err().kind(), ErrorKind::Font);
    }
}

#[test]
fn subroutines_that_multiply_are_refused() {
    // Each of eight levels calls the next ten times.
    let level = |next: u8| [[32 + next, 29].repeat(10), vec![11]].concat();
    let levels: Vec<_> = (1..=8).map(level).chain([vec![11]]).collect();
    let levels: Vec<_> = levels.iter().map(Vec::as_slice).collect();
    let error = cff_glyph(&[32, 29, END_CHAR], &levels).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}

#[test]
fn cff2_needs_no_variation_store_and_keeps_fractions() {
    let mut tables = tables_of(CFF);
    tables.remove(b"CFF ");
    // The box starts at x = 10.5.
    tables.insert(*b"CFF2", cff2(&[&[255, 0, 10, 128, 0], &BOX[1..]].concat()));
    let font = open(sfnt(b"OTTO", &tables, 0));
    let bounds = font.outline(GlyphId(0)).unwrap().bounding_box();
    assert_eq!(bounds, Rect::new(10.5, 20.0, 110.5, 70.0));
    assert_eq!(font.describe().outlines, Some("CFF2"));
}

#[test]
fn each_face_of_a_collection_follows_its_own_version_tag() {
    let mut tables = tables_of(TRUETYPE);
    tables.insert(*b"CFF ", cff(&[BOX, &[END_CHAR]].concat(), &[]));
    let first = sfnt(TRUETYPE_TAG, &tables, 20);
    let second = sfnt(b"OTTO", &tables, 20 + first.len());
    let header = [b"ttcf".to_vec(), longs(&[1 << 16, 2, 20, 20 + first.len()])].concat();
    let faces = open([header, first, second].concat()).faces().unwrap();
    assert_eq!(faces.len(), 2);
    assert_eq!(letter(&faces[0], 'A'), letter(&open(TRUETYPE), 'A'));
    assert_eq!(faces[1].outline(GlyphId(0)).unwrap().area().abs(), 5000.0);
}

/// A `cmap` of format 6 in which `code` alone has a glyph.
fn one_code([platform, encoding, language]: [u16; 3], code: u16, glyph: GlyphId) -> Vec<u8> {
    words(&[0, 1, platform, encoding, 0, 12, 6, 12, language, code, 1, glyph.0 as u16])
}

#[test]
fn legacy_character_maps_serve_look_up_and_shaping() {
    let plain = open(TRUETYPE);
    let glyph = plain.glyph_id('A').unwrap();
    let ink =
        |font: &Font, c: char| Text::new(c.to_string()).font(font).layout().unwrap().ink_bounds();
    for (kind, code, character) in [
        ([1, 0, 0], 0xDA, '⁄'),
        ([1, 0, 18], 0xDA, 'Ğ'),
        ([1, 0, 16], 0xDE, 'Þ'),
        ([1, 0, 19], 0xA9, 'Š'),
        ([1, 0, 38], 0xAE, 'Ă'),
        ([1, 7, 0], 0x80, 'А'),
        ([1, 29, 0], 0xFC, 'Ł'),
        ([3, 0, 0], 0xF061, 'a'),
    ] {
        let font = with_table(TRUETYPE, b"cmap", one_code(kind, code, glyph));
        assert_eq!(font.glyph_id(character), Some(glyph), "{character}");
        assert_eq!(font.glyph_id('b'), None);
        assert_eq!(font.coverage()[0], character..=character);
        assert_eq!(ink(&font, character), ink(&plain, 'A'), "{character}");
    }
}

#[test]
fn a_macintosh_font_needs_no_sorted_directory() {
    let plain = open(TRUETYPE);
    let mut tables = tables_of(TRUETYPE);
    tables.insert(*b"cmap", one_code([1, 0, 0], 65, plain.glyph_id('A').unwrap()));
    let mut bytes = sfnt(TRUETYPE_TAG, &tables, 0);
    bytes[12..][..16 * tables.len()].as_chunks_mut::<16>().0.reverse();
    let bounds = |font: &Font| Text::new("AA").font(font).layout().unwrap().line_bounds();
    assert_eq!(bounds(&open(bytes)), bounds(&plain));
}

#[test]
fn avar_2_moves_outlines_and_advances() {
    // No segment map, and a store whose one delta adds a half at the heavy end, in proportion.
    let header = [words(&[2, 0, 0, 1, 0]), longs(&[0, 18])].concat();
    let store = words(&[1, 0, 12, 1, 0, 22, 1, 1, 0, 0x4000, 0x4000, 1, 1, 1, 0, 0x2000]);
    let mapped = with_table(VARIABLE, b"avar", [header, store].concat());
    let linear = with_table(VARIABLE, b"avar", words(&[1, 0, 0, 1, 0]));
    // From 400 to 900, half of the way becomes three quarters.
    let mapped = mapped.with_variation("wght", 650.0).unwrap();
    let linear = linear.with_variation("wght", 775.0).unwrap();
    assert_eq!(letter(&mapped, 'g'), letter(&linear, 'g'));
    let ink = |font: &Font| Text::new("mmm").font(font).layout().unwrap().ink_bounds();
    assert_eq!(ink(&mapped), ink(&linear));
}

#[test]
fn a_thin_default_starts_at_400_and_short_tags_are_padded() {
    let mut axes = tables_of(VARIABLE)[b"fvar"].clone();
    axes[24..28].copy_from_slice(&longs(&[100 << 16]));
    let thin = &with_table(VARIABLE, b"fvar", axes.clone()).axes()[0];
    assert_eq!((thin.default, thin.value), (100.0, 400.0));
    axes[16..20].copy_from_slice(b"M1  ");
    let short = with_table(VARIABLE, b"fvar", axes).with_variations("M1=900").unwrap();
    assert_eq!(short.axes()[0].tag, "M1");
    assert_eq!(letter(&short, 'l'), letter(&open(VARIABLE).with_instance("Black").unwrap(), 'l'));
}

#[test]
fn an_axis_or_instance_is_unknown_only_if_no_font_has_it() {
    let fonts = [open(CFF), Font::builtin()];
    assert_eq!(apply_variations(&fonts, "wght=650").unwrap()[1].axes()[0].value, 650.0);
    assert_eq!(apply_instance(&fonts, "extra-BOLD").unwrap()[1].axes()[0].value, 800.0);
    let message = apply_variations(&fonts, "wdth=80").unwrap_err().to_string();
    assert!(message.contains("not a variable font") && message.contains("wght (100 to 900)"));
    assert!(apply_instance(&fonts, "Wide").unwrap_err().to_string().contains("Medium"));
}

#[test]
fn coverage_agrees_with_look_up() {
    let font = open(CFF);
    let found = ('\0'..=char::MAX).filter(|&c| font.glyph_id(c).is_some());
    assert!(font.coverage().into_iter().flatten().eq(found));
}

#[cfg(feature = "woff")]
#[test]
fn woff_and_woff2_give_the_plain_font_or_an_error() {
    let tables = tables_of(CFF);
    // Where each format states a size: of the first table, and of the whole font.
    for (mut packed, size_at) in [(woff(&tables), 56), (woff2(&tables), 16)] {
        assert_eq!(letter(&open(&*packed), 'g'), letter(&open(CFF), 'g'));
        for len in [4, 13, 30, 100, packed.len() / 2] {
            let error = Font::from_bytes(packed[..len].to_vec(), 0).unwrap_err();
            assert!(error.to_string().contains("cut short"), "{error}");
        }
        packed[size_at] = 0x7F;
        assert_eq!(Font::from_bytes(packed, 0).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}
