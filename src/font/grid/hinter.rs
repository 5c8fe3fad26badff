//! FreeType's hinters, through skrifa.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use harfrust::font::Blob;
use kurbo::BezPath;
use read_fonts::tables::glyf::bytecode::HintErrorKind;
use skrifa::instance::Size;
use skrifa::outline::{
    DrawError, DrawSettings, Engine, GlyphStyles, HintingInstance, HintingOptions,
    OutlineGlyphCollection, OutlineGlyphFormat, SmoothMode,
};

use super::Hinting;
use crate::font::outline::{Pen, truetype_table};
use crate::font::{Font, GlyphId};

/// The most sizes whose settings are kept. Making them runs the font's programs.
const MAX_SIZES: usize = 8;

/// Room for most letters, so that their paths are allocated once.
const USUAL_ELEMENTS: usize = 32;

type Outlines<'a> = Option<OutlineGlyphCollection<'a>>;

self_cell::self_cell!(
    struct ParsedOutlines {
        owner: Blob,
        #[covariant]
        dependent: Outlines,
    }
);

/// Pixels an em, and the kind of hinting.
type Key = (f32, Hinting);

/// The settings for one size, or why they could not be made.
type Instance = Result<Arc<HintingInstance>, String>;

pub(super) struct Hinter {
    outlines: ParsedOutlines,
    /// The script of each glyph, for the automatic hinter.
    styles: OnceLock<GlyphStyles>,
    /// The newest comes first.
    sizes: Mutex<Vec<(Key, Instance)>>,
}

impl Hinter {
    pub(super) fn new(font: &Font) -> Self {
        let outlines = ParsedOutlines::new(font.0.parsed.borrow_owner().clone(), |bytes| {
            let face = skrifa::FontRef::from_index(bytes, font.face_index()).ok()?;
            // A face with both kinds of outline must use the one that it does without hinting.
            let formats = [OutlineGlyphFormat::Cff2, OutlineGlyphFormat::Cff].into_iter();
            let mut formats = formats
                .filter(|_| truetype_table(font).is_none() && font.face().table(b"VARC").is_none());
            formats
                .find_map(|format| OutlineGlyphCollection::with_format(&face, format))
                .or_else(|| Some(OutlineGlyphCollection::new(&face)))
        });
        Self { outlines, styles: OnceLock::new(), sizes: Mutex::default() }
    }

    /// The outline in pixels with y up and its hinted advance, or the cause of a failure.
    pub(super) fn hint(
        &self,
        font: &Font,
        glyph: GlyphId,
        key: Key,
    ) -> Result<(BezPath, Option<f64>), String> {
        let outlines =
            self.outlines.borrow_dependent().as_ref().ok_or("its tables cannot be read")?;
        let instance = self.instance(font, outlines, key)?;
        let found = outlines.get(glyph.0.into()).ok_or("a glyph cannot be read")?;
        let draw = |is_pedantic| {
            let mut pen = Pen { path: BezPath::with_capacity(USUAL_ELEMENTS) };
            let metrics = found.draw(DrawSettings::hinted(&instance, is_pedantic), &mut pen)?;
            Ok((pen.path, metrics.advance_width.map(f64::from)))
        };
        match draw(true) {
            Err(DrawError::HintingFailed(error)) if is_slip(&error.kind) => draw(false),
            drawn => drawn,
        }
        .map_err(explain)
    }

    fn instance(&self, font: &Font, outlines: &OutlineGlyphCollection<'_>, key: Key) -> Instance {
        let mut sizes = self.sizes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = sizes.iter().find(|(own, _)| *own == key) {
            return known.clone();
        }
        let styles = || self.styles.get_or_init(|| GlyphStyles::new(outlines)).clone();
        let options = match key.1 {
            Hinting::Light => HintingOptions {
                engine: Engine::Auto(Some(styles())),
                target: SmoothMode::Light.into(),
            },
            _ => HintingOptions { engine: Engine::Interpreter, target: SmoothMode::Normal.into() },
        };
        let made = HintingInstance::new(
            outlines,
            Size::new(key.0),
            font.shaping().normalized_coords(),
            options,
        );
        sizes.truncate(MAX_SIZES - 1);
        sizes.insert(0, (key, made.map(Arc::new).map_err(explain)));
        sizes[0].1.clone()
    }
}

/// Whether FreeType would skip the instruction and go on, as many fonts rely on.
fn is_slip(kind: &HintErrorKind) -> bool {
    use HintErrorKind::*;
    matches!(
        kind,
        ValueStackUnderflow
            | InvalidStackValue(_)
            | InvalidPointIndex(_)
            | InvalidPointRange(..)
            | InvalidContourIndex(_)
            | InvalidCvtIndex(_)
            | InvalidStorageIndex(_)
            | InvalidZoneIndex(_)
    )
}

/// It names no glyph, so that a font gets one warning for each kind of fault.
fn explain(error: DrawError) -> String {
    match error {
        DrawError::HintingFailed(error) => error.kind.to_string(),
        other => other.to_string(),
    }
}
