//! One colour.

use super::content::{Content, Role, Series, series_of};
use crate::canvas::Canvas;
use crate::color::{Palette, Rgb, Tone};
use crate::error::Result;
use crate::formats::{Depth, Raster};
use crate::recipe::Resolved;

#[derive(Debug)]
struct Solid(Rgb);

pub(super) fn series(options: &Resolved) -> Result<Series> {
    options.tone.check_separates(&Palette::new([options.color()])?, 1.0)?;
    Ok(series_of([Solid(options.color())]))
}

impl Content for Solid {
    fn raster(&self, canvas: Canvas, tone: &Tone, _: Depth) -> Raster {
        Raster::swept(canvas, Depth::Rgb8, tone.shade(self.0, 1.0).0.repeat(canvas.span()))
    }

    fn role(&self) -> Role {
        Role::Solid
    }

    fn is_grey(&self) -> bool {
        self.0.is_grey()
    }

    fn summary(&self, _: Canvas) -> String {
        format!("solid {}", self.0.name())
    }
}
