//! What every kind of frame provides.
//!
//! A new kind is a file with an implementation of [`Content`] and a `series` function. The matches
//! on `Kind`, in `series.rs`, do not compile until it is handled.

use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::canvas::{Canvas, Orientation};
use crate::color::Tone;
use crate::formats::{Depth, Raster};

/// What one frame shows, before any channel is taken.
pub(super) trait Content: Any + Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// Grey contents may come at `depth`. The others come as RGB, for the frame to reduce.
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster;

    fn is_grey(&self) -> bool;

    /// Whether it has only black and the tone's white, which spares a look at its pixels.
    fn is_lit_or_unlit(&self) -> bool {
        false
    }

    fn summary(&self, canvas: Canvas) -> String;

    /// What tells it from the others of its series, fit for a file name.
    fn label(&self) -> Option<String> {
        None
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
