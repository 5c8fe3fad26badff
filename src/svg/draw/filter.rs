//! A group's list of filters, as one filter of the scene.

use kurbo::{Affine, Rect};
use usvg::Group;
use usvg::filtra_types::{self as svg, ColorInterpolation, Primitive};

use super::{Painter, Place, convert};
use crate::filter::Convolve;
use crate::scene::{Filter, Input, Step};
use crate::{Error, Result, Scene};

/// The most primitives in the filters of one element. Computing them recurses this deep.
const MAX_PRIMITIVES: usize = 256;

/// How far past the picture a CSS function is taken to look, in pixels.
const FUNCTION_REACH: f64 = 4096.0;

impl Painter<'_> {
    /// Opens a layer for a group's filters, if it has any.
    #[inline(never)]
    pub(super) fn open_filters(&mut self, group: &Group, place: Place) -> Result<()> {
        if group.filters().is_empty() {
            return Ok(());
        }
        if group.filters().iter().map(|own| own.nodes().len()).sum::<usize>() > MAX_PRIMITIVES {
            return Err(Error::limit(format!(
                "the filters of an element are past the limit of {MAX_PRIMITIVES} primitives"
            )));
        }
        let mut filter = Filter::default();
        for own in group.filters() {
            let region = (!self.is_function(own, group)).then(|| rect(own.region));
            // A filter may bring into view what lies off the picture.
            self.visible = self.visible.union(match region {
                Some(region) => place.to_pixels.transform_rect_bbox(region),
                None => self.visible.inflate(FUNCTION_REACH, FUNCTION_REACH),
            });
            self.append(&mut filter, own, region, place)?;
        }
        self.scene.set_transform(place.to_pixels);
        self.scene.push_filter(filter);
        Ok(())
    }

    /// Adds the steps of a filter that reads the result so far.
    fn append(
        &mut self,
        filter: &mut Filter,
        own: &usvg::filter::Filter,
        region: Option<Rect>,
        place: Place,
    ) -> Result<()> {
        if region.is_some() {
            // The source is cut to the region, too.
            let (primitive, inputs) =
                (Primitive::Offset(svg::Offset::default()), vec![filter.result()]);
            filter.steps.push(Step {
                primitive,
                inputs,
                subregion: region,
                crop: region,
                is_linear: false,
            });
        }
        let (source, first) = (filter.result(), filter.steps.len());
        for (node, subregion) in own.nodes().iter().zip(own.subregions()) {
            let subregion = rect(subregion);
            let image = |root| self.filter_image(root, subregion, place);
            let primitive = node.primitive.as_ref().try_map_image(image)?;
            if matches!(&primitive, Primitive::ConvolveMatrix(own) if Convolve::new(own).is_none())
            {
                self.warnings.add(
                    "an feConvolveMatrix is clear, since its kernelMatrix or target does not fit its order",
                );
            }
            let inputs = node.inputs.iter().map(|input| match *input {
                svg::Input::SourceGraphic => source,
                svg::Input::SourceAlpha => Input { only_alpha: true, ..source },
                svg::Input::Result(index) => Input { step: Some(first + index), only_alpha: false },
            });
            let step = Step {
                primitive,
                inputs: inputs.collect(),
                subregion: region.map(|_| subregion),
                crop: region.map(|region| region.intersect(subregion)),
                is_linear: node.color_interpolation != ColorInterpolation::Srgb,
            };
            self.budget.spend_on_filter(step.size())?;
            filter.steps.push(step);
        }
        Ok(())
    }

    /// What an `feImage` draws, in the coordinates of its filter.
    fn filter_image(&mut self, root: &Group, subregion: Rect, place: Place) -> Result<Scene> {
        // It is recorded at its size in the picture, which patterns depend on.
        let inside = place.in_definition(Affine::translate(subregion.origin().to_vec2()))?;
        let outer = std::mem::take(&mut self.scene);
        self.group(root, inside)?;
        let (recorded, mut image) = (std::mem::replace(&mut self.scene, outer), Scene::new());
        image.submit_scene(&recorded, place.to_pixels.inverse());
        Ok(image)
    }

    /// Whether a filter stands for a CSS function, such as `blur()`.
    ///
    /// Those have no region, but usvg gives them one that cuts off wide shadows and thick strokes.
    /// They are known by that very region, and by an id that usvg made up. It also makes one up for
    /// each later use of a `filter` element, whose first use has by then been seen with its own.
    fn is_function(&mut self, filter: &usvg::filter::Filter, group: &Group) -> bool {
        let ([node], Some(bounds)) = (filter.nodes(), group.bounding_box()) else { return false };
        let margin = match node.primitive {
            Primitive::GaussianBlur(_) | Primitive::DropShadow(_) => 0.5,
            Primitive::ColorMatrix(_) | Primitive::ComponentTransfer(_) => 0.1,
            _ => return false,
        };
        let (bounds, region) = (convert::rect(bounds), rect(filter.region));
        let made_up = bounds.inflate(margin * bounds.width(), margin * bounds.height());
        let error = (made_up.origin() - region.origin()).hypot2()
            + (made_up.size() - region.size()).to_vec2().hypot2();
        if node.color_interpolation != ColorInterpolation::Srgb
            || node.inputs != [svg::Input::SourceGraphic]
            || node.subregion != svg::Subregion::default()
            || error > 1e-8 * region.size().to_vec2().hypot2()
        {
            return false;
        }
        let primitive = format!("{:?}", node.primitive);
        if filter.id().strip_prefix("filter").is_none_or(|rest| rest.parse::<u32>().is_err()) {
            self.filter_elements.insert(primitive);
            return false;
        }
        !self.filter_elements.contains(&primitive)
    }
}

/// Whether a group or one within it has a filter, and so may paint outside its bounding box.
pub(super) fn has_filter(group: &Group) -> bool {
    let is_filtered =
        |node: &usvg::Node| matches!(node, usvg::Node::Group(inner) if has_filter(inner));
    !group.filters().is_empty() || group.children().iter().any(is_filtered)
}

/// One with a negative side has no area.
fn rect(svg::Rect { x, y, width, height }: svg::Rect) -> Rect {
    let size = (f64::from(width.max(0.0)), f64::from(height.max(0.0)));
    Rect::from_origin_size(convert::point(x, y), size)
}
