//! The borders of surfaces: taking back what the model does not explain, and growing while it does.
//!
//! Each ring of pixels is judged from the rings before it, so the threads never change the result.

use glam::{Vec2, Vec3A};
use rayon::prelude::*;

use super::fit::{Fitter, REACH, State};
use super::optics::Scene;
use super::shading::Shading;
use super::thresholds::GROWTH;
use crate::numeric::quantile;
use crate::photo::sample;

const AROUND: [[isize; 2]; 8] =
    [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]];
/// Fewer pixels than this are not worth another thread.
const BATCH: usize = 128;

pub(super) struct Surfaces<'a> {
    scene: &'a Scene<'a>,
    shading: &'a Shading,
    fitter: Fitter<'a>,
    columns: &'a mut [f32],
    /// For each pixel, its place among the `states`, counted from 1. Only rims have one.
    places: Vec<u32>,
    states: Vec<State>,
    /// The decoded pixels that have been on a rim, and those that were grown.
    rim: Vec<usize>,
    grown: Vec<usize>,
    /// The place among those from which they may come from a seed.
    first_seeded: usize,
    /// The least contrast of a grown pixel.
    dimmest: f32,
}

impl<'a> Surfaces<'a> {
    /// `None` where the model does not explain even the decoded pixels.
    pub(super) fn new(
        scene: &'a Scene<'a>,
        shading: &'a Shading,
        columns: &'a mut [f32],
    ) -> Option<Self> {
        let mut surfaces = Self {
            scene,
            shading,
            fitter: Fitter::new(scene),
            places: vec![0; columns.len()],
            columns,
            states: Vec::new(),
            rim: Vec::new(),
            grown: Vec::new(),
            first_seeded: 0,
            dimmest: 0.0,
        };
        let some = sample(scene.lines.photo.size).step_by(16);
        let usual: Vec<(f32, f32)> = some
            .filter(|&pixel| surfaces.is_inside(pixel) && surfaces.columns[pixel].is_finite())
            .map(|pixel| {
                let state = surfaces.state(pixel);
                (surfaces.fitter.squared_misfit(pixel, &state).sqrt(), state.contrast())
            })
            .collect();
        if usual.is_empty() || quantile(usual.iter().map(|own| own.0), 0.5) > GROWTH.poor_model {
            return None;
        }
        let noise = quantile(usual.iter().map(|(misfit, contrast)| misfit * contrast), 0.5);
        let contrast = quantile(usual.iter().map(|own| own.1), 0.5);
        surfaces.fitter.noise = noise;
        surfaces.dimmest = (GROWTH.dimmest_in_noise * noise).max(GROWTH.dimmest * contrast);
        Some(surfaces)
    }

    pub(super) fn columns(&self) -> &[f32] {
        self.columns
    }

    /// Whether the pixel's window, and those of its neighbours, lie in the photo.
    fn is_inside(&self, pixel: usize) -> bool {
        let Scene { width, height, optics, .. } = *self.scene;
        let margin = REACH * optics.step + 1;
        let (x, y) = (pixel % width, pixel / width);
        x >= margin && x + margin < width && y >= margin && y + margin < height
    }

    fn beside(&self, pixel: usize, [x, y]: [isize; 2]) -> usize {
        pixel.wrapping_add_signed(y * self.scene.width as isize + x)
    }

    fn column_beside(&self, pixel: usize, way: [isize; 2]) -> f32 {
        self.columns.get(self.beside(pixel, way)).copied().unwrap_or(f32::NAN)
    }

    fn state(&self, pixel: usize) -> State {
        if let Some(place) = self.places[pixel].checked_sub(1) {
            return self.states[place as usize];
        }
        let [gain, ambient] = self.shading.at(self.scene, pixel);
        let slope = Vec2::new(self.slope(pixel, [1, 0]), self.slope(pixel, [0, 1]));
        State { gain, ambient, column: self.columns[pixel], slope }
    }

