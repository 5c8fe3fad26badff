//! The options of every command that draws, and where its picture goes.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use inkcast::kurbo::Affine;
use inkcast::{Color, Compression, Frame, Picture, curve, raster::SimdLevel};

use crate::failure::{About, Result};
use crate::preview;
use crate::progress::Progress;

#[derive(clap::Args)]
#[command(next_help_heading = "Picture options")]
pub(crate) struct DrawOptions {
    /// The file to write: .png, .svg for the outlines, or - [default: standard output, or a preview on a terminal]
    #[arg(short, long, visible_alias = "output-file", value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// A fixed size in pixels, with no margin added [default: fit the content]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    canvas: Option<(u32, u32)>,

    /// Where the drawing's (0, 0) lands; fractions count
    #[arg(long, value_name = "X,Y", value_parser = parse_point)]
    origin: Option<(f64, f64)>,

    /// Space around fitted content, in pixels [default: 16]
    #[arg(long, value_name = "N", value_parser = parse_margin)]
    margin: Option<u32>,

    /// A CSS colour, or hex with or without #
    #[arg(long, visible_alias = "foreground", value_name = "C", default_value = "black")]
    pub(crate) color: Color,

    /// The colour behind the drawing; on none, alpha is the coverage
    #[arg(long, value_name = "C", default_value = "white")]
    background: Color,

    /// An SVG transform list, such as "rotate(30) scale(2)", applied before --origin
    #[arg(long, value_name = "T", value_parser = curve::parse_transform)]
    pub(crate) transform: Option<Affine>,

    /// Draw from chords within this many pixels of the curves, instead of exactly
    #[arg(long, value_name = "PX")]
    tolerance: Option<f64>,

    /// The most threads to use; it never changes a pixel [default: all cores]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,

    /// How hard to try for a small PNG
    #[arg(long, value_name = "LEVEL", default_value = "balanced")]
    compression: Effort,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Effort {
    Fast,
    Balanced,
    Best,
}

impl DrawOptions {
    /// The frame that the options describe.
    pub(crate) fn frame(&self) -> Result<Frame> {
        // The rasterizer passes over a bad INKCAST_SIMD, but its user should hear of it.
        SimdLevel::from_env()?;
        let mut frame = Frame::new()
            .background(self.background)
            .threads(self.threads.map_or(0, usize::from))
            .compression(match self.compression {
                Effort::Fast => Compression::Fast,
                Effort::Balanced => Compression::Balanced,
                Effort::Best => Compression::Best,
            });
        if let Some((width, height)) = self.canvas {
            frame = frame.size(width, height);
        }
        if let Some(origin) = self.origin {
            frame = frame.origin(origin);
        }
        if let Some(margin) = self.margin {
            frame = frame.margin(margin);
        }
        if let Some(transform) = self.transform {
            frame = frame.transform(transform);
        }
        if let Some(tolerance) = self.tolerance {
            frame = frame.tolerance(tolerance);
        }
        Ok(frame)
    }

    /// Whether `-o` was given.
    pub(crate) fn names_output(&self) -> bool {
        self.output.is_some()
    }

    /// Whether `-o` asks for standard output.
    pub(crate) fn names_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    /// Sends the picture where the options say.
    pub(crate) fn deliver(&self, picture: Picture<'_>) -> Result<()> {
        let rows = picture.height();
        let progress = Progress::new(rows.into(), "rows");
        let picture =
            picture.on_progress(move |share| progress.advance_to((share * f64::from(rows)) as u64));
        let mut stdout = io::stdout().lock();
        match &self.output {
            Some(file) if file != Path::new("-") => Ok(picture.save(file)?),
            None if stdout.is_terminal() => {
                let preview =
                    preview::half_blocks(&picture.to_image()?, preview::terminal_columns());
                stdout.write_all(preview.as_bytes()).about("standard output")
            }
            _ => picture.write_png(stdout).about("standard output"),
        }
    }

    /// Says why a picture of something came out blank.
    pub(crate) fn warn_if_blank(&self, picture: &Picture<'_>) -> Result<()> {
        if picture.is_blank()? {
            warn(match self.canvas {
                Some(_) => "the picture is blank: the drawing has no area on the canvas",
                None => "the picture is blank: the drawing has no visible area",
            });
        }
        Ok(())
    }
}

pub(crate) fn warn(message: &str) {
    // A closed standard error is no reason to lose the picture.
    let _ = writeln!(io::stderr(), "inkcast: warning: {message}");
}

pub(crate) fn parse_pair<T: FromStr>(text: &str, separators: &[char]) -> Option<(T, T)> {
    let (first, second) = text.split_once(separators)?;
    Some((first.trim().parse().ok()?, second.trim().parse().ok()?))
}

pub(crate) fn parse_size(text: &str) -> std::result::Result<(u32, u32), &'static str> {
    parse_pair(text, &['x', 'X', '×'])
        .ok_or("expected a width and a height in whole pixels, like 640x480")
}

pub(crate) fn parse_point(text: &str) -> std::result::Result<(f64, f64), &'static str> {
    parse_pair(text, &[',']).ok_or("expected two numbers, like 10,20.5")
}

fn parse_margin(text: &str) -> std::result::Result<u32, &'static str> {
    text.trim().parse().map_err(|_| "expected a whole number of pixels, 0 or more")
}
