//! What is refused, and that a refusal draws nothing.

use inkcast::kurbo::{Affine, Line, Rect};
use inkcast::{
    BlendMode, Canvas, ErrorKind, FillRule, Frame, Gradient, Image, Paint, Pattern, Result, Scene,
    Stroke,
};

use super::reference::{EVERYWHERE, RED};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn bad_paints_are_refused_by_canvas_and_scene() {
    let (zero, nan) = ((0.0, 0.0), f64::NAN);
    let red = |gradient: Gradient| Paint::from(gradient.stop(0.0, RED));
    for (paint, cause) in [
        (Paint::from(RED).opacity(1.5), "opacity"),
        (Paint::from(RED).opacity(nan), "opacity"),
        (Gradient::radial(zero, 1.0).into(), "one stop"),
        (red(Gradient::radial(zero, 1.0).stop(nan, RED)), "offsets"),
        (red(Gradient::radial(zero, -1.0)), "radii"),
        (red(Gradient::linear(zero, (nan, 0.0))), "points"),
        (red(Gradient::sweep(zero, 2.0, 1.0)), "angles"),
        (red(Gradient::sweep((nan, 0.0), 0.0, 1.0)), "centre"),
        (red(Gradient::radial(zero, 1.0)).transform(Affine::scale(0.0)), "inverse"),
    ] {
        let (mut canvas, mut scene) = (Canvas::new(4, 4).unwrap(), Scene::new());
        assert_refused(canvas.fill(EVERYWHERE, &paint), cause);
        scene.fill(EVERYWHERE, paint);
        assert_refused(canvas.draw_scene(&scene), cause);
        assert_refused(Frame::new().size(4, 4).render(&scene), cause);
        assert_eq!(canvas.data(), [0; 64]);
    }
    assert_refused(Pattern::from_image(&Image::from_rgba(0, 3, []).unwrap()), "no pixels");
}

#[test]
fn a_canvas_goes_on_after_bad_geometry() {
    let (mut canvas, bad) = (Canvas::new(1, 1).unwrap(), Rect::new(0.0, 0.0, f64::NAN, 1.0));
    assert_refused(canvas.fill(bad, RED), "finite");
    assert_refused(canvas.push_clip(bad, FillRule::NonZero), "finite");
    assert_refused(
        canvas.stroke(Line::new((0.0, 0.0), (1.0, 1.0)), &Stroke::new(-1.0), RED),
        "width",
    );
    assert_refused(canvas.push_layer(-0.1, BlendMode::SourceOver), "opacity");
    assert_refused(canvas.pop(), "no clip or layer");
    assert_eq!(canvas.data(), [0; 4]);
    canvas.fill(EVERYWHERE, RED).unwrap();
    assert_eq!(canvas.data(), RED.to_array());
}

#[test]
fn groups_must_balance_and_have_a_limit() {
    let mut canvas = Canvas::new(4, 4).unwrap();
    (0..256).for_each(|_| canvas.push_layer(1.0, BlendMode::SourceOver).unwrap());
    assert_eq!(
        canvas.push_clip(EVERYWHERE, FillRule::NonZero).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
    assert_refused(canvas.to_image(), "still open");

    let mut scene = Scene::new();
    scene.pop();
    assert_refused(canvas.draw_scene(&scene), "no clip or layer");
    assert_refused(Frame::new().size(4, 4).render(&scene), "no clip or layer");
}

#[test]
fn bad_sizes_are_refused() {
    assert_refused(Canvas::new(65_536, 1), "limit");
    assert_refused(Canvas::new(60_000, 60_000), "limit");
    assert_refused(Canvas::on_rgba(&mut [0; 99], 3, 2, 11), "stride");
    assert_refused(Canvas::on_rgba(&mut [0; 27], 3, 2, 16), "28 bytes");
    assert_refused(Canvas::on_rgba(&mut [0; 27], 3, 3, usize::MAX), "bytes");
}

#[test]
fn a_scene_with_a_fault_draws_none_of_its_calls() {
    let mut scene = Scene::new();
    scene.fill(EVERYWHERE, RED);
    scene.fill(Rect::new(0.0, 0.0, f64::NAN, 1.0), RED);
    for is_clipped in [false, true] {
        let mut canvas = Canvas::new(2, 2).unwrap();
        if is_clipped {
            canvas.push_clip(EVERYWHERE, FillRule::NonZero).unwrap();
        }
        assert_refused(canvas.draw_scene(&scene), "finite");
        assert_eq!(canvas.data(), [0; 16]);
    }
}
