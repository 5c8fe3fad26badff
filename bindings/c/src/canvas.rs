//! Drawing on the caller's pixels.

use std::ffi::c_char;

use inkcast::font::GlyphId;
use inkcast::kurbo::Affine;
use inkcast::text::GlyphRun;
use inkcast::{Canvas, PixelFormat, Target};

use crate::font::InkcastFont;
use crate::path::InkcastPath;
use crate::pointer::{array, change, check_array, create, file_name, free, read};
use crate::status::{InkcastStatus, Result, guard};
use crate::style::{InkcastStroke, InkcastTransform, color, fill_rule, unknown};
use crate::text::{InkcastText, lay_out};

/// Bytes of red, green, blue and alpha, as in a PNG.
pub const INKCAST_FORMAT_RGBA: u32 = 0;
/// The same, with the colour multiplied by alpha.
pub const INKCAST_FORMAT_PREMULTIPLIED_RGBA: u32 = 1;
/// The same with blue first, as in Cairo, Direct2D and Wayland.
pub const INKCAST_FORMAT_PREMULTIPLIED_BGRA: u32 = 2;
/// Opaque `uint32_t` words of 0x00RRGGBB.
pub const INKCAST_FORMAT_XRGB: u32 = 3;
/// A mask: one byte of alpha, so the colour of a paint is dropped.
pub const INKCAST_FORMAT_MASK: u32 = 4;

/// Pixels that the caller owns.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct InkcastPixels {
    /// The first byte of the top row. The bytes must be initialised, as by `calloc`.
    pub data: *mut u8,
    /// How many bytes there are.
    pub len: usize,
    /// The pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// The bytes from the start of a row to the start of the next.
    pub stride: usize,
    /// One of `INKCAST_FORMAT_*`.
    pub format: u32,
}

impl InkcastPixels {
    unsafe fn target<'a>(self) -> Result<Target<'a>> {
        let format = match self.format {
            INKCAST_FORMAT_RGBA => PixelFormat::StraightRgba,
            INKCAST_FORMAT_PREMULTIPLIED_RGBA => PixelFormat::PremultipliedRgba,
            INKCAST_FORMAT_PREMULTIPLIED_BGRA => PixelFormat::PremultipliedBgra,
            INKCAST_FORMAT_XRGB => PixelFormat::Xrgb,
            INKCAST_FORMAT_MASK => PixelFormat::Alpha,
            other => return Err(unknown("pixel format", other)),
        };
        check_array(self.data, self.len, "data")?;
        // SAFETY: It is not null, so it has the stated length, and nothing else uses it during a call.
        let bytes = unsafe { std::slice::from_raw_parts_mut(self.data, self.len) };
        Ok(Target::new(bytes, format, self.width, self.height, self.stride)?)
    }
}

/// A glyph of a run, which another shaper has placed.
#[repr(C)]
pub struct InkcastGlyph {
    /// Its number in the font.
    pub id: u32,
    /// The x of its origin.
    pub x: f64,
    /// The y of its baseline.
    pub y: f64,
}

/// Draws on some pixels, and keeps its working memory between calls. A colour is 0xRRGGBBAA.
pub struct InkcastCanvas {
    // The pixels are borrowed anew by each call, so that the caller may use them in between.
    pixels: InkcastPixels,
    transform: Affine,
    tools: Canvas<'static>,
}

unsafe fn draw(
    canvas: *mut InkcastCanvas,
    work: impl FnOnce(&mut Canvas<'_>) -> Result<()>,
) -> InkcastStatus {
    guard(|| {
        // SAFETY: The pointer rules.
        let InkcastCanvas { pixels, transform, tools } = unsafe { change(canvas, "canvas") }?;
        // SAFETY: The pixels outlast the canvas, as `inkcast_canvas_new` asks.
        tools.draw_on(unsafe { pixels.target() }?, |canvas| {
            canvas.set_transform(*transform);
            Ok(work(canvas))
        })?
    })
}

/// Makes a canvas. The bytes of the pixels must outlast it, and are yours to use between calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_new(
    pixels: *const InkcastPixels,
    out: *mut *mut InkcastCanvas,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            let pixels = *read(pixels, "pixels")?;
            pixels.target()?;
            Ok(InkcastCanvas { pixels, transform: Affine::IDENTITY, tools: Canvas::new(1, 1)? })
        })
    }
}

/// Sets the transform of all that is drawn from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_set_transform(
    canvas: *mut InkcastCanvas,
    transform: InkcastTransform,
) -> InkcastStatus {
    guard(|| {
        // SAFETY: The pointer rules.
        unsafe { change(canvas, "canvas") }?.transform = transform.into();
        Ok(())
    })
}

/// Sets every pixel to a colour.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_clear(
    canvas: *mut InkcastCanvas,
    rgba: u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        draw(canvas, |canvas| {
            canvas.clear(color(rgba));
            Ok(())
        })
    }
}

/// Fills a path, under `INKCAST_NON_ZERO` or `INKCAST_EVEN_ODD`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_fill(
    canvas: *mut InkcastCanvas,
    path: *const InkcastPath,
    rule: u32,
    rgba: u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        draw(canvas, |canvas| {
            Ok(canvas.fill_by(&read(path, "path")?.0[..], fill_rule(rule)?, color(rgba))?)
        })
    }
}

/// Strokes a path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_stroke(
    canvas: *mut InkcastCanvas,
    path: *const InkcastPath,
    stroke: *const InkcastStroke,
    rgba: u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        draw(canvas, |canvas| {
            let pen = read(stroke, "stroke")?.pen()?;
            Ok(canvas.stroke(&read(path, "path")?.0[..], &pen, color(rgba))?)
        })
    }
}

/// Draws a text, with the left end of its first baseline at (x, y).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_draw_text(
    canvas: *mut InkcastCanvas,
    text: *const InkcastText,
    x: f64,
    y: f64,
    rgba: u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        draw(canvas, |canvas| {
            let text = read(text, "text")?.0.clone().color(color(rgba));
            Ok(canvas.draw_layout(&lay_out(&text)?, (x, y))?)
        })
    }
}

/// Draws glyphs as one shape, with `size` pixels to the em.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_draw_glyphs(
    canvas: *mut InkcastCanvas,
    font: *const InkcastFont,
    size: f64,
    glyphs: *const InkcastGlyph,
    count: usize,
    rgba: u32,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        draw(canvas, |canvas| {
            let placed = array(glyphs, count, "glyphs")?
                .iter()
                .map(|glyph| (GlyphId(glyph.id), (glyph.x, glyph.y)));
            Ok(canvas
                .draw_glyphs(&GlyphRun::new(&read(font, "font")?.0, size, placed), color(rgba))?)
        })
    }
}

/// Saves the pixels as a PNG, whole or not at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_save_png(
    canvas: *mut InkcastCanvas,
    file: *const c_char,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { draw(canvas, |canvas| Ok(canvas.to_image()?.save(file_name(file)?)?)) }
}

/// Frees a canvas but not its pixels, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_canvas_free(canvas: *mut InkcastCanvas) {
    // SAFETY: The pointer rules.
    unsafe { free(canvas) }
}
