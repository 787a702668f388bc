//! Colour-coded stripes.

use super::content::{Content, Role, Series, series_of};
use crate::canvas::Canvas;
use crate::color::Tone;
use crate::error::{Message, Result};
use crate::formats::{Depth, Raster};
use crate::pattern::{Memo, Stripes};
use crate::recipe::Resolved;

pub(super) fn series(options: &Resolved, memo: &Memo) -> Result<Series> {
    let stripes = Stripes::from_options(options, memo)?;
    stripes.check_edges_show()?;
    Ok(series_of([stripes]))
}

impl Content for Stripes {
    fn raster(&self, canvas: Canvas, _: &Tone, _: Depth) -> Raster {
        Raster::of_colors(canvas, &self.line())
    }

    fn role(&self) -> Role {
        Role::Stripes
    }

    fn is_grey(&self) -> bool {
        self.fringes().palette().colors().iter().all(|color| color.is_grey())
    }

    fn cautions(&self) -> Vec<Message> {
        Stripes::cautions(self)
    }

    fn summary(&self, _: Canvas) -> String {
        self.to_string()
    }
}
