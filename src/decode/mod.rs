//! Photos to projector coordinates.

mod exposure;
mod photo;
mod stripes;

pub use photo::Photo;
