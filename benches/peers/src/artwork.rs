//! Scenes as every rasterizer can draw them: a list of fills and strokes in plain colours.

use std::path::Path;

use inkcast::kurbo::{Affine, BezPath, Cap, Join, Size, Stroke};
use inkcast::{Color, FillRule, IntoShape};

use crate::Result;

pub struct Artwork {
    pub name: String,
    pub size: Size,
    pub items: Vec<Item>,
}

pub struct Item {
    pub path: BezPath,
    pub transform: Affine,
    pub style: Style,
    pub color: Color,
}

pub enum Style {
    Fill(FillRule),
    Stroke(Stroke),
}

/// An SVG file, or a folder of them as one sheet. Clips are left out, and gradients become grey.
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

fn collect(group: &usvg::Group, outer: Affine, items: &mut Vec<Item>) {
    let usvg::Transform { sx, kx, ky, sy, tx, ty } = group.transform();
    let transform = outer * Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => collect(inner, transform, items),
            usvg::Node::Path(path) if path.is_visible() => {
                let fill = path.fill().map(|fill| {
                    let is_odd = fill.rule() == usvg::FillRule::EvenOdd;
                    let rule = if is_odd { FillRule::EvenOdd } else { FillRule::NonZero };
                    (Style::Fill(rule), color(fill.paint(), fill.opacity()))
                });
                let stroke =
                    path.stroke().map(|s| (Style::Stroke(pen(s)), color(s.paint(), s.opacity())));
                let item = |(style, color)| Item {
                    path: path.data().into_shape(),
                    transform,
                    style,
                    color,
                };
                items.extend(fill.into_iter().chain(stroke).map(item));
            }
            _ => {}
        }
    }
}

fn color(paint: &usvg::Paint, opacity: usvg::Opacity) -> Color {
    match paint {
        usvg::Paint::Color(color) => {
            Color::rgba(color.red, color.green, color.blue, opacity.to_u8())
        }
        _ => Color::rgba(128, 128, 128, opacity.to_u8()),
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
