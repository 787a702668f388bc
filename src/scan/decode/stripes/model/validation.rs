//! Dropping the pixels of boundaries and filled gaps that another reading would explain too.

use glam::Vec3A;

use super::boundaries::{AROUND, BATCH, Surfaces, vector};
use super::thresholds::GROWTH;
use crate::parallel;

impl Surfaces<'_> {
    pub(super) fn validate(&mut self) {
        let boundary = std::mem::take(&mut self.boundary);
        let grown = std::mem::take(&mut self.grown);
        let both = [&boundary[..], &grown].concat();
        let contests =
            |&pixel: &usize| Some(self.contested_by(pixel)).filter(|all| !all.is_empty());
        let contested = parallel::filter_map(&both, BATCH, contests);
        contested.into_iter().flatten().for_each(|pixel| self.columns[pixel] = f32::NAN);
        self.drop_if(&grown, Self::is_unproven);
        self.drop_if(&grown[self.first_seeded..], Self::is_on_a_sliver);
        // The last grown pixel of a row is the likeliest to be wrong.
        self.drop_if(&grown, |own, pixel| {
            (own.columns[pixel - 1] + own.columns[pixel + 1]).is_nan()
        });
    }

    fn drop_if(&mut self, pixels: &[usize], is_doubtful: impl Fn(&Self, usize) -> bool + Sync) {
        let judge = |&pixel: &usize| {
            (!self.columns[pixel].is_nan() && is_doubtful(self, pixel)).then_some(pixel)
        };
        let dropped = parallel::filter_map(pixels, 8 * BATCH, judge);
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
            let far = steps * optics.step as isize;
            let other = self.column_beside(pixel, [way[0] * far, way[1] * far]);
            (other - self.columns[pixel]).abs() > GROWTH.jump * optics.pitch
        })
    }

    /// At a jump in depth, a surface goes on into the other. What both explain belongs to neither.
    fn contested_by(&self, start: usize) -> Vec<usize> {
        let optics = self.scene.optics;
        let mut contested = Vec::new();
        for way in AROUND[..4].iter().copied().filter(|&way| self.jumps(start, way)) {
            let mut pixel = start;
            let mut state = self.state(start);
            for _ in 0..GROWTH.contest_reach * optics.step {
                pixel = self.beside(pixel, way);
                if !self.is_inside(pixel) {
                    break;
                }
                let next = self.fitter.explained(pixel, state.moved(vector(way)), GROWTH.contested);
                let Some(next) = next.filter(|next| self.is_credible(&next.state)) else { break };
                state = next.state;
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
        let optics = self.scene.optics;
        let scale = self.state(pixel).contrast().recip();
        let step = optics.step as isize;
        let [mut shared, mut in_model, mut in_photo] = [Vec3A::ZERO; 3];
        for y in [-step, step] {
            let mut row = [(f32::NAN, Vec3A::ZERO, Vec3A::ZERO); WEIGHTS.len() + 2];
            for (steps, own) in (-4..).zip(&mut row) {
                let other = self.beside(pixel, [steps * step, y]);
                if let Some(&column) = self.columns.get(other).filter(|column| !column.is_nan()) {
                    *own = (column, optics.pattern.at(column).light, self.scene.light(other));
                }
            }
            for ((from, to), weight) in row.iter().zip(&row[2..]).zip(WEIGHTS) {
                if (to.0 - from.0).abs() < optics.pitch {
                    let expected = to.1 - from.1;
                    let seen = (to.2 - from.2) * scale;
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
