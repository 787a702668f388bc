//! Photos to projector coordinates.

mod exposure;
mod fix;
mod map;
mod photo;
mod picture;
mod save;
mod score;
mod stripes;

pub use photo::Photo;
