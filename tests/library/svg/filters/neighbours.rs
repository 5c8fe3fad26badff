//! Primitives that read other pixels than their own.

use inkcast::Image;
use inkcast::svg::{Svg, SvgOptions};

use super::{SQUARE, area, assert_alpha, assert_pixel, blurred, document, draw, filtered, read};

fn enlarged(body: &str, scale: f64) -> Image {
    Svg::from_bytes(document(body), &SvgOptions::new().scale(scale)).unwrap().render().unwrap()
}

#[test]
fn a_blur_of_any_width_is_gaussian() {
    for (across, down) in
        [(0.2, 0.3), (0.5, 0.7), (1.0, 3.0), (9.0, 1e-9), (20.0, 40.0), (300.0, 5.0)]
    {
        // It reaches in from beyond the picture, too.
        let blur = format!("<feGaussianBlur stdDeviation='{across} {down}'/>");
        let image =
            enlarged(&filtered(&blur, "<rect x='-500' y='10' width='525' height='20'/>"), 8.0);
        assert_alpha(&image, 2.0, |x, y| {
            blurred(x / 8.0, [-500.0, 25.0], across) * blurred(y / 8.0, [10.0, 30.0], down)
        });
    }
}

#[test]
fn a_blur_mixes_light_unless_it_is_told_not_to() {
    let halves = "<rect x='-99' y='-99' width='300' height='300' fill='red'/><rect x='20' y='-99' width='99' height='300' fill='lime'/>";
    for (space, level) in [("sRGB", 128), ("linearRGB", 188)] {
        let blur =
            format!("<feGaussianBlur stdDeviation='9' color-interpolation-filters='{space}'/>");
        assert_pixel(&enlarged(&filtered(&blur, halves), 12.0), (240, 100), [level, level, 0, 255]);
    }
}

#[test]
fn a_shadow_lies_behind_its_shape_and_may_lie_between_pixels() {
    let shadow =
        "<feDropShadow dx='2.5' dy='-3' stdDeviation='2' flood-color='blue' flood-opacity='.5'/>";
    let image = draw(&filtered(shadow, &format!("<rect {SQUARE} fill='red'/>")));
    assert_alpha(&image, 2.0, |x, y| match (x - 20.0).abs().max((y - 20.0).abs()) < 10.0 {
        true => 1.0,
        false => 0.5 * blurred(x, [12.5, 32.5], 2.0) * blurred(y, [7.0, 27.0], 2.0),
    });
    assert_pixel(&image, (29, 10), [255, 0, 0, 255]);
    assert_eq!(image.pixel(31, 20).unwrap().to_array()[..3], [0, 0, 255]);
}

#[test]
fn moves_and_morphology_give_the_rectangles_that_they_should() {
    for (primitives, [left, top, right, bottom]) in [
        ("<feOffset dx='-4' dy='7'/>", [6.0, 17.0, 26.0, 37.0]),
        ("<feOffset dx='900'/><feOffset dx='-899'/>", [11.0, 10.0, 31.0, 30.0]),
        ("<feOffset x='15' width='9'/>", [15.0, 10.0, 24.0, 30.0]),
        ("<feMorphology radius='3 7'/>", [13.0, 17.0, 27.0, 23.0]),
        ("<feMorphology radius='5 0' operator='dilate'/>", [5.0, 10.0, 35.0, 30.0]),
        (
            "<feMorphology radius='60' operator='dilate'/><feMorphology radius='58'/>",
            [8.0, 8.0, 32.0, 32.0],
        ),
        // Red is 1 and green is 0, so each pixel comes from 4 to the right and 4 above.
        (
            "<feFlood flood-color='red' flood-opacity='.5'/>\
             <feDisplacementMap in='SourceGraphic' scale='8' xChannelSelector='R' yChannelSelector='G'/>",
            [6.0, 14.0, 26.0, 34.0],
        ),
        ("<feImage href='#other' x='3' y='4'/>", [3.0, 4.0, 12.0, 9.0]),
    ] {
        let content =
            format!("<defs><rect id='other' width='9' height='5'/></defs><rect {SQUARE}/>");
        assert_alpha(&enlarged(&filtered(primitives, &content), 5.0), 0.0, |x, y| {
            f64::from((left..right).contains(&(x / 5.0)) && (top..bottom).contains(&(y / 5.0)))
        });
    }
}

