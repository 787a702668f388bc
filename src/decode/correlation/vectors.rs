//! The levels of pixels in all photos of a code, as vectors of light.

use crate::decode::capture::Capture;
use crate::decode::plan::{Code, Profile};
use crate::error::{Error, Refusal, Result, invalid};
use crate::photo::{Photo, Samples};

/// The levels of deeper photos are looked up in so many steps.
const STEPS: usize = 4096;

/// Where one profile's levels lie.
struct Source<'a> {
    photo: Photo<'a>,
    channel: usize,
    /// From a stored level to a step of the camera's curve.
    scale: f32,
}

pub(super) struct Photos<'a> {
    code: &'a Code,
    sources: Vec<Source<'a>>,
    /// The photos of white and black, which show each channel's gain under a colour frame.
    references: Option<[Photo<'a>; 2]>,
}

/// The light of each step, from 0 to 1.
pub(super) struct Curve(Box<[f32; STEPS]>);

impl Curve {
    pub(super) fn new(gamma: f32) -> Self {
        Self(Box::new(std::array::from_fn(|step| {
            libm::powf(step as f32 / (STEPS - 1) as f32, gamma)
        })))
    }
}

impl<'a> Photos<'a> {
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
            let light =
                |level: f32| curve.0[((level * source.scale + 0.5) as usize).min(STEPS - 1)];
            source.levels(pixels, light, row);
            if let (Some([white, black]), Some(channel)) = (&self.references, profile.channel) {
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
    pub(super) fn swings(&self, pixels: &[usize], swings: &mut [f32]) {
        let mut lowest = vec![f32::MAX; pixels.len()];
        let mut levels = Vec::new();
        swings.fill(0.0);
        for source in &self.sources {
            source.levels(pixels, |level| level * source.scale / (STEPS - 1) as f32, &mut levels);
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
        let scale = (STEPS - 1) as f32 / (exposure.full * summed_channels);
        Ok(Self { photo, channel: profile.channel.unwrap_or(0), scale })
    }

    #[inline(always)]
    fn levels(&self, pixels: &[usize], convert: impl Fn(f32) -> f32, row: &mut Vec<f32>) {
        let places = pixels.iter().map(|pixel| pixel * self.photo.channels + self.channel);
        row.clear();
        match &self.photo.samples {
            Samples::Bytes(bytes) => row.extend(places.map(|place| convert(bytes[place].into()))),
            Samples::Words(words) => row.extend(places.map(|place| convert(words[place].into()))),
        }
    }
}
