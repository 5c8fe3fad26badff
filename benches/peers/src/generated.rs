//! Seeded scenes in the manner of real ones, on a square of 1000 units.

use std::f64::consts::TAU;

use fastrand::Rng;
use inkcast::kurbo::{
    Affine, BezPath, Cap, Circle, Join, Point, RoundedRect, Shape, Size, Stroke, Vec2,
};
use inkcast::{Color, FillRule, Font};

use crate::Result;
use crate::artwork::{Artwork, Item, Style};

const FILL: Style = Style::Fill(FillRule::NonZero);

pub fn scenes() -> Result<Vec<Artwork>> {
    Ok(vec![
        map(),
        icon_sheet()?,
        coat_of_arms(),
        stroked_icons(),
        illustration(),
        coastlines(),
        line_chart("line chart", 6, 1000, 3.0),
        one_path("one filled path", FILL),
        one_path("one stroked path", mitred(0.5)),
    ])
}

/// Shapes that cross themselves very often, each with some points and with ten times as many.
pub fn tangles() -> Vec<Artwork> {
    let of_size = |points: u32| {
        let mut rng = Rng::with_seed(6);
        let mut polygon = Sheet::new(&format!("random polygon, {} corners", points / 10));
        polygon.add(
            polyline((0..points / 10).map(|_| point(&mut rng, 1000.0))),
            FILL,
            Color::BLACK,
        );
        let mut walk = Sheet::new(&format!("random walk, {points} points"));
        let mut place = Point::new(500.0, 500.0);
        let step = |_| {
            place += point(&mut rng, 30.0) - Point::new(15.0, 15.0)
                + (Point::new(500.0, 500.0) - place) / 500.0;
            place
        };
        walk.add(polyline((0..points).map(step)), Style::Stroke(Stroke::new(0.5)), Color::BLACK);
        [line_chart(&format!("noisy chart, {points} points"), 1, points, 200.0), walk.0, polygon.0]
    };
    let pairs = of_size(10_000).into_iter().zip(of_size(100_000));
    pairs.flat_map(|(few, many)| [few, many]).collect()
}

struct Sheet(Artwork);

impl Sheet {
    fn new(name: &str) -> Self {
        Self(Artwork { name: name.into(), size: Size::new(1000.0, 1000.0), items: Vec::new() })
    }

    fn add(&mut self, path: BezPath, style: Style, color: Color) {
        self.0.items.push(Item::new(path, style, color));
    }
}

pub fn point(rng: &mut Rng, side: f64) -> Point {
    Point::new(side * rng.f64(), side * rng.f64())
}

fn color(rng: &mut Rng) -> Color {
    Color::rgb(rng.u8(..), rng.u8(..), rng.u8(..))
}

pub fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    for (index, point) in points.into_iter().enumerate() {
        if index == 0 { path.move_to(point) } else { path.line_to(point) }
    }
    path
}

pub fn mitred(width: f64) -> Style {
    Style::Stroke(Stroke::new(width).with_join(Join::Miter).with_caps(Cap::Butt))
}

/// 2,500 districts with ragged borders of 32 short lines each, filled and outlined.
fn map() -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new("map"), Rng::with_seed(1));
    let node = |x: u64, y: u64| {
        let jitter = point(&mut Rng::with_seed(x << 32 | y), 2.5).to_vec2();
        Point::new(2.48 * x as f64, 2.48 * y as f64) + jitter
    };
    for (x, y) in (0..2500).map(|cell| (8 * (cell % 50), 8 * (cell / 50))) {
        let ring = (0..32).map(|step| match (step / 8, step % 8) {
            (0, along) => node(x + along, y),
            (1, along) => node(x + 8, y + along),
            (2, along) => node(x + 8 - along, y + 8),
            (_, along) => node(x, y + 8 - along),
        });
        let mut border = polyline(ring);
        border.close_path();
        sheet.add(border.clone(), FILL, color(&mut rng));
        sheet.add(border, mitred(0.4), Color::WHITE);
    }
    sheet.0
}

/// 900 filled symbols: the built-in font's glyphs in turn.
fn icon_sheet() -> Result<Artwork> {
    let (mut sheet, font) =
        (Sheet::new("icon sheet"), Font::builtin().with_variation("wght", 700.0)?);
    let scale = Affine::FLIP_Y.then_scale(30.0 / font.units_per_em());
    for (cell, character) in (0..900).zip(('!'..='~').cycle()) {
        let corner = Vec2::new(f64::from(cell % 30), f64::from(cell / 30) + 0.8) * 33.0;
        let outline = font.outline(font.glyph_id(character).ok_or("a missing glyph")?)?;
        sheet.add(scale.then_translate(corner) * outline, FILL, Color::BLACK);
    }
    Ok(sheet.0)
}

/// A smooth, wavy ring of cubics.
fn blob(rng: &mut Rng, centre: Point, radius: f64, lobes: u32) -> BezPath {
    let spoke = |index| Vec2::from_angle(TAU * f64::from(index) / f64::from(lobes));
    let knots: Vec<_> =
        (0..lobes).map(|index| centre + spoke(index) * radius * (0.4 + 0.6 * rng.f64())).collect();
    let knot = |index: usize| knots[index % knots.len()];
    let mut path = polyline([knot(1)]);
    for i in 0..knots.len() {
        let (leaving, arriving) = (knot(i + 2) - knot(i), knot(i + 3) - knot(i + 1));
        path.curve_to(knot(i + 1) + leaving / 6.0, knot(i + 2) - arriving / 6.0, knot(i + 2));
    }
    path.close_path();
    path
}

