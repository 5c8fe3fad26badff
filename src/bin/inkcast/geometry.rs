//! `inkcast combine` and `inkcast offset`: filled shapes in, path data out.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::FilledPath;
use inkcast::curve::PathData;

use crate::draw::stroke::Join;
use crate::draw::warn;
use crate::failure::{About, Failure, Result};
use crate::input::PathInput;
use crate::path::Rule;

#[derive(clap::Args)]
pub(crate) struct CombineArgs {
    /// What to keep. One shape alone only loses its own overlaps
    operation: Operation,

    /// Each shape as SVG path data, or - for standard input
    #[arg(required_unless_present = "file")]
    data: Vec<String>,

    /// Read a shape from a file; repeat it for several
    #[arg(long, value_name = "FILE", conflicts_with = "data")]
    file: Vec<PathBuf>,

    /// Which parts of a path that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero")]
    fill_rule: Rule,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Operation {
    /// What any of the shapes fills
    Union,
    /// What all of them fill
    #[value(alias = "intersection")]
    Intersect,
    /// What the first fills and no other does
    #[value(alias = "difference")]
    Subtract,
    /// What an odd number of them fill
    Xor,
}

impl CombineArgs {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let given = self.data.into_iter().map(|data| PathInput { data: Some(data), file: None });
        let inputs: Vec<_> = given
            .chain(self.file.into_iter().map(|file| PathInput { data: None, file: Some(file) }))
            .collect();
        if inputs.iter().filter(|input| input.reads_stdin()).count() > 1 {
            return Err(Failure::new("only one shape can come from standard input"));
        }
        let combine = match self.operation {
            Operation::Union => FilledPath::union,
            Operation::Intersect => FilledPath::intersect,
            Operation::Subtract => FilledPath::subtract,
            Operation::Xor => FilledPath::xor,
        };
        let shapes = inputs.iter().zip(1..).map(|(input, number)| {
            read(input, self.fill_rule)
                .map_err(|failure| Failure::new(format!("shape {number}: {failure}")))
        });
        print(
            &shapes
                .reduce(|all, next| Ok(combine(&all?, &next?)?))
                .transpose()?
                .unwrap_or_default(),
        )
    }
}

#[derive(clap::Args)]
pub(crate) struct OffsetArgs {
    #[command(flatten)]
    input: PathInput,

    /// How far to grow the shape, in its own units; a negative distance shrinks it
    #[arg(long, value_name = "D")]
    by: f64,

    /// The corners that open up
    #[arg(long, default_value = "miter")]
    join: Join,

    /// How far a miter may reach from its corner, in multiples of the distance
    #[arg(long, value_name = "N", default_value_t = 4.0)]
    miter_limit: f64,

    /// Which parts of a path that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero")]
    fill_rule: Rule,
}

impl OffsetArgs {
    pub(crate) fn run(self) -> Result<ExitCode> {
        print(&read(&self.input, self.fill_rule)?.offset(
            self.by,
            self.join.into(),
            self.miter_limit,
        )?)
    }
}

fn read(input: &PathInput, rule: Rule) -> Result<FilledPath> {
    let data = input.parse::<PathData>()?;
    // It is no error, since an empty result may be piped on.
    if data.is_empty() {
        warn("the path data is empty");
    }
    Ok(FilledPath::new(data, rule.into())?)
}

fn print(shape: &FilledPath) -> Result<ExitCode> {
    if !shape.is_empty() {
        let mut out = BufWriter::new(io::stdout().lock());
        let written = writeln!(out, "{}", PathData::from(shape.path().clone()));
        written.and_then(|()| out.flush()).about("standard output")?;
    }
    Ok(ExitCode::SUCCESS)
}
