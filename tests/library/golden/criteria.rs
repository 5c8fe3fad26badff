//! Ignored regions, and shares of pixels.

use inkcast::golden::{Criteria, Pixels, Region, Report, Tolerance, compare};

use super::compare::pixels;

/// A white picture of 20x10 whose first `count` pixels are black.
fn speckled(count: usize) -> Pixels {
    let mut all = [[255; 4]; 200];
    all[..count].fill([0, 0, 0, 255]);
    pixels(20, &all)
}

#[test]
fn a_share_allows_that_many_pixels_and_no_more() {
    for (percent, allowed) in [(0.5, 1), (0.49, 0), (7.0, 14), (29.0, 58), (f64::NAN, 0), (-1.0, 0)]
    {
        let tolerance = Tolerance::EXACT.max_percent(percent);
        assert!(compare(&speckled(0), &speckled(allowed), tolerance).passed(), "{percent}");
        assert!(!compare(&speckled(0), &speckled(allowed + 1), tolerance).passed(), "{percent}");
    }
}

#[test]
fn ignored_pixels_count_once_and_for_nothing() {
    // Row 0, by two regions that overlap, and one that is off the picture.
    let regions =
        [Region::new(0, 0, 15, 1), Region::new(5, 0, u32::MAX, 1), Region::new(99, 0, 5, 5)];
    let criteria = regions.into_iter().fold(Criteria::default(), Criteria::ignore);
    assert!(criteria.compare(&speckled(0), &speckled(20)).passed());
    let found = criteria.compare(&speckled(0), &speckled(22));
    assert_eq!(
        (found.ignored, found.differing, found.bounds),
        (20, 2, Some(Region::new(0, 1, 2, 1)))
    );
    assert!(found.to_string().starts_with("2 of 180 pixels differ"), "{found}");

    let diff = criteria.diff_image(&speckled(0), &speckled(22)).unwrap();
    let is_green = |x, y| diff.pixel(x, y).is_some_and(|color| color.g > color.r);
    assert!((0..20).all(|x| is_green(x, 0) && !is_green(x, 1)));
    let (mut report, mut page) = (Report::with_criteria(criteria), Vec::new());
    report.add("pair", speckled(0), speckled(20));
    report.write_html(&mut page).unwrap();
    assert!(String::from_utf8(page).unwrap().contains("--left:5;--top:0;--across:15;--down:1"));
}

#[test]
fn a_region_reads_as_it_is_written() {
    assert_eq!(" 1, 2, 30X4".parse::<Region>().unwrap().to_string(), "1,2,30x4");
    for text in ["", "1,2", "1,2,3,4", "-1,2,3x4", "1,2,0x4", "1.5,2,3x4"] {
        assert!(text.parse::<Region>().is_err(), "{text}");
    }
}
