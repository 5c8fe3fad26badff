//! Filters among transforms, clips, layers, bands and threads.

use inkcast::kurbo::{Affine, Point, Rect};
use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Canvas, Color, FillRule, Frame, Image, Scene};

use super::{SQUARE, area, assert_alpha, assert_pixel, blurred, draw, filtered, read};

#[test]
fn a_blur_turns_and_leans_with_its_scene() {
    let turn = Affine::rotate(0.5);
    for shape in
        [turn, Affine::skew(0.6, 0.0), turn * Affine::scale_non_uniform(1.5, 0.6), Affine::FLIP_Y]
    {
        for down in [3.0, 1.0] {
            let blur = format!("<feGaussianBlur stdDeviation='3 {down}'/><feOffset dx='2'/>");
            let svg = read(&filtered(&blur, &format!("<rect {SQUARE}/>"))).unwrap();
            let transform = shape
                .pre_translate((-20.0, -20.0).into())
                .then_scale(6.0)
                .then_translate((150.3, 99.0).into());
            let mut canvas = Canvas::new(300, 200).unwrap();
            canvas.set_transform(transform);
            canvas.draw_scene(svg.scene()).unwrap();
            assert_alpha(&canvas.to_image().unwrap(), 2.0, |x, y| {
                let Point { x, y } = transform.inverse() * Point::new(x, y);
                blurred(x, [12.0, 32.0], 3.0) * blurred(y, [10.0, 30.0], down)
            });
        }
    }
}

#[test]
fn a_turned_region_has_its_area_and_a_turned_shape_stays_sharp() {
    let turned = "transform='rotate(30 20 20)'";
    let flood =
        format!("<filter id='f'><feFlood/></filter><rect {SQUARE} {turned} filter='url(#f)'/>");
    assert!((area(&draw(&flood)) - 24.0 * 24.0).abs() < 1.0);
    let plain = format!("<rect {SQUARE} {turned}/>");
    let shadowed = plain.replace("/>", " filter='drop-shadow(1px 1px 1px transparent)'/>");
    let plain = draw(&plain);
    assert_alpha(&draw(&shadowed), 1.0, |x, y| {
        f64::from(plain.pixel(x as u32, y as u32).unwrap().a) / 255.0
    });
}

#[test]
fn clips_masks_and_opacity_apply_after_a_filter() {
    let flood = "<filter id='f'><feFlood flood-color='red'/></filter>\
                 <clipPath id='c'><rect width='20' height='40'/></clipPath>\
                 <mask id='m'><rect width='40' height='20' fill='white'/></mask>";
    let user = "filter='url(#f)' clip-path='url(#c)' mask='url(#m)' opacity='.5'";
    let image = draw(&format!("{flood}<g opacity='.8'><rect {SQUARE} {user}/></g>"));
    assert_pixel(&image, (8, 8), [255, 0, 0, 102]);
    assert!((area(&image) - 0.4 * 12.0 * 12.0).abs() < 0.1);
}

#[test]
fn a_filter_brings_a_pattern_in_from_off_the_picture() {
    let content = "<pattern id='p' width='4' height='4' patternUnits='userSpaceOnUse'><rect width='2' height='4'/></pattern>\
                   <rect x='100' width='40' height='40' fill='url(#p)'/>";
    assert_eq!(area(&draw(&filtered("<feOffset dx='-100'/>", content))), 800.0);
}

#[test]
fn a_shadow_in_a_pattern_ends_with_its_tile() {
    let body = "<pattern id='p' width='20' height='20' patternUnits='userSpaceOnUse'>\
                <rect x='10' width='5' height='20' filter='drop-shadow(10px 0)'/></pattern>\
                <rect width='40' height='40' fill='url(#p)'/>";
    assert_eq!(area(&draw(body)), 400.0);
}

#[test]
fn bounds_hold_the_result_and_outlines_are_refused() {
    let svg = read(&format!("<rect {SQUARE} filter='drop-shadow(9px 0 1px)'/>")).unwrap();
    assert_eq!(
        svg.scene().ink_bounds(Affine::IDENTITY).unwrap(),
        Some(Rect::new(10.0, 7.0, 42.0, 33.0))
    );
    let error = svg.frame().place(svg.scene()).unwrap().to_svg().unwrap_err();
    assert!(error.to_string().contains("filter"), "{error}");
}

#[test]
fn every_way_of_drawing_gives_the_same_bytes() {
    let svg = Svg::from_bytes(include_str!("gallery.svg"), &SvgOptions::new().scale(1.7)).unwrap();
    let ((width, height), frame) = (svg.size(), svg.frame().background(Color::WHITE));
    let expected = frame.clone().threads(1).render(svg.scene()).unwrap().to_rgba();
    let picture = frame.threads(3).place(svg.scene()).unwrap();
    let mut file = Vec::new();
    picture.write_png(&mut file).unwrap();
    assert!(Image::decode_png(&file).unwrap().to_rgba() == expected);
    assert!(picture.to_image().unwrap().to_rgba() == expected);
    // Within an open clip, a canvas paints each call whole and not band by band.
    let mut canvas = Canvas::new(width, height).unwrap();
    canvas.clear(Color::WHITE);
    canvas.push_clip(Rect::new(0.0, 0.0, 1e4, 1e4), FillRule::NonZero).unwrap();
    canvas.draw_svg(&svg, (0.0, 0.0)).unwrap();
    assert!(canvas.to_image().unwrap().to_rgba() == expected);
}

#[test]
fn seams_are_mended_within_a_filter() {
    let halves = "<rect width='20.5' height='40'/><rect x='20.5' width='19.5' height='40'/>";
    let mut scene = Scene::new();
    scene.draw_svg(&read(&filtered("<feOffset dx='3'/>", halves)).unwrap(), (0.0, 0.0));
    let frame = Frame::new().size(40, 40).background(Color::TRANSPARENT).seamless(true);
    assert_eq!(area(&frame.render(&scene).unwrap()), 37.0 * 40.0);
}
