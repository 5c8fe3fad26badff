//! The options that shape and lay out text.

use inkcast::Text;

#[derive(clap::Args)]
#[command(next_help_heading = "Layout options")]
pub(super) struct StyleOptions {
    /// Pixels an em; with --fit, the most [default: 32]
    #[arg(long, visible_alias = "font-size", value_name = "PX")]
    size: Option<f64>,

    /// OpenType features, such as -liga,smcp
    #[arg(long, value_name = "LIST")]
    features: Vec<String>,

    /// The way that paragraphs run
    #[arg(long, default_value = "auto", ignore_case = true)]
    direction: Direction,

    /// A BCP 47 tag, such as tr or zh-Hant, for a font's local forms
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    /// Shape all the text as one ISO 15924 script, such as Arab [default: found for each run]
    #[arg(long, value_name = "TAG")]
    script: Option<String>,

    /// Wrap lines to this width, or columns to this height
    #[arg(long, value_name = "PX")]
    width: Option<f64>,

    /// Take the largest size at which lines and ink fit this box; add --width to wrap
    #[arg(long, value_name = "WxH", value_parser = parse_box)]
    fit: Option<(f64, f64)>,

    /// Where lines lie within --width, or else the path of --along or the longest line
    #[arg(long, default_value = "start", ignore_case = true)]
    align: Align,

    /// The distance between baselines as in CSS: 1.5 or 150% of the size, or 40px [default: the font's]
    #[arg(long, value_name = "N", value_parser = parse_line_height)]
    line_height: Option<LineHeight>,

    /// Pixels added between lines
    #[arg(long, value_name = "PX", default_value_t = 0.0)]
    line_space: f64,

    /// Pixels added between letters
    #[arg(long, value_name = "PX", default_value_t = 0.0)]
    letter_spacing: f64,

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
    Pixels(f64),
}

impl StyleOptions {
    pub(super) fn apply(&self, text: Text) -> Text {
        let mut text = text
            .features(self.features.join(","))
            .line_space(self.line_space)
            .letter_spacing(self.letter_spacing)
            .tab_size(self.tab_size)
            .palette(self.palette)
            .direction(match self.direction {
                Direction::Auto => inkcast::text::Direction::Auto,
                Direction::Ltr => inkcast::text::Direction::LeftToRight,
                Direction::Rtl => inkcast::text::Direction::RightToLeft,
                Direction::Ttb => inkcast::text::Direction::TopToBottom,
                Direction::Btt => inkcast::text::Direction::BottomToTop,
            })
            .align(match self.align {
                Align::Start => inkcast::text::Align::Start,
                Align::End => inkcast::text::Align::End,
                Align::Left => inkcast::text::Align::Left,
                Align::Center => inkcast::text::Align::Center,
                Align::Right => inkcast::text::Align::Right,
                Align::Justify => inkcast::text::Align::Justify,
            });
        if let Some(size) = self.size {
            text = text.size(size);
        }
        if let Some(language) = &self.language {
            text = text.language(language);
        }
        if let Some(script) = &self.script {
            text = text.script(script);
        }
        if let Some(width) = self.width {
            text = text.width(width);
        }
        if let Some((width, height)) = self.fit {
            text = text.fit(width, height);
        }
        match self.line_height {
            Some(LineHeight::Ems(ems)) => text.line_height(ems),
            Some(LineHeight::Pixels(pixels)) => text.line_height_px(pixels),
            None => text,
        }
    }
}

fn parse_box(text: &str) -> Result<(f64, f64), &'static str> {
    crate::draw::parse_pair(text, &['x', 'X', '×'])
        .ok_or("expected a width and a height in pixels, like 640x480")
}

fn parse_line_height(text: &str) -> Result<LineHeight, &'static str> {
    let number = |digits: &str| digits.trim().parse::<f64>();
    let height = match (text.strip_suffix("px"), text.strip_suffix('%')) {
        (Some(pixels), _) => number(pixels).map(LineHeight::Pixels),
        (_, Some(percent)) => number(percent).map(|percent| LineHeight::Ems(percent / 100.0)),
        _ => number(text.strip_suffix("em").unwrap_or(text)).map(LineHeight::Ems),
    };
    height.map_err(|_| "expected a multiple of the size, like 1.5 or 150%, or pixels, like 40px")
}
