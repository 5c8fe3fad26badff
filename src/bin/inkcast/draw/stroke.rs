//! The stroke options of every command that draws outlines.

use inkcast::{Color, Length, LineCap, LineJoin, Stroke};

#[derive(clap::Args)]
#[command(next_help_heading = "Stroke options")]
pub(crate) struct StrokeOptions {
    /// Stroke with a pen this wide; any stroke option turns stroking on [default: 1]
    #[arg(long, value_name = "W")]
    stroke_width: Option<Length>,

    /// The stroke's colour [default: --color]
    #[arg(long, value_name = "C")]
    stroke_color: Option<Color>,

    /// The ends of open contours and dashes [default: butt]
    #[arg(long)]
    cap: Option<Cap>,

    /// The corners [default: miter]
    #[arg(long)]
    join: Option<Join>,

    /// The largest ratio of miter length to stroke width [default: 4]
    #[arg(long, value_name = "N")]
    miter_limit: Option<f64>,

    /// Lengths of dashes and gaps in turn
    #[arg(long, value_name = "A,B,...", value_parser = parse_dashes)]
    dash: Option<Dashes>,

    /// How far into the dash pattern each contour starts [default: 0]
    #[arg(long, value_name = "N", requires = "dash")]
    dash_offset: Option<f64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Cap {
    Butt,
    Round,
    Square,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Join {
    Miter,
    MiterClip,
    Round,
    Bevel,
}

impl From<Join> for LineJoin {
    fn from(join: Join) -> Self {
        match join {
            Join::Miter => Self::Miter,
            Join::MiterClip => Self::MiterClip,
            Join::Round => Self::Round,
            Join::Bevel => Self::Bevel,
        }
    }
}

#[derive(Clone)]
struct Dashes(Vec<f64>);

fn parse_dashes(list: &str) -> Result<Dashes, String> {
    let items = list.split(|c: char| c == ',' || c.is_whitespace());
    let lengths = items.filter(|&item| !item.is_empty() && list != "none");
    let parse = |item: &str| {
        item.parse().map_err(|_| format!("{item} is not a length; expected a list like 5,3"))
    };
    lengths.map(parse).collect::<Result<_, _>>().map(Dashes)
}

impl StrokeOptions {
    /// The stroke and its colour, if any stroke option was given.
    pub(crate) fn stroke(&self, default_color: Color, dpi: f64) -> Option<(Stroke, Color)> {
        let Self { stroke_width, stroke_color, cap, join, miter_limit, ref dash, dash_offset } =
            *self;
        let stroke_width = stroke_width.map(|width| width.pixels(dpi));
        if stroke_width.or(miter_limit).is_none()
            && stroke_color.is_none()
            && cap.is_none()
            && join.is_none()
            && dash.is_none()
        {
            return None;
        }
        let mut stroke = Stroke::new(stroke_width.unwrap_or(1.0))
            .cap(match cap {
                None | Some(Cap::Butt) => LineCap::Butt,
                Some(Cap::Round) => LineCap::Round,
                Some(Cap::Square) => LineCap::Square,
            })
            .join(join.map(Into::into).unwrap_or_default());
        if let Some(limit) = miter_limit {
            stroke = stroke.miter_limit(limit);
        }
        if let Some(Dashes(lengths)) = dash {
            stroke = stroke.dash(lengths, dash_offset.unwrap_or(0.0));
        }
        Some((stroke, stroke_color.unwrap_or(default_color)))
    }
}
