//! Surfaces made of curves, and the triangle meshes that follow them.

mod mesh;
mod vector;

pub use mesh::Mesh;
