//! Which of the finest planes show no pattern.

use super::thresholds::BINARY;
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{BinaryCode, Plane};
use crate::scan::decode::resolution::RESOLUTION;
use crate::scan::numeric::quantile;

/// A plane's contrast is measured on at most so many pixels.
const MOST_MEASURED: usize = 512;

/// The quantile of contrast that the projector gives. A room that flickers gives a faint share of it.
const STRONGEST: f32 = 0.95;

/// A well-lit sampled pixel. Its levels are those of the photos.
pub(super) struct Voter {
    /// Its place in the capture's sample.
    pub(super) place: usize,
    pub(super) unsure: u16,
    /// The highest of any plane.
    pub(super) contrast: f32,
    /// Its level when it is unlit. Only planes without inverses need it.
    pub(super) dark: f32,
}

pub(super) struct Lost {
    /// How many of the finest planes are unsure or faint in most of the well-lit pixels.
    pub(super) lost: usize,
    /// For each plane, its median contrast as a share of the highest.
    pub(super) contrasts: Vec<f32>,
}

impl Lost {
    pub(super) fn among(code: &BinaryCode, mut voters: Vec<Voter>, capture: &Capture<'_>) -> Self {
        let photos: Vec<PlaneLevels<'_>> =
            code.planes.iter().map(|plane| PlaneLevels::of(plane, capture)).collect();
        let strongest = quantile(voters.iter().map(|voter| voter.contrast), STRONGEST);
        voters.retain(|voter| voter.contrast >= RESOLUTION.faint * strongest);
        // Where the exposure changed for a pair or two, the room has contrast in those alone.
        let is_projected = |voter: &Voter| {
            let shown = photos.iter().filter(|photos| {
                photos.difference(voter).is_none_or(|share| share > RESOLUTION.faint)
            });
            2 * shown.count() >= photos.len()
        };
        if 8 * voters.iter().filter(|voter| is_projected(voter)).count() >= voters.len() {
            voters.retain(is_projected);
        }

        let some: Vec<&Voter> = voters.iter().step_by(voters.len() / MOST_MEASURED + 1).collect();
        let mut contrasts: Vec<f32> =
            (0..photos.len()).map(|plane| contrast(&photos, plane, &some)).collect();
        let highest = contrasts.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        contrasts.iter_mut().for_each(|contrast| *contrast /= highest);

        let mut lost = 0;
        for bit in 0..photos.len() - 1 {
            let plane = photos.len() - 1 - bit;
            let is_sure = |voter: &&Voter| {
                voter.unsure >> bit & 1 == 0
                    && photos[plane].difference(voter).is_none_or(|share| share > BINARY.spurious)
            };
            let sure = voters.iter().filter(is_sure).count() as f32 / voters.len() as f32;
            // Without an inverse, another exposure makes a plane sure although it is flat.
            let is_flat = photos[plane].inverse.is_none()
                && !voters.is_empty()
                && contrasts[plane] < RESOLUTION.faint;
            if is_flat || sure < BINARY.resolved {
                lost = bit + 1;
            } else if sure >= BINARY.resolved_below_a_lost_plane
                || contrasts[plane] > RESOLUTION.expected
            {
                break;
            }
        }
        // Some codes need every plane, and then each pixel must do with what it has.
        if code.needs_its_finest(lost) {
            lost = 0;
        }
        Self { lost, contrasts }
    }
}

/// The sampled levels of a plane's photos.
struct PlaneLevels<'a> {
    own: &'a [f32],
    inverse: Option<&'a [f32]>,
}

impl<'a> PlaneLevels<'a> {
    fn of(plane: &Plane, capture: &'a Capture<'_>) -> Self {
        let mut levels =
            plane.photos.into_iter().flatten().filter_map(|photo| capture.sampled[photo].get());
        Self {
            own: levels.next().map_or(&[], |photo| &photo.levels),
            inverse: levels.next().map(|photo| &photo.levels[..]),
        }
    }

    /// Between it and its inverse, as a share of the pixel's contrast.
    fn difference(&self, voter: &Voter) -> Option<f32> {
        Some((self.own[voter.place] - self.inverse?[voter.place]).abs() / voter.contrast)
    }

    fn share(&self, voter: &Voter) -> f32 {
        (self.own[voter.place] - voter.dark) / voter.contrast
    }
}

fn contrast(photos: &[PlaneLevels<'_>], plane: usize, voters: &[&Voter]) -> f32 {
    let own = &photos[plane];
    if own.inverse.is_some() {
        return quantile(voters.iter().filter_map(|voter| own.difference(voter)), 0.5);
    }
    let spread = |share: &dyn Fn(&Voter) -> f32| {
        let shares = || voters.iter().map(|voter| share(voter));
        quantile(shares(), 1.0 - RESOLUTION.tail) - quantile(shares(), RESOLUTION.tail)
    };
    // Bounced light varies over the scene, but is the same under the next planes.
    let beside =
        [plane.wrapping_sub(1), plane + 1].into_iter().filter_map(|other| photos.get(other));
    let against = beside.map(|other| spread(&|voter| own.share(voter) - other.share(voter)));
    against.fold(spread(&|voter| own.share(voter)), f32::min)
}
