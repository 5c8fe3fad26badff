//! Geometry: Bézier paths, their subdivision and their continuity. No pixels.

pub(crate) mod subdivide;
