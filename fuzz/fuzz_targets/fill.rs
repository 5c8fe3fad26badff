//! Path data to pixels, compared with the brute-force area.

#![no_main]

use inkcast::FillRule;
use inkcast::curve::{PathData, flatten};
use inkcast::kurbo::{Affine, Shape};
use inkcast::raster::{Mask, PreparedPath, Rasterizer, SimdLevel};
use inkcast_fuzz::{SIDE, path, worst_error};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Text reaches the parser and extreme numbers, where no result is known but none may crash.
    match std::str::from_utf8(bytes).ok().and_then(|text| text.parse::<PathData>().ok()) {
        Some(path) => {
            let mut mask = Mask::new(300, 300).unwrap();
            let _ = Rasterizer::new().fill(&path, Affine::IDENTITY, FillRule::NonZero, &mut mask);
            let _ = flatten(&path, 1.0);
        }
        None => _ = compare(&mut Unstructured::new(bytes)),
    }
});

fn compare(input: &mut Unstructured<'_>) -> Result<()> {
    let rule = *input.choose(&[FillRule::NonZero, FillRule::EvenOdd])?;
    let path = path(input, b"MLLHVQTCSAZ", 24)?;
    let curves = path.to_path(1e-6);
    let [mask, other] = [SimdLevel::Avx512, SimdLevel::Baseline].map(|level| {
        let mut mask = Mask::new(SIDE, SIDE).unwrap();
        Rasterizer::with_simd(level).fill(&path, Affine::IDENTITY, rule, &mut mask).unwrap();
        mask
    });
    assert!(mask == other, "the SIMD levels differ on {path}");
    // The reference takes time in step with a curve's size, and an arc may be huge.
    if curves.control_box().size().max_side() > 100.0 {
        return Ok(());
    }
    // Each of several horizontal edges in a pixel puts the reference off by 0.06 levels.
    let error = worst_error(&mask, &curves, rule);
    assert!(error <= 1.25, "off by {error} under {rule:?}: {path}");

    let (inward, mut mask) = (Affine::scale(0.5).then_translate((1.5, 1.5).into()), other);
    let prepared = PreparedPath::new(curves.clone(), rule).unwrap();
    Rasterizer::new().fill_prepared(&prepared, inward, &mut mask).unwrap();
    let error = worst_error(&mask, &(inward * curves), rule);
    assert!(error <= 1.25, "prepared, off by {error} under {rule:?}: {path}");
    Ok(())
}
