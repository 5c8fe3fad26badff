//! Many comparisons, and the page that shows them.

mod entry;
mod html;

use std::io::Write;
use std::path::{Path, PathBuf};

pub(super) use entry::Source;
pub use entry::{Entry, Status};
pub(super) use html::is_page_of_failures;

use super::{Criteria, Pixels, Tolerance, folder};
use crate::image::file::write_whole;
use crate::{Error, Result};

/// Named comparisons under one tolerance, which can be saved as a self-contained HTML page.
///
/// ```no_run
/// use inkcast::golden::{Report, Tolerance};
///
/// let report = Report::of_folders("goldens", "rendered", Tolerance::EXACT)?;
/// report.save_html("report.html")?;
/// assert!(report.passed(), "{}", report.summary());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    criteria: Criteria,
    /// Whether it shows the failures of tests, each of which has criteria of its own.
    is_of_failures: bool,
    entries: Vec<Entry>,
}

impl Report {
    /// A report of nothing yet.
    pub fn new(tolerance: Tolerance) -> Self {
        Self::with_criteria(Criteria::new(tolerance))
    }

    /// A report of nothing yet, which may also ignore regions of every image.
    pub fn with_criteria(criteria: Criteria) -> Self {
        Self { criteria, is_of_failures: false, entries: Vec::new() }
    }

    /// Compares the `.png` files of two folders, at any depth and through symbolic links.
    ///
    /// One pair is in memory at a time. Files are read again when their pictures are wanted.
    ///
    /// # Errors
    ///
    /// If a folder cannot be read, if neither has a PNG, or if any PNG cannot be decoded, even one
    /// that only one side has. The message names every such file.
    pub fn of_folders(
        expected: impl AsRef<Path>,
        actual: impl AsRef<Path>,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let mut report = Self::new(tolerance);
        report.add_folders(expected, actual)?;
        Ok(report)
    }

    /// Compares the files of two more folders, as [`Report::of_folders`] does.
    ///
    /// # Errors
    ///
    /// As for [`Report::of_folders`]. The report is then as it was.
    pub fn add_folders(
        &mut self,
        expected: impl AsRef<Path>,
        actual: impl AsRef<Path>,
    ) -> Result<()> {
        let (pairs, criteria) =
            (folder::pair(expected.as_ref(), actual.as_ref())?, self.criteria.clone());
        self.add_all(pairs.into_iter().map(|(name, files)| {
            Entry::new(name, files.map(|file| file.map(Source::File)), &criteria)
        }))
    }

    pub(super) fn of_failures(
        entries: impl Iterator<Item = Result<Entry, Vec<Error>>>,
    ) -> Result<Self> {
        let mut report = Self { is_of_failures: true, ..Self::new(Tolerance::EXACT) };
        report.add_all(entries)?;
        Ok(report)
    }

    fn add_all(&mut self, results: impl Iterator<Item = Result<Entry, Vec<Error>>>) -> Result<()> {
        let (mut entries, mut errors) = (Vec::new(), Vec::new());
        for result in results {
            match result {
                Ok(entry) => entries.push(entry),
                Err(more) => errors.extend(more),
            }
        }
        match errors.len() {
            0 => {
                self.entries.extend(entries);
                self.entries.sort_by_key(Entry::status);
                Ok(())
            }
            1 => Err(errors.remove(0)),
            count => {
                let list: String = errors.iter().map(|error| format!("\n  {error}")).collect();
                Err(Error::new(errors[0].kind(), format!("{count} files cannot be read:{list}")))
            }
        }
    }

    /// Compares one more pair of images, and keeps them for the page.
    pub fn add(&mut self, name: impl Into<PathBuf>, expected: Pixels, actual: Pixels) -> &Entry {
        let entry = Entry::of_pixels(name.into(), expected, actual, &self.criteria);
        let place = self.entries.partition_point(|other| other.status() <= entry.status());
        self.entries.insert(place, entry);
        &self.entries[place]
    }

    /// The entries in the order of [`Status`], so failures come first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Whether every entry passed.
    pub fn passed(&self) -> bool {
        self.entries.iter().all(Entry::passed)
    }

    /// One line, such as `2 of 9 images failed: 1 changed, 1 new, 7 identical`.
    pub fn summary(&self) -> String {
        let images = super::tolerance::counted(self.entries.len() as u64, "image");
        let groups = self.entries.chunk_by(|a, b| a.status() == b.status());
        let counts: Vec<_> =
            groups.map(|group| format!("{} {}", group.len(), group[0].status())).collect();
        match self.entries.iter().filter(|entry| !entry.passed()).count() {
            _ if counts.is_empty() => images,
            0 => format!("{images} passed: {}", counts.join(", ")),
            failed => format!("{failed} of {images} failed: {}", counts.join(", ")),
        }
    }

    /// Writes the page, and flushes the writer. It holds the pictures of all but identical pairs.
    ///
    /// # Errors
    ///
    /// If the writer fails, or a picture cannot be read again or drawn.
    pub fn write_html(&self, mut writer: impl Write) -> Result<()> {
        html::write_page(&mut writer, self)?;
        Ok(writer.flush()?)
    }

    /// Saves the page in a file, which appears whole or not at all.
    ///
    /// # Errors
    ///
    /// As for [`Report::write_html`]. An existing file is then as it was.
    pub fn save_html(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        write_whole(path, |file| self.write_html(file)).map_err(|error| error.about(path.display()))
    }
}
