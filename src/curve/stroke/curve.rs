//! The region that the pen sweeps along a curve.
//!
//! Where the curve is tighter than the pen, the normals cross on the evolute, and beyond it the pen
//! moves backwards. The plain offset would wind that fold negatively and cancel other ink. So the
//! inner side follows the evolute instead, and then goes round the fold the positive way.

use kurbo::{Point, Vec2};

use super::Pen;
use super::arc::Rim;
use super::offset::{Fan, Offsets, offsets};
use super::segment::{Curve, Spoke, direction};
use super::side::Side;
use crate::curve::subdivide::{Leaves, subdivide};

/// The fold that is being collected from consecutive pieces.
#[derive(Clone, Debug, Default)]
pub(super) struct Fold {
    /// The index of the side that is folded, if one is.
    side: Option<usize>,
    evolute: Vec<Point>,
    /// The path of the pen's end.
    edge: Side,
}

/// Continues both `sides` along `curve`. Returns whether its first and its last piece are slack.
pub(super) fn stroke_curve(
    curve: &Curve,
    pen: &Pen,
    sides: &mut [Side; 2],
    fold: &mut Fold,
) -> [bool; 2] {
    let tangent = curve.start().tangent;
    let mut stroker =
        CurveStroker { pen, sides, fold, tangent, verdict: Verdict::Hidden, slack_ends: None };
    subdivide(*curve, &mut stroker);
    stroker.close_fold();
    stroker.slack_ends.unwrap_or_default()
}

#[derive(Clone, Copy)]
enum Verdict {
    /// Its ink cannot show, so any edges near it will do.
    Hidden,
    /// So short that the pen only turns in place.
    Speck,
    Offset(Offsets),
}

struct CurveStroker<'a> {
    pen: &'a Pen<'a>,
    sides: &'a mut [Side; 2],
    fold: &'a mut Fold,
    /// Where the pen is heading.
    tangent: Vec2,
    /// On the piece that was last examined.
    verdict: Verdict,
    slack_ends: Option<[bool; 2]>,
}

impl CurveStroker<'_> {
    /// The signed distance of each side from the path.
    fn distances(&self) -> [(usize, f64); 2] {
        [(0, self.pen.radius), (1, -self.pen.radius)]
    }

    /// Where the pen's end on one side is drawn.
    fn edge(&mut self, side: usize) -> &mut Side {
        if self.fold.side == Some(side) { &mut self.fold.edge } else { &mut self.sides[side] }
    }

    fn add_to_fold(&mut self, fan: Fan) {
        if self.fold.side != Some(fan.side) {
            self.close_fold();
            self.fold.side = Some(fan.side);
            self.fold.evolute.clear();
            self.fold.edge.restart(self.sides[fan.side].end());
        }
        self.fold.evolute.push(fan.apex);
    }

    fn close_fold(&mut self) {
        let Some(side) = self.fold.side.take() else { return };
        let (side, fold, slack) = (&mut self.sides[side], &*self.fold, self.pen.slack());
        let follow_evolute = |side: &mut Side| {
            fold.evolute.iter().for_each(|&apex| side.approach(apex, slack));
            side.line_to(fold.edge.end());
        };
        follow_evolute(side);
        side.append_reversed(&fold.edge);
        follow_evolute(side);
    }

    /// Turns the pen in place, the shorter way. Half a turn, at a cusp, sweeps a disc.
    fn pivot(&mut self, to: Spoke) {
        let (from, slack) = (self.tangent, self.pen.slack());
        if (to.tangent - from).hypot2() * self.pen.radius * self.pen.radius <= slack * slack {
            return;
        }
        let turn = if from.cross(to.tangent) < 0.0 { -1.0 } else { 1.0 };
        self.add_to_fold(Fan { apex: to.point, side: usize::from(turn < 0.0) });
        for (side, radius) in self.distances() {
            let rim = Rim { center: to.point, radius, turn, tolerance: self.pen.tolerance };
            rim.add(from.turn_90(), to.tangent.turn_90(), self.edge(side));
        }
        self.tangent = to.tangent;
    }

    fn add_speck(&mut self, piece: &Curve) {
        let (end, slack) = (piece.end(), self.pen.slack());
        for tangent in [0.25, 0.5, 0.75].into_iter().filter_map(|t| direction(piece.velocity(t))) {
            self.pivot(Spoke { tangent, ..end });
        }
        self.pivot(end);
        for (side, distance) in self.distances() {
            self.edge(side).approach(end.offset(distance), slack);
        }
    }

    fn add_offsets(&mut self, piece: &Curve, offsets: Offsets) {
        match offsets.fan {
            Some(fan) => self.add_to_fold(fan),
            None => self.close_fold(),
        }
        let (end, cubic) = (piece.end(), piece.cubic);
        for (side, distance) in self.distances() {
            let (edge, end) = (self.edge(side), end.offset(distance));
            match offsets.handles {
                Some([a, b]) => {
                    edge.curve_to(cubic.p1 + a * distance, cubic.p2 + b * distance, end)
                }
                None => edge.line_to(end),
            }
        }
        self.tangent = end.tangent;
    }
}

impl Leaves<Curve> for CurveStroker<'_> {
    fn cut(&mut self, piece: &Curve) -> Option<f64> {
        // Past the limit the outline is refused, so the rest need only end soon.
        let count = self.sides[0].len() + self.sides[1].len();
        if count > self.pen.max_elements || self.pen.is_hidden(piece.bounds()) {
            self.verdict = Verdict::Hidden;
        } else if let Some(offsets) = offsets(piece, self.pen) {
            self.verdict = Verdict::Offset(offsets);
        } else {
            self.verdict = Verdict::Speck;
            return (piece.size() > self.pen.slack()).then_some(0.5);
        }
        None
    }

    fn accept(&mut self, piece: &Curve) {
        let is_slack = matches!(self.verdict, Verdict::Offset(Offsets { is_slack: true, .. }));
        self.slack_ends.get_or_insert([is_slack; 2])[1] = is_slack;
        // A cut can fall right on a cusp.
        self.pivot(piece.start());
        match self.verdict {
            Verdict::Hidden => self.add_offsets(piece, Offsets::default()),
            Verdict::Speck => self.add_speck(piece),
            Verdict::Offset(offsets) => self.add_offsets(piece, offsets),
        }
    }
}
