//! One photo of colour-coded stripes, to stripe coordinates.
//!
//! `light` reads lines across the stripes, `marks` finds their edges, `grow` and `line` match those
//! with the `code`, `surfaces` checks lines against their neighbours, and `interpolate` fills in the
//! pixels. `direction`, `camera` and `bias` first learn on a few lines what all that needs to know.

mod bias;
mod camera;
mod code;
mod diagnosis;
mod direction;
mod grow;
mod interpolate;
mod light;
mod line;
mod marks;
mod surfaces;
mod thresholds;

use rayon::prelude::*;

use super::plan::Design;
pub(super) use diagnosis::Diagnosis;

use super::photo::{CONTRAST_IN_NOISE, Exposure};
use super::photo::{Photo, transpose};
use super::positions::drop_halo;
use bias::Bias;
use camera::{CameraModel, Fit};
use interpolate::Interpolation;
use light::{Lines, STRIDE};

/// The photo of the stripes, and those of white and black where the set has them.
#[derive(Clone, Copy)]
pub(super) struct StripePhotos<'a> {
    pub(super) photo: &'a Photo<'a>,
    pub(super) white: Option<&'a Photo<'a>>,
    pub(super) black: Option<&'a Photo<'a>>,
    pub(super) exposure: Exposure,
}

impl<'a> StripePhotos<'a> {
    /// Dividing by white makes the blurred rim of a shadow look fully lit.
    fn drop_unlit(&self, coordinates: &mut [f32]) {
        let Some(white) = self.white else { return };
        let [mut contrasts, mut dark] = [(); 2].map(|()| vec![0.0; coordinates.len()]);
        white.levels(0, &mut contrasts);
        self.black.inspect(|black| black.levels(0, &mut dark));
        let least = CONTRAST_IN_NOISE * self.exposure.noise;
        for ((coordinate, contrast), dark) in coordinates.iter_mut().zip(&mut contrasts).zip(dark) {
            *contrast -= dark;
            *coordinate = if *contrast < least { f32::NAN } else { *coordinate };
        }
        drop_halo(coordinates, &contrasts, white.size, least);
    }

    fn lines(&self, transposed: bool) -> Lines<'a> {
        let turn = |photo: &'a Photo<'a>| photo.to_rgb(transposed);
        Lines {
            photo: turn(self.photo),
            white: self.white.map(turn),
            black: self.black.map(turn),
            exposure: self.exposure,
        }
    }
}

/// All that was learned of a model. It serves any further photo of the same pattern.
#[derive(Clone, Debug)]
pub(super) struct Reader {
    transposed: bool,
    model: CameraModel,
    bias: Bias,
    /// If not, the photo may show a related pattern.
    pub(super) is_sure: bool,
}

impl Reader {
    /// `None` if the photo does not show the pattern.
    pub(super) fn learn(photos: StripePhotos<'_>, design: &Design) -> Option<Self> {
        direction::crossings(photos.photo, photos.exposure).into_iter().find_map(|crossing| {
            let lines = photos.lines(crossing.transposed);
            let fit = Fit::best(&lines, design, crossing.slope, &crossing.sampled)
                .filter(Fit::is_convincing)?;
            let (bias, is_sure) = (fit.bias(&lines), fit.is_sure());
            Some(Self { transposed: crossing.transposed, model: fit.model, bias, is_sure })
        })
    }

    /// The stripe coordinate of each pixel, or NaN.
    pub(super) fn read(&self, photos: StripePhotos<'_>) -> Vec<f32> {
        let (lines, CameraModel { code, slope, .. }) = (photos.lines(self.transposed), &self.model);
        let light = self.model.light(&lines);
        let read = 0..(lines.count() - 1).div_ceil(STRIDE) + 1;
        let mut found =
            self.model.read(&light, read.into_par_iter().map(|index| lines.of_stride(index)));
        let slope = slope * STRIDE as f32;
        surfaces::drop_islands(&mut found, code, slope);
        surfaces::spread(&mut found, code, slope);
        let coordinates =
            Interpolation { light: &light, code, bias: &self.bias, lines: &found, slope }
                .coordinates();
        let mut coordinates =
            if self.transposed { transpose(&coordinates, lines.photo.size) } else { coordinates };
        photos.drop_unlit(&mut coordinates);
        coordinates
    }
}
