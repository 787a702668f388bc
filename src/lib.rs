//! Exact structured-light patterns from adjacency-hopping de Bruijn sequences.

mod error;
pub mod sequence;

pub use error::{Error, ErrorKind, Result};
