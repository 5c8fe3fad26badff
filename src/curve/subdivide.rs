//! Adaptive de Casteljau subdivision: the one loop that turns any curve into simpler pieces.
//!
//! What counts as simple is up to the caller: a chord for flattening, a parabolic arc for
//! coverage, or a piece that lies off the canvas.

use kurbo::{CubicBez, QuadBez};

/// How many cuts may lead to one piece. Past that, `f64` has no finer detail to offer.
const MAX_DEPTH: u32 = 64;

/// A curve that de Casteljau's algorithm can cut in two.
pub(crate) trait Split: Sized {
    /// The parts before and after parameter `t`, which share their common end exactly.
    fn split(&self, t: f64) -> (Self, Self);
}

impl Split for QuadBez {
    #[inline]
    fn split(&self, t: f64) -> (Self, Self) {
        let (a, b) = (self.p0.lerp(self.p1, t), self.p1.lerp(self.p2, t));
        let cut = a.lerp(b, t);
        (Self::new(self.p0, a, cut), Self::new(cut, b, self.p2))
    }
}

impl Split for CubicBez {
    #[inline]
    fn split(&self, t: f64) -> (Self, Self) {
        let (a, b, c) =
            (self.p0.lerp(self.p1, t), self.p1.lerp(self.p2, t), self.p2.lerp(self.p3, t));
        let (d, e) = (a.lerp(b, t), b.lerp(c, t));
        let cut = d.lerp(e, t);
        (Self::new(self.p0, a, d, cut), Self::new(cut, e, c, self.p3))
    }
}

/// What a subdivision aims at: when a piece is simple enough, and what becomes of it.
pub(crate) trait Leaves<C> {
    /// Where to cut `piece`, strictly between 0 and 1, or `None` if it is simple enough.
    fn cut(&mut self, piece: &C) -> Option<f64>;

    /// Takes a finished piece. Pieces arrive in the curve's order.
    fn accept(&mut self, piece: &C);
}

/// Cuts `curve` until `leaves` is content with every piece.
#[inline]
pub(crate) fn subdivide<C: Split>(curve: C, leaves: &mut impl Leaves<C>) {
    descend(curve, leaves, MAX_DEPTH);
}

fn descend<C: Split>(mut piece: C, leaves: &mut impl Leaves<C>, mut depth: u32) {
    while depth > 0
        && let Some(t) = leaves.cut(&piece)
    {
        let (before, after) = piece.split(t);
        depth -= 1;
        descend(before, leaves, depth);
        piece = after;
    }
    leaves.accept(&piece);
}
