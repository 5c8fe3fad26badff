//! Finds the values that ttf-parser cannot be given.
//!
//! It asserts that a read ends within 32 bits, and does some sums in 16 bits. A damaged font could
//! so make a debug build panic.

pub(super) fn number_at(data: &[u8], offset: usize, len: usize) -> Option<usize> {
    let bytes = data.get(offset..)?.get(..len)?;
    Some(bytes.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// Whether a collection has room for the faces that it counts. True of any other file.
pub(super) fn collection_is_safe(file: &[u8]) -> bool {
    ttf_parser::fonts_in_collection(file).is_none_or(|count| count as usize <= file.len() / 4)
}

/// `usWinDescent` is negated as a signed number.
pub(super) fn os2_is_safe(table: &[u8]) -> bool {
    number_at(table, 76, 2) != Some(0x8000)
}

/// The lengths of rows of deltas, and the positions of regions, must fit 16 bits.
pub(super) fn mvar_is_safe(table: &[u8]) -> bool {
    const MAX_AXES: usize = 64;
    let check = || {
        let store = table.get(number_at(table, 10, 2)?..)?;
        let axes = number_at(store, number_at(store, 2, 4)?, 2)?;
        // Subtables that overlap could make this walk quadratic.
        let mut budget = store.len();
        for subtable in 0..number_at(store, 6, 2)? {
            let data = store.get(number_at(store, 8 + 4 * subtable, 4)?..)?;
            let (wide, regions) = (number_at(data, 2, 2)? & 0x7FFF, number_at(data, 4, 2)?);
            budget = budget.checked_sub(regions).filter(|_| wide + regions <= 0x7FFF)?;
            for i in 0..regions {
                u16::try_from(number_at(data, 6 + 2 * i, 2)? * axes + MAX_AXES).ok()?;
            }
        }
        Some(())
    };
    check().is_some()
}

// Operators of a CFF DICT whose last operand is an offset.
const CHARSTRINGS: usize = 17;
const PRIVATE: usize = 18;
const SUBROUTINES: usize = 19;
const FONT_DICTS: usize = 12 << 8 | 36;

/// Every INDEX must end within the table.
pub(super) fn cff_is_safe(table: &[u8]) -> bool {
    let check = || {
        let names = Index::at(table, number_at(table, 2, 1)?.max(4))?;
        let tops = Index::at(table, names.end()?)?;
        let strings = Index::at(table, tops.end()?)?;
        Index::at(table, strings.end()?)?;
        let top = tops.item(0)?;
        if let [.., offset] = operands(top, CHARSTRINGS)?[..] {
            Index::at(table, offset)?;
        }
        if let [.., offset] = operands(top, FONT_DICTS)?[..] {
            let dicts = Index::at(table, offset)?;
            // A glyph chooses its dictionary with one byte.
            (0..dicts.count.min(256)).try_for_each(|i| check_subroutines(table, dicts.item(i)?))?;
        }
        check_subroutines(table, top)
    };
    check().is_some()
}

fn check_subroutines(table: &[u8], dict: &[u8]) -> Option<()> {
    if let [.., len, start] = operands(dict, PRIVATE)?[..]
        && let [.., offset] = operands(table.get(start..)?.get(..len)?, SUBROUTINES)?[..]
    {
        Index::at(table, start.checked_add(offset)?)?;
    }
    Some(())
}

/// The operands of `wanted`, or none if it is absent. `None` if the DICT is damaged or huge, has
/// the operator twice, or gives it more than two operands or any but whole, unsigned ones.
fn operands(dict: &[u8], wanted: usize) -> Option<Vec<usize>> {
    let (mut stack, mut found, mut at) = (Vec::new(), None, 0);
    while let Some(first) = number_at(dict, at, 1) {
        let next = |len| number_at(dict, at + 1, len);
        let (len, operand) = match first {
            28 => (3, next(2).filter(|&n| n < 1 << 15)),
            29 => (5, next(4).filter(|&n| n < 1 << 31)),
            30 => (2 + dict[at + 1..].iter().position(|b| b & 15 == 15 || b >> 4 == 15)?, None),
            32..=246 => (1, first.checked_sub(139)),
            247..=250 => (2, Some((first - 247) * 256 + next(1)? + 108)),
            251..=254 => (2, None),
            _ => {
                let len = if first == 12 { 2 } else { 1 };
                if number_at(dict, at, len)? == wanted {
                    let whole: Vec<usize> = stack.iter().copied().collect::<Option<_>>()?;
                    (whole.len() <= 2 && found.replace(whole).is_none()).then_some(())?;
                }
                stack.clear();
                at += len;
                continue;
            }
        };
        stack.push(operand);
        at = Some(at + len).filter(|&at| at <= 0xFFFF)?;
    }
    Some(found.unwrap_or_default())
}

struct Index<'a> {
    table: &'a [u8],
    start: usize,
    count: usize,
}

impl<'a> Index<'a> {
    fn at(table: &'a [u8], start: usize) -> Option<Self> {
        let index = Self { table, start, count: number_at(table, start, 2)? };
        (index.end()? <= table.len()).then_some(index)
    }

    /// Where in the table an item starts.
    fn position(&self, item: usize) -> Option<usize> {
        let width = number_at(self.table, self.start + 2, 1).filter(|n| (1..=4).contains(n))?;
        let offset = number_at(self.table, self.start + 3 + item * width, width)?;
        offset.checked_sub(1)?.checked_add(self.start + 3 + (self.count + 1) * width)
    }

    fn end(&self) -> Option<usize> {
        if self.count == 0 { Some(self.start + 2) } else { self.position(self.count) }
    }

    fn item(&self, item: usize) -> Option<&'a [u8]> {
        self.table.get(self.position(item)?..self.position(item + 1)?)
    }
}

