//! The stages that each filter primitive comes to.

use usvg::filtra_types::{
    self as svg, ColorChannel, CompositeOperator, ConvolveMatrix, DropShadow, EdgeMode,
    MorphologyOperator, Primitive,
};

use super::graph::{Form, Graph};
use crate::Result;
use crate::filter::{
    Area, Combine, Convolve, Displace, Expand, Flood, Lighting, Matrix, Morphology, Reflection,
    Repeat, Space, Taps, Tiling, Transfer, Turbulence,
};
use crate::paint::blur::Axis;
use crate::scene::{Input, Step};

/// The input of a wider blur is computed on larger pixels, which bounds the work beyond the picture.
const MAX_DEVIATION: f64 = 128.0;

fn rgb(color: svg::Color, space: Space) -> [f32; 3] {
    space.color([color.r, color.g, color.b])
}

impl Graph<'_, '_> {
    /// The space in which a step is computed, if its result is wanted in `wanted`.
    pub(super) fn working_space(&self, index: usize, wanted: Space) -> Space {
        let step = &self.filter.steps[index];
        let own = if step.is_linear { Space::Linear } else { Space::Srgb };
        match &step.primitive {
            // These give the same picture in any space.
            Primitive::DisplacementMap(_)
            | Primitive::Flood(_)
            | Primitive::Image(_)
            | Primitive::Offset(_)
            | Primitive::Tile(_) => wanted,
            Primitive::SpecularLighting(_) => own,
            Primitive::ColorMatrix(matrix) if Matrix::new(matrix).reads_colors(true) => own,
            // The alpha of the others does not depend on any colour.
            _ if wanted == Space::Alpha => wanted,
            _ => own,
        }
    }

    /// Whether a step may make colours of inputs that are black.
    pub(super) fn may_color(&self, index: usize) -> bool {
        use Primitive::*;
        !matches!(self.filter.steps[index].primitive, GaussianBlur(_) | Offset(_) | Morphology(_))
    }

    /// Adds the stages of a step in its working space, and returns the last.
    pub(super) fn primitive(&mut self, index: usize, form: Form) -> Result<usize> {
        let step = &self.filter.steps[index];
        let mut inputs = Vec::with_capacity(step.inputs.len());
        // Only this small function and those of the graph recurse along a chain of steps.
        for (number, &input) in step.inputs.iter().enumerate() {
            inputs.push(self.read(input, self.input_form(step, number, form))?);
        }
        match &step.primitive {
            Primitive::Image(_) => self.drawing(Some(index), form),
            Primitive::DropShadow(shadow) => {
                let alpha = self.blur_form([shadow.std_dev_x, shadow.std_dev_y], form);
                let alpha = self.read(step.inputs[0], alpha.in_space(Space::Alpha))?;
                Ok(self.drop_shadow(shadow, [inputs[0], alpha], form))
            }
            _ => Ok(self.kernels(step, inputs, form)),
        }
    }

    #[inline(never)]
    fn input_form(&self, step: &Step, number: usize, form: Form) -> Form {
        match &step.primitive {
            Primitive::GaussianBlur(blur) => self.blur_form([blur.std_dev_x, blur.std_dev_y], form),
            Primitive::DisplacementMap(_) if number == 1 => {
                form.in_space(if step.is_linear { Space::Linear } else { Space::Srgb })
            }
            Primitive::DiffuseLighting(_) | Primitive::SpecularLighting(_) => {
                form.in_space(Space::Alpha)
            }
            Primitive::ColorMatrix(matrix) if !Matrix::new(matrix).reads_colors(false) => {
                form.in_space(Space::Alpha)
            }
            Primitive::Composite(svg::Composite {
                operator: CompositeOperator::In | CompositeOperator::Out,
            }) if number == 1 => form.in_space(Space::Alpha),
            _ => form,
        }
    }

