//! Photos to projector coordinates.

mod capture;
mod exposure;
mod fix;
mod gray;
mod ladder;
mod map;
mod phase;
mod photo;
mod picture;
mod plan;
mod save;
mod score;
mod stripes;
mod unwrap;

pub use photo::Photo;
