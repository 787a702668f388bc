//! Telling a frame that is too fine for the camera from one that was not shown.
//!
//! Blur takes contrast away gradually: under a Gaussian, halving the period raises the contrast to
//! its fourth power. So a frame may lack contrast only if the next coarser one predicts that.

use super::capture::Capture;
use super::plan::{Axis, BinaryCode, ShiftSeries};
use super::positions::Positions;
use crate::scan::numeric::{quantile, thresholds};

thresholds! {
    /// Judging contrast, as a share of the highest that a pixel has.
    RESOLUTION: ResolutionThresholds {
        /// Below this, a frame shows little but noise and moiré.
        faint: f32 = 0.15,
        /// A frame for which the coarser ones predict more than this must show its pattern. Real
        /// captures lose a plane only where less than 0.1 is predicted.
        expected: f32 = 0.4,
        /// No measured contrast counts as higher, since a little blur cannot be told from none.
        sharpest: f32 = 0.9,
        /// In projector pixels, or in those of a camera that the image just fills. No lens that is
        /// roughly in focus loses a frame of a longer period.
        longest_lost_period: f32 = 16.0,
        /// So many pixels give a median contrast to about a hundredth.
        measured_pixels: usize = 256,
        /// The share of a photo's levels at either end that its contrast leaves out, for highlights.
        tail: f32 = 0.15,
    }
}

/// A frame that the camera shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sharpness {
    /// In projector pixels.
    period: f32,
    contrast: f32,
}

impl Sharpness {
    /// `contrasts` has one for each plane.
    pub(super) fn of_plane(code: &BinaryCode, contrasts: &[f32], plane: usize) -> Self {
        Self { period: 2.0 * code.planes[plane].narrowest() as f32, contrast: contrasts[plane] }
    }

    /// Whether blur explains that a frame of another period has no contrast.
    pub(super) fn explains_loss_of(self, period: f32) -> bool {
        let contrast = self.contrast.min(RESOLUTION.sharpest);
        libm::powf(contrast, (self.period / period).powi(2)) < RESOLUTION.expected
    }
}

/// The lit pixels of the sample, on which the contrast of any frame is measured.
pub(super) struct Contrasts<'a, 'b> {
    capture: &'a Capture<'b>,
    /// Their places in the sample.
    lit: Vec<usize>,
    /// The photos among which each has its darkest and its brightest level.
    all: Vec<&'a [f32]>,
    /// In projector pixels.
    longest_lost_period: f32,
}

/// How a series looks in its photos.
struct Appearance {
    /// As a share of the pixels' range.
    contrast: f32,
    /// Whether it is the even grey that blur leaves of a fine frame.
    is_blurred: bool,
}

impl<'a, 'b> Contrasts<'a, 'b> {
    /// The photos of the axis and the `references` have been read. `coarse` tells the lit pixels.
    pub(super) fn new(
        axis: &Axis,
        references: &[usize],
        coarse: Option<&Positions>,
        capture: &'a Capture<'b>,
    ) -> Self {
        let photos = axis.photos().chain(references.iter().copied());
        let all: Vec<&[f32]> = photos.filter_map(|photo| capture.levels(photo)).collect();
        let is_lit = |&pixel: &usize| match coarse {
            Some(coarse) => coarse.values[capture.sample()[pixel]].is_finite(),
            None => {
                let [low, high] = extremes(&all, pixel);
                high - low > 2.0 * capture.min_contrast()
            }
        };
        let lit = (0..capture.sample().len()).filter(is_lit).collect();
        let size = capture.size();
        let camera_pixel = axis.canvas.span() as f32 / size.columns().max(size.rows()) as f32;
        let longest_lost_period = RESOLUTION.longest_lost_period * camera_pixel.max(0.5);
        Self { capture, lit, all, longest_lost_period }
    }

    /// Those of an axis's [fine series](Axis::fine_series) that the camera does not resolve.
    /// `finest_plane` is the finest binary plane that it does resolve.
    pub(super) fn lost_series(
        &self,
        axis: &Axis,
        finest_plane: Option<Sharpness>,
    ) -> Vec<ShiftSeries> {
        let mut all = axis.fine_series();
        let mut resolved = finest_plane;
        for (index, series) in all.iter().enumerate() {
            let period = series.period;
            let Appearance { contrast, is_blurred } = self.appearance(series);
            let is_expected =
                resolved.map_or(axis.has_coarse_code(), |finest| finest.explains_loss_of(period));
            if is_blurred && is_expected {
                return all.split_off(index);
            }
            if resolved.is_none_or(|finest| period < finest.period) {
                resolved = Some(Sharpness { period, contrast });
            }
        }
        Vec::new()
    }

    /// The planes of a code whose stripes are no wider than those of a blurred one.
    pub(super) fn unresolved_planes(&self, code: &BinaryCode) -> Vec<usize> {
        let all: Vec<ShiftSeries> = code.planes.iter().map(ShiftSeries::of_plane).collect();
        let blurred = all.iter().filter(|series| self.appearance(series).is_blurred);
        let longest = blurred.map(|series| series.period).fold(0.0, f32::max);
        (0..all.len()).filter(|&plane| all[plane].period <= longest).collect()
    }

    fn appearance(&self, series: &ShiftSeries) -> Appearance {
        let photos = series.photos.iter().filter_map(|&photo| self.capture.levels(photo));
        let shifts = with_equal_means(photos, &self.lit);
        let shifts: Vec<&[f32]> = shifts.iter().map(Vec::as_slice).collect();
        let mut swings = Vec::new();
        let mut crests = Vec::new();
        for &pixel in self.lit.iter().step_by(self.lit.len() / RESOLUTION.measured_pixels + 1) {
            let [low, high] = extremes(&self.all, pixel);
            let [trough, crest] = extremes(&shifts, pixel);
            swings.push((crest - trough) / (high - low));
            crests.push((crest - low) / (high - low));
        }
        // A photo without a second shift shows its contrast from pixel to pixel.
        let contrast = if shifts.len() > 1 {
            quantile(swings, 0.5)
        } else {
            quantile(crests.clone(), 1.0 - RESOLUTION.tail)
                - quantile(crests.clone(), RESOLUTION.tail)
        };
        // Blur leaves a grey, and a projector that went dark does not.
        let is_grey = quantile(crests, 0.5) > RESOLUTION.faint * 2.0 * series.mean_light;
        let is_fine = series.period < self.longest_lost_period;
        Appearance { contrast, is_blurred: contrast < RESOLUTION.faint && is_grey && is_fine }
    }
}

/// The lowest and the highest level of one sampled pixel.
fn extremes(photos: &[&[f32]], pixel: usize) -> [f32; 2] {
    let levels = photos.iter().map(|levels| levels[pixel]);
    [levels.clone().fold(f32::MAX, f32::min), levels.fold(0.0, f32::max)]
}

/// All shifts of a fine frame light a scene equally, so what differs is their exposure.
fn with_equal_means<'a>(shifts: impl Iterator<Item = &'a [f32]>, lit: &[usize]) -> Vec<Vec<f32>> {
    let mut shifts: Vec<Vec<f32>> = shifts.map(<[f32]>::to_vec).collect();
    let total = |levels: &Vec<f32>| lit.iter().map(|&pixel| levels[pixel]).sum::<f32>().max(1.0);
    let typical = quantile(shifts.iter().map(total), 0.5);
    for levels in &mut shifts {
        let gain = typical / total(levels);
        levels.iter_mut().for_each(|level| *level *= gain);
    }
    shifts
}
