//! Testing an image against a stored PNG.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};
use std::{env, fs};

use super::folder::is_png;
use super::review::{self, Record, ReviewFiles, Role};
use super::update::VARIABLE;
use super::{Comparison, Criteria, Pixels, Region, Tolerance, Update, compare};
use crate::image::file::write_durably;
use crate::{Error, ErrorKind, Result};

/// Asserts that `actual` is exactly the picture in the PNG file `golden`, apart from rounding if
/// an earlier revision of inkcast drew that.
///
/// This is [`Golden::assert`] with no options.
///
/// # Panics
///
/// If [`Golden::check`] fails.
#[track_caller]
pub fn assert_matches(golden: impl AsRef<Path>, actual: impl Into<Pixels>) {
    Golden::new(golden).assert(actual);
}

/// A stored PNG that an image is tested against, and the options of that test.
///
/// ```no_run
/// use inkcast::golden::{Golden, Tolerance};
///
/// let pixmap = inkcast::tiny_skia::Pixmap::new(64, 64).unwrap();
/// Golden::new("tests/goldens/chart.png").tolerance(Tolerance::EXACT.levels(1)).assert(&pixmap);
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is tested until `assert` or `check` is called"]
pub struct Golden {
    path: PathBuf,
    criteria: Criteria,
    update: Option<Update>,
    failure_dir: Option<PathBuf>,
}

/// How a [`Golden::check`] succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The image is within the tolerance, or differs from an earlier revision's by rounding alone.
    /// The golden is untouched.
    Matched,
    /// The image was stored as the golden.
    Written,
}

/// Why an image does not pass.
enum Fault {
    Missing,
    Damaged(Error),
    /// The golden, and what was found.
    Differs(Box<(Pixels, Comparison)>),
}

