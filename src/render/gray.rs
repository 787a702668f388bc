//! Gray-code planes, in the order of OpenCV's `GrayCodePattern`.

use super::content::{Content, Series, series_of};
use crate::canvas::{Canvas, Orientation};
use crate::color::Tone;
use crate::error::Result;
use crate::formats::{Depth, Raster};
use crate::recipe::{Key, Resolved};

/// One bit of the Gray code of each cell along a frame's stripe coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrayPlane {
    /// The bit, with 0 the finest.
    pub bit: u32,
    /// Whether the frame is lit where the bit is 0.
    pub inverted: bool,
    /// The width of a cell in pixels.
    pub step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GrayFrame {
    Plane(Orientation, GrayPlane),
    White,
    Black,
}

/// For each coordinate, the planes from the highest bit, each before its inverse; then white, black.
pub(super) fn series(options: &Resolved) -> Result<Series> {
    let Resolved { canvas, tone, .. } = *options;
    let step = options.step();
    Key::Step.check_not_zero(step)?;
    tone.check_lights(255)?;
    let forms: &[bool] = if options.no_inverses() { &[false] } else { &[false, true] };
    let planes = options.planes().orientations().iter().flat_map(|&orientation| {
        let cells = Canvas { orientation, ..canvas }.span().div_ceil(step);
        (0..cells.next_power_of_two().ilog2()).rev().flat_map(move |bit| {
            forms.iter().map(move |&inverted| {
                GrayFrame::Plane(orientation, GrayPlane { bit, inverted, step })
            })
        })
    });
    Ok(series_of(planes.chain([GrayFrame::White, GrayFrame::Black])))
}

impl GrayFrame {
    fn is_lit(self, coordinate: usize) -> bool {
        match self {
            Self::Plane(_, GrayPlane { bit, inverted, step }) => {
                let cell = coordinate / step;
                ((cell ^ (cell >> 1)) >> bit & 1 == 1) != inverted
            }
            Self::White => true,
            Self::Black => false,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Plane(orientation, GrayPlane { bit, inverted, .. }) => {
                let axis = match orientation {
                    Orientation::Vertical => "col",
                    Orientation::Horizontal => "row",
                    Orientation::Diagonal => "diag",
                    Orientation::Antidiagonal => "antidiag",
                };
                format!("{axis}-bit{bit}{}", if inverted { "-inv" } else { "" })
            }
            Self::White => "white".to_owned(),
            Self::Black => "black".to_owned(),
        }
    }
}

impl Content for GrayFrame {
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster {
        let white = tone.level(1.0, 255) as u8;
        let line = (0..canvas.span()).map(|x| if self.is_lit(x) { white } else { 0 });
        Raster::swept(canvas, depth, line.collect())
    }

    fn is_grey(&self) -> bool {
        true
    }

    fn summary(&self, _: Canvas) -> String {
        format!("Gray code {}", self.name())
    }

    fn label(&self) -> Option<String> {
        Some(self.name())
    }

    fn orientation(&self) -> Option<Orientation> {
        match *self {
            Self::Plane(orientation, _) => Some(orientation),
            Self::White | Self::Black => None,
        }
    }
}
