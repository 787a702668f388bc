//! Local sums over a photo, on a coarse grid.

use std::ops::Range;

use glam::Vec3A;

use super::scene::LinearPhoto;
use crate::parallel;

/// For each square cell, `N` numbers for each channel.
pub(super) struct Cells<const N: usize> {
    rows: Vec<Vec<[Vec3A; N]>>,
    across: usize,
    /// In pixels.
    side: usize,
    /// For each column or row of pixels.
    pub(super) places: Vec<Place>,
}

/// Between a cell and the next.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) cell: usize,
    pub(super) share: f32,
}

#[inline(always)]
pub(super) fn add<const N: usize>(mut sums: [Vec3A; N], more: [Vec3A; N]) -> [Vec3A; N] {
    for index in 0..N {
        sums[index] += more[index];
    }
    sums
}

#[inline(always)]
fn lerp<const N: usize>(mut from: [Vec3A; N], to: &[Vec3A; N], share: f32) -> [Vec3A; N] {
    for index in 0..N {
        from[index] += (to[index] - from[index]) * share;
    }
    from
}

impl<const N: usize> Cells<N> {
    /// `sums` gives those of some pixels of a row. It gets every `stride`-th row.
    pub(super) fn of_sums(
        scene: &LinearPhoto<'_>,
        side: usize,
        stride: usize,
        sums: impl Fn(Range<usize>, usize) -> [Vec3A; N] + Sync,
    ) -> Self {
        let LinearPhoto { width, height, .. } = *scene;
        let across = width.div_ceil(side);
        let rows = parallel::map(0..height.div_ceil(side), |row| {
            let mut cells = vec![[Vec3A::ZERO; N]; across];
            for y in (row * side + stride / 2..height.min((row + 1) * side)).step_by(stride) {
                for (cell, first) in cells.iter_mut().zip((0..width).step_by(side)) {
                    *cell = add(*cell, sums(first..width.min(first + side), y));
                }
            }
            cells
        });
        let place = |pixel: usize| {
            let place = ((pixel as f32 + 0.5) / side as f32 - 0.5).max(0.0);
            Place { cell: place as usize, share: place.fract() }
        };
        Self { rows, across, side, places: (0..width.max(height)).map(place).collect() }
    }

    /// Spreads each cell over its neighbours by the weights 1, 2 and 1. `change` then gets it, with
    /// the pixel at its top left.
    pub(super) fn blurred<const M: usize>(
        self,
        change: impl Fn([Vec3A; N], [usize; 2]) -> [Vec3A; M] + Sync,
    ) -> Cells<M> {
        let Self { across, side, .. } = self;
        let mean = |before, own, after| lerp(lerp(before, &after, 0.5), &own, 0.5);
        let rows = parallel::map(0..self.rows.len(), |y| {
            let above = self.row(y.saturating_sub(1));
            let own = self.row(y);
            let below = self.row(y + 1);
            let column = |x: usize| mean(above[x], own[x], below[x]);
            let mut left = column(0);
            let mut middle = column(0);
            let mut cells = Vec::with_capacity(across);
            for x in 0..across {
                let right = column((x + 1).min(across - 1));
                cells.push(change(mean(left, middle, right), [x * side, y * side]));
                left = middle;
                middle = right;
            }
            cells
        });
        Cells { rows, across, side, places: self.places }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[[Vec3A; N]] {
        &self.rows[row.min(self.rows.len() - 1)]
    }

    /// The cells at the height of a row of pixels. The last stands twice.
    pub(super) fn at_height(&self, y: usize) -> Vec<[Vec3A; N]> {
        let Place { cell, share } = self.places[y];
        let pairs = self.row(cell).iter().zip(self.row(cell + 1));
        let mut cells: Vec<_> = pairs.map(|(above, below)| lerp(*above, below, share)).collect();
        cells.push(cells[self.across - 1]);
        cells
    }

    /// Between the four cells around a pixel.
    #[inline(always)]
    pub(super) fn at(&self, x: usize, y: usize) -> [Vec3A; N] {
        let sideways = self.places[x];
        let downwards = self.places[y];
        let left = sideways.cell;
        let right = (sideways.cell + 1).min(self.across - 1);
        let above = self.row(downwards.cell);
        let below = self.row(downwards.cell + 1);
        let above = lerp(above[left], &above[right], sideways.share);
        lerp(above, &lerp(below[left], &below[right], sideways.share), downwards.share)
    }
}
