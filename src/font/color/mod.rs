//! Colour glyphs as scenes: layers and gradients from `COLR`, and pictures from `CBDT` and `sbix`.
//!
//! `graph` reads a `COLR` glyph into `node`s, which become the scene. `strike` finds a picture.

mod fields;
mod gradient;
mod graph;
mod node;
mod palette;
mod strike;
#[cfg(feature = "svg")]
mod svg;

use read_fonts::{ReadError, TableProvider};

use super::{Font, GlyphId, unreadable};
use crate::{Color, Error, Result, Scene};
use palette::Palette;
#[cfg(feature = "svg")]
pub(super) use svg::Documents;

/// Whether a face has any table that could give a glyph its colours.
pub(super) fn has_tables(face: &super::face::Face<'_>) -> bool {
    let tags = [b"COLR", b"CBLC", b"CBDT", b"sbix", b"SVG "].map(ttf_parser::Tag::from_bytes);
    face.raw_face().table_records.into_iter().any(|record| tags.contains(&record.tag))
}

impl Font {
    /// The number of palettes for the font's colour glyphs. It is 0 for a font that has no
    /// colour, or only pictures.
    pub fn palette_count(&self) -> u16 {
        self.shaping().tables().cpal().map_or(0, |cpal| cpal.num_palettes())
    }

    /// A glyph in its own colours, in font units with y up, or `None` for a plain glyph.
    ///
    /// A palette that this font lacks gives its first, since fallback fonts share one setting.
    /// `pixels_per_em` only chooses among strikes.
    pub(crate) fn color_glyph(
        &self,
        glyph: GlyphId,
        palette: u16,
        foreground: Color,
        pixels_per_em: f64,
    ) -> Result<Option<Scene>> {
        if !self.0.has_color_tables {
            return Ok(None);
        }
        let read = || {
            let mut found = self.layered_glyph(glyph, palette, foreground)?;
            if found.is_none() {
                found = strike::read(self, glyph, pixels_per_em)?;
            }
            #[cfg(feature = "svg")]
            if found.is_none() {
                let palette =
                    Palette::new(self.shaping().tables().cpal().ok(), palette, foreground);
                found = svg::read(self, glyph, (&palette, foreground), pixels_per_em)?;
            }
            Ok::<_, Error>(found)
        };
        read().map_err(|error| error.about(format_args!("{}: glyph {}", self.0.label, glyph.0)))
    }

    /// Whether the font lists layers or a picture for a glyph. Damage is reported by drawing it.
    pub(crate) fn has_color(&self, glyph: GlyphId) -> bool {
        let has_layers = self.shaping().tables().colr().is_ok_and(|colr| {
            colr.v1_base_glyph(glyph.0.into()).is_some()
                || colr.v0_base_glyph(glyph.0.into()).is_some()
        });
        #[cfg(feature = "svg")]
        let has_document = || svg::has_glyph(self, glyph);
        #[cfg(not(feature = "svg"))]
        let has_document = || false;
        has_layers || strike::has_picture(self, glyph) || has_document()
    }

    fn layered_glyph(
        &self,
        glyph: GlyphId,
        palette: u16,
        foreground: Color,
    ) -> Result<Option<Scene>> {
        let tables = self.shaping().tables();
        let Some(colr) = optional(tables.colr(), "COLR")? else { return Ok(None) };
        let palette = Palette::new(tables.cpal().ok(), palette, foreground);
        let root = graph::read(self, colr, palette, glyph)?;
        root.map(|root| root.into_scene(self.units_per_em())).transpose()
    }
}

/// Tells a table that is absent from one that is damaged.
fn optional<T>(table: Result<T, ReadError>, name: &str) -> Result<Option<T>> {
    match table {
        Ok(table) => Ok(Some(table)),
        Err(ReadError::TableIsMissing(_)) => Ok(None),
        Err(_) => Err(damaged(name)),
    }
}

fn damaged(table: &str) -> Error {
    unreadable(format!("the {table} table is damaged"))
}
