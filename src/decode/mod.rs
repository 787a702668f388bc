//! Photos to projector coordinates.
//!
//! Each stage uses only those before it. `photo` reads the photos, and `plan` sorts the frames by
//! the coordinate that they code. `stripes` and `binary` each give `positions`, which `unwrap`
//! refines with the sinusoids that `phase` measures. `verify` asks whether the result explains the
//! photos, and `map` holds it. docs/algorithms.md explains the stages with pictures.

mod binary;
mod decoder;
mod map;
mod phase;
mod photo;
mod plan;
mod positions;
mod stripes;
mod thresholds;
mod unwrap;
mod verify;

pub use decoder::Decoder;
pub use map::{Map, Score};
pub use photo::{Bayer, Photo, PhotoFiles};
