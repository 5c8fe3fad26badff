//! The areas that drawing calls paint or clip to.

use std::sync::Arc;

use kurbo::{PathEl, Shape};

use crate::Result;
use crate::curve::stroke::Stroke;
use crate::raster::{FillRule, Part, elements_of};

/// Elements that depend on a tolerance. Unlike [`Shape`], this can be a trait object.
pub(crate) trait Elements {
    fn elements<'a>(&'a self, tolerance: f64, scratch: &'a mut Vec<PathEl>)
    -> Result<&'a [PathEl]>;

    /// The elements of a shape that is a path already.
    fn as_path(&self) -> Option<&[PathEl]>;
}

impl<S: Shape> Elements for S {
    fn elements<'a>(
        &'a self,
        tolerance: f64,
        scratch: &'a mut Vec<PathEl>,
    ) -> Result<&'a [PathEl]> {
        elements_of(self, tolerance, scratch)
    }

    fn as_path(&self) -> Option<&[PathEl]> {
        self.as_path_slice()
    }
}

/// Which points around a shape belong to a region.
#[derive(Clone, Copy)]
pub(crate) enum Style<'a> {
    Fill(FillRule),
    Stroke(&'a Stroke),
}

/// An area of the plane, borrowed from whatever holds it.
#[derive(Clone, Copy)]
pub(crate) enum Region<'a> {
    Shape(&'a dyn Elements, Style<'a>),
    /// Prepared paths as one area, so that no seam shows where they touch or overlap.
    Union(&'a [Part]),
    /// The pixels whose centres lie in another region.
    #[cfg(feature = "svg")]
    Crisp(&'a KeptRegion),
}

impl Region<'_> {
    /// A rough measure of the work of finding its boundary, in elements of a filled path.
    pub(crate) fn work(self) -> usize {
        const LEAST: usize = 8;
        LEAST
            + match self {
                Self::Shape(shape, Style::Fill(_)) => shape.as_path().map_or(0, <[_]>::len),
                Self::Shape(shape, Style::Stroke(_)) => {
                    4 * shape.as_path().map_or(LEAST, <[_]>::len)
                }
                Self::Union(parts) => parts.len(),
                #[cfg(feature = "svg")]
                Self::Crisp(inner) => inner.as_region().work(),
            }
    }
}

/// A holder of a [`Region`].
pub(crate) trait AsRegion {
    fn as_region(&self) -> Region<'_>;
}

/// A shape as a drawing call is given it, which may be borrowed.
impl<S: Shape> AsRegion for (S, Style<'_>) {
    fn as_region(&self) -> Region<'_> {
        Region::Shape(&self.0, self.1)
    }
}

/// A region that a scene keeps, to be drawn at a size that is not known yet.
#[derive(Clone)]
pub(crate) enum KeptRegion {
    Fill(Arc<dyn Elements + Send + Sync>, FillRule),
    Stroke(Arc<dyn Elements + Send + Sync>, Arc<Stroke>),
    Union(Arc<[Part]>),
    #[cfg(feature = "svg")]
    Crisp(Arc<Self>),
}

impl KeptRegion {
    /// What tells it from any other region that exists at the same time, and not from its clones.
    pub(crate) fn identity(&self) -> [usize; 2] {
        match self {
            Self::Fill(shape, rule) => [Arc::as_ptr(shape).addr(), *rule as usize],
            Self::Stroke(shape, pen) => [Arc::as_ptr(shape).addr(), Arc::as_ptr(pen).addr()],
            Self::Union(parts) => [Arc::as_ptr(parts).addr(), 0],
            #[cfg(feature = "svg")]
            Self::Crisp(inner) => [Arc::as_ptr(inner).addr(), 0],
        }
    }

    /// Whether it is drawn without anti-aliasing.
    pub(crate) fn is_crisp(&self) -> bool {
        !matches!(self, Self::Fill(..) | Self::Stroke(..) | Self::Union(_))
    }
}

#[cfg(feature = "svg")]
impl KeptRegion {
    /// The same region, without anti-aliasing if `is_crisp`.
    pub(crate) fn crisp_if(self, is_crisp: bool) -> Self {
        if is_crisp { Self::Crisp(Arc::new(self)) } else { self }
    }
}

impl AsRegion for KeptRegion {
    fn as_region(&self) -> Region<'_> {
        match self {
            Self::Fill(shape, rule) => Region::Shape(&**shape, Style::Fill(*rule)),
            Self::Stroke(shape, stroke) => Region::Shape(&**shape, Style::Stroke(stroke)),
            Self::Union(parts) => Region::Union(parts),
            #[cfg(feature = "svg")]
            Self::Crisp(inner) => Region::Crisp(inner),
        }
    }
}

impl<S: Shape + Send + Sync + 'static> From<(S, Style<'_>)> for KeptRegion {
    fn from((shape, style): (S, Style<'_>)) -> Self {
        match style {
            Style::Fill(rule) => Self::Fill(Arc::new(shape), rule),
            Style::Stroke(stroke) => Self::Stroke(Arc::new(shape), Arc::new(stroke.clone())),
        }
    }
}
