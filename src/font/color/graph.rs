//! Walks a glyph's `COLR` paints into a tree, with colours, variations and transforms applied.
//!
//! The walk is ours so that rotations use `libm` and the work has a limit.

use std::collections::hash_map::{Entry, HashMap};
use std::f64::consts::PI;

use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};
use read_fonts::FontData;
use read_fonts::tables::colr::Colr;
use read_fonts::types::Uint24;

use super::damaged;
use super::fields::{Deltas, ONE, Record};
use super::gradient::ColorLine;
use super::node::Node;
use super::palette::Palette;
use crate::font::{Font, GlyphId, unreadable};
use crate::{BlendMode, Error, Paint, Result, SpreadMode};

const MAX_DEPTH: usize = 64;
const MAX_PAINTS: usize = 1 << 15;
/// Of outline segments and colour stops together.
const MAX_PIECES: usize = 1 << 20;

/// The composite modes, by their numbers.
const MODES: [BlendMode; 28] = {
    use BlendMode::*;
    [
        Clear,
        Source,
        Destination,
        SourceOver,
        DestinationOver,
        SourceIn,
        DestinationIn,
        SourceOut,
        DestinationOut,
        SourceAtop,
        DestinationAtop,
        Xor,
        Plus,
        Screen,
        Overlay,
        Darken,
        Lighten,
        ColorDodge,
        ColorBurn,
        HardLight,
        SoftLight,
        Difference,
        Exclusion,
        Multiply,
        Hue,
        Saturation,
        Color,
        Luminosity,
    ]
};

/// The glyph's tree, or `None` if the table does not hold it. Version 1 comes before version 0.
pub(super) fn read<'a>(
    font: &'a Font,
    colr: Colr<'a>,
    palette: Palette<'a>,
    glyph: GlyphId,
) -> Result<Option<Node>> {
    let mut walk = Walk {
        font,
        deltas: Deltas::new(&colr, font.shaping().normalized_coords())?,
        colr,
        palette,
        outlines: HashMap::new(),
        ancestors: Vec::new(),
        paints: 0,
        pieces: 0,
    };
    match walk.base_glyph(glyph, Affine::IDENTITY)? {
        None => walk.solid_layers(glyph),
        painted => Ok(painted),
    }
}

struct Walk<'a> {
    font: &'a Font,
    colr: Colr<'a>,
    deltas: Deltas<'a>,
    palette: Palette<'a>,
    outlines: HashMap<GlyphId, BezPath>,
    /// The paints that lead to the current one, each known by its distance from the table's end.
    ancestors: Vec<usize>,
    paints: usize,
    pieces: usize,
}

impl<'a> Walk<'a> {
    /// A glyph of version 0.
    fn solid_layers(&mut self, glyph: GlyphId) -> Result<Option<Node>> {
        self.colr.base_glyph_records().transpose().map_err(|_| damaged("COLR"))?;
        let Some(range) = self.colr.v0_base_glyph(glyph.0.into()) else { return Ok(None) };
        let layers = range.map(|index| {
            let (shape, entry) = self.colr.v0_layer(index).ok_or_else(|| damaged("COLR"))?;
            let fill = Node::fill(self.palette.color(entry, 1.0)?.into());
            Ok(fill.clip(self.outline(GlyphId(shape.to_u32()))?))
        });
        Ok(Some(Node::layers(layers.collect::<Result<_>>()?)))
    }

    /// A glyph of version 1, within its clip box.
    fn base_glyph(&mut self, glyph: GlyphId, transform: Affine) -> Result<Option<Node>> {
        let Some(list) = self.colr.base_glyph_list() else { return Ok(None) };
        let list = list.map_err(|_| damaged("COLR"))?;
        let records = list.base_glyph_paint_records();
        let Ok(index) = records.binary_search_by_key(&glyph.0, |r| r.glyph_id().to_u32()) else {
            return Ok(None);
        };
        let root = records[index].paint(list.offset_data()).map_err(|_| damaged("COLR"))?;
        let node = self.paint(root.offset_data(), transform)?;
        let Some(clip) = self.colr.v1_clip_box(glyph.0.into()) else { return Ok(Some(node)) };
        let record = Record { data: clip.offset_data(), is_variable: clip.format() == 2 };
        let [x0, y0, x1, y1] = self.deltas.words(record, 1)?;
        let area = Rect::new(x0, y0, x1.max(x0), y1.max(y0));
        if transform == Affine::IDENTITY && node.is_within(area) {
            return Ok(Some(node));
        }
        Ok(Some(node.clip(transform * area.to_path(0.0))))
    }

