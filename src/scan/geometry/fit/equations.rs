//! The normal equations of the fit, with a robust loss.
//!
//! A board's pose touches only its own view. It is eliminated there by the Schur complement, so the
//! work grows only as the number of views does.

use glam::DVec2;

use super::model::{LENS, POSE, RigModel, SHARED, prior_deviation};
use super::thresholds::FIT;
use crate::least_squares::{Symmetric, add_scaled, dot};
use crate::parallel;
use crate::scan::geometry::board::View;
use crate::scan::numeric::median;

/// The parameters that one view depends on.
const OWN: usize = SHARED + POSE;
/// The step of a numerical derivative, as a share of the parameter: near the root of the
/// residuals' own precision.
const STEP: f64 = 1e-6;
/// The median length of a vector of two standard normal errors.
const MEDIAN_LENGTH: f64 = 1.177;

/// Cauchy's loss.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    /// The standard deviations of a corner and of a patch, in pixels.
    pub(super) noise: [f64; 2],
    /// In those deviations: the residual that has half its weight.
    outlier: f64,
}

impl Loss {
    pub(super) fn new(views: &[&View], model: &RigModel, outlier: f64) -> Self {
        let all = residuals(views, model);
        let noise = [0, 1].map(|kind| {
            let lengths = all.iter().flat_map(|both| &both[kind]).map(|residual| residual.length());
            (median(lengths) / MEDIAN_LENGTH).max(FIT.least_noise)
        });
        Self { noise, outlier }
    }

    /// For each residual of a view: its square in units of an outlier's, and its weight if it fits.
    fn terms(self, both: &[Vec<DVec2>; 2]) -> impl Iterator<Item = (f64, f64)> {
        let alike = [1.0, (both[1].len() as f64 / FIT.independent_patches).max(1.0)];
        (0..2).flat_map(move |kind| {
            let variance = self.noise[kind].powi(2);
            both[kind].iter().map(move |residual| {
                let square = residual.length_squared() / (variance * self.outlier.powi(2));
                (square, (variance * alike[kind]).recip())
            })
        })
    }

    /// In squared deviations.
    pub(super) fn cost(self, views: &[&View], model: &RigModel) -> f64 {
        let mut cost = 0.0;
        for both in residuals(views, model) {
            for (place, (square, weight)) in self.terms(&both).enumerate() {
                let noise = self.noise[usize::from(place >= both[0].len())];
                cost += square.ln_1p() * weight * (noise * self.outlier).powi(2);
            }
        }
        let prior_cost =
            |index: usize| Some((model.shared[index] / prior_deviation(index)?).powi(2));
        cost + (0..SHARED).filter_map(prior_cost).sum::<f64>()
    }
}

fn residuals(views: &[&View], model: &RigModel) -> Vec<[Vec<DVec2>; 2]> {
    let of_view =
        |(index, view): (usize, &&View)| model.with_board(index).residuals(view, &model.rays(view));
    parallel::map(views.iter().enumerate(), of_view)
}

/// [J r]ᵀ[J r] of one view, over the shared parameters and then its board's.
pub(super) struct ViewEquations(Symmetric);

impl ViewEquations {
    pub(super) fn all(views: &[&View], model: &RigModel, loss: Loss) -> Vec<Self> {
        let of_view =
            |(index, view): (usize, &&View)| Self::new(view, &model.with_board(index), loss);
        parallel::map(views.iter().enumerate(), of_view)
    }

    fn new(view: &View, model: &RigModel, loss: Loss) -> Self {
        let rays = model.rays(view);
        let own = model.residuals(view, &rays);
        let scales: Vec<f64> =
            loss.terms(&own).map(|(square, weight)| (weight / (1.0 + square)).sqrt()).collect();
        let weighted = |both: &[Vec<DVec2>; 2]| -> Vec<f64> {
            let each = both.iter().flatten().zip(&scales);
            each.flat_map(|(&residual, &scale)| (residual * scale).to_array()).collect()
        };
        let mut rows = vec![[0.0; OWN + 1]; 2 * scales.len()];
        for (row, residual) in rows.iter_mut().zip(weighted(&own)) {
            row[OWN] = residual;
        }
        for parameter in (0..OWN).filter(|&index| model.is_held.get(index) != Some(&true)) {
            let mut moved = model.clone();
            let value = match parameter.checked_sub(SHARED) {
                Some(of_board) => &mut moved.boards[0][of_board],
                None => &mut moved.shared[parameter],
            };
            let step = STEP * value.abs().max(1.0);
            *value += step;
            let changed = if parameter < LENS {
                moved.residuals(view, &moved.rays(view))
            } else {
                moved.residuals(view, &rays)
            };
            for (row, residual) in rows.iter_mut().zip(weighted(&changed)) {
                row[parameter] = (residual - row[OWN]) / step;
            }
        }
        let mut products = Symmetric::zeros(OWN + 1);
        rows.iter().for_each(|row| products.add_outer(1.0, row));
        Self(products)
    }

    /// `damping` is Marquardt's.
    pub(super) fn without_board(&self, damping: f64) -> Equations {
        let mut all = self.damped(damping);
        for pivot in SHARED..OWN {
            let row = all.rows[pivot].clone();
            all.add_outer(-row[pivot].recip(), &row);
        }
        Equations { normal: all.part(0..SHARED), gradient: all.rows[OWN][..SHARED].to_vec() }
    }

    /// The step of the board that goes with one of the shared parameters.
    pub(super) fn board_step(&self, shared: &[f64], damping: f64) -> Option<Vec<f64>> {
        let all = self.damped(damping);
        let gradient = all.rows[SHARED..OWN].iter().map(|row| row[OWN] + dot(row, shared));
        Equations { normal: all.part(SHARED..OWN), gradient: gradient.collect() }.step()
    }

    fn damped(&self, damping: f64) -> Symmetric {
        let mut all = self.0.clone();
        (0..OWN).for_each(|index| all.rows[index][index] *= 1.0 + damping);
        all
    }
}

/// Mostly over the shared parameters.
#[derive(Clone)]
pub(super) struct Equations {
    pub(super) normal: Symmetric,
    pub(super) gradient: Vec<f64>,
}

impl Equations {
    pub(super) fn none() -> Self {
        Self { normal: Symmetric::zeros(SHARED), gradient: vec![0.0; SHARED] }
    }

    /// Those of all views, with the prior of each parameter. A held one gets no step.
    pub(super) fn sum(model: &RigModel, each: &[Self]) -> Self {
        let mut sum = Self::none();
        each.iter().for_each(|own| sum.add(1.0, own));
        for index in 0..SHARED {
            if model.is_held[index] {
                sum.normal.rows[index][index] = 1.0;
            } else if let Some(deviation) = prior_deviation(index) {
                sum.normal.rows[index][index] += deviation.powi(-2);
                sum.gradient[index] += model.shared[index] * deviation.powi(-2);
            }
        }
        sum
    }

    pub(super) fn add(&mut self, factor: f64, other: &Self) {
        self.normal.add(factor, &other.normal);
        add_scaled(&mut self.gradient, factor, &other.gradient);
    }

    /// The step to the minimum. `None` where there is no single one.
    pub(super) fn step(&self) -> Option<Vec<f64>> {
        Some(self.normal.solve(&self.gradient)?.iter().map(|entry| -entry).collect())
    }
}
