//! Tests of the library, through its public API.

mod api;
mod canvas;
mod continuity;
mod fill;
mod filled;
mod flatten;
mod font;
mod frame;
#[cfg(feature = "golden")]
mod golden;
mod near_miss;
mod path_data;
#[cfg(feature = "photo")]
mod photo;
#[cfg(feature = "surface")]
mod polygons;
mod resources;
mod routes;
mod shortcuts;
#[cfg(feature = "surface")]
mod solid;
#[cfg(feature = "ufo")]
mod sources;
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
