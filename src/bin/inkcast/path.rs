//! `inkcast path`: fill SVG path data.

use std::process::ExitCode;

use inkcast::{FillRule, curve::PathData};

use crate::draw::DrawOptions;
use crate::failure::Result;
use crate::input::PathInput;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: PathInput,

    /// Which parts of a path that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero")]
    fill_rule: Rule,

    #[command(flatten)]
    draw: DrawOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Rule {
    #[value(alias = "non-zero")]
    Nonzero,
    #[value(alias = "even-odd")]
    Evenodd,
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let frame = self.draw.frame()?;
        let path: PathData = self.input.parse()?;
        let rule = match self.fill_rule {
            Rule::Nonzero => FillRule::NonZero,
            Rule::Evenodd => FillRule::EvenOdd,
        };
        let image = frame.fill(&path, rule, self.draw.color)?;
        self.draw.warn_if_blank(&image);
        self.draw.deliver(&image)?;
        Ok(ExitCode::SUCCESS)
    }
}
