//! Reads a glyph's contours from whichever table holds them.

use kurbo::{BezPath, PathEl, Point};
use ttf_parser::{CFFError, Face, NormalizedCoordinate, OutlineBuilder, Rect, Tag};

use super::{GlyphId, glyf, unreadable};
use crate::Result;

pub(super) fn read(face: &Face, coords: &[NormalizedCoordinate], id: GlyphId) -> Result<BezPath> {
    let count = face.number_of_glyphs();
    let glyph = (u16::try_from(id.0).ok().filter(|&id| id < count))
        .map(ttf_parser::GlyphId)
        .ok_or_else(|| unreadable(format!("the font has only {count} glyphs")))?;
    let tables = face.tables();
    // In a font with both kinds of outline, the file's version tag decides.
    let prefers_cff = tables.cff.is_some() && face.raw_face().data.starts_with(b"OTTO");
    let mut pen = Pen::default();
    if let Some(table) = tables.glyf.filter(|_| !prefers_cff) {
        glyf::draw(face, table, coords, glyph, &mut pen)?;
    } else if let Some(table) = &tables.cff {
        check_charstring(table.outline(glyph, &mut pen))?;
    } else if let Some(table) = &tables.cff2 {
        check_charstring(table.outline(coords, glyph, &mut pen))?;
    } else {
        return Err(unreadable(why_no_outlines(face)));
    }
    pen.close();
    Ok(pen.path)
}

fn check_charstring(outcome: Result<Rect, CFFError>) -> Result<()> {
    match outcome {
        // These two are about the box, which we do not use: it is empty, or too big for 16 bits.
        Ok(_) | Err(CFFError::ZeroBBox | CFFError::BboxOverflow) => Ok(()),
        Err(cause) => Err(unreadable(format!("its CFF outline cannot be read ({cause:?})"))),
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

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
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
