//! Rows that are read by the rules, but perhaps not as they were meant.

use super::number::is_value;
use super::rows::{Row, Separator};

/// What spreadsheets call a row that sums up the others.
const SUMMARIES: [&str; 14] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "totaal",
    "suma",
    "合计",
];

/// The most rows of each kind that are named.
const MAX_LISTED: usize = 8;

/// A warning for each row that seems to sum up those above it. It is still a point.
pub(super) fn totals<const N: usize>(rows: &[Row<'_>], points: &[[f64; N]]) -> Vec<String> {
    let mut sums = [0.0; N];
    let is_total = |(index, (row, point)): &(usize, (&Row<'_>, &[f64; N]))| {
        let is_named = row.cells.iter().any(|cell| {
            SUMMARIES.iter().any(|name| name.eq_ignore_ascii_case(cell.trim_end_matches(':')))
        });
        let adds_up = sums
            .iter()
            .zip(*point)
            .all(|(sum, own): (&f64, _)| *own != 0.0 && (sum - own).abs() <= 1e-9 * own.abs());
        sums = std::array::from_fn(|axis| sums[axis] + point[axis]);
        // Among a few small whole numbers, that happens by chance.
        let is_telling = *index >= 8
            || *index >= 3
                && point.iter().any(|own| own.fract() != 0.0 || own.abs() >= 100.0)
                && point.iter().any(|own| *own != point[0]);
        is_named || adds_up && is_telling && index + 1 == points.len()
    };
    let found = rows.iter().zip(points).enumerate().filter(is_total).take(MAX_LISTED);
    found
        .map(|(_, (row, _))| {
            row.error("looks like a total, but is read as a point; remove the row if it is none")
                .to_string()
        })
        .collect()
}

/// A warning for each note that would be a point under a header of `width` names.
pub(super) fn noted_points(
    notes: &[(usize, &str)],
    separator: Separator,
    columns: &[usize],
    width: usize,
) -> Vec<String> {
    let rows = notes.iter().map(|&(line, text)| separator.row(line, text));
    let is_point = |row: &Row<'_>| {
        (row.cells.len() == width || row.is_spaced && row.cells.len() == width + 1)
            && columns.iter().all(|&column| is_value(row.cell(column + row.cells.len() - width)))
    };
    let problem = "is passed over as a note; if it is a point, put its name in quotes";
    rows.filter(|_| !columns.contains(&0))
        .filter(is_point)
        .take(MAX_LISTED)
        .map(|row| row.error(problem).to_string())
        .collect()
}

/// A warning if the first row holds the numbers of the points of an airfoil's two sides.
pub(super) fn counts<const N: usize>(rows: &[Row<'_>], points: &[[f64; N]]) -> Option<String> {
    let (first, rest) = points.split_first()?;
    let is_counts = N == 2
        && first.iter().all(|count| count.fract() == 0.0 && *count > 2.0)
        && first.iter().sum::<f64>() == rest.len() as f64;
    (is_counts && rest.as_flattened().iter().all(|own| own.abs() < 1.5))
        .then(|| rows[0].error("looks like the counts of the points below, but is read as a point; remove the row if it is none").to_string())
}
