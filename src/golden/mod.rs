//! Comparing images, and testing them against stored PNGs.

mod compare;
mod comparison;
mod distance;
mod folder;
mod picture;
mod pixels;
mod report;
mod tolerance;

pub use compare::compare;
pub use comparison::{Comparison, Region, WorstPixel};
pub use picture::diff_image;
pub use pixels::Pixels;
pub use report::{Entry, Report, Status};
pub use tolerance::Tolerance;
