//! An image's pixels through Python's buffer protocol, without a copy.

use std::ffi::c_int;

use pyo3::exceptions::PyBufferError;
use pyo3::ffi;
use pyo3::prelude::*;

use super::Image;

/// The arrays that a view points to. They lie in the image, so they last as long as any view.
pub(super) struct Dimensions {
    shape: [ffi::Py_ssize_t; 3],
    strides: [ffi::Py_ssize_t; 3],
}

impl Dimensions {
    pub(super) fn new(width: u32, height: u32) -> Self {
        let [width, height] = [width, height].map(|side| side as ffi::Py_ssize_t);
        Self { shape: [height, width, 4], strides: [4 * width, 4, 1] }
    }
}

/// Fills a read-only view of rows, columns and channels, or of plain bytes if no shape is asked for.
///
/// # Safety
/// `view` must be null or valid for writing.
pub(super) unsafe fn lend(
    owner: &Bound<'_, Image>,
    view: *mut ffi::Py_buffer,
    flags: c_int,
) -> PyResult<()> {
    let asks_for = |flag: c_int| flags & flag == flag;
    if asks_for(ffi::PyBUF_F_CONTIGUOUS) {
        return Err(PyBufferError::new_err("an image is stored row by row"));
    }
    let (image, is_read_only) = (owner.get(), 1);
    let bytes = image.rgba(owner.py());
    let (start, len) = (bytes.as_ptr().cast_mut().cast(), bytes.len() as ffi::Py_ssize_t);
    // SAFETY: The view gets a reference to the image, whose bytes never move or change. The call
    // refuses a null view, and a request to write.
    if unsafe { ffi::PyBuffer_FillInfo(view, owner.as_ptr(), start, len, is_read_only, flags) } != 0
    {
        return Err(PyErr::fetch(owner.py()));
    }
    // SAFETY: The view is not null, and has just been filled.
    let view = unsafe { &mut *view };
    if asks_for(ffi::PyBUF_ND) {
        (view.ndim, view.shape) = (3, image.dimensions.shape.as_ptr().cast_mut());
    }
    if asks_for(ffi::PyBUF_STRIDES) {
        view.strides = image.dimensions.strides.as_ptr().cast_mut();
    }
    Ok(())
}
