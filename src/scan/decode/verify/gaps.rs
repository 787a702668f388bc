//! Where the gaps of a map lie. Wrong photos scatter them, and a surface that cannot be measured
//! keeps them to itself.

use super::samples::LitSamples;
use super::thresholds::GAPS;
use crate::scan::decode::capture::Capture;
use crate::scan::numeric::quantile;

pub(super) struct Gaps<'a, 'b> {
    /// For some lit pixels, the place among the samples and whether it is decoded.
    pub(super) explained: &'a [(usize, bool)],
    pub(super) samples: &'a LitSamples,
    pub(super) capture: &'a Capture<'b>,
}

impl Gaps<'_, '_> {
    /// Whether most of the lit area is in regions that have next to no gap.
    pub(super) fn are_confined_to_regions(&self) -> bool {
        let columns = self.capture.size().columns();
        let column =
            |&(at, _): &(usize, bool)| self.capture.sample()[self.samples.pixels[at]] % columns;
        // The samples come row by row, so equal parts of them are bands of the lit area.
        let band_length = self.explained.len().div_ceil(GAPS.regions_across);
        let mut in_whole_regions = 0;
        for band in self.explained.chunks(band_length) {
            let mut band = band.to_vec();
            band.sort_by_key(column);
            for region in band.chunks(band.len().div_ceil(GAPS.regions_across)) {
                let decoded = region.iter().filter(|pixel| pixel.1).count();
                if decoded as f32 >= GAPS.whole_region * region.len() as f32 {
                    in_whole_regions += region.len();
                }
            }
        }
        in_whole_regions as f32 >= GAPS.least_whole_area * self.explained.len() as f32
    }

    pub(super) fn likely_cause(&self) -> &'static str {
        let median_range = |is_decoded: bool| {
            let pixels = self.explained.iter().filter(|pixel| pixel.1 == is_decoded);
            quantile(pixels.map(|pixel| self.samples.ranges[pixel.0].1), 0.5)
        };
        if median_range(false) > median_range(true) {
            "the gaps are in the brightest parts, whose levels the camera probably compresses; shorten the exposure"
        } else {
            "the gaps are in some regions, which may be too dark, out of focus, shiny or moving; look at those in the photos"
        }
    }
}
