//! The classical forms of curve, in any dimension. Each converts to a [`Spline`].

mod bezier;
mod bspline;
mod conic;
mod cubics;
mod interpolate;
mod knots;
mod lent;
mod limits;
mod piecewise;
pub(crate) mod point;
mod subdivision;

pub use bezier::Bezier;
pub use bspline::BSpline;
pub use interpolate::Spacing;
pub use knots::Knots;
pub use piecewise::{Piece, Spline};
pub use point::ControlPoint;
pub use subdivision::Subdivision;
