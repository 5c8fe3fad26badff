//! Whatever may stand for a picture, as an image.

use std::sync::Arc;

use pyo3::buffer::{PyBuffer, PyUntypedBuffer};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::Image;
use crate::gil::WithoutGil;
use crate::report::{Raise, invalid};
use crate::value::{Source, Value};

/// An `Image`, a `Canvas`, a Pillow image, an array, or a file.
pub(crate) fn image_of(value: &Value<'_>) -> PyResult<Arc<inkcast::Image>> {
    let (object, py) = (&value.object, value.py());
    if let Ok(image) = object.cast::<Image>() {
        return Ok(image.get().picture.clone());
    }
    if let Ok(canvas) = object.cast::<crate::canvas::Canvas>() {
        return Ok(canvas.get().to_image(py)?.picture);
    }
    if is_pillow(object)? {
        return of_pillow(value).map(Arc::new);
    }
    // Bytes are a buffer too, but of one dimension.
    if PyUntypedBuffer::get(object).is_ok_and(|buffer| buffer.dimensions() > 1 || !value.is_bytes())
    {
        return of_array(value).map(Arc::new);
    }
    if value.as_path()?.is_none() && !value.is_bytes() && !object.hasattr("read")? {
        return Err(value.wrong_type("an image, a canvas, an array or an image file"));
    }
    let source = value.source()?;
    let image = py.without_gil(|| match source {
        Source::File(file) => inkcast::Image::open_photo(file),
        Source::Bytes(bytes) => inkcast::Image::decode_photo(&bytes),
    });
    image.map(Arc::new).or_raise()
}

/// Pillow is not imported for this: if it is not loaded, nothing is one of its images.
fn is_pillow(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    let modules = object.py().import("sys")?.getattr("modules")?;
    let module = modules.call_method1("get", ("PIL.Image",))?;
    Ok(!module.is_none() && object.is_instance(&module.getattr("Image")?)?)
}

fn of_pillow(value: &Value<'_>) -> PyResult<inkcast::Image> {
    let mode: String = value.object.getattr("mode")?.extract()?;
    // Pillow would cut every sample above 255 to white.
    if mode.starts_with(['I', 'F']) {
        let advice = "scale it to the mode L first";
        return Err(invalid(format!(
            "{}: the mode {mode} has more than 8 bits; {advice}",
            value.name
        )));
    }
    let rgba = value.object.call_method1("convert", ("RGBA",))?;
    let (width, height) = rgba.getattr("size")?.extract()?;
    let bytes = rgba.call_method0("tobytes")?;
    inkcast::Image::from_rgba(width, height, bytes.extract::<&[u8]>()?).about(value.name)
}

fn of_array(value: &Value<'_>) -> PyResult<inkcast::Image> {
    let (buffer, [height, width, channels]) = byte_array(value)?;
    // An array may repeat one pixel without end, so its size is checked before it is copied.
    if u64::from(width) * u64::from(height) > inkcast::Image::MAX_PIXELS {
        return inkcast::Image::from_rgba(width, height, []).about(value.name);
    }
    let bytes = buffer.to_vec(value.py())?;
    let rgba = match channels {
        1 => bytes.iter().flat_map(|&grey| [grey, grey, grey, 255]).collect(),
        3 => bytes.as_chunks().0.iter().flat_map(|&[r, g, b]| [r, g, b, 255]).collect(),
        _ => bytes,
    };
    inkcast::Image::from_rgba(width, height, rgba).about(value.name)
}

/// An array of bytes, with its height, its width and its 1, 3 or 4 channels.
pub(crate) fn byte_array(value: &Value<'_>) -> PyResult<(PyBuffer<u8>, [u32; 3])> {
    let buffer = PyUntypedBuffer::get(&value.object)
        .map_err(|_| value.wrong_type("an array, such as numpy.array(image)"))?;
    let buffer = buffer.into_typed::<u8>().map_err(|_| {
        let kind = value.object.getattr("dtype").map(|kind| format!(", not of {kind}"));
        let problem = format!("expected an array of uint8{}", kind.unwrap_or_default());
        PyTypeError::new_err(format!("{}: {problem}", value.name))
    })?;
    let shape = match *buffer.shape() {
        [height, width] => [height, width, 1],
        [height, width, channels @ (1 | 3 | 4)] => [height, width, channels],
        ref other => {
            let expected = "(height, width), (height, width, 3) or (height, width, 4)";
            return Err(invalid(format!(
                "{}: expected the shape {expected}, not {other:?}",
                value.name
            )));
        }
    };
    Ok((buffer, shape.map(|count| count.try_into().unwrap_or(u32::MAX))))
}
