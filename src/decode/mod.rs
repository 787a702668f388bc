//! Photos to projector coordinates.

mod capture;
mod exposure;
mod fix;
mod ladder;
mod map;
mod phase;
mod photo;
mod picture;
mod plan;
mod save;
mod score;
mod stripes;

pub use photo::Photo;
