//! Colour glyphs in an `SVG ` table.

use inkcast::{Color, Font, Text};

use super::build::*;
use crate::text::clear;

/// Quicksand without outlines, and with one document for the letters from A to Z.
fn with_document(document: &str) -> Font {
    let document = document
        .replace("$A", &format!("glyph{}", id_of('A')))
        .replace("$B", &format!("glyph{}", id_of('B')));
    let mut tables = with_glyphs(&[]);
    let index = [words(&[0, 0, 10, 0, 0, 1, id_of('A'), id_of('Z')]), longs(&[14, document.len()])];
    let palette = [words(&[0, 1, 1, 1, 0, 14, 0]), vec![0, 200, 0, 255]].concat();
    tables.extend([
        (*b"SVG ", [index.concat(), document.into_bytes()].concat()),
        (*b"CPAL", palette),
    ]);
    truetype(&tables)
}

/// The colours of the four quarters of the em, from the left.
fn quarters(font: &Font, letter: &str) -> inkcast::Result<[Color; 4]> {
    let text = Text::new(letter).font(font).size(4.0).color(Color::rgb(1, 2, 3)).strict(true);
    let image = text.frame(clear().size(4, 1).origin((0.0, 1.0))).render()?;
    Ok([0, 1, 2, 3].map(|x| image.pixel(x, 0).unwrap()))
}

#[test]
fn a_glyph_takes_what_it_refers_to_from_its_document() {
    let font = with_document(
        r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink" viewBox="0 0 4 4">
        <defs><linearGradient id="g"><stop stop-color="var(--color7, rgb(0, 0, 255))"/></linearGradient>
          <rect id="r" y="-1" width="1" height="1"/><use id="blue" l:href="#r" fill="url(#g)"/></defs>
        <g id="$A"><use l:href="#blue"/><use l:href="#r" x="1" fill="var(--color0, red)"/><use l:href="#r" x="2" fill="currentColor"/></g>
        <rect id="$B" y="-1" width="4" height="1" fill="red"/></svg>"##,
    );
    assert_eq!(
        quarters(&font, "A").unwrap(),
        [Color::rgb(0, 0, 255), Color::rgb(0, 200, 0), Color::rgb(1, 2, 3), Color::TRANSPARENT]
    );
    assert_eq!(quarters(&font, "B").unwrap(), [Color::rgb(255, 0, 0); 4]);
    assert!(quarters(&font, "C").is_err() && quarters(&with_document("<svg"), "A").is_err());
}

#[test]
fn a_glyph_reads_no_other_file() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/gallery.png");
    let document = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" id="$A"><image href="{file}" y="-999" width="999" height="999"/></svg>"#
    );
    let layout = Text::new("A").font(&with_document(&document)).layout().unwrap();
    assert_eq!((layout.ink_bounds(), layout.missing()), (None, &['A'][..]));
}
