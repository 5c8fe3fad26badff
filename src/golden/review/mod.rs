//! What happens after a test run.
//!
//! A failed check leaves `files`, among them a `record`. `failures` reads those back, to show or to
//! accept them. `unused` finds the goldens that a run did not check.

mod failures;
mod files;
mod record;
mod unused;

pub use failures::Failures;
pub(super) use files::{ReviewFiles, Role, default_folder, package_root, shell_word};
pub(super) use record::Record;
pub(super) use unused::log_use;
pub use unused::unused_goldens;