    fn paint(&mut self, data: FontData<'a>, transform: Affine) -> Result<Node> {
        if self.ancestors.contains(&data.len()) {
            return Err(unreadable("its paints form a cycle"));
        }
        self.paints += 1;
        if self.paints > MAX_PAINTS || self.ancestors.len() >= MAX_DEPTH {
            return Err(Error::limit(format!(
                "it is past the limit of {MAX_PAINTS} paints, nested {MAX_DEPTH} deep"
            )));
        }
        // An animation may well scale a part to nothing.
        if !transform.inverse().is_finite() {
            return Ok(Node::empty());
        }
        self.ancestors.push(data.len());
        let node = self.paint_by_format(data, transform);
        self.ancestors.pop();
        node
    }

    fn paint_by_format(&mut self, data: FontData<'a>, transform: Affine) -> Result<Node> {
        let format: u8 = data.read_at(0).map_err(|_| damaged("COLR"))?;
        let record = Record { data, is_variable: format % 2 == 1 };
        match format {
            1 => {
                let (count, first) = (record.get::<u8>(1)?, record.get::<u32>(2)? as usize);
                let layers = (first..first.saturating_add(count.into())).map(|index| {
                    let (layer, _) = self.colr.v1_layer(index).ok_or_else(|| damaged("COLR"))?;
                    self.paint(layer.offset_data(), transform)
                });
                Ok(Node::layers(layers.collect::<Result<_>>()?))
            }
            2 | 3 => {
                let [alpha] = self.deltas.words(record, 3)?;
                Ok(Node::fill(self.palette.color(record.get(1)?, alpha / ONE)?.into()))
            }
            4..=9 => Ok((self.gradient(format, record)?)
                .map_or_else(Node::empty, |paint| Node::fill(paint.transform(transform)))),
            10 | 33 => {
                let glyph = match format {
                    10 => record.get::<u16>(4)?.into(),
                    _ => record.get::<Uint24>(4)?.to_u32(),
                };
                let outline = transform * self.outline(GlyphId(glyph))?;
                Ok(self.paint(record.follow(1)?.data, transform)?.clip(outline))
            }
            11 => {
                let glyph = record.get::<u16>(1)?;
                self.base_glyph(GlyphId(glyph.into()), transform)?.ok_or_else(|| {
                    unreadable(format!("it uses colour glyph {glyph}, which the font lacks"))
                })
            }
            12..=31 => {
                self.paint(record.follow(1)?.data, transform * self.transform(format, record)?)
            }
            32 => {
                // The specification makes an unknown mode clear.
                let mode = *MODES.get(usize::from(record.get::<u8>(4)?)).unwrap_or(&MODES[0]);
                let source = self.paint(record.follow(1)?.data, transform)?;
                Ok(Node::composite(source, mode, self.paint(record.follow(5)?.data, transform)?))
            }
            _ => Err(unreadable(format!("COLR paint format {format} is not supported"))),
        }
    }

    /// Paint formats 4 to 9.
    fn gradient(&mut self, format: u8, record: Record<'_>) -> Result<Option<Paint>> {
        let Some(line) = self.color_line(record.follow(1)?)? else { return Ok(None) };
        Ok(match format {
            4 | 5 => {
                let [x0, y0, x1, y1, x2, y2] = self.deltas.words(record, 4)?;
                line.linear(Point::new(x0, y0), Point::new(x1, y1), Point::new(x2, y2))
            }
            6 | 7 => {
                let signed = |at| record.get::<i16>(at).map(f64::from);
                let radius = |at| record.get::<u16>(at).map(f64::from);
                let raw =
                    [signed(4)?, signed(6)?, radius(8)?, signed(10)?, signed(12)?, radius(14)?];
                let [x0, y0, r0, x1, y1, r1] = self.deltas.vary(raw, record, 16)?;
                line.radial((Point::new(x0, y0), r0), (Point::new(x1, y1), r1))
            }
            _ => {
                // Angles are stored less half a turn, so that a whole turn fits.
                let [x, y, start, end] = self.deltas.words(record, 4)?;
                line.sweep(Point::new(x, y), radians(start + ONE), radians(end + ONE))
            }
        })
    }

