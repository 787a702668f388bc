//! Why a photo of stripes decoded poorly or not at all, and what to change.

use glam::Vec3A;

use super::thresholds::DIAGNOSIS;
use crate::error::Refusal;
use crate::scan::numeric::quantile;
use crate::scan::photo::{Exposure, Photo, sample};

/// What a sample of a photo's pixels shows.
pub(crate) struct Diagnosis {
    exposure: Exposure,
    /// The sampled pixels around which the colour changes, as it does under stripes.
    striped: Vec<usize>,
    /// Each sampled pixel, with how much the colour changes around it.
    changes: Vec<(usize, f32)>,
    /// The change from which a pixel is striped.
    least: f32,
    is_grey: bool,
    is_mosaic: bool,
    /// Of the bright pixels, the share that is clipped.
    clipped: f32,
    /// Roughly, in camera pixels.
    stripe_width: f32,
}

impl Diagnosis {
    pub(crate) fn of(photo: &Photo<'_>, exposure: Exposure) -> Self {
        let columns = photo.size.columns();
        let area = photo.size.area();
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
        let middle = |[a, b, c]: [f32; 3]| a.max(b).min(a.min(b).max(c));
        let changes: Vec<(usize, f32)> =
            sampled.iter().map(|&index| (index, middle(far(index)))).collect();
        let striped: Vec<usize> =
            changes.iter().filter(|own| own.1 > least).map(|own| own.0).collect();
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
            changes,
            least,
        }
    }

    /// The share of what looks striped that is decoded, or NaN if nothing does.
    pub(crate) fn decoded_share(&self, coordinates: &[f32]) -> f32 {
        let is_decoded = |own: &&(usize, f32)| coordinates[own.0].is_finite();
        // Where even the decoded stripes are faint, all that is as faint counts.
        let typical = quantile(self.changes.iter().filter(is_decoded).map(|own| own.1), 0.5);
        let least = if typical > 0.0 { self.least.min(typical) } else { self.least };
        let striped = || self.changes.iter().filter(|own| own.1 > least);
        striped().filter(is_decoded).count() as f32 / striped().count() as f32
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

    /// What to say where a photo without a fault shows none of a pattern of so many fringes.
    pub(crate) fn mismatch(&self, fringes: usize) -> String {
        let fewer = fewer(fringes);
        if self.striped.len() < 100 {
            format!(
                "shows no stripes, or they are too fine or blurred for this camera; check that the pattern is projected and in focus, or use {fewer}"
            )
        } else if self.stripe_width > DIAGNOSIS.wide_stripe {
            "does not show this pattern: it has another pattern, no stripes, or too few in a row; give the file that was projected, or use more fringes".to_owned()
        } else {
            format!(
                "does not show this pattern: it has another pattern, or its stripes are blurred; give the file that was projected, focus better, or use {fewer}"
            )
        }
    }

    /// The same where it shows only a part.
    pub(crate) fn weakness(&self, fringes: usize) -> String {
        format!(
            "has blurred or faint stripes, or its surfaces are small or strongly coloured; focus better, dim the room, or use {}",
            fewer(fringes)
        )
    }
}

/// Stripes that are half as wide again tolerate that much more blur.
fn fewer(fringes: usize) -> String {
    format!("fewer fringes, such as {}", fringes * 2 / 3)
}
