//! Path data as rational Bézier curves, with nothing approximated.

use kurbo::{PathEl, Point};

use super::path_data::Command;
use super::{Bezier, PathData};
use crate::Result;

impl PathData {
    /// The curves of each contour that has any.
    pub(crate) fn exact_contours(&self) -> Result<Vec<Vec<Bezier>>> {
        let (mut contours, mut curves) = (Vec::new(), Vec::new());
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        for command in self.commands() {
            let points = match command {
                Command::Arc(arc) => {
                    curves.extend(arc.conics().collect::<Result<Vec<_>>>()?);
                    current = arc.to;
                    continue;
                }
                Command::Plain(PathEl::MoveTo(to)) => {
                    contours.push(std::mem::take(&mut curves));
                    start = to;
                    vec![to]
                }
                Command::Plain(PathEl::LineTo(to)) => vec![current, to],
                Command::Plain(PathEl::QuadTo(a, to)) => vec![current, a, to],
                Command::Plain(PathEl::CurveTo(a, b, to)) => vec![current, a, b, to],
                Command::Plain(PathEl::ClosePath) => vec![current, start],
            };
            current = points[points.len() - 1];
            if points.iter().any(|&point| point != current) {
                curves.push(Bezier::new(&points)?);
            }
        }
        contours.push(curves);
        contours.retain(|curves| !curves.is_empty());
        Ok(contours)
    }
}
