//! Tests of the library, through its public API.

mod continuity;
mod flatten;
mod path_data;
