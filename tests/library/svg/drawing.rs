//! Paints and groups, against areas and colours in closed form.

use inkcast::Color;

use super::{area, assert_pixel, draw, read};

const ALL: &str = "width='40' height='40'";

#[test]
fn shapes_have_their_areas() {
    let line = "d='M0 9H40' stroke='red' stroke-width='3'";
    let marker =
        "<marker id='m' markerWidth='2' markerHeight='2'><rect width='9' height='9'/></marker>";
    for (body, expected) in [
        ("<path d='M1 1H31L1 21Z'/>".into(), 300.0),
        ("<path d='M0 0H9V9H0Z M3 3H6V6H3Z' fill-rule='evenodd'/>".into(), 72.0),
        (format!("<path {line} stroke-dasharray='3 7'/>"), 36.0),
        (format!("{marker}<path {line} marker-start='url(#m)'/>"), 120.0 + 6.0 * 4.5),
        (
            "<rect width='9' height='4' transform='translate(20 5) rotate(30) scale(2)'/>".into(),
            144.0,
        ),
        (format!("<rect {ALL} stroke='red' transform='scale(0)'/>"), 0.0),
        (format!("<rect {ALL} stroke='red' transform='matrix(1 1 1 1 0 0)'/>"), 0.0),
    ] {
        let actual = area(&draw(&body));
        assert!((actual - expected).abs() < 0.2, "{body}: {actual}");
    }
}

#[test]
fn opacity_applies_once_to_a_fill_and_its_stroke() {
    let square = "x='9' y='9' width='9' height='9' fill='red' stroke='blue' stroke-width='4'";
    assert_pixel(&draw(&format!("<rect {square} opacity='.4'/>")), (9, 9), [0, 0, 255, 102]);
    assert_pixel(
        &draw(&format!("<rect {square} paint-order='stroke'/>")),
        (9, 9),
        [255, 0, 0, 255],
    );
    let nested = format!("<g opacity='.5'><rect {ALL} opacity='.4'/></g>");
    assert_pixel(&draw(&nested), (0, 0), [0, 0, 0, 51]);
}

#[test]
fn gradients_mix_in_the_space_that_they_name() {
    // The centre of pixel 9 is 0.2375 of the way, and sRGB encodes that much light as 0.5246.
    for (space, level) in [("sRGB", 61), ("linearRGB", 134)] {
        let image = draw(&format!(
            "<linearGradient id='g' color-interpolation='{space}'><stop/>\
             <stop offset='1' stop-color='white'/></linearGradient><rect {ALL} fill='url(#g)'/>"
        ));
        assert_pixel(&image, (9, 0), [level, level, level, 255]);
    }
}

#[test]
fn a_clip_leaves_no_seams() {
    let image = draw(&format!(
        "<clipPath id='c'><rect width='5.5' height='40'/><path d='M5.5 0V40H20.5V0Z'/></clipPath>\
         <g clip-path='url(#c)'><rect {ALL} fill='red'/><rect {ALL} fill='blue'/></g>"
    ));
    assert_pixel(&image, (5, 5), [0, 0, 255, 255]);
    assert_pixel(&image, (20, 5), [0, 0, 255, 128]);
}

#[test]
fn clips_nest() {
    let band = "<clipPath id='band'><rect width='40' height='5'/></clipPath>";
    for (clip, expected) in [
        ("></clipPath>", 0.0),
        (" clip-path='url(#band)'><rect width='8' height='40'/></clipPath>", 40.0),
        ("><path d='M0 0H9V9H0Z M3 3H6V6H3Z' clip-rule='evenodd'/></clipPath>", 72.0),
        (
            "><rect width='8' height='40' clip-path='url(#band)'/>\
             <rect x='20' width='3' height='9'/></clipPath>",
            67.0,
        ),
    ] {
        let body = format!("{band}<clipPath id='c'{clip}<rect {ALL} clip-path='url(#c)'/>");
        assert_eq!(area(&draw(&body)), expected, "{clip}");
    }
}

