//! FreeType's `FT_Outline_Get_Bitmap`, on outlines that are already scaled and placed, and its
//! `FT_Load_Glyph`.

use std::ffi::CString;
use std::path::Path;
use std::ptr::null_mut;

use freetype_sys as ft;
use inkcast::kurbo::{PathEl, Point};

use crate::Result;
use crate::glyphs::{Contender, Glyph, Workload};

const CONIC: i8 = 0;
const ON_CURVE: i8 = 1;
const CUBIC: i8 = 2;

pub struct FreeType {
    library: ft::FT_Library,
    outlines: Vec<Outline>,
    coverage: Vec<u8>,
}

#[derive(Default)]
struct Outline {
    points: Vec<ft::FT_Vector>,
    tags: Vec<i8>,
    contour_ends: Vec<i16>,
    width: u32,
    height: u32,
}

impl Outline {
    fn of(glyph: &Glyph) -> Self {
        let mut outline = Self { width: glyph.width, height: glyph.height, ..Self::default() };
        for element in glyph.in_pixels() {
            match element {
                PathEl::MoveTo(p) | PathEl::LineTo(p) => outline.extend(&[p], ON_CURVE),
                PathEl::QuadTo(a, p) => outline.extend(&[a, p], CONIC),
                PathEl::CurveTo(a, b, p) => outline.extend(&[a, b, p], CUBIC),
                PathEl::ClosePath => outline.contour_ends.push(outline.points.len() as i16 - 1),
            }
        }
        outline
    }

    /// Adds a segment's handles and end in FreeType's units: 64ths of a pixel, y up.
    fn extend(&mut self, points: &[Point], handle_tag: i8) {
        for (index, point) in points.iter().enumerate() {
            let (x, y) = (point.x, f64::from(self.height) - point.y);
            self.points
                .push(ft::FT_Vector { x: (x * 64.0).round() as _, y: (y * 64.0).round() as _ });
            self.tags.push(if index + 1 == points.len() { ON_CURVE } else { handle_tag });
        }
    }
}

impl FreeType {
    pub fn new(work: &Workload) -> Result<Self> {
        let mut library = null_mut();
        // SAFETY: `library` is a valid place for the handle.
        if unsafe { ft::FT_Init_FreeType(&mut library) } != 0 {
            return Err("FreeType did not start".into());
        }
        let largest = work.glyphs.iter().map(Glyph::pixel_count).max().unwrap_or(0);
        Ok(Self {
            library,
            outlines: work.glyphs.iter().map(Outline::of).collect(),
            coverage: vec![0; largest],
        })
    }
}

impl Contender for FreeType {
    fn draw(&mut self, index: usize) -> &[u8] {
        let glyph = &mut self.outlines[index];
        let coverage = &mut self.coverage[..(glyph.width * glyph.height) as usize];
        coverage.fill(0);
        let mut outline = ft::FT_Outline {
            n_contours: glyph.contour_ends.len() as _,
            n_points: glyph.points.len() as _,
            points: glyph.points.as_mut_ptr(),
            tags: glyph.tags.as_mut_ptr().cast(),
            contours: glyph.contour_ends.as_mut_ptr(),
            flags: 0,
        };
        let bitmap = ft::FT_Bitmap {
            rows: glyph.height as _,
            width: glyph.width as _,
            pitch: glyph.width as _,
            buffer: coverage.as_mut_ptr(),
            num_grays: 256,
            pixel_mode: ft::FT_PIXEL_MODE_GRAY as _,
            palette_mode: 0,
            palette: null_mut(),
        };
        // SAFETY: every pointer is to a live buffer of the length that its structure states.
        let status = unsafe { ft::FT_Outline_Get_Bitmap(self.library, &mut outline, &bitmap) };
        assert_eq!(status, 0, "FreeType refused an outline");
        coverage
    }
}

impl Drop for FreeType {
    fn drop(&mut self) {
        // SAFETY: the handle came from `FT_Init_FreeType`, and nothing uses it after this.
        unsafe { ft::FT_Done_FreeType(self.library) };
    }
}

/// A font at one size.
pub struct Face {
    library: ft::FT_Library,
    face: ft::FT_Face,
}

impl Face {
    pub fn open(file: &Path, size: u32) -> Result<Self> {
        let (name, mut library, mut face) =
            (CString::new(file.as_os_str().as_encoded_bytes())?, null_mut(), null_mut());
        // SAFETY: each call gets valid places for its handles, and only follows one that succeeded.
        let failed = unsafe {
            ft::FT_Init_FreeType(&mut library) != 0
                || ft::FT_New_Face(library, name.as_ptr(), 0, &mut face) != 0
                || ft::FT_Set_Pixel_Sizes(face, 0, size) != 0
        };
        if failed {
            Err("FreeType did not open the font".into())
        } else {
            Ok(Self { library, face })
        }
    }

    pub fn render(&mut self, glyph: u32, is_light: bool) {
        let hinting = if is_light {
            ft::FT_LOAD_FORCE_AUTOHINT | ft::FT_LOAD_TARGET_LIGHT
        } else {
            ft::FT_LOAD_NO_AUTOHINT
        };
        // SAFETY: the face is open.
        let status = unsafe {
            ft::FT_Load_Glyph(
                self.face,
                glyph,
                hinting | ft::FT_LOAD_NO_BITMAP | ft::FT_LOAD_RENDER,
            )
        };
        assert_eq!(status, 0, "FreeType refused a glyph");
    }
}

impl Drop for Face {
    fn drop(&mut self) {
        // SAFETY: the handle came from `FT_Init_FreeType`, and its face goes with it.
        unsafe { ft::FT_Done_FreeType(self.library) };
    }
}
