//! Tests of the library, through its public API.

mod along;
mod api;
mod canvas;
mod continuity;
mod fill;
mod flatten;
mod font;
mod frame;
#[cfg(feature = "golden")]
mod golden;
mod layout;
mod near_miss;
mod path_data;
mod resources;
mod routes;
mod scripts;
mod shortcuts;
#[cfg(feature = "surface")]
mod solid;
mod spline;
mod spline_shape;
mod stroke_outline;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "svg")]
mod svg_input;
mod swept_area;
mod tangle;
mod text;
mod true_area;
