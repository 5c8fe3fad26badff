//! Whether calls draw in one colour, so that their alpha says all.

use tiny_skia::BlendMode;

use super::Op;
use crate::Color;
use crate::paint::Source;

/// The one opaque colour of everything, if there is one. A gradient of it counts if `or_gradients`.
pub(crate) fn tint<'a>(ops: impl Iterator<Item = &'a Op>, or_gradients: bool) -> Option<Color> {
    let mut tint = None;
    let mut agrees =
        |color: Color| *tint.get_or_insert(Color { a: 255, ..color }) == Color { a: 255, ..color };
    paints_only(ops, or_gradients, &mut agrees).then(|| tint.unwrap_or(Color::BLACK))
}

/// Whether calls only lay colours over each other, and `accepts` takes each of those.
pub(super) fn paints_only<'a>(
    mut ops: impl Iterator<Item = &'a Op>,
    or_gradients: bool,
    accepts: &mut dyn FnMut(Color) -> bool,
) -> bool {
    ops.all(|op| match op {
        Op::Draw(.., paint) => match (&paint.source, paint.as_plain_color()) {
            (_, Some(color)) => color.a == 0 || accepts(color),
            // Even a clear stop gives its colour to the pixels beside it.
            (Source::Gradient(gradient), None)
                if paint.blend == BlendMode::SourceOver && or_gradients =>
            {
                gradient.stops.iter().all(|stop| accepts(stop.1))
            }
            _ => false,
        },
        Op::Effect(effect, _) => effect.adds_only(accepts),
        Op::Layer(style) => style.blend == BlendMode::SourceOver,
        Op::Clip(..) | Op::Pop | Op::StrayPop => true,
    })
}
