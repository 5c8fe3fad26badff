//! The options that set text on a path.

use inkcast::Text;
use inkcast::curve::{ArcLength, PathData};

use crate::failure::{About, Result};

/// How closely the baseline follows the path, in pixels.
const TOLERANCE: f64 = 1e-6;

#[derive(clap::Args)]
#[command(next_help_heading = "Layout options")]
pub(super) struct AlongOptions {
    /// Set the baseline on SVG path data, such as "M0 0Q150 -100 300 0"
    #[arg(long, value_name = "DATA", conflicts_with = "fit")]
    along: Option<String>,

    /// Slide the text along the path, by pixels or by a share of its length such as 25%
    #[arg(long, value_name = "N", requires = "along", value_parser = parse_offset)]
    along_offset: Option<Offset>,
}

#[derive(Clone, Copy)]
enum Offset {
    Pixels(f64),
    Percent(f64),
}

impl AlongOptions {
    pub(super) fn is_given(&self) -> bool {
        self.along.is_some()
    }

    pub(super) fn apply(&self, text: Text) -> Result<Text> {
        let Some(data) = &self.along else { return Ok(text) };
        let path: PathData = data.parse::<PathData>().about("--along")?;
        let path = ArcLength::new(&path, TOLERANCE).about("--along")?;
        Ok(text.along(&path).along_offset(match self.along_offset {
            Some(Offset::Pixels(pixels)) => pixels,
            Some(Offset::Percent(percent)) => percent / 100.0 * path.length(),
            None => 0.0,
        }))
    }
}

fn parse_offset(text: &str) -> std::result::Result<Offset, &'static str> {
    let offset = match text.strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(Offset::Percent),
        None => text.strip_suffix("px").unwrap_or(text).trim().parse().map(Offset::Pixels),
    };
    offset.map_err(|_| "expected pixels, like 40, or a share of the path, like 25%")
}
