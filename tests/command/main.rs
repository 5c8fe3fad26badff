//! Tests of the `inkcast` command, run as a user runs it.

mod check;
mod curve;
mod diff;
mod draw;
mod flatten;
mod font;
mod run;
mod stroke;
mod surface;
mod svg;
mod text;
mod usage;
