//! The small text file that says which golden a failure's pictures belong to.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::golden::Criteria;
use crate::{Error, ErrorKind, Result};

const HEADER: &str = "inkcast golden failure";

/// What a failed check asked for.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// From the folder of the failure, so that it holds in any copy of the project.
    pub(super) golden: PathBuf,
    /// How many of the folders on the way to the golden did not exist yet.
    pub(super) new_folders: usize,
    pub(super) criteria: Criteria,
}

impl Record {
    /// The record of a check of `golden`, to be kept in `folder`, which exists.
    pub(crate) fn new(folder: &Path, golden: &Path, criteria: &Criteria) -> Result<Self> {
        let (folder, golden) = (folder.canonicalize()?, std::path::absolute(golden)?);
        let mut above = golden.ancestors().skip(1).enumerate();
        let (new_folders, existing) =
            above.find(|(_, above)| above.is_dir()).unwrap_or((0, &golden));
        let golden =
            existing.canonicalize()?.join(golden.strip_prefix(existing).unwrap_or(&golden));
        let relative = folder.ancestors().enumerate().find_map(|(steps, shared)| {
            Some(Path::new(&"../".repeat(steps)).join(golden.strip_prefix(shared).ok()?))
        });
        Ok(Self { golden: relative.unwrap_or(golden), new_folders, criteria: criteria.clone() })
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        let read = || {
            let (fields, golden) = text
                .trim_start_matches('\u{feff}')
                .trim_start()
                .strip_prefix(HEADER)?
                .split_once("\ngolden ")?;
            let golden = golden.trim_end().into();
            let mut record = Self { golden, new_folders: 0, criteria: Criteria::default() };
            let Criteria { tolerance, ignored } = &mut record.criteria;
            tolerance.allows_rounding = true;
            for (name, value) in fields.lines().filter_map(|line| line.trim().split_once(' ')) {
                match name {
                    "levels" => tolerance.levels = value.parse().ok()?,
                    "max-pixels" => tolerance.max_pixels = value.parse().ok()?,
                    "max-percent" => *tolerance = tolerance.max_percent(value.parse().ok()?),
                    "ignore" => ignored.push(value.parse().ok()?),
                    "new-folders" => record.new_folders = value.parse().ok()?,
                    // A later release may add fields.
                    _ => {}
                }
            }
            Some(record).filter(|record| crate::golden::folder::is_png(&record.golden))
        };
        read().ok_or_else(|| {
            Error::new(
                ErrorKind::Syntax,
                "the record of a failure is damaged; delete it, or run its test again",
            )
        })
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Criteria { tolerance, ignored } = &self.criteria;
        writeln!(f, "{HEADER}\nlevels {}\nmax-pixels {}", tolerance.levels, tolerance.max_pixels)?;
        writeln!(f, "max-percent {}\nnew-folders {}", tolerance.percent(), self.new_folders)?;
        for region in ignored.iter().filter(|region| region.width > 0 && region.height > 0) {
            writeln!(f, "ignore {region}")?;
        }
        // Last, since a path may hold any character.
        writeln!(f, "golden {}", self.golden.display())
    }
}
