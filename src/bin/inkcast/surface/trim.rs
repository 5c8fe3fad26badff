//! The shape that patches are cut to.

use std::path::PathBuf;

use inkcast::FillRule;
use inkcast::curve::PathData;
use inkcast::kurbo::{Affine, Shape};
use inkcast::surface::Patch;

use super::outline::outline_of_text;
use crate::failure::{About, Failure, Result};
use crate::fonts::FontOptions;
use crate::input::PathInput;
use crate::path::Rule;

/// The share of a patch that text may fill each way.
const TEXT_ROOM: f64 = 0.9;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Trim options", group = clap::ArgGroup::new("cut"))]
#[command(mut_group("FontOptions", |group| group.requires("trim_text")))]
pub(super) struct TrimOptions {
    /// Keep only what this path data encloses of each patch, where x is u and y is v, from 0 to 1
    #[arg(long, value_name = "DATA", group = "cut")]
    trim: Option<String>,

    /// Read that path data from a file
    #[arg(long, value_name = "FILE", group = "cut")]
    trim_file: Option<PathBuf>,

    /// Keep only these letters, fitted to each patch, which read along u with v up
    #[arg(long, value_name = "TEXT", group = "cut")]
    trim_text: Option<String>,

    /// Which parts of a trim that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero", requires = "cut")]
    fill_rule: Rule,

    #[command(flatten)]
    fonts: FontOptions,
}

impl TrimOptions {
    pub(super) fn read(&self, patches: &[Patch]) -> Result<Option<(PathData, FillRule)>> {
        let path = match (&self.trim_text, &self.trim, &self.trim_file) {
            (Some(text), ..) => self.lettering(text, &patches[0])?,
            (_, None, None) => return Ok(None),
            (_, data, file) => {
                PathInput { data: data.clone(), file: file.clone() }.parse().about("--trim")?
            }
        };
        Ok(Some((path, self.fill_rule.into())))
    }

    /// The letters in the middle of the unit square, in their true proportions on the first patch.
    fn lettering(&self, text: &str, patch: &Patch) -> Result<PathData> {
        let path = outline_of_text(text, 32.0, &self.fonts)?;
        let ink = Some(path.bounding_box())
            .filter(|ink| !ink.is_zero_area())
            .ok_or_else(|| Failure::new("--trim-text has no ink"))?;
        let sides = patch
            .derivatives(0.5, 0.5)
            .map(|side| side.iter().map(|own| own * own).sum::<f64>().sqrt());
        let [width, height] =
            if sides.iter().all(|side| side.is_normal()) { sides } else { [1.0; 2] };
        let scale = TEXT_ROOM * (width / ink.width()).min(height / ink.height());
        let fit = Affine::translate(-ink.center().to_vec2())
            .then_scale_non_uniform(scale / width, -scale / height);
        Ok((fit.then_translate((0.5, 0.5).into()) * path).into())
    }
}
