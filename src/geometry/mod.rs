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
mod triangulation;

pub use board::Chessboard;
pub use calibration::Calibration;
pub use cloud::Cloud;
pub use fit::{CalibrationReport, Calibrator, Estimate, PoseReport, SkippedPose};
pub use lens::Lens;
pub use triangulation::{MapValues, Triangulator};

/// The middle one of some values, or 0 if there are none.
fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    }
}
