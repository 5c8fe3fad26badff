//! Adapters to other crates, each behind the feature of its name.

#[cfg(feature = "image")]
mod image;
#[cfg(feature = "plotters")]
pub(crate) mod plotters;
