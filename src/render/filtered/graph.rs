//! From a filter's steps to stages, each made once for every form in which it is asked for.

use std::collections::HashMap;

use kurbo::Affine;

use super::grid::Grid;
use super::{Budget, Stage, Work};
use crate::Result;
use crate::filter::{Area, Convert, Cut, Keep, Kernel, Space, Tiling, Warp};
use crate::render::effects::{Call, FilteredCalls};
use crate::scene::{Filter, Input, tint};

/// The form in which a result is asked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub(super) space: Space,
    /// The powers of two by which its pixels are larger than the filter's own.
    pub(super) coarseness: [i32; 2],
}

impl Form {
    pub(super) fn in_space(self, space: Space) -> Self {
        Self { space, ..self }
    }
}

/// Builds the stages of one filter.
pub(super) struct Graph<'a, 'b> {
    pub(super) filter: &'a Filter,
    content: &'b [Call<'a>],
    /// From the coordinates of `content` to the filter's.
    to_user: Affine,
    grid: Grid,
    pub(super) stages: Vec<Stage<'a>>,
    /// The stage that has the result of a step, or of the layer, in some form.
    results: HashMap<(Option<usize>, Form), usize>,
    /// The stage that draws an image or the layer, at some coarseness.
    drawings: HashMap<(Option<usize>, [i32; 2]), usize>,
    budget: &'b mut Budget,
}

/// The stages that give `shown` of a filtered layer, in the pixels of the picture.
pub(super) fn stages<'a>(
    calls: &FilteredCalls<'a>,
    to_pixels: Affine,
    shown: Area,
    budget: &mut Budget,
) -> Result<Vec<Stage<'a>>> {
    let (filter, placed) = (calls.filter, to_pixels * calls.placement);
    let last_crop = filter.steps.last().and_then(|step| step.crop);
    let is_shown =
        !Grid { to_pixels: placed, scale: [1.0; 2] }.area(last_crop).intersect(shown).is_empty();
    if !(is_shown && placed.determinant().is_normal()) {
        return Ok(Vec::new());
    }
    let (grid, to_grid) = Grid::new(filter, placed);
    let mut graph = Graph {
        filter,
        content: &calls.calls,
        to_user: calls.placement.inverse(),
        grid,
        stages: Vec::new(),
        results: HashMap::new(),
        drawings: HashMap::new(),
        budget,
    };
    let mut result =
        graph.read(filter.result(), Form { space: Space::Srgb, coarseness: [0; 2] })?;
    if let Some(to_input) = to_grid {
        result = graph.then(result, Warp { to_input });
    } else if let Some(rect) = last_crop.filter(|_| !grid.is_upright()) {
        result = graph.then(result, Cut { rect, to_user: placed.inverse(), is_soft: true });
    }
    result = graph.then(result, Keep);
    graph.stages[result].limit = shown;
    graph.stages.shrink_to_fit();
    Ok(graph.stages)
}

impl<'a> Graph<'a, '_> {
    pub(super) fn grid(&self, form: Form) -> Grid {
        if form.coarseness == [0; 2] { self.grid } else { self.grid.coarser(form.coarseness) }
    }

    /// The stage that has an input in some form.
    pub(super) fn read(&mut self, input: Input, form: Form) -> Result<usize> {
        let form = if input.only_alpha { form.in_space(Space::Alpha) } else { form };
        if let Some(&known) = self.results.get(&(input.step, form)) {
            return Ok(known);
        }
        let stage = match input.step {
            None => self.drawing(None, form)?,
            Some(index) => self.step(index, form)?,
        };
        self.results.insert((input.step, form), stage);
        Ok(stage)
    }

    fn step(&mut self, index: usize, form: Form) -> Result<usize> {
        let space = self.working_space(index, form.space);
        if space != form.space {
            let own = Input { step: Some(index), only_alpha: false };
            let own = self.read(own, form.in_space(space))?;
            return Ok(self.convert(own, form.space));
        }
        let (step, grid) = (&self.filter.steps[index], self.grid(form));
        self.budget.spend_on_step(step)?;
        let mut stage = self.primitive(index, form)?;
        if space == Space::Alpha && self.may_color(index) {
            stage = self.convert(stage, space);
        }
        // Others may read a stage that the step only passes on, so the crop needs one of its own.
        if self.results.values().any(|&known| known == stage) {
            stage = self.then(stage, Keep);
        }
        if let Some(rect) = step.crop.filter(|_| !grid.is_upright()) {
            let to_user = grid.to_pixels.inverse();
            stage = self.then(stage, Cut { rect, to_user, is_soft: false });
        }
        self.stages[stage].limit = self.stages[stage].limit.intersect(grid.area(step.crop));
        Ok(stage)
    }

    /// The stage that has the pixels of the image of a step, or else of the layer.
    pub(super) fn drawing(&mut self, step: Option<usize>, form: Form) -> Result<usize> {
        let (filter, to_pixels) = (self.filter, self.grid(form).to_pixels);
        let (calls, to_pixels) = match step.map(|index| &filter.steps[index].primitive) {
            Some(usvg::filtra_types::Primitive::Image(scene)) => {
                (scene.closed_ops().zip(0..).collect(), to_pixels)
            }
            _ => (self.content.to_vec(), to_pixels * self.to_user),
        };
        self.budget.spend_on_plan(calls.len(), 0)?;
        let tint = match form.space {
            Space::Alpha => Some([0.0; 3]),
            space => tint(calls.iter().map(|call| call.0), true).map(|tint| {
                space.color([tint.r, tint.g, tint.b].map(|own| f32::from(own) / 255.0))
            }),
        };
        let drawn = match self.drawings.get(&(step, form.coarseness)) {
            Some(&drawn) => drawn,
            None => self.push(Work::Calls(calls, to_pixels), Vec::new(), true),
        };
        self.drawings.insert((step, form.coarseness), drawn);
        self.stages[drawn].tiling.shape.0 = None;
        let unpacked = self.push(Work::Unpack(tint), vec![drawn], tint.is_some());
        let is_done = tint.is_some() || form.space == Space::Srgb;
        Ok(if is_done { unpacked } else { self.convert(unpacked, form.space) })
    }

    fn convert(&mut self, stage: usize, space: Space) -> usize {
        let is_tinted = space == Space::Alpha || self.stages[stage].is_tinted;
        self.add(Convert(space), vec![stage], is_tinted)
    }

    /// Adds a stage whose result is one colour if that of its one input is.
    pub(super) fn then(&mut self, input: usize, kernel: impl Kernel + 'static) -> usize {
        self.add(kernel, vec![input], self.stages[input].is_tinted)
    }

    pub(super) fn add(
        &mut self,
        kernel: impl Kernel + 'static,
        inputs: Vec<usize>,
        is_tinted: bool,
    ) -> usize {
        self.push(Work::Kernel(Box::new(kernel)), inputs, is_tinted)
    }

    fn push(&mut self, work: Work<'a>, inputs: Vec<usize>, is_tinted: bool) -> usize {
        let tiling = Tiling { area: Area::NONE, shape: Tiling::USUAL };
        self.stages.push(Stage {
            work,
            inputs,
            limit: Area::ALL,
            tiling,
            is_tinted,
            slots: Vec::new(),
        });
        self.stages.len() - 1
    }
}
