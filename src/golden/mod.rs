//! Comparing images, and testing them against stored PNGs.
//!
//! ```no_run
//! let image = inkcast::Text::new("Hello").render()?;
//! inkcast::golden::assert_matches("tests/goldens/hello.png", &image);
//! # Ok::<(), inkcast::Error>(())
//! ```
//!
//! That fails until `INKCAST_UPDATE=failing cargo test` accepts the image. [`Golden`] has the
//! options, and [`compare`] is the comparison by itself.

// `compare` measures two `pixels` and gives a `comparison`. `check` tests one picture that way, and
// leaves a failure for `review`. A `report` shows many comparisons.

mod check;
mod compare;
mod comparison;
mod distance;
mod folder;
mod picture;
mod pixels;
mod report;
mod review;
mod tolerance;
mod update;

pub use check::{Golden, Outcome, assert_matches};
pub use compare::compare;
pub use comparison::{Comparison, Region, WorstPixel};
pub use picture::diff_image;
pub use pixels::Pixels;
pub use report::{Entry, Report, Status};
pub use tolerance::Tolerance;
pub use update::Update;
