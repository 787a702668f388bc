//! What a camera would see of each frame, and the truth to check a decoder by.
//!
//! It takes only the types of photos, maps and calibrations from `decode` and `geometry`, so it
//! cannot share a mistake with them.

mod board;
mod processing;
mod rig;
mod save;
mod scene;
mod sensor;
mod simulation;

pub use rig::Rig;
pub use scene::Scene;
pub use simulation::Simulation;
