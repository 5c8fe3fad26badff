//! The failures that test runs left, to be shown or accepted.

use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use super::files::REPORT;
use super::{Record, ReviewFiles, Role, shell_word};
use crate::golden::Pixels;
use crate::golden::check::store;
use crate::golden::report::{Entry, Report, Source};
use crate::{Error, ErrorKind, Result};

/// The failed checks whose pictures are in one folder, such as `target/golden-failures`.
///
/// ```no_run
/// use inkcast::golden::Failures;
///
/// let mut failures = Failures::open(Failures::default_folder())?;
/// failures.report()?.save_html(failures.report_path())?;
/// failures.accept(["label.png"])?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Failures {
    folder: PathBuf,
    failures: Vec<Failure>,
}

#[derive(Clone, Debug)]
struct Failure {
    files: ReviewFiles,
    record: Record,
}

impl Failures {
    /// Where tests leave their failures by default, as seen from the current folder: in
    /// `CARGO_TARGET_DIR` if that is set, or else in the nearest `target` folder here or above.
    pub fn default_folder() -> PathBuf {
        let target = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from).or_else(|| {
            let here = env::current_dir().ok()?;
            let up = here.ancestors().position(|above| above.join("target").is_dir())?;
            Some(Path::new(&"../".repeat(up)).join("target"))
        });
        target.unwrap_or_else(|| "target".into()).join("golden-failures")
    }

    /// Reads the failures in `folder`. One that does not exist has none, if its parent does.
    ///
    /// # Errors
    ///
    /// If the folder cannot be read, or the record of a failure is damaged.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let (folder, mut failures) = (folder.as_ref().to_owned(), Vec::new());
        let has_parent = std::path::absolute(&folder)?.parent().is_some_and(Path::is_dir);
        let listing = match fs::read_dir(&folder) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound && has_parent => None,
            listing => Some(listing.map_err(|cause| Error::from(cause).about(folder.display()))?),
        };
        for file in listing.into_iter().flatten() {
            let name = file?.file_name().to_string_lossy().into_owned();
            let Some(id) = name.strip_suffix(Role::Record.suffix()) else { continue };
            let files = ReviewFiles { folder: folder.clone(), id: id.into() };
            let path = files.path(Role::Record);
            let text = fs::read_to_string(&path).map_err(Error::from);
            let record = text.and_then(|text| Record::parse(&text));
            failures.push(Failure {
                files,
                record: record.map_err(|error| error.about(path.display()))?,
            });
        }
        failures
            .sort_by(|a, b| (&a.record.golden, &a.files.id).cmp(&(&b.record.golden, &b.files.id)));
        Ok(Self { folder, failures })
    }

    /// The name of each failure: the path of its golden within the project. Where several checks
    /// of one golden failed, each has the name that its files start with instead.
    pub fn names(&self) -> Vec<PathBuf> {
        self.failures.iter().map(|failure| self.name_of(failure)).collect()
    }

    fn name_of(&self, failure: &Failure) -> PathBuf {
        let golden = &failure.record.golden;
        if self.failures.iter().filter(|other| other.record.golden == *golden).count() > 1 {
            return failure.files.id.clone().into();
        }
        // The usual folder is two steps from the project. A golden that is further away shows that.
        let steps =
            golden.components().take(2).take_while(|part| *part == Component::ParentDir).count();
        golden.components().skip(steps).collect()
    }

    /// The usual place for the report. A page there is removed when the failures change.
    pub fn report_path(&self) -> PathBuf {
        self.folder.join(REPORT)
    }

    /// Every failure, compared again as its own check asked.
    ///
    /// # Errors
    ///
    /// If the actual picture of a failure cannot be read.
    pub fn report(&self) -> Result<Report> {
        let is_default =
            self.folder.canonicalize().ok() == Self::default_folder().canonicalize().ok();
        let from = if is_default {
            String::new()
        } else {
            format!("--from {} ", shell_word(&self.folder))
        };
        Report::of_failures(self.failures.iter().map(|failure @ Failure { files, record }| {
            let expected =
                Some(files.path(Role::Expected)).filter(|file| Pixels::open(file).is_ok());
            let sources =
                [expected, Some(files.path(Role::Actual))].map(|file| file.map(Source::File));
            let name = self.name_of(failure);
            let command = format!("inkcast accept {from}{}", shell_word(&name));
            Entry::new(name, sources, &record.criteria).map(|entry| entry.of_failure(command))
        }))
    }

    /// Stores the actual pictures of some failures as their goldens, removes those failures, and
    /// returns the goldens' paths. A name is one of [`Failures::names`], or any end of a golden's
    /// path, with or without `.png`.
    ///
    /// # Errors
    ///
    /// If a name fits no failure or several, or a golden has changed since its check failed.
    /// Nothing is written then. Also if a golden cannot be written.
    pub fn accept(&mut self, names: impl IntoIterator<Item: AsRef<Path>>) -> Result<Vec<PathBuf>> {
        let mut chosen: Vec<(&Failure, PathBuf, Vec<u8>)> = Vec::new();
        for name in names {
            for failure in self.find(name.as_ref())? {
                let (golden, png) = failure.replacement()?;
                match chosen.iter().find(|earlier| earlier.1 == golden) {
                    None => chosen.push((failure, golden, png)),
                    Some(earlier) if earlier.2 == png => {}
                    Some(earlier) => return Err(self.ambiguous(&golden, [earlier.0, failure])),
                }
            }
        }
        let mut written = Vec::new();
        for (failure, golden, png) in chosen {
            store(&golden, &png)?;
            let settled =
                self.failures.iter().filter(|other| other.record.golden == failure.record.golden);
            settled.for_each(|other| other.files.remove());
            written.push(golden);
        }
        self.failures.retain(|failure| failure.files.path(Role::Record).exists());
        Ok(written)
    }

    /// The failures that `name` stands for, which all have one golden.
    fn find(&self, name: &Path) -> Result<Vec<&Failure>> {
        let name = name.strip_prefix(".").unwrap_or(name);
        let file = name.canonicalize().ok();
        let is_exact = |failure: &&Failure| self.name_of(failure) == name;
        let fits = |Failure { files, record: Record { golden, .. } }: &Failure| {
            golden.ends_with(name)
                || golden.with_extension("").ends_with(name)
                || (file.is_some() && files.folder.join(golden).canonicalize().ok() == file)
        };
        let found: Vec<_> = match self.failures.iter().find(is_exact) {
            Some(failure) => vec![failure],
            None if name.as_os_str().is_empty() => Vec::new(),
            None => self.failures.iter().filter(|failure| fits(failure)).collect(),
        };
        let Some(first) = found.first() else {
            let (folder, name) = (self.folder.display(), name.display());
            return Err(Error::invalid(format!("no failure in {folder} is called {name}")));
        };
        match found.iter().find(|other| other.record.golden != first.record.golden) {
            Some(other) => Err(self.ambiguous(name, [first, other])),
            None => Ok(found),
        }
    }

    fn ambiguous(&self, name: &Path, failures: [&Failure; 2]) -> Error {
        let [first, second] = failures.map(|failure| self.name_of(failure).display().to_string());
        let problem = format!("more than one picture fits; name {first} or {second}");
        Error::invalid(problem).about(name.display())
    }
}

