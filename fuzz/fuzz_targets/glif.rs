//! Any text as a glyph, as SVG shapes and as path data: what a repair writes reads back as it says.

#![no_main]

use inkcast::curve::{PathData, Tolerances, continuity, repair_path_data};
use inkcast::svg::SvgShape;
use inkcast::ufo::Glyph;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let tolerances = Tolerances::default();
    if let Ok(mut glyph) = text.parse::<Glyph>() {
        assert_eq!(glyph.to_glif(), text);
        if glyph.repair(tolerances.grid(1.0)).is_ok() {
            assert_eq!(glyph.to_glif().parse::<Glyph>().unwrap().outline(), glyph.outline());
        }
    }
    for shape in SvgShape::all_in(text).unwrap_or_default() {
        let _ = continuity(&shape.path, tolerances.grid(shape.rounding));
    }
    if text.parse::<PathData>().is_ok_and(|path| continuity(&path, tolerances).is_ok()) {
        let (mended, repairs) = repair_path_data(text, tolerances).unwrap();
        assert_eq!(
            continuity(&mended.parse().unwrap(), tolerances).unwrap().near_misses,
            repairs.left
        );
        assert!(!repairs.moves.is_empty() || mended == text);
    }
});
