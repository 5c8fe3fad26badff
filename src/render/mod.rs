//! Drawing calls to pixels, or to an SVG document.
//!
//! `calls` makes each public drawing call an `Op`, which a scene keeps and a `canvas` carries out.
//! Carrying one out has two stages: `boundaries` finds the true boundary of its region, in `slabs`
//! if it is a long stroke, and the `compositor` paints the inside of that.
//! A whole scene takes the first stage for all of its
//! calls, which gives a `plan`, or finds them `prepared`. `painting` then takes the second a band of
//! rows at a time, without what is `hidden`.
//!
//! A `frame` places a scene, by its `gravity` and on any `backdrop`. That makes a `picture`, which
//! `bands` turns into finished pixels and `svg_output` into a document.

mod backdrop;
mod bands;
mod boundaries;
mod calls;
mod canvas;
mod compositor;
mod frame;
mod gravity;
mod hidden;
mod painting;
mod picture;
mod plan;
mod prepared;
mod slabs;
mod svg_output;

pub use canvas::Canvas;
pub use frame::Frame;
pub use gravity::Gravity;
pub use picture::Picture;
pub use prepared::PreparedScene;
