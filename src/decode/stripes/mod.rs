//! One photo of colour-coded stripes, to stripe coordinates.
//!
//! `light` reads lines across the stripes, `marks` finds their edges, `grow` and `line` match those
//! with the `code`, `surfaces` checks lines against their neighbours, and `paint` fills in the
//! pixels. `direction`, `rig` and `bias` first learn on a few lines what all that needs to know.

mod bias;
mod code;
mod direction;
mod grow;
mod light;
mod line;
mod marks;
mod paint;
mod rig;
mod surfaces;

use rayon::prelude::*;

pub(crate) use code::Design;

use super::exposure::{CONTRAST_IN_NOISE, Exposure};
use super::fix::drop_halo;
use super::photo::{Photo, transpose};
use bias::Bias;
use light::{Lines, STRIDE};
use paint::Painter;
use rig::{Rig, Trial};

/// The photo of the stripes, and those of white and black where the set has them.
#[derive(Clone, Copy)]
pub(super) struct Shot<'a> {
    pub(super) photo: &'a Photo<'a>,
    pub(super) white: Option<&'a Photo<'a>>,
    pub(super) black: Option<&'a Photo<'a>>,
    pub(super) exposure: Exposure,
}

impl<'a> Shot<'a> {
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

/// All that was learned of a rig. It serves any further photo of the same pattern.
#[derive(Clone, Debug)]
pub(super) struct Reader {
    transposed: bool,
    rig: Rig,
    bias: Bias,
    /// If not, the photo may show a related pattern.
    pub(super) is_sure: bool,
}

impl Reader {
    /// `None` if the photo does not show the pattern.
    pub(super) fn learn(shot: Shot<'_>, design: &Design) -> Option<Self> {
        direction::crossings(shot.photo, shot.exposure).into_iter().find_map(|crossing| {
            let lines = shot.lines(crossing.transposed);
            let trial = Trial::best(&lines, design, crossing.slope, &crossing.sampled)
                .filter(Trial::is_convincing)?;
            let (bias, is_sure) = (trial.bias(&lines), trial.is_sure());
            Some(Self { transposed: crossing.transposed, rig: trial.rig, bias, is_sure })
        })
    }

    /// The stripe coordinate of each pixel, or NaN.
    pub(super) fn read(&self, shot: Shot<'_>) -> Vec<f32> {
        let (lines, Rig { code, slope, .. }) = (shot.lines(self.transposed), &self.rig);
        let light = self.rig.light(&lines);
        let read = 0..(lines.count() - 1).div_ceil(STRIDE) + 1;
        let mut found =
            self.rig.read(&light, read.into_par_iter().map(|index| lines.of_stride(index)));
        let slope = slope * STRIDE as f32;
        surfaces::drop_islands(&mut found, code, slope);
        surfaces::spread(&mut found, code, slope);
        let coordinates =
            Painter { light: &light, code, bias: &self.bias, lines: &found, slope }.paint();
        let mut coordinates =
            if self.transposed { transpose(&coordinates, lines.photo.size) } else { coordinates };
        shot.drop_unlit(&mut coordinates);
        coordinates
    }
}
