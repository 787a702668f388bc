//! Gray-code planes, in the order of OpenCV's `GrayCodePattern`.

use crate::canvas::{Orientation, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GrayFrame {
    /// One bit of the code of each column (vertical) or row (horizontal) of cells.
    Plane {
        orientation: Orientation,
        bit: u32,
        inverted: bool,
        step: usize,
    },
    White,
    Black,
}

/// Columns, then rows, each from the highest bit and followed by its inverse; then white and black.
pub(super) fn series(size: Size, step: usize) -> Vec<GrayFrame> {
    let axes = [(Orientation::Vertical, size.columns()), (Orientation::Horizontal, size.rows())];
    let planes = axes.into_iter().flat_map(|(orientation, pixels)| {
        let bits = pixels.div_ceil(step).next_power_of_two().ilog2();
        (0..bits).rev().flat_map(move |bit| {
            [false, true].map(|inverted| GrayFrame::Plane { orientation, bit, inverted, step })
        })
    });
    planes.chain([GrayFrame::White, GrayFrame::Black]).collect()
}

impl GrayFrame {
    pub(super) fn orientation(self) -> Orientation {
        match self {
            Self::Plane { orientation, .. } => orientation,
            Self::White | Self::Black => Orientation::Vertical,
        }
    }

    pub(super) fn is_lit(self, coordinate: usize) -> bool {
        match self {
            Self::Plane { bit, inverted, step, .. } => {
                let cell = coordinate / step;
                ((cell ^ (cell >> 1)) >> bit & 1 == 1) != inverted
            }
            Self::White => true,
            Self::Black => false,
        }
    }

    pub(super) fn label(self) -> String {
        match self {
            Self::Plane { orientation, bit, inverted, .. } => {
                let axis = if orientation == Orientation::Vertical { "col" } else { "row" };
                format!("{axis}-bit{bit}{}", if inverted { "-inv" } else { "" })
            }
            Self::White => "white".to_owned(),
            Self::Black => "black".to_owned(),
        }
    }
}
