//! Golden-image testing, and inkcast's own goldens.

mod compare;
mod formats;
mod pictures;
pub(crate) mod suite;
mod workflow;
