//! `inkcast diff`: compare two PNGs, or two folders of them.

mod json;

use std::fs;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use inkcast::golden::{Criteria, Failures, Pixels, Region, Report, Status, Tolerance};

use crate::failure::{About, Failure, Result};
use crate::input;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The reference: a PNG, a folder of them, or - for standard input
    expected: PathBuf,

    /// What to compare with it: a PNG, a folder of them, or - for standard input
    actual: PathBuf,

    /// How far a channel may be off, from 0 to 255
    #[arg(long, value_name = "LEVELS", default_value_t = 0)]
    tolerance: u8,

    /// How many pixels of an image may be further off than that, or a share such as 0.5%
    #[arg(long, value_name = "N", default_value = "0", value_parser = parse_max_pixels)]
    max_pixels: Tolerance,

    /// Leave a region out of the comparison; repeat it for more
    #[arg(long, value_name = "X,Y,WxH")]
    ignore: Vec<Region>,

    /// Pass an image that differs only by rounding from one that an earlier inkcast drew
    #[arg(long)]
    allow_rounding: bool,

    /// Write the diff picture, or - for standard output; for folders, a folder for those that fail
    #[arg(short, long, visible_alias = "output-file", value_name = "PATH")]
    output: Option<PathBuf>,

    /// Write a self-contained HTML page, or - for standard output
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Print one JSON object in place of the listing
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(crate) fn run(&self) -> Result<ExitCode> {
        self.check_streams()?;
        let folders = self.compares_folders()?;
        self.check_outputs()?;
        let tolerance = self.max_pixels.levels(self.tolerance).allow_rounding(self.allow_rounding);
        let criteria = self.ignore.iter().copied().fold(Criteria::new(tolerance), Criteria::ignore);
        let mut report = Report::with_criteria(criteria.clone());
        if folders {
            report.add_folders(&self.expected, &self.actual)?;
        } else {
            report.add(input::name(&self.actual), read(&self.expected)?, read(&self.actual)?);
        }
        if let Some(output) = &self.output {
            let write = if folders { save_diffs } else { write_diff };
            unless_unread(write(&report, output))?;
        }
        if let Some(file) = &self.report {
            unless_unread(write_page(&report, file))?;
        }
        unless_unread(self.print(&report, &criteria, folders))?;
        self.advise(&report, folders);
        Ok(ExitCode::from(u8::from(!report.passed())))
    }

    /// Names the option or command that the user may have wanted.
    fn advise(&self, report: &Report, folders: bool) {
        let failed = report.entries().iter().filter(|entry| !entry.passed());
        let mut revisions = failed.filter_map(|entry| entry.comparison()?.rounding_between);
        let has_failures = || Failures::open(&self.actual).is_ok_and(|all| !all.names().is_empty());
        let advice = if revisions.any(|(expected, actual)| expected < actual) {
            "--allow-rounding passes images that differ only by an upgrade of inkcast".into()
        } else if folders && has_failures() {
            format!(
                "to see the failures of a test run, use: inkcast review {}",
                self.actual.display()
            )
        } else {
            return;
        };
        let _ = writeln!(io::stderr(), "inkcast: {advice}");
    }

    fn outputs(&self) -> impl Iterator<Item = &Path> {
        self.output.as_deref().into_iter().chain(self.report.as_deref())
    }

    fn check_streams(&self) -> Result<()> {
        let printed = self.outputs().filter(|path| is_stream(path)).count();
        let problem = if is_stream(&self.expected) && is_stream(&self.actual) {
            "only one of the two images can be standard input"
        } else if printed + usize::from(self.json) > 1 {
            "only one of --output, --report and --json can use standard output"
        } else if self.output.as_deref().is_some_and(is_stream) && io::stdout().is_terminal() {
            "standard output is a terminal; redirect it, or give --output a file"
        } else {
            return Ok(());
        };
        Err(Failure::new(problem))
    }

    fn compares_folders(&self) -> Result<bool> {
        let is_folder = |path: &Path| -> Result<bool> {
            Ok(!is_stream(path) && fs::metadata(path).about(path.display())?.is_dir())
        };
        let (folder, file) = match (is_folder(&self.expected)?, is_folder(&self.actual)?) {
            (true, false) => (&self.expected, &self.actual),
            (false, true) => (&self.actual, &self.expected),
            (folders, _) => return Ok(folders),
        };
        let (folder, file) = (folder.display(), input::name(file));
        Err(Failure::new(format!(
            "{folder} is a folder and {file} is not; give two files or two folders"
        )))
    }

    /// Refuses, before anything is written, an output that would spoil an input or the other output.
    fn check_outputs(&self) -> Result<()> {
        let inputs = [&self.expected, &self.actual].map(|path| resolve(path));
        for output in self.outputs() {
            let Some(target) = resolve(output) else { continue };
            // A page beside the images is harmless.
            let is_png = target.extension().is_some_and(|end| end.eq_ignore_ascii_case("png"));
            let is_picture = is_png || Some(output) == self.output.as_deref();
            let spoils =
                |input: &PathBuf| *input == target || (is_picture && target.starts_with(input));
            if inputs.iter().flatten().any(spoils) {
                let problem = "would write over or among the images that are compared";
                return Err(Failure::new(problem)).about(output.display());
            }
        }
        let [output, report] = [&self.output, &self.report].map(|path| resolve(path.as_ref()?));
        if output.is_some() && output == report {
            return Err(Failure::new("--output and --report name the same file"));
        }
        Ok(())
    }

    fn print(&self, report: &Report, criteria: &Criteria, folders: bool) -> Result<()> {
        let mut out: BufWriter<Box<dyn Write>> = if self.outputs().any(is_stream) {
            BufWriter::new(Box::new(io::stderr()))
        } else {
            BufWriter::new(Box::new(io::stdout()))
        };
        let written = if self.json {
            json::write(&mut out, report, criteria)
        } else {
            write_listing(&mut out, report, folders)
        };
        written.and_then(|()| out.flush()).about("standard output")
    }
}

