//! Tables and faults that few fonts have.

use inkcast::font::GlyphId;
use inkcast::kurbo::{Affine, Shape};
use inkcast::{Font, Text};

use super::build::*;
use super::letter;

/// An `fvar` table with one axis, `TEST`, from 0 to 100.
fn one_axis() -> ([u8; 4], Vec<u8>) {
    (
        *b"fvar",
        [
            words(&[1, 0, 16, 2, 1, 20, 0, 8]),
            b"TEST".to_vec(),
            words(&[0, 0, 0, 0, 100, 0, 0, 256]),
        ]
        .concat(),
    )
}

/// A `GSUB` table whose `ccmp` has one lookup of this type.
fn substitution(kind: u16, subtable: &[u16]) -> ([u8; 4], Vec<u8>) {
    let scripts = [words(&[1]), b"DFLT".to_vec(), words(&[8, 4, 0, 0, 0xFFFF, 1, 0])].concat();
    let features = [words(&[1]), b"ccmp".to_vec(), words(&[8, 0, 1, 0])].concat();
    (
        *b"GSUB",
        [
            words(&[1, 0, 10, 30, 44]),
            scripts,
            features,
            words(&[1, 4, kind, 0, 1, 8]),
            words(subtable),
        ]
        .concat(),
    )
}

fn with(mut tables: Tables, extra: impl IntoIterator<Item = ([u8; 4], Vec<u8>)>) -> Font {
    tables.extend(extra);
    truetype(&tables)
}

#[test]
fn a_blank_letter_goes_to_the_next_font_or_is_reported() {
    let text = Text::new("AB\u{200B} \u{A0}")
        .font(&truetype(&with_glyphs(&[('A', box_glyph(9, 9, &[]))])));
    assert_eq!(text.layout().unwrap().missing(), ['B']);
    assert!(text.clone().strict(true).layout().is_err());
    let layout = text.fallback(&Font::builtin()).layout().unwrap();
    assert_eq!(
        (layout.glyphs()[0].font, layout.glyphs()[1].font, layout.missing()),
        (0, 1, &[][..])
    );
}

#[test]
fn the_blank_letters_of_an_icon_font_still_spell_its_icons() {
    let ligature =
        substitution(4, &[1, 8, 1, 14, 1, 1, id_of('a'), 1, 4, id_of('X'), 2, id_of('b')]);
    let icons = with(with_glyphs(&[('X', box_glyph(9, 9, &[]))]), [ligature]);
    let layout = Text::new("ab b").font(&icons).fallback(&Font::builtin()).layout().unwrap();
    assert_eq!(layout.glyphs().iter().map(|glyph| glyph.font).collect::<Vec<_>>(), [0, 0, 1]);
    assert!(Text::new("ab").font(&icons).strict(true).layout().is_ok());
}

#[test]
fn a_glyph_that_the_font_lacks_is_left_out_with_a_warning() {
    let font = with(tables_of(TRUETYPE), [substitution(1, &[2, 8, 1, 0xFFFF, 1, 1, id_of('b')])]);
    let [with_b, without] = ["abc", "ac"]
        .map(|string| Text::new(string).font(&font).features("-kern").layout().unwrap());
    assert_eq!(with_b.ink_bounds(), without.ink_bounds());
    assert!(with_b.font_warnings()[0].contains("left out") && without.font_warnings().is_empty());
}

#[test]
fn a_font_of_graphite_rules_gets_a_warning() {
    let mut tables = tables_of(TRUETYPE);
    tables.remove(b"GSUB");
    let layout = Text::new("é").font(&with(tables, [(*b"Silf", vec![0; 4])])).layout().unwrap();
    assert!(layout.font_warnings()[0].contains("Graphite"));
}

#[test]
fn a_glyph_that_only_one_reader_takes_is_drawn() {
    // A stem without its width, which FreeType passes over.
    let charstring =
        [&[139, 139, 139, 1, 139, 139, 139, 3][..], super::BOX, &[super::END_CHAR]].concat();
    assert_eq!(super::cff_glyph(&charstring, &[]).unwrap().area().abs(), 5000.0);
}

