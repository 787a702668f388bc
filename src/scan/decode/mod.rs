//! Photos to projector coordinates.
//!
//! Each stage uses only those before it. `capture` holds the photos, and `plan` sorts the frames by
//! the coordinate that they code. `stripes` and `binary` each give `positions`, which `unwrap`
//! refines with the sinusoids that `phase` measures, or `correlation` with any other frames.
//! `resolution` says which frames are too fine for the camera, and `losses` leaves those out.
//! `verify` asks whether the result explains the photos, and `map` holds it. `stages` runs them in
//! turn, and `decoder` is what a program calls.
//! docs/algorithms.md explains the stages with pictures.

mod binary;
mod capture;
mod correlation;
mod debug;
mod decoder;
mod losses;
mod map;
mod patterns;
mod phase;
mod plan;
mod positions;
mod reorder;
mod resolution;
mod stages;
mod stripes;
mod surface;
mod unwrap;
mod verify;

pub use debug::StagePictures;
pub use decoder::Decoder;
pub(crate) use decoder::Picture;
pub use map::{Map, Score};
pub use plan::{CodedAxis, Contents};
pub use verify::Check;
