//! The README's picture: `cargo run --example gallery` writes `docs/images/gallery.png`.
//!
//! It reads fonts from the Debian packages `fonts-dejavu-core`, `fonts-noto-cjk`,
//! `fonts-lohit-deva` and `fonts-noto-color-emoji`. If they are not where Debian puts them, give
//! the four files as arguments, in the order of `FONTS`.

use inkcast::kurbo::{Affine, BezPath, Circle, CubicBez, Line, Rect, Shape};
use inkcast::{Canvas, Color, Font, Gradient, LineCap, LineJoin, Result, Stroke, Text};

const FONTS: [&str; 4] = [
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf",
    "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf",
];
const PAPER: Color = Color::rgb(250, 248, 243);
const INK: Color = Color::rgb(30, 41, 59);
const GREY: Color = Color::rgb(148, 163, 184);
const BLUE: Color = Color::rgb(37, 99, 235);
const PINK: Color = Color::rgb(219, 39, 119);
const LEFT: f64 = 36.0;
const RIGHT: f64 = 804.0;

fn inter(weight: f32) -> Result<Font> {
    Font::builtin().with_variation("wght", weight)
}

fn blue_to_pink(left: f64, right: f64) -> Gradient {
    Gradient::linear((left, 0.0), (right, 0.0)).stop(0.0, BLUE).stop(1.0, PINK)
}

/// Text as a path, filled with a gradient, and then text with a stroke.
fn draw_title(canvas: &mut Canvas<'_>) -> Result<()> {
    let name = Text::new("inkcast").font(&inter(800.0)?).size(84.0).layout()?.to_path()?;
    let name: BezPath = Affine::translate((LEFT - 4.0, 100.0)) * name;
    let bounds = name.bounding_box();
    canvas.fill(name, blue_to_pink(bounds.x0, bounds.x1))?;
    let stroked = Text::new("Aa&").font(&inter(800.0)?).size(84.0).color(Color::rgb(253, 224, 71));
    canvas.draw_text(&stroked.stroke(&Stroke::new(3.0).join(LineJoin::Round), INK), (372.0, 100.0))
}

fn draw_curve(canvas: &mut Canvas<'_>) -> Result<()> {
    let curve = CubicBez::new((590.0, 100.0), (650.0, 22.0), (730.0, 122.0), (798.0, 40.0));
    let pen = Stroke::new(9.0).cap(LineCap::Round);
    canvas.stroke(curve, &pen, blue_to_pink(curve.p0.x, curve.p3.x))?;
    for (end, handle) in [(curve.p0, curve.p1), (curve.p3, curve.p2)] {
        canvas.stroke(Line::new(end, handle), &Stroke::new(1.2).dash([4.0, 3.0], 0.0), GREY)?;
        canvas.fill(Circle::new(handle, 4.0), GREY)?;
        canvas.fill(Circle::new(end, 2.5), PAPER)?;
    }
    Ok(())
}

/// Spreads texts from margin to margin, with equal gaps.
fn draw_row(canvas: &mut Canvas<'_>, texts: &[Text], baseline: f64) -> Result<()> {
    let layouts = texts.iter().map(|text| text.layout()).collect::<Result<Vec<_>>>()?;
    let width: f64 = layouts.iter().map(|layout| layout.line_bounds().width()).sum();
    let (gap, mut x) = ((RIGHT - LEFT - width) / (texts.len() - 1) as f64, LEFT);
    for layout in &layouts {
        canvas.draw_layout(layout, (x - layout.line_bounds().x0, baseline))?;
        x += layout.line_bounds().width() + gap;
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut arguments = std::env::args();
    arguments.next();
    let [dejavu, cjk, devanagari, emoji] =
        FONTS.map(|usual| Font::open(arguments.next().as_deref().unwrap_or(usual)));
    let (dejavu, cjk, devanagari, emoji) = (dejavu?, cjk?, devanagari?, emoji?);
    let word = |string: &str, font: &Font| Text::new(string).font(font).size(32.0).color(INK);

    let mut canvas = Canvas::new(840, 330)?;
    canvas.fill(Rect::new(0.0, 0.0, 840.0, 330.0).to_rounded_rect(16.0), PAPER)?;
    draw_title(&mut canvas)?;
    draw_curve(&mut canvas)?;

    let mut weights = Vec::new();
    for weight in (100..=900_u16).step_by(100) {
        weights.push(word(&weight.to_string(), &inter(weight.into())?));
    }
    draw_row(&mut canvas, &weights, 168.0)?;

    let regular = Font::builtin();
    let scripts = [
        word("Μελάνι", &regular),
        word("Чернила", &regular),
        word("حبر وقلم", &dejavu),
        word("דְּיוֹ", &dejavu),
        word("स्याही", &devanagari),
        word("墨と筆", &cjk),
        word("잉크", &cjk),
    ];
    draw_row(&mut canvas, &scripts, 226.0)?;

    let pictures = ["🎨", "🖋️", "🌈", "🦊", "🐙", "🍉", "🌻", "🚀", "👩🏽‍🔬", "🇧🇷", "🦋"];
    draw_row(&mut canvas, &pictures.map(|picture| word(picture, &emoji).size(42.0)), 292.0)?;
    canvas.to_image()?.save("docs/images/gallery.png")
}
