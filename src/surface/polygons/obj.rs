//! The vertices and faces of a Wavefront OBJ file.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::{MAX_CORNERS, PolygonMesh};
use crate::image::file::write_whole;
use crate::surface::vector::Vec3;
use crate::{Error, ErrorKind, Result};

const MAX_LEN: usize = 128 << 20;

impl PolygonMesh {
    /// Reads the `v` and `f` lines of an OBJ file. Normals, texture coordinates, groups and materials
    /// are passed over.
    ///
    /// # Errors
    /// With its line, if a vertex or a face is malformed. Also if the text has over 128 MiB or 4,000,000
    /// vertices, or as for [`PolygonMesh::new`].
    pub fn from_obj(text: &str) -> Result<Self> {
        if text.len() > MAX_LEN {
            return Err(Error::limit(format!(
                "the OBJ file is past the limit of {} MiB",
                MAX_LEN >> 20
            )));
        }
        let (mut reader, mut statement) = (Reader::default(), String::new());
        let lines = text.trim_start_matches('\u{FEFF}').lines().flat_map(|line| line.split('\r'));
        for (number, line) in (1..).zip(lines.chain([""])) {
            let line = line.split('#').next().unwrap_or(line).trim_end();
            statement.extend([line.trim_end_matches('\\'), " "]);
            // A backslash carries a statement on to the next line.
            if !line.ends_with('\\') {
                reader
                    .read(&statement)
                    .map_err(|error| error.about(format_args!("line {number}")))?;
                statement.clear();
            }
        }
        let faces = reader
            .ends
            .iter()
            .scan(0, |start, &end| Some(&reader.corners[std::mem::replace(start, end)..end]));
        Self::new(reader.positions, faces)
    }

    /// Writes a Wavefront OBJ file with the same polygons. Positions keep every digit.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_obj(&self, writer: impl Write) -> Result<()> {
        let mut writer = BufWriter::new(writer);
        for [x, y, z] in self.positions.iter().map(|position| position.map(|value| value + 0.0)) {
            writeln!(writer, "v {x} {y} {z}")?;
        }
        for face in self.faces() {
            write!(writer, "f")?;
            face.iter().try_for_each(|vertex| write!(writer, " {}", vertex + 1))?;
            writeln!(writer)?;
        }
        Ok(writer.flush()?)
    }

    /// Saves a Wavefront OBJ file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_obj(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        write_whole(path, |file| self.write_obj(file)).map_err(|error| error.about(path.display()))
    }
}

#[derive(Default)]
struct Reader {
    positions: Vec<Vec3>,
    corners: Vec<u32>,
    /// Where the corners of each face end.
    ends: Vec<usize>,
}

impl Reader {
    fn read(&mut self, statement: &str) -> Result<()> {
        let expected = |what: &str, word: &str| {
            Error::new(
                ErrorKind::Syntax,
                format!("expected {what}, found {:?}", word.chars().take(40).collect::<String>()),
            )
        };
        let mut words = statement.split_whitespace();
        match words.next() {
            Some("v") => {
                let mut coordinate = || {
                    let word = words.next().unwrap_or_default();
                    word.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
                        expected("3 finite numbers with decimal points for a vertex", word)
                    })
                };
                self.positions.push([coordinate()?, coordinate()?, coordinate()?]);
            }
            Some("f") => {
                let start = self.corners.len();
                for word in words.take(MAX_CORNERS + 1) {
                    // A negative number counts back from the latest vertex.
                    let number = word
                        .split('/')
                        .next()
                        .and_then(|number| number.parse::<i32>().ok())
                        .map(i64::from);
                    let index = number.and_then(|number| {
                        u32::try_from(if number < 0 {
                            number + self.positions.len() as i64
                        } else {
                            number - 1
                        })
                        .ok()
                    });
                    self.corners.push(
                        index.ok_or_else(|| {
                            expected("the number of a vertex, counted from 1", word)
                        })?,
                    );
                }
                if self.corners.len() < start + 3 {
                    return Err(expected("a face of at least 3 corners", statement.trim()));
                }
                self.ends.push(self.corners.len());
            }
            _ => {}
        }
        if self.positions.len().max(self.corners.len()) > MAX_CORNERS {
            return Err(Error::limit(format!(
                "the mesh is past the limit of {MAX_CORNERS} vertices or corners"
            )));
        }
        Ok(())
    }
}
