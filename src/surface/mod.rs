//! Surfaces made of curves, and the triangle meshes that follow them.

// `extrude`, `revolve`, `sweep` and `patch_file` make surfaces. `tessellate` and `cap` turn those
// into triangles, `weld` joins them into a `mesh`, and `view` draws it. `trim` cuts patches
// first, `polygons` subdivides meshes, `stl` writes them for printing, and `warp` bends flat outlines.

mod cap;
mod extrude;
mod mesh;
mod patch;
mod patch_file;
mod polygons;
mod revolve;
mod spine;
mod stl;
mod sweep;
mod tessellate;
#[cfg(test)]
mod tests;
mod trim;
mod vector;
mod view;
mod warp;
mod weld;

pub use mesh::Mesh;
pub use patch::Patch;
pub use patch_file::parse_patches;
pub use polygons::{PolygonMesh, Scheme};
pub use sweep::Sweep;
pub use view::View;
pub use warp::Warp;
