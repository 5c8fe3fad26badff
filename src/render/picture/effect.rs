//! An effect on a whole picture.

use std::borrow::Cow;

use kurbo::Affine;

use super::Frame;
use crate::{Effect, Scene};

impl Frame {
    /// A scene with a blur or shadows on all of it, to be drawn in this frame. The effect's lengths
    /// are pixels of the picture, so the frame's [transform](Frame::transform) does not change them.
    ///
    /// ```
    /// use inkcast::kurbo::{Affine, Rect};
    /// use inkcast::{Color, Effect, Frame, Scene};
    ///
    /// let mut scene = Scene::new();
    /// scene.fill(Rect::new(0.0, 0.0, 1.0, 1.0), Color::BLACK);
    /// let frame = Frame::new().margin(0).transform(Affine::scale(10.0));
    /// let shadow = Effect::new().shadow((3.0, 0.0), 0.0, Color::BLACK);
    /// assert_eq!(frame.render(&frame.apply_effect(&scene, &shadow))?.width(), 13);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    pub fn apply_effect<'a>(&self, scene: &'a Scene, effect: &Effect) -> Cow<'a, Scene> {
        if *effect == Effect::new() {
            return Cow::Borrowed(scene);
        }
        let from_pixels = Some(self.transform.inverse()).filter(Affine::is_finite);
        let mut whole = Scene::new();
        whole.set_transform(from_pixels.unwrap_or_default());
        whole.push_effect(effect);
        whole.set_transform(Affine::IDENTITY);
        whole.draw_scene(scene);
        Cow::Owned(whole)
    }
}
