//! Reading a pattern file back.
//!
//! `pixels` decodes it, `line` reduces it to one line, and `segment` cuts that into stripes.
//! `damage` names what spoilt a file from its pixels alone, and `compare` does so given a recipe.

mod compare;
mod damage;
mod humps;
mod inspection;
mod line;
mod reading;
mod segment;

pub use compare::Difference;
pub use inspection::Inspection;
pub use reading::FoundStripes;