    /// Over as long a way as the surface goes on to both sides.
    fn slope(&self, pixel: usize, [x, y]: [isize; 2]) -> f32 {
        let (optics, own) = (self.scene.optics, self.columns[pixel]);
        let [ahead, behind] = [1, -1].map(|sign: isize| {
            let furthest_first =
                [4, 2, 1].into_iter().map(|steps| sign * steps * optics.step as isize);
            furthest_first
                .map(|far| (far as f32, self.column_beside(pixel, [far * x, far * y]) - own))
                .find(|(far, rise)| rise.abs() < GROWTH.steepness[1] * (optics.slope * far).abs())
                .unwrap_or_default()
        });
        if ahead.0 == behind.0 {
            optics.slope * x as f32
        } else {
            (ahead.1 - behind.1) / (ahead.0 - behind.0)
        }
    }

    fn set(&mut self, pixel: usize, state: State) {
        self.columns[pixel] = state.column;
        self.states.push(state);
        self.places[pixel] = self.states.len() as u32;
    }

    /// The neighbours of some pixels that are gaps, or that are decoded and have no state yet.
    fn next_ring(&mut self, pixels: &[usize], are_gaps: bool) -> Vec<usize> {
        let mut ring = Vec::new();
        for &pixel in pixels {
            for other in AROUND.map(|way| self.beside(pixel, way)) {
                if self.columns[other].is_nan() == are_gaps && self.places[other] == 0 {
                    // Any place keeps it from being taken twice.
                    self.places[other] = u32::MAX;
                    ring.push(other);
                }
            }
        }
        ring.iter().for_each(|&pixel| self.places[pixel] = 0);
        ring.retain(|&pixel| self.is_inside(pixel));
        ring
    }

    fn decoded_beside_gaps(&self) -> Vec<usize> {
        let width = self.scene.width;
        let of_row = |y: usize| {
            let row = |y: usize| &self.columns[y * width..][..width];
            let (above, own, below) = (row(y - 1), row(y), row(y + 1));
            let is_on_rim = move |&x: &usize| {
                (above[x] + below[x] + own[x - 1] + own[x + 1]).is_nan() && !own[x].is_nan()
            };
            (1..width - 1)
                .filter(is_on_rim)
                .map(move |x| y * width + x)
                .filter(|&pixel| self.is_inside(pixel))
        };
        (1..self.scene.height - 1).into_par_iter().flat_map_iter(of_row).collect()
    }

    /// Nearly all wrong pixels lie on a rim, where a run went on into a shadow or another surface.
    pub(super) fn take_back(&mut self) {
        let mut ring = self.decoded_beside_gaps();
        for depth in 0..=GROWTH.deepest_rim * self.scene.optics.step {
            let is_last = depth == GROWTH.deepest_rim * self.scene.optics.step;
            let judge = |&pixel: &usize| {
                let state = self.state(pixel);
                let stays = is_last
                    || self.fitter.fits(pixel, &state, GROWTH.taken_back)
                    || self.fitter.explained(pixel, state, GROWTH.taken_back).is_some();
                stays.then_some(state)
            };
            let judged: Vec<Option<State>> =
                ring.par_iter().with_min_len(BATCH).map(judge).collect();
            let mut dropped = Vec::new();
            for (pixel, state) in ring.into_iter().zip(judged) {
                if let Some(state) = state {
                    self.set(pixel, state);
                    self.rim.push(pixel);
                } else {
                    self.columns[pixel] = f32::NAN;
                    dropped.push(pixel);
                }
            }
            ring = self.next_ring(&dropped, false);
        }
    }

    pub(super) fn grow(&mut self, tolerance: f32) {
        let front = [&self.rim[..], &self.grown].concat();
        self.grow_from(front, tolerance);
    }

