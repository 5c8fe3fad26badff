//! Finished pictures. `foreign` reads those of other packages, and `export` lends ours to them.

mod export;
mod file;
mod foreign;

use std::ffi::c_int;
use std::sync::{Arc, OnceLock};

use pyo3::exceptions::PyIndexError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyDict};

use crate::gil::WithoutGil;
use crate::options::Options;
use crate::pickle::partial;
use crate::report::Raise;
use crate::value::Value;
pub(crate) use file::compression;
pub(crate) use foreign::{byte_array, image_of};

/// A finished picture, which never changes.
///
/// `numpy.asarray(image)` is a read-only view of its pixels, with the shape (height, width, 4):
/// red, green, blue and straight alpha. The source is a Pillow image, a uint8 array of grey, RGB or
/// RGBA, or a PNG, JPEG, WebP or GIF file as a path, bytes or an open file. The keyword arguments
/// are the defaults of `save`.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Image {
    picture: Arc<inkcast::Image>,
    /// The RGBA of a picture that is kept as a mask, once it has been asked for.
    expanded: OnceLock<Vec<u8>>,
    dimensions: export::Dimensions,
}

impl From<inkcast::Image> for Image {
    fn from(picture: inkcast::Image) -> Self {
        Self::shared(Arc::new(picture))
    }
}

impl Image {
    fn shared(picture: Arc<inkcast::Image>) -> Self {
        let dimensions = export::Dimensions::new(picture.width(), picture.height());
        Self { picture, expanded: OnceLock::new(), dimensions }
    }

    fn rgba(&self, py: Python<'_>) -> &[u8] {
        let expand =
            || &py.without_gil(|| self.expanded.get_or_init(|| self.picture.to_rgba()))[..];
        self.picture.as_rgba().unwrap_or_else(expand)
    }
}

#[pymethods]
impl Image {
    #[new]
    #[pyo3(signature = (source, **options))]
    fn new(source: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let options = Options::new("Image", options)?.with_dpi()?;
        file::with_options(&image_of(&Value::new("source", source))?, options).map(Self::shared)
    }

    /// Read a PNG, JPEG, WebP or GIF, turned as its Exif says. It is the same as `Image(file)`.
    #[staticmethod]
    fn open(file: &Bound<'_, PyAny>) -> PyResult<Self> {
        image_of(&Value::new("file", file)).map(Self::shared)
    }

    /// Copy a Pillow image. It is the same as `Image(image)`.
    #[staticmethod]
    fn from_pillow(image: &Bound<'_, PyAny>) -> PyResult<Self> {
        image_of(&Value::new("image", image)).map(Self::shared)
    }

    /// The width in pixels.
    #[getter]
    fn width(&self) -> u32 {
        self.picture.width()
    }

    /// The height in pixels.
    #[getter]
    fn height(&self) -> u32 {
        self.picture.height()
    }

    /// The width and the height.
    #[getter]
    fn size(&self) -> (u32, u32) {
        (self.width(), self.height())
    }

    /// Return the red, green, blue and alpha of the pixel in column `x` of row `y`.
    fn pixel(&self, x: i64, y: i64) -> PyResult<(u8, u8, u8, u8)> {
        let place = u32::try_from(x).ok().zip(u32::try_from(y).ok());
        let color = place.and_then(|(x, y)| self.picture.pixel(x, y)).ok_or_else(|| {
            let (width, height) = self.size();
            PyIndexError::new_err(format!("({x}, {y}) is outside an image of {width}x{height}"))
        })?;
        Ok(color.to_array().into())
    }

    /// Save a PNG, a JPEG or a lossless WebP, as the path's extension says.
    ///
    /// The file appears whole or not at all. An open binary file gets `format`, or else what its
    /// name says, or else a PNG. The keyword arguments are those of `inkcast.options.SaveOptions`.
    #[pyo3(signature = (file, format=None, **options))]
    pub(crate) fn save(
        &self,
        file: &Bound<'_, PyAny>,
        format: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let picture =
            file::with_options(&self.picture, Options::new("save", options)?.with_dpi()?)?;
        let format = format.map(|name| file::Format::named(&Value::new("format", name)));
        file::save(&picture, &Value::new("file", file), format.transpose()?)
    }

    /// Return the bytes of a file in the format "png", "jpeg" or "webp". It is PNG by default.
    #[pyo3(signature = (format=None, **options))]
    fn encode<'py>(
        &self,
        py: Python<'py>,
        format: Option<&Bound<'py, PyAny>>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let file = py.import("io")?.call_method0("BytesIO")?;
        self.save(&file, format, options)?;
        file.call_method0("getvalue")
    }

    /// Return a copy as a Pillow image in the mode RGBA.
    fn to_pillow<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let (py, image) = (this.py(), this.get());
        let bytes = PyBytes::new(py, image.rgba(py));
        py.import("PIL.Image")?.call_method1("frombytes", ("RGBA", image.size(), bytes))
    }

    /// Show the image in a notebook.
    pub(crate) fn _repr_png_(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.without_gil(|| self.picture.encode_png()).or_raise()
    }

    fn __repr__(&self) -> String {
        format!("<inkcast.Image {}x{}>", self.width(), self.height())
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> bool {
        self.size() == other.size() && self.rgba(py) == other.rgba(py)
    }

    /// It is pickled as a PNG, so that worker processes can return it.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        let options =
            [("dpi", self.picture.dpi()), ("quality", Some(self.picture.quality().into()))];
        let make = partial(&py.get_type::<Self>(), None, Some(&options.into_py_dict(py)?))?;
        Ok((make, (self._repr_png_(py)?,)))
    }

    /// The pixels as `PIL.Image.fromarray` asks for them.
    #[getter(__array_interface__)]
    fn array_interface<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyDict>> {
        let interface = [("data", this)].into_py_dict(this.py())?;
        interface.set_item("shape", (this.get().height(), this.get().width(), 4))?;
        interface.set_item("typestr", "|u1")?;
        interface.set_item("version", 3)?;
        Ok(interface)
    }

    unsafe fn __getbuffer__(
        this: Bound<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        // SAFETY: Python gives this slot a view to fill.
        unsafe { export::lend(&this, view, flags) }
    }
}
