//! Shaping for a client that places each cluster itself, as SVG does.

use std::collections::{HashMap, hash_map::Entry};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Vec2};
use unicode_bidi::Level;
use unicode_segmentation::UnicodeSegmentation;

use super::ink::Ink;
use super::layout::prepare;
use super::shaping::{
    Item, Missing, ShapedGlyph, Shaper, Traits, is_cursive, is_turned_in, visual_order,
};
use super::span::SpanStyle;
use super::{Direction, Orientation, PositionedGlyph, Text};
use crate::font::{GlyphId, Hinting};
use crate::raster::Part;
use crate::{Color, Font, Result, Scene};

/// All that the shaping of some text depends on.
#[derive(Clone)]
pub(crate) struct RunStyle {
    /// The fonts to try in turn, just as they are.
    pub(crate) fonts: Arc<[Font]>,
    pub(crate) size: f64,
    /// In HarfBuzz's syntax.
    pub(crate) features: String,
    pub(crate) language: Option<String>,
    pub(crate) orientation: Orientation,
}

impl PartialEq for RunStyle {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.fonts, &other.fonts)
            && (self.size, &self.features, &self.language, self.orientation)
                == (other.size, &other.features, &other.language, other.orientation)
    }
}

/// Paragraphs in runs, each with the offset at which it starts. The first starts at 0.
pub(crate) struct Flow<'a> {
    pub(crate) string: String,
    pub(crate) runs: &'a [(usize, Rc<RunStyle>)],
    pub(crate) direction: Direction,
    pub(crate) is_vertical: bool,
}

/// Glyphs that cannot be parted.
pub(crate) struct Cluster {
    /// The offset of its first byte.
    pub(crate) start: usize,
    pub(crate) advance: f64,
    /// Whether it is of a script whose letters join.
    pub(crate) is_joined: bool,
    level: Level,
    /// Whether it stands upright in a column, centred on the line.
    is_upright: bool,
    glyphs: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Shaped {
    /// In reading order. Line ends have none.
    pub(crate) clusters: Vec<Cluster>,
    /// Their positions are from the origin of their cluster.
    glyphs: Vec<PositionedGlyph>,
    fonts: Arc<[Font]>,
    pub(crate) missing: Vec<char>,
    pub(crate) warnings: Vec<String>,
    /// The name of each installed font that was taken, and what for.
    pub(crate) borrowed: Vec<(String, Vec<char>)>,
}

impl Flow<'_> {
    /// `lend` may give the text installed fonts.
    pub(crate) fn shape(self, lend: impl FnOnce(Text) -> Text) -> Result<Shaped> {
        let Some((_, first)) = self.runs.first() else { return Ok(Shaped::default()) };
        let mut text = lend(Text::new(self.string).font(&first.fonts[0]).direction(self.direction));
        text.language = first.language.clone().filter(|tag| Shaper::is_language(tag));
        text.spans = self
            .runs
            .iter()
            .map(|(start, run)| {
                (*start, SpanStyle { chain: Some(run.fonts.clone()), ..SpanStyle::default() })
            })
            .collect();
        let (settings, paragraphs, borrowed) = prepare(&text)?;
        let mut shaped = Shaped { fonts: settings.fonts.clone().into(), ..Shaped::default() };
        shaped.borrowed = borrowed
            .into_iter()
            .map(|loan| (settings.fonts[loan.font].name_for_messages(), loan.characters))
            .collect();
        let (mut shapers, mut missing) = (HashMap::new(), Missing::default());
        for paragraph in &paragraphs {
            let first_run =
                self.runs.partition_point(|(start, _)| *start <= paragraph.range.start) - 1;
            for (index, (start, run)) in self
                .runs
                .iter()
                .enumerate()
                .skip(first_run)
                .take_while(|(_, (start, _))| *start < paragraph.range.end)
            {
                let shaper = match shapers.entry((&run.features, &run.language)) {
                    Entry::Occupied(slot) => slot.into_mut(),
                    Entry::Vacant(slot) => slot.insert(Shaper::new(&settings)?.restyled(
                        &run.features,
                        run.language.as_deref(),
                        self.is_vertical,
                    )?),
                };
                let end = self.runs.get(index + 1).map_or(paragraph.range.end, |(next, _)| *next);
                for item in paragraph.items_in(*start..end).flat_map(|item| {
                    oriented(item, &text.string, self.is_vertical.then_some(run.orientation))
                }) {
                    let glyphs: Vec<_> = shaper.shape(&item, &paragraph.range)?.collect();
                    let font = &settings.fonts[item.traits.font];
                    if glyphs.iter().any(|glyph| glyph.id == GlyphId(0))
                        || glyphs.iter().all(|glyph| font.is_blank(glyph.id))
                    {
                        missing.note(&text.string[item.range.clone()], item.traits.font, shaper)?;
                    }
                    shaped.add(
                        &glyphs,
                        item.traits,
                        run.size,
                        self.is_vertical && !item.traits.is_turned,
                    );
                }
            }
        }
        let faulty: std::collections::BTreeSet<_> =
            shapers.values().flat_map(|shaper| &shaper.faulty).collect();
        shaped.warnings = faulty
            .into_iter()
            .map(|&font| super::typesetter::lacks_glyph(&settings.fonts[font]))
            .collect();
        shaped.missing = missing.characters;
        Ok(shaped)
    }
}

