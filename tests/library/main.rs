//! Tests of the library, through its public API.

mod continuity;
mod flatten;
mod frame;
mod path_data;
mod text;
