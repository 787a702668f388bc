//! Photos to projector coordinates.

mod advice;
mod capture;
mod count;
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

pub use photo::Photo;
