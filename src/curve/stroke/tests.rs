//! What only the crate sees: culling, and the reuse of buffers.

use kurbo::Affine;

use super::*;
use crate::raster::{FillRule, Mask, Rasterizer};

const VISIBLE: Rect = Rect::new(0.0, 0.0, 32.0, 32.0);

fn outline(data: &str, stroke: &Stroke, visible: Option<Rect>) -> Vec<PathEl> {
    let (path, mut out) = (BezPath::from_svg(data).unwrap(), Vec::new());
    Stroker::default().outline(path.elements(), stroke, 0.002, visible, &mut out).unwrap();
    out
}

#[track_caller]
fn assert_same_picture(a: &[PathEl], b: &[PathEl]) {
    let [a, b] = [a, b].map(|outline| {
        let mut mask = Mask::new(32, 32).unwrap();
        Rasterizer::new().fill(outline, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
        mask.into_data()
    });
    assert!(a.iter().any(|&level| level > 0));
    assert!(a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 1));
}

#[test]
fn huge_dashed_segments_cost_only_what_shows() {
    let stroke = Stroke::new(3.0).dash([5.0, 3.0], 0.0);
    let near = outline("M-8 9H40", &stroke, None);
    for data in ["M-1e12 9H1e12", "M-1e12 9C-9e11 9 3e11 9 1e12 9", "M0 9Q5e11 9 1e12 1e11"] {
        let far = outline(data, &stroke, Some(VISIBLE));
        assert!(far.len() < 2000, "{data}: {}", far.len());
        assert_same_picture(&far, &near);
    }
}

#[test]
fn culling_changes_nothing_that_shows() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..60 {
        let mut point = || format!("{} {} ", rng.i32(-200..230), rng.i32(-200..230));
        let [a, b, c, d, e] = std::array::from_fn(|_| point());
        let data = format!("M16 16C{a}{b}{c}L{d}Q{e}5 20Z");
        let dashes: &[f64] = if case % 3 == 0 { &[] } else { &[7.0, 2.0, 3.0] };
        let stroke = Stroke::new(9.0).cap(LineCap::Square).miter_limit(50.0).dash(dashes, 1.0);
        assert_same_picture(
            &outline(&data, &stroke, Some(VISIBLE)),
            &outline(&data, &stroke, None),
        );
    }
}

#[test]
fn a_miter_shows_though_its_corner_is_hidden() {
    let stroke = Stroke::new(6.0).miter_limit(30.0).dash([30.0, 10.0], 0.0);
    let data = "M-200 6L-20 16L-200 26";
    assert_same_picture(&outline(data, &stroke, Some(VISIBLE)), &outline(data, &stroke, None));
}

#[test]
fn a_refusal_leaves_nothing_behind() {
    let path = BezPath::from_svg("M1 1C30 1 1 30 20 20L3 25Z").unwrap();
    let (mut stroker, mut out) = (Stroker::default(), Vec::new());
    let dust = Stroke::new(2.0).dash([1e-9], 0.0);
    assert!(stroker.outline(path.elements(), &dust, 0.002, None, &mut out).is_err());
    assert!(out.is_empty());
    let stroke = Stroke::new(9.0).dash([9.0, 1.0], 0.0);
    stroker.outline(path.elements(), &stroke, 0.002, None, &mut out).unwrap();
    assert_eq!(out, stroke.outline(&path, 0.002).unwrap().elements());
}
