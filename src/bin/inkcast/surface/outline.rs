//! The path or text that a surface is made from.

use std::path::PathBuf;

use inkcast::kurbo::{BezPath, Shape};
use inkcast::{Text, curve::PathData};

use crate::draw::warn;
use crate::failure::{About, Result};
use crate::fonts::FontOptions;
use crate::input::PathInput;

/// The default tolerance, as a share of an outline's size or of an em.
const FINENESS: f64 = 1.0 / 4000.0;

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("outline").required(true))]
#[command(mut_group("FontOptions", |group| group.conflicts_with_all(["data", "file"])))]
pub(crate) struct OutlineOptions {
    /// SVG path data, or - for standard input
    #[arg(group = "outline")]
    data: Option<String>,

    /// Read the path data from a file, or - for standard input
    #[arg(long, value_name = "FILE", group = "outline")]
    file: Option<PathBuf>,

    /// Use the outline of this text
    #[arg(long, group = "outline")]
    text: Option<String>,

    /// Units an em, for --text
    #[arg(long, visible_alias = "font-size", value_name = "N", default_value_t = 32.0)]
    #[arg(conflicts_with_all = ["data", "file"])]
    size: f64,

    #[command(flatten)]
    fonts: FontOptions,
}

pub(super) struct Outline {
    pub(super) path: PathData,
    pub(super) default_tolerance: f64,
}

impl std::str::FromStr for Outline {
    type Err = inkcast::Error;

    fn from_str(data: &str) -> inkcast::Result<Self> {
        let path: PathData = data.parse()?;
        let size = path.bounding_box().size().max_side();
        let default_tolerance = FINENESS * if size.is_normal() { size } else { 1.0 };
        Ok(Self { path, default_tolerance })
    }
}

impl OutlineOptions {
    /// Path data as it is, or the outline of the text.
    pub(super) fn read(&self) -> Result<Outline> {
        let Some(string) = &self.text else {
            return PathInput { data: self.data.clone(), file: self.file.clone() }.parse();
        };
        let outline = outline_of_text(string, self.size, &self.fonts)?
            .to_svg()
            .parse::<Outline>()
            .about("--text")?;
        Ok(Outline { default_tolerance: FINENESS * self.size, ..outline })
    }
}

/// With y down.
pub(super) fn outline_of_text(string: &str, size: f64, fonts: &FontOptions) -> Result<BezPath> {
    let mut text = Text::new(string).size(size);
    if let Some((first, fallbacks)) = fonts.load()?.split_first() {
        text = fallbacks.iter().fold(text.font(first), Text::fallback);
    }
    let layout = text.layout()?;
    if let Some(warning) = layout.warning() {
        warn(&warning);
    }
    if layout.has_color_glyphs() {
        warn("colour glyphs, such as emoji, have no outline and are left out");
    }
    Ok(layout.to_path()?)
}
