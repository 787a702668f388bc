//! What people type and save: words, names, encodings and tables.

mod choice;
mod encoding;
mod suggest;
mod words;

pub(crate) use choice::choice;
pub(crate) use encoding::{MAX_TEXT_BYTES, read};
pub(crate) use suggest::{nearest, suggestion};
pub(crate) use words::{counted, is_digits, normalized};
