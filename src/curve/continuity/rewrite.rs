//! Mending all near misses in the text of path data, and leaving the rest of it as it is.

use std::collections::HashMap;

use kurbo::{PathEl, Point};

use super::contour::{SegmentedContour, contours};
use super::repair::{mend, push};
use super::{Flaw, NearMiss, Smoothness, Tolerances, near_miss};
use crate::Result;
use crate::curve::PathData;
use crate::curve::parse::with_places;
use crate::curve::vector::length;

/// Mending one join may bend its neighbour, and a gap may close into a kink.
pub(crate) const MAX_PASSES: usize = 8;

/// What a repair did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Repairs {
    /// Each move of a point or a handle, in the order of the repairs.
    pub moves: Vec<Move>,
    /// The near misses that could not be mended, such as a kink between two arcs.
    pub left: Vec<NearMiss>,
}

/// A point that a repair moved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// Where it was.
    pub from: Point,
    /// Where it is now.
    pub to: Point,
    /// Whether it is a handle, and not on the curve.
    pub is_handle: bool,
}

impl Move {
    /// How far it moved.
    pub fn distance(&self) -> f64 {
        length(self.to - self.from)
    }
}

/// Path data with its gaps closed and its kinks made G1, as [`repair`](super::repair) does it. Only
/// the commands that change, and those that count on them, are written anew.
///
/// ```
/// use inkcast::curve::{Tolerances, repair_path_data};
///
/// let (text, repairs) = repair_path_data("m0,0 h90 c50,1 110,50 110,90", Tolerances::default())?;
/// assert_eq!(text, "m0,0 h90 C140 0 200 50 200 90");
/// assert_eq!(repairs.moves[0].distance(), 1.0);
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not path data, or as for [`continuity`](super::continuity).
pub fn repair_path_data(text: &str, tolerances: Tolerances) -> Result<(String, Repairs)> {
    tolerances.validate()?;
    let (mut text, mut repairs) = (text.to_owned(), Repairs::default());
    for pass in 0..=MAX_PASSES {
        let (path, places) = with_places(&text)?;
        let mut contours = contours(&path, tolerances.position)?;
        repairs.left = near_miss::find(&contours, &[], &tolerances);
        let known = repairs.moves.len();
        for miss in repairs.left.iter().filter(|_| pass < MAX_PASSES) {
            repairs.moves.extend(mend_one(&mut contours, miss));
        }
        if repairs.moves.len() == known {
            break;
        }
        text = rewrite(&text, &path, &places, &contours);
    }
    Ok((text, repairs))
}

/// What moved, which is nothing if the repair failed.
fn mend_one(contours: &mut [SegmentedContour], miss: &NearMiss) -> Vec<Move> {
    let before = miss.tips.map(|tip| contours[tip.contour].segments[tip.segment].clone());
    let is_mended = mend(
        contours,
        miss.tips,
        if miss.flaw == Flaw::Gap { Smoothness::C0 } else { Smoothness::G1 },
    )
    .is_ok();
    let mut moves = Vec::new();
    for (tip, before) in miss.tips.into_iter().zip(before) {
        let now = &mut contours[tip.contour].segments[tip.segment];
        if !is_mended {
            *now = before;
            continue;
        }
        let mut old = before.points;
        if old.len() < now.points.len() {
            super::repair::make_cubic(&mut old);
        }
        for (index, (&from, &to)) in old.iter().zip(&now.points).enumerate() {
            let own = Move { from, to, is_handle: index > 0 && index + 1 < old.len() };
            moves.extend((from != to && !moves.contains(&own)).then_some(own));
        }
    }
    moves
}

/// `places` has the offset at which the text of each command ends.
fn rewrite(text: &str, path: &PathData, places: &[usize], contours: &[SegmentedContour]) -> String {
    let segments: HashMap<_, _> = contours
        .iter()
        .flat_map(|contour| &contour.segments)
        .map(|own| (own.command, own))
        .collect();
    let old: Vec<_> = path.chords().collect();
    let (mut result, mut done) = (String::new(), 0);
    // Where the pen was and is, where their contours began, and how the last command was written.
    let (mut pens, mut starts, mut was_changed, mut was_kept) =
        ([Point::ZERO; 2], [Point::ZERO; 2], false, true);
    for (index, (&element, &end)) in old.iter().zip(places).enumerate() {
        let mut new = PathData::default();
        match (element, segments.get(&index)) {
            (PathEl::MoveTo(to), _) => {
                let own = (index + 1..old.len())
                    .take_while(|&next| !matches!(old[next], PathEl::MoveTo(_)));
                let first = own.filter_map(|next| segments.get(&next)).next();
                starts = [to, first.map_or(to, |first| first.points[0])];
                new.push(PathEl::MoveTo(starts[1]));
            }
            (PathEl::ClosePath, segment) => {
                // A closing line that had to bend is now a command of its own.
                segment
                    .filter(|own| own.points.len() > 2)
                    .into_iter()
                    .for_each(|own| push(&mut new, own));
                new.push(element);
            }
            (_, Some(segment)) => push(&mut new, segment),
            // A segment of no length goes with its point.
            (_, None) => {
                new.push(if pens[0] == pens[1] { element } else { PathEl::LineTo(pens[1]) })
            }
        }
        let is_changed = !new.chords().eq([element]) || pens[0] != pens[1];
        let last = new.chords().last().and_then(|own| own.end_point());
        pens = [element.end_point().unwrap_or(starts[0]), last.unwrap_or(starts[1])];
        let written = &text[std::mem::replace(&mut done, end)..end];
        let letter = written.trim_start().bytes().next().filter(u8::is_ascii_alphabetic);
        let is_shorthand = letter.is_none_or(|letter| b"SsTt".contains(&letter));
        was_kept = !is_changed && !(is_shorthand && (was_changed || !was_kept && letter.is_none()));
        was_changed = is_changed;
        if was_kept {
            result += written;
        } else {
            // A comma may part numbers, but may not stand before a letter.
            result.truncate(result.trim_end().strip_suffix(',').map_or(result.len(), str::len));
            let space = &written[written.trim_end().len()..];
            result.extend([
                &written[..written.len() - written.trim_start().len()],
                &new.to_string(),
                space,
            ]);
        }
    }
    result + &text[done..]
}
