//! The option `--shadow`.

use std::str::FromStr;

use inkcast::{Color, Effect, Length};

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