impl Failure {
    /// The golden and the PNG to put there, if the golden is as the check found it.
    fn replacement(&self) -> Result<(PathBuf, Vec<u8>)> {
        let Self { files, record } = self;
        let (golden, actual) = (files.folder.join(&record.golden), files.path(Role::Actual));
        let png = fs::read(&actual)
            .map_err(Error::from)
            .and_then(|png| Pixels::decode_png(&png).map(|_| png));
        let png = png.map_err(|error| error.about(actual.display()))?;
        let existing = golden.ancestors().nth(record.new_folders.saturating_add(1));
        let found = existing.and_then(|existing| {
            Some(existing.canonicalize().ok()?.join(golden.strip_prefix(existing).ok()?))
        });
        let Some(golden) = found else {
            let problem = "no such folder; put the failures where the tests wrote them, as in target/golden-failures";
            return Err(Error::invalid(problem).about(golden.display()));
        };
        // A record may be a download, and must not reach just any picture on the machine.
        let is_near = |place: Option<PathBuf>| place.is_some_and(|place| golden.starts_with(place));
        let is_plain = golden.components().all(|part| part != Component::ParentDir);
        let problem = if !is_plain
            || !(is_near(files.folder.join("../..").canonicalize().ok())
                || is_near(Path::new(".").canonicalize().ok()))
        {
            "this is outside the project; to accept it, run the command in a folder that holds it"
        } else if fs::read(&golden).ok() != fs::read(files.path(Role::Expected)).ok() {
            "the golden has changed since its check failed; run the test again"
        } else {
            return Ok((golden, png));
        };
        Err(Error::new(ErrorKind::Mismatch, problem).about(golden.display()))
    }
}
