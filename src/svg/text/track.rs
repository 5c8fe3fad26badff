//! The path of a `<textPath>`.

use kurbo::{Affine, BezPath, Size};

use crate::Result;
use crate::curve::{ArcLength, Station};
use crate::svg::css::{Style, attribute_length, transform_of};
use crate::svg::document::{Document, Node};
use crate::svg::limits::Limit;
use crate::svg::outline::Outline;
use crate::svg::shapes::path_data_of;
use crate::svg::source::xml;

/// How far a point may be from its true place along the path, as a share of the path's size.
const TOLERANCE: f64 = 1e-6;

pub(super) struct Track {
    path: ArcLength,
    pub(super) start_offset: f64,
}

impl Track {
    /// It is `None`, with a warning, if there is no path to follow.
    pub(super) fn new<'a>(
        node: Node<'a>,
        style: &Style,
        viewport: Size,
        document: &mut Document<'a>,
    ) -> Result<Option<Self>> {
        let (mut path, mut stated_length) = (
            node.attribute("path")
                .map(Outline::of_path)
                .filter(Outline::is_drawn)
                .map(|own| BezPath::clone(&own.path)),
            None,
        );
        if path.is_none()
            && let Some(shape) =
                xml::href(node).and_then(|address| document.target("<textPath> target", address))
        {
            let shape_style = document.style_in_place(shape, viewport)?;
            let units = document.units(&shape_style, viewport);
            let attribute =
                shape.attribute("transform").and_then(xml::transform).unwrap_or_default();
            let transform =
                transform_of(&shape_style, attribute, &units, (viewport.to_rect(), 0.0));
            let length = |name, whole| attribute_length(shape.attribute(name)?, &units, whole);
            path =
                path_data_of(shape, &units).map(|data| transform * &*Outline::of_path(&data).path);
            stated_length = length("pathLength", f64::NAN).filter(|&length| length > 0.0);
        }
        let no_path = |document: &Document<'_>| {
            document.warn("a <textPath> has no path to follow, so its text is not drawn");
            None
        };
        let Some(mut path) = path else { return Ok(no_path(document)) };
        document
            .reading
            .allowance
            .spend(Limit::CopiedElements, 4 * path.elements().len() as u64)?;
        if node.attribute("side") == Some("right") {
            path = path.reverse_subpaths();
        }
        let tolerance = TOLERANCE * path.control_box().size().max_side().max(1e-3);
        let Ok(path) = ArcLength::new(&path, tolerance) else { return Ok(no_path(document)) };
        let length = path.length();
        let units = document.units(style, viewport);
        let offset = node
            .attribute("startOffset")
            .and_then(|text| attribute_length(text, &units, stated_length.unwrap_or(length)));
        Ok(Some(Self {
            path,
            start_offset: offset.unwrap_or(0.0)
                * stated_length.map_or(1.0, |stated| length / stated),
        }))
    }

    /// The frame whose x axis runs along the path at a distance, if that is on it.
    pub(super) fn frame_at(&self, distance: f64) -> Option<Affine> {
        let Station { point, tangent, .. } =
            (0.0..=self.path.length()).contains(&distance).then(|| self.path.at(distance))?;
        Some(Affine::new([tangent.x, tangent.y, -tangent.y, tangent.x, point.x, point.y]))
    }
}
