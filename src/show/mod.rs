//! Frames on a monitor, pixel for pixel, with a photo of each if wanted.
//!
//! [`run`] finds the monitors and asks for a [`Player`], which says which frame is due and waits
//! for the [`Camera`]. It takes over the main thread's event loop, which a process can do once.

mod camera;
mod display;
mod monitor;
mod player;
mod process;
mod window;

pub use camera::Camera;
pub use display::run;
pub use monitor::{Monitor, choose};
pub use player::{Event, Pace, Player};

use crate::error::{Error, ErrorKind};

fn device_error(message: String) -> Error {
    Error::new(ErrorKind::Device, message)
}
