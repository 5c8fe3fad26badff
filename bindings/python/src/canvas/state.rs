//! What a canvas keeps between calls. Nothing here needs the GIL.

use std::thread::{self, ThreadId};

use inkcast::kurbo::Affine;
use inkcast::{Canvas, PixelFormat, Scene, Target};
use pyo3::prelude::*;

use super::array::Array;
use crate::report::{Raise, invalid};

pub(super) struct State {
    /// It has the pixels, or with an array only the buffers that drawing needs.
    canvas: Canvas<'static>,
    array: Option<Array>,
    pub(super) transform: Affine,
    /// The call at hand. It is kept for its memory.
    call: Scene,
    /// An array is borrowed for one call at a time, so the calls of a `with` block wait here until
    /// the outermost block ends.
    pending: Scene,
    /// For each open block, its thread and the clips and layers that it has pushed.
    blocks: Vec<(ThreadId, usize)>,
}

impl State {
    pub(super) fn new(canvas: Canvas<'static>, array: Option<Array>) -> Self {
        let (transform, call, pending, blocks) = Default::default();
        Self { canvas, array, transform, call, pending, blocks }
    }

    /// Makes a drawing call under the transform.
    pub(super) fn draw(&mut self, call: impl FnOnce(&mut Scene)) -> PyResult<()> {
        let mut scene = std::mem::take(&mut self.call);
        scene.set_transform(self.transform);
        call(&mut scene);
        let drawn = match self.blocks.is_empty() {
            true => self.with_pixels(|canvas| canvas.draw_scene(&scene)),
            false => self.check(&scene).map(|()| {
                self.pending.set_transform(Affine::IDENTITY);
                self.pending.draw_scene(&scene);
            }),
        };
        scene.clear();
        self.call = scene;
        drawn
    }

    /// Finds the faults of a call that has to wait, by drawing it on one pixel.
    fn check(&mut self, call: &Scene) -> PyResult<()> {
        if self.blocks.last().is_some_and(|block| block.0 != thread::current().id()) {
            return Err(invalid("another thread has a clip or a layer open on this canvas"));
        }
        let mut pixel = [0];
        let target = Target::new(&mut pixel, PixelFormat::Alpha, 1, 1, 1);
        target.and_then(|own| self.canvas.draw_on(own, |canvas| canvas.draw_scene(call))).or_raise()
    }

    /// Opens a block in which `push` opens `count` clips and layers.
    pub(super) fn open(&mut self, count: usize, push: impl Fn(&mut Scene)) -> PyResult<()> {
        let mut trial = Scene::new();
        trial.set_transform(self.transform);
        push(&mut trial);
        self.check(&trial)?;
        self.pending.set_transform(self.transform);
        push(&mut self.pending);
        self.blocks.push((thread::current().id(), count));
        Ok(())
    }

    pub(super) fn close(&mut self) -> PyResult<()> {
        let (_, count) = self.blocks.pop().ok_or_else(|| invalid("no clip or layer is open"))?;
        (0..count).for_each(|_| self.pending.pop());
        if !self.blocks.is_empty() {
            return Ok(());
        }
        let scene = std::mem::take(&mut self.pending);
        self.with_pixels(|canvas| canvas.draw_scene(&scene))
    }

    /// Reads or changes the pixels themselves.
    pub(super) fn with_pixels<T>(
        &mut self,
        work: impl FnOnce(&mut Canvas<'_>) -> inkcast::Result<T>,
    ) -> PyResult<T> {
        if !self.blocks.is_empty() {
            return Err(invalid("a clip or a layer is open: leave its `with` block first"));
        }
        match &mut self.array {
            Some(array) => array.target().and_then(|target| self.canvas.draw_on(target, work)),
            None => work(&mut self.canvas),
        }
        .or_raise()
    }
}
