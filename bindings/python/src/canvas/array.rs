//! The caller's array as pixels to draw on.

use inkcast::{PixelFormat, Target};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

use crate::image::byte_array;
use crate::report::{Raise, invalid};
use crate::value::Value;

/// Each format with its channels. The first with some number of them is the default.
const FORMATS: [(&str, (PixelFormat, u32)); 8] = [
    ("rgba", (PixelFormat::StraightRgba, 4)),
    ("rgb", (PixelFormat::Rgb, 3)),
    ("bgr", (PixelFormat::Bgr, 3)),
    ("grey", (PixelFormat::Grey, 1)),
    ("gray", (PixelFormat::Grey, 1)),
    ("alpha", (PixelFormat::Alpha, 1)),
    ("premultiplied-rgba", (PixelFormat::PremultipliedRgba, 4)),
    ("premultiplied-bgra", (PixelFormat::PremultipliedBgra, 4)),
];

/// A writable array whose rows run forward, each without gaps.
pub(super) struct Array {
    /// While this is held, the array stays in place. Only NumPy's `resize(refcheck=False)`, which it
    /// documents as unsafe for any view, could move it.
    buffer: PyBuffer<u8>,
    format: PixelFormat,
    pub(super) size: (u32, u32),
    stride: usize,
    /// The bytes from the start of the first row to the end of the last.
    len: usize,
}

impl Array {
    pub(super) fn new(value: &Value<'_>, format: Option<Value<'_>>) -> PyResult<Self> {
        let (buffer, [height, width, channels]) = byte_array(value)?;
        let default = || FORMATS.iter().map(|named| named.1).find(|own| own.1 == channels);
        let format = format.map(|name| name.choice(&FORMATS)).transpose()?.or_else(default);
        let Some((format, _)) = format.filter(|own| own.1 == channels) else {
            return Err(invalid(format!("format does not fit an array of {channels} channels")));
        };
        if buffer.readonly() {
            return Err(invalid(
                "the array is read-only; numpy.array(...) makes a copy to draw on",
            ));
        }
        let (rows, row_len) = (height as usize, width as usize * channels as usize);
        // A dimension of one item may have any stride.
        let steps_by = |axis: usize, step: u32| {
            buffer.shape().get(axis).is_none_or(|&count| count <= 1)
                || buffer.strides()[axis] == step as isize
        };
        let stride = if rows > 1 { buffer.strides()[0].try_into().unwrap_or(0) } else { row_len };
        let is_packed = steps_by(1, channels) && steps_by(2, 1) && buffer.suboffsets().is_none();
        let len = match rows * row_len {
            0 => 0,
            _ if is_packed && stride >= row_len => (rows - 1) * stride + row_len,
            _ => {
                return Err(invalid(
                    "the array is flipped, transposed or strided within its rows; numpy.ascontiguousarray(...) makes a copy to draw on",
                ));
            }
        };
        let stride = if len == 0 { row_len } else { stride };
        let mut array = Self { buffer, format, size: (width, height), stride, len };
        array.target().or_raise()?;
        Ok(array)
    }

    pub(super) fn target(&mut self) -> inkcast::Result<Target<'_>> {
        let bytes = match self.len {
            0 => &mut [],
            // SAFETY: `new` has checked that the array is writable and spans these bytes, and
            // `buffer` keeps them in place. The slice lasts for one call, in which inkcast runs no
            // Python and leaves the bytes between rows alone. As with NumPy's own calls that
            // release the GIL, other threads must keep off these pixels meanwhile.
            len => unsafe { std::slice::from_raw_parts_mut(self.buffer.buf_ptr().cast(), len) },
        };
        Target::new(bytes, self.format, self.size.0, self.size.1, self.stride)
    }
}
