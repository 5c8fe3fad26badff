//! From paragraphs to glyphs in their places. In order:
//!
//! 1. `wrap` cuts a paragraph at some of its `breaks`, and `ellipsis` ends the last line that is kept.
//! 2. `line` shapes each line.
//! 3. `place` stacks and aligns them, and notes each `decoration` and the `grid` for carets.
//! 4. `along` may bend the `plane` of all that onto a path.

mod along;
mod breaks;
mod decoration;
mod ellipsis;
mod grid;
mod line;
mod place;
mod plane;
mod wrap;

pub(super) use along::bend;
pub(super) use decoration::Decoration;
pub(super) use grid::{Grid, Row};
pub(super) use line::LineSetter;
pub(super) use place::{Block, place};
pub(super) use plane::{Plane, frame};
pub(super) use wrap::Lines;
