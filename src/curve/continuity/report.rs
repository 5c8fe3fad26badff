//! What a continuity check finds.

use std::fmt;
use std::str::FromStr;

use kurbo::Point;

use super::NearMiss;
use crate::{Error, Result};

/// The joins and contours of a path, from [`continuity`](super::continuity).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Continuity {
    /// In path order. The join that closes a contour comes last in that contour.
    pub joins: Vec<Join>,
    /// In path order, without those that have no length.
    pub contours: Vec<Contour>,
    /// What was probably meant to meet or to be smooth, worst first.
    pub near_misses: Vec<NearMiss>,
}

/// A run of segments between two moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// Its first point.
    pub start: Point,
    /// Its last point.
    pub end: Point,
    /// Whether it ends in a close. Filling closes the others with a straight line.
    pub closed: bool,
}

/// The place where one segment ends and the next begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Join {
    /// The end of the earlier segment.
    pub at: Point,
    /// The index in [`Continuity::contours`] of the later segment's contour.
    pub contour: usize,
    /// How smooth the shape is, or `None` at a gap.
    pub geometric: Option<Geometric>,
    /// How smooth the motion along it is, or `None` at a gap.
    pub parametric: Option<Parametric>,
    /// The distance between the two ends.
    pub gap: f64,
    /// The angle between the two tangents, in degrees from 0 to 180.
    pub angle: f64,
    /// The curvature before and after: 1 / radius, positive when turning from the x axis towards
    /// the y axis. It is infinite where a curve bends away from a handle of no length.
    pub curvature: [f64; 2],
    /// How much of the angle rounding to the [grid](super::Tolerances::grid) can explain.
    pub allowance: f64,
}

impl Join {
    /// The size of the change in curvature, which is infinite if either side's curvature is.
    pub fn curvature_jump(&self) -> f64 {
        match self.curvature {
            [before, after] if before.is_finite() => (after - before).abs(),
            _ => f64::INFINITY,
        }
    }

    /// Whether the join is at least as smooth as `required`. A gap meets no requirement.
    pub fn meets(&self, required: Smoothness) -> bool {
        match required {
            Smoothness::C0 => self.parametric.is_some(),
            Smoothness::G1 => self.geometric >= Some(Geometric::G1),
            Smoothness::C1 => self.parametric >= Some(Parametric::C1),
            Smoothness::G2 => self.geometric >= Some(Geometric::G2),
            Smoothness::C2 => self.parametric >= Some(Parametric::C2),
        }
    }
}

/// Continuity of shape. Each class includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Geometric {
    /// The ends meet.
    G0,
    /// The tangents point the same way.
    G1,
    /// The curvatures agree.
    G2,
}

/// Continuity of derivatives. Each class includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Parametric {
    /// The ends meet.
    C0,
    /// The first derivatives agree. If both are zero, the shape may still have a corner.
    C1,
    /// The second derivatives agree.
    C2,
}

/// A class of either kind, to require of a join with [`Join::meets`]. It parses from its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Smoothness {
    /// No gap, which is also G0.
    C0,
    /// [`Geometric::G1`] or better.
    G1,
    /// [`Parametric::C1`] or better.
    C1,
    /// [`Geometric::G2`] or better.
    G2,
    /// [`Parametric::C2`] or better.
    C2,
}

impl FromStr for Smoothness {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_uppercase().as_str() {
            "C0" | "G0" => Ok(Self::C0),
            "G1" => Ok(Self::G1),
            "C1" => Ok(Self::C1),
            "G2" => Ok(Self::G2),
            "C2" => Ok(Self::C2),
            _ => Err(Error::new(crate::ErrorKind::Syntax, "expected C0, G1, C1, G2 or C2")),
        }
    }
}

macro_rules! display_by_name {
    ($($class:ty),*) => {$(
        impl fmt::Display for $class {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(self, f)
            }
        }
    )*};
}

display_by_name!(Geometric, Parametric, Smoothness);
