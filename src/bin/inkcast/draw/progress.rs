//! A progress bar on standard error, where that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work that is over sooner shows no bar, and the bar is redrawn no more often.
const INTERVAL: Duration = Duration::from_millis(100);
const MAX_BAR_COLUMNS: usize = 40;
const ERASE_LINE: &str = "\r\x1b[K";

/// Counts work from any thread. Dropping it erases the bar.
pub(crate) struct Progress {
    total: u64,
    unit: &'static str,
    is_enabled: bool,
    state: Mutex<State>,
}

struct State {
    done: u64,
    is_shown: bool,
    last_drawn: Instant,
}

impl Progress {
    /// A bar for `total` of `unit`, which is a plural such as "files".
    pub(crate) fn new(total: u64, unit: &'static str) -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let state = Mutex::new(State { done: 0, is_shown: false, last_drawn: Instant::now() });
        Self { total, unit, is_enabled: io::stderr().is_terminal() && !is_dumb, state }
    }

    pub(crate) fn advance(&self, count: u64) {
        self.update(|done| done + count);
    }

    pub(crate) fn advance_to(&self, done: u64) {
        self.update(|_| done);
    }

    fn update(&self, change: impl FnOnce(u64) -> u64) {
        let mut state = self.state();
        state.done = change(state.done);
        if self.is_enabled && state.last_drawn.elapsed() >= INTERVAL {
            self.draw(&mut state);
        }
    }

    /// Prints a line on standard error, above the bar.
    pub(crate) fn print(&self, message: &str) {
        let mut state = self.state();
        let erase = if state.is_shown { ERASE_LINE } else { "" };
        write(&format!("{erase}{message}\n"));
        if state.is_shown {
            self.draw(&mut state);
        }
    }

    fn draw(&self, state: &mut State) {
        let size = terminal_size::terminal_size_of(io::stderr());
        let columns = size.map_or(80, |(width, _)| width.0.into());
        write(&format!("{ERASE_LINE}{}", line(state.done, self.total, self.unit, columns)));
        (state.is_shown, state.last_drawn) = (true, Instant::now());
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.state().is_shown {
            write(ERASE_LINE);
        }
    }
}

fn write(text: &str) {
    // A closed standard error is no reason to stop the work.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// The bar and the count. It leaves the last column free, since a line that wraps is not erased.
fn line(done: u64, total: u64, unit: &str, columns: usize) -> String {
    let count = format!("{done:>digits$}/{total} {unit}", digits = total.to_string().len());
    let width = columns.saturating_sub(count.len() + 4).min(MAX_BAR_COLUMNS);
    if width == 0 {
        return count.chars().take(columns.saturating_sub(1)).collect();
    }
    let filled = (width as u64 * done.min(total) / total.max(1)) as usize;
    format!("[{:<width$}] {count}", "#".repeat(filled))
}

#[cfg(test)]
mod tests {
    use super::line;

    #[test]
    fn the_bar_is_in_proportion_and_never_wraps() {
        assert_eq!(line(5, 20, "files", 23), "[##      ]  5/20 files");
        for columns in 1..100 {
            assert!(line(20, 20, "files", columns).len() < columns);
        }
    }
}
