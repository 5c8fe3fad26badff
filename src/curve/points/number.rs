//! Numbers with a decimal point or a decimal comma.

const SIGNS: [char; 3] = ['+', '-', '−'];

/// What is known of a file's decimal mark.
#[derive(Clone, Copy)]
pub(super) struct Decimals {
    /// The mark of the first number that can be read in one way only.
    seen: Option<char>,
    /// The mark that goes with the file's separator.
    usual: char,
}

impl Decimals {
    pub(super) fn of<'a>(mut cells: impl Iterator<Item = &'a str>, has_semicolons: bool) -> Self {
        let is_clear = |cell: &str| parse(cell).is_some() && !could_be_thousands(cell);
        let seen = cells.find_map(|cell| mark(cell).filter(|_| is_clear(cell)));
        Self { seen, usual: if has_semicolons { ',' } else { '.' } }
    }

    /// The number in `cell`, or what is wrong with it.
    pub(super) fn read(self, cell: &str) -> Result<f64, String> {
        let Some(value) = parse(cell).filter(|value| value.is_finite()) else {
            let is_grouped = parse(&cell.replace([',', '.', '\'', ' ', '\u{A0}', '\u{202F}'], ""));
            return Err(if is_grouped.is_some_and(f64::is_finite) {
                "is not one number; write it without thousands separators, \
                 and use the same separator between values on every line"
            } else {
                "is not a finite number; correct it, or start the line with \"# \" if it is a note"
            }
            .into());
        };
        match mark(cell) {
            Some(mark) if mark != self.seen.unwrap_or(self.usual) && could_be_thousands(cell) => {
                let (whole, decimal) = (cell.replace(mark, ""), cell.replace(mark, "."));
                Err(format!("could be {decimal} or {whole}; write {cell}0 or {whole}"))
            }
            _ => Ok(value),
        }
    }
}

fn mark(cell: &str) -> Option<char> {
    cell.chars().find(|c| matches!(c, '.' | ','))
}

fn parse(cell: &str) -> Option<f64> {
    cell.parse().or_else(|_| cell.replace(',', ".").replace('−', "-").parse()).ok()
}

/// Whether `cell` is like `1,234` or `12.345`.
fn could_be_thousands(cell: &str) -> bool {
    cell.trim_start_matches(SIGNS).split_once(['.', ',']).is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && low.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// Whether `cell` is a number, or what programs write in place of one that they lack.
pub(super) fn is_value(cell: &str) -> bool {
    let is_gap =
        ["NA", "N/A", "null", "none", "-", "?"].iter().any(|g| cell.eq_ignore_ascii_case(g));
    let is_fault = cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A");
    is_gap || is_fault || parse(cell).is_some()
}

pub(super) fn starts_like_number(text: &str) -> bool {
    let digits = text.trim_start_matches(['(', '[']).trim_start_matches(SIGNS);
    digits.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
}
