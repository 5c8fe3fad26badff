//! What a stand-in is in place of, if that is more than a path.

use super::shape::Mark;
use super::shared::Shared;
use super::{Painter, Place};
use crate::Result;
use crate::scene::KeptRegion;
use crate::svg::stand_in::StandIn;
use crate::svg::tree;

/// About how many bytes of plain SVG take as long to resolve as a segment takes to draw.
const BYTES_PER_SEGMENT: usize = 4;

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn shape_or_stand_in(&mut self, shape: &usvg::Path, place: Place) -> Result<()> {
        match self.job.stand_ins.get(shape).filter(|_| shape.is_visible()) {
            None | Some(StandIn::Outline { .. }) => self.shape(shape, place),
            Some(&StandIn::Glyphs(ref parts, bounds)) => {
                self.budget.spend(
                    place.nesting,
                    parts.iter().map(|part| part.path.element_count()).sum(),
                )?;
                let Some(fill) = shape.fill() else { return Ok(()) };
                let opacity = place.opacity * f64::from(fill.opacity().get());
                self.mark(
                    Mark { region: KeptRegion::Union(parts.clone()), bounds },
                    fill.paint(),
                    Place { opacity, ..place },
                )
            }
            Some(StandIn::Picture(picture)) => {
                self.budget.spend(place.nesting, 32 * picture.ops.len())?;
                self.scene.submit_scene(picture, place.to_pixels);
                Ok(())
            }
            Some(StandIn::Document { text, .. }) => self.document(text, place),
        }
    }

    fn document(&mut self, text: &str, place: Place) -> Result<()> {
        self.budget.spend(place.nesting, text.len() / BYTES_PER_SEGMENT)?;
        let tree = tree::resolve(text, self.job.stand_ins, self.job.dpi)?;
        // What is kept by its address in a tree must not outlive that tree.
        let shared = std::mem::replace(&mut self.shared, Shared::new(self.job.stand_ins));
        let tiles = std::mem::take(&mut self.tiles);
        self.group(tree.root(), place)?;
        (self.shared, self.tiles) = (shared, tiles);
        Ok(())
    }
}