#[test]
fn a_tile_repeats_its_input() {
    let tile = "<feOffset x='7' y='25' width='5' height='8'/><feTile/>";
    assert_alpha(&enlarged(&filtered(tile, &format!("<rect {SQUARE}/>")), 5.0), 0.0, |x, y| {
        f64::from((x / 5.0 - 7.0).rem_euclid(5.0) > 3.0 && (y / 5.0 - 25.0).rem_euclid(8.0) < 5.0)
    });
}

#[test]
fn a_convolution_is_its_sum_under_each_edge_mode() {
    let content =
        "<circle cx='12' cy='9' r='14'/><rect x='20' y='25' width='30' height='30' opacity='.5'/>";
    let (source, weights) = (draw(content), [1.0, 0.0, 2.0, -1.0, 3.0, 5.0]);
    type Edge = fn(i32) -> i32;
    let modes: [(&str, Edge); 3] = [
        ("none", |own| own),
        ("duplicate", |own| own.clamp(0, 39)),
        ("wrap", |own| own.rem_euclid(40)),
    ];
    for (mode, edge) in modes {
        let primitives = format!(
            "<feOffset x='0' y='0' width='40' height='40'/>\
             <feConvolveMatrix order='3 2' targetX='0' kernelMatrix='1 0 2 -1 3 5' edgeMode='{mode}'/>"
        );
        assert_alpha(&draw(&filtered(&primitives, content)), 0.51, |x, y| {
            let term = |tap: i32| {
                let pixel = source
                    .pixel(edge(x as i32 + tap % 3) as u32, edge(y as i32 - 1 + tap / 3) as u32);
                weights[5 - tap as usize] * pixel.map_or(0.0, |own| f64::from(own.a))
            };
            ((0..6).map(term).sum::<f64>() / 2550.0).clamp(0.0, 1.0)
        });
    }
    let square = format!("<rect {SQUARE} fill='#c609'/>");
    let kept =
        "<feConvolveMatrix order='1' kernelMatrix='1' divisor='2' bias='.2' preserveAlpha='true'/>";
    assert_pixel(&draw(&filtered(kept, &square)), (20, 20), [153, 102, 51, 153]);
    let short = read(&filtered("<feConvolveMatrix kernelMatrix='1 2'/>", &square)).unwrap();
    assert!(short.warnings()[0].contains("feConvolveMatrix"));
    assert_eq!(area(&short.render().unwrap()), 0.0);
}

#[test]
fn lights_follow_the_cosine_at_any_size() {
    // Alpha rises by 1 over 40 units, and Sobel's kernel doubles that. So the normal leans 45° left.
    let ramp = "<linearGradient id='g'><stop stop-opacity='0'/><stop offset='1'/></linearGradient>\
                <rect y='-20' width='40' height='80' fill='url(#g)'/>";
    let diffuse = "<feDiffuseLighting surfaceScale='20'><feDistantLight azimuth='180' elevation='15'/></feDiffuseLighting>";
    for scale in [1.0, 3.0] {
        let image = enlarged(
            &filtered(&format!("<feGaussianBlur stdDeviation='3'/>{diffuse}"), ramp),
            scale,
        );
        let middle = 20 * scale as u32;
        assert_pixel(&image, (middle, middle), [221, 221, 221, 255]);
    }
    let cosine = |x: f64, y: f64| 30.0 / ((x - 5.0).powi(2) + (y - 9.0).powi(2) + 900.0).sqrt();
    let specular = |light: &str| {
        draw(&filtered(
            &format!("<feSpecularLighting specularExponent='8'>{light}</feSpecularLighting>"),
            "<g/>",
        ))
    };
    // The halfway vector makes half of the light's angle.
    let shine = |x, y| ((1.0 + cosine(x, y)) / 2.0).powi(4);
    assert_alpha(&specular("<fePointLight x='5' y='9' z='30'/>"), 0.6, shine);
    let spot = "<feSpotLight x='5' y='9' z='30' pointsAtX='5' pointsAtY='9' specularExponent='3'";
    assert_alpha(&specular(&format!("{spot}/>")), 0.6, |x, y| shine(x, y) * cosine(x, y).powi(3));
    let cone = specular(&format!("{spot} limitingConeAngle='30'/>"));
    assert!(cone.pixel(21, 9).unwrap().a > 99 && cone.pixel(23, 9).unwrap().a == 0);
}
