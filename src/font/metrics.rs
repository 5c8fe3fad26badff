//! Chooses among the three sets of line metrics that a font can have.

use read_fonts::{TableProvider, types::Tag};

use super::{Font, Metrics};

// What `MVAR` calls the ascender, descender and gap. It has no tags for `hhea`, which follows the
// typographic set, as in HarfBuzz and FreeType.
const LINE_TAGS: [&[u8; 4]; 3] = [b"hasc", b"hdsc", b"hlgp"];
const WINDOWS_TAGS: [&[u8; 4]; 3] = [b"hcla", b"hcld", b"hlgp"];

pub(super) fn read(font: &Font) -> Metrics {
    let tables = font.face().tables();
    let (hhea, os2) = (tables.hhea, tables.os2);
    let typographic = os2.map(|os2| {
        let gap = os2.typographic_line_gap();
        ([os2.typographic_ascender(), os2.typographic_descender(), gap], LINE_TAGS)
    });
    let sets = [
        typographic.filter(|_| os2.is_some_and(|os2| os2.use_typographic_metrics())),
        Some(([hhea.ascender, hhea.descender, hhea.line_gap], LINE_TAGS)),
        typographic,
        // The file has this descender as a positive number, and its delta is added to that.
        os2.map(|os2| ([os2.windows_ascender(), -os2.windows_descender(), 0], WINDOWS_TAGS)),
    ];
    let mut sets = sets.into_iter().flatten().map(|(values, tags)| {
        let [ascender, descender, gap] =
            std::array::from_fn(|i| f64::from(values[i]) + delta(font, tags[i]));
        // Some fonts store them with the wrong sign.
        Metrics { ascender: ascender.abs(), descender: -descender.abs(), line_gap: gap.max(0.0) }
    });
    // Lines must not land on each other in a font that leaves its metrics at zero.
    let em = font.units_per_em();
    let guess = Metrics { ascender: 0.8 * em, descender: -0.2 * em, line_gap: 0.0 };
    sets.find(|set| set.ascender > set.descender).unwrap_or(guess)
}

fn delta(font: &Font, tag: &[u8; 4]) -> f64 {
    let coords = font.shaping().normalized_coords();
    let mvar = font.shaping().tables().mvar().ok().filter(|_| !coords.is_empty());
    mvar.and_then(|mvar| mvar.metric_delta(Tag::new(tag), coords)).map_or(0.0, |d| d.to_f64())
}

/// A line under or through text, in ems with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stripe {
    pub(crate) top: f64,
    pub(crate) thickness: f64,
}

impl Font {
    /// The font's underline, or a usual one if it gives none.
    pub(crate) fn underline(&self) -> Stripe {
        self.stripe(self.face().underline_metrics(), Stripe { top: -0.1, thickness: 0.05 })
    }

    /// The font's strikethrough, or else one like its underline through the lower-case letters.
    pub(crate) fn strikethrough(&self) -> Stripe {
        let thickness = self.underline().thickness;
        self.stripe(
            self.face().strikeout_metrics(),
            Stripe { top: 0.27 + thickness / 2.0, thickness },
        )
    }

    fn stripe(&self, stored: Option<ttf_parser::LineMetrics>, usual: Stripe) -> Stripe {
        let in_ems = |units: i16| f64::from(units) / self.units_per_em();
        stored.filter(|stored| stored.thickness > 0).map_or(usual, |stored| Stripe {
            top: in_ems(stored.position),
            thickness: in_ems(stored.thickness),
        })
    }
}
