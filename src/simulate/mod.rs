//! What a camera would see of each frame, and the truth to check a decoder by.
//!
//! It takes only the types of photos and maps from `decode`, so the two cannot share a mistake.

mod rig;
mod save;
mod scene;
mod sensor;
mod simulation;

pub use rig::Rig;
pub use scene::Scene;
pub use simulation::Simulation;