/// A few large fields under 600 small curved details, a third of them outlined.
fn coat_of_arms() -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new("coat of arms"), Rng::with_seed(3));
    for index in 0..606 {
        let radius = if index < 6 { 400.0 } else { 5.0 + 50.0 * rng.f64().powi(3) };
        let centre = point(&mut rng, 600.0) + Vec2::new(200.0, 200.0);
        let lobes = rng.u32(4..16);
        let path = blob(&mut rng, centre, radius, lobes);
        sheet.add(path.clone(), FILL, color(&mut rng));
        if index % 3 == 0 {
            sheet.add(path, mitred(0.8), Color::BLACK);
        }
    }
    sheet.0
}

/// 240 large, overlapping shapes of long curves, a quarter of them outlined.
fn illustration() -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new("illustration"), Rng::with_seed(7));
    for index in 0..240 {
        let radius = 30.0 + 300.0 * rng.f64().powi(4);
        let (centre, lobes) = (point(&mut rng, 800.0) + Vec2::new(100.0, 100.0), rng.u32(4..12));
        let squeeze =
            Affine::rotate(TAU * rng.f64()) * Affine::scale_non_uniform(1.0, 0.2 + 0.8 * rng.f64());
        let path =
            squeeze.then_translate(centre.to_vec2()) * blob(&mut rng, Point::ZERO, radius, lobes);
        sheet.add(path.clone(), FILL, color(&mut rng));
        if index % 4 == 0 {
            sheet.add(path, mitred(0.5 + 4.0 * rng.f64()), Color::BLACK);
        }
    }
    sheet.0
}

/// A coast that winds at every scale: each line is bent at its middle, `depth` times over.
fn coast(rng: &mut Rng, from: Point, to: Point, depth: u32, points: &mut Vec<Point>) {
    if depth == 0 {
        return points.push(to);
    }
    let middle = from.midpoint(to) + (to - from).turn_90() * (0.6 * (rng.f64() - 0.5));
    coast(rng, from, middle, depth - 1, points);
    coast(rng, middle, to, depth - 1, points);
}

/// 144 countries whose borders have 512 lines each, of about half a unit. A third are outlined.
fn coastlines() -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new("coastlines"), Rng::with_seed(8));
    for cell in 0..144 {
        let centre =
            (Vec2::new(f64::from(cell % 12) + 0.5, f64::from(cell / 12) + 0.5) * 83.0).to_point();
        let corner =
            |index: u32| centre + Vec2::from_angle(TAU * f64::from(index % 4) / 4.0) * 40.0;
        let mut points = Vec::new();
        (0..4).for_each(|side| coast(&mut rng, corner(side), corner(side + 1), 7, &mut points));
        let mut border = polyline(points);
        border.close_path();
        sheet.add(border.clone(), FILL, color(&mut rng));
        if cell % 3 == 0 {
            sheet.add(border, mitred(0.5), Color::BLACK);
        }
    }
    sheet.0
}

/// One island, whose coast has 32,768 lines.
fn one_path(name: &str, style: Style) -> Artwork {
    let (mut sheet, mut rng, mut points) = (Sheet::new(name), Rng::with_seed(9), Vec::new());
    let corner = |index: u32| {
        let reach = if index.is_multiple_of(2) { 450.0 } else { 120.0 };
        Point::new(500.0, 500.0) + Vec2::from_angle(TAU * f64::from(index % 32) / 32.0) * reach
    };
    (0..32).for_each(|side| coast(&mut rng, corner(side), corner(side + 1), 10, &mut points));
    let mut border = polyline(points);
    border.close_path();
    sheet.add(border, style, Color::BLACK);
    sheet.0
}

/// 100 icons of circles, rounded boxes and bent lines under a round pen.
fn stroked_icons() -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new("stroked icons"), Rng::with_seed(4));
    for cell in 0..100 {
        let corner =
            Vec2::new(f64::from(cell % 10), f64::from(cell / 10)) * 100.0 + Vec2::new(12.0, 12.0);
        let frame = match cell % 3 {
            0 => Circle::new((38.0, 38.0), 38.0).to_path(0.1),
            1 => RoundedRect::new(0.0, 4.0, 76.0, 72.0, 9.0).to_path(0.1),
            _ => blob(&mut rng, Point::new(38.0, 38.0), 42.0, 6),
        };
        let marks = [2, 4].map(|corners| polyline((0..corners).map(|_| point(&mut rng, 76.0))));
        for path in marks.into_iter().chain([frame]) {
            sheet.add(
                Affine::translate(corner) * path,
                Style::Stroke(Stroke::new(8.0)),
                Color::BLACK,
            );
        }
    }
    sheet.0
}

/// Series that wander, with `noise` units of scatter, under a pen that is 1.5 px wide at 1024 px.
pub fn line_chart(name: &str, series: u32, points: u32, noise: f64) -> Artwork {
    let (mut sheet, mut rng) = (Sheet::new(name), Rng::with_seed(5));
    for step in (0..=10).map(|line| 100.0 * f64::from(line)) {
        for ends in [[(0.0, step), (1000.0, step)], [(step, 0.0), (step, 1000.0)]] {
            sheet.add(polyline(ends.map(Point::from)), mitred(1.0), Color::rgb(220, 220, 220));
        }
    }
    for _ in 0..series {
        let (phase, color) = (TAU * rng.f64(), color(&mut rng));
        let sample = |index| {
            let x = 1000.0 * f64::from(index) / f64::from(points);
            let trend = 200.0 * (x / 170.0 + phase).sin() + 60.0 * (x / 31.0 * phase.sqrt()).sin();
            Point::new(x, 500.0 + trend + noise * (rng.f64() - rng.f64()))
        };
        sheet.add(polyline((0..points).map(sample)), mitred(1.5 / 1.024), color);
    }
    sheet.0
}
