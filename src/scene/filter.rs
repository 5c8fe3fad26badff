//! An SVG filter on a layer, as data.

use kurbo::{Affine, Rect, Vec2};
use usvg::filtra_types::{self, CompositeOperator, Primitive, TransferFunction};

use super::effect::BLUR_REACH;
use super::tint::paints_only;
use crate::curve::bounds::union;
use crate::{Color, Scene};

/// A graph of steps, of which the last is the result. Its lengths are in the layer's coordinates.
#[derive(Debug, Default)]
pub(crate) struct Filter {
    pub(crate) steps: Vec<Step>,
}

/// One filter primitive.
#[derive(Debug)]
pub(crate) struct Step {
    /// An image is a scene in the filter's coordinates.
    pub(crate) primitive: Primitive<Scene>,
    pub(crate) inputs: Vec<Input>,
    /// Its subregion, and the part of that in the filter's region. A CSS function has neither.
    pub(crate) subregion: Option<Rect>,
    pub(crate) crop: Option<Rect>,
    /// Whether it works in linear light, and not in sRGB.
    pub(crate) is_linear: bool,
}

/// What a step reads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input {
    /// An earlier step, or else the layer.
    pub(crate) step: Option<usize>,
    /// Whether its colours count as black.
    pub(crate) only_alpha: bool,
}

/// A filter is shared and never changed, so it equals only itself.
impl PartialEq for Filter {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Step {
    /// About the bytes that it takes, and that its kernel will.
    pub(crate) fn size(&self) -> usize {
        let numbers = |function: &TransferFunction| match function {
            TransferFunction::Table(own) | TransferFunction::Discrete(own) => own.len(),
            _ => 0,
        };
        let numbers = match &self.primitive {
            Primitive::ComponentTransfer(own) => {
                [&own.red, &own.green, &own.blue, &own.alpha].map(numbers).iter().sum()
            }
            Primitive::ConvolveMatrix(matrix) => matrix.kernel.len(),
            Primitive::Turbulence(_) => 2048,
            _ => 0,
        };
        size_of::<Self>() + 4 * numbers + size_of_val(&self.inputs[..])
    }
}

impl Filter {
    /// The result so far.
    pub(crate) fn result(&self) -> Input {
        Input { step: self.steps.len().checked_sub(1), only_alpha: false }
    }

    /// A box around what it makes of a layer's `ink`. Both are in pixels.
    pub(crate) fn bounds(&self, ink: Option<Rect>, to_pixels: Affine) -> Option<Rect> {
        let linear = to_pixels.with_translation(Vec2::ZERO);
        let spread = |ink: Rect, deviation: [f32; 2], [dx, dy]: [f32; 2]| {
            let [x, y] = deviation.map(|own| BLUR_REACH * f64::from(own.max(0.0)));
            let reach = Rect::new(-x, -y, x, y) + Vec2::new(dx.into(), dy.into());
            let Rect { x0, y0, x1, y1 } = linear.transform_rect_bbox(reach);
            Rect::new(ink.x0 + x0, ink.y0 + y0, ink.x1 + x1, ink.y1 + y1)
        };
        // A step with no crop reads only the one before.
        self.steps.iter().fold(ink, |ink, step| match (&step.primitive, step.crop) {
            (_, Some(crop)) => (!crop.is_zero_area()).then(|| to_pixels.transform_rect_bbox(crop)),
            (Primitive::GaussianBlur(own), None) => {
                Some(spread(ink?, [own.std_dev_x, own.std_dev_y], [0.0; 2]))
            }
            (Primitive::DropShadow(own), None) => {
                union(ink, Some(spread(ink?, [own.std_dev_x, own.std_dev_y], [own.dx, own.dy])))
            }
            _ => ink,
        })
    }

    /// Whether it only moves and mixes its layer's colours, and adds none that `accepts` refuses.
    pub(crate) fn adds_only(&self, accepts: &mut dyn FnMut(Color) -> bool) -> bool {
        let color = |filtra_types::Color { r, g, b, .. }| {
            let [r, g, b] = [r, g, b].map(|own| (own * 255.0 + 0.5) as u8);
            Color::rgb(r, g, b)
        };
        self.steps.iter().all(|step| {
            (step.inputs.iter().all(|input| !input.only_alpha) || accepts(Color::BLACK))
                && match &step.primitive {
                    Primitive::Flood(flood) => flood.opacity == 0.0 || accepts(color(flood.color)),
                    Primitive::DropShadow(shadow) => accepts(color(shadow.color)),
                    Primitive::Image(scene) => paints_only(scene.ops.iter(), true, accepts),
                    Primitive::Blend(blend) => blend.mode == filtra_types::BlendMode::Normal,
                    Primitive::Composite(own) => match own.operator {
                        CompositeOperator::Arithmetic { k4, .. } => {
                            k4 <= 0.0 && accepts(Color::BLACK)
                        }
                        operator => operator != CompositeOperator::Lighter,
                    },
                    Primitive::DisplacementMap(_)
                    | Primitive::GaussianBlur(_)
                    | Primitive::Merge(_)
                    | Primitive::Morphology(_)
                    | Primitive::Offset(_)
                    | Primitive::Tile(_) => true,
                    _ => false,
                }
        })
    }
}
