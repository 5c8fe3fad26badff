//! The option `--shadow`.

use std::borrow::Cow;
use std::str::FromStr;

use inkcast::kurbo::Affine;
use inkcast::{Color, Effect, Scene};

use super::length::Length;

#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// The offset along x and y, and the blur.
    lengths: [Length; 3],
    color: Color,
}

impl FromStr for Shadow {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "expected DX,DY,BLUR,COLOR, like 2,3,4,black or 0,2,6,#0008";
        let [x, y, blur, color] = text.splitn(4, ',').collect::<Vec<_>>()[..] else {
            return Err(FORM.into());
        };
        let length = |text: &str| text.parse().map_err(|_| FORM);
        let lengths = [length(x)?, length(y)?, length(blur)?];
        Ok(Self {
            lengths,
            color: color.parse().map_err(|error: inkcast::Error| error.to_string())?,
        })
    }
}

impl Shadow {
    pub(super) fn add_to(self, effect: Effect, dpi: f64) -> Effect {
        let [x, y, blur] = self.lengths.map(|length| length.pixels(dpi));
        effect.shadow((x, y), blur, self.color)
    }
}

/// All shadows of a run. They are in the picture's pixels, so `--transform` does not turn them.
pub(crate) struct Shadows {
    pub(super) effect: Effect,
    pub(super) from_pixels: Affine,
}

impl Shadows {
    pub(crate) fn is_empty(&self) -> bool {
        self.effect == Effect::new()
    }

    pub(crate) fn add_to<'a>(&self, scene: Cow<'a, Scene>) -> Cow<'a, Scene> {
        if self.is_empty() {
            return scene;
        }
        let mut shadowed = Scene::new();
        shadowed.set_transform(self.from_pixels);
        shadowed.push_effect(&self.effect);
        shadowed.set_transform(Affine::IDENTITY);
        shadowed.draw_scene(&scene);
        Cow::Owned(shadowed)
    }
}
