//! The boundaries of surfaces: eroding what the model does not explain, and region growing while it
//! does.
//!
//! Each ring of pixels is judged from the rings before it, so the threads never change the result.

use glam::Vec2;

use super::fit::{Fitted, Fitter, PixelState, REACH};
use super::places::Places;
use super::scene::LinearPhoto;
use super::shading::{Lighting, Shading};
use super::thresholds::GROWTH;
use crate::parallel;
use crate::scan::numeric::quantile;
use crate::scan::photo::sample;

pub(super) const AROUND: [[isize; 2]; 8] =
    [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]];
/// Fewer pixels than this are not worth another thread.
pub(super) const BATCH: usize = 128;

/// One pixel in so many lies on a boundary or is grown, even in a cluttered scene.
const USUALLY_WITH_STATE: usize = 16;

pub(super) struct Surfaces<'a> {
    pub(super) scene: &'a LinearPhoto<'a>,
    shading: &'a Shading,
    pub(super) fitter: Fitter<'a>,
    pub(super) columns: &'a mut [f32],
    /// For each pixel, its place among the `states`, counted from 1. Only boundaries have one.
    places: Places,
    states: Vec<PixelState>,
    /// The decoded pixels that have been on a boundary, and those that were grown.
    pub(super) boundary: Vec<usize>,
    pub(super) grown: Vec<usize>,
    /// The gaps that only a lenient test would have filled.
    deferred: Vec<usize>,
    /// The place among the grown pixels from which they may come from a seed.
    pub(super) first_seeded: usize,
    /// The least contrast of a grown pixel.
    dimmest: f32,
}

impl<'a> Surfaces<'a> {
    /// `None` where the model does not explain even the decoded pixels.
    pub(super) fn new(
        scene: &'a LinearPhoto<'a>,
        shading: &'a Shading,
        columns: &'a mut [f32],
    ) -> Option<Self> {
        let mut surfaces = Self {
            scene,
            shading,
            fitter: Fitter::new(scene),
            places: Places::new(columns.len()),
            // Memory that is never used costs nothing, while growing would copy it.
            states: Vec::with_capacity(columns.len() / USUALLY_WITH_STATE),
            columns,
            boundary: Vec::new(),
            grown: Vec::new(),
            deferred: Vec::new(),
            first_seeded: 0,
            dimmest: 0.0,
        };
        let some = sample(scene.lines.photo.size).step_by(16);
        let typical: Vec<(f32, f32)> = some
            .filter(|&pixel| surfaces.is_inside(pixel) && surfaces.columns[pixel].is_finite())
            .map(|pixel| {
                let state = surfaces.state(pixel);
                (surfaces.fitter.misfit(pixel, &state), state.contrast())
            })
            .collect();
        if typical.is_empty() || quantile(typical.iter().map(|own| own.0), 0.5) > GROWTH.poor_model
        {
            return None;
        }
        let noise = quantile(typical.iter().map(|(misfit, contrast)| misfit * contrast), 0.5);
        let contrast = quantile(typical.iter().map(|own| own.1), 0.5);
        surfaces.fitter.noise = noise;
        surfaces.dimmest = (GROWTH.dimmest_in_noise * noise).max(GROWTH.dimmest * contrast);
        Some(surfaces)
    }

    /// Whether the pixel's window, and those of its neighbours, lie in the photo.
    pub(super) fn is_inside(&self, pixel: usize) -> bool {
        let LinearPhoto { width, height, optics, .. } = *self.scene;
        let margin = REACH * optics.step + 1;
        let [x, y] = self.place_of(pixel);
        x >= margin && x + margin < width && y >= margin && y + margin < height
    }

    /// A photo has fewer than 2^32 pixels, and the shorter division is quicker.
    fn place_of(&self, pixel: usize) -> [usize; 2] {
        let y = (pixel as u32 / self.scene.width as u32) as usize;
        [pixel - y * self.scene.width, y]
    }

    pub(super) fn beside(&self, pixel: usize, [x, y]: [isize; 2]) -> usize {
        pixel.wrapping_add_signed(y * self.scene.width as isize + x)
    }

    pub(super) fn column_beside(&self, pixel: usize, way: [isize; 2]) -> f32 {
        self.columns.get(self.beside(pixel, way)).copied().unwrap_or(f32::NAN)
    }

    pub(super) fn state(&self, pixel: usize) -> PixelState {
        if let Some(place) = self.places.get(pixel).checked_sub(1) {
            return self.states[place as usize];
        }
        let [x, y] = self.place_of(pixel);
        let slope = Vec2::new(self.slope(pixel, [1, 0]), self.slope(pixel, [0, 1]));
        PixelState { lighting: self.shading.at(x, y), column: self.columns[pixel], slope }
    }

