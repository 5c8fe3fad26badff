//! Font bytes to a description, outlines and a picture of some text. Seed it with small fonts.

#![no_main]

use inkcast::font::GlyphId;
use inkcast::{Font, Frame, Text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut font) = Font::from_bytes(bytes.to_vec(), 0) else { return };
    let _ = font.describe();
    if let Some(axis) = font.axes().first() {
        font = font.with_variation(&axis.tag, axis.max).unwrap_or(font);
    }
    (0..font.glyph_count().min(8)).for_each(|glyph| _ = font.outline(GlyphId(glyph)));
    let own = font.coverage().into_iter().take(6).map(|range| *range.start());
    let text = Text::new(own.chain("fiA\u{301}".chars()).collect::<String>());
    let _ = text.font(&font).size(12.0).frame(Frame::new().size(96, 24)).render();
});
