//! Photos to projector coordinates.
//!
//! Each stage uses only those before it. `photo` reads the photos, and `plan` sorts the frames by
//! the coordinate that they code. `stripes` and `binary` each give `positions`, which `unwrap`
//! refines with the sinusoids that `phase` measures. `verify` asks whether the result explains the
//! photos, and `map` holds it. `scan` runs them in turn, and `decoder` is what a program calls.
//! docs/algorithms.md explains the stages with pictures.

mod binary;
mod debug;
mod decoder;
mod least_squares;
mod map;
mod phase;
mod photo;
mod plan;
mod positions;
mod reorder;
mod scan;
mod simd;
mod stripes;
mod texture;
mod thresholds;
mod unwrap;
mod verify;

pub use debug::StagePictures;
pub use decoder::Decoder;
pub use map::{Map, Score};
pub use photo::{Bayer, Photo, PhotoFiles};
pub use plan::{CodedAxis, Contents};
pub use verify::Check;

#[cfg(feature = "geometry")]
pub(crate) use {
    photo::{quantile, scattered},
    simd::vectorised,
    thresholds::thresholds,
};
