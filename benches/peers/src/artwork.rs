//! Scenes as every rasterizer can draw them: a list of fills, strokes and clips.

use std::path::Path;

use inkcast::kurbo::{Affine, BezPath, Cap, Join, Point, Rect, Size, Stroke};
use inkcast::{Color, FillRule, IntoShape, SpreadMode};

use crate::Result;
use crate::brush::{Brush, Ramp};

pub struct Artwork {
    pub name: String,
    pub size: Size,
    pub items: Vec<Item>,
}

pub struct Item {
    pub path: BezPath,
    /// Set if the path is a rectangle, for which each rasterizer has a call of its own.
    pub rect: Option<Rect>,
    pub transform: Affine,
    pub style: Style,
    pub brush: Brush,
}

pub enum Style {
    Fill(FillRule),
    Stroke(Stroke),
    Clip(FillRule),
    EndClip,
}

impl Item {
    pub fn new(path: BezPath, style: Style, brush: impl Into<Brush>) -> Self {
        Self { path, rect: None, transform: Affine::IDENTITY, style, brush: brush.into() }
    }
}

/// An SVG file, or a folder of them as one sheet. Masks and the opacity of groups are left out.
pub fn load(source: &Path) -> Result<Artwork> {
    let mut files = vec![source.to_owned()];
    if source.is_dir() {
        files = source.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        files.retain(|file| file.extension().is_some_and(|end| end == "svg"));
        files.sort();
    }
    let columns = (files.len() as f64).sqrt().ceil() as usize;
    let (mut items, mut cell) = (Vec::new(), Size::ZERO);
    for (index, file) in files.iter().enumerate() {
        let tree =
            usvg::Tree::from_data(&std::fs::read(file)?, &Default::default(), &Default::default())?;
        cell = Size::new(tree.size().width().into(), tree.size().height().into());
        let corner =
            (cell.width * (index % columns) as f64, cell.height * (index / columns) as f64);
        collect(tree.root(), Affine::translate(corner), &mut items);
    }
    let size = Size::new(
        cell.width * columns as f64,
        cell.height * files.len().div_ceil(columns.max(1)) as f64,
    );
    Ok(Artwork { name: source.file_name().unwrap_or_default().display().to_string(), size, items })
}

fn affine(usvg::Transform { sx, kx, ky, sy, tx, ty }: usvg::Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

fn collect(group: &usvg::Group, outer: Affine, items: &mut Vec<Item>) {
    let transform = outer * affine(group.transform());
    items.extend(group.clip_path().map(|clip| clip_item(clip, transform)));
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => collect(inner, transform, items),
            usvg::Node::Path(path) if path.is_visible() => {
                let fill = path.fill().map(|fill| {
                    let is_odd = fill.rule() == usvg::FillRule::EvenOdd;
                    let rule = if is_odd { FillRule::EvenOdd } else { FillRule::NonZero };
                    (Style::Fill(rule), brush(fill.paint(), fill.opacity()))
                });
                let stroke =
                    path.stroke().map(|s| (Style::Stroke(pen(s)), brush(s.paint(), s.opacity())));
                let item = |(style, brush): (_, Brush)| Item {
                    transform,
                    ..Item::new(path.data().into_shape(), style, brush)
                };
                items.extend(fill.into_iter().chain(stroke).map(item));
            }
            _ => {}
        }
    }
    items
        .extend(group.clip_path().map(|_| Item::new(BezPath::new(), Style::EndClip, Color::BLACK)));
}

/// All the shapes of a clip path as one.
fn clip_item(clip: &usvg::ClipPath, transform: Affine) -> Item {
    let mut shapes = Vec::new();
    collect(clip.root(), affine(clip.transform()), &mut shapes);
    shapes.retain(|shape| matches!(shape.style, Style::Fill(_)));
    let rule = match shapes[..] {
        [Item { style: Style::Fill(rule), .. }] => rule,
        _ => FillRule::NonZero,
    };
    let path = shapes.into_iter().flat_map(|shape| shape.transform * shape.path).collect();
    Item { transform, ..Item::new(path, Style::Clip(rule), Color::BLACK) }
}

fn brush(paint: &usvg::Paint, opacity: usvg::Opacity) -> Brush {
    let color = |c: usvg::Color, alpha: usvg::Opacity| {
        Color::rgba(c.red, c.green, c.blue, (alpha * opacity).to_u8())
    };
    let point = |x: f32, y: f32| Point::new(x.into(), y.into());
    let ramp = |base: &usvg::BaseGradient| Ramp {
        stops: (base.stops().iter())
            .map(|stop| (stop.offset().get(), color(stop.color(), stop.opacity())))
            .collect(),
        spread: match base.spread_method() {
            usvg::SpreadMethod::Pad => SpreadMode::Pad,
            usvg::SpreadMethod::Reflect => SpreadMode::Reflect,
            usvg::SpreadMethod::Repeat => SpreadMode::Repeat,
        },
        transform: affine(base.transform()),
    };
    match paint {
        usvg::Paint::Color(plain) => color(*plain, usvg::Opacity::ONE).into(),
        usvg::Paint::LinearGradient(g) => {
            Brush::Linear([point(g.x1(), g.y1()), point(g.x2(), g.y2())], ramp(g))
        }
        usvg::Paint::RadialGradient(g) => {
            Brush::Radial([point(g.fx(), g.fy()), point(g.cx(), g.cy())], g.r().get(), ramp(g))
        }
        usvg::Paint::Pattern(_) => Color::rgba(128, 128, 128, opacity.to_u8()).into(),
    }
}

fn pen(stroke: &usvg::Stroke) -> Stroke {
    Stroke::new(stroke.width().get().into())
        .with_miter_limit(stroke.miterlimit().get().into())
        .with_caps(match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        })
        .with_join(match stroke.linejoin() {
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
        })
}
