//! The levels of pixels in all photos of a code, as vectors of light.

use crate::error::{Error, Refusal, Result, invalid};
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{Code, Profile};
use crate::scan::photo::{Photo, Samples};

/// The levels of deeper photos are looked up in so many steps.
const STEPS: usize = 4096;

/// Where one profile's levels lie.
struct Source<'a> {
    photo: Photo<'a>,
    channel: usize,
    /// From a stored level to a step of the camera's curve, with 16 binary places.
    scale: u64,
}

pub(super) struct CodePhotos<'a> {
    code: &'a Code,
    sources: Vec<Source<'a>>,
    /// The photos of white and black, which show each channel's gain under a colour frame.
    references: Option<[Photo<'a>; 2]>,
}

/// The camera's curve, as light from 0 to 1.
pub(super) struct Curve {
    of_steps: Box<[f32; STEPS]>,
    of_bytes: [f32; 256],
}

impl Curve {
    pub(super) fn new(gamma: f32) -> Self {
        let light = |level: usize, full: usize| (level as f32 / full as f32).powf(gamma);
        Self {
            of_steps: Box::new(std::array::from_fn(|step| light(step, STEPS - 1))),
            of_bytes: std::array::from_fn(|byte| light(byte, 255)),
        }
    }
}

impl<'a> CodePhotos<'a> {
    pub(super) fn new(
        code: &'a Code,
        references: Option<[usize; 2]>,
        capture: &'a Capture<'_>,
    ) -> Result<Self> {
        let unread = code
            .profiles()
            .filter(|profile| profile.channel.is_none() && capture.grey(profile.photo).is_none());
        let unread: Vec<usize> = unread.map(|profile| profile.photo).collect();
        for some in unread.chunks(rayon::current_num_threads().max(2)) {
            capture.photos(some)?;
        }
        let sources =
            code.profiles().map(|profile| Source::new(profile, capture)).collect::<Result<_>>()?;
        let references =
            match references.filter(|_| code.profiles().any(|profile| profile.channel.is_some())) {
                Some(both) => capture.photos(&both)?.try_into().ok(),
                None => None,
            };
        Ok(Self { code, sources, references })
    }

    pub(super) fn count(&self) -> usize {
        self.sources.len()
    }

    /// Fills one row for each profile with the normalised light of some pixels.
    #[inline(always)]
    pub(super) fn vectors(&self, pixels: &[usize], curve: &Curve, rows: &mut Vec<Vec<f32>>) {
        rows.resize(self.sources.len(), Vec::new());
        for ((source, profile), row) in
            self.sources.iter().zip(self.code.profiles()).zip(rows.iter_mut())
        {
            source.levels(pixels, curve, row);
            if let (Some([white, black]), Some(channel)) = (&self.references, profile.channel) {
                let light = |level: f32| curve.of_steps[source.step(level as u64)];
                for (value, &pixel) in row.iter_mut().zip(pixels) {
                    let dark = light(black.pixel(pixel)[channel]);
                    *value = (*value - dark)
                        / (light(white.pixel(pixel)[channel]) - dark).max(1.0 / STEPS as f32);
                }
            }
        }
        self.code.normalise(rows);
    }

    /// For some pixels, how far their levels swing among the photos, as a share of full scale.
    pub(super) fn swings(&self, pixels: &[usize], linear: &Curve, swings: &mut [f32]) {
        let mut lowest = vec![f32::MAX; pixels.len()];
        let mut levels = Vec::new();
        swings.fill(0.0);
        for source in &self.sources {
            source.levels(pixels, linear, &mut levels);
            for ((highest, lowest), &level) in swings.iter_mut().zip(&mut lowest).zip(&levels) {
                *highest = highest.max(level);
                *lowest = lowest.min(level);
            }
        }
        swings.iter_mut().zip(lowest).for_each(|(highest, lowest)| *highest -= lowest);
    }
}

impl<'a> Source<'a> {
    fn new(profile: &Profile, capture: &'a Capture<'_>) -> Result<Self> {
        let name = &capture.names[profile.photo];
        let photo = match profile.channel {
            Some(_) => capture.photo(profile.photo)?,
            None => capture
                .grey(profile.photo)
                .ok_or_else(|| invalid!("{name} was not kept"))?
                .borrowed(),
        };
        if profile.channel.is_some() && photo.channels == 1 {
            let text = format!(
                "{name} is grey, and its frame has a pattern in each colour; use a colour camera, or one frame for each shift"
            );
            return Err(Error::refused(Refusal::NoColour, text));
        }
        let exposure = capture.exposure();
        let summed_channels = if photo.bits() > exposure.bits { 3.0 } else { 1.0 };
        let scale = (((STEPS - 1) << 16) as f32 / (exposure.full * summed_channels)) as u64;
        Ok(Self { photo, channel: profile.channel.unwrap_or(0), scale })
    }

    #[inline(always)]
    fn step(&self, level: u64) -> usize {
        (((level * self.scale + (1 << 15)) >> 16) as usize).min(STEPS - 1)
    }

    /// Fills a row with the light of some pixels.
    #[inline(always)]
    fn levels(&self, pixels: &[usize], curve: &Curve, row: &mut Vec<f32>) {
        row.resize(pixels.len(), 0.0);
        let values = row.iter_mut().zip(pixels);
        match (&self.photo.samples, self.photo.channels) {
            (Samples::Bytes(grey), 1) => {
                let grey = &grey[..];
                values
                    .for_each(|(value, &pixel)| *value = curve.of_bytes[usize::from(grey[pixel])]);
            }
            (Samples::Bytes(colours), _) => {
                let own = &colours[self.channel..];
                values.for_each(|(value, pixel)| {
                    *value = curve.of_bytes[usize::from(own[3 * pixel])]
                });
            }
            (Samples::Words(words), channels) => {
                let own = &words[self.channel..];
                let step = |pixel: usize| self.step(own[channels * pixel].into());
                values.for_each(|(value, &pixel)| *value = curve.of_steps[step(pixel)]);
            }
        }
    }
}
