//! The one error type.

mod caught;
mod message;
mod place;
mod quote;
mod refusal;

use std::fmt;
use std::io;
use std::path::Path;

pub(crate) use caught::catching;
pub use caught::hide_caught_panics;
pub use message::Message;
pub(crate) use message::message;
pub(crate) use place::Place;
pub use quote::{printable, printable_path, quoted, quoted_path, some_of};
pub use refusal::Refusal;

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
    /// A window of stripes does not occur in the pattern, or photos do not show it.
    NoMatch,
    /// A display or a camera command failed.
    Device,
}

/// What went wrong, with the value, the cause and the fix in its message.
///
/// It displays with recipe options as their keys in backticks; see [`Error::message`].
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
    source: Option<io::Error>,
    refusal: Option<Refusal>,
    /// Whether the refused photos have red and blue exchanged.
    is_bgr: bool,
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The sentence, with the options that it mentions as data.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// An error of your own, to report alongside those of this crate.
    pub fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into(), source: None, refusal: None, is_bgr: false }
    }

    /// Why photos were refused, where that is what went wrong.
    pub fn refusal(&self) -> Option<Refusal> {
        self.refusal
    }

    pub(crate) fn refused(refusal: Refusal, message: impl Into<Message>) -> Self {
        Self { refusal: Some(refusal), ..Self::new(ErrorKind::NoMatch, message) }
    }

    /// The refusal of a photo whose channels are in OpenCV's order.
    pub(crate) fn refused_as_bgr(message: impl Into<Message>) -> Self {
        Self { is_bgr: true, ..Self::refused(Refusal::SwappedChannels, message) }
    }

    #[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only Python has such arrays"))]
    pub(crate) fn is_bgr(&self) -> bool {
        self.is_bgr
    }

    pub(crate) fn reading(path: &Path, source: io::Error) -> Self {
        let (cause, source) = explained(source);
        let message = message!("cannot read {}: {cause}; check the path", quoted_path(path));
        Self { source, ..Self::new(ErrorKind::InvalidInput, message) }
    }

    /// A failure to write to a path, with its cause and fix in plain words.
    pub fn writing(path: &Path, source: io::Error) -> Self {
        let fix = match source.kind() {
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => "free some space or write to another disk",
            _ => "choose a path that you can write to",
        };
        let (cause, source) = explained(source);
        let message = message!("cannot write {}: {cause}; {fix}", quoted_path(path));
        Self { source, ..Self::new(ErrorKind::Write, message) }
    }

    /// Says where the fault lies, such as a file and a line.
    #[must_use]
    pub fn at(self, place: impl Into<Message>) -> Self {
        Self { message: message!({place} ": " {self.message}), ..self }
    }

    /// As [`at`](Self::at), but the place stays data.
    pub(crate) fn in_line(self, place: &Place) -> Self {
        Self { message: self.message.in_line(place), ..self }
    }

    #[cfg(feature = "designer")]
    pub(crate) fn without_place(mut self) -> Self {
        self.message.place = None;
        self
    }

    pub(crate) fn followed_by(self, more: impl Into<Message>) -> Self {
        Self { message: self.message.then(more), ..self }
    }

    /// For a fault in a set file, where options go by their keys whichever program reads it.
    pub(crate) fn in_set_file(self) -> Self {
        Self { message: self.message.verbatim(), ..self }
    }
}

/// The cause for the message, and the source. The system's own words are in only one of the two,
/// so that a printed chain does not repeat them.
fn explained(error: io::Error) -> (String, Option<io::Error>) {
    use io::ErrorKind::*;
    let cause = match error.raw_os_error().map(|_| error.kind()) {
        Some(NotFound) => "it does not exist",
        Some(PermissionDenied) => "access is not allowed",
        Some(IsADirectory) => "it is a folder",
        Some(NotADirectory | AlreadyExists) => "a file stands where its path needs a folder",
        Some(StorageFull | QuotaExceeded) => "the disk is full",
        Some(FileTooLarge) => "it exceeds the size allowed for a file",
        Some(ReadOnlyFilesystem) => "the disk cannot be written to",
        _ => return (printable(&error.to_string()), None),
    };
    (cause.to_owned(), Some(error))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| source as _)
    }
}

/// An [`ErrorKind::InvalidInput`] error, from whatever `message!` takes.
macro_rules! invalid {
    ($($format:tt)*) => {
        $crate::error::Error::new(
            $crate::error::ErrorKind::InvalidInput,
            $crate::error::message!($($format)*),
        )
    };
}
pub(crate) use invalid;
