//! Why a list of codes is not a valid sequence.

use std::fmt;

/// Where and why a sequence fails. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// A code is k or more.
    CodeOutOfRange {
        /// Where it stands.
        position: usize,
        /// The code.
        code: u8,
    },
    /// Two neighbours hold the same code.
    EqualNeighbours {
        /// The position of one.
        first: usize,
        /// The position after it, which is 0 where a cycle closes.
        second: usize,
    },
    /// The same window occurs twice.
    RepeatedWindow {
        /// Where it first starts.
        first: usize,
        /// Where it starts again.
        second: usize,
    },
    /// The cycle is too short to hold every window.
    Incomplete {
        /// How many codes it has.
        length: usize,
    },
    /// The window length is 0, or there are more than 2^28 windows.
    Unsupported,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CodeOutOfRange { position, code } => {
                write!(f, "code {code} at position {position} is out of range")
            }
            Self::EqualNeighbours { first, second } => {
                write!(f, "the neighbours at positions {first} and {second} are equal")
            }
            Self::RepeatedWindow { first, second } => {
                write!(f, "the window at position {first} is repeated at position {second}")
            }
            Self::Incomplete { length } => {
                write!(f, "its {length} codes are too few to hold every window")
            }
            Self::Unsupported => f.write_str("it needs 1 to 2^28 windows of at least one code"),
        }
    }
}

impl std::error::Error for Flaw {}
