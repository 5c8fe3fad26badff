//! Reads a glyph's contours from whichever table holds them.

use harfrust::font::glyph::outline::{DrawMemory, DrawOptions, OutlineGlyph, PathSink};
use harfrust::font::{Error as DrawError, glyph::GlyphSource, glyph::GlyphSourceOrder};
use kurbo::{BezPath, PathEl, Point};
use ttf_parser::{OutlineBuilder, Tag};

use super::face::Face;
use super::{Font, GlyphId, charstring, glyf, unreadable};
use crate::{Error, Result};

const TRUETYPE: GlyphSourceOrder = GlyphSourceOrder::new(&[GlyphSource::Glyf]);

pub(super) fn read(font: &Font, id: GlyphId) -> Result<BezPath> {
    let face = font.face();
    let count = face.number_of_glyphs();
    let glyph = (u16::try_from(id.0).ok().filter(|&id| id < count))
        .map(ttf_parser::GlyphId)
        .ok_or_else(|| unreadable(format!("the font has only {count} glyphs")))?;
    let mut pen = Pen::default();
    if let Some(composite) = variable_composite(font, id) {
        composite.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen).map_err(cannot_draw)?;
    } else if let Some(table) = truetype_table(font) {
        if glyf::draw(face, table, &font.0.coords, glyph, &mut pen)? == glyf::Drawn::Declined {
            let glyphs = font.shaping().outline_glyphs_with(TRUETYPE);
            let found = glyphs.get(id.0.into()).ok_or_else(glyf::damaged)?;
            found.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen).map_err(cannot_draw)?;
        }
    } else if charstring::is_present(font.shaping()) {
        charstring::draw(face, font.shaping(), glyph, &mut pen)?;
    } else {
        return Err(unreadable(why_no_outlines(face)));
    }
    OutlineBuilder::close(&mut pen);
    Ok(pen.path)
}

/// The `glyf` table, unless the font has CFF outlines too and its version tag chooses them.
pub(super) fn truetype_table(font: &Font) -> Option<ttf_parser::glyf::Table<'_>> {
    let is_tagged_cff = || {
        read_fonts::FontRef::from_index(font.face().raw_face().data, font.face_index())
            .is_ok_and(|face| face.table_directory().sfnt_version().to_be_bytes() == *b"OTTO")
    };
    font.face()
        .tables()
        .glyf
        .filter(|_| !(charstring::is_present(font.shaping()) && is_tagged_cff()))
}

/// A glyph of the `VARC` table, whose entry among the other outlines is empty.
fn variable_composite(font: &Font, id: GlyphId) -> Option<OutlineGlyph<'_>> {
    font.face().raw_face().table(Tag::from_bytes(b"VARC"))?;
    let glyph = font.shaping().outline_glyphs_with(GlyphSourceOrder::OUTLINES).get(id.0.into());
    glyph.filter(|glyph| matches!(glyph, OutlineGlyph::Varc(_)))
}

pub(super) fn cannot_draw(cause: DrawError) -> Error {
    match cause {
        DrawError::LimitExceeded => Error::limit("its outline nests too deep or takes too long"),
        _ => unreadable(format!("its outline is damaged ({cause})")),
    }
}

fn why_no_outlines(face: &Face) -> String {
    let outline_tables = [b"glyf", b"CFF ", b"CFF2"].map(Tag::from_bytes);
    let mut records = face.raw_face().table_records.into_iter();
    match records.find(|record| outline_tables.contains(&record.tag)) {
        Some(record) => format!("the '{}' table is damaged or cut short", record.tag),
        None => "the font has no outlines".into(),
    }
}

/// Collects contours, and closes any that the font leaves open.
#[derive(Default)]
pub(super) struct Pen {
    pub(super) path: BezPath,
}

impl Pen {
    fn extend(&mut self, element: PathEl) {
        // A damaged glyph can draw before it moves.
        if !self.path.elements().is_empty() {
            self.path.push(element);
        }
    }
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::move_to(self, x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::line_to(self, x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        OutlineBuilder::quad_to(self, x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        OutlineBuilder::curve_to(self, x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        OutlineBuilder::close(self);
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::close(self);
        self.path.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.extend(PathEl::LineTo(point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.extend(PathEl::QuadTo(point(x1, y1), point(x, y)));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.extend(PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y)));
    }

    fn close(&mut self) {
        match self.path.elements() {
            [] | [.., PathEl::ClosePath] => {}
            // A contour of one point is an anchor for hinting or attachment, and has no ink.
            [.., PathEl::MoveTo(_)] => self.path.truncate(self.path.elements().len() - 1),
            [.., PathEl::MoveTo(start), PathEl::LineTo(end)] if start == end => {
                self.path.truncate(self.path.elements().len() - 2);
            }
            _ => self.path.close_path(),
        }
    }
}
