//! Tests of the library, through its public API.

mod canvas;
mod continuity;
mod fill;
mod flatten;
mod font;
mod frame;
#[cfg(feature = "golden")]
mod golden;
mod path_data;
mod stroke_outline;
mod swept_area;
mod text;
mod true_area;
