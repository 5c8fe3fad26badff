//! `inkcast review`, `accept` and `unused`: looking after the goldens of a test suite.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use inkcast::golden::{Failures, unused_goldens};

use crate::diff::{is_stream, unless_unread, write_listing, write_page};
use crate::failure::{About, Failure, Result};

#[derive(clap::Args)]
pub(crate) struct ReviewArgs {
    /// The folder of the failures [default: target/golden-failures]
    folder: Option<PathBuf>,

    /// Where to write the HTML page, or - for standard output [default: report.html in that folder]
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(crate) struct AcceptArgs {
    /// The goldens to replace, as `inkcast review` lists them; the end of a name is enough
    #[arg(value_name = "NAME", required_unless_present = "all")]
    names: Vec<PathBuf>,

    /// Accept every failure
    #[arg(long, conflicts_with = "names")]
    all: bool,

    /// The folder of the failures [default: target/golden-failures]
    #[arg(long, value_name = "FOLDER")]
    from: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(crate) struct UnusedArgs {
    /// The folder of the goldens
    folder: PathBuf,

    /// The command that runs all tests
    #[arg(last = true, default_values = ["cargo", "test"])]
    command: Vec<OsString>,
}

/// A folder that the user names must exist, so that a slip does not pass for a clean run.
fn open(folder: Option<&PathBuf>) -> Result<Failures> {
    let Some(folder) = folder else {
        let folder = Failures::default_folder();
        if !folder.parent().is_some_and(std::path::Path::is_dir) {
            return Err(Failure::new(
                "no target folder here or above; run this in the project, or name the folder of failures",
            ));
        }
        return Ok(Failures::open(folder)?);
    };
    if !folder.ends_with("golden-failures") {
        std::fs::metadata(folder).about(folder.display())?;
    }
    Ok(Failures::open(folder)?)
}

fn print(lines: impl IntoIterator<Item = String>) -> Result<()> {
    let written = lines.into_iter().try_for_each(|line| writeln!(io::stdout(), "{line}"));
    unless_unread(written.about("standard output"))
}

impl ReviewArgs {
    pub(crate) fn run(&self) -> Result<ExitCode> {
        let failures = open(self.folder.as_ref())?;
        let report = failures.report()?;
        let page = self.report.clone().unwrap_or_else(|| failures.report_path());
        if page.extension().is_some_and(|end| end.eq_ignore_ascii_case("png")) {
            return Err(Failure::new("the report is an HTML page, not a PNG"))
                .about(page.display());
        }
        let is_clean = report.entries().is_empty();
        if !is_clean || self.report.is_some() {
            unless_unread(write_page(&report, &page))?;
        }
        if is_stream(&page) {
            // The page is all of the output.
        } else if is_clean {
            print(["no failures to review".into()])?;
        } else {
            unless_unread(
                write_listing(&mut io::stdout(), &report, true).about("standard output"),
            )?;
            let example = report.entries()[0].accept_command().unwrap_or_default();
            print([
                format!("open {} in a browser", page.display()),
                format!("to accept a picture, name it: {example}"),
            ])?;
        }
        Ok(ExitCode::from(u8::from(!is_clean)))
    }
}

impl AcceptArgs {
    pub(crate) fn run(&self) -> Result<ExitCode> {
        let mut failures = open(self.from.as_ref())?;
        let written =
            failures.accept(if self.all { failures.names() } else { self.names.clone() })?;
        if written.is_empty() {
            print(["no failures to accept".into()])?;
        }
        print(written.iter().map(|golden| format!("wrote the golden {}", golden.display())))?;
        Ok(ExitCode::SUCCESS)
    }
}

impl UnusedArgs {
    pub(crate) fn run(&self) -> Result<ExitCode> {
        let mut tests = Command::new(&self.command[0]);
        // Standard output is for the list alone.
        tests.args(&self.command[1..]).stdout(io::stderr());
        let unused = unused_goldens(&self.folder, &mut tests)?;
        print(unused.iter().map(|golden| golden.display().to_string()))?;
        Ok(ExitCode::from(u8::from(!unused.is_empty())))
    }
}
