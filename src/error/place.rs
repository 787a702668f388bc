//! Where in a set file something is wrong.

use std::fmt;
use std::sync::Arc;

/// A line of a set file. It displays as messages name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// Its path, in quotes.
    pub(crate) file: Arc<str>,
    /// Counted from 1.
    pub(crate) line: usize,
    pub(crate) key: Option<&'static str>,
    /// For a default, the line of the pattern that cannot take it.
    pub(crate) pattern_line: Option<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", self.file, self.line)?;
        if let Some(key) = self.key {
            write!(f, ", key `{key}`")?;
        }
        if let Some(line) = self.pattern_line {
            write!(f, ", for the pattern in line {line}")?;
        }
        Ok(())
    }
}