#[test]
fn masks_scale_alpha() {
    // Green has 0.7154 of the luminance.
    for (kind, alpha) in [("luminance", 73), ("alpha", 102)] {
        let image = draw(&format!(
            "<mask id='m' mask-type='{kind}' width='.6'><rect {ALL} fill='lime' opacity='.4'/></mask>\
             <rect {ALL} mask='url(#m)'/>"
        ));
        assert_pixel(&image, (19, 5), [0, 0, 0, alpha]);
        assert_eq!(image.pixel(20, 5).unwrap().a, 0);
    }
}

#[test]
fn blending_stops_at_isolation_and_at_the_background() {
    let top = format!("<rect {ALL} fill='yellow' style='mix-blend-mode:multiply'/>");
    let under = format!("<rect {ALL} fill='cyan'/>");
    assert_pixel(&draw(&format!("{under}<g>{top}</g>")), (0, 0), [0, 255, 0, 255]);
    let isolated = format!("{under}<g style='isolation:isolate'>{top}</g>");
    assert_pixel(&draw(&isolated), (0, 0), [255, 255, 0, 255]);
    let svg = read(&top).unwrap();
    let on_black = svg.frame().background(Color::BLACK).render(svg.scene()).unwrap();
    assert_pixel(&on_black, (0, 0), [255, 255, 0, 255]);
}

#[test]
fn tiles_of_any_size_cover_their_share_with_no_seams() {
    let tiled = |side: f64, share: f64| {
        draw(&format!(
            "<pattern id='p' width='{side}' height='{side}' patternUnits='userSpaceOnUse'>\
             <rect width='{}' height='{side}'/></pattern><rect {ALL} fill='url(#p)'/>",
            side * share
        ))
    };
    for side in [0.01, 2.5, 4.0, 40.0 / 3.0, 20.0] {
        assert!(tiled(side, 1.0).to_rgba().chunks(4).all(|pixel| pixel[3] >= 254), "{side}");
        let quarter = area(&tiled(side, 0.25));
        assert!((quarter - 400.0).abs() < 8.0, "{side}: {quarter}");
    }
    let hatched = draw(&format!(
        "<pattern id='p' width='20.5' height='20.5' patternUnits='userSpaceOnUse'>\
         <rect width='20.5' height='20.5'/><path d='M-5-5L30 30' stroke='red'/></pattern>\
         <rect {ALL} fill='url(#p)'/>"
    ));
    assert_eq!(area(&hatched), 1600.0);
    assert!((area(&tiled(1e6, 1e-5)) - 400.0).abs() < 0.2);
}

#[test]
fn a_shared_clip_cuts_each_user_as_one_of_its_own_would() {
    let corner = |n: u32| libm::sincos(f64::from(n) / 16.0);
    let points: String = (0..100)
        .map(corner)
        .map(|(y, x)| format!("{} {} ", 20.0 + 15.0 * x, 20.0 + 15.0 * y))
        .collect();
    let with = |id: fn(u32) -> u32| {
        let bar = |n: u32| {
            // Some follow each other, some have another shape between them, and some are moved.
            let between = if n % 4 == 3 { "<rect width='2' height='2'/>" } else { "" };
            format!(
                "<clipPath id='c{n}'><polygon points='{points}'/></clipPath>{between}\
                 <rect y='{}' width='40' height='4.5' opacity='.6' clip-path='url(#c{})' transform='translate({})'/>",
                3 * n,
                id(n),
                n / 9
            )
        };
        draw(&(0..12).map(bar).collect::<String>()).to_rgba()
    };
    assert!(with(|_| 0) == with(|n| n));
}

#[test]
fn a_large_document_within_the_limits_is_drawn_whole() {
    // It takes so many steps that it is counted first, and then recorded again.
    let dots = "<rect width='1' height='1' fill='white'/>".repeat(2000);
    let user =
        |x| format!("<rect width='1' height='1' mask='url(#m)' transform='translate({x})'/>");
    let users: String = (0..40).map(user).collect();
    assert_eq!(area(&draw(&format!("<mask id='m'>{dots}</mask>{users}"))), 40.0);
}