    fn grow_from(&mut self, mut front: Vec<usize>, tolerance: f32) {
        for _ in 0..GROWTH.reach * self.scene.optics.step {
            let ring = self.next_ring(&front, true);
            let judge = |&pixel: &usize| Some((pixel, self.joined(pixel, tolerance)?));
            let joined: Vec<(usize, State)> =
                ring.par_iter().with_min_len(BATCH).filter_map(judge).collect();
            front = joined.iter().map(|own| own.0).collect();
            joined.into_iter().for_each(|(pixel, state)| self.set(pixel, state));
            self.grown.extend(&front);
        }
    }

    /// The state that a gap inherits from its neighbours, if the photo bears it out.
    fn joined(&self, pixel: usize, tolerance: f32) -> Option<State> {
        let known = || AROUND.into_iter().filter(|&way| !self.column_beside(pixel, way).is_nan());
        let count = known().count();
        if count < GROWTH.neighbours {
            return None;
        }
        let (mut mean, share) = (State::default(), (count as f32).recip());
        let (mut lowest, mut highest) = (f32::MAX, f32::MIN);
        for way in known() {
            let offer = self.state(self.beside(pixel, way)).moved(-vector(way));
            mean.gain += offer.gain * share;
            mean.ambient += offer.ambient * share;
            mean.column += offer.column * share;
            mean.slope += offer.slope * share;
            (lowest, highest) = (lowest.min(offer.column), highest.max(offer.column));
        }
        let spread = (highest - mean.column).max(mean.column - lowest);
        if spread > GROWTH.agreement * self.scene.optics.pitch {
            return None;
        }
        self.fitter.explained(pixel, mean, tolerance).filter(|state| self.is_credible(state))
    }

    fn is_credible(&self, state: &State) -> bool {
        let steepness = state.slope.length() / self.scene.optics.slope.abs();
        self.scene.optics.span.contains(&state.column)
            && state.contrast() > self.dimmest
            && (GROWTH.steepness[0]..GROWTH.steepness[1]).contains(&steepness)
    }

    /// A seed takes three by three pixels, since growth needs several neighbours.
    pub(super) fn plant(&mut self, seeds: &[(usize, State)]) {
        self.first_seeded = self.grown.len();
        for &(middle, state) in seeds {
            for way in [[0, 0]].into_iter().chain(AROUND) {
                let pixel = self.beside(middle, way);
                if self.is_inside(pixel)
                    && self.columns[pixel].is_nan()
                    && let Some(state) =
                        self.fitter.explained(pixel, state.moved(vector(way)), GROWTH.seeded)
                {
                    self.set(pixel, state);
                    self.grown.push(pixel);
                }
            }
        }
        self.grow_from(self.grown[self.first_seeded..].to_vec(), GROWTH.strict);
    }

    pub(super) fn drop_doubtful(&mut self) {
        let (rim, grown) = (std::mem::take(&mut self.rim), std::mem::take(&mut self.grown));
        let both = [&rim[..], &grown].concat();
        let contested: Vec<usize> =
            both.par_iter().flat_map_iter(|&pixel| self.contested_by(pixel)).collect();
        contested.into_iter().for_each(|pixel| self.columns[pixel] = f32::NAN);
        self.drop_if(&grown, Self::is_unproven);
        self.drop_if(&both, |own, pixel| AROUND.into_iter().any(|way| own.jumps(pixel, way)));
        self.drop_if(&grown[self.first_seeded..], Self::is_on_a_sliver);
        // The last grown pixel of a row is the likeliest to be wrong.
        self.drop_if(&grown, |own, pixel| {
            (own.columns[pixel - 1] + own.columns[pixel + 1]).is_nan()
        });
    }

    fn drop_if(&mut self, pixels: &[usize], is_doubtful: impl Fn(&Self, usize) -> bool + Sync) {
        let is_dropped = |&pixel: &usize| !self.columns[pixel].is_nan() && is_doubtful(self, pixel);
        let dropped: Vec<usize> = pixels.par_iter().copied().filter(is_dropped).collect();
        dropped.into_iter().for_each(|pixel| self.columns[pixel] = f32::NAN);
    }