    #[inline(never)]
    fn kernels(&mut self, step: &Step, mut inputs: Vec<usize>, form: Form) -> usize {
        let (grid, is_alpha) = (self.grid(form), form.space == Space::Alpha);
        let to_user = grid.to_pixels.inverse();
        let lighting = |reflection, light, color, height| {
            let (color, surface) = (rgb(color, form.space), grid.area(step.crop));
            Lighting { reflection, light, color, height, surface, to_user }
        };
        match &step.primitive {
            Primitive::Blend(blend) if !is_alpha => {
                self.add(Combine::Blend(blend.mode), inputs, false)
            }
            Primitive::Blend(_) => self.add(Combine::OVER, inputs, true),
            Primitive::Merge(_) => {
                inputs.reverse();
                self.add(Combine::OVER, inputs, is_alpha)
            }
            Primitive::Composite(svg::Composite { operator }) => {
                let only_cuts = matches!(operator, CompositeOperator::In | CompositeOperator::Out);
                let is_tinted = is_alpha || (only_cuts && self.stages[inputs[0]].is_tinted);
                self.add(Combine::Composite(*operator), inputs, is_tinted)
            }
            Primitive::ColorMatrix(matrix) => self.then(inputs[0], Matrix::new(matrix)),
            Primitive::ComponentTransfer(own) => self.then(inputs[0], Transfer::new(own)),
            Primitive::ConvolveMatrix(matrix) => {
                self.convolve(matrix, (step.inputs[0], inputs[0]), form)
            }
            Primitive::DiffuseLighting(own) => {
                let diffuse = Reflection::Diffuse(own.diffuse_constant);
                let kernel =
                    lighting(diffuse, own.light_source, own.lighting_color, own.surface_scale);
                self.add(kernel, inputs, false)
            }
            Primitive::SpecularLighting(own) => {
                let specular = Reflection::Specular(own.specular_constant, own.specular_exponent);
                let kernel =
                    lighting(specular, own.light_source, own.lighting_color, own.surface_scale);
                self.add(kernel, inputs, false)
            }
            Primitive::DisplacementMap(map) => {
                let channels = [map.x_channel, map.y_channel].map(|channel| match channel {
                    ColorChannel::R => 0,
                    ColorChannel::G => 1,
                    ColorChannel::B => 2,
                    ColorChannel::A => 3,
                });
                let scale = grid.offset(map.scale, map.scale);
                self.add(Displace { channels, scale }, inputs, false)
            }
            Primitive::Flood(flood) => {
                let kernel = Flood(rgb(flood.color, form.space), flood.color.a * flood.opacity);
                self.add(kernel, inputs, true)
            }
            Primitive::GaussianBlur(blur) => {
                self.blur(inputs[0], [blur.std_dev_x, blur.std_dev_y], form)
            }
            Primitive::Morphology(own) => {
                let radii = grid.lengths([own.radius_x, own.radius_y]);
                let both = self.crop_of(step.inputs[0], form).union(grid.area(step.crop));
                self.morphology(inputs[0], radii, both, own.operator == MorphologyOperator::Dilate)
            }
            Primitive::Offset(offset) => self.shift(inputs[0], grid.offset(offset.dx, offset.dy)),
            Primitive::Tile(_) => {
                let own = step.inputs[0].step.and_then(|input| self.filter.steps[input].subregion);
                let size = grid.to_pixels.transform_rect_bbox(own.unwrap_or_default()).size();
                let period = [size.width, size.height].map(|side| side.max(1.0));
                let kernel = Repeat { tile: grid.area(own), period, mode: EdgeMode::Wrap };
                self.add(kernel, inputs, is_alpha)
            }
            Primitive::Turbulence(noise) => {
                let tile = step.subregion.unwrap_or_default();
                self.add(Turbulence::new(noise, to_user, tile), inputs, false)
            }
            Primitive::DropShadow(_) | Primitive::Image(_) => {
                unreachable!("these read more than their inputs")
            }
        }
    }

    /// The pixels that an input is cropped to.
    fn crop_of(&self, input: Input, form: Form) -> Area {
        self.grid(form).area(input.step.and_then(|index| self.filter.steps[index].crop))
    }

    fn shift(&mut self, input: usize, offset: [f64; 2]) -> usize {
        // What is blurred anyway may lie between pixels. Anything else stays sharp, as in browsers,
        // and half a pixel is rounded up and to the left, as a crisp edge is.
        let blurs = |step: &Step| {
            matches!(step.primitive, Primitive::GaussianBlur(_) | Primitive::DropShadow(_))
        };
        let offset = if self.filter.steps.iter().any(blurs) {
            offset
        } else {
            offset.map(|own| (own - 0.5).ceil())
        };
        let taps = (0..2).filter_map(|axis| Taps::shift(axis, offset[axis]));
        taps.fold(input, |stage, taps| self.then(stage, taps))
    }

