//! Triangle meshes, and Wavefront OBJ.

use std::collections::HashMap;
use std::fmt;
use std::io::{BufWriter, Write};
use std::path::Path;

use super::vector::{Vec3, cross, dot, sub};
use crate::image::file::write_whole;
use crate::{Error, Result};

pub(crate) const MAX_TRIANGLES: usize = 2_000_000;

/// From 1 to 2,000,000 triangles that share their vertices.
///
/// Space is right-handed with y up, and triangles run counter-clockwise seen from outside.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
    corner_normals: Vec<[u32; 3]>,
}

impl Mesh {
    /// The vertices. No two are equal.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// Outward unit normals. A vertex on a crease has several.
    pub fn normals(&self) -> &[[f64; 3]] {
        &self.normals
    }

    /// The corners of each triangle, as indices into [`positions`](Self::positions).
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The normal at each corner of each triangle, as indices into [`normals`](Self::normals).
    pub fn corner_normals(&self) -> &[[u32; 3]] {
        &self.corner_normals
    }

    /// The volume inside, which has a meaning only if the mesh is closed.
    pub fn volume(&self) -> f64 {
        let cone = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|i| sub(self.positions[i as usize], self.positions[0]));
            dot(a, cross(b, c))
        };
        self.triangles.iter().map(cone).sum::<f64>() / 6.0
    }

    /// Stands up a model that was made with z up, by a quarter turn about the x axis.
    #[must_use]
    pub fn z_up_to_y_up(mut self) -> Self {
        for vector in self.positions.iter_mut().chain(&mut self.normals) {
            *vector = [vector[0], vector[2], 0.0 - vector[1]];
        }
        self
    }

    /// The text of a Wavefront OBJ file. Positions keep every digit.
    pub fn to_obj(&self) -> String {
        Obj(self).to_string()
    }

    /// Writes a Wavefront OBJ file.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_obj(&self, writer: impl Write) -> Result<()> {
        let mut writer = BufWriter::new(writer);
        write!(writer, "{}", Obj(self))?;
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

struct Obj<'a>(&'a Mesh);

impl fmt::Display for Obj<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for [x, y, z] in &self.0.positions {
            writeln!(f, "v {x} {y} {z}")?;
        }
        for [x, y, z] in &self.0.normals {
            writeln!(f, "vn {x:.6} {y:.6} {z:.6}")?;
        }
        for (corners, normals) in self.0.triangles.iter().zip(&self.0.corner_normals) {
            let ([a, b, c], [l, m, n]) = (corners.map(|i| i + 1), normals.map(|i| i + 1));
            writeln!(f, "f {a}//{l} {b}//{m} {c}//{n}")?;
        }
        Ok(())
    }
}

/// Collects triangles, and welds their equal corners.
#[derive(Default)]
pub(crate) struct MeshBuilder {
    positions: Distinct,
    normals: Distinct,
    triangles: Vec<[u32; 3]>,
    corner_normals: Vec<[u32; 3]>,
}

impl MeshBuilder {
    /// Adds a triangle, unless two corners are equal. One with three distinct corners in a line
    /// stays, since its neighbours need its edges.
    pub(crate) fn triangle(&mut self, corners: [Vec3; 3], normals: [Vec3; 3]) -> Result<()> {
        if !corners.as_flattened().iter().all(|value| value.is_finite()) {
            return Err(Error::invalid("a point of the surface is not finite"));
        }
        let [a, b, c] = corners;
        if a != b && b != c && c != a {
            check_triangle_count(self.triangles.len() as f64 + 1.0)?;
            self.triangles.push(corners.map(|corner| self.positions.index(corner)));
            self.corner_normals.push(normals.map(|normal| self.normals.index(normal)));
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Mesh> {
        let Self { positions, normals, triangles, corner_normals } = self;
        if triangles.is_empty() {
            return Err(Error::invalid("the surface has no area"));
        }
        Ok(Mesh { positions: positions.list, normals: normals.list, triangles, corner_normals })
    }
}

/// Vectors in the order in which they first came.
#[derive(Default)]
struct Distinct {
    list: Vec<Vec3>,
    indices: HashMap<[u64; 3], u32>,
}

impl Distinct {
    fn index(&mut self, vector: Vec3) -> u32 {
        // Adding zero turns -0 into 0.
        let vector = vector.map(|value| value + 0.0);
        *self.indices.entry(vector.map(f64::to_bits)).or_insert_with(|| {
            self.list.push(vector);
            self.list.len() as u32 - 1
        })
    }
}

pub(crate) fn check_triangle_count(count: f64) -> Result<()> {
    if count <= MAX_TRIANGLES as f64 {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the mesh is past the limit of {MAX_TRIANGLES} triangles; raise the tolerance"
    )))
}
