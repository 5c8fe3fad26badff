//! Small fonts, put together table by table.

use std::collections::BTreeMap;

pub(crate) const TRUETYPE: &[u8] = include_bytes!("../../../fonts/Quicksand-Regular.ttf");
pub(crate) const CFF: &[u8] = include_bytes!("../../../fonts/LeagueSpartan-Regular.otf");
pub(crate) const VARIABLE: &[u8] = include_bytes!("../../../fonts/Inter-roman.var.ttf");

pub(crate) type Tables = BTreeMap<[u8; 4], Vec<u8>>;

pub(crate) fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub(crate) fn longs(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect()
}

pub(crate) fn tables_of(font: &[u8]) -> Tables {
    let long = |at: usize| u32::from_be_bytes(*font[at..].first_chunk().unwrap()) as usize;
    let records = (0..usize::from(font[5])).map(|index| 12 + 16 * index);
    let table = |at: usize| font[long(at + 8)..][..long(at + 12)].to_vec();
    records.map(|at| (*font[at..].first_chunk().unwrap(), table(at))).collect()
}

/// A font that will stand `start` bytes into its file.
pub(crate) fn sfnt(version: &[u8; 4], tables: &Tables, start: usize) -> Vec<u8> {
    let mut font = [&version[..], &words(&[tables.len() as u16, 0, 0, 0])].concat();
    let mut data = Vec::new();
    for (tag, table) in tables {
        font.extend(tag);
        font.extend(longs(&[0, start + 12 + 16 * tables.len() + data.len(), table.len()]));
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    [font, data].concat()
}

/// A WOFF file whose tables are stored as they are.
#[cfg(feature = "woff")]
pub(crate) fn woff(tables: &Tables) -> Vec<u8> {
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for (tag, table) in tables {
        directory.extend(tag);
        directory.extend(longs(&[
            44 + 20 * tables.len() + data.len(),
            table.len(),
            table.len(),
            0,
        ]));
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    let len = 44 + directory.len() + data.len();
    let sizes = longs(&[len, tables.len() << 16, sfnt(b"OTTO", tables, 0).len()]);
    [b"wOFFOTTO".to_vec(), sizes, vec![0; 24], directory, data].concat()
}

/// A WOFF2 file with one stored Brotli block, for a CFF font under 64 KiB.
#[cfg(feature = "woff")]
pub(crate) fn woff2(tables: &Tables) -> Vec<u8> {
    let mut body = Vec::new();
    for (tag, table) in tables {
        body.push(63);
        body.extend(tag);
        let high = [14, 7].into_iter().map(|shift| table.len() >> shift).filter(|&n| n > 0);
        body.extend(high.map(|n| n as u8 | 0x80).chain([table.len() as u8 & 0x7F]));
    }
    let data: Vec<u8> = tables.values().flatten().copied().collect();
    let block_header = ((data.len() - 1) << 4 | 1 << 20).to_le_bytes();
    let stream = [&block_header[..3], &data, &[3]].concat();
    body.extend(&stream);
    body.resize(body.len().next_multiple_of(4), 0);
    let unpacked = sfnt(b"OTTO", tables, 0).len();
    let sizes = longs(&[48 + body.len(), tables.len() << 16, unpacked, stream.len()]);
    [b"wOF2OTTO".to_vec(), sizes, vec![0; 24], body].concat()
}

/// A CFF INDEX with offsets of one byte, without its count.
fn index(items: &[&[u8]]) -> Vec<u8> {
    let ends = (0..=items.len()).map(|count| 1 + items[..count].concat().len() as u8);
    [1].into_iter().chain(ends).chain(items.concat()).collect()
}

/// A `CFF ` table whose one glyph is `charstring`.
pub(crate) fn cff(charstring: &[u8], subroutines: &[&[u8]]) -> Vec<u8> {
    cff_with_entries(&[], charstring, subroutines)
}

/// The same, with more entries in its top dictionary.
pub(crate) fn cff_with_entries(
    entries: &[u8],
    charstring: &[u8],
    subroutines: &[&[u8]],
) -> Vec<u8> {
    let counted = |items: &[&[u8]]| match items.len() {
        0 => vec![0, 0],
        count => [words(&[count as u16]), index(items)].concat(),
    };
    let front = |offset: u8| {
        // The charstrings, and a private dictionary of two bytes just before them.
        let top = [entries, &[28, 0, offset + 2, 17, 141, 28, 0, offset, 18]].concat();
        let indexes = [counted(&[b"A"]), counted(&[&top]), counted(&[]), counted(subroutines)];
        [vec![1, 0, 4, 1], indexes.concat()].concat()
    };
    [front(front(0).len() as u8), vec![139, 20], counted(&[charstring])].concat()
}

/// A `CFF2` table with no variation store, whose one glyph is `charstring`.
pub(crate) fn cff2(charstring: &[u8]) -> Vec<u8> {
    // The header, the offsets of the charstrings and the font dictionaries, and no subroutines.
    let front = [2, 0, 5, 0, 5, 139 + 26, 17, 139 + 14, 12, 36, 0, 0, 0, 0];
    // One dictionary, whose private part is the two bytes after it.
    let fonts = [longs(&[1]), index(&[&[141, 139 + 24, 18]]), vec![139, 10]].concat();
    [front.to_vec(), fonts, longs(&[1]), index(&[charstring])].concat()
}

/// Inter, with one red layer for each of `characters`.
pub(crate) fn colored(characters: &[char]) -> Vec<u8> {
    let inter = inkcast::Font::builtin();
    let mut glyphs: Vec<_> =
        characters.iter().map(|&c| inter.glyph_id(c).unwrap().0 as u16).collect();
    glyphs.sort_unstable();
    let count = glyphs.len() as u16;
    let mut colr = words(&[0, count, 0, 14, 0, 14 + 6 * count, count]);
    colr.extend(glyphs.iter().zip(0..).flat_map(|(&glyph, layer)| words(&[glyph, layer, 1])));
    colr.extend(glyphs.iter().flat_map(|&glyph| words(&[glyph, 0])));
    let cpal = [words(&[0, 1, 1, 1, 0, 14, 0]), vec![0, 0, 255, 255]].concat();
    let mut tables = tables_of(VARIABLE);
    tables.extend([(*b"COLR", colr), (*b"CPAL", cpal)]);
    sfnt(&[0, 1, 0, 0], &tables, 0)
}

/// Quicksand with other data for some characters' glyphs, and no outline for any other.
pub(crate) fn with_glyphs(glyphs: &[(char, Vec<u8>)]) -> Tables {
    const LOCATION_FORMAT: usize = 51;
    let (font, mut tables) = (inkcast::Font::from_bytes(TRUETYPE, 0).unwrap(), tables_of(TRUETYPE));
    let (mut data, mut starts) = (Vec::new(), vec![0]);
    for id in 0..font.glyph_count() {
        let own = glyphs.iter().filter(|(character, _)| font.glyph_id(*character).unwrap().0 == id);
        data.extend(own.flat_map(|(_, bytes)| bytes));
        starts.push(data.len());
    }
    tables.get_mut(b"head").unwrap()[LOCATION_FORMAT] = 1;
    tables.extend([(*b"glyf", data), (*b"loca", longs(&starts))]);
    tables
}

/// The data of a glyph that is a box from the origin, with some instructions.
pub(crate) fn box_glyph(width: u16, height: u16, instructions: &[u8]) -> Vec<u8> {
    let header = words(&[1, 0, 0, width, height, 3, instructions.len() as u16]);
    let steps = words(&[0, 0, width, 0, 0, height, 0, height.wrapping_neg()]);
    [header, instructions.to_vec(), vec![1; 4], steps].concat()
}

pub(crate) fn truetype(tables: &Tables) -> inkcast::Font {
    inkcast::Font::from_bytes(sfnt(&[0, 1, 0, 0], tables, 0), 0).unwrap()
}

/// The number of a character's glyph in Quicksand.
pub(crate) fn id_of(character: char) -> u16 {
    inkcast::Font::from_bytes(TRUETYPE, 0).unwrap().glyph_id(character).unwrap().0 as u16
}
