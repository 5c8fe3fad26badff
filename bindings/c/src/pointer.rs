//! Pointers from C as references. Each function relies on the crate's pointer rules.

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use crate::status::{Failure, InkcastStatus, Result, guard};

fn null(name: &str) -> Failure {
    Failure::invalid(format!("`{name}` is a null pointer"))
}

pub(crate) unsafe fn read<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: Unless it is null, it points to a live value.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub(crate) unsafe fn change<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    // SAFETY: Unless it is null, it points to a live value that nothing else uses.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// Stores a result, without reading what was there.
pub(crate) unsafe fn write<T>(out: *mut T, name: &str, value: T) -> Result<()> {
    if out.is_null() {
        return Err(null(name));
    }
    // SAFETY: It is not null, so it points to room for a value.
    unsafe { out.write(value) };
    Ok(())
}

/// Refuses what cannot be an array.
pub(crate) fn check_array<T>(first: *const T, len: usize, name: &str) -> Result<()> {
    if first.is_null() {
        return Err(null(name));
    }
    if len > isize::MAX.unsigned_abs() / size_of::<T>() {
        return Err(Failure::invalid(format!("`{name}` cannot have a length of {len}")));
    }
    Ok(())
}

/// An empty array may be null.
pub(crate) unsafe fn array<'a, T>(first: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(first, len, name)?;
    // SAFETY: It is not null, so it has the stated length.
    Ok(unsafe { std::slice::from_raw_parts(first, len) })
}

unsafe fn bytes<'a>(pointer: *const c_char, name: &str) -> Result<&'a [u8]> {
    check_array(pointer, 1, name)?;
    // SAFETY: It is not null, so it ends with a zero byte.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

pub(crate) unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: The caller's promise is passed on.
    str::from_utf8(unsafe { bytes(pointer, name) }?)
        .map_err(|cause| Failure::invalid(format!("`{name}` is not UTF-8: {cause}")))
}

/// Any bytes on Unix, and UTF-8 elsewhere.
pub(crate) unsafe fn file_name(pointer: *const c_char) -> Result<PathBuf> {
    #[cfg(unix)]
    // SAFETY: The caller's promise is passed on.
    let name: &std::ffi::OsStr =
        std::os::unix::ffi::OsStrExt::from_bytes(unsafe { bytes(pointer, "file") }?);
    #[cfg(not(unix))]
    // SAFETY: The caller's promise is passed on.
    let name = unsafe { string(pointer, "file") }?;
    Ok(name.into())
}

/// A call that makes a handle. `out` gets null if it fails.
pub(crate) unsafe fn create<T>(
    out: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> InkcastStatus {
    // SAFETY: The caller's promise is passed on.
    guard(|| unsafe {
        write(out, "out", std::ptr::null_mut())?;
        write(out, "out", Box::into_raw(Box::new(make()?)))
    })
}

pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: A live handle is a box that `create` gave away.
        drop(unsafe { Box::from_raw(handle) });
    }
}
