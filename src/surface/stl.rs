//! Binary STL, for 3D printers.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::Mesh;
use super::vector::{cross, sub, unit};
use crate::image::file::write_whole;
use crate::{Error, Result};

/// It must not start with `solid`, which marks the text form of STL.
const HEADER: &str = "binary STL from inkcast";

impl Mesh {
    /// Writes a binary STL file. Its coordinates are 32-bit floats with no unit, which printers take
    /// as millimetres.
    ///
    /// # Errors
    /// If a coordinate is too large for such a float, or the writer fails.
    pub fn write_stl(&self, writer: impl Write) -> Result<()> {
        if !self.positions().as_flattened().iter().all(|&value| (value as f32).is_finite()) {
            return Err(Error::limit("a coordinate is past the limit of STL, which is 3.4e38"));
        }
        // Corners that differ only beyond a float's digits become one, and leave no triangle.
        let rounded = |triangle: &[u32; 3]| {
            triangle.map(|corner| {
                self.positions()[corner as usize].map(|value| f64::from(value as f32))
            })
        };
        let triangles =
            self.triangles().iter().map(rounded).filter(|[a, b, c]| a != b && b != c && c != a);
        let mut writer = BufWriter::new(writer);
        write!(writer, "{HEADER:80}")?;
        writer.write_all(&(triangles.clone().count() as u32).to_le_bytes())?;
        for [a, b, c] in triangles {
            let normal = unit(cross(sub(b, a), sub(c, a))).unwrap_or_default();
            [normal, a, b, c]
                .as_flattened()
                .iter()
                .try_for_each(|&value| writer.write_all(&(value as f32).to_le_bytes()))?;
            writer.write_all(&[0; 2])?;
        }
        Ok(writer.flush()?)
    }

    /// Saves a binary STL file, whole or not at all.
    ///
    /// # Errors
    /// As for [`Mesh::write_stl`], or if the file cannot be written.
    pub fn save_stl(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        write_whole(path, |file| self.write_stl(file)).map_err(|error| error.about(path.display()))
    }
}
