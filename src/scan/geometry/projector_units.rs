//! A projector that another program has counted in other units than its pixels.
//!
//! scan3d-capture halves a side until it fits its planes, and numbers the cells that are left.
//! slstudio gives diamond mirrors twice their columns, of which each row shows every other one. In
//! both, a unit's number is that of its centre, so the edges of the image stay where they are.

use std::f64::consts::SQRT_2;

use super::lens::Lens;
use crate::canvas::{Mirrors, Projector, Size};
use crate::error::{Result, invalid};

impl Lens {
    /// Whether the principal point's x lies nearer to the middle of this width than to that of half
    /// or twice of it. Its y says nothing, since projectors throw their image upwards.
    fn suits_width(&self, width: u32) -> bool {
        (SQRT_2.recip()..SQRT_2).contains(&(2.0 * self.matrix[0][2] / f64::from(width)))
    }

    /// slstudio may state the size of the chip, and yet count twice its columns.
    pub(super) fn count_half_columns(&mut self) {
        let is_diamond = |size: &Size| {
            Projector::all()
                .iter()
                .any(|chip| chip.mirrors() == Mirrors::Diamond && chip.size() == *size)
        };
        if let Some(size) = self.size.filter(is_diamond)
            && self.suits_width(2 * size.width())
        {
            self.size = Size::new(2 * size.width(), size.height()).ok();
        }
    }

    /// The projector's lens in the pixels of patterns of a size, where it is counted in others.
    pub(super) fn in_pixels_of(&self, patterns: Size) -> Result<Option<Self>> {
        let Some(own) = self.size else {
            if self.suits_width(patterns.width()) {
                return Ok(None);
            }
            return Err(invalid!(
                "the calibration seems to count the projector in other units than the patterns' {patterns}, since its centre is at x = {:.0}; add `projector_size` to it with the size that it counts, which scan3d-capture writes into projector_info.txt",
                self.matrix[0][2]
            ));
        };
        if own == patterns {
            return Ok(None);
        }
        let across = power_of_two_between(own.width(), patterns.width());
        let down = power_of_two_between(own.height(), patterns.height());
        let Some(scales) = across.zip(down) else {
            return Err(invalid!(
                "the calibration is for a projector of {own}, and the patterns are {patterns}; use that size, or calibrate again"
            ));
        };
        let mut matrix = self.matrix;
        for (row, scale) in matrix.iter_mut().zip(<[f64; 2]>::from(scales)) {
            *row = [row[0] * scale, row[1] * scale, (row[2] + 0.5) * scale - 0.5];
        }
        Ok(Some(Self { matrix, size: Some(patterns), ..*self }))
    }
}

/// The factor from one side to another, if halving the longer one leads to the shorter.
fn power_of_two_between(from: u32, to: u32) -> Option<f64> {
    let halvings = (0..u32::BITS).find(|&times| from.max(to) >> times == from.min(to))?;
    let factor = f64::from(1_u32 << halvings);
    Some(if to > from { factor } else { factor.recip() })
}