    /// Whether its surface spans too few stripes along the row. The outer stripes of its seed then
    /// belong to other surfaces.
    fn is_on_a_sliver(&self, pixel: usize) -> bool {
        let pitch = self.scene.optics.pitch;
        let least = GROWTH.narrowest * pitch;
        let [left, right] = [-1, 1].map(|way: isize| {
            let mut end = self.columns[pixel];
            for x in 1..self.scene.width as isize {
                let next = self.column_beside(pixel, [way * x, 0]);
                if (end - self.columns[pixel]).abs() > least
                    || next.is_nan()
                    || (next - end).abs() > pitch
                {
                    break;
                }
                end = next;
            }
            end
        });
        (right - left).abs() < least
    }

    /// Whether another surface lies within two steps one way, where the lens mixes the two.
    fn jumps(&self, pixel: usize, way: [isize; 2]) -> bool {
        let optics = self.scene.optics;
        [1, 2].into_iter().any(|steps| {
            let other =
                self.column_beside(pixel, way.map(|part| part * steps * optics.step as isize));
            (other - self.columns[pixel]).abs() > GROWTH.jump * optics.pitch
        })
    }

    /// At a jump in depth, a surface goes on into the other. What both explain belongs to neither.
    fn contested_by(&self, start: usize) -> Vec<usize> {
        let (optics, mut contested) = (self.scene.optics, Vec::new());
        for way in AROUND[..4].iter().copied().filter(|&way| self.jumps(start, way)) {
            let (mut pixel, mut state) = (start, self.state(start));
            for _ in 0..GROWTH.contest_reach * optics.step {
                pixel = self.beside(pixel, way);
                if !self.is_inside(pixel) {
                    break;
                }
                let next = self.fitter.explained(pixel, state.moved(vector(way)), GROWTH.contested);
                let Some(next) = next.filter(|next| self.is_credible(next)) else { break };
                state = next;
                if (self.columns[pixel] - state.column).abs() > optics.pitch / 2.0 {
                    contested.push(pixel);
                }
            }
        }
        contested
    }

    /// A grown pixel needs an edge of the pattern nearby that the photo shows too.
    fn is_unproven(&self, pixel: usize) -> bool {
        /// Those of the changes over two steps, from left to right.
        const WEIGHTS: [f32; 7] = [0.07, 0.13, 0.19, 0.22, 0.19, 0.13, 0.07];
        /// The squared change that noise gives a flat patch.
        const FLAT: f32 = 0.003;
        let (optics, scale) = (self.scene.optics, self.state(pixel).contrast().recip());
        let step = optics.step as isize;
        let [mut shared, mut in_model, mut in_photo] = [Vec3A::ZERO; 3];
        for y in [-step, step] {
            let row: [(f32, Vec3A, Vec3A); WEIGHTS.len() + 2] = std::array::from_fn(|place| {
                let way = [(place as isize - 4) * step, y];
                let column = self.column_beside(pixel, way);
                if column.is_nan() {
                    return (column, Vec3A::ZERO, Vec3A::ZERO);
                }
                (column, optics.pattern.at(column).light, self.scene.light(self.beside(pixel, way)))
            });
            for ((from, to), weight) in row.iter().zip(&row[2..]).zip(WEIGHTS) {
                if (to.0 - from.0).abs() < optics.pitch {
                    let (expected, seen) = (to.1 - from.1, (to.2 - from.2) * scale);
                    shared += expected * seen * weight;
                    in_model += expected * expected * weight;
                    in_photo += seen * seen * weight;
                }
            }
        }
        let [shared, in_model, in_photo] =
            [shared, in_model, in_photo].map(|sum| sum.element_sum() / 2.0);
        shared < GROWTH.proof * ((in_model + FLAT) * (in_photo + FLAT)).sqrt()
            || shared < GROWTH.proven_height * in_model
    }
}

fn vector([x, y]: [isize; 2]) -> Vec2 {
    Vec2::new(x as f32, y as f32)
}
