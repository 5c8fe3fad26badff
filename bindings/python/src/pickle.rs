//! An object is pickled as the call that makes it again.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

/// `functools.partial(function, first, **options)`.
pub(crate) fn partial<'py>(
    function: &Bound<'py, PyAny>,
    first: Option<&Bound<'py, PyAny>>,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments: Vec<_> = [function].into_iter().chain(first).collect();
    let arguments = PyTuple::new(function.py(), arguments)?;
    function.py().import("functools")?.call_method("partial", arguments, options)
}
