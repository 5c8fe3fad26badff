//! Writing an image to a path or an open file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use inkcast::{Compression, Image};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::gil::WithoutGil;
use crate::options::Options;
use crate::report::{Raise, invalid};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Png,
    Jpeg,
    WebP,
}

const FORMATS: [(&str, Format); 4] =
    [("png", Format::Png), ("jpeg", Format::Jpeg), ("jpg", Format::Jpeg), ("webp", Format::WebP)];

impl Format {
    pub(super) fn named(value: &Value<'_>) -> PyResult<Self> {
        value.choice(&FORMATS)
    }

    /// The format that a name asks for, unless its extension is unknown.
    fn of(file: &Path) -> Option<Self> {
        let extension = file.extension().unwrap_or("png".as_ref());
        FORMATS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|named| named.1)
    }
}

pub(crate) fn compression(value: &Value<'_>) -> PyResult<Compression> {
    use Compression::{Balanced, Best, Fast};
    value.choice(&[("fast", Fast), ("balanced", Balanced), ("best", Best)])
}

/// The image with the options of its file. It is copied only if there are any.
pub(super) fn with_options(image: &Arc<Image>, mut options: Options<'_>) -> PyResult<Arc<Image>> {
    let (quality, dpi) = (options.get("quality", Value::whole)?, options.dpi);
    let compression = options.get("compression", compression)?;
    options.finish()?;
    if (quality, dpi, compression) == (None, None, None) {
        return Ok(image.clone());
    }
    let copy = compression.into_iter().fold(Image::clone(image), Image::with_compression);
    let copy = quality.into_iter().try_fold(copy, Image::with_quality).or_raise()?;
    dpi.into_iter().try_fold(copy, Image::with_dpi).map(Arc::new).or_raise()
}

pub(super) fn save(image: &Image, file: &Value<'_>, format: Option<Format>) -> PyResult<()> {
    if let Some(path) = file.as_path()? {
        if format.is_some_and(|format| Some(format) != Format::of(&path)) {
            return Err(invalid(format!(
                "{}: the extension is not that of format",
                path.display()
            )));
        }
        return file.py().without_gil(|| image.save(path)).or_raise();
    }
    let Some(write) = file.object.getattr_opt("write")? else {
        return Err(file.wrong_type("a path or an open binary file"));
    };
    let name = file.object.getattr_opt("name")?.and_then(|name| name.extract::<PathBuf>().ok());
    let name = name.unwrap_or_default();
    let format = format.or(Format::of(&name)).ok_or_else(|| {
        invalid(format!("{}: give the format, as \"png\", \"jpeg\" or \"webp\"", name.display()))
    })?;
    let bytes = file.py().without_gil(|| match format {
        Format::Png => image.encode_png(),
        Format::Jpeg => image.encode_jpeg(image.quality()),
        Format::WebP => image.encode_webp(),
    });
    let mut rest = &bytes.or_raise()?[..];
    // A file without a buffer may take only a part. What gives no count has taken all.
    while !rest.is_empty() {
        match write.call1((rest,))?.extract().unwrap_or(rest.len()) {
            0 => return Err(PyOSError::new_err("the file takes no more bytes")),
            count => rest = rest.get(count..).unwrap_or_default(),
        }
    }
    Ok(())
}
