//! Which pixels each fringe covers, along the stripe coordinate.

use std::ops::{Range, RangeInclusive};

use crate::error::{Result, invalid};
use crate::text::{choice, counted};

choice! {
    /// How fringes share a span of pixels that their count does not divide.
    Fit, "fit" {
        /// Use every pixel. Widths differ by one at most.
        Fill = "fill",
        /// Give all fringes one width, centred between black margins.
        Equal = "equal",
    }
}

/// Fringes spread over `used` pixels after a margin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    fringes: usize,
    margin: usize,
    used: usize,
    gap: usize,
}

impl Layout {
    /// Places fringes on `span` pixels. A `pitch` fixes their width and overrides `fit`.
    pub(crate) fn new(
        span: usize,
        fringes: usize,
        fit: Fit,
        pitch: Option<usize>,
        gap: usize,
    ) -> Result<Self> {
        let used = match (pitch, fit) {
            (Some(pitch), _) if pitch.saturating_mul(fringes) > span => {
                return Err(invalid!(
                    (counted(fringes, "fringe")) " of " [fringe-width] " {pitch} do not fit on "
                    "{span} pixels; lower " [fringes] " to " (span / pitch) " or the width to "
                    ((span / fringes).max(1))
                ));
            }
            (Some(pitch), _) => pitch * fringes,
            _ if fringes > span => {
                return Err(invalid!(
                    "{fringes} fringes do not fit on " (counted(span, "pixel")) "; lower " [fringes]
                    " to {span} or fewer, or use a larger " [size]
                ));
            }
            (None, Fit::Equal) => span / fringes * fringes,
            (None, Fit::Fill) => span,
        };
        let narrowest = used / fringes;
        if gap >= narrowest {
            return Err(invalid!(
                [gap] " {gap} leaves no lit pixel in a fringe {narrowest} px wide; "
                "use a gap of at most " (narrowest - 1) ", or fewer " [fringes]
            ));
        }
        Ok(Self { fringes, margin: (span - used) / 2, used, gap })
    }

    /// The lit pixels of each fringe.
    pub(crate) fn lit(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone + use<> {
        let Self { fringes, margin, used, gap } = *self;
        let edge = move |fringe: usize| margin + fringe * used / fringes;
        (0..fringes).map(move |fringe| edge(fringe)..edge(fringe + 1) - gap)
    }

    pub(crate) fn lit_widths(&self) -> RangeInclusive<usize> {
        self.used / self.fringes - self.gap..=self.used.div_ceil(self.fringes) - self.gap
    }

    pub(crate) fn gap(&self) -> usize {
        self.gap
    }

    /// Where widths are uneven, the nearest count up to `capacity` that fills the span evenly.
    pub(crate) fn nearest_even_count(&self, capacity: usize) -> Option<usize> {
        (self.fringes.div_ceil(2)..=capacity.min(self.fringes * 2))
            .filter(|&count| self.used.is_multiple_of(count) && self.used / count > self.gap)
            .min_by_key(|count| count.abs_diff(self.fringes))
    }
}
