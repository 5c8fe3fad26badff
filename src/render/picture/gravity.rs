//! The place of a drawing on a picture of a fixed size.

use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// The side or corner of a picture that a drawing is pulled to, as in ImageMagick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gravity {
    /// The top left corner.
    NorthWest,
    /// The middle of the top.
    North,
    /// The top right corner.
    NorthEast,
    /// The middle of the left side.
    West,
    /// The middle.
    Center,
    /// The middle of the right side.
    East,
    /// The bottom left corner.
    SouthWest,
    /// The middle of the bottom.
    South,
    /// The bottom right corner.
    SouthEast,
}

impl Gravity {
    /// The share of the spare width that lies on the drawing's left, and of the height above it.
    /// Each is 0, 0.5 or 1. They also serve as the anchor of [`crate::Canvas::draw_label`].
    pub fn shares(self) -> (f64, f64) {
        (f64::from(self as u8 % 3) / 2.0, f64::from(self as u8 / 3) / 2.0)
    }
}

impl FromStr for Gravity {
    type Err = Error;

    /// Reads `center`, `north`, `southeast` and so on, or `top`, `bottom-right` and so on. Case and
    /// hyphens do not count.
    fn from_str(name: &str) -> Result<Self> {
        Ok(match name.replace(['-', '_', ' '], "").to_lowercase().as_str() {
            "northwest" | "nw" | "topleft" => Self::NorthWest,
            "north" | "n" | "top" => Self::North,
            "northeast" | "ne" | "topright" => Self::NorthEast,
            "west" | "w" | "left" => Self::West,
            "center" | "centre" | "middle" => Self::Center,
            "east" | "e" | "right" => Self::East,
            "southwest" | "sw" | "bottomleft" => Self::SouthWest,
            "south" | "s" | "bottom" => Self::South,
            "southeast" | "se" | "bottomright" => Self::SouthEast,
            _ => {
                let problem = "expected center, north, northeast, east, southeast, south, southwest, west or northwest";
                return Err(Error::new(ErrorKind::Syntax, problem));
            }
        })
    }
}
