//! From XML to usvg's tree, with our fonts and colour, and no way to reach another file.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use usvg::roxmltree::Document;
use usvg::{ImageHrefResolver, ImageKind, Resolvers, Tree};

use super::fonts::Fonts;
use super::warnings::{Warnings, quote};
use super::{SvgOptions, source};
use crate::{Color, Error, Result};

/// How deep documents may be embedded in each other as images.
const MAX_EMBEDDING: usize = 4;
/// The most text in embedded documents, counting each use.
const MAX_EMBEDDED_BYTES: usize = 64 << 20;

pub(super) fn read(bytes: &[u8], options: &SvgOptions, warnings: &Warnings) -> Result<Tree> {
    let reader = Reader {
        fonts: Fonts::new(&options.fonts, warnings),
        dpi: options.dpi.unwrap_or(96.0) as f32,
        warnings,
        embedded_bytes: AtomicUsize::new(0),
        refusal: OnceLock::new(),
    };
    let text = source::decode(bytes)?;
    let xml = source::parse(&text)?;
    source::check(&xml, warnings)?;
    let tree = match options.color.and_then(|color| with_color(&xml, color)) {
        Some(text) => reader.tree(&source::parse(&text)?, 0),
        None => reader.tree(&xml, 0),
    };
    reader.refusal.into_inner().map_or(tree, Err)
}

/// The text with a colour on its root, unless it has one. A style sheet would override the
/// document's own attributes.
fn with_color(xml: &Document<'_>, Color { r, g, b, a }: Color) -> Option<String> {
    let (text, root) = (xml.input_text(), xml.root_element());
    let place = match root.attribute_node("color") {
        Some(own) if matches!(own.value().trim(), "inherit" | "currentColor") => own.range(),
        Some(_) => return None,
        None => {
            let start = root.range().start;
            let name_end = start + text[start..].find([' ', '\t', '\r', '\n', '/', '>'])?;
            name_end..name_end
        }
    };
    let (before, after) = (&text[..place.start], &text[place.end..]);
    Some(format!("{before} color=\"#{r:02x}{g:02x}{b:02x}{a:02x}\"{after}"))
}

struct Reader<'a> {
    fonts: Fonts<'a>,
    dpi: f32,
    warnings: &'a Warnings,
    embedded_bytes: AtomicUsize,
    /// A limit that was passed in a callback, which cannot return an error.
    refusal: OnceLock<Error>,
}

impl Reader<'_> {
    fn tree(&self, xml: &Document<'_>, embedding: usize) -> Result<Tree> {
        let image_href = ImageHrefResolver {
            resolve_data: Box::new(|mime, data, _, _| self.image(mime, data, embedding)),
            resolve_string: Box::new(|href, _, _| {
                let href = quote(href);
                self.warnings.add(format!("the image {href} is not embedded, so it is not drawn"));
                None
            }),
        };
        // 16 pixels is the `medium` of browsers.
        let options = usvg::Options { font_size: 16.0, dpi: self.dpi, ..source::usvg_options() };
        let resolvers = Resolvers { image_href, font: &self.fonts };
        Tree::from_xmltree(xml, &options, &resolvers).map_err(source::explain)
    }

    /// As in browsers, a bitmap's first bytes outrank the type that it claims.
    fn image(&self, mime: &str, data: Arc<Vec<u8>>, embedding: usize) -> Option<ImageKind> {
        let format = match data[..] {
            [
                0x89,
                b'P',
                b'N',
                b'G',
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                b'I',
                b'H',
                b'D',
                b'R',
                ref rest @ ..,
            ] if is_png_size(rest) => {
                return Some(ImageKind::PNG(data));
            }
            [0x89, b'P', b'N', b'G', ..] => "damaged PNG".into(),
            [0xff, 0xd8, ..] => "JPEG".into(),
            [b'G', b'I', b'F', ..] => "GIF".into(),
            [b'R', b'I', b'F', b'F', ..] => "WebP".into(),
            _ if matches!(mime, "image/svg+xml" | "text/plain") => {
                return self.embedded(&data, embedding + 1).map(ImageKind::SVG);
            }
            _ if mime == "image/png" => "damaged PNG".into(),
            _ => quote(mime),
        };
        self.warnings.add(format!("a {format} image is not drawn; embed it as a valid PNG"));
        None
    }

    fn embedded(&self, bytes: &[u8], embedding: usize) -> Option<Tree> {
        if self.refusal.get().is_some() {
            return None;
        }
        let tree = source::decode(bytes).and_then(|text| {
            let total = self.embedded_bytes.fetch_add(text.len(), Relaxed) + text.len();
            if embedding > MAX_EMBEDDING || total > MAX_EMBEDDED_BYTES {
                return Err(Error::limit(format!(
                    "past the limit of {MAX_EMBEDDING} levels and {} MiB in all",
                    MAX_EMBEDDED_BYTES >> 20
                )));
            }
            self.tree(&source::parse(&text)?, embedding)
        });
        match tree {
            Ok(tree) => return Some(tree),
            Err(error) if error.kind() == crate::ErrorKind::LimitExceeded => {
                self.refusal.get_or_init(|| error.about("an embedded SVG image"));
            }
            Err(error) => self.warnings.add(format!("an embedded SVG image is not drawn: {error}")),
        }
        None
    }
}

/// Whether a PNG's header starts with a size. usvg silently drops an image without one.
fn is_png_size(header: &[u8]) -> bool {
    matches!(header.as_chunks::<4>().0, [width, height, ..] if *width != [0; 4] && *height != [0; 4])
}