fn parse_max_pixels(text: &str) -> std::result::Result<Tolerance, &'static str> {
    let tolerance = match text.trim().strip_suffix('%') {
        Some(share) => (share.trim().parse().ok())
            .filter(|percent| (0.0..=100.0).contains(percent))
            .map(|percent| Tolerance::EXACT.max_percent(percent)),
        None => text.trim().parse().ok().map(|count| Tolerance::EXACT.max_pixels(count)),
    };
    tolerance.ok_or("expected a whole number of pixels, or a share from 0% to 100% such as 0.5%")
}

pub(crate) fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The path without links, as far as it exists. `None` for a standard stream.
fn resolve(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok().filter(|_| !is_stream(path))?;
    path.ancestors().find_map(|known| {
        let mut resolved = known.canonicalize().ok()?;
        resolved.extend(path.strip_prefix(known).ok()?);
        Some(resolved)
    })
}

/// The verdict stands even if the reader of our output has left.
pub(crate) fn unless_unread(written: Result<()>) -> Result<()> {
    written.or_else(|failure| if failure.is_closed_pipe() { Ok(()) } else { Err(failure) })
}

fn read(file: &Path) -> Result<Pixels> {
    Pixels::decode_png(&input::read_bytes(file)?).about(input::name(file))
}

fn write_diff(report: &Report, file: &Path) -> Result<()> {
    for entry in report.entries() {
        match entry.diff_image()? {
            Some(diff) if is_stream(file) => {
                diff.write_png(io::stdout()).about("standard output")?
            }
            Some(diff) => diff.save(file)?,
            None => {}
        }
    }
    Ok(())
}

fn save_diffs(report: &Report, folder: &Path) -> Result<()> {
    if is_stream(folder) || folder.extension().is_some_and(|end| end.eq_ignore_ascii_case("png")) {
        return Err(Failure::new("when folders are compared, --output takes a folder"));
    }
    for entry in report.entries().iter().filter(|entry| entry.status() == Status::Changed) {
        let Some(diff) = entry.diff_image()? else { continue };
        let file = folder.join(entry.name());
        let parent = file.parent().unwrap_or(folder);
        fs::create_dir_all(parent).about(parent.display())?;
        diff.save(file)?;
    }
    Ok(())
}

pub(crate) fn write_page(report: &Report, file: &Path) -> Result<()> {
    if is_stream(file) {
        report.write_html(BufWriter::new(io::stdout())).about("standard output")
    } else {
        Ok(report.save_html(file)?)
    }
}

pub(crate) fn write_listing(
    out: &mut impl Write,
    report: &Report,
    folders: bool,
) -> io::Result<()> {
    for entry in report.entries() {
        if !folders {
            writeln!(out, "{}: {entry}", entry.status())?;
        } else if entry.status() != Status::Identical {
            // A line break in a name must not pass for another line of the listing.
            let name = entry.name().to_string_lossy().replace(char::is_control, "\u{FFFD}");
            let finding = entry.to_string().replace('\n', "\n           ");
            writeln!(out, "{:<10} {name}: {finding}", entry.status())?;
        }
    }
    if folders { writeln!(out, "{}", report.summary()) } else { Ok(()) }
}
