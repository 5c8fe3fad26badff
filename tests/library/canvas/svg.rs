//! Scenes as SVG documents.

use inkcast::kurbo::Rect;
use inkcast::{BlendMode, FillRule, Frame, Gradient, Paint, Pattern, Scene};

use super::reference::{RED, noise};

const SQUARE: Rect = Rect::new(1.0, 1.0, 5.0, 5.0);

#[test]
fn clips_make_no_group_that_would_isolate_a_blend_mode() {
    let mut scene = Scene::new();
    scene.push_clip(SQUARE, FillRule::NonZero);
    scene.push_clip(SQUARE, FillRule::EvenOdd);
    scene.fill(SQUARE, Paint::from(RED).blend(BlendMode::Multiply));
    scene.pop();
    scene.push_layer(0.5, BlendMode::Screen);
    scene.fill(SQUARE, RED);
    let document = Frame::new().size(8, 8).place(&scene).unwrap().to_svg().unwrap();
    let lines: Vec<_> = document.lines().skip(3).collect();
    assert!(
        lines[0].starts_with(r#"<clipPath id="c1" clip-path="url(#c0)"><path clip-rule="evenodd""#)
    );
    assert!(
        lines[1].starts_with("<path") && lines[1].contains(r#"multiply" clip-path="url(#c1)""#)
    );
    assert!(
        lines[2].starts_with(r#"<g opacity="0.5""#)
            && lines[2].ends_with(r#"screen" clip-path="url(#c0)">"#)
    );
    assert!(lines[3].starts_with("<path") && !lines[3].contains("clip"));
    assert_eq!(lines[4..], ["</g>", "</svg>"]);
}

#[test]
fn what_svg_cannot_hold_is_refused() {
    for (paint, cause) in [
        (Paint::from(Pattern::from(noise(1, 2, 2))), "image"),
        (Gradient::sweep((0.0, 0.0), 0.0, 1.0).stop(0.0, RED).into(), "sweep"),
        (Paint::from(RED).blend(BlendMode::Xor), "Xor"),
    ] {
        let mut scene = Scene::new();
        scene.fill(SQUARE, paint);
        let error = Frame::new().place(&scene).unwrap().to_svg().unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
