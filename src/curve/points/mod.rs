//! Reading points from a list, or from a table as a spreadsheet saves it.
//!
//! `lines` and `rows` split the text into cells, and `number` reads each one. `doubts` finds the rows
//! that are worth a warning.

mod doubts;
mod lines;
mod number;
mod rows;
#[cfg(test)]
mod tests;

use std::fmt::Display;

use crate::{Error, ErrorKind, Result};
use number::{Decimals, is_value, starts_like_number};
use rows::{Row, Separator, Table};

const AXES: [&str; 3] = ["x", "y", "z"];

/// The longest text that is read, in bytes.
const MAX_LEN: usize = 32 << 20;

/// The most cells, which bounds the memory that rows take.
const MAX_CELLS: usize = 1_000_000;

/// Reads points of `N` coordinates, where `N` is 2 or 3.
///
/// The text is a list, `x,y x,y` or `(x,y) (x,y)`, or a table with a point in each row. Columns are separated by
/// commas, semicolons, tabs or spaces, and cells may be quoted. Titles and a header above the
/// points, empty rows and columns, and lines that start with `# ` are passed over. A header that
/// names `x`, `y` and in 3D `z` picks those columns out of any others. Numbers may have decimal
/// commas where commas do not separate them.
///
/// ```
/// use inkcast::curve::parse_points;
///
/// assert_eq!(parse_points("0,0 1.5,2")?, [[0.0, 0.0], [1.5, 2.0]]);
/// assert_eq!(parse_points("x;y;z\r\n1,5;2;3\r\n")?, [[1.5, 2.0, 3.0]]);
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// If there are no points, a row is not a point, a number can be read in two ways, or the text is
/// longer than 32 MiB or 1,000,000 values. The message gives the line, the value and the fix.
pub fn parse_points<const N: usize>(text: &str) -> Result<Vec<[f64; N]>> {
    parse_point_table(text).map(|table| table.points)
}

/// Points that were read from text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointTable<const N: usize> {
    /// In the order of their rows.
    pub points: Vec<[f64; N]>,
    /// A sentence for each row that may not be read as it was meant, such as one of totals.
    pub warnings: Vec<String>,
}

/// As [`parse_points`], with warnings.
///
/// # Errors
///
/// As for [`parse_points`].
pub fn parse_point_table<const N: usize>(text: &str) -> Result<PointTable<N>> {
    const { assert!(N == 2 || N == 3, "points have 2 or 3 coordinates") };
    if text.len() > MAX_LEN {
        return Err(Error::limit(format!(
            "the points are past the limit of {} MiB",
            MAX_LEN >> 20
        )));
    }
    if text.as_bytes().windows(2).filter(|pair| ends_cell(pair[0], pair[1])).count() > MAX_CELLS {
        return Err(Error::limit(format!("the points are past the limit of {MAX_CELLS} values")));
    }
    let Table { separator, rows, notes } = rows::split(text, N)?;
    let mut named = None;
    let mut body = &rows[..];
    while let [row, rest @ ..] = body {
        if let Some(columns) = named_columns::<N>(row)? {
            named = Some((columns, row.cells.len()));
        } else if named.is_some() && row.cells.iter().any(|cell| is_value(cell))
            || !(is_heading(row, N, separator) || body.len() == rows.len() && is_title(row, rest))
        {
            break;
        }
        body = rest;
    }
    let Some(first) = body.first() else {
        let example = if N == 2 { "0,0 10,5" } else { "0,0,0 10,5,2" };
        let problem = format!("there are no points; expected numbers such as {example}");
        return Err(Error::new(ErrorKind::Syntax, problem));
    };
    let columns = match named {
        Some((columns, _)) => columns,
        None => filled_columns(first)?,
    };
    let cells = body.iter().flat_map(|row| columns.map(|column| row.cell(column)));
    let decimals = Decimals::of(cells, separator == Separator::Semicolon);
    let read = |row: &Row<'_>| {
        match named {
            Some((_, width)) if row.filled().any(|column| column >= width) => {
                return Err(row.error("has more values than the header has names; remove the rest"));
            }
            None if filled_columns::<N>(row)? != columns => {
                let fix = format!("is not in the columns of line {}; line them up", first.line);
                return Err(row.error(fix));
            }
            _ => {}
        }
        let mut point = [0.0; N];
        for ((value, column), axis) in point.iter_mut().zip(columns).zip(AXES) {
            *value = match row.cell(column) {
                "" => return Err(row.error(format!("has no {axis}; fill it in or remove the row"))),
                cell => decimals.read(cell).map_err(|problem| error(row.line, cell, problem))?,
            };
        }
        Ok(point)
    };
    let points = body.iter().map(read).collect::<Result<Vec<_>>>()?;
    let mut warnings = named
        .map(|(columns, width)| doubts::noted_points(&notes, separator, &columns, width))
        .unwrap_or_default();
    warnings.extend(doubts::counts(body, &points).into_iter().chain(doubts::totals(body, &points)));
    Ok(PointTable { points, warnings })
}