    /// Over as long a way as the surface goes on to both sides.
    fn slope(&self, pixel: usize, [x, y]: [isize; 2]) -> f32 {
        let optics = self.scene.optics;
        let own = self.columns[pixel];
        let steepest = GROWTH.steepness[1] * optics.slope.abs();
        let mut run = 0;
        let mut rise = 0.0;
        for sign in [1, -1] {
            for steps in [4, 2, 1] {
                let far = steps * optics.step as isize;
                let change = self.column_beside(pixel, [sign * far * x, sign * far * y]) - own;
                if change.abs() < steepest * far as f32 {
                    run += far;
                    rise += sign as f32 * change;
                    break;
                }
            }
        }
        if run == 0 { optics.slope * x as f32 } else { rise / run as f32 }
    }

    fn set(&mut self, pixel: usize, state: PixelState) {
        self.columns[pixel] = state.column;
        self.states.push(state);
        self.places.set(pixel, self.states.len() as u32);
    }

    /// The neighbours of some pixels that are gaps, or that are decoded and have no state yet.
    fn next_ring(&mut self, pixels: &[usize], are_gaps: bool) -> Vec<usize> {
        let mut ring = Vec::new();
        for &pixel in pixels {
            for way in AROUND {
                let other = self.beside(pixel, way);
                if self.columns[other].is_nan() == are_gaps && self.places.get(other) == 0 {
                    // Any place keeps it from being taken twice.
                    self.places.set(other, u32::MAX);
                    ring.push(other);
                }
            }
        }
        ring.iter().for_each(|&pixel| self.places.set(pixel, 0));
        ring.retain(|&pixel| self.is_inside(pixel));
        ring
    }

    fn decoded_beside_gaps(&self) -> Vec<usize> {
        /// Most blocks of so many pixels have no gap or nothing else, which is quickly counted.
        const BLOCK: usize = 64;
        let gaps = |columns: &[f32]| columns.iter().map(|own| u32::from(own.is_nan())).sum::<u32>();
        let width = self.scene.width;
        let of_row = |y: usize| {
            let row = |y: usize| &self.columns[y * width..][..width];
            let above = row(y - 1);
            let own = row(y);
            let below = row(y + 1);
            let is_on_boundary = |x: usize| {
                (above[x] + below[x] + own[x - 1] + own[x + 1]).is_nan() && !own[x].is_nan()
            };
            let mut boundary = Vec::new();
            for first in (1..width - 1).step_by(BLOCK) {
                let xs = first..(first + BLOCK).min(width - 1);
                let around = gaps(&above[xs.clone()]) + gaps(&below[xs.clone()]);
                let beside = gaps(&own[xs.start - 1..=xs.end]);
                if around + beside > 0 && (beside as usize) < xs.len() + 2 {
                    boundary.extend(xs.filter(|&x| is_on_boundary(x)).map(|x| y * width + x));
                }
            }
            boundary.retain(|&pixel| self.is_inside(pixel));
            boundary
        };
        parallel::map(1..self.scene.height - 1, of_row).concat()
    }

    /// Nearly all wrong pixels lie on a boundary, where a run went on into a shadow or another surface.
    pub(super) fn erode(&mut self) {
        let mut ring = self.decoded_beside_gaps();
        for depth in 0..=GROWTH.deepest_boundary * self.scene.optics.step {
            let is_last = depth == GROWTH.deepest_boundary * self.scene.optics.step;
            let judge = |&pixel: &usize| {
                let state = self.state(pixel);
                let stays = is_last
                    || self.fitter.misfit(pixel, &state) < GROWTH.eroded
                    || self.fitter.explained(pixel, state, GROWTH.eroded).is_some();
                Some(stays.then_some(state))
            };
            let judged: Vec<Option<PixelState>> = parallel::filter_map(&ring, BATCH, judge);
            let mut dropped = Vec::new();
            for (pixel, state) in ring.into_iter().zip(judged) {
                if let Some(state) = state {
                    self.set(pixel, state);
                    self.boundary.push(pixel);
                } else {
                    self.columns[pixel] = f32::NAN;
                    dropped.push(pixel);
                }
            }
            ring = self.next_ring(&dropped, false);
        }
    }

    /// The surest claims come first, since a pixel goes to the first surface that explains it.
    pub(super) fn grow_strictly(&mut self) {
        let ring = self.next_ring(&self.boundary.clone(), true);
        self.fill(ring, GROWTH.strict);
    }

    pub(super) fn grow_leniently(&mut self) {
        let mut ring = std::mem::take(&mut self.deferred);
        ring.retain(|&pixel| self.columns[pixel].is_nan());
        ring.sort_unstable();
        ring.dedup();
        self.fill(ring, GROWTH.lenient);
    }

