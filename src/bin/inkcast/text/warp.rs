//! The options that bend text through a patch.

use inkcast::kurbo::{Affine, Point, Rect};
use inkcast::surface::{Patch, Warp};
use inkcast::text::Layout;
use inkcast::{Scene, curve::parse_points};

use crate::failure::{About, Failure, Result};

/// How closely the outlines follow the warp, in pixels of the picture.
const TOLERANCE: f64 = 1e-3;

#[derive(clap::Args)]
#[command(next_help_heading = "Layout options")]
pub(super) struct WarpOptions {
    /// Bend the text: arch, wave, bulge, or 16 control points "x,y ..." in pixels, row by row from the top left
    #[arg(long, value_name = "SHAPE", conflicts_with = "json")]
    warp: Option<String>,

    /// How far a named warp bends, in heights of the text; negative turns it over [default: 1]
    #[arg(long, value_name = "N", requires = "warp")]
    bend: Option<f64>,
}

impl WarpOptions {
    pub(super) fn apply(&self, layout: &Layout, transform: Affine) -> Result<Scene> {
        let Some(shape) = &self.warp else { return Ok(layout.to_scene()) };
        let ink = layout.ink_bounds();
        let warp =
            self.warp(shape, ink.unwrap_or(Rect::new(0.0, 0.0, 1.0, 1.0))).about("--warp")?;
        if ink.is_none() {
            return Ok(layout.to_scene());
        }
        let stretch = transform.as_coeffs()[..4].iter().fold(1.0, |most, c| c.abs().max(most));
        warp.scene(&layout.to_scene(), TOLERANCE / stretch).about("--warp")
    }

    fn warp(&self, shape: &str, source: Rect) -> Result<Warp> {
        const EXPECTED: &str = "expected arch, wave, bulge or 16 points";
        let bend = self.bend.unwrap_or(1.0);
        Ok(match shape {
            "arch" => Warp::arch(source, bend)?,
            "wave" => Warp::wave(source, bend)?,
            "bulge" => Warp::bulge(source, bend)?,
            list => {
                let points = parse_points(list).about(EXPECTED)?;
                let points: Vec<_> = points.into_iter().map(|[x, y]| Point::new(x, y)).collect();
                if points.len() != 16 {
                    return Err(Failure::new(format!("{EXPECTED}, not {}", points.len())));
                }
                if self.bend.is_some() {
                    return Err(Failure::new("--bend applies only to arch, wave and bulge"));
                }
                Warp::new(source, Patch::bezier(&points, 4)?)?
            }
        })
    }
}
