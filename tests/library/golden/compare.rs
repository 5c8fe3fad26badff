//! The comparison, against a pixel-by-pixel count.

use inkcast::golden::{Pixels, Region, Tolerance, compare, diff_image};
use inkcast::tiny_skia::{ColorU8, IntSize, Pixmap};
use inkcast::{Color, Image};

pub(super) fn pixels(width: u32, rgba: &[[u8; 4]]) -> Pixels {
    let height = rgba.len() as u32 / width;
    Pixels::from(&Image::from_rgba(width, height, rgba.as_flattened()).unwrap())
}

#[test]
fn every_figure_agrees_with_a_plain_count() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (width, height, changes) = (rng.u32(1..600), rng.u32(1..6), 1 << rng.u32(..13));
        let mut pixel =
            || [rng.u8(..), rng.u8(..), rng.u8(..), [0, 255, rng.u8(..)][rng.usize(..3)]];
        let old: Vec<_> = (0..width * height).map(|_| pixel()).collect();
        let mut new = old.clone();
        for _ in 0..changes {
            new[rng.usize(..old.len())][rng.usize(..4)] = rng.u8(..);
        }
        let level = |x: u32, y: u32| {
            let [a, b] = [&old, &new].map(|image| image[(y * width + x) as usize]);
            let first = if a[3] == 0 || b[3] == 0 { 3 } else { 0 };
            (first..4).map(|i| a[i].abs_diff(b[i])).max().unwrap()
        };
        let all = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let changed: Vec<_> = all.map(|(x, y)| (x, y, level(x, y))).filter(|p| p.2 > 0).collect();
        let most = changed.iter().map(|p| p.2).max().unwrap_or(0);
        let bounds = changed.first().zip(changed.last()).map(|(first, last)| {
            let columns = changed.iter().map(|p| p.0);
            let (x, right) = (columns.clone().min().unwrap(), columns.max().unwrap());
            Region { x, y: first.1, width: right - x + 1, height: last.1 - first.1 + 1 }
        });

        let (old, new, levels) = (pixels(width, &old), pixels(width, &new), rng.u8(..));
        let found = compare(&old, &new, Tolerance::EXACT.levels(levels));
        let beyond = changed.iter().filter(|p| p.2 > levels).count() as u64;
        assert_eq!((found.differing, found.beyond_tolerance), (changed.len() as u64, beyond));
        assert_eq!((found.max_level, found.bounds), (most, bounds));
        assert_eq!(
            found.worst.map(|p| (p.x, p.y, most)),
            changed.into_iter().find(|p| p.2 == most)
        );

        let passes = |tolerance| compare(&old, &new, tolerance).passed();
        let [by_levels, by_count] = found.passing_tolerances().unwrap();
        assert!(passes(by_levels) && passes(by_count));
        assert!(most == 0 || !passes(by_levels.levels(most - 1)));
        assert!(beyond == 0 || !passes(by_count.max_pixels(beyond - 1)));
    }
}

#[test]
fn hidden_colour_never_counts_but_alpha_does() {
    for (a, b, level) in [
        ([1, 2, 3, 0], [255, 9, 0, 0], 0),
        ([0, 0, 0, 0], [255, 255, 255, 1], 1),
        ([255, 255, 255, 0], [255; 4], 255),
    ] {
        assert_eq!(compare(&pixels(1, &[a]), &pixels(1, &[b]), Tolerance::EXACT).max_level, level);
    }
}

#[test]
fn a_change_of_size_never_passes_and_is_drawn() {
    let (wide, tall) = (pixels(2, &[[0; 4]; 2]), pixels(1, &[[0; 4]; 2]));
    let anything = Tolerance::EXACT.levels(255).max_pixels(u64::MAX);
    let found = compare(&wide, &tall, anything);
    assert!(!found.passed() && found.passing_tolerances().is_none());
    assert!(found.to_string().contains("expected 2x1, actual 1x2"));
    let picture = diff_image(&wide, &tall, anything).unwrap();
    assert_eq!(picture.pixel(1, 0), Some(Color::rgb(0, 90, 255)));
    assert_eq!(picture.pixel(0, 1), Some(Color::rgb(200, 0, 220)));
    assert_eq!(picture.pixel(1, 1), Some(Color::TRANSPARENT));
}

#[test]
fn every_premultiplied_value_survives_a_png() {
    let data = (0..=255).flat_map(|a| (0..=255).flat_map(move |c: u8| [c.min(a), 0, a, a]));
    let pixmap = Pixmap::from_vec(data.collect(), IntSize::from_wh(256, 256).unwrap()).unwrap();
    let png = Pixels::from(&pixmap).to_image().unwrap().encode_png().unwrap();
    let stored = Pixels::decode_png(&png).unwrap();
    assert!(compare(&stored, &Pixels::from(&pixmap), Tolerance::EXACT).passed());
    let straight = stored.to_image().unwrap().to_rgba();
    for (&[r, g, b, a], original) in straight.as_chunks().0.iter().zip(pixmap.pixels()) {
        assert_eq!(ColorU8::from_rgba(r, g, b, a).premultiply(), *original);
    }
}

#[test]
fn rgba_of_the_wrong_length_is_refused() {
    let error = Image::from_rgba(2, 2, [0; 12]).unwrap_err();
    assert_eq!(error.to_string(), "2x2 pixels of RGBA take 16 bytes, not 12");
}
