//! TrueType outlines.
//!
//! ttf-parser gives the same `None` for an empty glyph as for a damaged one, skips damaged
//! components, and follows composites for as long as they nest. So a glyph's structure is
//! surveyed here before it is drawn.

use kurbo::Affine;
use ttf_parser::head::IndexToLocationFormat;
use ttf_parser::{GlyphId, NormalizedCoordinate};

use super::pen::Pen;
use crate::font::face::Face;
use crate::font::{sanitize, unreadable};
use crate::{Error, Result};

const MAX_DEPTH: u32 = 31;
const MAX_PARTS: u32 = 4096;
const MAX_POINTS: u32 = 1 << 20;
/// Inferring the deltas that a set leaves out can take the square of the number of points.
const MAX_DELTA_WORK: u64 = 1 << 30;

/// The contour count and the bounding box.
const HEADER_LEN: usize = 10;

// Flags of a component.
const WORD_ARGUMENTS: u16 = 0x0001;
const ARGUMENTS_ARE_OFFSETS: u16 = 0x0002;
const HAS_SCALE: u16 = 0x0008;
const MORE_COMPONENTS: u16 = 0x0020;
const HAS_XY_SCALE: u16 = 0x0040;
const HAS_MATRIX: u16 = 0x0080;
const USE_MY_METRICS: u16 = 0x0200;
const SCALED_OFFSET: u16 = 0x0800;

/// What [`draw`] did.
#[derive(PartialEq)]
pub(super) enum Drawn {
    Whole,
    /// Nothing of use. ttf-parser failed, or it would misread a component that is placed by matching
    /// two points or by a scaled offset, or the varied metrics of a glyph with a single point.
    Declined,
}

pub(super) fn draw(
    face: &Face,
    table: ttf_parser::glyf::Table,
    coords: &[NormalizedCoordinate],
    glyph: GlyphId,
    pen: &mut Pen,
) -> Result<Drawn> {
    let is_varied = coords.iter().any(|c| c.get() != 0);
    let mut survey = Survey::new(face, is_varied).ok_or_else(damaged)?;
    let metrics_glyph = survey.visit(glyph, 0)?;
    if survey.points == 0 {
        return Ok(Drawn::Whole);
    } else if survey.has_rare_placement
        || (is_varied && survey.lone_points.contains(&metrics_glyph))
    {
        return Ok(Drawn::Declined);
    }
    // This comes first in a varied font too, because drawing with deltas hides errors.
    if table.outline(glyph, pen).is_none() {
        return Ok(Drawn::Declined);
    }

    // The origin is not x = 0 but the left phantom point, which the side bearing defines.
    let bearing = face.tables().hmtx.and_then(|metrics| metrics.side_bearing(metrics_glyph));
    let stored = table.bbox(metrics_glyph).zip(bearing);
    let mut origin =
        stored.map_or(0.0, |(bbox, bearing)| f64::from(bbox.x_min) - f64::from(bearing));
    if let Some(deltas) = face.tables().gvar.filter(|_| is_varied) {
        pen.path.truncate(0);
        if deltas.outline(table, coords, glyph, pen).is_none() {
            return Ok(Drawn::Declined);
        }
        origin += face.glyph_phantom_points(metrics_glyph).map_or(0.0, |p| p.left.x.into());
    }
    if origin != 0.0 {
        pen.path.apply_affine(Affine::translate((-origin, 0.0)));
    }
    Ok(Drawn::Whole)
}

#[cfg(feature = "hinting")]
pub(super) fn is_within_limits(
    face: &Face,
    coords: &[NormalizedCoordinate],
    glyph: GlyphId,
) -> bool {
    Survey::new(face, coords.iter().any(|c| c.get() != 0))
        .is_some_and(|mut survey| survey.visit(glyph, 0).is_ok())
}

pub(super) fn damaged() -> Error {
    unreadable("its TrueType outline is damaged")
}

fn word_at(data: &[u8], offset: usize) -> Result<u16> {
    let bytes = data.get(offset..).and_then(<[u8]>::first_chunk);
    bytes.map(|&bytes| u16::from_be_bytes(bytes)).ok_or_else(damaged)
}

