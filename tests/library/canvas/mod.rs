//! The canvas and scenes: paints, blend modes, clips and layers.

mod blend;
mod effects;
mod errors;
mod gradient;
mod groups;
mod pattern;
#[cfg(feature = "golden")]
mod pictures;
mod pixels;
mod prepared;
mod reference;
mod seams;
mod sequences;
mod svg;
mod targets;
mod text;
