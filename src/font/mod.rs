//! Font bytes to outlines and metrics.
//!
//! Everything here is in font units with y up, as the font stores it. To draw a [`Font::outline`]
//! at `size` pixels an em, scale it by `size / font.units_per_em()` and flip y. To draw strings,
//! give the [`Font`] to a [`Text`](crate::Text).

// `container` unpacks a file, `sanitize` keeps damaged tables from ttf-parser, and `face` parses the
// rest. A glyph then comes from `outline` or `color`, or for one size from `grid`, and `cache` keeps
// it. `style` finds or makes a bold or italic form, and `system` finds installed fonts.

mod cache;
mod color;
mod container;
mod describe;
mod face;
mod grid;
mod mac_cmap;
#[cfg(feature = "svg")]
mod matching;
mod metrics;
mod names;
mod outline;
mod plans;
mod sanitize;
mod style;
#[cfg(feature = "system-fonts")]
mod system;
mod variation;
mod visible;

use std::fmt;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use harfrust::font::Blob;
use kurbo::BezPath;
use ttf_parser::{FaceParsingError, NormalizedCoordinate};

use crate::{Error, ErrorKind, Result};
pub use describe::Description;
use face::Face;
pub(crate) use grid::check_size;
pub use grid::{HintedGlyph, Hinting};
#[cfg(feature = "svg")]
pub(crate) use matching::{Baselines, FaceRange, FaceWish};
pub(crate) use metrics::Stripe;
pub(crate) use names::fold;
pub use style::parse_weight;
pub(crate) use style::{FaceStyle, check_weight, named_weight};
use style::{Relatives, Synthesis};
#[cfg(feature = "system-fonts")]
pub use system::SystemFonts;
#[cfg(feature = "system-fonts")]
pub(crate) use system::{Lender, Need};
use variation::AxisValue;
pub use variation::{Axis, NamedInstance, apply_instance, apply_variations};
pub(crate) use visible::is_visible;

const MAX_FACES: u32 = 1024;

/// The number of a glyph within its font. Glyph 0, `.notdef`, stands in for missing characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u32);

/// How a font spaces its lines, in font units with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The top of a line, above the baseline.
    pub ascender: f64,
    /// The bottom of a line: negative where it is below the baseline.
    pub descender: f64,
    /// Extra space between lines.
    pub line_gap: f64,
}

impl Metrics {
    /// The distance from one baseline to the next.
    pub fn line_height(&self) -> f64 {
        self.ascender - self.descender + self.line_gap
    }
}

/// One face of a TrueType or OpenType font, at one setting of its variation axes.
///
/// Clones share the bytes and the parsed tables. A variable font with a weight axis starts at
/// weight 400, whatever its own default is.
///
/// ```
/// use inkcast::{Font, kurbo::Shape};
///
/// let bold = Font::builtin().with_variation("wght", 700.0)?;
/// let glyph = bold.glyph_id('A').expect("Inter has an A");
/// let height = bold.outline(glyph)?.bounding_box().height();
/// assert!(height < bold.units_per_em());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone)]
pub struct Font(Arc<Instance>, Option<Arc<dyn Relatives>>);

// Only caches change, and each takes an entry whole or not at all.
impl std::panic::UnwindSafe for Font {}
impl std::panic::RefUnwindSafe for Font {}

struct Instance {
    parsed: ParsedFace,
    shaping: harfrust::Font,
    face_index: u32,
    settings: Vec<AxisValue>,
    /// The shaper's position on the axes, so that outlines and advances always agree.
    coords: Vec<NormalizedCoordinate>,
    /// What error messages call the font.
    label: String,
    synthesis: Synthesis,
    /// Most fonts have none, and need not be searched for each glyph's colours.
    has_color_tables: bool,
    cache: cache::GlyphCache,
    grid: grid::Grid,
    #[cfg(feature = "svg")]
    documents: color::Documents,
    restyled: style::Restyled,
    plans: plans::Plans,
}

self_cell::self_cell!(
    struct ParsedFace {
        owner: Blob,
        #[covariant]
        dependent: Face,
    }
);

impl Font {
    /// The font that is compiled in: upright Inter, with a `wght` axis from 100 to 900.
    pub fn builtin() -> Self {
        static INTER: LazyLock<Font> = LazyLock::new(|| {
            let bytes = include_bytes!("../../fonts/Inter-roman.var.ttf");
            Font::load(Blob::Static(bytes), 0, "the built-in font".into())
                .expect("the built-in font is valid")
        });
        INTER.clone()
    }

