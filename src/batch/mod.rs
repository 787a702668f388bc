//! Set files, and whole sets of frames in a folder.
//!
//! `read` turns TOML or CSV into settings, `expand` those into recipes, `set` those into frames,
//! `files` names them, and `write` puts them in a folder.

mod cautions;
#[cfg(feature = "designer")]
mod draft;
mod examples;
mod expand;
mod files;
mod maker;
mod name;
mod options;
mod read;
mod select;
mod set;
mod write;

pub use options::SetOptions;
pub use set::PatternSet;
pub use write::{Change, SetReport};
#[cfg(feature = "designer")]
pub(crate) use {
    draft::{Draft, Origin, Written},
    maker::Maker,
    read::looks_like_a_set,
    write::Output,
};