#[test]
fn a_component_of_one_point_lends_its_varied_metrics() {
    const USE_MY_METRICS: u16 = 0x200;
    let dot = [words(&[1, 0, 0, 0, 0, 0, 0]), vec![1], words(&[0, 0]), vec![0]].concat();
    let composite =
        words(&[0xFFFF, 0, 0, 9, 9, 0x23, id_of('a'), 0, 0, USE_MY_METRICS | 3, id_of('b'), 0, 0]);
    let tables = with_glyphs(&[('a', box_glyph(100, 100, &[])), ('b', dot), ('c', composite)]);
    // At the end of the axis, the dot moves by 70 and its left side by 30.
    let deltas =
        [words(&[1, 12, 8, 0xA000, 0x4000]), vec![0, 0, 0, 4, 70, 30, 0, 0, 0, 0x84]].concat();
    let count = truetype(&tables).glyph_count() as usize;
    let starts: Vec<_> =
        (0..=count).map(|id| if id > id_of('b').into() { deltas.len() } else { 0 }).collect();
    let header =
        [words(&[1, 0, 1, 0, 0, 0, count as u16, 1]), longs(&[20 + 4 * starts.len()])].concat();
    let font = with(tables, [one_axis(), (*b"gvar", [header, longs(&starts), deltas].concat())]);
    let left = |value| letter(&font.with_variation("TEST", value).unwrap(), 'c').bounding_box().x0;
    assert_eq!(left(100.0) - left(0.0), -30.0);
}

#[test]
fn avar_bends_an_axis() {
    let map = words(&[1, 0, 0, 1, 4, 0xC000, 0xC000, 0, 0, 0x2000, 0x4000, 0x4000, 0x4000]);
    let (bent, weight) = (with(tables_of(VARIABLE), [(*b"avar", map)]), |font: &Font, value| {
        letter(&font.with_variation("wght", value).unwrap(), 'a')
    });
    assert_eq!(weight(&bent, 650.0), weight(&Font::builtin(), 900.0));
    assert_eq!(weight(&bent, 525.0), weight(&Font::builtin(), 650.0));
}

#[test]
fn varc_places_its_components() {
    const MOVED_AND_SCALED: [u8; 2] = [0x81, 0x30];
    let component = [&MOVED_AND_SCALED[..], &words(&[id_of('H'), 50, 70, 2048])].concat();
    let records = [longs(&[1]), vec![1, 1, 1 + component.len() as u8], component].concat();
    let table =
        [words(&[1, 0]), longs(&[24, 0, 0, 0, 30]), words(&[1, 1, id_of('A')]), records].concat();
    let font = with(tables_of(TRUETYPE), [(*b"VARC", table)]);
    let expected = Affine::new([2.0, 0.0, 0.0, 2.0, 50.0, 70.0]) * letter(&font, 'H');
    assert_eq!(letter(&font, 'A').bounding_box(), expected.bounding_box());
}

#[test]
fn a_variation_selector_picks_its_glyph_and_its_font() {
    let plain = [words(&[12, 0]), longs(&[28, 0, 1, 0x61, 0x61, id_of('a').into()])].concat();
    let selectors = [
        words(&[14]),
        longs(&[30, 1]),
        vec![0, 0xFE, 0],
        longs(&[0, 21, 1]),
        vec![0, 0, 0x61],
        words(&[id_of('Z')]),
    ]
    .concat();
    let cmap = [words(&[0, 2, 0, 5, 0, 48, 3, 10, 0, 20]), plain, selectors].concat();
    let text = Text::new("a\u{FE00}").fallback(&with(tables_of(TRUETYPE), [(*b"cmap", cmap)]));
    let glyph = text.layout().unwrap().glyphs()[0];
    assert_eq!((glyph.font, glyph.id), (1, GlyphId(id_of('Z').into())));
}