impl Golden {
    /// An exact test against the file at `path`. Under Cargo, a relative path starts at the root of
    /// the package; otherwise at the current folder.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = review::package_root().join(path);
        Self { path, criteria: Criteria::default(), update: None, failure_dir: None }
            .tolerance(Tolerance::EXACT)
    }

    /// Sets how much the image may differ.
    pub fn tolerance(mut self, tolerance: Tolerance) -> Self {
        self.criteria.tolerance = tolerance.allow_rounding(true);
        self
    }

    /// Leaves a region out of the comparison. Call it once for each region.
    pub fn ignore(mut self, region: Region) -> Self {
        self.criteria.ignored.push(region);
        self
    }

    /// Sets when the golden is overwritten, in place of the variable `INKCAST_UPDATE`.
    pub fn update(mut self, update: Update) -> Self {
        self.update = Some(update);
        self
    }

    /// Sets the folder for the pictures of a failure, in place of `target/golden-failures`.
    pub fn failure_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.failure_dir = Some(review::package_root().join(folder));
        self
    }

    /// Asserts that `actual` matches the golden.
    ///
    /// # Panics
    ///
    /// If [`Golden::check`] fails, with its message.
    #[track_caller]
    pub fn assert(&self, actual: impl Into<Pixels>) {
        match self.check(actual) {
            Ok(Outcome::Matched) => {}
            Ok(Outcome::Written) => eprintln!("wrote the golden {}", self.path.display()),
            Err(error) => panic!("{error}"),
        }
    }

    /// Compares `actual` with the golden, or stores it there if the [`Update`] policy says so.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Mismatch`] if the image differs or the golden is missing, and
    /// [`ErrorKind::Image`] if the golden is damaged. The message then says what differs, where the
    /// pictures to review were saved, and how to accept the change.
    ///
    /// Other kinds if the golden's name does not end in `.png`, it cannot be read or written, or
    /// `INKCAST_UPDATE` has an unknown value.
    pub fn check(&self, actual: impl Into<Pixels>) -> Result<Outcome> {
        if !is_png(&self.path) {
            return Err(
                Error::invalid("a golden's name must end in .png").about(self.path.display())
            );
        }
        let outcome = self.check_as_asked(&actual.into());
        // Last, since only a golden that exists has one true name.
        review::log_use(&self.path)?;
        outcome
    }

    fn check_as_asked(&self, actual: &Pixels) -> Result<Outcome> {
        static SETTLED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

        let update = self.update.map_or_else(Update::from_env, Ok)?;
        if self.update.is_some() {
            return self.run(actual, update, "check it with Update::Failing");
        }
        let advice = format!("run the test with {VARIABLE}=failing");
        if update == Update::None {
            return self.run(actual, update, &advice);
        }
        // Of the checks that share a golden, the first may write it and the rest must agree with
        // it. Otherwise all would pass now, and some fail on the next run.
        let mut settled = SETTLED.lock().unwrap_or_else(PoisonError::into_inner);
        if settled.contains(&self.path) {
            drop(settled);
            let advice =
                "give it a golden of its own, since another check in this run uses this one";
            return self.run(actual, Update::None, advice);
        }
        let outcome = self.run(actual, update, &advice)?;
        settled.insert(self.path.clone());
        Ok(outcome)
    }

    fn run(&self, actual: &Pixels, update: Update, advice: &str) -> Result<Outcome> {
        let folder = self.failure_dir.clone().unwrap_or_else(review::default_folder);
        let files = ReviewFiles::claim(&folder, &self.path);
        if update != Update::All {
            match self.compare(actual)? {
                Ok((found, is_outdated)) if !(is_outdated && update == Update::Outdated) => {
                    if found.rounding_between.is_some() {
                        self.note_rounding();
                    }
                    return Ok(Outcome::Matched);
                }
                Err(fault) if update != Update::Failing => {
                    return Err(self.report(&fault, actual, &files, advice));
                }
                _ => {}
            }
        }
        store(&self.path, &actual.encode_png()?)?;
        Ok(Outcome::Written)
    }

    /// Why the image fails, or else what was found and whether the golden is from an earlier revision.
    fn compare(&self, actual: &Pixels) -> Result<Result<(Comparison, bool), Fault>> {
        Ok(match Pixels::open(&self.path) {
            Ok(expected) => match self.criteria.compare(&expected, actual) {
                found if found.passed() => {
                    let revisions = expected.revision().zip(actual.revision());
                    // What only the test's own tolerance or ignored regions let pass is no rounding.
                    let is_same_picture = || {
                        compare(&expected, actual, Tolerance::EXACT.allow_rounding(true)).passed()
                    };
                    Ok((found, revisions.is_some_and(|(old, new)| old < new) && is_same_picture()))
                }
                found => Err(Fault::Differs(Box::new((expected, found)))),
            },
            Err(error) if error.kind() == ErrorKind::Image => Err(Fault::Damaged(error)),
            Err(_) if matches!(self.path.try_exists(), Ok(false)) => Err(Fault::Missing),
            Err(error) => return Err(error),
        })
    }

    /// Once in a process. It writes to the stream itself, since a test that passes hides `eprintln`.
    fn note_rounding(&self) {
        static NOTE: Once = Once::new();
        NOTE.call_once(|| {
            let note = format!(
                "note: {} is from an earlier revision of inkcast, and passes although it differs by \
                 rounding. To renew all such goldens, run the tests with {VARIABLE}=outdated\n",
                self.path.display()
            );
            let _ = io::stderr().write_all(note.as_bytes());
        });
    }

    /// Saves the pictures to review. One that cannot be saved must not hide the failure itself.
    fn report(&self, fault: &Fault, actual: &Pixels, files: &ReviewFiles, advice: &str) -> Error {
        let golden = self.path.display();
        let (kind, headline) = match fault {
            Fault::Missing => (ErrorKind::Mismatch, format!("the golden {golden} is missing")),
            Fault::Damaged(error) => (error.kind(), format!("cannot use the golden {error}")),
            Fault::Differs(found) => {
                (ErrorKind::Mismatch, format!("the image differs from {golden}\n{}", found.1))
            }
        };
        let save = |name: &str, role: Role, png: Result<Vec<u8>>| match png
            .and_then(|png| files.save(role, &png))
        {
            Ok(()) => format!("{name}: {}", files.path(role).display()),
            Err(error) => format!("{name}: not saved: {error}"),
        };
        let mut lines = vec![headline, save("actual", Role::Actual, actual.encode_png())];
        if let Fault::Differs(found) = fault {
            let diff = self.criteria.diff_image(&found.0, actual);
            lines.push(save("diff", Role::Diff, diff.and_then(|diff| diff.encode_png())));
            if actual.revision().is_none()
                && self.criteria.compare(&found.0, &actual.clone().drawn_by_inkcast()).passed()
            {
                lines.push("if inkcast drew this picture, it is only rounding since an earlier release: say so with `drawn_by_inkcast`".into());
            }
        }
        if files.path(Role::Actual).exists() && self.save_record(files).is_ok() {
            let folder = files.folder.display();
            lines.push(format!(
                "to review all failures in a browser, run: inkcast review {}",
                review::shell_word(&files.folder)
            ));
            if env::var_os("CI").is_some_and(|ci| !ci.is_empty() && ci != "0" && ci != "false") {
                lines
                    .push(format!("to get these pictures out of CI, keep {folder} as an artifact"));
            }
        }
        lines.push(format!("to accept the image, {advice}"));
        Error::new(kind, lines.join("\n").replace('\n', "\n  "))
    }

    /// Saves what [`Failures`](super::Failures) needs beside the actual picture.
    fn save_record(&self, files: &ReviewFiles) -> Result<()> {
        if let Ok(golden) = fs::read(&self.path) {
            files.save(Role::Expected, &golden)?;
        }
        let record = Record::new(&files.folder, &self.path, &self.criteria)?;
        files.save(Role::Record, record.to_string().as_bytes())
    }
}

/// Writes a golden, and makes the folders on the way to it.
pub(super) fn store(golden: &Path, png: &[u8]) -> Result<()> {
    let write = || {
        golden.parent().map_or(Ok(()), fs::create_dir_all)?;
        write_durably(golden, png)
    };
    write().map_err(|error| error.about(golden.display()))
}
