//! Frames of one period, which the camera resolves or loses together.

use super::binary_code::Plane;
use super::profiles::{Group, Profile};
use super::wave::Wave;

/// As a factor. Shifts of one frame differ by an edge or two in view, and other periods by more.
const SAME_PERIOD: f32 = 1.1;

/// A plane and its inverse, or the shifts of a sinusoid, of lines or of another wave.
#[derive(Clone, Debug)]
pub(crate) struct ShiftSeries {
    pub(crate) photos: Vec<usize>,
    /// In projector pixels. Of a plane, it is twice its narrowest stripe.
    pub(crate) period: f32,
    /// From 0 to 1: the grey that blur leaves of it.
    pub(crate) mean_light: f32,
    /// What messages call its frames.
    pub(crate) noun: &'static str,
}

impl ShiftSeries {
    pub(crate) fn of_plane(plane: &Plane) -> Self {
        Self {
            photos: plane.photos.into_iter().flatten().collect(),
            period: 2.0 * plane.narrowest() as f32,
            mean_light: 0.5,
            noun: "planes",
        }
    }

    pub(super) fn of_wave(wave: &Wave) -> Self {
        Self {
            photos: wave.photos.iter().map(|photo| photo.0).collect(),
            period: wave.period as f32,
            mean_light: 0.5,
            noun: "sinusoids",
        }
    }

    /// The grey frames among some profiles, by their periods.
    pub(super) fn of_profiles(profiles: &[Profile]) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for profile in profiles.iter().filter(|profile| profile.channel.is_none()) {
            let own = Self::of_profile(profile);
            let is_alike = |other: &&mut Self| {
                let ratio = own.period / other.period;
                own.noun == other.noun && ratio.max(ratio.recip()) < SAME_PERIOD
            };
            match all.iter_mut().find(is_alike) {
                Some(known) => known.photos.push(profile.photo),
                None => all.push(own),
            }
        }
        all
    }

    fn of_profile(profile: &Profile) -> Self {
        let light = &profile.light;
        let mean_light = light.iter().sum::<f32>() / light.len() as f32;
        let edges =
            light.windows(2).filter(|pair| (pair[0] < mean_light) != (pair[1] < mean_light));
        Self {
            photos: vec![profile.photo],
            period: 2.0 * light.len() as f32 / edges.count().max(1) as f32,
            mean_light,
            noun: if profile.group == Group::Lines { "lines" } else { "waves" },
        }
    }
}
