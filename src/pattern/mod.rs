//! From a recipe to coloured fringes, and their places on the canvas.

mod analyses;
mod analysis;
mod fringes;
mod locate;
mod lookup_table;
mod memo;
#[cfg(feature = "designer")]
mod outline;
mod own;
mod sequence_file;
mod source;
mod stripes;
mod tokens;

pub use analyses::Analyses;
pub use analysis::Analysis;
pub(crate) use analysis::Measured;
pub use fringes::Fringes;
pub(crate) use memo::Memo;
#[cfg(feature = "designer")]
pub(crate) use outline::{cycle_length, palette_of, sequence_in_numbers};
pub use sequence_file::SequenceFile;
pub use stripes::Stripes;
pub(crate) use stripes::{intensity, width_text};
