//! Stripes and companion frames as pixels.

mod chart;
mod content;
mod dither;
mod frame;
mod grid;
mod image;
mod image_file;
mod in_use;
mod layers;
mod lines;
mod phase;
mod planes;
mod ramp;
mod series;
mod solid;
mod speckle;
mod stripes;

pub(crate) use content::Role;
pub use frame::Frame;
pub(crate) use image::{Image, PACKED, places};
pub use image_file::ImageFile;
pub(crate) use layers::planes_in;
pub use planes::GrayPlane;
pub(crate) use series::frame_count;
