//! Whole jobs: photos or maps go in, and an outcome comes out, with its files written.
//!
//! The program and the Python module each only parse their arguments, call one of these, and show
//! the outcome. `scanner` holds what all jobs share, and `photos` their input.

#[cfg(feature = "geometry")]
mod calibrate;
mod candidates;
mod decode;
mod each;
mod map_files;
mod photo_files;
mod photos;
#[cfg(feature = "geometry")]
mod saved_map;
mod scanner;
#[cfg(feature = "geometry")]
mod triangulate;

#[cfg(feature = "geometry")]
pub use calibrate::{CalibrateJob, Calibrated};
pub use candidates::{CandidateScore, Candidates, Scores};
pub use decode::{DecodeJob, DecodeTargets, Decoded};
pub use photos::Photos;
pub use scanner::{Event, Listener, Scanner};
#[cfg(feature = "geometry")]
pub use triangulate::{TriangulateJob, Triangulated};
