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

    /// The stripe coordinate of any point (x, y) as a·x + b·y + c, without the steps of whole pixels.
    pub(crate) fn linear(&self) -> [f32; 3] {
        let height = self.size.height() as f32;
        match (self.orientation, self.mirrors) {
            (Orientation::Vertical, _) => [1.0, 0.0, 0.0],
            (Orientation::Horizontal, _) => [0.0, 1.0, 0.0],
            (Orientation::Diagonal, Mirrors::Square) => [1.0, 1.0, 0.0],
            (Orientation::Diagonal, Mirrors::Diamond) => [1.0, 0.5, -0.25],
            (Orientation::Antidiagonal, Mirrors::Square) => [1.0, -1.0, height - 1.0],
            (Orientation::Antidiagonal, Mirrors::Diamond) => [1.0, -0.5, height / 2.0 - 0.25],
        }
    }

    /// How many values the stripe coordinate takes.
    pub(crate) fn span(&self) -> usize {
        if self.orientation == Orientation::Horizontal {
            return self.size.rows();
        }
        self.size.columns() + self.row_start(0).max(self.row_start(self.size.rows() - 1))
    }
}
