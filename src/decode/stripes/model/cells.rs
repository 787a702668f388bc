//! Local sums over a photo, on a coarse grid.

use glam::Vec3A;
use rayon::prelude::*;

/// For each square cell, `N` numbers for each channel.
pub(super) struct Cells<const N: usize> {
    pub(super) values: Vec<[Vec3A; N]>,
    across: usize,
    down: usize,
    /// In pixels.
    side: usize,
}

fn add<const N: usize>(a: [Vec3A; N], b: [Vec3A; N]) -> [Vec3A; N] {
    std::array::from_fn(|index| a[index] + b[index])
}

impl<const N: usize> Cells<N> {
    /// The sums of `terms` over the pixels of every `stride`-th row.
    pub(super) fn of_sums(
        [width, height]: [usize; 2],
        side: usize,
        stride: usize,
        terms: impl Fn(usize) -> Option<[Vec3A; N]> + Sync,
    ) -> Self {
        let (across, down) = (width.div_ceil(side), height.div_ceil(side));
        let mut values = vec![[Vec3A::ZERO; N]; across * down];
        values.par_chunks_mut(across).enumerate().for_each(|(row, cells)| {
            for y in (row * side + stride / 2..height.min((row + 1) * side)).step_by(stride) {
                for (cell, first) in cells.iter_mut().zip((0..width).step_by(side)) {
                    let pixels = y * width + first..y * width + width.min(first + side);
                    *cell = pixels.filter_map(&terms).fold(*cell, add);
                }
            }
        });
        Self { values, across, down, side }
    }

    /// Each pass spreads a cell over its neighbours by the weights 1, 2 and 1.
    pub(super) fn blurred(mut self, passes: usize) -> Self {
        let (across, down) = (self.across, self.down);
        let mut spare = self.values.clone();
        let mean = |a, b, c| add(add(a, b), add(b, c)).map(|sum| sum / 4.0);
        for _ in 0..passes {
            spare.par_chunks_mut(across).enumerate().for_each(|(y, out)| {
                let row = |y: usize| &self.values[y.min(down - 1) * across..][..across];
                let (above, own, below) = (row(y.saturating_sub(1)), row(y), row(y + 1));
                let column = |x: usize| mean(above[x], own[x], below[x]);
                let (mut left, mut middle) = (column(0), column(0));
                for (x, out) in out.iter_mut().enumerate() {
                    let right = column((x + 1).min(across - 1));
                    *out = mean(left, middle, right);
                    (left, middle) = (middle, right);
                }
            });
            std::mem::swap(&mut self.values, &mut spare);
        }
        self
    }

    pub(super) fn map<const M: usize>(
        &self,
        change: impl Fn(&[Vec3A; N]) -> [Vec3A; M] + Sync + Send,
    ) -> Cells<M> {
        let Self { across, down, side, .. } = *self;
        Cells { values: self.values.par_iter().map(change).collect(), across, down, side }
    }

    /// Between the four cells around a pixel.
    #[inline(always)]
    pub(super) fn at(&self, x: usize, y: usize) -> [Vec3A; N] {
        let around = |pixel: usize, count: usize| {
            let place = ((pixel as f32 + 0.5) / self.side as f32 - 0.5).max(0.0);
            let first = place as usize;
            (first, (first + 1).min(count - 1), place - first as f32)
        };
        let ((left, right, sideways), (top, bottom, downwards)) =
            (around(x, self.across), around(y, self.down));
        std::array::from_fn(|index| {
            let row = |y: usize| {
                let row = &self.values[y * self.across..];
                row[left][index].lerp(row[right][index], sideways)
            };
            row(top).lerp(row(bottom), downwards)
        })
    }
}
