//! Timing that is fair on a noisy machine.

use std::time::{Duration, Instant};

/// How long a turn lasts at least.
const TURN: Duration = Duration::from_millis(4);

/// The seconds that one call of `run` takes on each contender.
///
/// They take turns, so that all see the same machine, and each one's fastest turn counts.
pub fn fastest<T>(contenders: &mut [T], rounds: u32, mut run: impl FnMut(&mut T)) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let (start, mut calls) = (Instant::now(), 0);
            while start.elapsed() < TURN {
                run(contender);
                calls += 1;
            }
            *best = best.min(start.elapsed().as_secs_f64() / f64::from(calls));
        }
    }
    best
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
