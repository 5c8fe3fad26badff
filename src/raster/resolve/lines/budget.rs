//! How much work a shape's crossings are worth.

use super::nudged::Tie;

/// Why a search did not finish.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    Tie,
    /// Going on would cost more than sampling the shape does.
    Tangle,
}

impl From<Tie> for Stop {
    fn from(_: Tie) -> Self {
        Self::Tie
    }
}

/// The work that is left before a shape counts as a tangle, in about a processor's cycles.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    left: i64,
    whole: i64,
}

impl Budget {
    const BASE: i64 = 300_000;
    const PER_LINE: i64 = 250;
    const PER_PIXEL: i64 = 50;

    pub(super) const NODE: u64 = 10;
    pub(super) const ROW: u64 = 12;
    pub(super) const EXACT_TEST: u64 = 60;
    pub(super) const CROSSING: u64 = 250;

    /// For an outline of this many lines, and about this many pixels long.
    pub(super) fn new(lines: usize, pixels: i64) -> Self {
        let whole = Self::BASE + Self::PER_LINE * lines as i64 + Self::PER_PIXEL * pixels;
        Self { left: whole, whole }
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, work: u64) {
        self.left -= work as i64;
    }

    #[inline(always)]
    pub(super) fn check(self) -> Result<(), Stop> {
        if self.left < 0 { Err(Stop::Tangle) } else { Ok(()) }
    }

    /// Also gives up early, if the rate of spending on `done` parts of `all` shows how it will end.
    #[inline(always)]
    pub(super) fn check_rate(self, done: usize, all: usize) -> Result<(), Stop> {
        let spent = self.whole - self.left;
        if spent > Self::BASE + self.whole / 16 && spent / done as i64 > 3 * self.whole / all as i64
        {
            return Err(Stop::Tangle);
        }
        self.check()
    }
}
