//! The one error type.

use std::fmt;
use std::io;
use std::path::Path;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value or an input file cannot be used. Nothing was written.
    InvalidInput,
    /// An output could not be written.
    Write,
    /// A window of stripes does not occur in the pattern.
    NoMatch,
}

/// What went wrong, with the value, the cause and the fix in its message.
///
/// Messages name recipe options by their keys, in backticks.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<io::Error>,
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message, source: None }
    }

    pub(crate) fn reading(path: &Path, source: io::Error) -> Self {
        let message = format!("cannot read {}: {source}; check the path", quoted_path(path));
        Self { kind: ErrorKind::InvalidInput, message, source: Some(source) }
    }

    pub(crate) fn writing(path: &Path, source: io::Error) -> Self {
        let fix = match source.kind() {
            io::ErrorKind::NotFound => "create its folder first",
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => "free some space or write to another disk",
            _ => "choose a path that you can write to",
        };
        let message = format!("cannot write {}: {source}; {fix}", quoted_path(path));
        Self { kind: ErrorKind::Write, message, source: Some(source) }
    }

    /// Says where the fault lies, such as a file and a line.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| source as _)
    }
}

/// An [`ErrorKind::InvalidInput`] error from a format string.
macro_rules! invalid {
    ($($format:tt)*) => {
        $crate::error::Error::new($crate::error::ErrorKind::InvalidInput, format!($($format)*))
    };
}
pub(crate) use invalid;

/// A user's text for a message: short, and without characters that a terminal would act on.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("'{}...'", printable(&text[..end])),
        None => format!("'{}'", printable(text)),
    }
}

pub(crate) fn quoted_path(path: &Path) -> String {
    format!("'{}'", printable_path(path))
}

pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
