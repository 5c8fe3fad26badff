//! The marks on joins, and the legend. Shape alone tells them apart; colour repeats it.

use kurbo::{BezPath, Circle, Line, Point, Rect, Shape, Vec2};

use super::{CONTROL, INK, comb};
use crate::curve::{Geometric, Join, Parametric};
use crate::{Color, Result, Scene, Stroke, Text};

pub(super) const ALERT: Color = Color::rgb(208, 28, 60);

/// Beside a handle of a unit or two, rounding could explain any angle. This many degrees look smooth.
const MAX_ROUNDED_ANGLE: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Corner,
    /// A join whose angle rounding explains.
    Rounded,
    /// Filled if the derivative of the same order agrees too.
    G1 {
        filled: bool,
    },
    G2 {
        filled: bool,
    },
    Gap,
    End,
    NearMiss,
    Control,
    Comb,
}

impl Mark {
    pub(super) fn of(join: &Join) -> Self {
        match join.geometric {
            None => Self::Gap,
            Some(Geometric::G0) if join.angle <= join.allowance.min(MAX_ROUNDED_ANGLE) => {
                Self::Rounded
            }
            Some(Geometric::G0) => Self::Corner,
            Some(Geometric::G1) => Self::G1 { filled: join.parametric >= Some(Parametric::C1) },
            Some(Geometric::G2) => Self::G2 { filled: join.parametric >= Some(Parametric::C2) },
        }
    }

    pub(super) fn draw(self, scene: &mut Scene, at: Point) {
        let point = |x, y| at + Vec2::new(x, y);
        let disc = |radius| Circle::new(at, radius).to_path(0.01);
        let mut badge = |shape: BezPath, color: Color, filled: bool| {
            scene.stroke(shape.clone(), &Stroke::new(3.6), Color::WHITE);
            scene.fill(shape.clone(), if filled { color } else { Color::WHITE });
            scene.stroke(shape, &Stroke::new(1.6), color);
        };
        match self {
            Self::Corner => badge(Rect::from_center_size(at, (6.5, 6.5)).to_path(0.01), INK, true),
            Self::Rounded => {
                let turn = kurbo::Affine::new([1.0, 1.0, -1.0, 1.0, at.x, at.y]);
                badge(
                    turn * Rect::from_center_size(Point::ZERO, (4.6, 4.6)).to_path(0.01),
                    Color::rgb(60, 120, 200),
                    false,
                );
            }
            Self::G1 { filled } => {
                let mut triangle = BezPath::new();
                triangle.move_to(point(0.0, -5.2));
                triangle.line_to(point(4.8, 3.2));
                triangle.line_to(point(-4.8, 3.2));
                triangle.close_path();
                badge(triangle, Color::rgb(217, 126, 0), filled);
            }
            Self::G2 { filled } => badge(disc(4.2), Color::rgb(0, 140, 100), filled),
            Self::End => badge(Rect::from_center_size(at, (6.5, 6.5)).to_path(0.01), INK, false),
            Self::Gap => {
                for y in [-5.0, 5.0] {
                    scene.stroke(
                        Line::new(point(-5.0, y), point(5.0, -y)),
                        &Stroke::new(2.2),
                        ALERT,
                    );
                }
            }
            Self::NearMiss => scene.stroke(disc(10.5), &Stroke::new(2.0), ALERT),
            Self::Control => {
                scene.stroke(
                    Line::new(point(-9.0, 4.0), point(6.0, -3.0)),
                    &Stroke::new(0.8),
                    CONTROL,
                );
                scene.fill(Circle::new(point(6.0, -3.0), 2.4), CONTROL);
            }
            Self::Comb => {
                for (x, y) in [(-8.0, 0.0), (-4.0, -4.0), (0.0, -6.0), (4.0, -4.0), (8.0, 0.0)] {
                    scene.stroke(
                        Line::new(point(x, 6.0), point(x, y)),
                        &Stroke::new(1.0),
                        comb::RIM,
                    );
                }
            }
        }
    }
}

/// Explains the marks in columns, starting at `top`.
pub(super) fn legend(scene: &mut Scene, top: f64, width: f64, has_rounded: bool) -> Result<()> {
    const COLUMN: f64 = 160.0;
    let entries = [
        [
            (Mark::G2 { filled: true }, "G2 and C2"),
            (Mark::G2 { filled: false }, "G2: same curvature"),
        ],
        [
            (Mark::G1 { filled: true }, "G1 and C1"),
            (Mark::G1 { filled: false }, "G1: same tangent"),
        ],
        [(Mark::Corner, "G0: corner"), (Mark::End, "open end")],
        [(Mark::NearMiss, "near miss"), (Mark::Gap, "gap")],
        [(Mark::Comb, "curvature"), (Mark::Control, "control polygon")],
    ];
    let rounded = [(Mark::Rounded, "smooth but for rounding")];
    let entries = entries.iter().map(|pair| &pair[..]).chain(has_rounded.then_some(&rounded[..]));
    scene.fill(Rect::new(0.0, top - 16.0, width, top - 15.0), Color::rgb(220, 223, 228));
    let columns = ((width / COLUMN) as usize).max(1);
    for (index, pair) in entries.enumerate() {
        for (line, &(mark, words)) in pair.iter().enumerate() {
            let row = 2 * (index / columns) + line;
            let at =
                Point::new(12.0 + COLUMN * (index % columns) as f64, top + 8.0 + 26.0 * row as f64);
            mark.draw(scene, at);
            scene.draw_text(&Text::new(words).size(13.0).color(INK), at + Vec2::new(17.0, 4.5))?;
        }
    }
    Ok(())
}
