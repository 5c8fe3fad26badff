//! Two shapes combined in each way, one grown and shrunk, and its distance field.
//!
//! `cargo run --example shapes`

use inkcast::kurbo::{Affine, Circle, Rect};
use inkcast::raster::Mask;
use inkcast::{Color, FillRule, FilledPath, Frame, Image, LineJoin, Scene, Stroke, Text};

fn main() -> inkcast::Result<()> {
    let letter = Text::new("&").size(130.0).bold(true).layout()?.to_path()?;
    let letter = FilledPath::new(Affine::translate((14.0, 108.0)) * letter, FillRule::NonZero)?;
    let disc = FilledPath::new(Circle::new((76.0, 76.0), 34.0), FillRule::NonZero)?;
    let results = [
        letter.union(&disc)?,
        letter.intersect(&disc)?,
        letter.subtract(&disc)?,
        letter.xor(&disc)?,
        letter.offset(6.0, LineJoin::Round, 4.0)?,
        letter.offset(-5.0, LineJoin::Miter, 4.0)?,
    ];

    let mut scene = Scene::new();
    for result in results {
        scene.fill(result.clone(), Color::rgb(252, 200, 110));
        scene.stroke(result, &Stroke::new(1.5), Color::rgb(20, 33, 61));
        scene.set_transform(scene.transform() * Affine::translate((120.0, 0.0)));
    }
    let mut field = Mask::new(120, 120)?;
    letter.distance_field(Affine::IDENTITY, 12.0, &mut field)?;
    scene.draw_image(
        &Image::from_mask(field, Color::WHITE, Color::BLACK),
        Rect::new(0.0, 0.0, 120.0, 120.0),
    );
    Frame::new().margin(8).render(&scene)?.save("shapes.png")
}