    fn color_line(&mut self, line: Record<'_>) -> Result<Option<ColorLine>> {
        let spread = match line.get::<u8>(0)? {
            1 => SpreadMode::Repeat,
            2 => SpreadMode::Reflect,
            _ => SpreadMode::Pad,
        };
        let count = usize::from(line.get::<u16>(1)?);
        self.count_pieces(count)?;
        let stops = (0..count).map(|index| {
            let stop = line.skip(3 + index * if line.is_variable { 10 } else { 6 })?;
            let raw = [stop.get::<i16>(0)?, stop.get(4)?].map(f64::from);
            let [offset, alpha] = self.deltas.vary(raw, stop, 6)?;
            Ok((offset / ONE, self.palette.color(stop.get(2)?, alpha / ONE)?))
        });
        Ok(ColorLine::new(stops.collect::<Result<_>>()?, spread))
    }

    /// Paint formats 12 to 31. Each arm is a plain format, and stands for its variable twin too.
    fn transform(&self, format: u8, record: Record<'_>) -> Result<Affine> {
        let deltas = &self.deltas;
        Ok(match format & !1 {
            12 => {
                let (matrix, mut raw) = (record.follow(4)?, [0.0; 6]);
                for (index, value) in raw.iter_mut().enumerate() {
                    *value = matrix.get::<i32>(4 * index)?.into();
                }
                Affine::new(deltas.vary(raw, matrix, 24)?.map(|value| value / 65_536.0))
            }
            14 => deltas.words(record, 4).map(|[x, y]| Affine::translate((x, y)))?,
            16 => deltas.words(record, 4).map(|[a, b]| scale(a, b))?,
            18 => deltas.words(record, 4).map(|[a, b, x, y]| around(x, y, scale(a, b)))?,
            20 => deltas.words(record, 4).map(|[a]| scale(a, a))?,
            22 => deltas.words(record, 4).map(|[a, x, y]| around(x, y, scale(a, a)))?,
            24 => deltas.words(record, 4).map(|[a]| rotate(a))?,
            26 => deltas.words(record, 4).map(|[a, x, y]| around(x, y, rotate(a)))?,
            28 => deltas.words(record, 4).map(|[a, b]| skew(a, b))?,
            _ => deltas.words(record, 4).map(|[a, b, x, y]| around(x, y, skew(a, b)))?,
        })
    }

    fn outline(&mut self, glyph: GlyphId) -> Result<BezPath> {
        let len = match self.outlines.entry(glyph) {
            Entry::Occupied(known) => known.get().elements().len(),
            Entry::Vacant(new) => new.insert(self.font.stored_outline(glyph)?).elements().len(),
        };
        self.count_pieces(len)?;
        Ok(self.outlines[&glyph].clone())
    }

    fn count_pieces(&mut self, count: usize) -> Result<()> {
        self.pieces += count;
        if self.pieces > MAX_PIECES {
            return Err(Error::limit(format!(
                "it is past the limit of {MAX_PIECES} outline segments and colour stops"
            )));
        }
        Ok(())
    }
}

/// An angle is a 2.14 number of half turns, anticlockwise.
fn radians(raw: f64) -> f64 {
    raw / ONE * PI
}

fn scale(x: f64, y: f64) -> Affine {
    Affine::scale_non_uniform(x / ONE, y / ONE)
}

fn rotate(angle: f64) -> Affine {
    let (sin, cos) = libm::sincos(radians(angle));
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
}

fn skew(x_angle: f64, y_angle: f64) -> Affine {
    Affine::skew(-libm::tan(radians(x_angle)), libm::tan(radians(y_angle)))
}

fn around(x: f64, y: f64, transform: Affine) -> Affine {
    let centre = Vec2::new(x, y);
    Affine::translate(centre) * transform * Affine::translate(-centre)
}