    /// Reads a font file, or the first face of a collection. WOFF and WOFF2 need the Cargo
    /// feature `woff`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is not a font. The message names the file. A file may have
    /// 512 MiB, and a WOFF may unpack to 128 MiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_face(path, 0)
    }

    /// Reads one face of a collection, counting from 0.
    ///
    /// # Errors
    ///
    /// As for [`Font::open`], or if the file has no such face.
    pub fn open_face(path: impl AsRef<Path>, face_index: u32) -> Result<Self> {
        let label = path.as_ref().display().to_string();
        let bytes = container::read(path.as_ref()).map_err(|error| error.about(&label))?;
        Self::load(bytes.into(), face_index, label)
    }

    /// Takes a font in memory, such as a `Vec<u8>` or the result of `include_bytes!`, without
    /// copying it. `face_index` is 0 unless the font is a collection.
    ///
    /// # Errors
    ///
    /// If the bytes are not a font, or have no such face.
    pub fn from_bytes(
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
        face_index: u32,
    ) -> Result<Self> {
        Self::load(Blob::Shared(Arc::new(bytes)), face_index, "font".into())
    }

    fn load(bytes: Blob, face_index: u32, label: String) -> Result<Self> {
        let bytes = container::unpack(bytes).map_err(|error| error.about(&label))?;
        Self::instantiate(
            bytes,
            face_index,
            (vec![variation::REGULAR_WEIGHT], Synthesis::default()),
            label,
        )
    }

    fn instantiate(
        bytes: Blob,
        face_index: u32,
        (settings, synthesis): (Vec<AxisValue>, Synthesis),
        label: String,
    ) -> Result<Self> {
        let mut parsed = ParsedFace::try_new(bytes.clone(), |bytes| {
            Face::parse(bytes, face_index)
                .map_err(|cause| unreadable(explain(cause, bytes, face_index)).about(&label))
        })?;
        let source = mac_cmap::shaping_source(parsed.borrow_dependent(), bytes, face_index);
        let shaping = harfrust::Font::new(source, face_index)
            .ok_or_else(|| unreadable("the table directory is damaged").about(&label))?
            .instance_builder()
            .variations(settings.iter().map(|s| (harfrust::Tag::new(&s.axis), s.value)))
            .build();
        let mut coords: Vec<NormalizedCoordinate> =
            (shaping.normalized_coords().iter().map(|c| c.to_bits().into())).collect();
        let axis_count = parsed.borrow_dependent().variation_axes().len();
        coords.resize(axis_count.into(), NormalizedCoordinate::default());
        parsed.with_dependent_mut(|_, face| variation::position(&mut face.parsed, &coords));
        let (cache, grid, restyled, plans) = Default::default();
        let instance = Instance {
            has_color_tables: color::has_tables(parsed.borrow_dependent()),
            parsed,
            shaping,
            face_index,
            settings,
            coords,
            label,
            synthesis,
            cache,
            grid,
            #[cfg(feature = "svg")]
            documents: Default::default(),
            restyled,
            plans,
        };
        Ok(Self(Arc::new(instance), None))
    }

    /// The same face, at another place on its axes or with other changes to its outlines.
    fn derive(&self, settings: Vec<AxisValue>, synthesis: Synthesis) -> Result<Self> {
        let (bytes, label) = (self.0.parsed.borrow_owner().clone(), self.0.label.clone());
        let derived = Self::instantiate(bytes, self.0.face_index, (settings, synthesis), label)?;
        Ok(Self(derived.0, self.1.clone()))
    }

    /// Every face of the file that this one came from, in order and with no axes set. They share
    /// its bytes.
    ///
    /// # Errors
    ///
    /// If a face is damaged, or there are more than 1,024.
    pub fn faces(&self) -> Result<Vec<Self>> {
        let bytes = self.0.parsed.borrow_owner();
        let count = ttf_parser::fonts_in_collection(bytes).unwrap_or(1);
        if count > MAX_FACES {
            return Err(
                Error::limit(format!("over the limit of {MAX_FACES} faces")).about(self.source())
            );
        }
        (0..count).map(|index| Self::load(bytes.clone(), index, self.0.label.clone())).collect()
    }

    /// The face's number in its collection, or 0.
    pub fn face_index(&self) -> u32 {
        self.0.face_index
    }

    /// What messages call the font: the path of its file, if it came from one.
    pub fn source(&self) -> &str {
        &self.0.label
    }

    /// The number of glyphs. Every [`GlyphId`] of the font is below it.
    pub fn glyph_count(&self) -> u32 {
        self.face().number_of_glyphs().into()
    }

    /// The glyph for a character before any shaping, or `None` if the font lacks it.
    pub fn glyph_id(&self, character: char) -> Option<GlyphId> {
        let charmap = self.shaping().charmap();
        let glyph = match charmap.map_unicode(character) {
            // A symbol font keeps its characters in the private use area. The shaper knows where.
            None if charmap.unicode_is_symbol() => {
                harfrust::ShaperFont::new(self.shaping()).default_nominal_glyph(character.into())
            }
            found => found,
        };
        glyph.map(|glyph| GlyphId(glyph.to_u32()))
    }

    /// The size of the em in font units. Scale outlines by `size / units_per_em` to get pixels.
    pub fn units_per_em(&self) -> f64 {
        self.face().units_per_em().into()
    }

    /// The font's line spacing.
    pub fn metrics(&self) -> Metrics {
        metrics::read(self)
    }

    /// How far a glyph moves the pen to the right, in font units, at the font's axis settings and
    /// before any kerning. It is `None` if the font has no such glyph.
    pub fn advance(&self, glyph: GlyphId) -> Option<f64> {
        (glyph.0 < self.glyph_count()).then(|| {
            let own = self.stored_advance(glyph);
            own + if own == 0.0 { 0.0 } else { self.added_advance(glyph) }
        })
    }

    /// The advance as the file has it, with no room for thickening.
    pub(crate) fn stored_advance(&self, glyph: GlyphId) -> f64 {
        harfrust::ShaperFont::new(self.shaping()).glyph_h_advance(glyph.0.into()).into()
    }

    /// A glyph's closed contours in font units, with y up, to be filled by the non-zero rule.
    /// A glyph with no ink, such as a space, gives an empty path. A font of bitmaps gives its
    /// largest, as squares.
    ///
    /// # Errors
    ///
    /// If the font has no such glyph or no outlines, or the glyph's data is damaged. A composite
    /// glyph may have 4,096 parts, nested 31 deep, with 1,048,576 points in all.
    pub fn outline(&self, glyph: GlyphId) -> Result<BezPath> {
        self.synthesize(self.stored_outline(glyph)?)
    }

    /// The outline as the file has it, not thickened or slanted.
    fn stored_outline(&self, glyph: GlyphId) -> Result<BezPath> {
        if let Some(squares) = self.bitmap_outline(glyph)? {
            return Ok(squares);
        }
        outline::read(self, glyph)
            .map_err(|error| error.about(format_args!("{}: glyph {}", self.0.label, glyph.0)))
    }

    /// Whether its only rules for shaping are Graphite's, which the shaper cannot run.
    pub(crate) fn needs_graphite(&self) -> bool {
        let has = |tag| self.face().table(tag).is_some();
        has(b"Silf") && !has(b"GSUB") && !has(b"morx")
    }

    /// The same face and axis settings, as the shaper reads them.
    pub(crate) fn shaping(&self) -> &harfrust::Font {
        &self.0.shaping
    }

    /// The whole file, unpacked.
    #[cfg(feature = "svg")]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.0.parsed.borrow_owner()
    }

    fn face(&self) -> &Face<'_> {
        self.0.parsed.borrow_dependent()
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("source", &self.0.label)
            .field("face_index", &self.0.face_index)
            .finish_non_exhaustive()
    }
}

fn unreadable(problem: impl Into<String>) -> Error {
    Error::new(ErrorKind::Font, problem)
}

fn explain(cause: FaceParsingError, bytes: &[u8], face_index: u32) -> String {
    match cause {
        _ if bytes.is_empty() => "the file is empty".into(),
        _ if bytes.starts_with(b"%!") || bytes.starts_with(&[0x80, 1]) => {
            "PostScript Type 1 is not supported; convert the font to OpenType".into()
        }
        FaceParsingError::UnknownMagic => "not a TrueType, OpenType or WOFF font".into(),
        FaceParsingError::FaceIndexOutOfBounds => {
            let count = ttf_parser::fonts_in_collection(bytes).unwrap_or(1);
            format!("there is no face {face_index}: the file has {count}, numbered from 0")
        }
        _ => format!("the font is damaged or cut short ({cause})"),
    }
}

#[cfg(test)]
mod tests;
