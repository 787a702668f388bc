//! What was learned of a camera, and reading a whole photo with it.

use std::sync::{Arc, OnceLock};

use super::bias::Bias;
use super::camera::{CameraModel, Fit};
use super::code::Code;
use super::interpolate::Interpolation;
use super::light::{Light, Lines, STRIDE};
use super::line::Line;
use super::model::{Model, Optics};
use super::ripple::Ripple;
use super::thresholds::CUT;
use super::{cut, direction, surfaces};
use crate::decode::plan::Design;
use crate::decode::positions::drop_halo;
use crate::photo::{CONTRAST_IN_NOISE, Exposure, Photo, transpose};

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

/// All that was learned of a camera. It serves any further photo of the same pattern.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    transposed: bool,
    model: CameraModel,
    bias: Bias,
    design: Design,
    /// These two are learned from the first whole photo.
    ripple: OnceLock<Ripple>,
    optics: OnceLock<Option<Optics>>,
    /// If not, the photo may show a related pattern.
    pub(super) is_sure: bool,
    /// The lines that it was learned on.
    learned: Vec<Line>,
    /// The pattern with more stripes of its cycle at both ends, and the pixels that it moved by.
    continued: Option<(Arc<Code>, f32)>,
}

/// What a reader makes of a whole photo.
pub(super) struct Columns {
    /// The stripe coordinate of each pixel, or NaN.
    pub(super) values: Vec<f32>,
    /// Whether there is none because the photo shows only one of the projector's channels.
    pub(super) has_one_channel: bool,
    /// The photo that white light would have given, if that was wanted and the model fits.
    pub(super) texture: Option<Photo<'static>>,
}

/// What is wanted besides the columns.
#[derive(Default)]
pub(crate) struct Wanted {
    /// It gets the index of the pixel under each mark, and whether that was matched.
    pub(crate) marks: Option<Vec<(usize, bool)>>,
    pub(crate) texture: bool,
}

impl Reader {
    /// `None` if the photo does not show the pattern.
    pub(super) fn learn(photos: StripePhotos<'_>, design: &Design) -> Option<Self> {
        direction::crossings(photos.photo, photos.exposure).into_iter().find_map(|crossing| {
            let lines = photos.lines(crossing.transposed);
            let fit = Fit::best(&lines, design, crossing.slope, &crossing.sampled)
                .filter(Fit::is_convincing)?;
            let (bias, is_sure) = (fit.bias(&lines), fit.is_sure());
            Some(Self {
                transposed: crossing.transposed,
                model: fit.model,
                bias,
                design: design.clone(),
                ripple: OnceLock::new(),
                optics: OnceLock::new(),
                is_sure,
                learned: fit.lines,
                continued: None,
            })
        })
    }

    /// Takes the design that goes on past both ends, and is `shift` pixels further on.
    pub(super) fn continue_with(&mut self, longer: &Design, shift: f32) {
        self.continued = Some((self.model.code.for_design(longer).into(), shift));
    }

    /// Whether the photo that it was learned on shows stripes past an end of the pattern.
    pub(super) fn saw_more_stripes(&self) -> bool {
        self.has_more_stripes(&self.learned)
    }

    /// The coordinates of a later photo, unless that shows stripes past an end of the pattern.
    pub(super) fn read_later(
        &self,
        photos: StripePhotos<'_>,
        wanted: &mut Wanted,
    ) -> Option<Columns> {
        let lines = photos.lines(self.transposed);
        let light = self.model.light(&lines);
        let found = self.lines_of(&light);
        let some: Vec<Line> =
            found.iter().step_by(found.len().div_ceil(CUT.lines)).cloned().collect();
        (!self.has_more_stripes(&some)).then(|| self.coordinates(photos, &light, found, wanted))
    }

    fn has_more_stripes(&self, lines: &[Line]) -> bool {
        let Some((longer, shift)) = &self.continued else { return false };
        cut::is_too_short(lines, &self.model.code, longer, *shift)
    }

    /// Whether the stripes of the first photo that it read are not as uneven as the pattern's.
    pub(super) fn saw_other_widths(&self) -> bool {
        self.ripple.get().is_some_and(|ripple| ripple.lacks_rounding)
    }

    pub(super) fn read(&self, photos: StripePhotos<'_>, wanted: &mut Wanted) -> Columns {
        let lines = photos.lines(self.transposed);
        let light = self.model.light(&lines);
        self.coordinates(photos, &light, self.lines_of(&light), wanted)
    }

    fn lines_of(&self, light: &Light<'_>) -> Vec<Line> {
        let count = (light.lines.count() - 1).div_ceil(STRIDE) + 1;
        let indices: Vec<usize> = (0..count).map(|index| light.lines.of_stride(index)).collect();
        self.model.read(light, &indices)
    }

    fn coordinates(
        &self,
        photos: StripePhotos<'_>,
        light: &Light<'_>,
        mut found: Vec<Line>,
        wanted: &mut Wanted,
    ) -> Columns {
        let lines = light.lines;
        let CameraModel { code, slope, .. } = &self.model;
        let slope = slope * STRIDE as f32;
        let has_one_channel = surfaces::drop_islands(&mut found, code, slope);
        surfaces::spread(&mut found, code, slope);
        if let Some(marks) = &mut wanted.marks {
            let columns = photos.photo.size.columns();
            let all = found.iter().enumerate().flat_map(|(index, line)| {
                let line_at = lines.of_stride(index);
                line.marks.iter().map(move |mark| (line_at, (mark.x + 0.5) as usize, mark.is_taken))
            });
            *marks = (all.filter(|mark| mark.1 < lines.length()))
                .map(|(line, x, is)| {
                    (if self.transposed { x * columns + line } else { line * columns + x }, is)
                })
                .collect();
        }
        let bias = &self.bias;
        let ripple = self.ripple.get_or_init(|| Ripple::learn(&found, code, bias));
        let mut coordinates =
            Interpolation { light, code, bias, ripple, lines: &found, slope }.coordinates();
        if self.optics.get().is_none() {
            // Learning inside `get_or_init` could steal a task that waits for this very lock.
            let learned = Optics::learn(lines, &coordinates, &self.design, code);
            self.optics.get_or_init(|| learned);
        }
        let mut texture = None;
        if let Some(Some(optics)) = self.optics.get() {
            let model = Model::new(optics, lines, &coordinates);
            model.extend(&found, &mut coordinates);
            if wanted.texture {
                texture = model.texture(&coordinates);
            }
        }
        if self.transposed {
            coordinates = transpose(&coordinates, lines.photo.size);
            texture = texture.map(|turned| turned.to_rgb(true).into_owned());
        }
        photos.drop_unlit(&mut coordinates);
        Columns { values: coordinates, has_one_channel, texture }
    }
}
