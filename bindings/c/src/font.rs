//! Fonts.

use std::ffi::c_char;

use inkcast::Font;

use crate::pointer::{array, create, file_name, free, read, string, write};
use crate::status::{InkcastStatus, guard};
use crate::style::unknown;

/// One face of a font. It never changes, so threads may share it.
pub struct InkcastFont(pub(crate) Font);

/// Gives the built-in font, Inter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_builtin(out: *mut *mut InkcastFont) -> InkcastStatus {
    // A copy of the face, so that the glyphs that it keeps are freed with the handle.
    let copy = || Ok(InkcastFont(Font::builtin().faces()?.swap_remove(0)));
    // SAFETY: The pointer rules.
    unsafe { create(out, copy) }
}

/// Reads a TrueType, OpenType, WOFF or WOFF2 file. `face_index` is 0 unless it is a collection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_open(
    file: *const c_char,
    face_index: u32,
    out: *mut *mut InkcastFont,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { create(out, || Ok(InkcastFont(Font::open_face(file_name(file)?, face_index)?))) }
}

/// Reads a font from memory. The bytes are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_from_bytes(
    bytes: *const u8,
    len: usize,
    face_index: u32,
    out: *mut *mut InkcastFont,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            Ok(InkcastFont(Font::from_bytes(array(bytes, len, "bytes")?.to_vec(), face_index)?))
        })
    }
}

/// Makes an instance of a variable font, from a list such as "wght=700,wdth=80".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_with_variations(
    font: *const InkcastFont,
    list: *const c_char,
    out: *mut *mut InkcastFont,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            Ok(InkcastFont(read(font, "font")?.0.with_variations(string(list, "list")?)?))
        })
    }
}

/// Gives the number of the glyph for a Unicode character, which is 0 if the font has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_glyph_id(
    font: *const InkcastFont,
    character: u32,
    out: *mut u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    guard(|| unsafe {
        let character = char::from_u32(character).ok_or_else(|| unknown("character", character))?;
        write(out, "out", read(font, "font")?.0.glyph_id(character).unwrap_or_default().0)
    })
}

/// Frees a font, or does nothing with null. A text that uses the font keeps its own hold on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_font_free(font: *mut InkcastFont) {
    // SAFETY: The pointer rules.
    unsafe { free(font) }
}
