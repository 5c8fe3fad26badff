//! Curvature combs: teeth on the outside of each bend, as long as it is tight.

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, ParamCurveDeriv, PathSeg, Point, Rect, Vec2};

use crate::{Color, LineJoin, Scene, Stroke};

pub(super) const TEETH: Color = Color::rgba(86, 160, 211, 130);
pub(super) const RIM: Color = Color::rgb(86, 160, 211);
/// Pixels from one tooth to the next.
const PITCH: f64 = 6.0;
/// Samples of the rim to a tooth.
const SAMPLES: usize = 3;
/// Roughly the most teeth in a picture. Longer outlines get a wider pitch.
const MAX_TEETH: f64 = 20_000.0;

#[derive(Default)]
pub(super) struct Comb {
    teeth: BezPath,
    rim: BezPath,
}

struct Sample {
    at: Point,
    /// Away from the centre of the bend, and as long as the curvature.
    bend: Vec2,
    has_tooth: bool,
}

/// A comb for each outline, all to one scale at which a typical tight bend is `height` long.
pub(super) fn combs(outlines: &[BezPath], height: f64) -> Vec<Comb> {
    let total: f64 = outlines.iter().flat_map(curves).map(|curve| polygon_length(&curve)).sum();
    let pitch = PITCH.max(total / MAX_TEETH);
    let runs: Vec<_> = outlines.iter().map(|outline| sample(outline, pitch)).collect();
    let teeth = runs.iter().flatten().flatten().filter(|sample| sample.has_tooth);
    let mut bends: Vec<_> = teeth.map(|sample| sample.bend.length()).collect();
    bends.sort_by(f64::total_cmp);
    // Scaling by the very tightest bend would let one cusp flatten the rest. The floor keeps
    // rounding noise on straight curves from growing teeth.
    let typical = bends.get(bends.len() * 85 / 100).map_or(0.0, |&bend| bend).max(0.01 / height);
    let build = |runs: &Vec<Vec<Sample>>| {
        let mut comb = Comb::default();
        for (index, sample) in runs.iter().flat_map(|run| run.iter().enumerate()) {
            let gain = height / typical.max(sample.bend.length() / 2.0);
            let tip = sample.at + sample.bend * gain;
            if index == 0 {
                comb.rim.move_to(tip)
            } else {
                comb.rim.line_to(tip)
            }
            if sample.has_tooth {
                comb.teeth.move_to(sample.at);
                comb.teeth.line_to(tip);
            }
        }
        comb
    };
    runs.iter().map(build).collect()
}

fn curves(outline: &BezPath) -> impl Iterator<Item = CubicBez> {
    outline.segments().filter(|s| !matches!(s, PathSeg::Line(_))).map(|s| s.to_cubic())
}

fn polygon_length(c: &CubicBez) -> f64 {
    (c.p1 - c.p0).length() + (c.p2 - c.p1).length() + (c.p3 - c.p2).length()
}

/// One run of samples for each curved segment, with teeth about `pitch` apart along the outline.
fn sample(outline: &BezPath, pitch: f64) -> Vec<Vec<Sample>> {
    let mut since_tooth = pitch;
    let run = |curve: CubicBez| {
        let steps = ((polygon_length(&curve) / pitch).ceil() as usize).max(1) * SAMPLES * 2;
        let first = curve.deriv();
        let mut previous = curve.p0;
        let at_step = |step: usize| {
            let t = step as f64 / steps as f64;
            let (at, velocity) = (curve.eval(t), first.eval(t).to_vec2());
            let turn = velocity.cross(first.deriv().eval(t).to_vec2());
            let speed_squared = velocity.length_squared();
            let bend = Vec2::new(velocity.y, -velocity.x) * (turn / speed_squared / speed_squared);
            since_tooth += (at - previous).length();
            previous = at;
            let has_tooth = since_tooth >= pitch;
            since_tooth %= pitch;
            bend.is_finite().then_some(Sample { at, bend, has_tooth })
        };
        (0..=steps).filter_map(at_step).collect()
    };
    curves(outline).map(run).collect()
}

impl Comb {
    /// `bounds`, grown to hold the comb.
    pub(super) fn widen(&self, bounds: Rect) -> Rect {
        self.rim.iter().filter_map(|el| el.end_point()).fold(bounds, |b, tip| b.union_pt(tip))
    }

    pub(super) fn draw(self, scene: &mut Scene, shift: Affine) {
        scene.stroke(shift * self.teeth, &Stroke::new(0.8), TEETH);
        scene.stroke(shift * self.rim, &Stroke::new(1.0).join(LineJoin::Bevel), RIM);
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Circle, Shape};

    use super::*;

    #[test]
    fn a_circle_has_even_teeth_on_its_outside() {
        let circle = Circle::new((0.0, 0.0), 100.0).to_path(1e-4);
        for comb in combs(&[circle.reverse_subpaths(), circle], 20.0) {
            assert!(comb.rim.elements().len() > 100);
            for tip in comb.rim.iter().filter_map(|element| element.end_point()) {
                assert!((tip.to_vec2().length() - 120.0).abs() < 0.05, "{tip}");
            }
        }
    }
}
