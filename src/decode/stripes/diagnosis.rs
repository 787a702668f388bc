//! Why a photo of stripes decoded poorly or not at all, and what to change.

use glam::Vec3A;

use super::thresholds::DIAGNOSIS;
use crate::error::Refusal;
use crate::numeric::quantile;
use crate::photo::{Exposure, Photo, sample};

/// What a sample of a photo's pixels shows.
pub(crate) struct Diagnosis {
    exposure: Exposure,
    /// The sampled pixels around which the colour changes, as it does under stripes.
    striped: Vec<usize>,
    is_grey: bool,
    is_mosaic: bool,
    /// Of the bright pixels, the share that is clipped.
    clipped: f32,
    /// Roughly, in camera pixels.
    stripe_width: f32,
}

impl Diagnosis {
    pub(crate) fn of(photo: &Photo<'_>, exposure: Exposure) -> Self {
        let (columns, area) = (photo.size.columns(), photo.size.area());
        let pixel = |index: usize| Vec3A::from(photo.pixel(index.min(area - 1)));
        let hue = |index: usize| pixel(index) - pixel(index).element_sum() / 3.0;
        let change = |index: usize, apart: usize| {
            let [across, down] = [1, columns]
                .map(|step| (hue(index + apart * step) - hue(index)).abs().max_element());
            across.max(down)
        };
        let sampled: Vec<usize> = sample(photo.size).step_by(5).collect();
        let far = |index: usize| [5, 13, 34].map(|apart| change(index, apart));
        let least = (DIAGNOSIS.striped_in_noise * exposure.noise)
            .max(DIAGNOSIS.striped_in_light * exposure.brightest);
        let striped: Vec<usize> = sampled
            .iter()
            .copied()
            .filter(|&index| far(index).iter().filter(|&&change| change > least).count() > 1)
            .collect();
        let sum = |apart: usize| striped.iter().map(|&index| change(index, apart)).sum::<f32>();
        let peaks = |pixels: &[usize]| {
            pixels.iter().map(|&index| pixel(index).max_element()).collect::<Vec<_>>()
        };
        let mut bright = peaks(if striped.len() > 100 { &striped } else { &sampled });
        bright.retain(|&peak| peak > DIAGNOSIS.light_part * exposure.brightest);
        Self {
            exposure,
            is_mosaic: photo.looks_like_a_mosaic(&sampled),
            is_grey: quantile(sampled.iter().map(|&index| hue(index).abs().max_element()), 0.999)
                <= DIAGNOSIS.grey * exposure.full,
            clipped: bright.iter().filter(|&&peak| exposure.is_clipped(peak)).count() as f32
                / bright.len().max(1) as f32,
            stripe_width: if striped.len() > 20 { sum(13) / sum(1) } else { f32::NAN },
            striped,
        }
    }

    /// The share of what looks striped that is decoded, or NaN if nothing does.
    pub(crate) fn decoded_share(&self, coordinates: &[f32]) -> f32 {
        let decoded = self.striped.iter().filter(|&&index| coordinates[index].is_finite()).count();
        decoded as f32 / self.striped.len() as f32
    }

    /// The likeliest fault of the photo itself, with its cure.
    pub(crate) fn fault(&self, needs_colour: bool) -> Option<(Refusal, String)> {
        let Exposure { brightest, full, noise, .. } = self.exposure;
        Some(if brightest < DIAGNOSIS.dark * full || brightest < DIAGNOSIS.dark_in_noise * noise {
            (
                Refusal::TooDark,
                format!(
                    "is too dark: its light parts reach {:.0}% of the range; lengthen the exposure",
                    100.0 * brightest / full
                ),
            )
        } else if self.clipped > DIAGNOSIS.overexposed {
            (
                Refusal::Overexposed,
                format!(
                    "is overexposed: {:.0}% of its light parts are clipped; shorten the exposure, or lower the pattern's brightness",
                    100.0 * self.clipped
                ),
            )
        } else if self.is_grey && self.is_mosaic {
            (Refusal::Mosaic, "is a raw Bayer mosaic; give the order of its colours, as in --bayer rggb (or bggr, grbg or gbrg)".to_owned())
        } else if self.is_grey && needs_colour {
            (Refusal::NoColour, "is grey, and the stripes differ only in colour; use a colour camera, or split the channels and take a photo of each".to_owned())
        } else if self.stripe_width < DIAGNOSIS.finest_stripe {
            (Refusal::TooFine, "has stripes that are too fine for this camera, which needs 4 pixels across each; use fewer fringes, or move closer".to_owned())
        } else {
            return None;
        })
    }

    /// What to say where the photo itself has no fault.
    pub(crate) fn mismatch(&self) -> &'static str {
        if self.striped.len() < 100 {
            "shows no stripes, or they are too fine or blurred for this camera; check that the pattern is projected and in focus, or use fewer fringes"
        } else {
            "does not show this pattern: it has another pattern, no stripes, or too few in a row; give the file that was projected, or use more fringes"
        }
    }
}
