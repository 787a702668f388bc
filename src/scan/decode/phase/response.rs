//! Estimating and undoing the response curves of camera and projector.
//!
//! Once the camera's levels are linear, the projector's curve leaves an error that depends on the
//! phase alone, whatever the surface and the room's light. It is a ripple with one period for each
//! shift. The true phase is smooth, so the ripple is whatever makes it smoothest when taken away.

use glam::Vec2;

use super::sums::{CHUNK, Chunk, turns};
use super::thresholds::RESPONSE;
use crate::parallel;
use crate::scan::numeric::{Equation, quantile, rounded, weighted_fit};
use crate::scan::photo::{Photo, scattered};

/// A response curve leaves a ripple of note with up to so many shifts.
pub(super) const MOST_RIPPLING: usize = 5;
const HARMONICS: usize = 5;

/// A pixel's level in each photo, from 0 to 1.
type Shifted = [f32; MOST_RIPPLING];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Nonlinearity {
    /// The factors of a level, its square and its cube. `None` for a linear camera.
    pub(super) camera: Option<[f32; 3]>,
    /// In turns: the amplitude of each harmonic that corrects the phase.
    pub(super) ripple: Option<[f32; HARMONICS]>,
    /// The number of shifts that the ripple belongs to.
    pub(super) shifts: usize,
}

/// The photos of one sinusoid's even shifts.
pub(super) struct Shifts<'a> {
    pub(super) photos: &'a [Photo<'a>],
    pub(super) weights: &'a [Vec2],
    /// The cosine and sine of the first shift, from which the ripple is counted.
    pub(super) first: Vec2,
    pub(super) full: f32,
    pub(super) min_contrast: f32,
}

#[inline(always)]
pub(super) fn linear([a, b, c]: [f32; 3], level: f32) -> f32 {
    level * (a + level * (b + level * c))
}

