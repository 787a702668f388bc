//! From maps to shapes: the rig's calibration, and points.
//!
//! The conventions are OpenCV's. `lens` is the model of camera and projector, and `calibration`
//! holds two lenses and their pose. `board` finds a chessboard in a capture, and `fit` finds a
//! calibration from several of those. `triangulation` turns a map into a `cloud`.

mod board;
mod calibration;
mod cloud;
mod fit;
mod homography;
mod lens;
mod projector_units;
mod triangulation;

pub use board::Chessboard;
pub use calibration::Calibration;
pub use cloud::Cloud;
pub use fit::{
    BoardShape, CalibrationReport, Calibrator, DepthError, Estimate, PoseReport, SkippedPose,
};
pub use lens::Lens;
pub use triangulation::{MapValues, Triangulator};
