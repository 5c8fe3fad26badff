//! `inkcast text`: draw a string.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use inkcast::{Font, Text};

use crate::draw::{DrawOptions, warn};
use crate::failure::{About, Failure, Result};
use crate::input;
use crate::stroke::StrokeOptions;

/// The most missing characters that a warning lists.
const MAX_LISTED: usize = 32;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    source: Source,

    /// A TrueType or OpenType font, or - for standard input [default: Inter, built in]
    #[arg(long, visible_alias = "font-file", value_name = "FILE")]
    font: Option<PathBuf>,

    /// Which face of a font collection, from 0
    #[arg(long, value_name = "N", default_value_t = 0, requires = "font")]
    face_index: u32,

    /// Pixels an em
    #[arg(long, visible_alias = "font-size", value_name = "PX", default_value_t = 32.0)]
    size: f64,

    /// Axes of a variable font, such as wght=700,wdth=80
    #[arg(long, value_name = "LIST")]
    variations: Vec<String>,

    /// OpenType features, such as -liga,smcp
    #[arg(long, value_name = "LIST")]
    features: Vec<String>,

    /// Fit the picture to the ink, not to the lines
    #[arg(long)]
    ink: bool,

    #[command(flatten)]
    stroke: StrokeOptions,

    #[command(flatten)]
    draw: DrawOptions,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Source {
    /// The text, taken literally; put -- before text that starts with a hyphen
    #[arg(allow_negative_numbers = true)]
    text: Option<String>,

    /// The text as an option, the way hb-view takes it
    #[arg(long = "text", value_name = "TEXT")]
    text_option: Option<String>,

    /// Read the text from a file in UTF-8 or UTF-16, or - for standard input
    #[arg(long, value_name = "FILE")]
    text_file: Option<PathBuf>,

    /// The text as hexadecimal code points, such as U+41,U+42
    #[arg(long, value_name = "LIST", value_parser = parse_code_points)]
    unicodes: Option<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let frame = self.draw.frame()?.crop_to_ink(self.ink);
        let font = self.open_font()?.with_variations(&self.variations.join(","))?;
        let mut text =
            Text::new(self.source.read()?).font(&font).size(self.size).color(self.draw.color);
        if let Some((stroke, color)) = self.stroke.stroke(self.draw.color) {
            text = text.stroke(&stroke, color);
        }
        let layout = text.features(self.features.join(",")).layout()?;
        if !layout.missing().is_empty() {
            warn(&format!("the font has no glyph for {}", list_code_points(layout.missing())));
        }
        let scene = layout.to_scene()?;
        let picture = frame.place(&scene)?;
        if layout.ink_bounds().is_some() {
            self.draw.warn_if_blank(&picture)?;
        }
        self.draw.deliver(&picture)?;
        Ok(ExitCode::SUCCESS)
    }

    fn open_font(&self) -> Result<Font> {
        let Some(file) = &self.font else {
            return Ok(Font::builtin());
        };
        if file != Path::new("-") {
            return Ok(Font::open_face(file, self.face_index)?);
        }
        if self.source.text_file.as_ref() == Some(file) {
            return Err(Failure::new("--font and --text-file cannot both read standard input"));
        }
        Font::from_bytes(input::read_bytes(file)?, self.face_index).about(input::name(file))
    }
}

impl Source {
    fn read(self) -> Result<String> {
        match self.text_file {
            Some(file) => input::read_text(&file),
            None => Ok(self.text.or(self.text_option).or(self.unicodes).unwrap_or_default()),
        }
    }
}

fn parse_code_points(list: &str) -> std::result::Result<String, String> {
    let items = list.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
    let parse = |item: &str| {
        let digits =
            ["U+", "u+", "0x", "0X", "\\u"].iter().find_map(|prefix| item.strip_prefix(prefix));
        let number = u32::from_str_radix(digits.unwrap_or(item), 16).ok();
        number
            .and_then(char::from_u32)
            .ok_or_else(|| format!("{item} is not a Unicode character like U+20AC"))
    };
    items.filter(|item| !item.is_empty()).map(parse).collect()
}

fn list_code_points(characters: &[char]) -> String {
    let listed = characters.iter().take(MAX_LISTED);
    let mut names: Vec<_> = listed.map(|&c| format!("U+{:04X}", u32::from(c))).collect();
    if characters.len() > MAX_LISTED {
        names.push(format!("and {} more", characters.len() - MAX_LISTED));
    }
    names.join(", ")
}
