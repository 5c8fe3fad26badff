//! `inkcast path`: fill or stroke SVG path data.

use std::process::ExitCode;

use inkcast::kurbo::Shape;
use inkcast::{Color, FillRule, Scene, curve::PathData};

use crate::draw::DrawOptions;
use crate::draw::stroke::StrokeOptions;
use crate::failure::Result;
use crate::input::PathInput;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: PathInput,

    #[command(flatten)]
    style: ShapeOptions,
}

/// How a shape is filled, stroked and delivered.
#[derive(clap::Args)]
pub(crate) struct ShapeOptions {
    /// Which parts of a path that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero")]
    fill_rule: Rule,

    /// The colour inside [default: --color, or none if there is a stroke]
    #[arg(long, value_name = "C")]
    fill: Option<Color>,

    #[command(flatten)]
    stroke: StrokeOptions,

    #[command(flatten)]
    pub(crate) draw: DrawOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Rule {
    #[value(alias = "non-zero")]
    Nonzero,
    #[value(alias = "even-odd")]
    Evenodd,
}

impl From<Rule> for FillRule {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Nonzero => Self::NonZero,
            Rule::Evenodd => Self::EvenOdd,
        }
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let path: PathData = self.input.parse()?;
        self.style.draw(path)
    }
}

impl ShapeOptions {
    pub(crate) fn draw(
        &self,
        shape: impl Shape + Clone + Send + Sync + 'static,
    ) -> Result<ExitCode> {
        let stroke = self.stroke.stroke(self.draw.color, self.draw.pixels_per_inch());
        let mut scene = Scene::new();
        if let Some(color) = self.fill.or(stroke.is_none().then_some(self.draw.color)) {
            scene.fill_by(shape.clone(), self.fill_rule.into(), color);
        }
        if let Some((stroke, color)) = stroke {
            scene.stroke(shape, &stroke, color);
        }
        let frame = self.draw.frame()?;
        let scene = frame.apply_effect(&scene, &self.draw.shadows());
        let picture = frame.place(&scene)?;
        self.draw.warn_if_blank(&picture)?;
        self.draw.deliver(picture)?;
        Ok(ExitCode::SUCCESS)
    }
}