/// How many sets of deltas a glyph has in `gvar`, or `None` if one is so long that a position in
/// it would not fit 16 bits.
pub(super) fn delta_sets(gvar: &[u8], glyph: usize) -> Option<usize> {
    let word = |data, offset| number_at(data, offset, 2).unwrap_or(0);
    let data = || {
        let offset = match word(gvar, 14) & 1 {
            0 => 2 * number_at(gvar, 20 + 2 * glyph, 2)?,
            _ => number_at(gvar, 20 + 4 * glyph, 4)?,
        };
        let width = 2 << (word(gvar, 14) & 1);
        let at = |glyph| number_at(gvar, 20 + width * glyph, width);
        (at(glyph) != at(glyph + 1)).then_some(())?;
        gvar.get(number_at(gvar, 16, 4)?..)?.get(offset..)
    };
    let data = data().unwrap_or_default();
    let (count, mut header) = (word(data, 0) & 0x0FFF, 4);
    for _ in 0..count {
        (word(data, header) < 0xFFFE).then_some(())?;
        let flags = word(data, header + 2);
        let tuples = (flags >> 15) + 2 * (flags >> 14 & 1);
        header += 4 + 2 * word(gvar, 4) * tuples;
    }
    Some(count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::face::Face;

    const CFF: &[u8] = include_bytes!("../../fonts/LeagueSpartan-Regular.otf");
    const VARIABLE: &[u8] = include_bytes!("../../fonts/Inter-roman.var.ttf");
    const ENDLESS_INDEX: [u8; 11] = [0, 1, 4, 0, 0, 0, 1, 255, 255, 255, 255];

    #[test]
    fn sound_tables_pass() {
        assert!(Face::parse(CFF, 0).unwrap().tables().cff.is_some());
        let face = Face::parse(VARIABLE, 0).unwrap();
        assert_eq!(face.tables().mvar.is_some(), face.table(b"MVAR").is_some());
        assert!(face.tables().os2.is_some());
        assert!(delta_sets(face.table(b"gvar").unwrap(), 2).unwrap() > 0);
    }

    #[test]
    fn an_endless_index_is_found_wherever_it_is() {
        // A header, no names, one top DICT, no strings, no subroutines; then offset 20.
        let table = |dict: [u8; 5], rest: &[&[u8]]| {
            [&[1, 0, 4, 1, 0, 0, 0, 1, 1, 1, 6], &dict[..], &[0; 4], &rest.concat()].concat()
        };
        for (index, is_safe) in [(&[0, 0][..], true), (&ENDLESS_INDEX, false)] {
            assert_eq!(cff_is_safe(&table([139, 0, 0, 159, 17], &[index])), is_safe);
            assert_eq!(cff_is_safe(&table([139, 0, 159, 12, 36], &[index])), is_safe);
            assert_eq!(cff_is_safe(&table([139, 0, 141, 159, 18], &[&[141, 19], index])), is_safe);
        }
        assert!(!cff_is_safe(&[&[1, 0, 4, 1][..], &ENDLESS_INDEX].concat()));
    }

    #[test]
    fn endless_counts_do_not_reach_the_parser() {
        assert!(Face::parse(b"ttcf\0\x01\0\0\xFF\xFF\xFF\xFF", 0).is_err());
        let cff2 = [2, 0, 5, 0, 2, 150, 17, 255, 255, 255, 254, 1];
        let cmap = [[0, 0, 0, 1], [0, 3, 0, 10], [0, 0, 0, 12], [0, 12, 0, 0], [0; 4], [0; 4]];
        for (tag, table) in
            [(b"CFF2", &cff2[..]), (b"cmap", &[&cmap.concat(), &[255; 4][..]].concat())]
        {
            // The table takes the place of `cmap`.
            let mut font = CFF.to_vec();
            let record = font.windows(4).position(|tag| tag == b"cmap").unwrap();
            let place = [0, font.len() as u32, table.len() as u32].map(u32::to_be_bytes);
            font[record..][..16].copy_from_slice(&[&tag[..], &place.concat()].concat());
            font.extend(table);
            assert_eq!(crate::Font::from_bytes(font, 0).unwrap().glyph_id('A'), None);
        }
    }

    #[test]
    fn sums_that_leave_16_bits_are_found() {
        let mvar = |wide: u16, region: u16| {
            let words = [1, 0, 0, 8, 0, 12, 1, 0, 12, 1, 0, 16, 2, 0, 1, wide, 1, region];
            words.map(u16::to_be_bytes).concat()
        };
        assert!(mvar_is_safe(&mvar(1, 0)));
        assert!(!mvar_is_safe(&mvar(0xFFFF, 0)) && !mvar_is_safe(&mvar(1, 0x8000)));
        assert!(!os2_is_safe(&[0x80, 0].repeat(39)));
        let gvar =
            |len: u16| [1, 0, 1, 0, 0, 0, 1, 0, 0, 24, 0, 4, 1, 8, len, 0].map(u16::to_be_bytes);
        assert_eq!(delta_sets(&gvar(9).concat(), 0), Some(1));
        assert_eq!(delta_sets(&gvar(0xFFFF).concat(), 0), None);
    }
}
