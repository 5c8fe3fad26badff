//! Fonts that map characters only in a Macintosh encoding.
//!
//! The shaper takes every such map for Mac Roman, or passes over it. So it is given a Unicode
//! `cmap` in place of the font's own, and shaping, look-up and coverage all read that.

use std::sync::Arc;

use harfrust::Tag;
use harfrust::font::{Blob, Source, TableFunction};
use ttf_parser::cmap::{Subtable0, Subtable4, Subtable6};
use ttf_parser::{GlyphId, RawFace};

use super::face::{Face, find};
use super::sanitize::number_at;

// The characters for bytes 128 to 255. The lower half is ASCII.
const ROMAN: &str = "\
    ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";
const ICELANDIC: &str = "\
    ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûüÝ°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€ÐðÞþý·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";
const TURKISH: &str = "\
    ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸĞğİıŞş‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙ\u{F8A0}ˆ˜¯˘˙˚¸˝˛ˇ";
const CROATIAN: &str = "\
    ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®Š™´¨≠ŽØ∞±≤≥∆µ∂∑∏š∫ªºΩžø\
    ¿¡¬√ƒ≈Ć«Č…\u{A0}ÀÃÕŒœĐ—“”‘’÷◊\u{F8FF}©⁄€‹›Æ»–·‚„‰ÂćÁčÈÍÎÏÌÓÔđÒÚÛÙıˆ˜¯πË˚¸Êæˇ";
const ROMANIAN: &str = "\
    ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ĂȘ∞±≤≥¥µ∂∑∏π∫ªºΩăș\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›Țț‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";
const GREEK: &str = "\
    Ä¹²É³ÖÜ΅àâä΄¨çéèêë£™îï•½‰ôö¦€ùûü†ΓΔΘΛΞΠß®©ΣΪ§≠°·Α±≤≥¥ΒΕΖΗΙΚΜΦΫΨΩ\
    άΝ¬ΟΡ≈Τ«»…\u{A0}ΥΧΆΈœ–―“”‘’÷ΉΊΌΎέήίόΏύαβψδεφγηιξκλμνοπώρστθωςχυζϊϋΐΰ\u{AD}";
const CYRILLIC: &str = "\
    АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ†°Ґ£§•¶І®©™Ђђ≠Ѓѓ∞±≤≥іµґЈЄєЇїЉљЊњ\
    јЅ¬√ƒ≈∆«»…\u{A0}ЋћЌќѕ–—“”‘’÷„ЎўЏџ№Ёёяабвгдежзийклмнопрстуфхцчшщъыьэю€";
const CENTRAL_EUROPEAN: &str = "\
    ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü†°Ę£§•¶ß®©™ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅ\
    ņŃ¬√ńŇ∆«»…\u{A0}ňŐÕőŌ–—“”‘’÷◊ōŔŕŘ‹›řŖŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ";

/// The tables that the shaper should read for this face of `bytes`.
pub(super) fn shaping_source(face: &Face, bytes: Blob, face_index: u32) -> Source {
    let Some(cmap) = unicode_cmap(face).map(Blob::from) else {
        return bytes.into();
    };
    let table = move |tag: Tag| {
        if tag == Tag::new(b"cmap") {
            return Some(cmap.clone());
        }
        Some(find(&RawFace::parse(&bytes, face_index).ok()?, &tag.to_be_bytes())?.to_vec().into())
    };
    TableFunction::new(Arc::new(table)).into()
}

fn unicode_cmap(face: &Face) -> Option<Vec<u8>> {
    let table = face.table(b"cmap")?;
    let records = (0..number_at(table, 2, 2)?).map_while(|i| {
        let field = |offset, len| number_at(table, 4 + 8 * i + offset, len);
        Some((field(0, 2)?, field(2, 2)?, table.get(field(4, 4)?..)?))
    });
    // The Unicode platform, or Windows with symbols or Unicode.
    if records.clone().any(|record| matches!(record, (0, ..) | (3, 0 | 1 | 10, _))) {
        return None;
    }
    let (map, upper_half) = records
        .filter(|record| record.0 == 1)
        .find_map(|(_, script, map)| Some((map, upper_half(script, number_at(map, 4, 2)?)?)))?;
    let characters = ('\0'..='\x7F').chain(upper_half.chars());
    let mut pairs: Vec<_> = (characters.zip(0..))
        .filter_map(|(character, code)| Some((character.into(), glyph_index(map, code)?.0.into())))
        .collect();
    pairs.sort_unstable();
    Some(write_cmap(&pairs))
}

/// Reads only the formats whose counts have 16 bits.
fn glyph_index(subtable: &[u8], code: u32) -> Option<GlyphId> {
    match number_at(subtable, 0, 2)? {
        0 => Subtable0::parse(subtable)?.glyph_index(code),
        4 => Subtable4::parse(subtable)?.glyph_index(code),
        6 => Subtable6::parse(subtable)?.glyph_index(code),
        _ => None,
    }
}

/// A subtable's `language` is Apple's language code plus one.
fn upper_half(script: usize, language: usize) -> Option<&'static str> {
    Some(match (script, language.checked_sub(1)) {
        (0, Some(14)) | (6, _) => GREEK,
        // Icelandic and Faroese.
        (0, Some(15 | 30)) => ICELANDIC,
        (0, Some(17)) => TURKISH,
        // Croatian and Slovenian.
        (0, Some(18 | 40)) => CROATIAN,
        (0, Some(37)) => ROMANIAN,
        // Lithuanian, Polish, Hungarian, Estonian, Latvian, Czech and Slovak.
        (0, Some(24..=28 | 38 | 39)) | (29, _) => CENTRAL_EUROPEAN,
        (0, _) => ROMAN,
        (7, _) => CYRILLIC,
        _ => return None,
    })
}

/// A `cmap` with one subtable of format 12, from sorted pairs of code point and glyph.
fn write_cmap(pairs: &[(u32, u32)]) -> Vec<u8> {
    let count = pairs.len() as u32;
    // Version 0 and one record; Windows, all of Unicode; the subtable's offset.
    let header = [1, 3 << 16 | 10, 12];
    // The format, length, language and number of groups.
    let subtable = [12 << 16, 16 + 12 * count, 0, count];
    let groups = pairs.iter().flat_map(|&(code, glyph)| [code, code, glyph]);
    header.into_iter().chain(subtable).chain(groups).flat_map(u32::to_be_bytes).collect()
}
