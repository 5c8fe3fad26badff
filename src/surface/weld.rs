//! Closing the gaps that rounding leaves between points.

use std::collections::HashMap;

use super::vector::{Vec3, length, sub};

/// Moves each point onto an earlier one that is within a billionth of the model's size.
pub(super) struct Welder {
    reach: f64,
    buckets: HashMap<[i64; 3], Vec<Vec3>>,
}

impl Welder {
    pub(super) fn around(points: &[Vec3]) -> Self {
        let reach = |&point: &Vec3| 1e-9 * length(sub(point, points[0])) + 1e-14 * length(point);
        let reach = points.iter().map(reach).fold(f64::MIN_POSITIVE, f64::max);
        Self { reach, buckets: HashMap::new() }
    }

    pub(super) fn weld(&mut self, point: Vec3) -> Vec3 {
        let reach = self.reach;
        let bucket =
            |shift: f64| point.map(|value| ((value + shift) / reach / 64.0).round() as i64);
        let (low, high) = (bucket(-reach), bucket(reach));
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                for z in low[2]..=high[2] {
                    let mut near = self.buckets.get(&[x, y, z]).into_iter().flatten();
                    if let Some(&found) = near.find(|&&other| length(sub(other, point)) <= reach) {
                        return found;
                    }
                }
            }
        }
        self.buckets.entry(bucket(0.0)).or_default().push(point);
        point
    }
}
