//! One named image of a report.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::golden::{Comparison, Criteria, Pixels};
use crate::{Error, Image, Result};

/// How an image fared. The first three are failures. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The two images differ by more than the tolerance, or in size.
    Changed,
    /// There is only an expected image.
    Missing,
    /// There is only an actual image.
    New,
    /// The two images differ, within the tolerance.
    Tolerated,
    /// The two images have the same pixels.
    Identical,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Changed => "changed",
            Self::Missing => "missing",
            Self::New => "new",
            Self::Tolerated => "tolerated",
            Self::Identical => "identical",
        })
    }
}

/// Where an image can be had again.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Memory(Pixels),
}

impl Source {
    fn load(&self) -> Result<Cow<'_, Pixels>> {
        match self {
            Self::File(path) => Pixels::open(path).map(Cow::Owned),
            Self::Memory(pixels) => Ok(Cow::Borrowed(pixels)),
        }
    }
}

/// One named image of a [`Report`](super::Report). It displays as what was found.
#[derive(Clone, Debug)]
pub struct Entry {
    name: PathBuf,
    /// Expected, then actual.
    sources: [Option<Source>; 2],
    comparison: Option<Comparison>,
    pub(super) criteria: Criteria,
    /// For the failure of a test, whose expected image is a golden, the command that accepts it.
    pub(super) accept_command: Option<String>,
}

impl Entry {
    /// Fails with an error for each side that cannot be read.
    pub(crate) fn new(
        name: PathBuf,
        sources: [Option<Source>; 2],
        criteria: &Criteria,
    ) -> Result<Self, Vec<Error>> {
        let comparison = match load(&sources) {
            [Ok(expected), Ok(actual)] => {
                expected.zip(actual).map(|(e, a)| criteria.compare(&e, &a))
            }
            sides => return Err(sides.into_iter().filter_map(Result::err).collect()),
        };
        Ok(Self { name, sources, comparison, criteria: criteria.clone(), accept_command: None })
    }

    pub(crate) fn of_failure(self, accept_command: String) -> Self {
        Self { accept_command: Some(accept_command), ..self }
    }

    pub(super) fn of_pixels(
        name: PathBuf,
        expected: Pixels,
        actual: Pixels,
        criteria: &Criteria,
    ) -> Self {
        let comparison = Some(criteria.compare(&expected, &actual));
        Self {
            name,
            sources: [expected, actual].map(|side| Some(Source::Memory(side))),
            comparison,
            criteria: criteria.clone(),
            accept_command: None,
        }
    }

    /// The image's path within the compared folders, or the name that it was added under.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// For a failed golden test, the shell command that accepts its picture.
    pub fn accept_command(&self) -> Option<&str> {
        self.accept_command.as_deref()
    }

    /// How the image fared.
    pub fn status(&self) -> Status {
        match &self.comparison {
            Some(found) if !found.passed() => Status::Changed,
            Some(found) if found.differing > 0 => Status::Tolerated,
            Some(_) => Status::Identical,
            None if self.sources[0].is_some() => Status::Missing,
            None => Status::New,
        }
    }

    /// Whether both sides have the image, and it is within the tolerance.
    pub fn passed(&self) -> bool {
        self.comparison.is_some_and(|found| found.passed())
    }

    /// What the comparison found, or `None` if only one side has the image.
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    /// The pair's [`Criteria::diff_image`], or `None` if only one side has the image.
    ///
    /// # Errors
    ///
    /// As for [`Criteria::diff_image`], or if a file can no longer be read.
    pub fn diff_image(&self) -> Result<Option<Image>> {
        let [expected, actual] = load(&self.sources);
        self.draw_diff(expected?.as_deref(), actual?.as_deref())
    }

    /// The expected, actual and diff pictures, where there are any.
    pub(super) fn pictures(&self) -> Result<[Option<Image>; 3]> {
        let [expected, actual] = load(&self.sources);
        let (expected, actual) = (expected?, actual?);
        let diff = self.draw_diff(expected.as_deref(), actual.as_deref())?;
        let picture = |side: Option<Cow<Pixels>>| side.map(|side| side.to_image()).transpose();
        Ok([picture(expected)?, picture(actual)?, diff])
    }

    fn draw_diff(
        &self,
        expected: Option<&Pixels>,
        actual: Option<&Pixels>,
    ) -> Result<Option<Image>> {
        let (Some(expected), Some(actual)) = (expected, actual) else { return Ok(None) };
        let drawn = self.criteria.diff_image(expected, actual);
        drawn.map(Some).map_err(|error| error.about(self.name.display()))
    }
}

fn load(sources: &[Option<Source>; 2]) -> [Result<Option<Cow<'_, Pixels>>>; 2] {
    sources.each_ref().map(|source| source.as_ref().map(Source::load).transpose())
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.comparison, self.status()) {
            (Some(found), _) => found.fmt(f),
            (None, _) if self.accept_command.is_some() => {
                f.write_str("the golden is missing or damaged")
            }
            (None, Status::Missing) => f.write_str("only in the expected folder"),
            (None, _) => f.write_str("only in the actual folder"),
        }
    }
}
