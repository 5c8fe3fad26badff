//! Options, images, warnings and limits.

use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Color, ErrorKind, Frame, Image, Scene};

use super::{area, assert_pixel, document, draw, read};

fn image_of(mime: &str, bytes: &[u8]) -> String {
    let data: String = bytes.iter().map(|byte| format!("%{byte:02x}")).collect();
    format!(
        "<image width='40' height='40' image-rendering='optimizeSpeed' href='data:{mime},{data}'/>"
    )
}

#[test]
fn sizes_keep_the_aspect_ratio() {
    let wide = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 0.3 0.1'/>";
    let size =
        |options| Svg::from_bytes(wide, &options).map(|svg| svg.size()).map_err(|e| e.kind());
    let new = SvgOptions::new;
    assert_eq!(size(new().width(90)), Ok((90, 30)));
    assert_eq!(size(new().height(90)), Ok((270, 90)));
    assert_eq!(size(new().width(100).height(100)), Ok((100, 34)));
    assert_eq!(size(new().width(30).scale(2.0)), Ok((60, 20)));
    assert_eq!(size(new().width(0)), Err(ErrorKind::InvalidInput));
    assert_eq!(size(new().scale(f64::NAN)), Err(ErrorKind::InvalidInput));
    assert_eq!(size(new().scale(1e30)), Err(ErrorKind::LimitExceeded));
}

#[test]
fn the_current_colour_yields_to_the_documents_own() {
    let options = SvgOptions::new().color(Color::rgba(255, 0, 0, 51));
    let text = document("<rect width='9' height='9' fill='currentColor'/>");
    for (own, expected) in [
        ("", [255, 0, 0, 51]),
        ("color='inherit'", [255, 0, 0, 51]),
        ("color='blue'", [0, 0, 255, 255]),
        ("style='color:blue'", [0, 0, 255, 255]),
    ] {
        let svg = Svg::from_bytes(text.replace("<svg", &format!("<svg {own}")), &options).unwrap();
        assert_pixel(&svg.render().unwrap(), (0, 0), expected);
    }
}

#[test]
fn a_document_in_a_scene_is_cut_to_its_size() {
    let mut scene = Scene::new();
    scene.draw_svg(&read("<circle r='500'/>").unwrap(), (5.0, 5.0));
    let frame = Frame::new().size(60, 60).background(Color::TRANSPARENT);
    assert_eq!(area(&frame.render(&scene).unwrap()), 1600.0);
}

#[test]
fn embedded_images_are_drawn() {
    let png =
        Image::from_rgba(2, 1, [255, 0, 0, 255, 0, 0, 255, 51]).unwrap().encode_png().unwrap();
    let image = draw(&image_of("image/png", &png));
    assert_pixel(&image, (19, 10), [255, 0, 0, 255]);
    assert_pixel(&image, (20, 29), [0, 0, 255, 51]);
    assert_eq!(image.pixel(20, 30).unwrap().a, 0);
    let inner = document("<rect width='10' height='99'/>");
    assert_eq!(area(&draw(&image_of("image/svg+xml", inner.as_bytes()))), 400.0);
}

#[test]
fn what_is_not_drawn_is_named_once() {
    for (body, name) in [
        (image_of("image/jpeg", b"\xff\xd8\xff"), "JPEG"),
        (image_of("image/png", b"GIF89a"), "GIF"),
        (image_of("image/png", b"\x89PNG"), "damaged PNG"),
        (image_of("image/bmp", b"BM"), "image/bmp"),
        (image_of("image/svg+xml", b"<svg"), "embedded SVG"),
        ("<image width='9' height='9' href='tests/goldens/text_cff.png'/>".into(), "text_cff.png"),
        ("<text y='20'>a\u{4e2d}</text>".into(), "U+4E2D"),
    ] {
        let svg = read(&body.repeat(2)).unwrap();
        assert!(matches!(svg.warnings(), [only] if only.contains(name)), "{:?}", svg.warnings());
        let error = Svg::from_bytes(document(&body), &SvgOptions::new().strict(true)).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn definitions_that_multiply_each_other_are_refused() {
    let shape = |attributes: &str| format!("<path d='M0 0H9V9H0Z' {attributes}/>");
    for (tag, property) in
        [("mask", "mask"), ("clipPath", "clip-path"), ("pattern", "fill"), ("marker", "marker-end")]
    {
        for through_css in [false, true] {
            let mut body = shape(&format!("{property}='url(#d0)'"));
            for level in 0..14 {
                let next = format!("url(#d{})", level + 1);
                let own = if through_css { String::new() } else { format!("{property}='{next}'") };
                let shapes = shape(&own).repeat(8);
                body += &format!("<{tag} id='d{level}' width='1' height='1'>{shapes}</{tag}>");
                if through_css {
                    body += &format!("<style>#d{level} path {{ {property}: {next} }}</style>");
                }
            }
            assert_eq!(read(&body).unwrap_err().kind(), ErrorKind::LimitExceeded, "{tag}");
        }
    }
}

#[test]
fn tens_of_thousands_of_nested_layers_are_refused() {
    // 6⁶ masks are few enough to parse, but each would be a layer.
    let masked = |level| format!("<rect width='40' height='40' mask='url(#m{level})'/>");
    let level = |n| {
        format!("<mask id='m{n}' maskUnits='userSpaceOnUse'>{}</mask>", masked(n + 1).repeat(6))
    };
    let body = masked(0) + &(0..6).map(level).collect::<String>();
    let error = read(&body.replace("mask='url(#m6)'", "")).unwrap_err();
    assert!(error.to_string().contains("1000000 steps"), "{error}");
}
