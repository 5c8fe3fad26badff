//! Golden-image testing, and inkcast's own goldens.

mod compare;
mod criteria;
mod formats;
mod pictures;
mod review;
mod revisions;
pub(crate) mod suite;
mod workflow;
