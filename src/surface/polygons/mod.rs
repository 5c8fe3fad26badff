//! Meshes of polygons, and their subdivision.
//!
//! `obj` reads and writes them. `half_edge` checks that one is a manifold and links its faces, which
//! is all that the `schemes` need. `triangles` cuts the faces up for a [`Mesh`].

mod half_edge;
mod obj;
mod schemes;
mod triangles;

use super::Mesh;
use super::mesh::MAX_TRIANGLES;
use super::vector::Vec3;
use crate::{Error, Result};
use half_edge::HalfEdges;

/// The most corners of all faces together. As quadrilaterals, they make as many triangles as a mesh has.
const MAX_CORNERS: usize = 2 * MAX_TRIANGLES;

/// A way to subdivide a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Cuts each face into quadrilaterals. On a regular grid its limit is the bicubic B-spline surface.
    /// A border becomes a cubic B-spline that keeps its corners.
    #[default]
    CatmullClark,
    /// Shrinks each face, and fills the gaps at edges and vertices. On a regular grid its limit is the
    /// biquadratic B-spline surface. A border is cut as by Chaikin's rule, and keeps its corners.
    DooSabin,
}

/// Faces of any number of corners that form a surface, which may have borders.
///
/// ```
/// use inkcast::surface::{PolygonMesh, Scheme};
///
/// let obj = "v 1 1 1\nv 1 -1 -1\nv -1 1 -1\nv -1 -1 1\nf 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3";
/// let rounded = PolygonMesh::from_obj(obj)?.subdivide(Scheme::CatmullClark, 2)?;
/// assert_eq!(rounded.faces().len(), 48);
/// assert!(rounded.to_mesh()?.volume() > 0.0);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolygonMesh {
    positions: Vec<Vec3>,
    edges: HalfEdges,
}

impl PolygonMesh {
    /// A mesh whose faces list their corners as indices into `positions`. A face that runs the other
    /// way round than the first one that it is connected to is turned.
    ///
    /// # Errors
    /// If there is no face, a face has under 3 corners or repeats one, a coordinate is not within 1e100,
    /// or there are over 4,000,000 corners. Also if the faces are not a manifold with two sides. The
    /// message then names an edge by its vertices, counted from 1 as in an OBJ file.
    pub fn new(
        positions: Vec<[f64; 3]>,
        faces: impl IntoIterator<Item = impl AsRef<[u32]>>,
    ) -> Result<Self> {
        if let Some(index) =
            positions.iter().position(|position| !position.iter().all(|value| value.abs() <= 1e100))
        {
            return Err(Error::invalid(format!(
                "vertex {} has a coordinate that is not within 1e100",
                index + 1
            )));
        }
        Ok(Self { edges: HalfEdges::checked(faces, positions.len())?, positions })
    }

    /// The vertices.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The corners of each face, as indices into [`positions`](Self::positions).
    pub fn faces(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.edges.faces().map(|face| &self.edges.origins[face])
    }

    /// The mesh after some steps of a scheme. Each step makes about four times as many faces, and drops
    /// the vertices that no face has.
    ///
    /// # Errors
    /// If the result could have over 4,000,000 corners, which is 1,000,000 quadrilaterals.
    pub fn subdivide(&self, scheme: Scheme, levels: u32) -> Result<Self> {
        let most = (MAX_CORNERS / self.edges.origins.len()).ilog(4);
        if levels > most {
            return Err(Error::limit(format!(
                "{levels} levels are past the limit of {MAX_CORNERS} corners; this mesh can take {most}"
            )));
        }
        let step = if scheme == Scheme::CatmullClark {
            schemes::catmull_clark
        } else {
            schemes::doo_sabin
        };
        Ok((0..levels).fold(self.clone(), |mesh, _| step(&mesh)))
    }

    /// The faces as triangles, with a normal at each vertex that is the mean of those around it.
    ///
    /// # Errors
    /// If there is no area, or there would be over 2,000,000 triangles.
    pub fn to_mesh(&self) -> Result<Mesh> {
        triangles::to_mesh(self)
    }
}
