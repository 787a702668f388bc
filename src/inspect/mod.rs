//! Reading a pattern file back.
//!
//! `line` reduces an image to one line, which `regular`, `sinusoid`, `humps` and `segment` explain.
//! `damage` names what spoilt a file from its pixels alone, and `compare` does so given a recipe.
//! `signal` says what an image means to a decoder.

mod compare;
mod damage;
mod dither;
#[cfg(feature = "batch")]
mod folder;
mod humps;
mod inspection;
mod line;
mod reading;
mod regular;
mod runs;
mod segment;
mod signal;
mod sinusoid;

pub use compare::Difference;
pub(crate) use compare::first_difference;
#[cfg(feature = "batch")]
pub use folder::{ChangedFrame, SetInspection};
pub use inspection::Inspection;
pub use reading::FoundStripes;
pub(crate) use signal::{LARGEST_STRAY, Signal, stripes_of_channels};
