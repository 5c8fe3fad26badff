//! Testing an image against a stored PNG.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::review::{self, ReviewFiles};
use super::update::VARIABLE;
use super::{Comparison, Pixels, Tolerance, Update, compare, diff_image};
use crate::{Error, ErrorKind, Result};

/// Asserts that `actual` is exactly the picture in the PNG file `golden`.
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
    tolerance: Tolerance,
    update: Option<Update>,
    failure_dir: Option<PathBuf>,
}

/// How a [`Golden::check`] succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The image is within the tolerance, and the golden is untouched.
    Matched,
    /// The image was stored as the golden.
    Written,
}

/// Why an image does not pass.
enum Fault {
    Missing,
    Damaged(Error),
    Differs(Pixels, Comparison),
}

impl Golden {
    /// An exact test against the file at `path`. Under Cargo, a relative path starts at the root of
    /// the package; otherwise at the current folder.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = review::package_root().join(path);
        Self { path, tolerance: Tolerance::EXACT, update: None, failure_dir: None }
    }

    /// Sets how much the image may differ.
    pub fn tolerance(mut self, tolerance: Tolerance) -> Self {
        self.tolerance = tolerance;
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
        static SETTLED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

        if !self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(
                Error::invalid("a golden's name must end in .png").about(self.path.display())
            );
        }
        let actual = actual.into();
        let update = self.update.map_or_else(Update::from_env, Ok)?;
        if self.update.is_some() {
            return self.run(&actual, update, "check it with Update::Failing");
        }
        if update == Update::None {
            return self.run(&actual, update, &format!("run the test with {VARIABLE}=failing"));
        }
        // Of the checks that share a golden, the first may write it and the rest must agree with
        // it. Otherwise all would pass now, and some fail on the next run.
        let mut settled = SETTLED.lock().unwrap_or_else(PoisonError::into_inner);
        if settled.contains(&self.path) {
            drop(settled);
            let advice =
                "give it a golden of its own, since another check in this run uses this one";
            return self.run(&actual, Update::None, advice);
        }
        let outcome = self.run(&actual, update, "")?;
        settled.insert(self.path.clone());
        Ok(outcome)
    }

    fn run(&self, actual: &Pixels, update: Update, advice: &str) -> Result<Outcome> {
        let folder = self.failure_dir.clone().unwrap_or_else(review::default_folder);
        let files = ReviewFiles::claim(&folder, &self.path);
        if update != Update::All {
            match self.find_fault(actual)? {
                None => return Ok(Outcome::Matched),
                Some(fault) if update == Update::None => {
                    return Err(self.report(&fault, actual, &files, advice));
                }
                Some(_) => {}
            }
        }
        actual.save(&self.path)?;
        Ok(Outcome::Written)
    }

    fn find_fault(&self, actual: &Pixels) -> Result<Option<Fault>> {
        match Pixels::open(&self.path) {
            Ok(expected) => {
                let comparison = compare(&expected, actual, self.tolerance);
                Ok((!comparison.passed()).then_some(Fault::Differs(expected, comparison)))
            }
            Err(error) if error.kind() == ErrorKind::Image => Ok(Some(Fault::Damaged(error))),
            Err(_) if matches!(self.path.try_exists(), Ok(false)) => Ok(Some(Fault::Missing)),
            Err(error) => Err(error),
        }
    }

    /// Saves the pictures to review. One that cannot be saved must not hide the failure itself.
    fn report(&self, fault: &Fault, actual: &Pixels, files: &ReviewFiles, advice: &str) -> Error {
        let golden = self.path.display();
        let (kind, headline) = match fault {
            Fault::Missing => (ErrorKind::Mismatch, format!("the golden {golden} is missing")),
            Fault::Damaged(error) => (error.kind(), format!("cannot use the golden {error}")),
            Fault::Differs(_, comparison) => {
                (ErrorKind::Mismatch, format!("the image differs from {golden}\n{comparison}"))
            }
        };
        let mut lines = vec![headline, saved("actual", &files.actual, actual.save(&files.actual))];
        if let Fault::Differs(expected, _) = fault {
            let picture = diff_image(expected, actual, self.tolerance);
            let result = picture.and_then(|picture| Pixels::from(&picture).save(&files.diff));
            lines.push(saved("diff", &files.diff, result));
        }
        lines.push(format!("to accept the image, {advice}"));
        Error::new(kind, lines.join("\n").replace('\n', "\n  "))
    }
}

fn saved(role: &str, path: &Path, result: Result<()>) -> String {
    match result {
        Ok(()) => format!("{role}: {}", path.display()),
        Err(error) => format!("{role}: not saved: {error}"),
    }
}
