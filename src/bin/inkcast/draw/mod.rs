//! The options of every command that draws, and where its picture goes.

pub(crate) mod length;
pub(crate) mod preview;
pub(crate) mod progress;
mod shadow;
pub(crate) mod stroke;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use inkcast::kurbo::Affine;
use inkcast::{
    Color, Compression, Effect, Frame, Gravity, Image, Picture, curve, raster::SimdLevel,
};

use crate::draw::length::{WholeLength, parse_sides};
use crate::draw::progress::Progress;
use crate::failure::{About, Failure, Result};
use crate::input;
use shadow::Shadow;

#[derive(clap::Args)]
#[command(next_help_heading = "Picture options")]
pub(crate) struct DrawOptions {
    /// The file to write: .png, .jpg, .webp, .svg for the outlines, or - [default: standard output, or a preview on a terminal]
    #[arg(short, long, visible_alias = "output-file", value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// A fixed size in pixels, with no margin added [default: fit the content]
    #[arg(long, value_name = "WxH", value_parser = parse_canvas)]
    canvas: Option<(WholeLength, WholeLength)>,

    /// Draw over a PNG, JPEG, WebP or GIF, which sets the size; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "canvas")]
    on: Option<PathBuf>,

    /// Where the content sits on --canvas or --on: center, north, southeast and so on
    #[arg(long, value_name = "G", conflicts_with = "origin")]
    gravity: Option<Gravity>,

    /// Where the drawing's (0, 0) lands; fractions count
    #[arg(long, value_name = "X,Y", value_parser = parse_point)]
    origin: Option<(f64, f64)>,

    /// Space around the content: one to four sides as in CSS, like 8 or 8,24 [default: 16 if fitted]
    #[arg(long, value_name = "N[,N[,N[,N]]]", value_parser = parse_margins)]
    margin: Option<[WholeLength; 4]>,

    /// The pixels in an inch, for lengths like 12pt or 5mm; the file records it [default: 96, not recorded]
    #[arg(long, value_name = "N")]
    pub(crate) dpi: Option<f64>,

    /// A CSS colour, or hex with or without #
    #[arg(long, visible_alias = "foreground", value_name = "C", default_value = "black")]
    pub(crate) color: Color,

    /// The colour behind the drawing; on none, alpha is the coverage [default: white]
    #[arg(long, value_name = "C")]
    background: Option<Color>,

    /// A shadow behind the drawing, in pixels; BLUR is the standard deviation. Repeat it for more
    #[arg(long, value_name = "DX,DY,BLUR,COLOR")]
    shadow: Vec<Shadow>,

    /// Write a grey distance field: the edge is 127.5, and SPREAD pixels inside is 255
    #[arg(long, value_name = "SPREAD", conflicts_with_all = ["on", "shadow", "background", "tolerance"])]
    sdf: Option<f64>,

    /// Make each pixel the true mean of the picture, with no seams where shapes meet or hide each other
    #[arg(long)]
    seamless: bool,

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

    /// The quality of a JPEG, from 1 to 100 [default: 90]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    quality: Option<u8>,

