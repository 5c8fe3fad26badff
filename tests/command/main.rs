//! Tests of the `inkcast` command, run as a user runs it.

mod check;
mod contract;
mod curve;
mod diff;
mod draw;
mod flatten;
mod font;
mod geometry;
#[cfg(target_os = "linux")]
mod hostile;
mod run;
mod sources;
mod stroke;
mod surface;
mod svg;
mod text;
mod usage;
