//! The compiled part of the Python package, `inkcast._native`.
//!
//! Keyword arguments become inkcast's builders in `options`. The functions of `render` and the
//! methods of a `canvas` then draw with the GIL released. The doc comments of what Python sees are
//! its docstrings, and `python/inkcast/_native.pyi` has the types.

mod canvas;
mod font;
mod gil;
mod golden;
mod image;
mod layout;
mod options;
mod pickle;
mod render;
mod report;
mod value;

/// The compiled part of inkcast. Import its names from `inkcast`.
#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        canvas::{Canvas, Gradient, Group},
        font::Font,
        golden::assert_matches,
        image::Image,
        layout::{Layout, layout_text},
        render::{render_path, render_svg, render_text},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // The rasterizer passes over a bad INKCAST_SIMD, but its user should hear of it.
        let problem = inkcast::raster::SimdLevel::from_env().err();
        crate::report::warn(module.py(), problem.map(|error| error.to_string()))?;
        crate::gil::watch_forks(module.py())?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
