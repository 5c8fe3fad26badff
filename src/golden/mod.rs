//! Comparing images, and testing them against stored PNGs.
//!
//! ```no_run
//! let image = inkcast::Text::new("Hello").render()?;
//! inkcast::golden::assert_matches("tests/goldens/hello.png", &image);
//! # Ok::<(), inkcast::Error>(())
//! ```
//!
//! That fails until `INKCAST_UPDATE=failing cargo test` accepts the image. [`Golden`] has the
//! options, and [`compare`] is the comparison by itself. [`Failures`] reviews what a test run left.
//!
//! A golden survives an upgrade of inkcast: if it is from an earlier
//! [revision](crate::Image::REVISION), a difference of rounding alone passes.

// `compare` measures two `pixels` and gives a `comparison`. `check` tests one picture that way, and
// leaves a failure for `review`. A `report` shows many comparisons.

mod check;
mod compare;
mod comparison;
mod criteria;
mod distance;
mod folder;
mod picture;
mod pixels;
mod region;
mod report;
mod review;
mod rounding;
mod tolerance;
mod update;

pub use check::{Golden, Outcome, assert_matches};
pub use compare::compare;
pub use comparison::{Comparison, WorstPixel};
pub use criteria::Criteria;
pub use picture::diff_image;
pub use pixels::Pixels;
pub use region::Region;
pub use report::{Entry, Report, Status};
pub use review::{Failures, unused_goldens};
pub use tolerance::Tolerance;
pub use update::Update;
