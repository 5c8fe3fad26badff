//! One small glyph from each rasterizer, magnified, above its error.

use std::path::Path;

use inkcast::kurbo::Rect;
use inkcast::{Color, FillRule, Frame, Image, Scene, Text};

use crate::glyphs::{coverage_of, load};
use crate::{Result, glyph_peers, true_area};

const SHOWN: [&str; 5] = ["inkcast bare", "FreeType", "zeno", "tiny-skia", "vello_cpu"];

/// The side of a magnified pixel, and the width of a rasterizer's column.
const ZOOM: f64 = 10.0;
const COLUMN: f64 = 160.0;

pub fn picture() -> Result<Image> {
    let font = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fonts/Inter-roman.var.ttf");
    let work = load(&font, 16.0)?;
    let index = usize::from(b'&' - b'!');
    let glyph = &work.glyphs[index];
    let truth =
        true_area::coverage(&glyph.in_pixels(), FillRule::NonZero, glyph.width, glyph.height);
    let lower = ZOOM * f64::from(glyph.height + 1);
    let mut scene = Scene::new();
    let peers = glyph_peers::ALL.iter().filter(|(name, _)| SHOWN.contains(name));
    for ((name, build), left) in peers.zip((0..).map(|column| COLUMN * f64::from(column))) {
        let coverage =
            coverage_of(build(&work)?.draw(index), glyph).ok_or("a glyph of another size")?;
        for ((&level, truth), pixel) in coverage.iter().zip(&truth).zip(0..) {
            let corner = (
                left + ZOOM * f64::from(pixel % glyph.width),
                ZOOM * f64::from(pixel / glyph.width),
            );
            let cell = Rect::from_origin_size(corner, (ZOOM, ZOOM));
            scene.fill(cell, Color::rgba(0, 0, 0, level));
            let error = Color::rgba(220, 20, 20, (4.0 * (f64::from(level) - truth).abs()) as u8);
            for color in [Color::rgb(244, 244, 244), error] {
                scene.fill(cell + inkcast::kurbo::Vec2::new(0.0, lower), color);
            }
        }
        let worst = format!("off by {:.1}", true_area::worst_error(&coverage, &truth));
        scene.draw_text(&Text::new(name.trim_end_matches(" bare")).size(18.0), (left, -10.0))?;
        scene.draw_text(&Text::new(worst).size(16.0), (left, 2.0 * lower + 10.0))?;
    }
    Ok(Frame::new().render(&scene)?)
}
