//! Surfaces made of curves, and the triangle meshes that follow them.

mod cap;
mod extrude;
mod mesh;
mod vector;
mod view;

pub use mesh::Mesh;
pub use view::View;
