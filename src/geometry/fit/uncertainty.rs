//! How far the shared parameters may be wrong.

use nalgebra::{DMatrix, DVector, Vector3};

use super::equations::{Equations, Loss, OfView};
use super::model::{Model, ROTATION, SHARED};
use super::thresholds::FIT;
use crate::geometry::board::View;

pub(super) struct Uncertainty {
    /// The covariance if the residuals are independent, which those of a real board are not.
    formal: DMatrix<f64>,
    /// The covariance by how far the result moves when each pose is left out. It is zero where no
    /// pose can be spared.
    jackknife: DMatrix<f64>,
    each: Vec<Equations>,
    all: Equations,
}

/// A turn of the projector against the camera, from one pose on.
pub(super) struct Turn {
    pub(super) first_pose: usize,
    /// In radians.
    pub(super) angle: f64,
    /// In squared deviations: how much of the misfit it explains.
    pub(super) gain: f64,
}

impl Uncertainty {
    /// `None` where the views do not determine the parameters.
    pub(super) fn new(views: &[&View], model: &Model) -> Option<Self> {
        let of_views = OfView::all(views, model, Loss::new(views, model, FIT.lenient));
        let each: Vec<Equations> = of_views.iter().map(|view| view.without_board(0.0)).collect();
        let all = Equations::sum(model, &each);
        let mut formal = all.normal.clone().cholesky()?.inverse();
        for held in (0..SHARED).filter(|&index| model.is_held[index]) {
            formal[(held, held)] = 0.0;
        }
        let mut jackknife = DMatrix::zeros(SHARED, SHARED);
        if views.len() > FIT.least_poses {
            let weight = 1.0 - 1.0 / views.len() as f64;
            for shift in each.iter().filter_map(|own| all.without(own).step()) {
                jackknife.ger(weight, &shift, &shift, 1.0);
            }
        }
        Some(Self { formal, jackknife, each, all })
    }

    /// The standard deviation of a quantity with this gradient, by the larger estimate.
    pub(super) fn deviation(&self, gradient: &DVector<f64>) -> f64 {
        let variance = |covariance: &DMatrix<f64>| (covariance * gradient).dot(gradient);
        variance(&self.formal).max(variance(&self.jackknife)).sqrt()
    }

    pub(super) fn of(&self, parameter: usize) -> f64 {
        self.formal_of(parameter).max(self.jackknife[(parameter, parameter)].sqrt())
    }

    pub(super) fn formal_of(&self, parameter: usize) -> f64 {
        self.formal[(parameter, parameter)].sqrt()
    }

    /// The turn that explains most, by Rao's score test at each place in the order of the poses.
    pub(super) fn likeliest_turn(&self) -> Option<Turn> {
        let mut later = self.all.without(&self.all);
        let mut turns = Vec::new();
        for (first_pose, own) in self.each.iter().enumerate().skip(1).rev() {
            later.normal += &own.normal;
            later.gradient += &own.gradient;
            // The other parameters follow a turn, and take up a part of it.
            let coupling = later.normal.rows(ROTATION, 3);
            let following = coupling * &self.formal;
            let normal = coupling.columns(ROTATION, 3) - &following * coupling.transpose();
            let gradient = later.gradient.rows(ROTATION, 3) - following * &self.all.gradient;
            let Some(solver) = normal.cholesky() else { continue };
            let step = solver.solve(&gradient);
            let angle = Vector3::from_column_slice(step.as_slice()).norm();
            turns.push(Turn { first_pose, angle, gain: step.dot(&gradient) });
        }
        turns.into_iter().max_by(|a, b| a.gain.total_cmp(&b.gain))
    }
}
