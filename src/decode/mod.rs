//! Photos to projector coordinates.
//!
//! `plan` sorts the frames by the coordinate that they code. For each, `stripes` or `gray` fix a
//! position, and `unwrap` refines it with the sinusoids that `phase` measures. `capture` hands out
//! the photos, `mishaps` and `advice` say what went wrong, and the result is a `map`.

mod advice;
mod capture;
mod count;
mod decoder;
mod exposure;
mod fix;
mod gray;
mod ladder;
mod map;
mod mishaps;
mod phase;
mod photo;
mod picture;
mod plan;
mod save;
mod score;
mod stripes;
mod unwrap;

pub use decoder::Decoder;
pub use map::Map;
pub use photo::{Bayer, Photo, PhotoFiles};
pub use score::Score;
