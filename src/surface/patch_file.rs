//! The two classic text formats of Bézier patches.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::Patch;
use super::patch::check_size;
use super::vector::Vec3;
use crate::{Error, ErrorKind, Result};

const MAX_LEN: usize = 32 << 20;
/// More than any line may have. The rest are not collected.
const MAX_FIELDS: usize = 1024;
const MAX_PATCHES: usize = 50_000;
const MAX_VERTICES: usize = 16 * MAX_PATCHES;

/// Reads Bézier patches in either of two formats. Both start with the number of patches.
///
/// - **BPT** then has for each patch a line with its degrees in v and u, and a line for each point.
/// - **Newell's** has a line of 16 vertex numbers for each bicubic patch, counted from 1, then the
///   number of vertices, and a line for each.
///
/// Spaces or commas separate numbers, and `#` starts a comment. Coordinates are kept as they are;
/// for a model with z up, see [`Mesh::z_up_to_y_up`](super::Mesh::z_up_to_y_up).
///
/// ```
/// let patches = inkcast::surface::parse_patches("1\n1 1\n0 0 0\n2 0 0\n0 2 0\n2 2 4")?;
/// assert_eq!(patches[0].eval(0.5, 0.5), [1.0, 1.0, 1.0]);
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
/// With its line, if the text breaks the format or has over 50,000 patches, 1,000,000 control
/// points or a degree over 64. Also if it is longer than 32 MiB.
pub fn parse_patches(text: &str) -> Result<Vec<Patch>> {
    if text.len() > MAX_LEN {
        return Err(Error::limit(format!(
            "the patches are past the limit of {} MiB",
            MAX_LEN >> 20
        )));
    }
    // Old Macs end a line with CR alone.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader { lines: text.trim_start_matches('\u{feff}').lines(), line: 0 };
    let [count] = reader.integers("the number of patches", 1..=MAX_PATCHES)?;
    let is_indexed = reader.clone().fields().is_some_and(|fields| fields.len() > 3);
    let patches = if is_indexed { reader.newell(count) } else { reader.bpt(count) }?;
    match reader.fields() {
        Some(_) => Err(reader.error("expected the end of the file; check the counts above")),
        None => Ok(patches),
    }
}

#[derive(Clone)]
struct Reader<'a> {
    lines: std::str::Lines<'a>,
    line: usize,
}

impl<'a> Reader<'a> {
    fn bpt(&mut self, count: usize) -> Result<Vec<Patch>> {
        let mut total = 0;
        let patch = |_| {
            let [rows, columns] = self.integers("the degrees of a patch", 1..=64)?.map(|d| d + 1);
            total += rows * columns;
            check_size(total).map_err(|error| error.about(format!("line {}", self.line)))?;
            Patch::bezier(&self.points(rows * columns)?, columns)
        };
        (0..count).map(patch).collect()
    }

    fn newell(&mut self, count: usize) -> Result<Vec<Patch>> {
        let net =
            |_| Ok((self.integers::<16>("the vertices of a patch", 1..=MAX_VERTICES)?, self.line));
        let nets = (0..count).map(net).collect::<Result<Vec<_>>>()?;
        let [count] = self.integers("the number of vertices", 1..=MAX_VERTICES)?;
        let vertices = self.points(count)?;
        let patch = |(net, line): ([usize; 16], usize)| match net.iter().find(|&&i| i > count) {
            Some(i) => Err(syntax(line, format!("there is no vertex {i}; the last is {count}"))),
            None => Patch::bezier(&net.map(|i| vertices[i - 1]), 4),
        };
        nets.into_iter().map(patch).collect()
    }

    fn points(&mut self, count: usize) -> Result<Vec<Vec3>> {
        let number = |field: &str| field.parse().ok().filter(|value: &f64| value.abs() <= 1e100);
        (0..count).map(|_| self.row("a point", "a number within 1e100", number)).collect()
    }

    fn integers<const N: usize>(
        &mut self,
        role: &str,
        range: RangeInclusive<usize>,
    ) -> Result<[usize; N]> {
        let (least, most) = range.into_inner();
        let values: [u128; N] =
            self.row(role, &format!("a whole number from {least}"), |field| {
                field.parse().ok().filter(|&value| value >= least as u128)
            })?;
        match values.iter().find(|&&value| value > most as u128) {
            Some(value) => Err(Error::limit(format!(
                "line {}: {value} is past the limit of {most} for {role}",
                self.line
            ))),
            None => Ok(values.map(|value| value as usize)),
        }
    }

    fn row<T, const N: usize>(
        &mut self,
        role: &str,
        kind: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<[T; N]> {
        let fields = self.fields();
        let fields = fields.ok_or_else(|| self.error(format!("the file ends before {role}")))?;
        let value = |field: &&str| {
            read(field).ok_or_else(|| {
                let shown: String = field.chars().take(40).collect();
                self.error(format!("expected {kind} for {role}, found {shown:?}"))
            })
        };
        fields.iter().map(value).collect::<Result<Vec<_>>>()?.try_into().map_err(|_| {
            let plural = if N == 1 { "" } else { "s" };
            self.error(format!("expected {N} number{plural} for {role}, found {}", fields.len()))
        })
    }

    /// Those of the next line that has any.
    fn fields(&mut self) -> Option<Vec<&'a str>> {
        self.lines.find_map(|line| {
            self.line += 1;
            let fields = line.split('#').next()?.split(|c: char| c == ',' || c.is_whitespace());
            Some(fields.filter(|field| !field.is_empty()).take(MAX_FIELDS).collect::<Vec<_>>())
                .filter(|f| !f.is_empty())
        })
    }

    fn error(&self, problem: impl Display) -> Error {
        syntax(self.line.max(1), problem)
    }
}

fn syntax(line: usize, problem: impl Display) -> Error {
    Error::new(ErrorKind::Syntax, format!("line {line}: {problem}"))
}