/// A walk through a glyph's components that counts the work of drawing it.
struct Survey<'a> {
    glyphs: &'a [u8],
    locations: &'a [u8],
    deltas: &'a [u8],
    delta_work: u64,
    format: IndexToLocationFormat,
    parts: u32,
    points: u32,
    has_rare_placement: bool,
    /// The components that are a single point.
    lone_points: Vec<GlyphId>,
}

impl<'a> Survey<'a> {
    fn new(face: &Face<'a>, is_varied: bool) -> Option<Self> {
        Some(Self {
            glyphs: face.table(b"glyf")?,
            locations: face.table(b"loca")?,
            deltas: face.table(b"gvar").filter(|_| is_varied).unwrap_or_default(),
            delta_work: 0,
            format: face.tables().head.index_to_location_format,
            parts: 0,
            points: 0,
            has_rare_placement: false,
            lone_points: Vec::new(),
        })
    }

    fn location(&self, index: usize) -> Result<usize> {
        let word = |index: usize| word_at(self.locations, 2 * index).map(usize::from);
        Ok(match self.format {
            IndexToLocationFormat::Short => 2 * word(index)?,
            IndexToLocationFormat::Long => word(2 * index)? << 16 | word(2 * index + 1)?,
        })
    }

    /// Returns the glyph whose metrics this one uses: itself, or one of its components.
    fn visit(&mut self, glyph: GlyphId, depth: u32) -> Result<GlyphId> {
        if depth > MAX_DEPTH || self.parts > MAX_PARTS {
            return Err(Error::limit(format!(
                "it has more than {MAX_PARTS} components, or nests more than {MAX_DEPTH} deep"
            )));
        }
        self.parts += 1;
        let index = usize::from(glyph.0);
        let range = self.location(index)?..self.location(index + 1)?;
        let data = self.glyphs.get(range).ok_or_else(damaged)?;
        let delta_sets = sanitize::delta_sets(self.deltas, index).ok_or_else(damaged)? as u64;
        if data.is_empty() {
            return Ok(glyph);
        }
        match word_at(data, 0)?.cast_signed() {
            ..0 => return Ok(self.visit_components(data, depth)?.unwrap_or(glyph)),
            0 => {}
            contours => {
                let last_contour = usize::from(contours.cast_unsigned() - 1);
                // The index of the last point, so that a glyph of one point counts as empty.
                let points = word_at(data, HEADER_LEN + 2 * last_contour)?;
                self.points += u32::from(points);
                self.lone_points.extend((points == 0).then_some(glyph));
                self.delta_work += delta_sets * u64::from(points).pow(2);
            }
        }
        if self.delta_work > MAX_DELTA_WORK {
            return Err(Error::limit(format!(
                "its variations times its points squared are over the limit of {MAX_DELTA_WORK}"
            )));
        }
        if self.points > MAX_POINTS {
            return Err(Error::limit(format!("it has more than {MAX_POINTS} points")));
        }
        Ok(glyph)
    }

    fn visit_components(&mut self, data: &[u8], depth: u32) -> Result<Option<GlyphId>> {
        let mut metrics_glyph = None;
        let mut offset = HEADER_LEN;
        loop {
            let flags = word_at(data, offset)?;
            let source = self.visit(GlyphId(word_at(data, offset + 2)?), depth + 1)?;
            if flags & USE_MY_METRICS != 0 {
                metrics_glyph = Some(source);
            }
            self.has_rare_placement |= flags & ARGUMENTS_ARE_OFFSETS == 0
                || (flags & SCALED_OFFSET != 0
                    && flags & (HAS_SCALE | HAS_XY_SCALE | HAS_MATRIX) != 0);
            offset += component_len(flags);
            if offset > data.len() {
                return Err(damaged());
            }
            if flags & MORE_COMPONENTS == 0 {
                return Ok(metrics_glyph);
            }
        }
    }
}

fn component_len(flags: u16) -> usize {
    let arguments = if flags & WORD_ARGUMENTS == 0 { 2 } else { 4 };
    let transform = [(HAS_MATRIX, 8), (HAS_XY_SCALE, 4), (HAS_SCALE, 2)]
        .into_iter()
        .find_map(|(flag, len)| (flags & flag != 0).then_some(len));
    4 + arguments + transform.unwrap_or(0)
}
