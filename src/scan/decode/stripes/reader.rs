//! Fitting the camera to one photo, and reading the whole photo with that fit.

use super::camera::{CameraFit, CameraModel, FittedCamera};
use super::color_bias::ColorBias;
use super::contrast::{drop_faint, drop_unlit};
use super::direction::Crossing;
use super::edge_bias::EdgeBias;
use super::interpolate::Interpolation;
use super::light::{AlignedPhotos, STRIDE};
use super::line::ScanLine;
use super::model::{ImageModel, Optics};
use super::{cut, direction, surfaces};
use crate::scan::decode::plan::StripeLayout;
use crate::scan::photo::{CONTRAST_IN_NOISE, Exposure, Photo, transpose};

/// The photo of the stripes, and those of white and black where the set has them.
#[derive(Clone, Copy)]
pub(super) struct StripePhotos<'a> {
    pub(super) photo: &'a Photo<'a>,
    pub(super) white: Option<&'a Photo<'a>>,
    pub(super) black: Option<&'a Photo<'a>>,
    pub(super) exposure: Exposure,
    /// In the photos' levels, where the user has chosen one.
    pub(super) min_contrast: Option<f32>,
}

impl<'a> StripePhotos<'a> {
    fn lines(&self, transposed: bool) -> AlignedPhotos<'a> {
        let turn = |photo: &'a Photo<'a>| photo.to_rgb(transposed);
        AlignedPhotos {
            photo: turn(self.photo),
            white: self.white.map(turn),
            black: self.black.map(turn),
            exposure: self.exposure,
        }
    }
}

/// The fits to an earlier photo of the same pattern. Those to the next photo start from them.
#[derive(Clone, Debug)]
pub(super) struct StartingPoint {
    transposed: bool,
    camera: FittedCamera,
    optics: Option<Optics>,
}

/// One photo, with the camera that was fitted to some of its lines.
pub(super) struct StripeReader<'a> {
    photos: StripePhotos<'a>,
    design: &'a StripeLayout,
    transposed: bool,
    lines: AlignedPhotos<'a>,
    fit: CameraFit,
}

/// What a reader makes of the whole photo.
pub(super) struct Columns {
    /// The stripe coordinate of each pixel, or NaN.
    pub(super) values: Vec<f32>,
    /// Whether there is none because the photo shows only one of the projector's channels.
    pub(super) has_one_channel: bool,
    /// Whether the stripes are not as uneven as the pattern's, so that another number was shown.
    pub(super) has_other_widths: bool,
    /// The photo that white light would have given, if that was wanted and the model fits.
    pub(super) texture: Option<Photo<'static>>,
    /// For the next photo.
    pub(super) start: StartingPoint,
}

/// What is wanted besides the columns.
#[derive(Default)]
pub(crate) struct Wanted {
    /// It gets the index of the pixel under each feature, and whether that was matched.
    pub(crate) features: Option<Vec<(usize, bool)>>,
    pub(crate) texture: bool,
}

impl<'a> StripeReader<'a> {
    /// `None` if the photo does not show the pattern.
    pub(super) fn new(
        photos: StripePhotos<'a>,
        design: &'a StripeLayout,
        start: Option<&StartingPoint>,
    ) -> Option<Self> {
        let along = |crossing: Crossing| {
            let Crossing { transposed, slope, sampled } = crossing;
            let lines = photos.lines(transposed);
            let start = start.filter(|start| start.transposed == transposed);
            let fit =
                CameraFit::best(&lines, design, slope, &sampled, start.map(|own| &own.camera))?;
            fit.is_convincing().then_some(Self { photos, design, transposed, lines, fit })
        };
        direction::crossings(photos.photo, photos.exposure).into_iter().find_map(along)
    }

    /// If not, the photo may show a related pattern.
    pub(super) fn is_sure(&self) -> bool {
        self.fit.is_sure()
    }

    /// Whether the photo shows stripes past an end of the pattern. The `longer` design goes on past
    /// both ends, and is `shift` pixels further on.
    pub(super) fn sees_more_stripes(&self, longer: &StripeLayout, shift: f32) -> bool {
        let code = &self.fit.model.code;
        cut::is_too_short(&self.fit.lines, code, &code.for_design(longer), shift)
    }

    pub(super) fn read(&self, start: Option<&StartingPoint>, wanted: &mut Wanted) -> Columns {
        let lines = &self.lines;
        let CameraModel { code, slope, .. } = &self.fit.model;
        let slope = slope * STRIDE as f32;
        let light = self.fit.model.light(lines);
        let count = (lines.count() - 1).div_ceil(STRIDE) + 1;
        let indices: Vec<usize> = (0..count).map(|index| lines.of_stride(index)).collect();
        let (mut found, color_bias) = rayon::join(
            || self.fit.model.read(&light, &indices),
            || ColorBias::learn(&self.fit.lines, code, lines.length()),
        );
        let has_one_channel = surfaces::drop_islands(&mut found, code, slope);
        surfaces::spread(&mut found, code, slope);
        if let Some(features) = &mut wanted.features {
            *features = self.pixels_of_features(&found);
        }
        let edge_bias = EdgeBias::learn(&found, code, &color_bias);
        let interpolation = Interpolation {
            light: &light,
            code,
            color_bias: &color_bias,
            edge_bias: &edge_bias,
            lines: &found,
            slope,
        };
        let mut values = interpolation.coordinates();

        let earlier_optics = start.and_then(|start| start.optics.as_ref());
        let optics = Optics::learn(lines, &values, self.design, code, earlier_optics);
        let mut texture = None;
        if let Some(optics) = &optics {
            let model = ImageModel::new(optics, lines, &values);
            model.extend(&found, &mut values);
            if wanted.texture {
                texture = model.texture(&values);
            }
        }
        if let Some(least) = self.photos.min_contrast {
            drop_faint(&mut values, &lines.photo, code.pitch, least);
        }
        if self.transposed {
            values = transpose(&values, lines.photo.size);
            texture = texture.map(|turned| turned.to_rgb(true).into_owned());
        }
        if let Some(white) = self.photos.white {
            let least = CONTRAST_IN_NOISE * self.photos.exposure.noise;
            drop_unlit(&mut values, white, self.photos.black, least);
        }
        Columns {
            values,
            has_one_channel,
            has_other_widths: edge_bias.lacks_rounding,
            texture,
            start: StartingPoint { transposed: self.transposed, camera: self.fit.camera(), optics },
        }
    }

    /// The index of the photo's pixel under each feature, and whether that was matched.
    fn pixels_of_features(&self, found: &[ScanLine]) -> Vec<(usize, bool)> {
        let columns = self.photos.photo.size.columns();
        let mut pixels = Vec::new();
        for (index, line) in found.iter().enumerate() {
            let y = self.lines.of_stride(index);
            for feature in &line.features {
                let x = (feature.x + 0.5) as usize;
                if x < self.lines.length() {
                    let pixel = if self.transposed { x * columns + y } else { y * columns + x };
                    pixels.push((pixel, feature.is_matched));
                }
            }
        }
        pixels
    }
}
