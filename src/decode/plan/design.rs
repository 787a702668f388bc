//! The stripes of one pattern.

use std::ops::Range;

use crate::color::Rgb;

/// A pattern's stripes, whoever drew them.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) stripes: Vec<(Range<usize>, Rgb)>,
    pub(crate) has_profile: bool,
}

impl Design {
    /// The mean distance from one stripe to the next, in projector pixels.
    pub(crate) fn pitch(&self) -> f32 {
        let (first, last) = (&self.stripes[0].0, &self.stripes[self.stripes.len() - 1].0);
        (last.end - first.start) as f32 / self.stripes.len() as f32
    }

    /// How far a decoded position may lie from the true one.
    pub(crate) fn slack(&self) -> f32 {
        0.2 * self.pitch()
    }

    pub(crate) fn with_swapped(&self, channel: usize, other: usize) -> Self {
        let mut swapped = self.clone();
        swapped.stripes.iter_mut().for_each(|(_, color)| color.0.swap(channel, other));
        swapped
    }

    pub(crate) fn is_grey(&self) -> bool {
        self.stripes.iter().all(|(_, color)| color.is_grey())
    }
}
