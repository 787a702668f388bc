//! What every kind of frame provides.
//!
//! A new kind is a file with an implementation of [`Content`] and a `series` function. The one match
//! on `Kind`, in `series.rs`, does not compile until it is named there.

use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::canvas::{Canvas, Orientation};
use crate::color::{Rgb, Tone};
use crate::error::Message;
use crate::formats::{Depth, Raster};

/// What a frame is to a decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Stripes,
    /// One bit of a binary code.
    Plane,
    Sinusoid,
    /// One colour, which may serve as white or black.
    Solid,
    /// Thin lines.
    Lines,
    /// A wave that is no plain sinusoid in grey.
    OtherWave,
    /// It is there for people or for other programs.
    NoPosition,
}

/// What one frame shows, before any channel is taken.
pub(super) trait Content: Any + Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// Grey contents come at `depth`, which is RGB under a tint. The others always come as RGB.
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster;

    fn role(&self) -> Role;

    fn is_grey(&self) -> bool {
        true
    }

    /// Whether it has only black and the tone's white, which spares a look at its pixels.
    fn is_lit_or_unlit(&self) -> bool {
        false
    }

    fn summary(&self, canvas: Canvas) -> String;

    /// For lines and other waves: the light that it is meant to give at each stripe coordinate, from 0
    /// to 1. A frame in colour has that for each channel.
    fn profiles(&self, _: Canvas) -> Vec<Vec<f32>> {
        Vec::new()
    }

    /// What tells it from the others of its series, fit for a file name.
    fn label(&self) -> Option<String> {
        None
    }

    /// What a user should know before projecting it.
    fn cautions(&self) -> Vec<Message> {
        Vec::new()
    }

    /// Its own orientation, where that is not the recipe's.
    fn orientation(&self) -> Option<Orientation> {
        None
    }
}

/// The contents of a recipe's frames, in projection order.
pub(super) type Series = Vec<Arc<dyn Content>>;

pub(super) fn series_of<C: Content>(contents: impl IntoIterator<Item = C>) -> Series {
    contents.into_iter().map(|content| Arc::new(content) as _).collect()
}

/// A raster of 0 and 255, in the tone's white and at a depth.
pub(super) fn in_white(mask: Raster, tone: &Tone, depth: Depth) -> Raster {
    if depth == Depth::Grey16 {
        let white = tone.level(1.0, u16::MAX).to_be_bytes();
        return mask.converted(depth, move |mask, levels| {
            levels.extend(mask.iter().flat_map(|lit| white.map(|byte| byte & lit)));
        });
    }
    if depth == Depth::Rgb8 {
        let Rgb(white) = tone.shade(Rgb::WHITE, 1.0);
        return mask.converted(depth, move |mask, levels| {
            levels.extend(mask.iter().flat_map(|lit| white.map(|level| level & lit)));
        });
    }
    let white = tone.level(1.0, 255) as u8;
    mask.converted(depth, move |mask, levels| levels.extend(mask.iter().map(|lit| white & lit)))
}

/// One swept line of black and the tone's white.
pub(super) fn lit_line(
    canvas: Canvas,
    tone: &Tone,
    depth: Depth,
    is_lit: impl Fn(usize) -> bool,
) -> Raster {
    let mask = (0..canvas.span()).map(|coordinate| mask_level(is_lit(coordinate))).collect();
    in_white(Raster::swept(canvas, Depth::Grey8, mask), tone, depth)
}

pub(super) fn mask_level(is_lit: bool) -> u8 {
    if is_lit { 255 } else { 0 }
}

/// One swept line of intensities from 0 to 1.
pub(super) fn grey_line(
    canvas: Canvas,
    tone: &Tone,
    depth: Depth,
    intensity: impl Fn(usize) -> f64,
) -> Raster {
    let levels = (0..canvas.span()).map(|x| tone.level(intensity(x), depth.highest_level()));
    let line = match depth {
        Depth::Grey16 => levels.flat_map(u16::to_be_bytes).collect(),
        Depth::Rgb8 => {
            (0..canvas.span()).flat_map(|x| tone.shade(Rgb::WHITE, intensity(x)).0).collect()
        }
        _ => levels.map(|level| level as u8).collect(),
    };
    Raster::swept(canvas, depth, line)
}