    /// The form in which a blur reads its input.
    fn blur_form(&self, deviation: [f32; 2], form: Form) -> Form {
        let deviation = self.grid(form).lengths(deviation);
        let halvings = |axis: usize| libm::frexp(deviation[axis] / MAX_DEVIATION).1.max(0);
        Form { coarseness: [0, 1].map(|axis| form.coarseness[axis] + halvings(axis)), ..form }
    }

    /// Blurs an input that has its [`Self::blur_form`].
    fn blur(&mut self, mut stage: usize, deviation: [f32; 2], form: Form) -> usize {
        let coarse = self.blur_form(deviation, form);
        let axes = self.grid(coarse).lengths(deviation).map(|deviation| {
            // Only one that is too wide to leave any ink is still past this.
            let deviation = deviation.min(MAX_DEVIATION);
            let step = f64::from(Axis::new(deviation).step);
            let added = if step > 1.0 { Expand::VARIANCE * step * step } else { 0.0 };
            Axis::new((deviation * deviation - added).sqrt())
        });
        let [across, down] = &axes;
        let expand = |axis: usize| {
            let coarseness = libm::ldexp(1.0, coarse.coarseness[axis] - form.coarseness[axis]);
            Expand::new(axis, &axes[axis], coarseness)
        };
        let first = self.stages.len();
        let reduced = [Taps::reduce(1, down), Taps::reduce(0, across)];
        for taps in
            reduced.into_iter().chain([Taps::blur(0, across), Taps::blur(1, down)]).flatten()
        {
            stage = self.then(stage, taps);
        }
        stage = expand(0).into_iter().fold(stage, |stage, kernel| self.then(stage, kernel));
        // A row of samples stands for several of pixels, and few of those should wait in memory.
        let rows = Tiling::USUAL.1 - down.step.ilog2().min(2);
        self.stages[first..].iter_mut().for_each(|stage| stage.tiling.shape.1 = rows);
        expand(1).into_iter().fold(stage, |stage, kernel| self.then(stage, kernel))
    }

    #[inline(never)]
    fn drop_shadow(
        &mut self,
        shadow: &DropShadow,
        [input, alpha]: [usize; 2],
        form: Form,
    ) -> usize {
        let blurred = self.blur(alpha, [shadow.std_dev_x, shadow.std_dev_y], form);
        let moved = self.shift(blurred, self.grid(form).offset(shadow.dx, shadow.dy));
        let paint =
            Matrix::painting(rgb(shadow.color, form.space), shadow.color.a * shadow.opacity);
        let painted = self.then(moved, paint);
        self.add(Combine::OVER, vec![input, painted], form.space == Space::Alpha)
    }

    /// `area` holds both the input and the result, so a radius need not be larger than it.
    fn morphology(
        &mut self,
        mut stage: usize,
        radii: [f64; 2],
        area: Area,
        dilates: bool,
    ) -> usize {
        for (axis, radius) in radii.into_iter().enumerate() {
            let radius = Area::floor(radius + 0.5).min(area.end[axis] - area.start[axis]);
            if radius > 0 {
                stage = self.then(stage, Morphology { axis, radius, dilates });
                // Tiles about as long as the radius keep the work in step with their pixels.
                let (shape, bits) = (&mut self.stages[stage].tiling.shape, radius.ilog2().min(16));
                match axis {
                    0 => shape.0 = shape.0.max(Some(bits + 1)),
                    _ => shape.1 = shape.1.max(bits),
                }
            }
        }
        stage
    }

    fn convolve(
        &mut self,
        matrix: &ConvolveMatrix,
        (input, mut stage): (Input, usize),
        form: Form,
    ) -> usize {
        let Some(kernel) = Convolve::new(matrix) else {
            return self.add(Flood([0.0; 3], 0.0), Vec::new(), true);
        };
        if matrix.edge_mode != EdgeMode::None {
            let tile = self.crop_of(input, form);
            let period = [0, 1].map(|axis| tile.side(axis).max(1) as f64);
            stage = self.add(Repeat { tile, period, mode: matrix.edge_mode }, vec![stage], false);
        }
        self.add(kernel, vec![stage], false)
    }
}