    /// Starts with a ring of gaps.
    fn fill(&mut self, mut ring: Vec<usize>, tolerance: f32) {
        let optics = self.scene.optics;
        let reach = if optics.has_peaks { GROWTH.peak_reach } else { GROWTH.reach };
        for _ in 0..reach * optics.step {
            let judge = |&pixel: &usize| Some((pixel, self.joined(pixel)?));
            let mut front = Vec::new();
            for (pixel, Fitted { state, misfit }) in parallel::filter_map(&ring, BATCH, judge) {
                if misfit < tolerance {
                    self.set(pixel, state);
                    front.push(pixel);
                } else {
                    self.deferred.push(pixel);
                }
            }
            ring = self.next_ring(&front, true);
            self.grown.append(&mut front);
        }
    }

    /// The state that a gap inherits from its neighbours, if the photo confirms it at the lenient
    /// threshold.
    fn joined(&self, pixel: usize) -> Option<Fitted> {
        if self.decoded_ways(pixel).count() < GROWTH.neighbours {
            return None;
        }
        let (lighting, slope) = self.mean_around(pixel)?;
        let column = self.agreed_column(pixel, slope)?;
        self.fitter
            .explained(pixel, PixelState { lighting, column, slope }, GROWTH.lenient)
            .filter(|own| self.is_credible(&own.state))
    }

    /// The ways to the neighbours that have a column.
    fn decoded_ways(&self, pixel: usize) -> impl Iterator<Item = [isize; 2]> {
        AROUND.into_iter().filter(move |&way| !self.column_beside(pixel, way).is_nan())
    }

    /// The lighting and the slope of the neighbours. One that touches a gap only at a corner has none.
    fn mean_around(&self, pixel: usize) -> Option<(Lighting, Vec2)> {
        let mut sum = Lighting::default();
        let mut slope = Vec2::ZERO;
        let mut count = 0.0;
        for way in self.decoded_ways(pixel) {
            if let Some(place) = self.places.get(self.beside(pixel, way)).checked_sub(1) {
                let state = &self.states[place as usize];
                sum.gain += state.lighting.gain;
                sum.ambient += state.lighting.ambient;
                slope += state.slope;
                count += 1.0;
            }
        }
        let mean = Lighting { gain: sum.gain / count, ambient: sum.ambient / count };
        (count > 0.0).then_some((mean, slope / count))
    }

    /// The column that the neighbours lead to along a slope, unless they lie on different surfaces.
    fn agreed_column(&self, pixel: usize, slope: Vec2) -> Option<f32> {
        let mut sum = 0.0;
        let mut count = 0.0;
        let mut lowest = f32::MAX;
        let mut highest = f32::MIN;
        for way in self.decoded_ways(pixel) {
            let offer = self.column_beside(pixel, way) - slope.dot(vector(way));
            sum += offer;
            count += 1.0;
            lowest = lowest.min(offer);
            highest = highest.max(offer);
        }
        let mean = sum / count;
        let spread = (highest - mean).max(mean - lowest);
        (spread <= GROWTH.agreement * self.scene.optics.pitch).then_some(mean)
    }

    pub(super) fn is_credible(&self, state: &PixelState) -> bool {
        let optics = self.scene.optics;
        let steepness = state.slope.length() / optics.slope.abs();
        // A gap or a black stripe would hide a shadow or a jump, so no surface grows across one.
        optics.pattern.at(state.column).light.max_element() > GROWTH.lit
            && optics.span.contains(&state.column)
            && state.contrast() > self.dimmest
            && (GROWTH.steepness[0]..GROWTH.steepness[1]).contains(&steepness)
    }

    /// A seed takes three by three pixels, since growth needs several neighbours.
    pub(super) fn plant(&mut self, seeds: &[(usize, PixelState)]) {
        self.first_seeded = self.grown.len();
        for &(middle, state) in seeds {
            for way in [[0, 0]].into_iter().chain(AROUND) {
                let pixel = self.beside(middle, way);
                if self.is_inside(pixel)
                    && self.columns[pixel].is_nan()
                    && let Some(Fitted { state, .. }) =
                        self.fitter.explained(pixel, state.moved(vector(way)), GROWTH.seeded)
                {
                    self.set(pixel, state);
                    self.grown.push(pixel);
                }
            }
        }
        let planted = self.grown[self.first_seeded..].to_vec();
        let ring = self.next_ring(&planted, true);
        self.fill(ring, GROWTH.strict);
    }
}

pub(super) fn vector([x, y]: [isize; 2]) -> Vec2 {
    Vec2::new(x as f32, y as f32)
}
