//! The cascade, against documents that say the same without CSS.

use std::f64::consts::PI;

use inkcast::svg::{Svg, SvgOptions};

use super::{area, assert_alike, assert_pixel, document, draw, read};

const LIME: [u8; 4] = [0, 255, 0, 255];

fn square(attributes: &str) -> String {
    format!("<rect x='10' y='10' width='20' height='10' {attributes}/>")
}

#[test]
fn the_strongest_rule_that_matches_wins() {
    let body = "<g id='top' lang='en-GB'><circle class='first'/><rect id='it' class='a b' data-kind='xyz' width='9' height='9' fill='red'/></g>";
    for sheet in [
        ":root rect{fill:lime}",
        "g>:nth-child(2n){fill:lime} rect:nth-child(1){fill:red}",
        "rect:not(.c){fill:lime} rect:not(.a){fill:red}",
        "[data-kind$=z]{fill:lime} [data-kind^=z]{fill:red}",
        ".first+rect,a:hover,p::before{fill:lime}",
        "#it{fill:lime} g .a.b{fill:red}",
        "rect{fill:lime!important} #it{fill:red}",
        ":lang(en) :is(.b,.c):last-child{FILL:LIME}",
        "g:has(circle){.b{fill:lime}}",
        "@media print{#it{fill:red}} @media screen and (min-width:40px){rect{fill:lime}}",
        "rect{fill:lime} @media (prefers-color-scheme:dark),(width>40px){rect{fill:red}}",
        "@supports (fill:oklch(1 0 0)) and (not (float:left)){rect{fill:lime}}",
        "@layer a,b; @layer b{rect{fill:lime}} @layer a{#it{fill:red}}",
        "@namespace s url(http://www.w3.org/2000/svg); s|rect{fill:lime}",
        ":root{--a:0 255;--b:var(--a) 0} g{--c:var(--c)} rect{fill:var(--c,rgb(var(--b)))}",
        "g{color:red;fill:currentColor} rect{color:lime;fill:inherit}",
    ] {
        assert_eq!(
            draw(&format!("<style>{sheet}</style>{body}")).pixel(4, 4).unwrap().to_array(),
            LIME,
            "{sheet}"
        );
    }
}

#[test]
fn an_invalid_declaration_leaves_the_earlier_value_and_a_warning() {
    for attributes in [
        "fill='lime' style='fill:not-a-colour'",
        "style='fill:lime;fill:rgb(0,50%,0)'",
        "fill='lime' style='fill:f00'",
    ] {
        let svg = read(&square(attributes)).unwrap();
        assert_pixel(&svg.render().unwrap(), (15, 15), LIME);
        assert!(
            matches!(svg.warnings(), [only] if only.contains("of fill")),
            "{:?}",
            svg.warnings()
        );
    }
    // One that is invalid only with its variable filled in has already won, and inherits.
    let late =
        read(&format!("<g fill='lime'>{}</g>", square("fill='red' style='--a:3px;fill:var(--a)'")))
            .unwrap();
    assert_pixel(&late.render().unwrap(), (15, 15), LIME);
}

#[test]
fn colours_of_level_4() {
    for (color, expected) in [
        ("rgb(0 128 255 / 40%)", [0, 128, 255, 102]),
        ("hsl(120, 100%, 25%)", [0, 128, 0, 255]),
        ("hsla(0.5turn, 100%, 50%, .4)", [0, 255, 255, 102]),
        ("hwb(0 20% 20%)", [204, 51, 51, 255]),
        ("oklch(100% 0 0)", [255; 4]),
        ("color(srgb-linear 0.2159 0 1)", [128, 0, 255, 255]),
        ("rgb(calc(50 * 2) 0 0)", [100, 0, 0, 255]),
        ("light-dark(lime, red)", LIME),
        ("light-dark(red, lime);color-scheme:dark", LIME),
        ("color-mix(in srgb, red 20%, blue)", [51, 0, 204, 255]),
    ] {
        assert_pixel(&draw(&square(&format!("style='fill:{color}'"))), (15, 15), expected);
    }
}

