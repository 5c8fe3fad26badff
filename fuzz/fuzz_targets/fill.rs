//! Path data to pixels, compared with the brute-force area.

#![no_main]

use inkcast::FillRule;
use inkcast::curve::{PathData, flatten};
use inkcast::kurbo::{Affine, Shape};
use inkcast::raster::{Mask, Rasterizer, SimdLevel};
use inkcast_fuzz::{SIDE, check_routes, path};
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
    let row = input.choose_index(SIDE as usize)?;
    // The second brings the whole path onto the canvas, which has shorter routes.
    let transform =
        *input.choose(&[Affine::IDENTITY, Affine::new([0.5, 0.0, 0.0, 0.5, 1.5, 1.5])])?;
    let path = path(input, b"MLLHVQTCSAZ", 24)?;
    let curves = path.to_path(1e-6);
    // An arc may be huge, even past the limit on coordinates.
    let size = curves.control_box().size().max_side();
    let [mask, other] = [SimdLevel::Avx512, SimdLevel::Baseline].map(|level| {
        let mut mask = Mask::new(SIDE, SIDE).unwrap();
        let filled = Rasterizer::with_simd(level).fill(&path, Affine::IDENTITY, rule, &mut mask);
        assert!(filled.is_ok() || size > 1e14, "{filled:?} for {path}");
        mask
    });
    assert!(mask == other, "the SIMD levels differ on {path}");
    // The reference takes time in step with a curve's size.
    if size > 100.0 {
        return Ok(());
    }
    check_routes(&curves, rule, transform, row);
    Ok(())
}
