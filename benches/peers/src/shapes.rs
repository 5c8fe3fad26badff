//! The field's usual test: many translucent shapes of one kind and size, at random places.

use std::sync::Arc;

use fastrand::Rng;
use inkcast::kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Size};
use inkcast::{Color, FillRule, SpreadMode};

use crate::artwork::{Artwork, Item, Style};
use crate::brush::{Brush, Ramp, Texture};
use crate::generated::{mitred, point, polyline};

pub const WIDTH: u32 = 512;
const CANVAS: Size = Size::new(WIDTH as f64, 600.0);
const SIDES: [f64; 3] = [8.0, 32.0, 256.0];
const COUNT: usize = 400;

#[derive(Clone, Copy)]
enum Kind {
    Rectangle,
    RoundedBox,
    Circle,
    Polygon(usize),
}

impl Kind {
    fn name(self) -> String {
        match self {
            Self::Rectangle => "rectangles".into(),
            Self::RoundedBox => "rounded boxes".into(),
            Self::Circle => "circles".into(),
            Self::Polygon(3) => "triangles".into(),
            Self::Polygon(corners) => format!("{corners}-gons"),
        }
    }

    fn path(self, rng: &mut Rng, cell: Rect) -> BezPath {
        let side = cell.width();
        match self {
            Self::Rectangle => cell.to_path(0.1),
            Self::RoundedBox => cell.to_rounded_rect(side * (0.05 + 0.25 * rng.f64())).to_path(0.1),
            Self::Circle => Circle::new(cell.center(), side / 2.0).to_path(0.1),
            Self::Polygon(corners) => {
                let mut path =
                    polyline((0..corners).map(|_| cell.origin() + point(rng, side).to_vec2()));
                path.close_path();
                path
            }
        }
    }
}

fn translucent(rng: &mut Rng) -> Color {
    Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(32..255))
}

/// One artwork for each size.
fn sheets(
    verb: &str,
    kind: Kind,
    style: fn() -> Style,
    brush: impl Fn(&mut Rng, Rect) -> Brush,
) -> [Artwork; 3] {
    SIDES.map(|side| {
        let mut rng = Rng::with_seed(7);
        let item = |_| {
            let corner =
                Point::new((CANVAS.width - side) * rng.f64(), (CANVAS.height - side) * rng.f64());
            let cell = Rect::from_origin_size(corner, (side, side));
            let item = Item::new(kind.path(&mut rng, cell), style(), brush(&mut rng, cell));
            Item { rect: matches!(kind, Kind::Rectangle).then_some(cell), ..item }
        };
        let name = format!("{verb} {}, {side} px", kind.name());
        Artwork { name, size: CANVAS, items: (0..COUNT).map(item).collect() }
    })
}

fn fill() -> Style {
    Style::Fill(FillRule::NonZero)
}

/// Fills and strokes in plain colours.
pub fn plain() -> Vec<Artwork> {
    use Kind::*;
    let color = |rng: &mut Rng, _| translucent(rng).into();
    let filled = [Rectangle, RoundedBox, Circle, Polygon(3), Polygon(10), Polygon(40)];
    let stroked = [Rectangle, RoundedBox, Polygon(3), Polygon(10)];
    let filled = filled.into_iter().flat_map(|kind| sheets("fill", kind, fill, color));
    filled
        .chain(stroked.into_iter().flat_map(|kind| sheets("stroke", kind, || mitred(2.0), color)))
        .collect()
}

/// Rounded boxes under two gradients and an image.
pub fn painted() -> Vec<Artwork> {
    let ramp = |rng: &mut Rng| Ramp {
        stops: [0.0, 0.5, 1.0].map(|at| (at, translucent(rng))).into(),
        spread: SpreadMode::Pad,
        transform: Affine::IDENTITY,
    };
    let mut pixmap = tiny_skia::Pixmap::new(128, 128).expect("a valid size");
    let mut rng = Rng::with_seed(8);
    for pixel in pixmap.pixels_mut() {
        let Color { r, g, b, a } = translucent(&mut rng);
        *pixel = tiny_skia::ColorU8::from_rgba(r, g, b, a).premultiply();
    }
    let texture = Arc::new(Texture::new(pixmap));
    let boxes =
        |verb, brush: &dyn Fn(&mut Rng, Rect) -> Brush| sheets(verb, Kind::RoundedBox, fill, brush);
    let linear = boxes("linear", &|rng, cell| {
        let inner = cell.inset(-0.2 * cell.width());
        Brush::Linear([inner.origin(), Point::new(inner.x1, inner.y1)], ramp(rng))
    });
    let radial = boxes("radial", &|rng, cell| {
        Brush::Radial([cell.center(); 2], 0.6 * cell.width() as f32, ramp(rng))
    });
    let image = boxes("image", &|rng, cell| {
        Brush::Image(
            texture.clone(),
            Affine::rotate(0.1 + rng.f64()).then_translate(cell.origin().to_vec2()),
        )
    });
    [linear, radial, image].into_iter().flatten().collect()
}
