//! Cutting text into rows and cells.

use std::fmt::Display;

use super::error;
use super::lines::{bracketed, is_note, lines};
use super::number::{is_value, starts_like_number};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Space,
    Comma,
    Semicolon,
    Tab,
}

/// A line that is not empty, or one point of a line that lists several.
pub(super) struct Row<'a> {
    pub(super) line: usize,
    pub(super) text: &'a str,
    /// Without their quotes and the spaces around them.
    pub(super) cells: Vec<&'a str>,
    pub(super) is_spaced: bool,
}

impl<'a> Row<'a> {
    pub(super) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or("")
    }

    /// The columns that are not empty.
    pub(super) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    pub(super) fn error(&self, problem: impl Display) -> Error {
        error(self.line, self.text.trim(), problem)
    }
}

impl Separator {
    fn of_line(line: &str) -> Self {
        let bare: String = line.trim().split('"').step_by(2).collect();
        if bare.contains(';') {
            Self::Semicolon
        } else if bare.contains('\t') && !bare.contains(",\t") {
            Self::Tab
        } else if bare.contains(',') && !mixes_commas_and_plain_numbers(&bare) {
            Self::Comma
        } else {
            Self::Space
        }
    }

    /// The one that most lines with digits have. Titles come first, so later lines break a tie.
    fn of_lines(lines: &[(usize, &str)]) -> Self {
        let mut votes = [Self::Space, Self::Comma, Self::Semicolon, Self::Tab].map(|s| (s, (0, 0)));
        for &(number, line) in lines.iter().filter(|(_, line)| line.contains(char::is_numeric)) {
            let (_, (count, last)) = &mut votes[Self::of_line(line) as usize];
            (*count, *last) = (*count + 1, number);
        }
        votes.into_iter().max_by_key(|vote| vote.1).map_or(Self::Comma, |vote| vote.0)
    }

    pub(super) fn row(self, line: usize, text: &str) -> Row<'_> {
        Row { line, text, cells: self.cells(text), is_spaced: self == Self::Space }
    }

    fn cells(self, line: &str) -> Vec<&str> {
        let mut is_quoted = false;
        let separates = |c: char| {
            is_quoted ^= c == '"';
            !is_quoted
                && match self {
                    Self::Space => c == ' ' || c == '\t',
                    Self::Comma => c == ',',
                    Self::Semicolon => c == ';',
                    Self::Tab => c == '\t',
                }
        };
        let cells = line.split(separates).map(|cell| {
            let cell = cell.trim();
            cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell).trim()
        });
        cells.filter(|cell| self != Self::Space || !cell.is_empty()).collect()
    }
}

/// Whether the line is like `1,5 2`, in which the comma can only be a decimal one.
fn mixes_commas_and_plain_numbers(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    words.iter().all(|word| is_value(word) && !word.starts_with(',') && !word.ends_with(','))
        && words.iter().any(|word| !word.contains(','))
        && words.len() <= 3
}

/// A text in rows, and its notes with their lines.
pub(super) struct Table<'a> {
    pub(super) separator: Separator,
    pub(super) rows: Vec<Row<'a>>,
    pub(super) notes: Vec<(usize, &'a str)>,
}

/// `dimensions` is how many coordinates its points have.
pub(super) fn split(text: &str, dimensions: usize) -> Result<Table<'_>> {
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    let (notes, lines): (Vec<_>, Vec<_>) =
        lines(text).into_iter().partition(|(_, line)| is_note(line));
    // Each point in brackets counts as a line of its own.
    let apart = |(number, line)| {
        bracketed(line).unwrap_or_else(|| vec![line]).into_iter().map(move |part| (number, part))
    };
    let lines: Vec<_> = lines.into_iter().flat_map(apart).collect();
    let separator = match lines[..] {
        // A lone `0,0 5` is a list that was cut short, not one point.
        [(_, line)] if Separator::of_line(line) == Separator::Space && line.contains(',') => {
            Separator::Comma
        }
        _ => Separator::of_lines(&lines),
    };
    if separator == Separator::Comma && dimensions == 2 {
        refuse_two_readings(&lines)?;
    }
    let mut rows = Vec::new();
    for (line, text) in lines {
        let is_list = separator == Separator::Comma && starts_like_number(text.trim_start());
        let parts = if is_list { listed_points(text) } else { vec![text] };
        let row = |text| separator.row(line, text);
        rows.extend(parts.into_iter().map(row).filter(|row| row.filled().next().is_some()));
    }
    Ok(Table { separator, rows, notes })
}

/// Cuts a line at the spaces that lie between two numbers.
fn listed_points(line: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let (mut last, mut is_after_space) = (' ', false);
    for (at, c) in line.char_indices() {
        if c == ' ' || c == '\t' {
            is_after_space = true;
            continue;
        }
        let ends_number = last.is_ascii_digit() || last == '.';
        if is_after_space && ends_number && starts_like_number(&line[at..]) {
            parts.push(&line[start..at]);
            start = at;
        }
        (last, is_after_space) = (c, false);
    }
    parts.push(&line[start..]);
    parts
}

/// Lines that are all like `1,5 2,5` hold two points each, or one with decimal commas.
fn refuse_two_readings(lines: &[(usize, &str)]) -> Result<()> {
    let is_decimal = |word: &str| {
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        word.split_once(',').is_none_or(|(whole, part)| !whole.contains('.') && is_digits(part))
    };
    let is_pair = |line: &str| {
        line.split_whitespace().count() == 2
            && listed_points(line).len() == 2
            && line.split_whitespace().all(is_decimal)
    };
    let data: Vec<_> = lines.iter().filter(|(_, line)| starts_like_number(line.trim())).collect();
    match data[..] {
        [&(line, text), _, ..] if data.iter().all(|(_, line)| is_pair(line)) => Err(error(
            line,
            text.trim(),
            "could be two points, or one with decimal commas; \
             put one point on each line, with a semicolon between x and y",
        )),
        _ => Ok(()),
    }
}
