//! The families of sequences that a pattern can follow.

use std::fmt;

use super::de_bruijn::XOR_MASKS;
use super::shape::{MAX_LENGTH, Shape};
use crate::error::{Result, invalid};
use crate::text::choice;

choice! {
    /// How colours identify a stripe.
    Coding, "coding" {
        /// H(k,n): neighbours differ, and every window of n colours is unique.
        Hopping = "hopping",
        /// Classic B(k,n). Neighbours may repeat, so it needs gaps or the cosine profile.
        DeBruijn = "de-bruijn" | "debruijn",
        /// Each colour is the last one XOR a mask, and every window of n masks is unique.
        Xor = "xor",
    }
}

impl Coding {
    /// How many stripes identify a position. It takes one more than n to show n XOR masks.
    pub(crate) fn window(self, order: usize) -> usize {
        order + usize::from(self == Self::Xor)
    }
}

/// The outline of a cyclic sequence, known before it is generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cycle {
    pub(crate) coding: Coding,
    pub(crate) codes: usize,
    pub(crate) order: usize,
    /// The number of different windows.
    pub(crate) length: usize,
}

impl Cycle {
    pub(crate) fn new(coding: Coding, codes: usize, order: usize) -> Result<Self> {
        let mut cycle = Self { coding, codes, order, length: 0 };
        cycle.length = if coding == Coding::Hopping {
            Shape::new(codes, order)?.length()?
        } else {
            let symbols = if coding == Coding::Xor { XOR_MASKS } else { codes };
            let order = Shape::new(symbols.max(2), order)?.order() as u32;
            symbols.checked_pow(order).filter(|&length| length <= MAX_LENGTH).ok_or_else(|| {
                invalid!(
                    "{cycle} has more than {MAX_LENGTH} codes, the limit for a sequence; lower "
                        [order]
                )
            })?
        };
        Ok(cycle)
    }

    /// The longest line that can be read from the cycle before a window repeats.
    pub(crate) fn capacity(&self) -> usize {
        self.length + self.coding.window(self.order) - 1
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { codes, order, .. } = self;
        match self.coding {
            Coding::Hopping => write!(f, "H({codes},{order})"),
            Coding::DeBruijn => write!(f, "B({codes},{order})"),
            Coding::Xor => write!(f, "XOR-coded B({XOR_MASKS},{order})"),
        }
    }
}
