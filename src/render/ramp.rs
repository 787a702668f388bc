//! Solid greys in even steps, for measuring a projector's response.

use super::content::{Content, Role, Series, grey_line, series_of};
use crate::canvas::Canvas;
use crate::color::{FEW_BITS, Tone};
use crate::error::{Result, invalid};
use crate::formats::{Depth, Raster};
use crate::recipe::Resolved;

#[derive(Debug)]
struct Grey {
    intensity: f64,
    /// What the file holds, which is what a table of the response needs.
    level: u16,
}

pub(super) fn series(options: &Resolved) -> Result<Series> {
    let max = if options.recipe.bit_depth == Some(16) { u16::MAX } else { 255 };
    let count = options.levels();
    let few_bits = options.recipe.bit_depth.filter(|bits| FEW_BITS.contains(bits));
    let most = few_bits.map_or(usize::from(max) + 1, |bits| 1 << bits);
    if !(2..=most).contains(&count) {
        return Err(invalid!(
            [levels] " {count} is out of range: a ramp has black and white, and its files can "
            "hold {most} greys; use 2 to {most}"
        ));
    }
    options.tone.check_lights(max)?;
    Ok(series_of((0..count).map(|index| {
        let intensity = index as f64 / (count - 1) as f64;
        Grey { intensity, level: options.tone.level(intensity, max) }
    })))
}

impl Content for Grey {
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster {
        grey_line(canvas, tone, depth, |_| self.intensity)
    }

    fn role(&self) -> Role {
        Role::NoPosition
    }

    fn summary(&self, _: Canvas) -> String {
        format!("the grey of level {} from a ramp", self.level)
    }

    fn label(&self) -> Option<String> {
        Some(format!("level{}", self.level))
    }
}
