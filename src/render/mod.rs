//! Stripes and companion frames as pixels.

mod chart;
mod content;
mod frame;
mod gray;
mod phase;
mod series;
mod solid;
mod stripes;

pub use frame::Frame;
pub use gray::GrayPlane;
pub(crate) use series::frame_count;
