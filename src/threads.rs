//! Sharing work among threads. No result depends on which thread does what.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

/// The most threads that are ever used.
const MAX_THREADS: usize = 256;

/// How many threads to use for work that is worth `shares` of them, if `asked` are allowed.
/// Zero allows one for each core.
pub(crate) fn count(asked: usize, shares: usize) -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    match asked {
        _ if shares <= 1 => 1,
        0 => *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)),
        _ => asked,
    }
    .clamp(1, shares.clamp(1, MAX_THREADS))
}

/// Runs `work` on every item, with a thread for each of `workers`. The caller's thread is the first.
pub(crate) fn share<W: Send, I: Iterator + Send>(
    workers: &mut [W],
    items: I,
    work: impl Fn(&mut W, I::Item) + Sync,
) {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let run = |worker: &mut W| std::iter::from_fn(next).for_each(|item| work(worker, item));
    match workers {
        [] => {}
        [only] => run(only),
        [first, others @ ..] => thread::scope(|scope| {
            for worker in others {
                // If no thread can be had, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || run(worker));
            }
            run(first);
        }),
    }
}