#[test]
fn transforms_and_lengths_have_units_and_boxes() {
    for (style, plain) in [
        (
            "transform:translate(1em,-0.25pc) skewX(.125turn)",
            "transform='translate(16 -4) skewX(45)'",
        ),
        ("transform:rotate(30deg);transform-origin:center", "transform='rotate(30 20 20)'"),
        (
            "transform:rotate(30deg);transform-origin:bottom left;transform-box:fill-box",
            "transform='rotate(30 10 20)'",
        ),
        ("transform:translate(25%,100%);transform-box:fill-box", "transform='translate(5 10)'"),
        (
            "stroke:red;stroke-width:4;scale:.5;transform-box:stroke-box",
            "stroke='red' stroke-width='4' transform='translate(4 4) scale(.5)'",
        ),
        (
            "translate:4px;rotate:10deg;transform:scaleY(2)",
            "transform='translate(4) rotate(10) scale(1 2)'",
        ),
        ("transform:rotateY(60deg)", "transform='scale(.5 1)'"),
        ("stroke:red;stroke-width:calc(2px * (1 + 1) - 5%)", "stroke='red' stroke-width='2'"),
        ("stroke:red;stroke-width:clamp(1px, 10vw, .2rem)", "stroke='red' stroke-width='3.2'"),
    ] {
        assert_alike(&square(&format!("style='{style}'")), &square(plain));
    }
    assert_alike(&square("transform='scale(9)' style='transform:none'"), &square(""));
    let wide = format!(
        "<svg height='20' overflow='visible'>{}</svg>",
        square("style='height:calc(50% + 5px)'")
    );
    assert_eq!(area(&draw(&wide)), 20.0 * 15.0);
}

#[test]
fn basic_shapes_clip() {
    for (shape, expected) in [
        ("circle()", PI * 25.0),
        ("circle(4px at 0 0)", PI * 4.0),
        ("ellipse(50% 50%)", PI * 50.0),
        ("inset(1px 10% round 2px)", 16.0 * 8.0 - (4.0 - PI) * 4.0),
        ("polygon(0 0, 100% 0, 0 100%)", 100.0),
        ("xywh(0 0 15px 15px) view-box", 25.0),
        ("path(evenodd, \"M0 0H9V9H0Z M1 1H4V4H1Z\")", 72.0),
    ] {
        let found = area(&draw(&square(&format!("style='clip-path:{shape}'"))));
        assert!((found - expected).abs() < 0.1, "{shape}: {found}, not {expected}");
    }
}

#[test]
fn a_stroke_that_does_not_scale_follows_only_the_zoom() {
    let line = "<path d='M1 0V4' transform='scale(10 5)' stroke='#000' stroke-width='2' vector-effect='non-scaling-stroke'/>";
    assert_alike(line, "<rect x='9' width='2' height='20'/>");
    let inked = |options: SvgOptions| {
        area(&Svg::from_bytes(document(line), &options).unwrap().render().unwrap())
    };
    assert_eq!(
        [inked(SvgOptions::new().width(80)), inked(SvgOptions::new().scale(2.0))],
        [80.0, 160.0]
    );
}

#[test]
fn the_background_of_the_root_fills_all_of_the_picture() {
    let text = "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='10' viewBox='0 0 1 1' style='background:lime'/>";
    assert_pixel(
        &Svg::from_bytes(text, &SvgOptions::new()).unwrap().render().unwrap(),
        (0, 0),
        LIME,
    );
}

#[test]
fn the_callers_sheet_overrides_attributes_and_with_important_all() {
    let color = |sheet: &str, attributes| {
        let svg =
            Svg::from_bytes(document(&square(attributes)), &SvgOptions::new().style_sheet(sheet));
        svg.unwrap().render().unwrap().pixel(15, 15).unwrap().to_array()
    };
    assert_eq!(color("rect{fill:lime}", "fill='red'"), LIME);
    assert_eq!(color("rect{fill:red}", "style='fill:lime'"), LIME);
    assert_eq!(color("rect{fill:lime!important}", "style='fill:red!important'"), LIME);
}

#[test]
fn what_changes_no_picture_gets_no_warning() {
    let editor = "style='-inkscape-font-specification:A;cursor:pointer;enable-background:new;font-size:huge;border:1px solid;text-indent:3px'";
    let unused = "<style>.none{fill:what;text-shadow:1px 1px}</style><title>a</title><script>b</script><rect/><g display='none'><blob/></g>";
    assert_eq!(area(&draw(&(square(editor) + unused))), 200.0);
}
