//! Boxes of whole pixels.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// A box of whole pixels. It parses from and displays as `X,Y,WxH`, such as `10,20,64x16`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    /// The leftmost column.
    pub x: u32,
    /// The top row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Region {
    /// The box with this top left pixel and size.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    /// Its columns in row `y` of a picture that is `width` wide.
    pub(super) fn columns_in(self, y: u32, width: u32) -> Range<usize> {
        if y < self.y || y - self.y >= self.height {
            return 0..0;
        }
        self.x.min(width) as usize..self.x.saturating_add(self.width).min(width) as usize
    }
}

impl FromStr for Region {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let read = || {
            let (x, rest) = text.split_once(',')?;
            let (y, size) = rest.split_once(',')?;
            let (width, height) = size.split_once(['x', 'X', '×'])?;
            let [x, y, width, height] = [x, y, width, height].map(|part| part.trim().parse().ok());
            Some(Self::new(x?, y?, width?, height?))
        };
        let problem = match read() {
            Some(region) if region.width > 0 && region.height > 0 => return Ok(region),
            Some(_) => "it has no pixels",
            None => "expected X,Y,WxH in whole pixels, such as 10,20,64x16",
        };
        Err(Error::new(ErrorKind::Syntax, format!("{text:?} is not a region: {problem}")))
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{}x{}", self.x, self.y, self.width, self.height)
    }
}
