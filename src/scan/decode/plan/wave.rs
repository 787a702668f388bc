//! The shifts of one sinusoid.

use std::f64::consts::TAU;

use glam::{Mat3A, Vec2, Vec3A};

use super::thresholds::PLANNING;
use crate::recipe::{Key, Recipe};
use crate::scan::numeric::outer;

/// The options that set the levels. Our own frames of one wave must agree in them.
const TONE: [Key; 6] =
    [Key::Brightness, Key::Gamma, Key::Response, Key::Floor, Key::Bias, Key::Amplitude];

#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub(crate) period: f64,
    /// Each photo, with its phase at coordinate 0 in radians.
    pub(crate) photos: Vec<(usize, f64)>,
    tone: Option<Vec<Option<String>>>,
}

impl Wave {
    /// A sinusoid that was recognised from pixels has no recipe.
    pub(super) fn new(period: f64, recipe: Option<&Recipe>) -> Self {
        let tone = recipe.map(|recipe| TONE.map(|key| recipe.text(key)).to_vec());
        Self { period, photos: Vec::new(), tone }
    }

    pub(super) fn is_same_as(&self, other: &Self, span: usize) -> bool {
        let drift = (span as f64 / self.period - span as f64 / other.period).abs();
        match self.tone.as_ref().zip(other.tone.as_ref()) {
            Some((own, theirs)) => own == theirs && (self.period / other.period - 1.0).abs() < 1e-9,
            None => drift < PLANNING.same_period,
        }
    }

    /// Adds a shift. Where its period differs a little, its phase holds in the image's middle.
    pub(super) fn add(&mut self, photo: usize, period: f64, phase: f64, span: usize) {
        let drift = TAU * 0.5 * span as f64 * (period.recip() - self.period.recip());
        self.photos.push((photo, phase + drift));
    }

    /// Whether the shifts divide a turn evenly, in whatever order.
    pub(crate) fn has_even_shifts(&self) -> bool {
        let count = self.photos.len() as f64;
        let steps = self.photos.iter().map(|photo| (photo.1 - self.photos[0].1) / TAU * count);
        let mut places: Vec<i64> = steps
            .filter(|step| (step - step.round()).abs() < PLANNING.even_shifts * count)
            .map(|step| step.round().rem_euclid(count) as i64)
            .collect();
        places.sort_unstable();
        places.into_iter().eq(0..count as i64)
    }

    /// What each photo adds to the cosine and sine of the phase, in the least-squares fit.
    /// `None` where the shifts are too few or too alike.
    pub(crate) fn weights(&self) -> Option<Vec<Vec2>> {
        let terms = self
            .photos
            .iter()
            .map(|&(_, phase)| Vec3A::new(phase.cos() as f32, -phase.sin() as f32, 1.0));
        let count = self.photos.len() as f32;
        let normal: Mat3A = terms.clone().map(|term| outer(term, term) / count).sum();
        (normal.determinant() > PLANNING.least_determinant)
            .then(|| terms.map(|term| (normal.inverse() * term / count).truncate()).collect())
    }
}

#[cfg(test)]
impl Wave {
    pub(crate) fn with_even_shifts(period: f64, shifts: usize) -> Self {
        let photos = (0..shifts).map(|shift| (shift, 1.0 - TAU * shift as f64 / shifts as f64));
        Self { photos: photos.collect(), ..Self::new(period, None) }
    }
}
