//! inkcast's errors as exceptions, and its warnings as Python's.

use std::error::Error as _;
use std::ffi::CString;
use std::{fmt, io};

use inkcast::ErrorKind;
use pyo3::exceptions::PyOSError;
use pyo3::import_exception;
use pyo3::prelude::*;

use crate::gil::WithoutGil;

import_exception!(inkcast.errors, InvalidInputError);
import_exception!(inkcast.errors, ParseError);
import_exception!(inkcast.errors, LimitError);
import_exception!(inkcast.errors, FontError);
import_exception!(inkcast.errors, ImageError);
import_exception!(inkcast.errors, MismatchError);
import_exception!(inkcast.errors, InkcastWarning);

pub(crate) fn invalid(message: impl Into<String>) -> PyErr {
    InvalidInputError::new_err(message.into())
}

fn exception(error: &inkcast::Error, message: String) -> PyErr {
    match error.kind() {
        ErrorKind::Syntax => ParseError::new_err(message),
        ErrorKind::LimitExceeded => LimitError::new_err(message),
        ErrorKind::Font => FontError::new_err(message),
        ErrorKind::Image => ImageError::new_err(message),
        ErrorKind::Mismatch => MismatchError::new_err(message),
        ErrorKind::Io => {
            let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
            // Python picks the subclass of `OSError` by the number, and PyO3 by the kind.
            match cause.and_then(io::Error::raw_os_error).filter(|_| cfg!(unix)) {
                Some(number) => PyOSError::new_err((
                    number,
                    message.replace(&format!(" (os error {number})"), ""),
                )),
                None => {
                    io::Error::new(cause.map_or(io::ErrorKind::Other, io::Error::kind), message)
                        .into()
                }
            }
        }
        _ => invalid(message),
    }
}

/// Turns a result of inkcast's into one of Python's.
pub(crate) trait Raise<T> {
    fn or_raise(self) -> PyResult<T>;

    /// Puts `subject`, such as the name of an argument, in front of the message.
    fn about(self, subject: impl fmt::Display) -> PyResult<T>;
}

impl<T> Raise<T> for inkcast::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error, error.to_string()))
    }

    fn about(self, subject: impl fmt::Display) -> PyResult<T> {
        self.map_err(|error| exception(&error, format!("{subject}: {error}")))
    }
}

/// Issues each warning at the caller's line. It fails if a filter makes one an error.
pub(crate) fn warn(py: Python<'_>, messages: impl IntoIterator<Item = String>) -> PyResult<()> {
    messages.into_iter().try_for_each(|message| {
        let message = CString::new(message.replace('\0', "\\0"))?;
        PyErr::warn(py, &py.get_type::<InkcastWarning>(), &message, 1)
    })
}

/// Runs `work` with the GIL released, and then issues the warnings that it has collected.
pub(crate) fn released<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut Vec<String>) -> PyResult<T> + Send,
) -> PyResult<T> {
    let mut warnings = Vec::new();
    let outcome = py.without_gil(|| work(&mut warnings))?;
    warn(py, warnings).map(|()| outcome)
}
