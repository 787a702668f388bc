//! Set files, and whole sets of frames in a folder.
//!
//! `read` turns TOML or CSV into settings, `expand` those into recipes, `set` those into named
//! frames, and `write` puts them in a folder.

mod examples;
mod expand;
mod name;
mod read;
mod select;
mod set;
mod write;

pub use set::PatternSet;
pub use write::SetReport;
