//! Primitives that work on each pixel alone, and the spaces that they work in.

use super::{SQUARE, area, assert_pixel, draw, filtered, read};

/// Checks the middle of a square in `fill`, once alone and once with another colour in its tile.
#[track_caller]
fn assert_middle(primitives: &str, fill: &str, expected: [u8; 4]) {
    for other in ["", "<rect width='3' height='3' fill='#123'/>"] {
        let image = draw(&filtered(primitives, &format!("<rect {SQUARE} fill='{fill}'/>{other}")));
        assert_pixel(&image, (20, 20), expected);
    }
}

#[test]
fn a_matrix_mixes_straight_channels() {
    for (attributes, expected) in [
        ("values='0 1 0 0 0  0 0 1 0 0  0 0 0 0 .2  .5 0 0 0 0'", [102, 0, 51, 102]),
        // 0.213 * 204 + 0.715 * 102 is 116.4.
        ("type='saturate' values='0'", [116, 116, 116, 255]),
        ("type='hueRotate' values='180'", [29, 131, 233, 255]),
        ("type='luminanceToAlpha'", [0, 0, 0, 116]),
    ] {
        assert_middle(&format!("<feColorMatrix {attributes}/>"), "#c60", expected);
    }
    let opaque = "<feColorMatrix values='1 0 0 0 0  0 1 0 0 0  0 0 1 0 0  0 0 0 0 1'/>";
    let image = draw(&filtered(opaque, &format!("<rect {SQUARE} fill='red'/>")));
    assert_pixel(&image, (2, 2), [0, 0, 0, 255]);
}

#[test]
fn each_channel_has_its_transfer_function() {
    let functions = "<feFuncR type='table' tableValues='0 1 0'/><feFuncG type='discrete' tableValues='0 .2 1'/>\
                     <feFuncB type='gamma' amplitude='2' exponent='2' offset='.1'/><feFuncA type='linear' slope='.5' intercept='.3'/>";
    assert_middle(
        &format!("<feComponentTransfer>{functions}</feComponentTransfer>"),
        "#c66",
        [102, 51, 107, 204],
    );
}

#[test]
fn operators_give_each_input_its_share() {
    // Red at 0.6 on blue at 0.4.
    for (operator, red, blue) in [
        ("'over'", 0.6, 0.16),
        ("'in'", 0.24, 0.0),
        ("'out'", 0.36, 0.0),
        ("'atop'", 0.24, 0.16),
        ("'xor'", 0.36, 0.16),
        ("'lighter'", 0.6, 0.4),
        ("'arithmetic' k2='.5' k3='1'", 0.3, 0.4),
    ] {
        let primitives = format!(
            "<feFlood flood-color='blue' flood-opacity='.4'/><feComposite in='SourceGraphic' operator={operator}/>"
        );
        let expected = [red / (red + blue), 0.0, blue / (red + blue), red + blue];
        assert_middle(&primitives, "#f009", expected.map(|own: f64| (255.0 * own + 0.5) as u8));
    }
    assert_middle(
        "<feComposite operator='arithmetic' k1='1' k4='.2'/>",
        "#c60",
        [214, 92, 51, 255],
    );
    let merge = "<feFlood flood-color='blue' result='b'/>\
                 <feMerge><feMergeNode in='b'/><feMergeNode in='SourceAlpha'/><feMergeNode in='SourceGraphic'/></feMerge>";
    assert_middle(merge, "#f009", [153, 0, 41, 255]);
}

#[test]
fn blend_modes_agree_with_those_of_layers() {
    let modes = "normal multiply screen overlay darken lighten color-dodge color-burn hard-light \
                 soft-light difference exclusion hue saturation color luminosity";
    for mode in modes.split(' ') {
        let layers = draw(&format!(
            "<rect {SQUARE} fill='#39c'/><rect {SQUARE} fill='#c8643299' style='mix-blend-mode:{mode}'/>"
        ));
        let primitives =
            format!("<feFlood flood-color='#39c'/><feBlend in='SourceGraphic' mode='{mode}'/>");
        assert_middle(&primitives, "#c8643299", layers.pixel(20, 20).unwrap().to_array());
    }
}

#[test]
fn linear_light_is_the_default_and_loses_no_level() {
    let linear = "color-interpolation-filters='linearRGB'";
    // sRGB encodes half of the light as 0.7354.
    let half = |space: &str| format!("<feFlood/><feBlend in='SourceGraphic' {space}/>");
    assert_middle(&half(linear), "#ffffff80", [188, 188, 188, 255]);
    assert_middle(&half(""), "#ffffff80", [128, 128, 128, 255]);
    let cell = |n| {
        format!(
            "<rect x='{}' y='{}' width='1' height='1' fill='rgb({n},{},9)'/>",
            n % 16,
            n / 16,
            255 - n
        )
    };
    let levels: String = (0..256).map(cell).collect();
    let through =
        draw(&format!("<filter id='f'><feColorMatrix/></filter><g filter='url(#f)'>{levels}</g>"));
    assert_eq!(through.to_rgba(), draw(&levels).to_rgba());
}

