//! Stripes and companion frames as pixels.

mod chart;
mod content;
mod frame;
mod gray;
mod image;
mod image_file;
mod layers;
mod phase;
mod series;
mod solid;
mod stripes;

pub use frame::Frame;
pub use gray::GrayPlane;
pub(crate) use image::{Image, PLANES, place_of};
pub use image_file::ImageFile;
pub(crate) use series::frame_count;
