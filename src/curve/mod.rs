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
    Continuity, Contour, Flaw, Geometric, Join, Move, NearMiss, Parametric, Repairs, Smoothness,
    Tolerances, continuity, repair, repair_path_data, spline_continuity,
};
#[cfg(feature = "ufo")]
pub(crate) use continuity::{MAX_PASSES, continuity_with_marks};
pub use flatten::flatten;
pub use path_data::PathData;
pub use points::{PointTable, parse_point_table, parse_points};
pub use spline::{BSpline, Bezier, ControlPoint, Knots, Piece, Spacing, Spline, Subdivision};
pub use stroke::arc_length::{ArcLength, Station};
pub use transform::parse_transform;
