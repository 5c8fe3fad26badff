//! A tolerance, and the regions that do not count.

use super::{Region, Tolerance};

/// What a comparison asks of two images: a [`Tolerance`], and the regions to ignore.
///
/// ```
/// use inkcast::Image;
/// use inkcast::golden::{Criteria, Pixels, Region, Tolerance};
///
/// let expected = Pixels::from(&Image::from_rgba(2, 1, [0, 0, 0, 255, 0, 0, 0, 255])?);
/// let actual = Pixels::from(&Image::from_rgba(2, 1, [0, 0, 0, 255, 9, 9, 9, 255])?);
/// let criteria = Criteria::new(Tolerance::EXACT).ignore(Region::new(1, 0, 1, 1));
/// assert!(criteria.compare(&expected, &actual).passed());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub struct Criteria {
    /// How much the pixels that count may differ.
    pub tolerance: Tolerance,
    /// The regions whose pixels do not count. They may overlap, and reach past the images.
    pub ignored: Vec<Region>,
}

impl Criteria {
    /// Criteria that ignore nothing.
    pub fn new(tolerance: Tolerance) -> Self {
        Self { tolerance, ignored: Vec::new() }
    }

    /// Leaves out one more region, such as that of a timestamp. The sizes must still be the same.
    pub fn ignore(mut self, region: Region) -> Self {
        self.ignored.push(region);
        self
    }

    /// Sets the ignored pixels of row `y` to `value`.
    pub(super) fn blank_out<T: Copy>(&self, row: &mut [T], y: u32, value: T) {
        for region in &self.ignored {
            let columns = region.columns_in(y, row.len() as u32);
            row[columns].fill(value);
        }
    }

    /// How many pixels of a picture are ignored.
    pub(super) fn count_ignored(&self, (width, height): (u32, u32)) -> u64 {
        if self.ignored.is_empty() {
            return 0;
        }
        let mut row = vec![false; width as usize];
        let in_row = |y| {
            row.fill(false);
            self.blank_out(&mut row, y, true);
            row.iter().filter(|&&is_ignored| is_ignored).count() as u64
        };
        (0..height).map(in_row).sum()
    }
}