#[test]
fn functions_apply_in_turn_and_have_no_region() {
    let styled = |filter: &str| draw(&format!("<rect {SQUARE} fill='#c60' filter='{filter}'/>"));
    assert_pixel(&styled("invert(1) brightness(.5) opacity(.4)"), (20, 20), [26, 77, 128, 102]);
    assert_pixel(&styled("brightness(.5) invert(1)"), (20, 20), [153, 204, 255, 255]);
    let far = draw("<rect width='9' height='2' filter='drop-shadow(0 30px red)'/>");
    assert_pixel(&far, (4, 31), [255, 0, 0, 255]);
    let thick = "<rect x='19' y='19' width='2' height='2' stroke='red' stroke-width='8' filter='sepia(1)'/>";
    assert_eq!(area(&draw(thick)), 100.0);
    // An element that looks like a function keeps its region, in each of its uses.
    let element = "<filter id='soft' x='-.5' y='-.5' width='2' height='2' color-interpolation-filters='sRGB'>\
                   <feDropShadow dy='20' stdDeviation='0'/></filter>";
    let user = |x| format!("<rect x='{x}' width='4' height='4' filter='url(#soft)'/>");
    assert_eq!(area(&draw(&format!("{element}{}{}", user(0), user(20)))), 32.0);
}

#[test]
fn a_shadow_keeps_its_colour_in_a_file() {
    for (color, expected) in
        [("red", [255, 0, 0, 255]), ("#444", [68, 68, 68, 255]), ("black", [0, 0, 0, 255])]
    {
        let shadow = format!("<feDropShadow dx='8' stdDeviation='0' flood-color='{color}'/>");
        let (svg, mut file) =
            (read(&filtered(&shadow, &format!("<rect {SQUARE}/>"))).unwrap(), Vec::new());
        svg.frame().place(svg.scene()).unwrap().write_png(&mut file).unwrap();
        assert_pixel(&inkcast::Image::decode_png(&file).unwrap(), (35, 20), expected);
    }
}

#[test]
fn noise_follows_the_specification() {
    let noise =
        |attributes: &str| draw(&filtered(&format!("<feTurbulence {attributes}/>"), "<g/>"));
    // Noise is 0 on its lattice, which these frequencies put on the centre of every pixel.
    assert_pixel(&noise("type='fractalNoise' baseFrequency='2' numOctaves='3'"), (7, 9), [128; 4]);
    assert_eq!(area(&noise("baseFrequency='2'")), 0.0);
    let image = noise("type='fractalNoise' baseFrequency='.07 .11' numOctaves='3' seed='5'");
    for (x, y) in [(0, 0), (13, 5), (39, 22), (21, 38)] {
        let point = [(f64::from(x) + 0.5) * 0.07, (f64::from(y) + 0.5) * 0.11];
        let sum: f64 =
            [1.0, 2.0, 4.0].iter().map(|&k| alpha_noise(5, point.map(|own| own * k)) / k).sum();
        assert!((f64::from(image.pixel(x, y).unwrap().a) - 127.5 * (sum + 1.0)).abs() < 0.6);
    }
    // A stitched tile ends as it starts, so its first and last columns are neighbours.
    let tile = noise(
        "type='fractalNoise' baseFrequency='.06' stitchTiles='stitch' x='0' y='0' width='40' height='40'",
    );
    assert!(
        (0..40).all(|y| tile.pixel(0, y).unwrap().a.abs_diff(tile.pixel(39, y).unwrap().a) < 9)
    );
}

/// One octave of the alpha channel, as SVG 1.1 defines it.
fn alpha_noise(seed: i64, [x, y]: [f64; 2]) -> f64 {
    let randoms: Vec<_> =
        std::iter::successors(Some(seed), |last| Some(last * 16807 % 2_147_483_647))
            .skip(1)
            .take(2048 + 255)
            .collect();
    let mut lattice: Vec<usize> = (0..256).collect();
    (1..256).rev().zip(&randoms[2048..]).for_each(|(i, j)| lattice.swap(i, *j as usize % 256));
    let ease = |distance: f64| 1.0 - distance * distance * (3.0 - 2.0 * distance.abs());
    let corner = |(right, below): (usize, usize)| {
        let (i, j) = (x as usize + right, y as usize + below);
        let index = 3 * 512 + 2 * lattice[(lattice[i] + j) % 256];
        let [a, b] = [index, index + 1].map(|index| (randoms[index] % 512 - 256) as f64);
        let (dx, dy) = (x - i as f64, y - j as f64);
        ease(dx) * ease(dy) * (a * dx + b * dy) / a.hypot(b)
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].map(corner).iter().sum()
}
