//! One serialisable description of a pattern.
//!
//! Flags, set files and the text in a PNG all become a [`Recipe`]. `options` defines each option
//! once, and `resolve` checks each once.

mod choices;
mod options;
mod overlay;
mod resolve;
mod stored;
mod value;

pub use choices::{Kind, Method, Order, Profile};
pub(crate) use options::Key;
pub use options::Recipe;
pub(crate) use resolve::{MAX_FRAMES, Resolved, Wave};
pub(crate) use value::ValueType;
