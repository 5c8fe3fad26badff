//! Finding the largest size at which text fits a box.

use kurbo::{Rect, Size};

use super::Layout;
use super::typesetter::Typesetter;
use crate::curve::bounds::union;
use crate::{Error, Frame, Result};

/// Sizes are tried in steps of this many pixels, so that the result prints short and exact.
const STEP: f64 = 1.0 / 16.0;

/// The layout at the largest size, up to `most`, at which it fits `room`.
pub(super) fn fit(setter: &mut Typesetter, room: Size, most: Option<f64>) -> Result<Layout> {
    let largest = Frame::MAX_SIDE.into();
    let limit = most.unwrap_or((2.0 * room.max_side()).min(largest));
    for may_cut in [false, true] {
        let mut attempt = |size: f64| -> Result<Option<Layout>> {
            let (block, is_cramped) = setter.arrange(size)?;
            // The lines alone often decide, and cost much less to measure than the ink.
            if (is_cramped && !may_cut) || !fits(block.bounds(), room) {
                return Ok(None);
            }
            let layout = setter.finish(block, size)?;
            Ok(fits(content(&layout), room).then_some(layout))
        };
        if let Some(layout) = attempt(limit)? {
            return Ok(layout);
        }
        // Only a layout that was seen to fit is kept, so it does no harm that wrapping and
        // rounding to pixels are not quite monotone in the size.
        let (mut low, mut high, mut best) = (0, (limit.min(largest) / STEP).ceil() as u32, None);
        while high - low > 1 {
            let middle = low.midpoint(high);
            match attempt(f64::from(middle) * STEP)? {
                Some(layout) => (low, best) = (middle, Some(layout)),
                None => high = middle,
            }
        }
        if let Some(layout) = best {
            return Ok(layout);
        }
    }
    Err(Error::invalid(format!("the text does not fit {}x{} at any size", room.width, room.height)))
}

/// The part of `lines` that a picture can hold beside `layout`'s content and still fit `room`.
/// Lines are aligned in a width that leaves no room for ink that hangs out of it.
pub(super) fn confine(lines: Rect, layout: &Layout, room: Size) -> Rect {
    let content = content(layout).expand();
    let x0 = lines.x0.max(content.x1 - room.width.floor());
    let y0 = lines.y0.max(content.y1 - room.height.floor());
    let x1 = lines.x1.min(x0.floor().min(content.x0) + room.width.floor());
    let y1 = lines.y1.min(y0.floor().min(content.y0) + room.height.floor());
    Rect::new(x0, y0, x1, y1)
}

fn content(layout: &Layout) -> Rect {
    union(Some(layout.line_bounds()), layout.ink_bounds()).unwrap_or_default()
}

/// Whether the pixels that `content` touches fit.
fn fits(content: Rect, room: Size) -> bool {
    let pixels = content.expand();
    pixels.width() <= room.width && pixels.height() <= room.height
}
