//! Frames on a monitor, pixel for pixel, with a photo of each if wanted.
//!
//! `display` runs the system's event loop and draws in a `window`. The `player` says which frame is
//! due, and waits for the `camera`.

mod camera;
mod display;
mod monitor;
mod player;
mod process;
mod window;

pub(crate) use camera::Camera;
pub(crate) use display::run;
pub(crate) use monitor::{Monitor, choose};
pub(crate) use player::{Pace, Player};

use crate::error::{Error, ErrorKind};

fn device_error(message: String) -> Error {
    Error::new(ErrorKind::Device, message)
}
