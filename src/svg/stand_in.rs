//! What passes by usvg, rather than through it.
//!
//! usvg gets a rectangle with the same box and style in its place. It then resolves transforms, paints
//! and effects as for any shape, and the painter swaps the real thing back in.
//!
//! usvg drops ids in markers and copies, so the rectangle must carry its own number. It is told from
//! the document's shapes by `shape-rendering="optimizeSpeed"`, which none of those is given. After its
//! four sides comes an empty segment for each bit of the number: a line for 0, and a curve for 1.

use std::fmt::Write;
use std::sync::Arc;

use kurbo::Rect;
use usvg::tiny_skia_path::PathVerb;

use super::outline::Outline;
use crate::raster::Part;
use crate::{Pattern, Scene};

/// A stroke that does not scale has its miter limit multiplied by this, which loses no bit of it.
pub(super) const NON_SCALING: f32 = (1u128 << 64) as f32;

/// Flags of a stand-in: it may paint a pixel twice, and it may mix with what lies behind it.
pub(super) const HAS_MANY_MARKS: usize = 2;
pub(super) const BLENDS: usize = 1;

const PNG_START: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";

pub(super) enum StandIn {
    /// A path that is long, or that text has made.
    Outline { outline: Outline, is_crisp: bool },
    /// Glyphs to fill as one shape, and a box that holds them.
    Glyphs(Arc<[Part]>, Rect),
    /// Glyphs with colours of their own.
    Picture(Scene),
    /// Plain SVG to give to usvg when its turn comes: an SVG image, or a run of a long document's
    /// elements. `blends` tells whether it may mix with what lies behind it.
    Document { text: String, blends: bool },
}

/// The stand-ins and the images of a document, and of those embedded in it.
#[derive(Default)]
pub(super) struct StandIns {
    all: Vec<StandIn>,
    images: Vec<Pattern>,
    /// What usvg is given for an image whose address is an index here.
    pub(super) sources: Vec<usvg::ImageKind>,
}

impl StandIns {
    /// Returns its number, which is its index followed by the bits [`HAS_MANY_MARKS`] and [`BLENDS`].
    pub(super) fn add(&mut self, stand_in: StandIn) -> usize {
        let flags = match stand_in {
            StandIn::Outline { .. } | StandIn::Glyphs(..) => 0,
            StandIn::Document { blends: true, .. } => HAS_MANY_MARKS | BLENDS,
            StandIn::Document { .. } | StandIn::Picture(_) => HAS_MANY_MARKS,
        };
        self.all.push(stand_in);
        (self.all.len() - 1) << 2 | flags
    }

    pub(super) fn get(&self, path: &usvg::Path) -> Option<&StandIn> {
        self.all.get(number_of(path)? >> 2)
    }

    /// Returns its address. usvg gets the start of a PNG file of its size, and then its index.
    pub(super) fn add_image(&mut self, pixels: Pattern, [width, height]: [u32; 2]) -> usize {
        let numbers = [width, height, self.images.len() as u32].map(u32::to_be_bytes);
        self.images.push(pixels);
        self.add_source(usvg::ImageKind::PNG(Arc::new(
            [PNG_START, numbers.as_flattened()].concat(),
        )))
    }

    pub(super) fn add_source(&mut self, source: usvg::ImageKind) -> usize {
        self.sources.push(source);
        self.sources.len() - 1
    }

    pub(super) fn image(&self, file: &[u8]) -> Option<&Pattern> {
        self.images.get(u32::from_be_bytes(*file.last_chunk()?) as usize)
    }
}

/// Writes the attributes that make a `<path>` stand in.
pub(super) fn write_attributes(out: &mut String, mut number: usize, bounds: Rect) {
    let [x0, y0, x1, y1] =
        [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|side| side.clamp(-1e37, 1e37) as f32);
    let _ = write!(out, r#" shape-rendering="optimizeSpeed" d="M{x0} {y0}H{x1}V{y1}H{x0}V{y0}"#);
    while number > 0 {
        *out += if number & 1 == 0 { "h0" } else { "t0 0" };
        number >>= 1;
    }
    *out += "z\"";
}

/// The number of a path, if it is a stand-in.
fn number_of(path: &usvg::Path) -> Option<usize> {
    let bits = path
        .data()
        .verbs()
        .get(5..)
        .filter(|_| path.rendering_mode() == usvg::ShapeRendering::OptimizeSpeed)?;
    Some(bits.iter().rfold(0, |number, verb| 2 * number + usize::from(*verb == PathVerb::Quad)))
}

/// Whether a path is a stand-in with a flag.
pub(super) fn has_flag(path: &usvg::Path, flag: usize) -> bool {
    number_of(path).is_some_and(|number| number & flag != 0)
}
