//! Text that inkcast shapes and lays out.

use std::ffi::c_char;

use inkcast::Text;
use inkcast::text::{Align, Layout};

use crate::font::InkcastFont;
use crate::pointer::{change, create, free, read, string, write};
use crate::status::{InkcastStatus, Result, guard, set_message};
use crate::style::unknown;

/// Lines begin at the left.
pub const INKCAST_ALIGN_LEFT: u32 = 0;
/// Lines are centred.
pub const INKCAST_ALIGN_CENTER: u32 = 1;
/// Lines end at the right.
pub const INKCAST_ALIGN_RIGHT: u32 = 2;

/// A string with its fonts and size.
pub struct InkcastText(pub(crate) Text);

/// A box in pixels, with y down.
#[repr(C)]
pub struct InkcastBox {
    /// Its least x.
    pub left: f64,
    /// Its least y.
    pub top: f64,
    /// Its greatest x.
    pub right: f64,
    /// Its greatest y.
    pub bottom: f64,
}

/// Lays text out, and keeps any warning as the call's message.
pub(crate) fn lay_out(text: &Text) -> Result<Layout> {
    let layout = text.layout()?;
    set_message(layout.warning());
    Ok(layout)
}

/// Makes a text of a UTF-8 string, with `size` pixels to the em. A bad size is reported when the text
/// is measured or drawn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_new(
    utf8: *const c_char,
    font: *const InkcastFont,
    size: f64,
    out: *mut *mut InkcastText,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            Ok(InkcastText(
                Text::new(string(utf8, "utf8")?).font(&read(font, "font")?.0).size(size),
            ))
        })
    }
}

unsafe fn edit(text: *mut InkcastText, set: impl FnOnce(Text) -> Result<Text>) -> InkcastStatus {
    guard(|| {
        // SAFETY: The pointer rules.
        let text = unsafe { change(text, "text") }?;
        text.0 = set(text.0.clone())?;
        Ok(())
    })
}

/// Adds a font for the characters that the earlier ones lack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_add_fallback(
    text: *mut InkcastText,
    font: *const InkcastFont,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { edit(text, |text| Ok(text.fallback(&read(font, "font")?.0))) }
}

/// Wraps lines at a width in pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_set_width(
    text: *mut InkcastText,
    width: f64,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { edit(text, |text| Ok(text.width(width))) }
}

/// Aligns lines by one of `INKCAST_ALIGN_*`. Until then, they begin on the side that their script does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_set_align(
    text: *mut InkcastText,
    align: u32,
) -> InkcastStatus {
    let align = match align {
        INKCAST_ALIGN_LEFT => Ok(Align::Left),
        INKCAST_ALIGN_CENTER => Ok(Align::Center),
        INKCAST_ALIGN_RIGHT => Ok(Align::Right),
        other => Err(unknown("alignment", other)),
    };
    // SAFETY: The pointer rules.
    unsafe { edit(text, |text| Ok(text.align(align?))) }
}

/// Gives the box around the lines, when the left end of the first baseline is at (0, 0).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_measure(
    text: *const InkcastText,
    out: *mut InkcastBox,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    guard(|| unsafe {
        let lines = lay_out(&read(text, "text")?.0)?.line_bounds();
        write(
            out,
            "out",
            InkcastBox { left: lines.x0, top: lines.y0, right: lines.x1, bottom: lines.y1 },
        )
    })
}

/// Frees a text, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_text_free(text: *mut InkcastText) {
    // SAFETY: The pointer rules.
    unsafe { free(text) }
}