impl Shifts<'_> {
    /// `None` where the photos cannot show it.
    pub(super) fn response(&self) -> Option<Nonlinearity> {
        let places = self.places()?;
        let shifts = self.photos.len();
        let fits: Vec<_> = parallel::map(RESPONSE.camera_curves, |curve| self.fit(&places, curve));
        let mut best = Nonlinearity { shifts, ..Nonlinearity::default() };
        let mut least = fits[0].0;
        for (index, (plain, ripple, corrected)) in fits.into_iter().enumerate() {
            let camera = (index > 0).then_some(RESPONSE.camera_curves[index]);
            for (roughness, ripple) in [(plain, None), (corrected, Some(ripple))] {
                if roughness < RESPONSE.worthwhile * least {
                    best = Nonlinearity { camera, ripple, shifts };
                    least = roughness;
                }
            }
        }
        Some(best)
    }

    fn levels(&self, index: usize) -> Option<Shifted> {
        let mut levels = Shifted::default();
        for (level, photo) in levels.iter_mut().zip(self.photos) {
            *level = photo.level(index) / self.full;
        }
        let contrast = 2.0 * self.point(levels).length() * self.full;
        (contrast > RESPONSE.well_lit * self.min_contrast).then_some(levels)
    }

    fn point(&self, levels: Shifted) -> Vec2 {
        self.weights.iter().zip(levels).map(|(&weight, level)| weight * level).sum()
    }

    /// Three lit pixels in a row across the fringes, at many places.
    fn places(&self) -> Option<Vec<[Shifted; 3]>> {
        const APART: usize = 2;
        let size = self.photos[0].size;
        let at = |index: usize, step: usize| {
            (index + step < size.area()).then(|| self.levels(index + step))?
        };
        let phase = |levels: Shifted| self.point(levels).to_array();
        let slope = |step: usize| {
            let change = |index: usize| {
                let [a, b] = phase(at(index, 0)?);
                let [c, d] = phase(at(index, APART * step)?);
                Some(turns(a * c + b * d, a * d - b * c))
            };
            quantile(scattered(size, RESPONSE.places / 4).filter_map(change), 0.5).abs()
                / APART as f32
        };
        let ways = [(1, size.columns()), (size.columns(), size.rows())];
        let ways = ways.map(|(step, side)| (slope(step), step, side));
        let (slope, step, side) = ways.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        let ripple_period = (slope * self.photos.len() as f32).recip();
        if RESPONSE.spacings[0] * ripple_period > RESPONSE.longest_spacing * side as f32 {
            return None;
        }
        let steps =
            RESPONSE.spacings.map(|share| step * (share * ripple_period).round().max(1.0) as usize);
        let place = |(index, &step): (usize, &usize)| {
            Some([at(index, 0)?, at(index, step)?, at(index, 2 * step)?])
        };
        let places = scattered(size, RESPONSE.places).zip(steps.iter().cycle()).filter_map(place);
        Some(places.collect::<Vec<_>>()).filter(|places| places.len() >= RESPONSE.fewest_places)
    }

    /// For one camera curve: the roughness of the phase, its best ripple, and the roughness then.
    fn fit(&self, places: &[[Shifted; 3]], curve: [f32; 3]) -> (f32, [f32; HARMONICS], f32) {
        let pixel = |levels: Shifted| {
            let point = self.point(levels.map(|level| linear(curve, level)));
            let unit = point.normalize_or_zero().rotate(self.first);
            let base = (1..self.photos.len()).fold(unit, |power, _| power.rotate(unit));
            let mut harmonic = Vec2::X;
            let sines = [(); HARMONICS].map(|()| {
                harmonic = harmonic.rotate(base);
                harmonic.y
            });
            (sines, turns(point.x, point.y))
        };
        let equation = |place: &[Shifted; 3]| {
            let [a, b, c] = place.map(pixel);
            let bend = 2.0 * b.1 - a.1 - c.1;
            let terms = std::array::from_fn(|k| a.0[k] + c.0[k] - 2.0 * b.0[k]);
            Equation { terms, value: bend - rounded(bend) }
        };
        let equations: Vec<Equation<HARMONICS>> = places.iter().map(equation).collect();
        let roughness =
            |ripple| quantile(equations.iter().map(|own| own.residual(&ripple).abs()), 0.5);
        let mut ripple = [0.0; HARMONICS];
        let plain = roughness(ripple);
        let mut corrected = plain;
        for _ in 0..3 {
            let scale = (RESPONSE.outlier * corrected + f32::EPSILON).recip();
            let weight = |residual: f32| (1.0 + (residual * scale).powi(2)).powi(-2);
            let weighted = equations.iter().map(|&own| (own, weight(own.residual(&ripple))));
            ripple = weighted_fit(weighted, RESPONSE.prior);
            corrected = roughness(ripple);
        }
        (plain, ripple, corrected)
    }
}

/// Adds the correction to the phases of the points `x`, `y`.
#[inline(always)]
pub(super) fn remove_ripple(
    phases: &mut Chunk,
    [x, y]: &mut [Chunk; 2],
    ripple: [f32; HARMONICS],
    first: Vec2,
    shifts: usize,
) {
    for at in 0..CHUNK {
        let scale = (x[at] * x[at] + y[at] * y[at] + f32::MIN_POSITIVE).sqrt().recip();
        let unit = Vec2::new(x[at] * scale, y[at] * scale).rotate(first);
        let square = unit.rotate(unit);
        let mut base = unit;
        base = if shifts == 3 { base } else { square };
        base = if shifts == 5 { base.rotate(unit) } else { base }.rotate(square);
        // Clenshaw's recurrence sums the sines of the harmonics.
        let mut sum = 0.0;
        let mut before = 0.0;
        for harmonic in (0..HARMONICS).rev() {
            (sum, before) = (ripple[harmonic] + 2.0 * base.x * sum - before, sum);
        }
        phases[at] += sum * base.y;
    }
}
