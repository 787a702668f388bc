//! The stripes of one pattern.

use std::ops::Range;

use super::thresholds::PLANNING;
use crate::color::Rgb;
use crate::pattern::{Fringes, Stripes};
use crate::recipe::{Method, Order, Profile};

/// So many stripes of the cycle are looked for past each end, which is more than a window.
const CONTINUED: usize = 8;

/// A pattern's stripes, whoever drew them.
#[derive(Clone, Debug)]
pub(crate) struct StripeLayout {
    pub(crate) stripes: Vec<(Range<usize>, Rgb)>,
    pub(crate) has_profile: bool,
}

impl StripeLayout {
    pub(super) fn of(stripes: &Stripes) -> Self {
        let colors = stripes.colors();
        let codes = stripes.fringes().codes().iter().map(|&code| colors[usize::from(code)]);
        Self {
            stripes: stripes.ranges().zip(codes).collect(),
            has_profile: stripes.recipe.profile == Some(Profile::Cosine),
        }
    }

    /// The pattern with the stripes of its cycle that were cut off at both ends, and how many
    /// pixels that moves it by. `None` where the sequence depends on the cut.
    pub(super) fn continued(stripes: &Stripes) -> Option<(Self, f32)> {
        let fringes = stripes.fringes();
        let recipe = &stripes.recipe;
        let length = fringes.cycle_length().filter(|_| recipe.method != Some(Method::Optimized))?;
        let codes = fringes.codes();
        let overlap = fringes.window().min(fringes.codes().len());
        let more = CONTINUED.min(length - 1);
        let start = recipe.offset.unwrap_or(0) % length as u64;
        let cut = |from: usize| {
            let recipe = recipe.clone().order(Order::Fixed(fringes.order()));
            Fringes::new(&recipe.offset(start + from as u64).fringes(more + overlap)).ok()
        };
        let before = cut(length - more)?;
        let after = cut(codes.len() - overlap)?;
        let before = before.codes().strip_suffix(&codes[..overlap])?;
        let after = after.codes().strip_prefix(&codes[codes.len() - overlap..])?;

        let mut design = Self::of(stripes);
        let colors = stripes.colors();
        let [first, last] = [0, codes.len() - 1].map(|end| design.stripes[end].0.clone());
        let pitch = design.stripes.get(1)?.0.start - first.start;
        let moved = |lit: &Range<usize>, by: usize| lit.start + by * pitch..lit.end + by * pitch;
        design.stripes.iter_mut().for_each(|(lit, _)| *lit = moved(lit, more));
        let stripe = |lit, (by, &code): (usize, &u8)| (moved(lit, by), colors[usize::from(code)]);
        design.stripes.splice(..0, (0..).zip(before).map(|code| stripe(&first, code)));
        design.stripes.extend((more + 1..).zip(after).map(|code| stripe(&last, code)));
        Some((design, (more * pitch) as f32))
    }

    /// The mean distance from one stripe to the next, in projector pixels.
    pub(crate) fn pitch(&self) -> f32 {
        let first = &self.stripes[0].0;
        let last = &self.stripes[self.stripes.len() - 1].0;
        (last.end - first.start) as f32 / self.stripes.len() as f32
    }

    /// How far a decoded position may lie from the true one.
    pub(crate) fn max_error(&self) -> f32 {
        PLANNING.stripe_max_error * self.pitch()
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
