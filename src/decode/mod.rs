//! Photos to projector coordinates.

mod exposure;
mod photo;

pub use photo::Photo;
