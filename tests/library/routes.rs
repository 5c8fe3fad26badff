//! The ways that a fill can take through the library, each of which must give its true area.

use inkcast::kurbo::{Affine, BezPath};
use inkcast::raster::{Mask, PreparedPath, Rasterizer};
use inkcast::{Canvas, Color, FillRule, PreparedScene, Scene};

/// The coverage of `path` by each route, with the route's name.
pub(crate) fn by_every_route(
    path: &BezPath,
    rule: FillRule,
    transform: Affine,
    (width, height): (u32, u32),
) -> [(&'static str, Vec<u8>); 4] {
    let masked = |draw: &dyn Fn(&mut Rasterizer, &mut Mask) -> inkcast::Result<()>| {
        let mut mask = Mask::new(width, height).unwrap();
        draw(&mut Rasterizer::new(), &mut mask).unwrap();
        mask.data().to_vec()
    };
    let painted = |draw: &dyn Fn(&mut Canvas) -> inkcast::Result<()>| {
        let mut canvas = Canvas::new(width, height).unwrap();
        canvas.set_transform(transform);
        draw(&mut canvas).unwrap();
        canvas.data().as_chunks::<4>().0.iter().map(|pixel| pixel[3]).collect()
    };
    let (prepared, mut scene) = (PreparedPath::new(path.clone(), rule).unwrap(), Scene::new());
    scene.fill_by(path.clone(), rule, Color::BLACK);
    let scene = PreparedScene::new(scene);
    [
        ("a mask", masked(&|rasterizer, mask| rasterizer.fill(path, transform, rule, mask))),
        (
            "a prepared path",
            masked(&|rasterizer, mask| rasterizer.fill_prepared(&prepared, transform, mask)),
        ),
        ("a scene", painted(&|canvas| canvas.draw_scene(scene.scene()))),
        ("a prepared scene", painted(&|canvas| canvas.draw_prepared(&scene))),
    ]
}
