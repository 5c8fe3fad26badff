//! Clips to the very same region, whose boundary need be found only once.

use std::collections::HashMap;

use crate::scene::{AsRegion, Op};

/// A region that is less work than this is quicker to resolve than to look up.
const LEAST_WORK: usize = 64;

/// The index of each clip that repeats an earlier one, with the index of the first.
pub(super) fn twins<'a>(ops: impl Iterator<Item = &'a Op>) -> Vec<(usize, usize)> {
    let mut firsts = HashMap::new();
    let twin = |(index, op): (usize, &Op)| {
        let Op::Clip(region, placement) = op else { return None };
        let is_large = region.as_region().work() >= LEAST_WORK;
        let key = is_large.then(|| (region.identity(), placement.as_coeffs().map(f64::to_bits)))?;
        Some((index, *firsts.entry(key).or_insert(index))).filter(|&(_, first)| first != index)
    };
    ops.enumerate().filter_map(twin).collect()
}
