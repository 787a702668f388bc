//! Stripes and companion frames as pixels.

mod chart;
mod content;
mod frame;
mod gray;
mod phase;
mod series;

pub use frame::Frame;
pub(crate) use series::frame_count;
