//! Paths.

use std::ffi::c_char;

use inkcast::curve::PathData;
use inkcast::kurbo::{PathEl, Shape};

use crate::pointer::{change, create, free, read, string};
use crate::status::{Failure, InkcastStatus, guard};
use crate::style::InkcastStroke;

/// How near the curves of an arc are to it, as a share of the size of the path.
const ARC_TOLERANCE: f64 = 1e-8;

/// Contours of lines and Bézier curves, in pixels with y down.
pub struct InkcastPath(pub(crate) Vec<PathEl>);

/// Makes an empty path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_new(out: *mut *mut InkcastPath) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { create(out, || Ok(InkcastPath(Vec::new()))) }
}

/// Reads SVG path data, such as "M0 0Q50 100 100 0Z".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_parse(
    data: *const c_char,
    out: *mut *mut InkcastPath,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            let data: PathData = string(data, "data")?.parse()?;
            let tolerance = ARC_TOLERANCE * data.bounding_box().size().max_side();
            Ok(InkcastPath(data.path_elements(tolerance).collect()))
        })
    }
}

/// Makes the outline of a stroke, within `tolerance` of the true one. Filled under
/// `INKCAST_NON_ZERO`, it is the stroke. A tolerance of 0.002 pixels keeps every pixel exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_outline_stroke(
    path: *const InkcastPath,
    stroke: *const InkcastStroke,
    tolerance: f64,
    out: *mut *mut InkcastPath,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe {
        create(out, || {
            let pen = read(stroke, "stroke")?.pen()?;
            Ok(InkcastPath(
                pen.outline(&read(path, "path")?.0[..], tolerance)?.into_iter().collect(),
            ))
        })
    }
}

unsafe fn push(path: *mut InkcastPath, element: PathEl) -> InkcastStatus {
    guard(|| {
        // SAFETY: The pointer rules.
        let elements = &mut unsafe { change(path, "path") }?.0;
        if !element.is_finite() {
            return Err(Failure::invalid("a coordinate is not finite".into()));
        }
        elements.push(element);
        Ok(())
    })
}

/// Starts a contour. A path must begin with this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_move_to(
    path: *mut InkcastPath,
    x: f64,
    y: f64,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { push(path, PathEl::MoveTo((x, y).into())) }
}

/// Adds a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_line_to(
    path: *mut InkcastPath,
    x: f64,
    y: f64,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { push(path, PathEl::LineTo((x, y).into())) }
}

/// Adds a quadratic curve with the control point (x1, y1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_quad_to(
    path: *mut InkcastPath,
    x1: f64,
    y1: f64,
    x: f64,
    y: f64,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { push(path, PathEl::QuadTo((x1, y1).into(), (x, y).into())) }
}

/// Adds a cubic curve with the control points (x1, y1) and (x2, y2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_cubic_to(
    path: *mut InkcastPath,
    x1: f64,
    y1: f64,
    x2: f64,
    y2: f64,
    x: f64,
    y: f64,
) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { push(path, PathEl::CurveTo((x1, y1).into(), (x2, y2).into(), (x, y).into())) }
}

/// Closes the contour with a line to its start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_close(path: *mut InkcastPath) -> InkcastStatus {
    // SAFETY: The pointer rules.
    unsafe { push(path, PathEl::ClosePath) }
}

/// Frees a path, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inkcast_path_free(path: *mut InkcastPath) {
    // SAFETY: The pointer rules.
    unsafe { free(path) }
}
