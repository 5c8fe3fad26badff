//! The colours that `COLR` names by number.

use read_fonts::tables::cpal::{ColorRecord, Cpal};

use crate::font::unreadable;
use crate::{Color, Result};

/// The entry that stands for the colour of the text.
const FOREGROUND: u16 = 0xFFFF;

pub(super) struct Palette<'a> {
    entries: &'a [ColorRecord],
    foreground: Color,
}

impl<'a> Palette<'a> {
    /// Without a readable `CPAL` table, only the foreground can be asked for.
    pub(super) fn new(cpal: Option<Cpal<'a>>, index: u16, foreground: Color) -> Self {
        let entries = cpal.and_then(|cpal| {
            let starts = cpal.color_record_indices();
            let start = usize::from(starts.get(usize::from(index)).or(starts.first())?.get());
            let records = cpal.color_records_array()?.ok()?;
            records.get(start..start + usize::from(cpal.num_palette_entries()))
        });
        Self { entries: entries.unwrap_or_default(), foreground }
    }

    /// An entry, with its own alpha scaled by `alpha`.
    pub(super) fn color(&self, entry: u16, alpha: f64) -> Result<Color> {
        let color = match self.entries.get(usize::from(entry)) {
            _ if entry == FOREGROUND => self.foreground,
            Some(found) => Color::rgba(found.red(), found.green(), found.blue(), found.alpha()),
            None => return Err(unreadable(format!("the CPAL table has no colour {entry}"))),
        };
        Ok(Color { a: (f64::from(color.a) * alpha.clamp(0.0, 1.0) + 0.5) as u8, ..color })
    }
}