/// An item in a column, cut into the parts that are turned and those that stand upright.
fn oriented(item: Item, string: &str, orientation: Option<Orientation>) -> Vec<Item> {
    let Some(orientation) = orientation else { return vec![item] };
    let mut parts: Vec<Item> = Vec::new();
    for (offset, cluster) in string[item.range.clone()].grapheme_indices(true) {
        let (is_turned, start) =
            (is_turned_in(orientation, cluster, item.traits.script), item.range.start + offset);
        let level = if is_turned { item.traits.level } else { Level::ltr() };
        match parts.last_mut().filter(|last| last.traits.is_turned == is_turned) {
            Some(last) => last.range.end += cluster.len(),
            None => parts.push(Item {
                range: start..start + cluster.len(),
                traits: Traits { is_turned, level, ..item.traits },
            }),
        }
    }
    parts
}

impl Shaped {
    fn add(&mut self, glyphs: &[ShapedGlyph], traits: Traits, size: f64, is_upright: bool) {
        let (font, first) = (&self.fonts[traits.font], self.clusters.len());
        let scale = size / font.units_per_em();
        for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let (start, mut pen) = (self.glyphs.len(), 0.0);
            for glyph in cluster {
                // As in browsers, a made bold keeps its advance, and thickens on both sides.
                let offset =
                    Vec2::new(glyph.offset.x - font.added_advance(glyph.id) / 2.0, -glyph.offset.y);
                let along = if is_upright { Vec2::new(0.0, pen) } else { Vec2::new(pen, 0.0) };
                self.glyphs.push(PositionedGlyph {
                    id: glyph.id,
                    position: (scale * (offset + along)).to_point(),
                    x_axis: Vec2::new(1.0, 0.0),
                    advance: 0.0,
                    cluster: 0,
                    line: 0,
                    font: traits.font,
                    size,
                    color: Color::BLACK,
                });
                pen += glyph.advance;
            }
            let (level, is_joined, glyphs) =
                (traits.level, is_cursive(traits.script), start..self.glyphs.len());
            self.clusters.push(Cluster {
                start: cluster[0].cluster,
                advance: scale * pen,
                is_joined,
                level,
                is_upright,
                glyphs,
            });
        }
        if traits.level.is_rtl() {
            self.clusters[first..].reverse();
        }
    }

    /// The glyphs of some clusters. Each comes with the way from its origin on the baseline to its
    /// place, and with how far above the baseline the middle of its line is.
    pub(crate) fn place(
        &self,
        clusters: impl Iterator<Item = (usize, Affine, f64)>,
    ) -> GlyphPlaces {
        let mut places =
            GlyphPlaces { fonts: self.fonts.clone(), glyphs: Vec::new(), transforms: Vec::new() };
        for (index, transform, middle) in clusters {
            let cluster = &self.clusters[index];
            let transform = if cluster.is_upright {
                transform * Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, -middle])
            } else {
                transform
            };
            for glyph in self.glyphs[cluster.glyphs.clone()]
                .iter()
                .filter(|glyph| glyph.size > 0.0 && transform.determinant().is_normal())
            {
                places.glyphs.push(PositionedGlyph {
                    cluster: places.transforms.len(),
                    position: Point::ZERO,
                    ..*glyph
                });
                places.transforms.push(transform.pre_translate(glyph.position.to_vec2()));
            }
        }
        places
    }
}

/// The indices of a line's clusters from left to right.
pub(crate) fn visual_order_of(clusters: &[Cluster]) -> Vec<usize> {
    visual_order(&clusters.iter().map(|cluster| cluster.level).collect::<Vec<_>>())
}

/// Whether no line or chunk may start between two characters.
pub(crate) fn is_one_cluster(pair: [char; 2]) -> bool {
    !pair[1].is_ascii() && String::from_iter(pair).graphemes(true).nth(1).is_none()
}

/// Glyphs, each with a transform of its own at the index of its `cluster`.
pub(crate) struct GlyphPlaces {
    fonts: Arc<[Font]>,
    glyphs: Vec<PositionedGlyph>,
    transforms: Vec<Affine>,
}

impl GlyphPlaces {
    /// The plain glyphs, and those with colours of their own, for which `color` is that of the text.
    pub(crate) fn ink(&self, color: Color) -> Result<(Arc<[Part]>, Option<Scene>)> {
        let glyphs: Vec<_> =
            self.glyphs.iter().map(|glyph| PositionedGlyph { color, ..*glyph }).collect();
        Ok(Ink::new(&glyphs, &self.fonts, (0, Hinting::None), |glyph| {
            self.transforms[glyph.cluster]
        })?
        .into_one_color())
    }

    /// The contours of the plain glyphs as their fonts have them, overlaps included.
    pub(crate) fn outlines(&self) -> Result<BezPath> {
        let mut path = BezPath::new();
        for glyph in self.glyphs.iter().filter(|glyph| !self.fonts[glyph.font].has_color(glyph.id))
        {
            let font = &self.fonts[glyph.font];
            let scale = glyph.size / font.units_per_em();
            path.extend(
                self.transforms[glyph.cluster].pre_scale_non_uniform(scale, -scale)
                    * font.outline(glyph.id)?,
            );
        }
        Ok(path)
    }
}
