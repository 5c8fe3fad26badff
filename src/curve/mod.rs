//! Geometry: Bézier paths, their subdivision and their continuity. No pixels.

pub(crate) mod bounds;
mod checks;
mod continuity;
mod ellipse;
#[cfg(feature = "surface")]
mod exact;
mod flatness;
mod flatten;
mod parse;
mod path_data;
mod points;
mod scanner;
pub(crate) mod spline;
pub(crate) mod stroke;
pub(crate) mod subdivide;
mod transform;
mod vector;

pub(crate) use checks::{check_start, check_tolerance};
pub use continuity::{
    Continuity, Contour, Flaw, Geometric, Join, NearMiss, Parametric, Smoothness, Tolerances,
    continuity, repair, spline_continuity,
};
pub use flatten::flatten;
pub use path_data::PathData;
pub use points::parse_points;
pub use spline::{BSpline, Bezier, ControlPoint, Knots, Piece, Spacing, Spline, Subdivision};
pub use stroke::arc_length::{ArcLength, Station};
pub use transform::parse_transform;