    /// Set by a command that has `--quiet`.
    #[arg(skip)]
    pub(crate) is_quiet: bool,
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
        self.frame_on(None)
    }

    /// The same, with another default for the background.
    pub(crate) fn frame_on(&self, background: Option<Color>) -> Result<Frame> {
        // The rasterizer passes over a bad INKCAST_SIMD, but its user should hear of it.
        SimdLevel::from_env()?;
        if self.gravity.is_some() && !self.has_fixed_size() {
            return Err(Failure::new(
                "--gravity needs a picture of a fixed size; add --canvas WxH or --on FILE",
            ));
        }
        if self.quality.is_some() && !self.names_jpeg() {
            self.warn("--quality applies only to JPEG; PNG and WebP are written without loss");
        }
        let has_margin = self.margin.iter().flatten().any(|side| !side.is_zero());
        if has_margin && self.canvas.is_some() && self.gravity.is_none() {
            self.warn(
                "--margin has no effect on a --canvas without --gravity, as in --gravity northwest",
            );
        }
        let mut frame = Frame::new().threads(self.threads.map_or(0, usize::from)).compression(
            match self.compression {
                Effort::Fast => Compression::Fast,
                Effort::Balanced => Compression::Balanced,
                Effort::Best => Compression::Best,
            },
        );
        let dpi = self.pixels_per_inch();
        frame = frame.seamless(self.seamless);
        frame = self.dpi.into_iter().fold(frame, Frame::dpi);
        frame = self.background.or(background).into_iter().fold(frame, Frame::background);
        frame = self.origin.into_iter().fold(frame, Frame::origin);
        frame = self.gravity.into_iter().fold(frame, Frame::gravity);
        frame = self.quality.into_iter().fold(frame, Frame::quality);
        if let Some((width, height)) = self.canvas {
            frame = frame.size(width.pixels(dpi), height.pixels(dpi));
        }
        if let Some(file) = &self.on {
            frame = frame.on(&open_photo(file)?);
        }
        if let Some(margins) = self.margin {
            frame = frame.margins(margins.map(|margin| margin.pixels(dpi)));
        } else if let Some(spread) =
            self.sdf.filter(|&spread| spread > 16.0 && !self.has_fixed_size())
        {
            frame = frame.margin(spread.ceil() as u32);
        }
        if let Some(transform) = self.transform {
            frame = frame.transform(transform);
        }
        if let Some(tolerance) = self.tolerance {
            frame = frame.tolerance(tolerance);
        }
        Ok(frame)
    }

    /// The shadows that the options ask for.
    pub(crate) fn shadows(&self) -> Effect {
        let add = |effect, shadow: &Shadow| shadow.add_to(effect, self.pixels_per_inch());
        self.shadow.iter().fold(Effect::new(), add)
    }

    pub(crate) fn pixels_per_inch(&self) -> f64 {
        self.dpi.unwrap_or(96.0)
    }

    /// The pixels of `--canvas`.
    pub(crate) fn canvas_size(&self) -> Option<(u32, u32)> {
        self.canvas.map(|(width, height)| {
            (width.pixels(self.pixels_per_inch()), height.pixels(self.pixels_per_inch()))
        })
    }

    pub(crate) fn has_fixed_size(&self) -> bool {
        self.canvas.is_some() || self.on.is_some()
    }

    /// Whether the content lies in the corner of a fixed picture, for want of an option that moves it.
    pub(crate) fn is_cornered(&self) -> bool {
        self.has_fixed_size() && self.gravity.is_none() && self.origin.is_none()
    }

    /// Whether the photo comes from standard input, which nothing else can then read.
    pub(crate) fn reads_stdin(&self) -> bool {
        self.on.as_deref() == Some(Path::new("-"))
    }

    fn names_jpeg(&self) -> bool {
        self.output.as_deref().is_some_and(|file| has_extension(file, &["jpg", "jpeg"]))
    }

    pub(crate) fn names_svg(&self) -> bool {
        self.output.as_deref().is_some_and(|file| has_extension(file, &["svg"]))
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
        if self.names_jpeg()
            && self.on.is_none()
            && self.background.is_some_and(|color| color.a < 255)
        {
            self.warn(
                "JPEG has no transparency, so the picture is laid on white; see --background",
            );
        }
        let rows = picture.height();
        let progress = Progress::new(rows.into(), "rows");
        let picture =
            picture.on_progress(move |share| progress.advance_to((share * f64::from(rows)) as u64));
        let field =
            self.sdf.map(|spread| picture.to_distance_field(spread)).transpose().about("--sdf")?;
        let mut stdout = io::stdout().lock();
        match (&self.output, field) {
            (Some(file), None) if file != Path::new("-") => Ok(picture.save(file)?),
            (Some(file), Some(field)) if file != Path::new("-") => Ok(field.save(file)?),
            (None, field) if stdout.is_terminal() => {
                let image = field.map_or_else(|| picture.to_image(), Ok)?;
                let preview = preview::half_blocks(&image, preview::terminal_columns());
                stdout.write_all(preview.as_bytes()).about("standard output")
            }
            (_, None) => picture.write_png(stdout).about("standard output"),
            (_, Some(field)) => field.write_png(stdout).about("standard output"),
        }
    }

    fn warn(&self, message: &str) {
        if !self.is_quiet {
            warn(message);
        }
    }

    /// Says why a picture of something came out blank.
    pub(crate) fn warn_if_blank(&self, picture: &Picture<'_>) -> Result<()> {
        if picture.is_blank()? {
            self.warn(match self.has_fixed_size() {
                true if self.on.is_some() => {
                    "nothing is drawn: the drawing has no area on the photo"
                }
                true => "the picture is blank: the drawing has no area on the canvas",
                false => "the picture is blank: the drawing has no visible area",
            });
        }
        Ok(())
    }
}

fn open_photo(file: &Path) -> Result<Image> {
    if file == Path::new("-") {
        return Image::decode_photo(&input::read_bytes(file)?).about(input::name(file));
    }
    Ok(Image::open_photo(file)?)
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

/// Tells of a choice that was made for the user, which is no fault.
pub(crate) fn note(message: &str) {
    let _ = writeln!(io::stderr(), "inkcast: {message}");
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

fn parse_canvas(text: &str) -> std::result::Result<(WholeLength, WholeLength), &'static str> {
    parse_sides(text).ok_or("expected a width and a height in whole pixels, like 640x480, or with units, like 85mmx55mm")
}

fn parse_margins(text: &str) -> std::result::Result<[WholeLength; 4], &'static str> {
    let sides = text.split([',', ' ']).filter(|side| !side.is_empty()).map(str::parse);
    match sides.collect::<std::result::Result<Vec<_>, _>>().as_deref() {
        Ok(&[all]) => Ok([all; 4]),
        Ok(&[ends, sides]) => Ok([ends, sides, ends, sides]),
        Ok(&[top, sides, bottom]) => Ok([top, sides, bottom, sides]),
        Ok(&[top, right, bottom, left]) => Ok([top, right, bottom, left]),
        _ => {
            Err("expected a whole number of pixels, 0 or more, or up to four as in CSS, like 8,24")
        }
    }
}
