//! Coverage for callers who composite it themselves.

use std::ffi::c_void;

use inkcast::raster::{Rasterizer, Span};

use crate::path::InkcastPath;
use crate::pointer::read;
use crate::status::{Failure, InkcastStatus, guard};
use crate::style::{InkcastTransform, fill_rule};

/// Some pixels side by side, with how much of each a shape covers, from 0 to 255.
#[repr(C)]
pub struct InkcastSpan {
    /// The column of the first.
    pub x: u32,
    /// The row.
    pub y: u32,
    /// How many they are.
    pub len: u32,
    /// The coverage of each, or null if all have `uniform`. It lasts until the callback returns.
    pub coverage: *const u8,
    /// The coverage of all, if `coverage` is null.
    pub uniform: u8,
}

/// Takes a span. It must return normally, and may not change the path that is being filled.
pub type InkcastSpanCallback =
    Option<unsafe extern "C" fn(span: *const InkcastSpan, user: *mut c_void)>;

/// Hands the coverage of a path on `width` by `height` pixels to `emit`, row by row and from left to
/// right. Pixels that are in no span are not covered. `user` is passed on untouched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_fill_spans(
    path: *const InkcastPath,
    transform: InkcastTransform,
    rule: u32,
    width: u32,
    height: u32,
    emit: InkcastSpanCallback,
    user: *mut c_void,
) -> InkcastStatus {
    guard(|| {
        // SAFETY: The pointer rules.
        let path = &unsafe { read(path, "path") }?.0[..];
        let emit = emit.ok_or_else(|| Failure::invalid("`emit` is a null pointer".into()))?;
        let each = |span: Span<'_>| {
            let span = match span {
                Span::Uniform { x, y, len, coverage } => {
                    InkcastSpan { x, y, len, coverage: std::ptr::null(), uniform: coverage }
                }
                Span::Varying { x, y, coverage } => InkcastSpan {
                    x,
                    y,
                    len: coverage.len() as u32,
                    coverage: coverage.as_ptr(),
                    uniform: 0,
                },
            };
            // SAFETY: It is a live function of this type, and the span outlasts the call.
            unsafe { emit(&span, user) }
        };
        Ok(Rasterizer::new().spans(
            path,
            transform.into(),
            fill_rule(rule)?,
            (width, height),
            each,
        )?)
    })
}
