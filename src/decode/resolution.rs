//! Telling a frame that is too fine for the camera from one that was not shown.
//!
//! Blur takes contrast away gradually: under a Gaussian, halving the period raises the contrast to
//! its fourth power. So a frame may lack contrast only if the next coarser one predicts that.

use super::capture::Capture;
use super::plan::{Axis, BinaryCode, Wave};
use super::positions::Positions;
use crate::numeric::{quantile, thresholds};

thresholds! {
    /// Judging contrast, as a share of the highest that a pixel has.
    RESOLUTION: Resolution {
        /// Below this, a frame shows little but noise and moiré.
        faint: f32 = 0.15,
        /// A frame for which the coarser ones predict more than this must show its pattern. Real
        /// captures lose a plane only where less than 0.1 is predicted.
        expected: f32 = 0.4,
        /// No measured contrast counts as higher, since a little blur cannot be told from none.
        sharpest: f32 = 0.9,
        /// In projector pixels, or in those of a camera that the image just fills. No lens that is
        /// roughly in focus loses a sinusoid of a longer period.
        longest_lost_period: f32 = 16.0,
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

/// How many of the finest sinusoids the camera does not resolve. Their photos have been read.
///
/// `planes` is the finest binary plane that it does resolve, and `coarse` tells the lit pixels.
pub(super) fn lost_waves(
    axis: &Axis,
    planes: Option<Sharpness>,
    coarse: Option<&Positions>,
    capture: &Capture<'_>,
) -> usize {
    let levels = |photo: usize| capture.sampled[photo].get().map(|photo| &photo.levels);
    let all: Vec<&Vec<f32>> = axis.photos().filter_map(levels).collect();
    let span_of = |photos: &[&Vec<f32>], pixel: usize| {
        let levels = photos.iter().map(|levels| levels[pixel]);
        [levels.clone().fold(f32::MAX, f32::min), levels.fold(0.0, f32::max)]
    };
    let is_lit = |&pixel: &usize| match coarse {
        Some(coarse) => coarse.values[capture.sample()[pixel]].is_finite(),
        None => {
            let [low, high] = span_of(&all, pixel);
            high - low > 2.0 * capture.min_contrast()
        }
    };
    let lit: Vec<usize> = (0..capture.sample().len()).filter(is_lit).collect();
    // Its contrast, and its brightest level, each as a share of the pixels' range.
    let measure = |wave: &Wave| {
        let shifts = with_equal_means(wave.photos.iter().filter_map(|photo| levels(photo.0)), &lit);
        let shifts: Vec<&Vec<f32>> = shifts.iter().collect();
        let shares = |&pixel: &usize| {
            let ([low, high], [trough, crest]) = (span_of(&all, pixel), span_of(&shifts, pixel));
            ((crest - trough) / (high - low), (crest - low) / (high - low))
        };
        let (contrasts, crests): (Vec<f32>, Vec<f32>) =
            lit.iter().step_by(lit.len() / 256 + 1).map(shares).unzip();
        [quantile(contrasts, 0.5), quantile(crests, 0.5)]
    };

    let size = capture.size();
    let camera_pixel = axis.canvas.span() as f32 / size.columns().max(size.rows()) as f32;
    let longest = RESOLUTION.longest_lost_period * camera_pixel.max(0.5);
    let mut resolved = planes;
    for (index, wave) in axis.waves.iter().enumerate() {
        let period = wave.period as f32;
        let [contrast, crest] = measure(wave);
        // Blur leaves a grey, and a projector that went dark does not.
        let is_blurred =
            contrast < RESOLUTION.faint && crest > RESOLUTION.faint && period < longest;
        if is_blurred
            && resolved.map_or(axis.has_coarse_code(), |finest| finest.explains_loss_of(period))
        {
            return axis.waves.len() - index;
        }
        if resolved.is_none_or(|finest| period < finest.period) {
            resolved = Some(Sharpness { period, contrast });
        }
    }
    0
}

/// All shifts of a fine sinusoid light a scene equally, so what differs is their exposure.
fn with_equal_means<'a>(
    shifts: impl Iterator<Item = &'a Vec<f32>>,
    lit: &[usize],
) -> Vec<Vec<f32>> {
    let mut shifts: Vec<Vec<f32>> = shifts.cloned().collect();
    let total = |levels: &Vec<f32>| lit.iter().map(|&pixel| levels[pixel]).sum::<f32>().max(1.0);
    let usual = quantile(shifts.iter().map(total), 0.5);
    for levels in &mut shifts {
        let gain = usual / total(levels);
        levels.iter_mut().for_each(|level| *level *= gain);
    }
    shifts
}
