//! `inkcast text`: draw a string.

mod along;
mod json;
mod source;
mod style;
mod warp;

use std::io::{self, BufWriter};
use std::process::ExitCode;

use inkcast::{Frame, Text};

use crate::draw::stroke::StrokeOptions;
use crate::draw::{DrawOptions, warn};
use crate::failure::{About, Failure, Result};
use crate::fallback::FallbackOptions;
use crate::fonts::FontOptions;
use along::AlongOptions;
use source::Source;
use style::StyleOptions;
use warp::WarpOptions;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    fonts: FontOptions,

    #[command(flatten)]
    fallback: FallbackOptions,

    /// Fit the picture to the ink, not to the lines
    #[arg(long)]
    ink: bool,

    /// Raise coverage to the power 1/G: above 1 small text gets heavier, below 1 lighter
    #[arg(long, value_name = "G", default_value_t = 1.0)]
    gamma: f64,

    /// No anti-aliasing: paint the pixels that are at least half covered, and write a 1-bit PNG
    #[arg(long, conflicts_with = "sdf")]
    mono: bool,

    /// Print the size, boxes, lines and glyphs as JSON; draw only if -o names a file
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    style: StyleOptions,

    #[command(flatten)]
    along: AlongOptions,

    #[command(flatten)]
    warp: WarpOptions,

    #[command(flatten)]
    stroke: StrokeOptions,

    #[command(flatten)]
    draw: DrawOptions,
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        if self.fonts.reads_stdin() && self.source.reads_stdin() {
            return Err(Failure::new("--font and the text cannot both read standard input"));
        }
        if self.draw.reads_stdin() && (self.fonts.reads_stdin() || self.source.reads_stdin()) {
            return Err(Failure::new("--on cannot share standard input with the text or a font"));
        }
        if self.json && self.draw.names_stdout() {
            return Err(Failure::new("--json and -o - cannot both write standard output"));
        }
        let frame = self.draw.frame()?.crop_to_ink(self.ink).gamma(self.gamma).mono(self.mono);
        if (self.mono || self.gamma != 1.0) && self.draw.names_svg() {
            warn("--mono and --gamma change pixels, so they have no effect on an .svg file");
        }
        let layout = self.text(&frame)?.layout()?;
        self.fallback.report(&self.fonts, &layout).map_err(Failure::new)?;
        if self.style.aligns_without_width() && self.draw.is_cornered() && !self.along.is_given() {
            warn(
                "--align only lines the lines up with each other; to place the text on the picture, use --gravity, as in --gravity center",
            );
        }
        if layout.overrun() > 0.0 {
            warn(&format!("the text runs {} px beyond its path", layout.overrun().ceil()));
        }
        let scene = self.warp.apply(&layout, self.draw.transform.unwrap_or_default())?;
        let scene = frame.apply_effect(&scene, &self.draw.shadows());
        let picture = frame.place(&scene);
        if self.json && !self.draw.names_output() {
            // Text that is too large to draw can still be measured.
            let too_large =
                |error: &inkcast::Error| error.kind() == inkcast::ErrorKind::LimitExceeded;
            let picture =
                if picture.as_ref().is_err_and(too_large) { None } else { Some(picture?) };
            return print_json(&layout, picture.as_ref());
        }
        let picture = picture?;
        if layout.ink_bounds().is_some() {
            self.draw.warn_if_blank(&picture)?;
        }
        let mut report = Vec::new();
        if self.json {
            json::write(&mut report, &layout, Some(&picture)).about("the JSON report")?;
        }
        self.draw.deliver(picture)?;
        io::Write::write_all(&mut io::stdout(), &report).about("standard output")?;
        Ok(ExitCode::SUCCESS)
    }

    fn text(&self, frame: &Frame) -> Result<Text> {
        let installed = self.fonts.installed()?;
        let fonts = self.fonts.load_from(&installed)?;
        let mut text =
            self.source.text()?.color(self.draw.color).frame(frame.clone()).named_fonts(&installed);
        if let Some(lenders) = self.fallback.lenders(&self.fonts, &installed) {
            text = text.system_fonts(&lenders);
        }
        if let Some((first, fallbacks)) = fonts.split_first() {
            text = fallbacks.iter().fold(text.font(first), Text::fallback);
        }
        if let Some((stroke, color)) =
            self.stroke.stroke(self.draw.color, self.draw.pixels_per_inch())
        {
            text = text.stroke(&stroke, color);
        }
        self.along.apply(self.style.apply(text, self.draw.pixels_per_inch()))
    }
}

fn print_json(
    layout: &inkcast::text::Layout,
    picture: Option<&inkcast::Picture>,
) -> Result<ExitCode> {
    json::write(BufWriter::new(io::stdout().lock()), layout, picture).about("standard output")?;
    Ok(ExitCode::SUCCESS)
}
