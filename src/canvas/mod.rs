//! The projector's pixel grid, and how stripes run across it.

mod layout;
mod projector;
mod size;

pub use layout::Fit;
pub(crate) use layout::Layout;
pub use projector::{Mirrors, Projector};
pub(crate) use size::MAX_SIDE;
pub use size::Size;

use crate::text::choice;

choice! {
    /// How the stripes run.
    Orientation, "orientation" {
        /// Upright stripes, which change along x.
        Vertical = "vertical",
        /// Level stripes, which change along y.
        Horizontal = "horizontal",
        /// Stripes that change along x + y, or x + y/2 on diamond mirrors.
        Diagonal = "diagonal",
        /// Stripes that change along x + (H − 1 − y), or x + (H − y)/2 on diamond mirrors.
        Antidiagonal = "antidiagonal" | "anti-diagonal",
    }
}

/// Maps every pixel to a stripe coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Canvas {
    pub(crate) size: Size,
    pub(crate) mirrors: Mirrors,
    pub(crate) orientation: Orientation,
}

impl Canvas {
    /// The stripe coordinate of a row's first pixel.
    pub(crate) fn row_start(&self, y: usize) -> usize {
        let height = self.size.rows();
        match (self.orientation, self.mirrors) {
            (Orientation::Vertical, _) => 0,
            (Orientation::Horizontal, _) | (Orientation::Diagonal, Mirrors::Square) => y,
            (Orientation::Diagonal, Mirrors::Diamond) => y / 2,
            (Orientation::Antidiagonal, Mirrors::Square) => height - 1 - y,
            (Orientation::Antidiagonal, Mirrors::Diamond) => (height - y) / 2,
        }
    }

    pub(crate) fn coordinate(&self, x: usize, y: usize) -> usize {
        self.row_start(y) + if self.orientation == Orientation::Horizontal { 0 } else { x }
    }

    /// How many values the stripe coordinate takes.
    pub(crate) fn span(&self) -> usize {
        if self.orientation == Orientation::Horizontal {
            return self.size.rows();
        }
        self.size.columns() + self.row_start(0).max(self.row_start(self.size.rows() - 1))
    }
}
