//! What one frame shows, and its pixels before any channel is taken.

use std::sync::Arc;

use super::chart;
use super::gray::GrayFrame;
use super::phase::Sinusoid;
use crate::canvas::Canvas;
use crate::color::{Rgb, Tone};
use crate::formats::{Depth, Raster};
use crate::pattern::Stripes;

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// Shared by the frames of its three channels.
    Stripes(Arc<Stripes>),
    Gray(GrayFrame),
    Phase(Sinusoid),
    Solid(Rgb),
    Chart,
}

impl Content {
    /// Grey contents come at `depth`. The others come as RGB, for the frame to reduce.
    pub(super) fn raster(&self, canvas: Canvas, tone: Tone, depth: Depth) -> Raster {
        let coordinates = 0..canvas.span();
        let (depth, line) = match self {
            Self::Chart => return chart::raster(canvas),
            Self::Stripes(stripes) => return Raster::of_colors(canvas, &stripes.line()),
            Self::Solid(color) => (Depth::Rgb8, tone.shade(*color, 1.0).0.repeat(canvas.span())),
            Self::Gray(frame) => {
                let white = tone.level(1.0, 255) as u8;
                (depth, coordinates.map(|x| if frame.is_lit(x) { white } else { 0 }).collect())
            }
            Self::Phase(sinusoid) => {
                let level = |x, max| tone.level(sinusoid.intensity(x), max);
                let line = match depth {
                    Depth::Grey16 => {
                        coordinates.flat_map(|x| level(x, u16::MAX).to_be_bytes()).collect()
                    }
                    _ => coordinates.map(|x| level(x, 255) as u8).collect(),
                };
                (depth, line)
            }
        };
        Raster::swept(canvas, depth, line)
    }

    pub(super) fn is_grey(&self) -> bool {
        match self {
            Self::Stripes(stripes) => {
                stripes.fringes().palette().colors().iter().all(|c| c.is_grey())
            }
            Self::Solid(color) => color.is_grey(),
            Self::Gray(_) | Self::Phase(_) => true,
            Self::Chart => false,
        }
    }
}
