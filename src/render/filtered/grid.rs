//! The pixels that a filter is computed on.

use kurbo::{Affine, Rect, Vec2};
use usvg::filtra_types::Primitive;

use crate::filter::Area;
use crate::scene::Filter;

/// A grid of pixels over a filter's coordinates.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) to_pixels: Affine,
    /// The pixels in a unit along the filter's x and y.
    pub(super) scale: [f64; 2],
}

impl Grid {
    /// The picture's own pixels if the filter has no direction that they would get wrong. If not, it
    /// is a grid along the filter's axes, with the way to it from the picture's.
    pub(super) fn new(filter: &Filter, to_pixels: Affine) -> (Self, Option<Affine>) {
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        let scale @ [x, y] = [libm::hypot(a, b), libm::hypot(c, d)];
        let grid = Self { to_pixels, scale };
        let keeps_circles = (x - y).abs() <= 1e-5 * x && (a * c + b * d).abs() <= 1e-5 * x * y;
        let first_crop = filter.steps.iter().find_map(|step| step.crop);
        let turns_well = filter.steps.iter().all(|step| {
            (grid.is_upright() || step.crop.is_none() || step.crop == first_crop)
                && match &step.primitive {
                    Primitive::GaussianBlur(own) => keeps_circles && own.std_dev_x == own.std_dev_y,
                    Primitive::DropShadow(own) => keeps_circles && own.std_dev_x == own.std_dev_y,
                    Primitive::Blend(_)
                    | Primitive::ColorMatrix(_)
                    | Primitive::ComponentTransfer(_)
                    | Primitive::Composite(_)
                    | Primitive::Flood(_)
                    | Primitive::Image(_)
                    | Primitive::Merge(_)
                    | Primitive::Offset(_) => true,
                    _ => false,
                }
        });
        if turns_well || (a > 0.0 && b == 0.0 && c == 0.0 && d > 0.0) {
            return (grid, None);
        }
        let mut own = Affine::scale_non_uniform(x, y);
        if grid.is_upright() {
            // A mirror or a quarter turn then takes pixels to pixels.
            let turn = Affine::new([a / x, b / x, c / y, d / y, 0.0, 0.0]);
            own = own.with_translation((turn.inverse() * to_pixels).translation());
        }
        (Self { to_pixels: own, scale }, Some(own * to_pixels.inverse()))
    }

    /// The same with pixels that are larger by these powers of two.
    pub(super) fn coarser(self, powers: [i32; 2]) -> Self {
        let [x, y] = powers.map(|power| libm::ldexp(1.0, -power));
        Self {
            to_pixels: self.to_pixels.then_scale_non_uniform(x, y),
            scale: [self.scale[0] * x, self.scale[1] * y],
        }
    }

    /// Whether the filter's rectangles run along its rows and columns.
    pub(super) fn is_upright(self) -> bool {
        matches!(self.to_pixels.as_coeffs(), [_, 0.0, 0.0, ..] | [0.0, _, _, 0.0, ..])
    }

    /// The pixels that a rectangle reaches into. With none, it is all of them.
    pub(super) fn area(self, rect: Option<Rect>) -> Area {
        match rect {
            None => Area::ALL,
            Some(rect) if rect.is_zero_area() => Area::NONE,
            Some(rect) => Area::around(self.to_pixels.transform_rect_bbox(rect)),
        }
    }

    /// Lengths along the filter's axes, in pixels. One that is negative or NaN is 0.
    pub(super) fn lengths(self, lengths: [f32; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (f64::from(lengths[axis].max(0.0)) * self.scale[axis]).min(1e18))
    }

    /// A move in pixels.
    pub(super) fn offset(self, dx: f32, dy: f32) -> [f64; 2] {
        let moved =
            self.to_pixels.with_translation(Vec2::ZERO) * kurbo::Point::new(dx.into(), dy.into());
        [moved.x, moved.y]
    }
}