/// Whether a first row is a name with numbers in it, such as `NACA 2412`, above rows with no names.
fn is_title(row: &Row<'_>, rest: &[Row<'_>]) -> bool {
    let first = row.cell(0);
    let has_name =
        first.starts_with(char::is_alphabetic) && first.chars().count() > 2 && !is_value(first);
    has_name && rest.iter().all(|row| starts_like_number(row.cell(0)))
}

/// Whether `byte` could end a cell, under any separator.
fn ends_cell(before: u8, byte: u8) -> bool {
    b",;\t".contains(&byte) || b" \r\n".contains(&byte) && !b",; \t\r\n".contains(&before)
}

/// Whether a row above the points is words, and could not be a point with a mistake in it.
fn is_heading(row: &Row<'_>, dimensions: usize, separator: Separator) -> bool {
    let cells: Vec<_> = row.filled().map(|column| row.cell(column)).collect();
    let numbers = cells.iter().filter(|cell| is_value(cell) || starts_like_number(cell)).count();
    let has_word = |cell: &str| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3);
    numbers == 0
        || cells.iter().all(|cell| !is_value(cell) && has_word(cell))
        || separator == Separator::Space && cells.len() > dimensions && numbers < dimensions
}

/// The columns of the coordinates, if `row` is a header that names each, as `X` or `x (mm)`.
fn named_columns<const N: usize>(row: &Row<'_>) -> Result<Option<[usize; N]>> {
    let named = |axis: &str| -> Vec<usize> {
        let name = |column| row.cell(column).split(['(', '[']).next().unwrap_or("");
        let is_axis = |name: &str| name.trim_matches(['#', ' ']).eq_ignore_ascii_case(axis);
        row.filled().filter(|&column| is_axis(name(column))).collect()
    };
    let found = AXES.map(named);
    // Between spaces, the words of a title or a unit are not columns.
    let is_prose = row.is_spaced && row.cells.iter().any(|cell| cell.starts_with(['(', '[']));
    if is_prose || found[..N].iter().any(Vec::is_empty) {
        return Ok(None);
    }
    if found.iter().any(|columns| columns.len() > 1) {
        return Err(row.error("names a coordinate twice; keep one column for each"));
    }
    if found[N..].iter().any(|columns| !columns.is_empty()) {
        return Err(row.error("names a z, but these points are 2D; remove or rename that column"));
    }
    Ok(Some(std::array::from_fn(|axis| found[axis][0])))
}

fn filled_columns<const N: usize>(row: &Row<'_>) -> Result<[usize; N]> {
    row.filled().collect::<Vec<_>>().try_into().map_err(|columns: Vec<_>| {
        let (count, axes) = (columns.len(), AXES[..N].join(","));
        let fix = if count < N {
            "complete the row, or start it with \"# \" if it is a note".into()
        } else {
            format!(
                "write {axes} {axes}, name the columns {axes} in a header, \
                 or put semicolons between numbers with decimal commas"
            )
        };
        let values = if count == 1 { "value" } else { "values" };
        row.error(format!("has {count} {values}, and a point has {N}; {fix}"))
    })
}

/// An error that quotes the start of `value`.
fn error(line: usize, value: &str, problem: impl Display) -> Error {
    let mut shown: String = value.chars().take(60).collect();
    if shown.len() < value.len() {
        shown.push('…');
    }
    Error::new(ErrorKind::Syntax, format!("line {line}: {shown:?} {problem}"))
}
