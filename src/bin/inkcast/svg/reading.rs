//! The options that say how a document is read.

use std::ffi::OsString;
use std::path::PathBuf;

use inkcast::svg::{GenericFamily, SvgOptions};

use crate::draw::length::WholeLength;
use crate::failure::Result;
use crate::fallback::FallbackOptions;
use crate::fonts::FontOptions;
use crate::input;

#[derive(clap::Args)]
pub(super) struct ReadingOptions {
    /// Scale to this width, keeping the aspect ratio
    #[arg(short, long, value_name = "PX", value_parser = parse_side)]
    width: Option<WholeLength>,

    /// Scale to this height; with --width too, to the largest size that fits in both [short: -h PX]
    #[arg(long, value_name = "PX", value_parser = parse_side)]
    height: Option<WholeLength>,

    /// Multiply the size, after --width and --height
    #[arg(short = 'z', long, visible_alias = "zoom", value_name = "K", default_value = "1", value_parser = parse_scale)]
    scale: f64,

    /// rsvg-convert needs this for what inkcast always does
    #[arg(short = 'a', long, hide = true)]
    keep_aspect_ratio: bool,

    /// Draw only the element with this id, cut to its ink
    #[arg(long, alias = "export-id", value_name = "ID")]
    id: Option<String>,

    /// Cut the picture to the ink of the drawing, instead of to its viewport
    #[arg(long, alias = "export-area-drawing")]
    ink: bool,

    /// A CSS file to apply before the document's own styles; repeat it for several
    #[arg(long, value_name = "FILE")]
    stylesheet: Vec<PathBuf>,

    /// The reader's languages, such as de or fr-CA,fr, for systemLanguage and local letter forms [default: en]
    #[arg(long, alias = "languages", value_name = "TAGS", value_delimiter = ',')]
    language: Vec<String>,

    /// Read the images, style sheets and fonts that a document links to, if they lie in this folder
    #[arg(long, value_name = "DIR")]
    allow_files: Option<PathBuf>,

    #[command(flatten)]
    fallback: FallbackOptions,

    #[command(flatten)]
    pub(super) fonts: FontOptions,

    /// The family that `serif` stands for
    #[arg(long, value_name = "NAME")]
    serif_family: Option<String>,

    /// The family that `sans-serif` stands for
    #[arg(long, value_name = "NAME")]
    sans_serif_family: Option<String>,

    /// The family that `monospace` stands for
    #[arg(long, value_name = "NAME")]
    monospace_family: Option<String>,

    /// The family that `cursive` stands for
    #[arg(long, value_name = "NAME")]
    cursive_family: Option<String>,

    /// The family that `fantasy` stands for
    #[arg(long, value_name = "NAME")]
    fantasy_family: Option<String>,
}

fn parse_side(text: &str) -> std::result::Result<WholeLength, &'static str> {
    let side = text.parse().ok().filter(|side: &WholeLength| !side.is_zero());
    side.ok_or("expected a whole number of pixels, 1 or more, or a length like 2in or 50mm")
}

fn parse_scale(text: &str) -> std::result::Result<f64, &'static str> {
    let scale = text.trim().parse().ok().filter(|scale: &f64| *scale > 0.0 && scale.is_finite());
    scale.ok_or("expected a positive number, like 2 or 0.5")
}

impl ReadingOptions {
    pub(super) fn to_library(&self, dpi: f64) -> Result<SvgOptions> {
        let mut options =
            SvgOptions::new().scale(self.scale).strict(self.fallback.strict).crop_to_ink(self.ink);
        let pixels = |side: &WholeLength| side.pixels(dpi);
        options = self.width.iter().map(pixels).fold(options, SvgOptions::width);
        options = self.height.iter().map(pixels).fold(options, SvgOptions::height);
        options = self.id.iter().fold(options, SvgOptions::element);
        options = self.language.iter().map(|tag| tag.trim()).fold(options, SvgOptions::language);
        options = self.allow_files.iter().fold(options, SvgOptions::allow_files);
        for file in &self.stylesheet {
            options = options.style_sheet(input::read_text(file)?);
        }
        self.with_fonts(options)
    }

    fn with_fonts(&self, mut options: SvgOptions) -> Result<SvgOptions> {
        let installed = self.fonts.installed()?;
        if self.fonts.names_a_font() {
            options = self.fonts.load_from(&installed)?.iter().fold(options, SvgOptions::font);
        }
        options = self.fallback.lenders(&self.fonts, &installed).iter().fold(
            options,
            |options, lenders| {
                // The document's families are looked for on the machine only if that was asked for.
                match self.fallback.system_fonts {
                    true => options.system_fonts(lenders),
                    false => options.system_fonts(&lenders.clone().only_for_missing()),
                }
            },
        );
        options = self
            .fonts
            .in_folders()
            .filter(|_| !self.fallback.system_fonts)
            .iter()
            .fold(options, SvgOptions::named_fonts);
        for (generic, name) in [
            (GenericFamily::Serif, &self.serif_family),
            (GenericFamily::SansSerif, &self.sans_serif_family),
            (GenericFamily::Monospace, &self.monospace_family),
            (GenericFamily::Cursive, &self.cursive_family),
            (GenericFamily::Fantasy, &self.fantasy_family),
        ] {
            options =
                name.iter().fold(options, |options, name| options.generic_family(generic, name));
        }
        Ok(options)
    }
}

/// The command line with `-h 200` spelt out as a height, as resvg and rsvg-convert take it. With no
/// number, `-h` still asks for help.
pub(crate) fn with_height_spelt_out(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_number = |text: &str| {
        text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains(".svg")
    };
    let end = arguments.iter().position(|argument| argument == "--").unwrap_or(arguments.len());
    for index in 2..end {
        let next = arguments.get(index + 1).and_then(|next| next.to_str()).unwrap_or_default();
        match arguments[index]
            .to_str()
            .and_then(|own| own.strip_prefix("-h"))
            .filter(|_| arguments[1] == "svg")
        {
            Some("") if is_number(next) => arguments[index] = "--height".into(),
            Some(rest) if is_number(rest.trim_start_matches('=')) => {
                arguments[index] = format!("--height={}", rest.trim_start_matches('=')).into()
            }
            _ => {}
        }
    }
    arguments
}
