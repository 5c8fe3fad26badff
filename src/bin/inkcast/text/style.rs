//! The options that shape and lay out text.

use inkcast::font::parse_weight;
use inkcast::{Length, Text};

use crate::draw::length::parse_sides;

#[derive(clap::Args)]
#[command(next_help_heading = "Layout options")]
pub(super) struct StyleOptions {
    /// Pixels an em, or a length like 12pt; with --fit, the most [default: 32]
    #[arg(long, visible_alias = "font-size", value_name = "PX")]
    size: Option<Length>,

    /// Set the text in bold: the same as --weight 700
    #[arg(long, conflicts_with = "weight")]
    bold: bool,

    /// From 1 to 1000, or a word like light: the family's face, or its axis, or else thickened
    #[arg(long, value_name = "N", value_parser = parse_weight)]
    weight: Option<f32>,

    /// Set the text in italics: the family's face, or its axis, or else slanted
    #[arg(long)]
    italic: bool,

    /// Draw a line under the text
    #[arg(long)]
    underline: bool,

    /// Draw a line through the text
    #[arg(long)]
    strikethrough: bool,

    /// OpenType features, such as -liga,smcp
    #[arg(long, value_name = "LIST")]
    features: Vec<String>,

    /// The way that paragraphs run
    #[arg(long, default_value = "auto", ignore_case = true)]
    direction: Direction,

    /// In vertical text, which letters are turned; mixed turns Latin and leaves Chinese upright
    #[arg(long, default_value = "upright")]
    orientation: Orientation,

    /// Fit small text to the pixel grid: light moves points only up and down, full runs the font's instructions
    #[arg(long, default_value = "none")]
    hinting: Hinting,

    /// A BCP 47 tag, such as tr or zh-Hant, for a font's local forms
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    /// Shape all the text as one ISO 15924 script, such as Arab [default: found for each run]
    #[arg(long, value_name = "TAG")]
    script: Option<String>,

    /// Wrap lines to this width, or columns to this height
    #[arg(long, value_name = "PX")]
    width: Option<Length>,

    /// Cut the text after this many lines, and end it in an ellipsis
    #[arg(long, value_name = "N")]
    max_lines: Option<usize>,

    /// Take the largest size at which lines and ink fit this box; add --width to wrap
    #[arg(long, value_name = "WxH", value_parser = parse_box)]
    fit: Option<(Length, Length)>,

    /// Where lines lie within --width, or else the path of --along or the longest line [default: as --gravity, or start]
    #[arg(long, ignore_case = true)]
    align: Option<Align>,

    /// The distance between baselines as in CSS: 1.5 or 150% of the size, or 40px [default: the font's]
    #[arg(long, value_name = "N", value_parser = parse_line_height)]
    line_height: Option<LineHeight>,

    /// Pixels added between lines
    #[arg(long, value_name = "PX", default_value = "0")]
    line_space: Length,

    /// Pixels added between letters
    #[arg(long, value_name = "PX", default_value = "0")]
    letter_spacing: Length,

    /// The distance between tab stops, in spaces
    #[arg(long, value_name = "N", default_value_t = 8.0)]
    tab_size: f64,

    /// Which palette of a colour font, from 0
    #[arg(long, visible_alias = "font-palette", value_name = "N", default_value_t = 0)]
    palette: u16,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Direction {
    Auto,
    Ltr,
    Rtl,
    Ttb,
    Btt,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Orientation {
    Upright,
    Mixed,
    Sideways,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Hinting {
    None,
    #[value(alias = "slight")]
    Light,
    Full,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Align {
    Start,
    End,
    Left,
    #[value(alias = "centre")]
    Center,
    Right,
    Justify,
}

#[derive(Clone, Copy)]
enum LineHeight {
    Ems(f64),
    Fixed(Length),
}

impl StyleOptions {
    /// Whether lines are to be moved sideways with no width to move them in.
    pub(super) fn aligns_without_width(&self) -> bool {
        self.width.is_none()
            && matches!(self.align, Some(Align::Center | Align::Right | Align::End))
    }

    pub(super) fn apply(&self, text: Text, dpi: f64) -> Text {
        let mut text = text
            .features(self.features.join(","))
            .underline(self.underline)
            .strikethrough(self.strikethrough)
            .line_space(self.line_space.pixels(dpi))
            .letter_spacing(self.letter_spacing.pixels(dpi))
            .tab_size(self.tab_size)
            .palette(self.palette)
            .hinting(match self.hinting {
                Hinting::None => inkcast::font::Hinting::None,
                Hinting::Light => inkcast::font::Hinting::Light,
                Hinting::Full => inkcast::font::Hinting::Full,
            })
            .orientation(match self.orientation {
                Orientation::Upright => inkcast::text::Orientation::Upright,
                Orientation::Mixed => inkcast::text::Orientation::Mixed,
                Orientation::Sideways => inkcast::text::Orientation::Sideways,
            })
            .direction(match self.direction {
                Direction::Auto => inkcast::text::Direction::Auto,
                Direction::Ltr => inkcast::text::Direction::LeftToRight,
                Direction::Rtl => inkcast::text::Direction::RightToLeft,
                Direction::Ttb => inkcast::text::Direction::TopToBottom,
                Direction::Btt => inkcast::text::Direction::BottomToTop,
            });
        if let Some(align) = self.align {
            text = text.align(match align {
                Align::Start => inkcast::text::Align::Start,
                Align::End => inkcast::text::Align::End,
                Align::Left => inkcast::text::Align::Left,
                Align::Center => inkcast::text::Align::Center,
                Align::Right => inkcast::text::Align::Right,
                Align::Justify => inkcast::text::Align::Justify,
            });
        }
        text = self.weight.or(self.bold.then_some(700.0)).into_iter().fold(text, Text::weight);
        text = self.max_lines.into_iter().fold(text, Text::max_lines);
        if self.italic {
            text = text.italic(true);
        }
        if let Some(size) = self.size {
            text = text.size(size.pixels(dpi));
        }
        if let Some(language) = &self.language {
            text = text.language(language);
        }
        if let Some(script) = &self.script {
            text = text.script(script);
        }
        if let Some(width) = self.width {
            text = text.width(width.pixels(dpi));
        }
        if let Some((width, height)) = self.fit {
            text = text.fit(width.pixels(dpi), height.pixels(dpi));
        }
        match self.line_height {
            Some(LineHeight::Ems(ems)) => text.line_height(ems),
            Some(LineHeight::Fixed(height)) => text.line_height_px(height.pixels(dpi)),
            None => text,
        }
    }
}

fn parse_box(text: &str) -> Result<(Length, Length), &'static str> {
    parse_sides(text).ok_or("expected a width and a height in pixels, like 640x480")
}

fn parse_line_height(text: &str) -> Result<LineHeight, &'static str> {
    let number = |digits: &str| digits.trim().parse::<f64>();
    let ems = match text.strip_suffix('%') {
        Some(percent) => number(percent).map(|percent| percent / 100.0),
        None => number(text.strip_suffix("em").unwrap_or(text)),
    };
    let height = ems.map(LineHeight::Ems).or_else(|_| text.parse().map(LineHeight::Fixed));
    height.map_err(
        |_| "expected a multiple of the size, like 1.5 or 150%, or a length, like 40px or 14pt",
    )
}
