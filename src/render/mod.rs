//! Drawing calls to pixels, or to an SVG document.
//!
//! `calls` makes each public drawing call an `Op`, which a scene keeps and a `canvas` carries out.
//! Carrying one out has two stages: `boundaries` finds the true boundary of its region, in `slabs`
//! if it is a long stroke, and the `compositor` paints the inside of that.
//!
//! A whole scene takes the first stage for all of its calls, which gives a `plan`, or finds them
//! `prepared` or among their `twins`.
//! `painting` then takes the second a band of rows at a time, without what is `hidden`.
//! A layer with `effects` has plans of its own, each of which is `blurred` on its way to the band.
//! One with an SVG filter is `filtered`.
//! On request, `seams` mends the pixels that several shapes cover in part.
//!
//! A `picture` is a scene in a frame, on its way to an image or a file.

mod blurred;
mod boundaries;
mod calls;
mod canvas;
mod compositor;
mod effects;
#[cfg(feature = "svg")]
mod filtered;
mod hidden;
mod painting;
mod picture;
mod plan;
mod prepared;
mod seams;
mod slabs;
mod twins;

pub use canvas::{Canvas, Target};
pub use picture::{Frame, Gravity, Picture};
pub use prepared::PreparedScene;
