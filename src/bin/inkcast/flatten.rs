//! `inkcast flatten`: curves to chords.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use inkcast::curve::{PathData, flatten};

use crate::failure::{About, Failure, Result};
use crate::input::PathInput;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: PathInput,

    /// How far the chords may stray from the curves, in the path's units
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.1)]
    tolerance: f64,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let path: PathData = args.input.parse()?;
    if path.is_empty() {
        return Err(Failure::new("nothing to flatten: the path data is empty"));
    }
    let chords = PathData::from(flatten(&path, args.tolerance)?);
    let mut out = BufWriter::new(io::stdout().lock());
    let written = writeln!(out, "{chords}").and_then(|()| out.flush());
    written.about("standard output")?;
    Ok(ExitCode::SUCCESS)
}
