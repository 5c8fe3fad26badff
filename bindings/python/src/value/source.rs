//! Arguments that stand for a file.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use super::Value;
use crate::report::{LimitError, Raise};

/// The most that is read from one file, so that an endless stream is refused.
const MAX_BYTES: u64 = 128 << 20;

/// Where the bytes of a font, an image or a document come from.
pub(crate) enum Source {
    File(PathBuf),
    Bytes(Vec<u8>),
}

impl Source {
    /// The byte-order mark overrides any encoding that the text declares.
    pub(crate) fn of_text(text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let mark = if text.starts_with("<?xml") { "\u{FEFF}" } else { "" };
        Self::Bytes([mark, text].concat().into_bytes())
    }
}

impl Value<'_> {
    /// The path, if it is a string or an `os.PathLike`.
    pub(crate) fn as_path(&self) -> PyResult<Option<PathBuf>> {
        if !(self.object.is_instance_of::<PyString>() || self.object.hasattr("__fspath__")?) {
            return Ok(None);
        }
        self.py().import("os")?.call_method1("fsdecode", (&self.object,))?.extract().map(Some)
    }

    pub(crate) fn path(&self) -> PyResult<PathBuf> {
        self.as_path()?.ok_or_else(|| self.wrong_type("a path"))
    }

    /// What a file holds or where it is: a path, bytes, or an open file.
    pub(crate) fn source(&self) -> PyResult<Source> {
        if self.is_bytes() {
            self.content().map(Source::Bytes)
        } else if let Some(path) = self.as_path()? {
            Ok(Source::File(path))
        } else if self.object.hasattr("read")? {
            self.read_to_end()
        } else {
            Err(self.wrong_type("a path, bytes or an open file"))
        }
    }

    /// The bytes themselves, or those of a string in UTF-8.
    fn content(&self) -> PyResult<Vec<u8>> {
        if let Some(text) = self.as_str()? {
            return Ok(text.into());
        }
        let bytes = self.py().get_type::<PyBytes>().call1((&self.object,))?;
        Ok(bytes.cast::<PyBytes>()?.as_bytes().to_vec())
    }

    fn read_to_end(&self) -> PyResult<Source> {
        let mut bytes = Vec::new();
        while bytes.len() as u64 <= MAX_BYTES {
            let part = Value::new(self.name, &self.object.call_method1("read", (1 << 20,))?);
            match part.content()? {
                more if !more.is_empty() => bytes.extend(more),
                _ if part.as_str()?.is_some() => {
                    return Ok(Source::of_text(&String::from_utf8_lossy(&bytes)));
                }
                _ => return Ok(Source::Bytes(bytes)),
            }
        }
        Err(too_large(self.name))
    }
}

fn too_large(name: impl Display) -> PyErr {
    LimitError::new_err(format!("{name}: larger than the limit of {} MiB", MAX_BYTES >> 20))
}

pub(crate) fn read_file(path: &Path) -> PyResult<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(inkcast::Error::from).about(path.display())? as u64 {
        ..=MAX_BYTES => Ok(bytes),
        _ => Err(too_large(path.display())),
    }
}
