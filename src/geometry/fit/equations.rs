//! The normal equations of the fit, with a robust loss.
//!
//! A board's pose touches only its own view. It is eliminated there by the Schur complement, so the
//! work grows only as the number of views does.

use nalgebra::{DMatrix, DVector, Vector2};

use super::model::{LENS, Model, POSE, SHARED, usual_size};
use super::thresholds::FIT;
use crate::geometry::board::View;
use crate::numeric::median;
use crate::parallel;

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
    pub(super) fn new(views: &[&View], model: &Model, outlier: f64) -> Self {
        let all = residuals(views, model);
        let noise = [0, 1].map(|kind| {
            let lengths = all.iter().flat_map(|both| &both[kind]).map(|residual| residual.norm());
            (median(lengths) / MEDIAN_LENGTH).max(FIT.least_noise)
        });
        Self { noise, outlier }
    }

    /// For each residual of a view: its square in units of an outlier's, and its weight if it fits.
    fn terms(self, both: &[Vec<Vector2<f64>>; 2]) -> impl Iterator<Item = (f64, f64)> {
        let alike = [1.0, (both[1].len() as f64 / FIT.independent_patches).max(1.0)];
        (0..2).flat_map(move |kind| {
            let variance = self.noise[kind].powi(2);
            both[kind].iter().map(move |residual| {
                let square = residual.norm_squared() / (variance * self.outlier.powi(2));
                (square, (variance * alike[kind]).recip())
            })
        })
    }

    /// In squared deviations.
    pub(super) fn cost(self, views: &[&View], model: &Model) -> f64 {
        let mut cost = 0.0;
        for both in residuals(views, model) {
            for (place, (square, weight)) in self.terms(&both).enumerate() {
                let noise = self.noise[usize::from(place >= both[0].len())];
                cost += square.ln_1p() * weight * (noise * self.outlier).powi(2);
            }
        }
        let unusual = |index: usize| Some((model.shared[index] / usual_size(index)?).powi(2));
        cost + (0..SHARED).filter_map(unusual).sum::<f64>()
    }
}

fn residuals(views: &[&View], model: &Model) -> Vec<[Vec<Vector2<f64>>; 2]> {
    let of_view =
        |(index, view): (usize, &&View)| model.with_board(index).residuals(view, &model.rays(view));
    parallel::map(views.iter().enumerate(), of_view)
}

/// [J r]ᵀ[J r] of one view, over the shared parameters and then its board's.
pub(super) struct OfView(DMatrix<f64>);

impl OfView {
    pub(super) fn all(views: &[&View], model: &Model, loss: Loss) -> Vec<Self> {
        let of_view =
            |(index, view): (usize, &&View)| Self::new(view, &model.with_board(index), loss);
        parallel::map(views.iter().enumerate(), of_view)
    }

    fn new(view: &View, model: &Model, loss: Loss) -> Self {
        let rays = model.rays(view);
        let own = model.residuals(view, &rays);
        let scales: Vec<f64> =
            loss.terms(&own).map(|(square, weight)| (weight / (1.0 + square)).sqrt()).collect();
        let weighted = |both: &[Vec<Vector2<f64>>; 2]| -> DVector<f64> {
            let each =
                both.iter().flatten().zip(&scales).map(|(residual, scale)| residual * *scale);
            DVector::from_iterator(2 * scales.len(), each.flat_map(<[f64; 2]>::from))
        };
        let own = weighted(&own);
        let mut columns = DMatrix::zeros(own.len(), OWN + 1);
        columns.set_column(OWN, &own);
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
            columns.set_column(parameter, &((weighted(&changed) - &own) / step));
        }
        Self(columns.tr_mul(&columns))
    }

    /// `damping` is Marquardt's.
    pub(super) fn without_board(&self, damping: f64) -> Equations {
        let mut all = self.damped(damping);
        for pivot in SHARED..OWN {
            let column = all.column(pivot).into_owned();
            all.ger(-column[pivot].recip(), &column, &column, 1.0);
        }
        Equations {
            normal: all.view((0, 0), (SHARED, SHARED)).into_owned(),
            gradient: all.column(OWN).rows(0, SHARED).into_owned(),
        }
    }

    /// The step of the board that goes with one of the shared parameters.
    pub(super) fn board_step(&self, shared: &DVector<f64>, damping: f64) -> Option<DVector<f64>> {
        let all = self.damped(damping);
        let rows = all.rows(SHARED, POSE);
        let gradient = rows.column(OWN) + rows.columns(0, SHARED) * shared;
        Some(-rows.columns(SHARED, POSE).into_owned().cholesky()?.solve(&gradient))
    }

    fn damped(&self, damping: f64) -> DMatrix<f64> {
        let mut all = self.0.clone();
        (0..OWN).for_each(|index| all[(index, index)] *= 1.0 + damping);
        all
    }
}

/// Over the shared parameters.
#[derive(Clone)]
pub(super) struct Equations {
    pub(super) normal: DMatrix<f64>,
    pub(super) gradient: DVector<f64>,
}

impl Equations {
    /// Those of all views, with what is usual of each parameter. A held one gets no step.
    pub(super) fn sum(model: &Model, each: &[Self]) -> Self {
        let mut sum =
            Self { normal: DMatrix::zeros(SHARED, SHARED), gradient: DVector::zeros(SHARED) };
        for own in each {
            sum.normal += &own.normal;
            sum.gradient += &own.gradient;
        }
        for index in 0..SHARED {
            if model.is_held[index] {
                sum.normal[(index, index)] = 1.0;
            } else if let Some(usual) = usual_size(index) {
                sum.normal[(index, index)] += usual.powi(-2);
                sum.gradient[index] += model.shared[index] * usual.powi(-2);
            }
        }
        sum
    }

    pub(super) fn without(&self, part: &Self) -> Self {
        Self { normal: &self.normal - &part.normal, gradient: &self.gradient - &part.gradient }
    }

    /// The step to the minimum. `None` where there is no single one.
    pub(super) fn step(&self) -> Option<DVector<f64>> {
        let step = -self.normal.clone().cholesky()?.solve(&self.gradient);
        step.iter().all(|entry| entry.is_finite()).then_some(step)
    }
}
