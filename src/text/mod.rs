//! What people type and save: words, names, encodings and tables.

mod choice;
mod columns;
mod encoding;
pub(crate) mod number;
mod suggest;
pub(crate) mod table;
mod words;

pub(crate) use choice::choice;
pub(crate) use columns::in_columns;
pub(crate) use encoding::{MAX_TEXT_BYTES, binary_kind, decode, read_bytes};
pub(crate) use suggest::{nearest, suggestion};
pub use words::counted;
pub(crate) use words::{is_digits, normalized};
